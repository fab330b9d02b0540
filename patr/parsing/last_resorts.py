"""Rules that a sentence may use only if its cheapest analysis needs them.

A wide grammar has rules that a few sentences need and that would give most others a spurious
analysis. `Parameter Last resort cost` names the cost from which a rule is of that kind.
"""

from collections.abc import Iterator
from math import inf

from patr.grammar.productions import Production
from patr.parsing.enumeration import Derivation, derivations
from patr.parsing.forest import Forest, Step
from patr.parsing.lattice import Lattice


def least_cost(forest: Forest) -> float:
    return next((derivation.cost for derivation in derivations(forest)), inf)


def least_cost_of_words(lattice: Lattice) -> float:
    """No analysis of the lattice costs less."""
    least = [0.0] + [inf] * len(lattice.tokens)
    for start, end, word in sorted(lattice.occurrences, key=lambda occurrence: occurrence.start):
        least[end] = min(least[end], least[start] + word.cost)
    return least[-1]


def without_needless_rules(forest: Forest, cost: float) -> Forest:
    """The forest less each rule of `cost` or more that its cheapest analysis does not use."""
    best = next(derivations(forest), None)
    needed = {id(step.rule) for step in _steps(best) if isinstance(step, Production)}
    for edge in forest.edges:
        edge.ways = [
            (left, right, step)
            for left, right, step in edge.ways
            if not isinstance(step, Production) or step.cost < cost or id(step.rule) in needed
            if (left is None or left.ways) and (right is None or right.ways)
        ]
    return Forest(forest.top)


def _steps(derivation: Derivation | None) -> Iterator[Step]:
    stack = [derivation]
    while stack:
        if (each := stack.pop()) is not None:
            yield each.way[2]
            stack += (each.left, each.right)
