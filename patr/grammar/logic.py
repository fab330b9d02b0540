"""PC-PATR's logical constraints, `<path> == formula`, which test a structure by subsumption."""

from collections.abc import Iterator, Mapping

from patr.errors import SourceError
from patr.features.terms import Node, Term
from patr.features.unifier import Unifier, members
from patr.grammar.statements import Formula, LogicalConstraint, NamedConstraint, Value, Variable
from patr.limits import current_limits


def with_names_expanded(
    constraint: LogicalConstraint, named: Mapping[str, NamedConstraint]
) -> LogicalConstraint:
    limits = current_limits()
    expansions = 0

    def expand(formula: Formula, within: tuple[str, ...]) -> Formula:
        nonlocal expansions
        if formula.operator != "name":
            operands = [
                expand(o, within) if isinstance(o, Formula) else o for o in formula.operands
            ]
            return Formula(formula.operator, tuple(operands))
        name = str(formula.operands[0])
        if name not in named:
            raise SourceError(f"there is no Constraint called {name}", constraint.place)
        if name in within:
            raise SourceError(f"the Constraint {name} refers to itself", named[name].place)
        expansions += 1
        if expansions > limits.expansions:
            raise limits.exceeded("expansions", constraint.place)
        if len(within) >= limits.nesting:
            raise limits.exceeded("nesting", constraint.place)
        return expand(named[name].formula, (*within, name))

    return constraint._replace(formula=expand(constraint.formula, ()))


def holds(constraint: LogicalConstraint, unifier: Unifier, root: Term) -> bool:
    """Whether the constraint is met. As in PC-PATR, it is if its path does not exist."""
    term = unifier.term_at(root, constraint.path)
    return term is None or _is_true(constraint.formula, unifier, term, {})


def _is_true(
    formula: Formula | Value, unifier: Unifier, term: Term, bound: dict[str, object]
) -> bool:
    if not isinstance(formula, Formula):
        return _matches(formula, unifier, term, bound)
    values = [_is_true(operand, unifier, term, bound) for operand in formula.operands]
    match formula.operator:
        case "~":
            return not values[0]
        case "/":
            return any(values)
        case "->":
            return not values[0] or values[1]
        case "<->":
            return values[0] == values[1]
        case _:
            return all(values)


def _matches(pattern: Value, unifier: Unifier, term: Term, bound: dict[str, object]) -> bool:
    value = unifier.value(term)
    if isinstance(pattern, Variable):
        found = unifier.freeze(value)
        return bound.setdefault(pattern.name, found) is found
    if not isinstance(pattern, dict):
        if type(value) is Node and value.type:
            return value.type.is_a(str(pattern))
        return members(value) == {pattern}
    arcs = value.arcs if type(value) is Node else {}
    return all(f in arcs and _matches(p, unifier, arcs[f], bound) for f, p in pattern.items())


def features_tested(formula: Formula | Value) -> Iterator[str]:
    if isinstance(formula, Formula):
        for operand in formula.operands:
            yield from features_tested(operand)
    elif isinstance(formula, dict):
        for feature, value in formula.items():
            yield feature
            yield from features_tested(value)
