"""What a grammar says twice."""

from collections.abc import Hashable, Iterable, Iterator
from typing import Any

from patr.errors import Place
from patr.grammar.grammar import Grammar
from patr.grammar.statements import (
    Equation,
    LexicalRule,
    NamedConstraint,
    Parameter,
    Reference,
    Rule,
    Statement,
    Template,
    WordEntry,
)
from patr.workbench.checks.findings import Finding, line_of
from patr.workbench.diagnosis.facts import equation_text


def duplicates(grammar: Grammar) -> Iterator[Finding]:
    if grammar.format == "nltk":
        yield from _repeated_lines(grammar)
        return
    keyed = ((_identity(s), s.place) for s in grammar.statements)
    for (what, effect, _), place, first in _repeats((k, p) for k, p in keyed if k is not None):
        yield _finding(f"{what} is also at {line_of(first, place)}{effect}", place, first)
    for statement in grammar.statements if grammar.types is None else ():
        if isinstance(statement, Rule | Template | WordEntry):
            equations = [c for c in statement.conditions if isinstance(c, Equation) and c.path]
            texts = {_unplaced(_either_way(e)): equation_text(e) for e in equations}
            for key, place, first in _repeats(
                (_unplaced(_either_way(e)), e.place) for e in equations
            ):
                again = (
                    "said twice" if first.line == place.line else f"also at {line_of(first, place)}"
                )
                yield _finding(f"{texts[key]} is {again}", place, first)


def _finding(message: str, place: Place, first: Place) -> Finding:
    return Finding("duplicate", place, message, related=(first,))


def _repeats(items: Iterable[tuple[Any, Place]]) -> Iterator[tuple[Any, Place, Place]]:
    """Each key that has come before, with its place and the first one's."""
    firsts: dict[Hashable, Place] = {}
    for key, place in items:
        if firsts.setdefault(key, place) != place:
            yield key, place, firsts[key]


def _identity(statement: Statement) -> tuple[str, str, Hashable] | None:
    """What to call a statement, what repeating it does, and what makes another the same."""
    replaces, doubles = ", and this one replaces it", ", so each analysis with it comes twice"
    if isinstance(statement, Template):
        return f"the template {statement.name}", replaces, None
    if isinstance(statement, LexicalRule | NamedConstraint):
        return f"the definition of {statement.name}", replaces, type(statement).__name__
    if isinstance(statement, Parameter):
        return f"the parameter {statement.name.capitalize()}", replaces, None
    if isinstance(statement, Rule):
        said = frozenset(_unplaced(_either_way(c)) for c in statement.conditions)
        later = _unplaced((statement.unions, statement.constraints))
        return f"the rule {statement}", doubles, (said, later)
    if isinstance(statement, WordEntry):
        said = frozenset(_unplaced(_either_way(c)) for c in statement.conditions)
        rest = _unplaced(statement._replace(conditions=()))
        return (
            f"this entry for {statement.form}",
            doubles * (statement.reading is None),
            (said, rest),
        )
    return None


def _either_way(condition: Any) -> Any:
    if isinstance(condition, Equation) and isinstance(condition.value, Reference):
        first, second = sorted((condition.path, condition.value.path))
        return Equation(first, Reference(second), condition.place)
    return condition


def _unplaced(item: Any) -> Hashable:
    if isinstance(item, dict):
        return frozenset((feature, _unplaced(value)) for feature, value in item.items())
    if isinstance(item, tuple):
        return (type(item), *(_unplaced(part) for part in item if not isinstance(part, Place)))
    hashable: Hashable = item
    return hashable


def _repeated_lines(grammar: Grammar) -> Iterator[Finding]:
    """The reader keeps one of each production, as NLTK does, so only the text shows these."""
    lines = (
        (" ".join(line.split()), Place(source.name, number))
        for source in grammar.sources.values()
        for number, line in source.lines()
        if "->" in line and not line.lstrip().startswith("#") and not line.rstrip().endswith("\\")
    )
    for _, place, first in _repeats(lines):
        yield _finding(f"this production is also at {line_of(first, place)}", place, first)
