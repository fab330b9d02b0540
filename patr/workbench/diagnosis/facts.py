"""What a rule or an entry says, one equation at a time, each with the line that says it."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from itertools import islice
from typing import NamedTuple

from patr.errors import Place
from patr.features.structure import FeatureStructure
from patr.features.terms import EMPTY, Default, Node, Path, Term, node
from patr.features.unifier import UnificationError, Unifier
from patr.grammar.grammar import Grammar
from patr.grammar.productions import MOTHER, Production
from patr.grammar.statements import (
    AS_WRITTEN,
    Condition,
    Disjunction,
    Equation,
    Reference,
    Use,
    Variable,
    leaf_equations,
)
from patr.render.matrix import in_brief

# Stands for any value that has features.
COMPLEX = node({"…": EMPTY})
# Paths that begin with this are a statement's variables.
VARIABLE = "?"
_MOST_FACTS = 3000


class Fact(NamedTuple):
    """`path` has `value`, or is one with `other`. Paths begin with a constituent's number."""

    path: Path
    value: Term | None
    other: Path | None
    place: Place
    # As the grammar has it, with the rule's own symbols.
    written: Equation
    # The templates through which it came, the outermost first.
    via: tuple[Use, ...] = ()
    is_union: bool = False

    @property
    def text(self) -> str:
        return equation_text(self.written, "<=" if self.is_union else "=")


def path_text(path: Iterable[str]) -> str:
    return f"<{' '.join(path)}>"


def equation_text(equation: Equation, sign: str = "=") -> str:
    value = equation.value
    if isinstance(value, Reference):
        text = path_text(value.path)
    elif isinstance(value, Variable):
        text = value.name[value.name.find("(") :] if "(" in value.name else value.name
    elif isinstance(value, FeatureStructure):
        text = in_brief(value.value(value.root))
    else:
        text = in_brief(value) if isinstance(value, str | frozenset | Default) else "[]"
    return f"{path_text(equation.path)} {sign} {text}" if equation.path else f"the type {text}"


def shallow(term: Term) -> Term:
    """A value less its features: an atom, a set, a type, or just that it has some."""
    if isinstance(term, Default):
        return term.atom
    if type(term) is not Node:
        return term
    return node({}, term.type) if term.type or not term.arcs else COMPLEX


def is_definite(value: Term) -> bool:
    """Whether it is atomic, or a type that does for an atom and is not just the end of a list."""
    if type(value) is not Node:
        return True
    if value.arcs or value.type is None or len(value.type.leaves) > 1:
        return False
    has_features = next(islice(value.type.constraint.paths(), 1, None), None) is not None
    return not has_features and value.type.name.strip("*") != "null"


def conflict(left: Term, right: Term) -> bool:
    """Whether two shallow values rule each other out."""
    if type(left) is Node and type(right) is Node:
        return bool(left.type and right.type and left.type.meet(right.type) is None)
    try:
        Unifier().unify(left, right)
    except UnificationError:
        return True
    return False


def flattened(
    grammar: Grammar, conditions: Iterable[Condition], roots: Mapping[str, str] | None = None
) -> Iterator[Fact]:
    """Every equation of a statement, of its templates, and of each side of its disjunctions.

    `roots` numbers a rule's symbols; without it, all is said of constituent 0.
    """
    return _Flattener(grammar, roots, None).facts(conditions, None, ())


def structure_facts(structure: FeatureStructure, prefix: Path, place: Place) -> Iterator[Fact]:
    """All that a structure holds, put down to one place."""
    first: dict[int, Path] = {}
    for path, term in structure.paths():
        if type(term) is int and first.setdefault(term, path) != path:
            written = Equation(path, Reference(first[term]), place)
            yield Fact(prefix + path, None, prefix + first[term], place, written)
        elif (value := shallow(structure.value(term))) not in (EMPTY, COMPLEX):
            yield Fact(prefix + path, value, None, place, Equation(path, in_brief(value), place))


