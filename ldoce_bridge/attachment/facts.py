"""What the dictionary says of a word, gathered once for all the goals that it occurs in."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, lru_cache
from typing import TYPE_CHECKING

from ldoce_bridge.attachment.goals import Finding, Ground, Term
from ldoce_bridge.definitions import Analyser, classes, genus_chain
from ldoce_bridge.frames import sense_frames
from ldoce_bridge.morphology import Morphology, tags
from ldoce_bridge.senses import Dictionary, Sense

if TYPE_CHECKING:
    from ldoce_bridge.knowledge import KnowledgeBase

QUALIA = ("purpose", "origin", "parts", "material", "shape")
_REMEMBERED = 2048
# Definitions are read, and links followed, for the senses that make up this share of a word's use.
_COMMON = 0.9
_MOST_SENSES = 4
# Chains of genus words soon reach words so general that they link anything to anything.
_GENUS_STEPS = 3
_LINK_STEPS = 20
# How many words may stand between a verb and its preposition in an example.
_LONGEST_OBJECT = 4

# For each word that a fact is about, the share of the senses that have it.
Shares = dict[str, Finding]


class Facts:
    def __init__(self, dictionary: Dictionary) -> None:
        self.dictionary = dictionary
        self._morphology = Morphology(dictionary)
        remembered = lru_cache(_REMEMBERED)
        self.term = remembered(self._term)
        self.headword = remembered(self._headword)
        self.frames = remembered(self._frames)
        self.classes = remembered(self._classes)
        self.governed = remembered(self._governed)
        self.exemplified = remembered(self._exemplified)
        self.genera = remembered(self._genera)
        self.kinds = remembered(self._kinds)
        self.related = remembered(dictionary.related)
        self._above = remembered(self._linked_above)

    @cached_property
    def analyser(self) -> Analyser:
        return Analyser(self.dictionary)

    @cached_property
    def _knowledge(self) -> "KnowledgeBase":
        from ldoce_bridge.knowledge import KnowledgeBase

        return KnowledgeBase(self.dictionary)

    def qualia(self, sense: Sense, role: str) -> list[str]:
        """The words for one of `QUALIA` in a noun's entry, its own or inherited."""
        value = getattr(self._knowledge.entry(sense).qualia, role) if sense.pos == "n" else ()
        return list(filter(None, [value] if isinstance(value, str) else value))

    def _term(self, form: str, pos: str) -> Term:
        """The word that a form most often is: *bones* is *bone*, though it is a headword too."""
        lemmas = [i.lemma for i in self._morphology.analyse(form) if i.pos == pos]
        entries = [self.dictionary.senses(lemma, pos) for lemma in dict.fromkeys([*lemmas, form])]
        senses = max(entries, key=lambda s: (sum(each.frequency for each in s), len(s)))
        return self._weighted(form, pos, senses)

    def _headword(self, lemma: str, pos: str) -> Term:
        return self._weighted(lemma, pos, self.dictionary.senses(lemma, pos))

    def _weighted(self, form: str, pos: str, senses: Sequence[Sense]) -> Term:
        # A dictionary with no counts still puts its commonest senses first.
        counts = [sense.frequency + 1 / rank for rank, sense in enumerate(senses, 1)]
        weights = tuple(count / sum(counts) for count in counts)
        return Term(
            form, (senses[0].lemma if senses else form).lower(), pos, tuple(senses), weights
        )

    def common_senses(self, term: Term) -> Iterator[Sense]:
        share = 0.0
        for sense, weight in zip(term.senses[:_MOST_SENSES], term.weights, strict=False):
            if share < _COMMON or not sense.frequency:
                yield sense
            share += weight

    def _classes(self, term: Term) -> Shares:
        """A sense with no class of its own takes that of its nearest genus which has one."""

        def class_of(sense: Sense) -> list[tuple[str, str]]:
            above = () if sense.lexical_class else genus_chain(self.analyser, sense).senses
            return [(s.lexical_class, s.lexical_class) for s in (sense, *above) if s.lexical_class][
                :1
            ]

        return _shares(term, class_of)

    def _frames(self, term: Term) -> Shares:
        return _shares(term, lambda sense: ((str(f), str(f)) for f in sense_frames(sense)))

    def _governed(self, term: Term, through: str = "") -> Shares:
        """The prepositions in a word's codes, or in those of the words linked with it."""

        def prepositions(sense: Sense) -> Iterator[tuple[str, str]]:
            for other in self.related(sense, through) if through else [sense]:
                for frame in sense_frames(other):
                    # With an object between them, a verb's preposition is a transitive frame's.
                    if term.pos != "v" or "NP" in frame.complements:
                        name = f"{through} {other.lemma}: " if through else ""
                        yield from ((word, f"{name}{frame}") for word in frame.prepositions)

        return _shares(term, prepositions, set(self.common_senses(term)) if through else None)

    def _exemplified(self, term: Term) -> Shares:
        """The words that follow a word in its examples: a noun at once, a verb after its object."""
        forms = {
            f for tag in tags(term.pos) for f in self._morphology.inflect(term.lemma, term.pos, tag)
        }
        first, last = (2, 2 + _LONGEST_OBJECT) if term.pos == "v" else (1, 2)

        def following(sense: Sense) -> Iterator[tuple[str, str]]:
            for example in sense.examples:
                words = re.findall(r"[\w'-]+", example.lower())
                for at in (n for n, word in enumerate(words) if word in forms):
                    yield from ((word, f'"{example}"') for word in words[at + first : at + last])

        return _shares(term, following)

    def _genera(self, term: Term, steps: int = _GENUS_STEPS) -> Shares:
        """The words above a word, by the heads of definitions alone."""
        return _shares(term, lambda s: self._genus_chain(s, steps), set(self.common_senses(term)))

    def _genus_chain(self, sense: Sense, steps: int) -> Iterator[tuple[str, str]]:
        above = genus_chain(self.analyser, sense, limit=steps - 1).senses
        chain = [sense.lemma]
        for each in (sense, *above):
            words = classes(self.analyser.analyse_sense(each).structure)
            words = [base_of(word, sense.pos) for word in words]
            yield from ((word, " > ".join([*chain, word])) for word in words)
            chain += words[:1]

    def _kinds(self, term: Term) -> Shares:
        """The words above a word: by the dictionary's links, or where it has none, by genus."""

        def above(sense: Sense) -> Iterable[tuple[str, str]]:
            if not sense.synset:
                return self._genus_chain(sense, _GENUS_STEPS)
            return ((word, f"a kind of {word}") for word in self._above(sense, _LINK_STEPS))

        return _shares(term, above, set(self.common_senses(term)))

    def parents(self, sense: Sense) -> list[Sense]:
        return [*(self.related(sense, "hypernym") or self.related(sense, "instance_hypernym"))]

    def _linked_above(self, sense: Sense, steps: int) -> frozenset[str]:
        parents = self.parents(sense) if steps else []
        one_each = {parent.synset: parent for parent in reversed(parents)}
        further = (self._above(parent, steps - 1) for parent in one_each.values())
        return frozenset(parent.lemma.lower() for parent in parents).union(*further)


def base_of(word: str, pos: str) -> str:
    """A verb without its particle, as the paper links *taking up* with *take in*."""
    return word.partition(" ")[0] if pos == "v" else word


def _shares(
    term: Term,
    facts: Callable[[Sense], Iterable[tuple[str, str]]],
    among: set[Sense] | None = None,
) -> Shares:
    shares: Shares = {}
    for sense, weight in zip(term.senses, term.weights, strict=True):
        for word, note in dict(facts(sense)).items() if among is None or sense in among else ():
            before = shares.get(word, Finding(0.0))
            grounds = (*before.grounds, Ground(sense, note))
            shares[word] = Finding(min(1.0, before.certainty + weight), grounds)
    return shares
