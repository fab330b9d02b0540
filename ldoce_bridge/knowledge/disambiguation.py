"""Which sense of its genus word a definition means (after Copestake 1990).

The evidence is classes, codes, counts and the words of definitions. A wordnet's links are never
read, so that they can be the measure, and so that any dictionary will do.
"""

import re
from collections.abc import Callable, Sequence
from functools import lru_cache
from math import log
from typing import NamedTuple

from ldoce_bridge.knowledge.settings import acquisition, genus_words
from ldoce_bridge.senses import Dictionary, Sense
from patr.features.structure import FeatureStructure
from patr.features.unifier import UnificationError, unify

_MOST_OVERLAP = 3
# Words are compared by their beginnings, which does for stemming.
_STEM = 5


class Hints(NamedTuple):
    """What stands in for a sense's class in a dictionary that has none."""

    # What the genus word usually means.
    usual: FeatureStructure | None = None
    has_purpose: bool = False


class GenusChooser:
    """`stated` gives what a sense's codes say of it, or None if they say nothing."""

    def __init__(
        self, dictionary: Dictionary, stated: Callable[[Sense], FeatureStructure | None]
    ) -> None:
        self._dictionary = dictionary
        self._stated = stated
        self._weights: dict[str, float] = acquisition()["genus"]["weights"]
        self._classes = acquisition()["genus"]["classes"]
        self._class_of = lru_cache(20_000)(self._first_class)

    def choose(self, sense: Sense, candidates: Sequence[Sense], hints: Hints) -> Sense:
        if len(candidates) == 1:
            return candidates[0]
        return max(candidates, key=lambda other: self._score(sense, other, hints))

    def clashes(self, sense: Sense, other: Sense) -> bool:
        return _clash(self._stated(sense), self._stated(other))

    def is_alike(self, sense: Sense, other: Sense) -> bool:
        """Whether two senses are of one broad kind, as far as is known."""
        classes = {sense.lexical_class, other.lexical_class} - {"", self._classes["top"]}
        return len(classes) < 2 and not self.clashes(sense, other)

    def _score(self, sense: Sense, other: Sense, hints: Hints) -> float:
        evidence = self.evidence(sense, other, hints)
        return sum(self._weights[name] * amount for name, amount in evidence.items())

    def evidence(self, sense: Sense, other: Sense, hints: Hints) -> dict[str, float]:
        own, theirs = hints.usual or self._stated(sense), self._stated(other)
        classes = (sense.lexical_class, other.lexical_class)
        genus = _stems(other.lemma)
        shared = (_stems(sense.definition) & _stems(other.definition)) - genus
        subject = sense.subject_code[:2].strip("-.")
        return {
            "same_class": all(classes) and classes[0] == classes[1],
            "top_class": classes[1] == self._classes["top"] != classes[0],
            "clash": _clash(own, theirs),
            "same_type": not all(classes) and bool(own and theirs) and not _clash(own, theirs),
            "same_subject": bool(subject) and other.subject_code.startswith(subject),
            "rank": log(max(other.number, 1)),
            "frequency": log(1 + other.frequency),
            "overlap": min(len(shared), _MOST_OVERLAP),
            "class_of_words": 0 if classes[0] else self._share_in(sense, other),
            "purposeful": hints.has_purpose and classes == ("", self._classes["made"]),
            "name": not other.lemma.islower() and other.lemma not in sense.definition,
        }

    def _share_in(self, sense: Sense, other: Sense) -> float:
        words = [word for word in _words(sense.definition) if word != other.lemma]
        classes = list(filter(None, map(self._class_of, words)))
        return classes.count(other.lexical_class) / len(classes) if classes else 0.0

    def _first_class(self, word: str) -> str:
        senses = self._dictionary.senses(word, "n")
        return senses[0].lexical_class if senses else ""


@lru_cache(4096)
def _clash(one: FeatureStructure | None, other: FeatureStructure | None) -> bool:
    try:
        return bool(one and other and not unify(one, other))
    except UnificationError:
        return True


def _words(text: str) -> list[str]:
    common = genus_words("common")
    return [word for word in re.findall(r"[^\W\d_]+", text.lower()) if word not in common]


@lru_cache(20_000)
def _stems(text: str) -> frozenset[str]:
    return frozenset(word.removesuffix("s")[:_STEM] for word in _words(text))
