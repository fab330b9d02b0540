"""Finding a phrase's head word from what its rules share, with no unification.

The head's features are usually under the packing restrictor, so the chart does not hold them. But a
rule shows which daughter its mother takes a path from, and that leads down to a word.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import lru_cache
from typing import Generic, TypeVar

from patr.features import terms
from patr.features.structure import FeatureStructure
from patr.features.terms import Path, Term
from patr.grammar.productions import MOTHER, Production
from patr.parsing.vocabulary import Word

Node = TypeVar("Node")


@lru_cache(maxsize=16_384)
def source(production: Production, path: Path) -> int | None:
    """The index of the daughter that shares the mother's value at `path`, or a value above it."""
    structure, whole = production.structure, (MOTHER, *path)
    # For each shared value on the way, the rest of the path from there.
    rests = {
        term: whole[length:]
        for length in range(1, len(whole) + 1)
        if type(term := structure.term_at(whole[:length])) is int
    }
    found = [
        (at + rests[variable], index)
        for index in range(len(production.expansion.daughters))
        for at, variable in _variables(structure, str(index + 1))
        if variable in rests
    ]
    # A modifier may share the head's value too, but at a path of its own.
    return min(found, key=lambda each: (each[0] != path, len(each[0])))[1] if found else None


def _variables(structure: FeatureStructure, daughter: str) -> Iterator[tuple[Path, int]]:
    """The shared values of a daughter, even those inside a part that a sister shares."""
    waiting: list[tuple[Path, Term | None]] = [((), structure.term_at((daughter,)))]
    entered = set()
    for path, term in waiting:
        if type(term) is int:
            yield path, term
            if term in entered:
                continue
            entered.add(term)
        if term is not None and type(value := structure.value(term)) is terms.Node:
            waiting += [((*path, feature), inner) for feature, inner in value.arcs.items()]


class Heads(Generic[Node]):
    """`parts` gives a node's word or production, and its daughters."""

    def __init__(
        self,
        head_path: Path,
        object_path: Path,
        parts: Callable[[Node], tuple[object, Sequence[Node]]],
    ) -> None:
        self._head_path = head_path
        self._object_path = object_path
        self._parts = parts
        self._heads: dict[Node, Node | None] = {}

    def head(self, node: Node) -> Node | None:
        """The leaf that heads a node."""
        if node not in self._heads:
            step, daughters = self._parts(node)
            daughter = self.head_among(step, daughters)
            own = node if isinstance(step, Word) else None
            self._heads[node] = own if daughter is None else self.head(daughter)
        return self._heads[node]

    def head_among(self, step: object, daughters: Sequence[Node]) -> Node | None:
        """The head daughter, if it is one of these. A rule with one daughter need not name it."""
        if not isinstance(step, Production):
            return None
        index = 0 if len(step.expansion.daughters) == 1 else source(step, self._head_path)
        return daughters[index] if index is not None and index < len(daughters) else None

    def phrase(self, node: Node) -> tuple[Node, Node] | None:
        """The preposition and the head of its object, if the node is a prepositional phrase."""
        step, daughters = self._parts(node)
        index = source(step, self._object_path) if isinstance(step, Production) else None
        if index is None or (head := self.head_among(step, daughters)) is None:
            return None
        if daughters[index] is head:
            return self.phrase(head)
        preposition, complement = self.head(head), self.head(daughters[index])
        return None if preposition is None or complement is None else (preposition, complement)
