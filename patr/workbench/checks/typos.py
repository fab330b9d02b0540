"""Names that look like slips of the finger: rare, and one keystroke from a commoner one."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from patr.errors import Place
from patr.features.terms import Default, Path
from patr.features.unifier import members
from patr.grammar.grammar import Grammar
from patr.grammar.statements import (
    AS_WRITTEN,
    Equation,
    Formula,
    LexicalRule,
    Reference,
    Root,
    Rule,
    Statement,
    Template,
    Use,
    Value,
    Variable,
    WordEntry,
    leaf_equations,
    simple_conditions,
)
from patr.workbench.checks.findings import Finding, line_of

_DIGIT = re.compile(r"\d")
# A feature with more values than this, most of them used once, takes words for values.
_CLOSED_CLASS = 5
_SHORTEST_FEATURE, _SHORTEST_VALUE, _LONG_NAME = 3, 4, 9


def is_slip(name: str, other: str, shortest: int = _SHORTEST_FEATURE) -> bool:
    """Whether one name could be the other mistyped. Numbers tell names apart on purpose."""
    from rapidfuzz.distance import OSA

    if _is_renumbered(name, other):
        return False
    most = 0 if max(len(name), len(other)) < shortest else 1
    return OSA.distance(name.lower(), other.lower(), score_cutoff=most) <= most


def _is_renumbered(name: str, other: str) -> bool:
    return _DIGIT.sub("", name) == _DIGIT.sub("", other)


def likely(name: str, known: Iterable[str]) -> str:
    """For a name that is certainly wrong, the known one that is nearest, if any is near."""
    from rapidfuzz.distance import OSA

    most = 1 if len(name) < _LONG_NAME - 3 else 2
    distances = ((OSA.distance(name.lower(), other.lower()), other) for other in known)
    near = [
        (distance, other)
        for distance, other in distances
        if distance <= min(most, len(name) - 1) and not _is_renumbered(name, other)
    ]
    return min(near, key=lambda pair: pair[0], default=(0, ""))[1]


@dataclass
class _Usage:
    lines: dict[tuple[str, int], Place] = field(default_factory=dict)
    # The features and values that stand next to the name.
    company: set[tuple[str, str]] = field(default_factory=set)
    # A part of the logical form need only be written, so it is no wonder if it is named once.
    is_meaning: bool = False

    def add(self, place: Place, *company: tuple[str, str]) -> None:
        self.lines.setdefault((place.file, place.line), place)
        self.company.update(company)

    @property
    def first(self) -> Place:
        return next(iter(self.lines.values()))


def typos(grammar: Grammar) -> Iterator[Finding]:
    parameters = grammar.parameters
    features: dict[str, _Usage] = defaultdict(_Usage)
    values: dict[str, dict[str, _Usage]] = defaultdict(lambda: defaultdict(_Usage))
    for statement in grammar.statements:
        stated = list(_mentions(statement))
        yield from _variables(stated)
        for path, value, place in stated:
            atoms = sorted(members(value)) if isinstance(value, str | frozenset | Default) else []
            for before, feature, after in zip(("", *path), path, (*path[1:], ""), strict=False):
                followers = [after] if after else atoms
                features[feature].add(place, ("before", before), *(("after", f) for f in followers))
                features[feature].is_meaning |= before == parameters.translation_path[-1]
            for atom in atoms if path else ():
                values[path[-1]][atom].add(place, ("", ""))
    # A grammar with types has declared its names, and cannot be loaded with any other.
    if grammar.types is not None:
        return
    for category in sorted(grammar.categories):
        # A category that a rule names is never rare.
        for line in (1, 2):
            values[parameters.category_feature][category].add(Place("", line), ("", ""))
    yield from _rare("feature-typo", "the feature {}", features, _SHORTEST_FEATURE)
    worded = {parameters.lexical_feature, parameters.gloss_feature, parameters.pred_path[-1]}
    for feature, usages in values.items():
        once = sum(len(usage.lines) == 1 for usage in usages.values())
        if feature not in worded and (len(usages) <= _CLOSED_CLASS or once <= len(usages) / 2):
            what = "the value {} of " + feature.replace("{", "{{").replace("}", "}}")
            yield from _rare("value-typo", what, usages, _SHORTEST_VALUE)


def _rare(code: str, what: str, usages: dict[str, _Usage], shortest: int) -> Iterator[Finding]:
    paired: set[str] = set()
    for name, usage in usages.items():
        if len(usage.lines) > 1 or name in paired:
            continue
        rivals = [
            other
            for other, theirs in usages.items()
            if usage.company & theirs.company
            and is_slip(name, other, shortest)
            and not (code == "value-typo" and _are_a_pair(name, other, usages))
        ]
        if not rivals:
            continue
        other = max(rivals, key=lambda rival: len(usages[rival].lines))
        opening = f"{what.format(name)} is used only here"
        if len(usages[other].lines) > 1:
            yield Finding(code, usage.first, opening, other)
        elif not (usage.is_meaning and usages[other].is_meaning):
            paired.add(other)
            there = usages[other].first
            message = f"{opening}, and {other} only at {line_of(there, usage.first)}"
            yield Finding(code, usage.first, f"{message}; are they the same?", "", (there,))


def _are_a_pair(value: str, other: str, usages: dict[str, _Usage]) -> bool:
    """Values are often named in contrast: sc_pass and oc_pass, or two rare ones among many."""
    if len(usages) > _CLOSED_CLASS and len(usages[other].lines) == 1:
        return True
    return value[0].lower() != other[0].lower() and value[1:] in (other[1:], other)


def _variables(stated: Iterable[Equation]) -> Iterator[Finding]:
    uses = [(value.name, place) for _, value, place in stated if isinstance(value, Variable)]
    counts = Counter(name for name, _ in uses)
    for name, place in reversed(uses):
        if counts[name] == 1 and name[0] in "?#":
            for other in counts:
                if counts[other] and is_slip(name[1:], other[1:]):
                    counts[name] = 0
                    yield Finding("variable-typo", place, f"{name} stands only once", other)
                    break


def _mentions(statement: Statement) -> Iterator[Equation]:
    """Each path that a statement names, less any symbol before it, with its value if it has one."""
    equations: list[Equation] = []
    if isinstance(statement, Rule | Template | WordEntry | Root):
        equations += [
            Equation(c.path, {}, c.place) if isinstance(c, Use) else c
            for c in simple_conditions(statement.conditions)
        ]
    if isinstance(statement, LexicalRule):
        equations += [Equation(*assignment) for assignment in statement.assignments]
    if isinstance(statement, Rule):
        equations += [Equation(*union) for union in statement.unions]
        for path, formula, place in statement.constraints:
            equations += [Equation(path, pattern, place) for pattern in _patterns(formula)]
    skip = int(isinstance(statement, Rule | LexicalRule))
    for equation in equations:
        for path, value, place in leaf_equations(equation):
            if path[:1] != (AS_WRITTEN,):
                yield Equation(_named(path[skip:]), value, place)
                if isinstance(value, Reference):
                    yield Equation(_named(value.path[skip:]), {}, place)


def _named(path: Path) -> Path:
    return tuple(feature for feature in path if not feature.startswith("["))


def _patterns(formula: Formula | Value) -> Iterator[Value]:
    if not isinstance(formula, Formula):
        yield formula
    elif formula.operator != "name":
        for operand in formula.operands:
            yield from _patterns(operand)
