"""A forest's derivations one at a time, the cheapest first (Huang and Chiang 2005)."""

from collections.abc import Iterator, Mapping
from heapq import heapify, heappop, heappush
from itertools import count
from typing import NamedTuple

from patr.parsing.forest import Edge, Forest, Way
from patr.parsing.items import State

# Charged for each word before a rule's last daughter. It decides ties only, and gives them to the
# nearest attachment.
_DISTANCE_COST = 1e-6


class Derivation(NamedTuple):
    cost: float
    edge: Edge
    way: Way
    left: "Derivation | None"
    right: "Derivation | None"


def derivations(forest: Forest, extra: Mapping[int, float] | None = None) -> Iterator[Derivation]:
    """`extra` has further costs for some ways, by their ids."""
    if forest.top.ways:
        ranks = _Ranks(forest, extra or {})
        for rank in count():
            if (derivation := ranks.nth(forest.top, rank)) is None:
                return
            yield derivation


# Cost, the number of a way, and the ranks of the derivations of its two edges.
_Candidate = tuple[float, int, int, int]


class _Ranks:
    def __init__(self, forest: Forest, extra: Mapping[int, float]) -> None:
        self._extra = extra
        self._least: dict[Edge | None, float] = {None: 0.0}
        for edge in forest.edges:
            self._least[edge] = min(self._first_candidates(edge))[0]
        self._found: dict[Edge, list[Derivation]] = {}
        self._heaps: dict[Edge, list[_Candidate]] = {}
        self._last: dict[Edge, _Candidate] = {}

    def _own_cost(self, edge: Edge, way: Way) -> float:
        left, _, step = way
        cost = self._extra.get(id(way), 0.0)
        if isinstance(edge.item, State):
            return cost
        return cost + step.cost + (_DISTANCE_COST * (left.end - left.start) if left else 0)

    def _first_candidates(self, edge: Edge) -> list[_Candidate]:
        least = self._least
        return [
            (self._own_cost(edge, way) + least[way[0]] + least[way[1]], number, 0, 0)
            for number, way in enumerate(edge.ways)
        ]

    def nth(self, edge: Edge, rank: int) -> Derivation | None:
        if edge not in self._found:
            self._found[edge] = []
            self._heaps[edge] = self._first_candidates(edge)
            heapify(self._heaps[edge])
        found, heap = self._found[edge], self._heaps[edge]
        while len(found) <= rank:
            if edge in self._last:
                _, number, left, right = self._last.pop(edge)
                # Each pair of ranks is reached from one other only, so none comes twice.
                for ranks in [(left, right + 1), (left + 1, right)][: 1 if right else 2]:
                    if (later := self._derivation(edge, number, *ranks)) is not None:
                        heappush(heap, (later.cost, number, *ranks))
            if not heap:
                return None
            self._last[edge] = heappop(heap)
            derivation = self._derivation(edge, *self._last[edge][1:])
            assert derivation is not None
            found.append(derivation)
        return found[rank]

    def _derivation(self, edge: Edge, number: int, *ranks: int) -> Derivation | None:
        way = edge.ways[number]
        cost = self._own_cost(edge, way)
        parts = []
        for child, rank in zip(way[:2], ranks, strict=True):
            part = None if child is None else self.nth(child, rank)
            if part is None and (child is not None or rank):
                return None
            cost += part.cost if part else 0.0
            parts.append(part)
        return Derivation(cost, edge, way, parts[0], parts[1])
