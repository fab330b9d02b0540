"""Dictionaries made of other dictionaries: a stack, and one with further codes laid over it."""

import heapq
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import groupby

from ldoce_bridge.senses import PARTS_OF_SPEECH, Coding, Dictionary, Inflection, Sense
from ldoce_bridge.store.reader import StoredDictionary

SUPPLEMENT_ORIGIN = "supplement"


def sense_order(sense: Sense) -> tuple[str, int, int]:
    return sense.lemma.lower(), PARTS_OF_SPEECH.index(sense.pos), sense.number


class Stack:
    """The first dictionary that has a headword in a part of speech answers for it.

    `morphology` gives the irregular forms of the stack's words where none of the stack lists any.
    """

    def __init__(self, layers: Sequence[Dictionary], morphology: Dictionary | None = None) -> None:
        self.layers = tuple(layers)
        self._inflecting = (*layers, morphology) if morphology else self.layers
        self.name = "+".join(layer.name for layer in layers)

    def senses(self, headword: str, pos: str | None = None) -> Sequence[Sense]:
        found: list[Sense] = []
        for layer in self.layers:
            answered = {sense.pos for sense in found}
            found += [sense for sense in layer.senses(headword, pos) if sense.pos not in answered]
            if found and pos:
                break
        return sorted(found, key=lambda sense: PARTS_OF_SPEECH.index(sense.pos))

    def all_senses(self, pos: str | None = None) -> Iterator[Sense]:
        streams = [layer.all_senses(pos) for layer in self.layers]
        visible = (self._visible(stream, depth) for depth, stream in enumerate(streams))
        return iter(heapq.merge(*visible, key=sense_order))

    def headwords(self, prefix: str = "", pos: str | None = None) -> Iterable[str]:
        merged = heapq.merge(*(layer.headwords(prefix, pos) for layer in self.layers))
        return [headword for headword, _ in groupby(merged)]

    def related(self, sense: Sense, relation: str) -> Sequence[Sense]:
        for layer in self.layers:
            if found := layer.related(sense, relation):
                return found
        return ()

    def inflections(self, form: str) -> Sequence[Inflection]:
        listed = dict.fromkeys(i for layer in self._inflecting for i in layer.inflections(form))
        return [item for item in listed if item in self.forms(item.lemma, item.pos)]

    def forms(self, lemma: str, pos: str) -> Sequence[Inflection]:
        for layer in self._inflecting:
            if found := layer.forms(lemma, pos):
                return found
        return ()

    def _visible(self, senses: Iterable[Sense], depth: int) -> Iterator[Sense]:
        for (headword, pos), group in groupby(senses, lambda s: (s.lemma.lower(), s.pos)):
            if not any(above.senses(headword, pos) for above in self.layers[:depth]):
                yield from group


class Overlay:
    """A wordnet with imports' codes added by sense key. The sense numbers stay the wordnet's."""

    def __init__(self, base: StoredDictionary, additions: Sequence[StoredDictionary]) -> None:
        self.base = base
        self.additions = additions
        self.name = "+".join(layer.name for layer in (*additions, base))

    def senses(self, headword: str, pos: str | None = None) -> Sequence[Sense]:
        return [self.amended(sense) for sense in self.base.senses(headword, pos)]

    def all_senses(self, pos: str | None = None) -> Iterator[Sense]:
        return map(self.amended, self.base.all_senses(pos))

    def headwords(self, prefix: str = "", pos: str | None = None) -> Iterable[str]:
        return self.base.headwords(prefix, pos)

    def related(self, sense: Sense, relation: str) -> Sequence[Sense]:
        return [self.amended(other) for other in self.base.related(sense, relation)]

    def usage(self, headword: str) -> dict[str, tuple[int, int]]:
        return self.base.usage(headword)

    def inflections(self, form: str) -> Sequence[Inflection]:
        return self.base.inflections(form)

    def forms(self, lemma: str, pos: str) -> Sequence[Inflection]:
        return self.base.forms(lemma, pos)

    def amended(self, sense: Sense) -> Sense:
        added = [
            amendment.coding
            for addition in (self.additions if sense.pos == "v" else ())
            for amendment in addition.amendments(sense.key).get(sense.key, ())
        ]
        return with_additions(sense, added) if added else sense


def with_additions(sense: Sense, added: Sequence[Coding]) -> Sense:
    """The supplement keeps the last word, since it was made sense by sense."""
    first = [coding for coding in sense.codings if coding.origin != SUPPLEMENT_ORIGIN]
    return replace(sense, codings=(*first, *added, *sense.codings[len(first) :]))