class _Flattener:
    def __init__(
        self, grammar: Grammar, roots: Mapping[str, str] | None, outcome: FeatureStructure | None
    ) -> None:
        self._grammar = grammar
        self._roots = roots
        self._symbols = {number: name for name, number in reversed(list((roots or {}).items()))}
        # A TDL rule describes its daughters inside the mother, in a list.
        self._daughters = [
            ((MOTHER, "ARGS", *["REST"] * number, "FIRST"), (str(number + 1),))
            for number in range(len(self._symbols) - 2 if grammar.format == "tdl" else 0)
        ]
        self._outcome = outcome
        self._left = _MOST_FACTS

    def facts(
        self, conditions: Iterable[Condition], prefix: Path | None, via: tuple[Use, ...]
    ) -> Iterator[Fact]:
        for condition in conditions:
            self._left -= 1
            if self._left < 0:
                return
            if isinstance(condition, Disjunction):
                sides = [list(self.facts(side, prefix, via)) for side in condition.alternatives]
                taken = [side for side in sides if all(map(self.holds, side))]
                yield from (fact for side in taken or sides for fact in side)
            elif isinstance(condition, Equation):
                for leaf in leaf_equations(condition):
                    yield from self._leaf(leaf, prefix, via)
            else:
                yield from self._used(condition, prefix, via)

    def _used(self, use: Use, prefix: Path | None, via: tuple[Use, ...]) -> Iterator[Fact]:
        template, at = self._grammar.templates.get(use.name), self.placed(use.path, prefix)
        if template is None or at is None or any(use.name == outer.name for outer in via):
            return
        conditions, types = template.conditions, self._grammar.types
        if types is not None and use.name in types.hierarchy:
            # A type is a value where it is named; the first thing that its template says is itself.
            written = Equation(self._spelt(at), use.name, use.place)
            yield Fact(at, node({}, types.hierarchy[use.name]), None, use.place, written, via)
            conditions = conditions[1:]
        yield from self.facts(conditions, at, (*via, use))

    def _spelt(self, path: Path) -> Path:
        """A path from the top of the statement, whatever template it was written in."""
        return (self._symbols[path[0]], *path[1:]) if self._symbols else path[1:]

    def placed(self, path: Path, prefix: Path | None) -> Path | None:
        if prefix is not None:
            path = prefix + path
        elif self._roots is None:
            path = (MOTHER, *path)
        elif path and path[0] in self._roots and path[0] != AS_WRITTEN:
            path = (self._roots[path[0]], *path[1:])
        else:
            return None
        return next(
            (d + path[len(at) :] for at, d in self._daughters if path[: len(at)] == at), path
        )

    def _leaf(self, leaf: Equation, prefix: Path | None, via: tuple[Use, ...]) -> Iterator[Fact]:
        value, place = leaf.value, leaf.place
        if (path := self.placed(leaf.path, prefix)) is None:
            return
        leaf = leaf._replace(path=self._spelt(path))
        if isinstance(value, Reference):
            if (other := self.placed(value.path, prefix)) is not None and other != path:
                leaf = leaf._replace(value=Reference(self._spelt(other)))
                yield Fact(path, None, other, place, leaf, via)
        elif isinstance(value, Variable):
            scope = " ".join(str(use.place) for use in via)
            yield Fact(path, None, (VARIABLE, scope + value.name), place, leaf, via)
        elif isinstance(value, FeatureStructure):
            for fact in structure_facts(value, path, place):
                written = fact.written._replace(path=leaf.path + fact.written.path)
                if isinstance(written.value, Reference):
                    written = written._replace(value=Reference(leaf.path + written.value.path))
                yield fact._replace(written=written, via=via)
        elif isinstance(value, str | frozenset | Default):
            yield Fact(path, shallow(value), None, place, leaf, via)

    def holds(self, fact: Fact) -> bool:
        """Whether the statement's structure bears the fact out: a default or a disjunct may not."""
        if self._outcome is None or fact.path[0] == VARIABLE:
            return True
        skip = int(self._roots is None)
        if fact.other is not None:
            ends = (_identity(self._outcome, path[skip:]) for path in (fact.path, fact.other))
            return fact.other[0] == VARIABLE or next(ends) == next(ends)
        term = self._outcome.term_at(fact.path[skip:])
        value = EMPTY if term is None else shallow(self._outcome.value(term))
        return value is not EMPTY and fact.value is not None and not conflict(value, fact.value)


def _identity(structure: FeatureStructure, path: Path) -> Hashable:
    """The same for two paths that lead to one value."""
    identity: Hashable = ()
    for end in range(1, len(path) + 1):
        term = structure.term_at(path[:end])
        identity = term if type(term) is int or type(term) is str else (identity, path[end - 1])
    return identity


class Facts:
    """The facts of one step of a tree, by path."""

    def __init__(self, facts: Iterable[Fact], category_feature: str) -> None:
        self.all = list(facts)
        self.values: dict[Path, list[Fact]] = defaultdict(list)
        self.links: dict[Path, list[tuple[Path, Fact]]] = defaultdict(list)
        # For a path, a fact about something under it; best of all, a category.
        self.under: dict[Path, Fact] = {}
        for fact in sorted(
            self.all, key=lambda f: (f.value is None, f.path[-1] != category_feature, len(f.path))
        ):
            if fact.other is None:
                self.values[fact.path].append(fact)
            else:
                self.links[fact.path].append((fact.other, fact))
                if not fact.is_union:
                    self.links[fact.other].append((fact.path, fact))
            for path in (fact.path, fact.other or ()):
                for end in range(1, len(path)):
                    self.under.setdefault(path[:end], fact)


def production_facts(grammar: Grammar, production: Production) -> Iterator[Fact]:
    expansion, rule = production.expansion, production.rule
    flattener = _Flattener(grammar, expansion.roots, production.structure)
    yield from filter(flattener.holds, flattener.facts(rule.conditions, None, ()))
    if expansion.mother and grammar.format != "tdl":
        feature = grammar.parameters.category_feature
        written = Equation((rule.mother.name, feature), expansion.mother, rule.place)
        yield Fact((MOTHER, feature), expansion.mother, None, rule.place, written)
    unions = (Equation(*union) for union in rule.unions)
    yield from (fact._replace(is_union=True) for fact in flattener.facts(unions, None, ()))


def entry_facts(
    grammar: Grammar, conditions: Iterable[Condition], structure: FeatureStructure | None
) -> Iterator[Fact]:
    """The facts of a description of one constituent that are true of `structure`."""
    flattener = _Flattener(grammar, None, structure)
    return filter(flattener.holds, flattener.facts(conditions, None, ()))
