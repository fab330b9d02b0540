"""Random phrases, grown from the bottom up.

A pool starts with the words. Again and again a rule is drawn, its daughters are drawn from the
phrases in the pool that unify, and the mother joins the pool. Unlike a search from the top down,
this never pursues a goal that no words can meet. Work is counted in draws and never in seconds,
so a seed always gives the same phrases.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import accumulate, islice
from random import Random
from typing import NamedTuple

from patr.grammar.productions import Expansion
from patr.grammar.statements import ANY
from patr.limits import deep_recursion
from patr.memory import collector_paused
from patr.parsing.items import Items, Sign, State
from patr.parsing.parser import Parser
from patr.parsing.vocabulary import Word

# The phrases that are kept of one category and length; a new one takes the place of an old one.
_SHELF_SIZE = 150
# The unifications that are tried for one daughter on one shelf.
_TRIES = 25
# A daughter is this much less likely for each word that it has.
_BREVITY = 0.5
_MOST_ITEMS = 200_000


class Phrase(NamedTuple):
    sign: Sign
    forms: tuple[str, ...]


class _Shelf(NamedTuple):
    length: int
    is_lexical: bool


class PhrasePool:
    def __init__(self, parser: Parser, words: Sequence[Word], longest: int, random: Random) -> None:
        self._parser = parser
        self._longest = longest
        self._random = random
        self._items = Items(parser.grammar, parser.options)
        self._shelves: dict[str, dict[_Shelf, list[Phrase]]] = defaultdict(dict)
        for word in words:
            phrase = Phrase(self._sign_of(word), (word.form,))
            for category in dict.fromkeys((phrase.sign.category, ANY)):
                self._shelves[category].setdefault(_Shelf(1, True), []).append(phrase)
        self._expansions = parser.grammar.expansions
        self._weights = list(accumulate(_weights(self._expansions)))

    def _sign_of(self, word: Word) -> Sign:
        structure = self._parser.vocabulary.chart_structure(word, self._items.restrictor)
        return self._items.sign(word.category, structure)

    def grow(self, draws: int) -> list[Phrase]:
        """Draw so many rules, and give the phrases that they built."""
        with deep_recursion(), collector_paused():
            return [phrase for _ in range(draws) if (phrase := self._draw()) is not None]

    def _draw(self) -> Phrase | None:
        if self._items.size > _MOST_ITEMS:
            self._items.forget()
            self._items = Items(self._parser.grammar, self._parser.options)
        [expansion] = self._random.choices(self._expansions, cum_weights=self._weights)
        if not all(d in self._shelves for d in expansion.daughters) or not expansion.productions:
            return None
        if (phrase := self._built(expansion)) is not None:
            self._keep(phrase)
        return phrase

    def _built(self, expansion: Expansion) -> Phrase | None:
        if not expansion.daughters:
            sign = self._items.empty(self._random.choice(expansion.productions))
            return None if sign is None else Phrase(sign, ())
        item: State | Sign = self._random.choice(self._items.initial(expansion))
        forms: tuple[str, ...] = ()
        while isinstance(item, State):
            room = self._longest - len(forms)
            if (found := next(self._daughters(item, room), None)) is None:
                return None
            item, forms = found[0], forms + found[1]
        return Phrase(item, forms)

    def _daughters(self, state: State, room: int) -> Iterator[tuple[State | Sign, tuple[str, ...]]]:
        """What the state becomes with each phrase that it can take next, in a random order."""
        shelves = self._shelves.get(state.need, {})
        fitting = [shelf for shelf in shelves if shelf.length <= room]
        fitting.sort(key=lambda shelf: self._random.expovariate(_BREVITY ** min(shelf.length, 9)))
        for shelf in fitting:
            phrases = self._shuffled(shelves[shelf])
            possible = (p for p in phrases if not state.forbids & self._items.mask(p.sign))
            for sign, forms in islice(possible, None if shelf.is_lexical else _TRIES):
                result = state.memo.get(sign, state)
                if result is state:
                    result = self._items.advance(state, sign)
                if result is not None:
                    yield result, forms

    def _shuffled(self, phrases: list[Phrase]) -> Iterator[Phrase]:
        """A shuffle in place that goes only as far as it is read."""
        for left in range(len(phrases), 0, -1):
            drawn = int(self._random.random() * left)
            phrases[drawn], phrases[left - 1] = phrases[left - 1], phrases[drawn]
            yield phrases[left - 1]

    def _keep(self, phrase: Phrase) -> None:
        for category in dict.fromkeys((phrase.sign.category, ANY)):
            shelf = self._shelves[category].setdefault(_Shelf(len(phrase.forms), False), [])
            if phrase in shelf:
                continue
            if len(shelf) < _SHELF_SIZE:
                shelf.append(phrase)
            else:
                shelf[self._random.randrange(_SHELF_SIZE)] = phrase


def _weights(expansions: Sequence[Expansion]) -> Iterator[float]:
    """A costly rule is drawn less often, and so is each expansion of a rule that has many."""
    shares = Counter(id(expansion.rule) for expansion in expansions)
    for expansion in expansions:
        cost = min(max(expansion.rule.cost, 0), 4)
        yield math.exp(-cost / 2) / math.sqrt(shares[id(expansion.rule)])
