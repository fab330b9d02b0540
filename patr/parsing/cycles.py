"""Making a forest finite when unary or empty rules lead in a circle.

As in PC-PATR and NLTK, a tree may not contain the same application of a rule twice, one inside the
other over the same words.
"""

from collections import Counter, defaultdict
from collections.abc import Hashable

from patr.limits import current_limits
from patr.parsing.forest import Edge, Forest, Way
from patr.parsing.items import Sign


def unrolled(forest: Forest, *, empty_may_recur: bool) -> Forest:
    """An acyclic forest of the same trees, less those that repeat themselves.

    Unless `empty_may_recur`, an empty constituent may not be inside its equal by any rule.
    """
    limits = current_limits()
    on_cycle = _on_cycles(forest)
    copies: dict[tuple[Edge, frozenset[Hashable]], Edge | None] = {}

    def copy(edge: Edge, above: frozenset[Hashable]) -> Edge | None:
        key = (edge, above if edge in on_cycle else frozenset())
        if key not in copies:
            if len(copies) > limits.edges:
                raise limits.exceeded("edges", cause="too many rules lead in circles")
            ways = [copied for way in edge.ways if (copied := copy_way(edge, way, key[1]))]
            copies[key] = Edge(edge.start, edge.end, edge.item, ways) if ways else None
        return copies[key]

    def copy_way(edge: Edge, way: Way, above: frozenset[Hashable]) -> "Way | None":
        if edge in on_cycle and isinstance(edge.item, Sign):
            application = (edge, way[2]) if empty_may_recur or edge.start < edge.end else edge
            if application in above:
                return None
            above = frozenset([*above, application])
        children: list[Edge | None] = [None, None]
        for side, child in enumerate(way[:2]):
            if child is not None:
                children[side] = copy(child, above if child.span == edge.span else frozenset())
                if children[side] is None:
                    return None
        return children[0], children[1], way[2]

    # From the bottom up, so that the recursion is only as deep as one span's stack of edges.
    for edge in forest.edges:
        copy(edge, frozenset())
    top = forest.top
    return Forest(copy(top, frozenset()) or Edge(top.start, top.end, None, []))


def _on_cycles(forest: Forest) -> set[Edge]:
    """The edges on a cycle or between two: those left when loose ends are trimmed both ways."""
    down = {edge: {e for e in edge.below() if e.span == edge.span} for edge in forest.edges}
    up: dict[Edge, set[Edge]] = defaultdict(set)
    for edge, children in down.items():
        for child in children:
            up[child].add(edge)
    left = set(forest.edges)
    for forward, backward in ((down, up), (up, down)):
        degree = Counter({edge: len(forward[edge] & left) for edge in left})
        loose = [edge for edge in left if not degree[edge]]
        while loose:
            edge = loose.pop()
            left.remove(edge)
            for other in backward[edge] & left:
                degree[other] -= 1
                if not degree[other]:
                    loose.append(other)
    return left
