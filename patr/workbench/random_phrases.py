"""Random phrases, grown from the bottom up.

A pool starts with the words. Again and again a rule is drawn, its daughters are drawn from the
phrases in the pool that unify, and the mother joins the pool. Unlike a search from the top down,
this never pursues a goal that no words can meet. Work is counted in draws and never in seconds,
so a seed always gives the same phrases.
"""

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import accumulate, islice
from random import Random
from typing import NamedTuple

from patr.grammar.grammar import Grammar
from patr.grammar.productions import Expansion
from patr.grammar.statements import ANY, symbols_of
from patr.limits import deep_recursion
from patr.memory import collector_paused
from patr.parsing.items import Items, Sign, State
from patr.parsing.parser import Parser
from patr.parsing.vocabulary import Word

# The phrases that are kept of one category and length; a new one takes the place of an old one.
_SHELF_SIZE = 150
# The unifications that are tried for one daughter on one shelf.
_TRIES = 25
# The daughter is chosen by cost from so many that unify.
_RIVALS = 2
# A daughter is this much less likely for each word that it has.
_BREVITY = 0.7
# What costs this much more than another rule or word is e times less likely, down to a floor.
_TEMPERATURE, _HIGHEST_COST = 3, 15
_OWN_WORD_COST = 2
# A rule that takes its own category always finds daughters, and would swamp the others.
_RECURSION_COST = 3
_MOST_ITEMS = 200_000


class Phrase(NamedTuple):
    sign: Sign
    forms: tuple[str, ...]
    cost: float


class _Shelf(NamedTuple):
    length: int
    holds: str = "phrases"


_OWN, _LISTED = _Shelf(1, "the grammar's words"), _Shelf(1, "the dictionary's words")


class PhrasePool:
    def __init__(self, parser: Parser, words: Sequence[Word], longest: int, random: Random) -> None:
        self._parser = parser
        self._longest = longest
        self._random = random
        self._items = Items(parser.grammar, parser.options)
        self._shelves: dict[str, dict[_Shelf, list[Phrase]]] = defaultdict(dict)
        # A dictionary's costs are weighed against its other entries, so its words would lose out.
        handicap = _OWN_WORD_COST if any(word.lexeme for word in words) else 0
        self.words: list[Phrase] = []
        for word in words:
            cost, shelf = (word.cost / 2, _LISTED) if word.lexeme else (word.cost + handicap, _OWN)
            phrase = Phrase(self._sign_of(word), (word.form,), cost)
            self.words.append(phrase)
            for category in dict.fromkeys((phrase.sign.category, ANY)):
                self._shelves[category].setdefault(shelf, []).append(phrase)
        self._words_for = lru_cache(4096)(self._possible_words)
        self._expansions = parser.grammar.expansions
        self._weights = list(accumulate(_weights(parser.grammar)))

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
            return None if sign is None else Phrase(sign, (), expansion.rule.cost)
        item: State | Sign = self._random.choice(self._items.initial(expansion))
        forms: tuple[str, ...] = ()
        cost = _cost(expansion)
        while isinstance(item, State):
            room = self._longest - len(forms)
            if (found := self._daughter(item, room)) is None:
                return None
            item, daughter = found
            forms, cost = forms + daughter.forms, cost + daughter.cost
        return Phrase(item, forms, cost)

    def _daughter(self, state: State, room: int) -> tuple[State | Sign, Phrase] | None:
        """A random phrase that the state can take next, and what the state then becomes."""
        shelves = self._shelves.get(state.need, {})
        fitting = [shelf for shelf in shelves if shelf.length <= room]
        fitting.sort(key=lambda shelf: self._random.expovariate(_BREVITY ** min(shelf.length, 9)))
        for shelf in fitting:
            if shelf.holds == "phrases":
                phrases = islice(self._possible(state, self._shuffled(shelves[shelf])), _TRIES)
                fits = self._unifying(state, phrases)
            else:
                fits = self._unifying(state, self._shuffled(self._words_for(state, shelf)))
            if rivals := list(islice(fits, _RIVALS)):
                likelihoods = [_likelihood(phrase.cost) for _, phrase in rivals]
                return self._random.choices(rivals, likelihoods)[0]
        return None

    def _possible(self, state: State, phrases: Iterable[Phrase]) -> Iterator[Phrase]:
        return (phrase for phrase in phrases if not state.forbids & self._items.mask(phrase.sign))

    def _possible_words(self, state: State, shelf: _Shelf) -> list[Phrase]:
        return list(self._possible(state, self._shelves[state.need][shelf]))

    def _unifying(
        self, state: State, phrases: Iterable[Phrase]
    ) -> Iterator[tuple[State | Sign, Phrase]]:
        for phrase in phrases:
            result = state.memo.get(phrase.sign, state)
            if result is state:
                result = self._items.advance(state, phrase.sign)
            if result is not None:
                yield result, phrase

    def _shuffled(self, phrases: list[Phrase]) -> Iterator[Phrase]:
        """A shuffle in place that goes only as far as it is read."""
        for left in range(len(phrases), 0, -1):
            drawn = int(self._random.random() * left)
            phrases[drawn], phrases[left - 1] = phrases[left - 1], phrases[drawn]
            yield phrases[left - 1]

    def _keep(self, phrase: Phrase) -> None:
        for category in dict.fromkeys((phrase.sign.category, ANY)):
            shelf = self._shelves[category].setdefault(_Shelf(len(phrase.forms)), [])
            if phrase in shelf:
                continue
            if len(shelf) < _SHELF_SIZE:
                shelf.append(phrase)
            else:
                shelf[self._random.randrange(_SHELF_SIZE)] = phrase


def _cost(expansion: Expansion) -> float:
    return expansion.rule.cost + _RECURSION_COST * (expansion.mother in expansion.daughters)


def _likelihood(cost: float) -> float:
    return math.exp(-min(max(cost, 0), _HIGHEST_COST) / _TEMPERATURE)


def _weights(grammar: Grammar) -> Iterator[float]:
    """How often each expansion is drawn: more, if its mother is much wanted and it costs little."""
    wanted = Counter(s.category for rule in grammar.rules for s in symbols_of(rule.daughters))
    wanted.update({root.category: 1 + len(grammar.rules) // 20 for root in grammar.roots})
    shares = Counter(id(expansion.rule) for expansion in grammar.expansions)
    supply: dict[str, float] = defaultdict(float)
    for rule in grammar.rules:
        supply[rule.mother.category] += _likelihood(rule.cost)
    for expansion in grammar.expansions:
        need = math.sqrt((wanted[expansion.mother] + 1) / supply[expansion.mother])
        yield need * _likelihood(_cost(expansion)) / math.sqrt(shares[id(expansion.rule)])
