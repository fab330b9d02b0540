"""From a description (equations, templates, disjunctions) to the structures that satisfy it."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from itertools import islice
from sys import intern

from patr.errors import Place
from patr.features.structure import ANYTHING, FeatureStructure
from patr.features.terms import EMPTY, Path, Term, node, under
from patr.features.unifier import UnificationError, Unifier
from patr.grammar.statements import (
    Condition,
    Disjunction,
    Equation,
    Reference,
    Tagged,
    Use,
    Value,
    Variable,
)
from patr.limits import current_limits

# The alternatives of a template, or None if there is no template of that name.
Templates = Callable[[str], Sequence[FeatureStructure] | None]


class _Solution:
    """One way of satisfying the conditions so far."""

    def __init__(self, unifier: Unifier, root: Term, variables: dict[str, int]) -> None:
        self.unifier = unifier
        self.root = root
        self.variables = variables

    @classmethod
    def of(cls, value: Value) -> "_Solution":
        solution = cls(Unifier(), EMPTY, {})
        solution.equate((), value)
        return solution

    def copy(self) -> "_Solution":
        return _Solution(self.unifier.copy(), self.root, self.variables.copy())

    def equate(self, path: Path, value: Value) -> None:
        if type(value) is Reference and path and value.path[:1] not in ((), path[:1]):
            # The commonest equation joins two constituents, and one pass over the root does it.
            variable = self.unifier.variable()
            term: Term = node({p[0]: under(p[1:], variable) for p in (path, value.path)})
        else:
            term = under(path, self._term(value))
        self.root = self.unifier.unify(self.root, term)

    def _term(self, value: Value) -> Term:
        if isinstance(value, str):
            # Interned atoms compare by identity, which is the unifier's fast path.
            return intern(value)
        if isinstance(value, dict):
            return node({intern(f): self._term(v) for f, v in value.items()})
        if isinstance(value, Reference):
            variable = self.unifier.variable()
            self.root = self.unifier.unify(self.root, under(value.path, variable))
            return variable
        if isinstance(value, Variable):
            return self.variables.setdefault(value.name, self.unifier.variable())
        if isinstance(value, Tagged):
            return self.unifier.unify(self._term(Variable(value.name)), self._term(value.value))
        if isinstance(value, FeatureStructure):
            return self.unifier.add(value)
        return value


def solve(
    conditions: Iterable[Condition],
    templates: Templates,
    given: Sequence[FeatureStructure] = (ANYTHING,),
) -> list[FeatureStructure]:
    """A structure for each choice of disjuncts that unifies, on top of any of those `given`."""
    solutions = [_Solution.of(structure) for structure in given]
    return [s.unifier.freeze(s.root) for s in _satisfy(solutions, conditions, templates)]


def first_failure(
    conditions: Sequence[Condition], templates: Templates, given: FeatureStructure = ANYTHING
) -> tuple[int, UnificationError | None]:
    """The index of the first condition that leaves no solution, and its clash if it has one."""
    solutions = [_Solution.of(given)]
    for index, condition in enumerate(conditions):
        before = solutions[0].copy()
        if solutions := _satisfy(solutions, [condition], templates):
            continue
        try:
            if isinstance(condition, Equation):
                before.equate(condition.path, condition.value)
            elif isinstance(condition, Use):
                for structure in (templates(condition.name) or ())[:1]:
                    before.equate(condition.path, structure)
        except UnificationError as clash:
            return index, clash
        return index, None
    raise ValueError("the conditions have a solution")


def structure_of(value: Value) -> FeatureStructure:
    solution = _Solution.of(value)
    return solution.unifier.freeze(solution.root)


def _satisfy(
    solutions: list[_Solution], conditions: Iterable[Condition], templates: Templates
) -> list[_Solution]:
    for condition in conditions:
        if isinstance(condition, Equation):
            solutions = _equated(solutions, condition)
            continue
        if isinstance(condition, Disjunction):
            alternatives = condition.alternatives
        elif (structures := templates(condition.name)) is not None:
            alternatives = tuple(
                (Equation(condition.path, s, condition.place),) for s in structures
            )
        else:
            continue
        before, solutions = solutions, []
        for alternative in alternatives:
            copies = before if len(alternatives) == 1 else [s.copy() for s in before]
            solutions += _satisfy(copies, alternative, templates)
            check_expansions(len(solutions), condition.place)
    return solutions


def _equated(solutions: list[_Solution], equation: Equation) -> list[_Solution]:
    kept = []
    for solution in solutions:
        with suppress(UnificationError):
            solution.equate(equation.path, equation.value)
            kept.append(solution)
    return kept


def check_expansions(count: int, place: Place) -> None:
    limits = current_limits()
    if count > limits.expansions:
        raise limits.exceeded("expansions", place)


def check_nodes(structures: Iterable[FeatureStructure], place: Place) -> None:
    """A template that uses another twice doubles it, and a few dozen such would fill any memory."""
    limits = current_limits()
    for structure in structures:
        if next(islice(structure.paths(), limits.nodes, None), None):
            raise limits.exceeded("nodes", place)


def rerooted(conditions: Iterable[Condition], roots: Mapping[str, str]) -> tuple[Condition, ...]:
    """A rule's conditions with each symbol renamed by `roots`, less those on other symbols."""
    kept: list[Condition] = []
    for condition in conditions:
        if isinstance(condition, Disjunction):
            alternatives = tuple(rerooted(a, roots) for a in condition.alternatives)
            kept.append(Disjunction(alternatives, condition.place))
        elif (path := rerooted_path(condition.path, roots)) is None:
            continue
        elif isinstance(condition, Use):
            kept.append(condition._replace(path=path))
        elif not isinstance(condition.value, Reference):
            kept.append(Equation(path, condition.value, condition.place))
        elif (other := rerooted_path(condition.value.path, roots)) is not None:
            kept.append(Equation(path, Reference(other), condition.place))
    return tuple(kept)


def rerooted_path(path: Path, roots: Mapping[str, str]) -> Path | None:
    return (roots[path[0]], *path[1:]) if path and path[0] in roots else None
