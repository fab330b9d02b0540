"""Making analyses that differ only in senses one analysis, while they are still packed.

A count noun and a mass noun are different edges, yet *the coffee* should have one analysis that
keeps both kinds of sense. The forest is a tree automaton, so the subset construction does it
(May and Knight 2006): each new edge stands for the old edges that one merged subtree can be.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable
from dataclasses import dataclass

from patr.grammar.productions import Production
from patr.grammar.statements import AS_WRITTEN
from patr.limits import current_limits
from patr.parsing.forest import Edge, Forest, Way
from patr.parsing.items import State
from patr.parsing.vocabulary import Word

# What ways must have in common, besides their daughters, to count as one.
Likeness = Callable[[Edge, Way], Hashable]


@dataclass(frozen=True, eq=False, slots=True)
class Alike:
    """Ways of the original forest that count as one, each with the edge that it builds."""

    ways: list[tuple[Edge, Way]]

    @property
    def cost(self) -> float:
        return min(way[2].cost for _, way in self.ways)


def by_reading(edge: Edge, way: Way) -> Hashable:
    step = way[2]
    return step.reading if isinstance(step, Word) and step.reading else step


def by_rule_as_written(edge: Edge, way: Way) -> Hashable:
    """NLTK's likeness. A rule that can coincide with another builds a sign of its own for each
    way that its variables are filled, so the sign tells whether they did."""
    step = way[2]
    if isinstance(step, Production) and step.structure.term_at((AS_WRITTEN,)) is not None:
        return step.expansion.daughters, None if isinstance(edge.item, State) else edge.item
    return step


def merged(forest: Forest, likeness: Likeness) -> Forest:
    """A forest with one tree for each set of trees that are alike at every step."""
    leaves: dict[Hashable, list[tuple[Edge, Way]]] = defaultdict(list)
    uses: dict[Edge, list[tuple[Edge, Way, Hashable]]] = defaultdict(list)
    seen: set[Hashable] = set()
    is_needed = False
    for edge in forest.edges:
        for way in edge.ways:
            left, right, _ = way
            like = likeness(edge, way)
            key = (edge.start, edge.end, left, right, like)
            is_needed = is_needed or key in seen
            seen.add(key)
            if right is None:
                leaves[key].append((edge, way))
            for child in dict.fromkeys((left, right)):
                if child is not None:
                    uses[child].append((edge, way, like))
    return _Merger(uses).run(forest.top, leaves) if is_needed else forest


class _Merger:
    def __init__(self, uses: dict[Edge, list[tuple[Edge, Way, Hashable]]]) -> None:
        self._uses = uses
        self._new: dict[frozenset[Edge], Edge] = {}
        self._agenda: list[tuple[Edge, list[Edge]]] = []
        self._merged_into: dict[Edge | None, list[Edge | None]] = defaultdict(list, {None: [None]})

    def run(self, top: Edge, leaves: dict[Hashable, list[tuple[Edge, Way]]]) -> Forest:
        for ways in leaves.values():
            self._add(None, None, ways)
        while self._agenda:
            self._combine(*self._agenda.pop())
        return Forest(self._new[frozenset([top])])

    def _combine(self, new: Edge, members: list[Edge]) -> None:
        """Build all that `new` can be a daughter of, beside the new edges already dealt with."""
        into = self._merged_into
        for member in members:
            into[member].append(new)
        groups: dict[tuple[Edge | None, Edge | None, Hashable], list[tuple[Edge, Way]]] = {}
        for member in members:
            for edge, way, like in self._uses.get(member, ()):
                left, right, _ = way
                pairs: list[tuple[Edge | None, Edge | None]] = []
                if right is member:
                    pairs += [(other, new) for other in into[left]]
                if left is member:
                    pairs += [(new, other) for other in into[right] if other is not new]
                for pair in pairs:
                    groups.setdefault((*pair, like), []).append((edge, way))
        for (left, right, _), ways in groups.items():
            self._add(left, right, ways)

    def _add(self, left: Edge | None, right: Edge | None, ways: list[tuple[Edge, Way]]) -> None:
        members = list(dict.fromkeys(edge for edge, _ in ways))
        key = frozenset(members)
        if key not in self._new:
            if len(self._new) > current_limits().edges:
                raise current_limits().exceeded("edges")
            first = members[0]
            self._new[key] = Edge(first.start, first.end, first.item, [])
            self._agenda.append((self._new[key], members))
        self._new[key].ways.append((left, right, Alike(ways)))
