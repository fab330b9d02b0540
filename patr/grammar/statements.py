"""What a grammar file says, whatever its format, before any of it is unified."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeAlias

from patr.errors import Place
from patr.features.structure import FeatureStructure
from patr.features.terms import Atomic, Path

# The category of PATR-II's `X`, which any category may stand for.
ANY = ""
# In TDL, the category of words and of lexical rules' outputs. A phrase's is its rule's name.
LEXICAL = "lexical"
# A symbol under which a rule keeps a copy of itself that only its variables tie to the daughters.
# NLTK counts two rules as one wherever their variables make them the same.
AS_WRITTEN = "~"


def terminal_category(word: str) -> str:
    """The category of a word that a rule names outright, as NLTK's rules can."""
    return f'"{word}"'


def is_terminal(category: str) -> bool:
    return category.startswith('"')


class Reference(NamedTuple):
    """The value at another path."""

    path: Path


class Variable(NamedTuple):
    """A value shared with each other use of the name in the same statement."""

    name: str


class Tagged(NamedTuple):
    """A value that is also the value of a variable."""

    name: str
    value: "Value"


Value: TypeAlias = Atomic | Reference | Variable | Tagged | dict[str, "Value"] | FeatureStructure


class Equation(NamedTuple):
    """`<path> = value`. In a rule, a path starts with the name of a symbol."""

    path: Path
    value: Value
    place: Place


class Use(NamedTuple):
    """A template, lexical rule or category, by name; a template applies at `path`."""

    name: str
    path: Path
    place: Place


class Disjunction(NamedTuple):
    alternatives: "tuple[tuple[Condition, ...], ...]"
    place: Place


Condition: TypeAlias = Equation | Use | Disjunction


class Assignment(NamedTuple):
    """A priority union in a rule, or one step of a lexical rule."""

    path: Path
    value: Value
    place: Place


class Formula(NamedTuple):
    """A logical constraint's expression.

    `operator` is `~`, `&`, `/`, `->` or `<->` over formulas; or `pattern` over the value that must
    subsume; or `name` over the name of a `Constraint`.
    """

    operator: str
    operands: "tuple[Formula | Value, ...]"


class LogicalConstraint(NamedTuple):
    path: Path
    formula: Formula
    place: Place


class Symbol(NamedTuple):
    name: str  # as the rule's paths have it: NP_1
    category: str


class Choice(NamedTuple):
    """Alternative runs of constituents. An optional run is a choice between it and nothing."""

    alternatives: "tuple[tuple[Symbol | Choice, ...], ...]"


class Rule(NamedTuple):
    name: str
    mother: Symbol
    daughters: tuple[Symbol | Choice, ...]
    conditions: tuple[Condition, ...]
    place: Place
    unions: tuple[Assignment, ...] = ()
    constraints: tuple[LogicalConstraint, ...] = ()
    cost: float = 0.0

    def __str__(self) -> str:
        return f"{self.mother.name} -> {_run_text(self.daughters)}".rstrip()

    @property
    def title(self) -> str:
        return f"{{{self.name}}} {self}" if self.name else str(self)


def _run_text(run: Iterable[Symbol | Choice]) -> str:
    parts = []
    for element in run:
        if isinstance(element, Symbol):
            parts.append(element.name)
        else:
            inside = " / ".join(_run_text(a) for a in element.alternatives if a)
            parts.append(f"{{{inside}}}" if all(element.alternatives) else f"({inside})")
    return " ".join(parts)


class Template(NamedTuple):
    name: str
    conditions: tuple[Condition, ...]
    place: Place


class LexicalRule(NamedTuple):
    """Paths start with `out`, and references with `in`."""

    name: str
    assignments: tuple[Assignment, ...]
    place: Place


class NamedConstraint(NamedTuple):
    name: str
    formula: Formula
    place: Place


class Parameter(NamedTuple):
    name: str  # in lower case
    values: tuple[str | Path, ...]
    place: Place


class WordEntry(NamedTuple):
    """One use of a word. `reading` is None unless the entry is a `w_sense`."""

    form: str
    conditions: tuple[Condition, ...]
    place: Place
    category: str = ""
    gloss: str = ""
    root_gloss: str = ""
    reading: str | None = None


class Include(NamedTuple):
    file: str
    place: Place


class Root(NamedTuple):
    """What a whole sentence must be, where a start symbol is not enough to say it."""

    category: str
    conditions: tuple[Condition, ...]
    place: Place


class TypeDeclaration(NamedTuple):
    """A type, the types that it is under, and what its constraint adds to theirs."""

    name: str
    parents: tuple[str, ...]
    conditions: tuple[Condition, ...]
    place: Place
    documentation: str = ""


Statement: TypeAlias = (
    Rule
    | Template
    | LexicalRule
    | NamedConstraint
    | Parameter
    | WordEntry
    | Include
    | Root
    | TypeDeclaration
)


def simple_conditions(conditions: Iterable[Condition]) -> Iterator[Equation | Use]:
    """Every equation and use, those inside disjunctions too."""
    for condition in conditions:
        if isinstance(condition, Disjunction):
            for alternative in condition.alternatives:
                yield from simple_conditions(alternative)
        else:
            yield condition


def leaf_equations(equation: Equation) -> Iterator[Equation]:
    """An equation with a bracketed value, as one equation for each path in it."""
    path, value, place = equation
    if isinstance(value, Tagged):
        yield Equation(path, Variable(value.name), place)
        yield from leaf_equations(Equation(path, value.value, place))
    elif isinstance(value, dict) and value:
        for feature, inner in value.items():
            yield from leaf_equations(Equation((*path, feature), inner, place))
    else:
        yield equation


def symbols_of(run: Iterable[Symbol | Choice]) -> Iterator[Symbol]:
    """Every symbol of a right-hand side, optional or not."""
    for element in run:
        if isinstance(element, Symbol):
            yield element
        else:
            for alternative in element.alternatives:
                yield from symbols_of(alternative)
