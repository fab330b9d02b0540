"""The packed forest: every analysis at once, counted without building any (Billot and Lang 1989).

An edge lists the ways it can be built. A way takes the edge for the earlier daughters, if there
are any, and the edge for the next one; a word or an empty rule takes neither.
"""

from collections.abc import Hashable, Iterator
from typing import TYPE_CHECKING, Protocol, TypeAlias

if TYPE_CHECKING:
    from patr.parsing.items import Sign, State


class Step(Hashable, Protocol):
    """What a way applies: a word, a production, or a group of ways that count as one."""

    @property
    def cost(self) -> float: ...


Way: TypeAlias = "tuple[Edge | None, Edge | None, Step]"


class Edge:
    __slots__ = ("end", "height", "item", "start", "ways")

    def __init__(self, start: int, end: int, item: "Sign | State | None", ways: list[Way]) -> None:
        self.start = start
        self.end = end
        self.item = item  # None at the top of a forest, over all its roots
        self.ways = ways
        self.height = 0  # of the stack of edges over the same words

    @property
    def span(self) -> tuple[int, int]:
        return self.start, self.end

    @property
    def sign(self) -> "Sign":
        """The item of an edge that is known to be finished."""
        return self.item  # type: ignore[return-value]

    def below(self) -> Iterator["Edge"]:
        for left, right, _ in self.ways:
            if left is not None:
                yield left
            if right is not None:
                yield right


class Forest:
    """The edges that `top` can be built from."""

    def __init__(self, top: Edge) -> None:
        self.top = top
        # Each edge comes after all that it is built from, unless there is a cycle.
        self.edges: list[Edge] = []
        self.is_cyclic = False
        is_done = {top: False}
        stack = [(top, top.below())]
        while stack:
            edge, below = stack[-1]
            for child in below:
                done = is_done.get(child)
                if done is None:
                    is_done[child] = False
                    stack.append((child, child.below()))
                    break
                if not done:
                    self.is_cyclic = True
            else:
                is_done[edge] = True
                self.edges.append(edge)
                stack.pop()

    def count(self) -> int:
        counts: dict[Edge | None, int] = {None: 1}
        for edge in self.edges:
            counts[edge] = sum([counts[left] * counts[right] for left, right, _ in edge.ways])
        return counts[self.top]
