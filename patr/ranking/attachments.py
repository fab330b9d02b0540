"""The sites that each prepositional phrase has in a forest, and what choosing each one costs.

Each way of attaching a phrase gets its own cost, so the best analyses are still read lazily from
the packed forest, and none is removed. An edge's head is that of its cheapest way.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from patr.grammar.parameters import Parameters
from patr.parsing.forest import Edge, Forest, Way
from patr.parsing.lattice import Lattice
from patr.parsing.merging import Alike
from patr.parsing.trees import Tree
from patr.parsing.vocabulary import Word
from patr.ranking.heads import Heads
from patr.ranking.scorer import HeadWord, Judgement, Link, Scorer

# A phrase, by where its preposition and its object's head begin.
_Phrase = tuple[int, int]


@dataclass(frozen=True, eq=False)
class Attachment:
    """Where one analysis puts a phrase that could also go elsewhere."""

    text: str
    phrase: Tree
    link: Link
    rivals: Sequence[Link]
    other_sites: Sequence[Tree]  # the nodes of this analysis that the rivals would modify
    judgement: Judgement

    def to_json(self) -> dict[str, Any]:
        where = {"phrase": self.text, "span": [self.phrase.start, self.phrase.end]}
        return self.judgement.to_json() | where


class Sites:
    """`scorer` is called only if some phrase has more than one site."""

    def __init__(
        self, forest: Forest, lattice: Lattice, parameters: Parameters, scorer: Callable[[], Scorer]
    ) -> None:
        self._forest = forest
        self._lattice = lattice
        self._paths = parameters.attachment_paths
        self._scorer = scorer
        self._parts: dict[Edge, tuple[object, list[Edge]]] = {}
        self._judgements: dict[Link, Judgement] = {}

    @cached_property
    def _choices(self) -> dict[_Phrase, dict[Link, list[Way]]]:
        """The phrases that have several sites, with the ways that make each link."""
        heads = Heads(*self._paths, self._parts_of)
        phrases: dict[Edge, tuple[Edge, Edge] | None] = {}
        found: dict[_Phrase, dict[Link, list[Way]]] = {}
        for edge in self._forest.edges:
            for way in edge.ways:
                left, right, _ = way
                if left is None or right is None:
                    continue
                if right not in phrases:
                    phrases[right] = heads.phrase(right)
                if (phrase := phrases[right]) is None:
                    continue
                daughter = heads.head_among(_step(way), self._parts_of(left)[1])
                if daughter is not None and (site := heads.head(daughter)) is not None:
                    words = (self._word(e, self._parts_of(e)[0]) for e in (site, *phrase))
                    link = self._link(*words)
                    found.setdefault(_phrase_of(link), {}).setdefault(link, []).append(way)
        return {p: links for p, links in found.items() if len({k.site.start for k in links}) > 1}

    def costs(self) -> dict[int, float]:
        """By a way's id, how much less likely its link is than the phrase's likeliest."""
        costs: dict[int, float] = {}
        for links in self._choices.values():
            scores = {link: self._scorer().score(link) for link in links}
            best = max(scores.values())
            costs |= {id(way): best - scores[link] for link, ways in links.items() for way in ways}
        return costs

    def attachments(self, tree: Tree) -> list[Attachment]:
        """Those of one analysis, from left to right."""
        if not self._choices:
            return []
        heads: Heads[Tree] = Heads(*self._paths, lambda node: (node.step, node.children))
        found = []
        for phrase, link in self._links_in(tree, heads):
            links = self._choices.get(_phrase_of(link), {})
            # One for each other word: the likeliest, if the word can be read in several ways.
            others = sorted(links, key=self._scorer().score)
            rivals = list(
                {k.site.start: k for k in others if k.site.start != link.site.start}.values()
            )
            if rivals:
                if link not in self._judgements:
                    self._judgements[link] = self._scorer().judge(link, rivals)
                nodes = [node for k in rivals if (node := _site(tree, heads, k, phrase))]
                text = self._lattice.text(phrase.start, phrase.end)
                found.append(Attachment(text, phrase, link, rivals, nodes, self._judgements[link]))
        return sorted(found, key=lambda each: each.phrase.start)

    def _links_in(self, tree: Tree, heads: Heads[Tree]) -> Iterator[tuple[Tree, Link]]:
        for node in tree.nodes():
            for index, child in enumerate(node.children):
                daughter = heads.head_among(node.step, node.children[:index])
                if daughter and (phrase := heads.phrase(child)) and (site := heads.head(daughter)):
                    yield child, self._link(*(self._word(t, t.step) for t in (site, *phrase)))

    def _parts_of(self, edge: Edge) -> tuple[object, list[Edge]]:
        if edge not in self._parts:
            way = min(edge.ways, key=lambda way: way[2].cost)
            left, right, _ = way
            before = self._parts_of(left)[1] if left else []
            self._parts[edge] = _step(way), [*before, right] if right else before
        return self._parts[edge]

    def _word(self, leaf: Edge | Tree, word: object) -> HeadWord:
        assert isinstance(word, Word)
        text = self._lattice.text(leaf.start, leaf.end)
        return HeadWord(leaf.start, text, word.category, word.lexeme, word.guessed)

    def _link(self, site: HeadWord, preposition: HeadWord, complement: HeadWord) -> Link:
        between = self._lattice.tokens[preposition.start + 1 : complement.start]
        return Link(site, preposition, complement, tuple(between))


def _step(way: Way) -> object:
    step = way[2]
    return (
        min((w[2] for _, w in step.ways), key=lambda s: s.cost) if isinstance(step, Alike) else step
    )


def _phrase_of(link: Link) -> _Phrase:
    return link.preposition.start, link.complement.start


def _site(tree: Tree, heads: Heads[Tree], rival: Link, phrase: Tree) -> Tree | None:
    """The smallest node that the rival word heads, and that reaches the phrase."""
    headed = (n for n in tree.nodes() if (h := heads.head(n)) and h.start == rival.site.start)
    reaching = [node for node in headed if node.end >= phrase.start]
    return min(reversed(reaching), key=lambda node: not node.children, default=None)
