"""Place a word under its genus and follow the chain upward, as Alshawi (1987) intended."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

from ldoce_bridge.definitions.analyser import Analyser, Analysis
from ldoce_bridge.senses import Sense

# Given a sense and the senses that its genus word has, picks the one that is meant.
Chooser = Callable[[Sense, Sequence[Sense]], Sense]
_TOP_CLASS = "noun.Tops"


@dataclass(frozen=True, slots=True)
class GenusChain:
    """The senses above one sense, nearest first.

    `end` says why there are no more: "circular" (`word` is already in the chain), "unknown" (the
    dictionary lacks `word`), "top" (`word` is a pronoun, like *something*), "no head" or "limit".
    """

    senses: tuple[Sense, ...]
    end: str
    word: str = ""

    def to_json(self) -> dict[str, Any]:
        senses = [{"lemma": s.lemma, "sense": s.number, "source": s.source} for s in self.senses]
        return {"senses": senses, "end": self.end, "word": self.word or None}


def format_chain(start: str, chain: GenusChain) -> str:
    """The chain on one line, and why it ends."""
    endings = {
        "circular": f"circular: back to {chain.word}",
        "unknown": f"the dictionary has no {chain.word}",
        "top": f"a kind of {chain.word}",
        "no head": "no genus",
        "limit": "and so on",
    }
    names = [start, *(f"{sense.lemma} {sense.number}" for sense in chain.senses)]
    return f"{' > '.join(names)} ({endings[chain.end]})"


def genus_senses(analyser: Analyser, sense: Sense) -> Sequence[Sense]:
    """The senses that the genus of a noun or verb may have; a listed compound comes first."""
    analysis = analyser.analyse_sense(sense)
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
    own = sense.lexical_class
    # A wordnet files the most general senses apart from the classes that they head.
    return min(candidates, key=lambda c: bool(own) and c.lexical_class not in (own, _TOP_CLASS))


def genus_chain(
    analyser: Analyser, sense: Sense, choose: Chooser = central_sense, limit: int = 20
) -> GenusChain:
    """Follow genus words upward, from definitions alone."""
    chain: list[Sense] = []
    seen = {sense.synset or sense}
    while len(chain) < limit:
        candidates = genus_senses(analyser, sense)
        if not candidates:
            return GenusChain(tuple(chain), *_why_no_genus(analyser, sense))
        sense = choose(sense, candidates)
        if (sense.synset or sense) in seen:
            return GenusChain(tuple(chain), "circular", sense.lemma)
        seen.add(sense.synset or sense)
        chain.append(sense)
    return GenusChain(tuple(chain), "limit")


def _why_no_genus(analyser: Analyser, sense: Sense) -> tuple[str, str]:
    analysis = analyser.analyse_sense(sense)
    head = analysis.head
    if not _genus_words(analysis):
        return "no head", ""
    if analyser.dictionary.senses(head, sense.pos):
        return "circular", head
    is_pronoun = any(token.lemma == head and token.tag == "pron" for token in analysis.tokens)
    return "top" if is_pronoun else "unknown", head


def _genus_words(analysis: Analysis) -> list[str]:
    if analysis.pos not in ("n", "v") or "not" in analysis.structure:
        return []
    words = [analysis.structure.get("compound", ""), analysis.head]
    if analysis.pos == "v":
        words.append(analysis.head.partition(" ")[0])
    return [word for word in dict.fromkeys(words) if word]
