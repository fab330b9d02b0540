"""Place a word under its genus and follow the chain upward, as Alshawi (1987) intended."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ldoce_bridge.definitions.analyser import Analyser, Analysis
from ldoce_bridge.senses import Sense

# Given a sense and the senses that its genus word has, picks the one that is meant.
Chooser = Callable[[Sense, Sequence[Sense]], Sense]


@dataclass(frozen=True, slots=True)
class GenusChain:
    """The senses above one sense, nearest first.

    `end` says why there are no more: "circular" (`word` is already in the chain), "unknown" (the
    dictionary lacks `word`), "no head" or "limit".
    """

    senses: tuple[Sense, ...]
    end: str
    word: str = ""

    def to_json(self) -> dict[str, Any]:
        senses = [{"lemma": s.lemma, "sense": s.number, "source": s.source} for s in self.senses]
        return {"senses": senses, "end": self.end, "word": self.word or None}


def genus_senses(analyser: Analyser, sense: Sense) -> Sequence[Sense]:
    """The senses that the genus of a noun or verb may have; a listed compound comes first."""
    analysis = analyser.analyse_sense(sense)
    if sense.pos not in ("n", "v") or "not" in analysis.structure:
        return []
    for word in _genus_words(analysis):
        senses = [
            other
            for other in analyser.dictionary.senses(word, sense.pos)
            if other != sense and not (sense.synset and other.synset == sense.synset)
        ]
        if senses:
            return senses
    return []


def central_sense(sense: Sense, candidates: Sequence[Sense]) -> Sense:
    """Definitions use words in their central senses: take the first of the same broad class."""
    return min(candidates, key=lambda other: other.lexical_class != sense.lexical_class)


def genus_chain(
    analyser: Analyser, sense: Sense, choose: Chooser = central_sense, limit: int = 20
) -> GenusChain:
    """Follow genus words upward, from definitions alone."""
    chain: list[Sense] = []
    seen = {sense.synset or sense}
    while len(chain) < limit:
        candidates = genus_senses(analyser, sense)
        if not candidates:
            head = analyser.analyse_sense(sense).head if sense.pos in ("n", "v") else ""
            end = "circular" if head == sense.lemma.lower() else "unknown" if head else "no head"
            return GenusChain(tuple(chain), end, head)
        sense = choose(sense, candidates)
        if (sense.synset or sense) in seen:
            return GenusChain(tuple(chain), "circular", sense.lemma)
        seen.add(sense.synset or sense)
        chain.append(sense)
    return GenusChain(tuple(chain), "limit")


def _genus_words(analysis: Analysis) -> list[str]:
    words = [analysis.structure.get("compound", ""), analysis.head]
    if analysis.pos == "v":
        words.append(analysis.head.partition(" ")[0])
    return [word for word in dict.fromkeys(words) if word]
