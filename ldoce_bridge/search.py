"""Searching a dictionary by any combination of criteria: Boguraev and Briscoe (1987), section 2.

`Criteria.holds` says what matches. A store finds the same senses without building the others.
"""

import heapq
import json
import random
import re
from bisect import insort
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import groupby
from operator import itemgetter
from typing import overload

from ldoce_bridge.classification import TYPES
from ldoce_bridge.corrections import Corrected
from ldoce_bridge.frames import sense_types
from ldoce_bridge.layers import Overlay, Stack
from ldoce_bridge.query import Criteria, Query
from ldoce_bridge.senses import PARTS_OF_SPEECH, Dictionary, Sense
from ldoce_bridge.store.reader import LAST, StoredDictionary, read_extra
from ldoce_bridge.store.schema import headword_of
from ldoce_bridge.term_index import amended_terms, stored_terms
from patr.errors import PatrError
from patr.memory import collector_paused

__all__ = ["Query", "by_type", "search"]

# Builds the senses that have these ids.
_Loader = Callable[[Sequence[int]], Iterable[Sense]]
# A sense not yet built: its headword, part of speech and number, its id and its loader.
_Hit = tuple[str, str, int, int, _Loader]

# Past this many hits, dealing with them all at once is quicker than one by one.
_MANY = 3000


def search(dictionary: Dictionary, query: Query) -> Sequence[Sense]:
    """The senses that meet a query, in the dictionary's order. Each is built when it is read."""
    if query.sample is not None and query.sample < 0:
        raise PatrError("a sample cannot have a negative size")
    criteria = Criteria(query)
    if isinstance(dictionary, Stack) and len(dictionary.layers) == 1:
        dictionary = dictionary.layers[0]
    with collector_paused():
        if isinstance(dictionary, (StoredDictionary, Overlay)) and not criteria.on_headword:
            # With nothing to merge, the ids alone will do, and they come twice as fast.
            selection = _Selection(dictionary, criteria)
            ids = selection.ids()
            loaders: list[_Loader] = [selection.load] * len(ids)
        else:
            hits = _find(dictionary, criteria)
            ids, loaders = [hit[3] for hit in hits], [hit[4] for hit in hits]
    if query.sample is None:
        return _Results(ids, loaders)
    # Of Python's draws, only random() is promised to stay the same between releases.
    draw = random.Random(query.seed).random
    drawn = sorted(heapq.nsmallest(query.sample, range(len(ids)), key=lambda _: draw()))
    return _Results([ids[at] for at in drawn], [loaders[at] for at in drawn])


def by_type(dictionary: Dictionary, query: Query) -> dict[str, list[Sense]]:
    """The senses of each semantic type, as in the paper's appendix. The default is verbs."""
    query = replace(query, pos=query.pos or "v", types=query.types or (",".join(TYPES),))
    asked = Criteria(Query(types=query.types)).types
    found: dict[str, list[Sense]] = {name: [] for name in TYPES if name in asked}
    for sense in search(dictionary, query):
        for name in asked.intersection(sense_types(sense)):
            found[name].append(sense)
    return found


class _Results(Sequence[Sense]):
    def __init__(self, ids: list[int], loaders: list[_Loader]) -> None:
        self._ids = ids
        self._loaders = loaders

    def __len__(self) -> int:
        return len(self._ids)

    def __iter__(self) -> Iterator[Sense]:
        for load, run in groupby(zip(self._loaders, self._ids, strict=True), itemgetter(0)):
            yield from load([identity for _, identity in run])

    @overload
    def __getitem__(self, index: int) -> Sense: ...

    @overload
    def __getitem__(self, index: slice) -> Sequence[Sense]: ...

    def __getitem__(self, index: int | slice) -> Sense | Sequence[Sense]:
        if isinstance(index, slice):
            return _Results(self._ids[index], self._loaders[index])
        return next(iter(self._loaders[index]([self._ids[index]])))


def _find(dictionary: Dictionary, criteria: Criteria) -> list[_Hit]:
    if isinstance(dictionary, Corrected):
        touched = set(dictionary.corrected_headwords())
        hits = [hit for hit in _find(dictionary.base, criteria) if hit[0] not in touched]
        corrected = (sense for headword in touched for sense in dictionary.senses(headword))
        return _merged(hits, _tested(corrected, criteria))
    if isinstance(dictionary, Stack):
        layers = dictionary.layers
        return _merged(
            *(_visible(_find(layer, criteria), layers[:at]) for at, layer in enumerate(layers))
        )
    if isinstance(dictionary, (StoredDictionary, Overlay)):
        return _Selection(dictionary, criteria).hits()
    return _tested(dictionary.all_senses(criteria.pos), criteria)


def _tested(senses: Iterable[Sense], criteria: Criteria) -> list[_Hit]:
    found = list(filter(criteria.holds, senses))

    def load(ids: Sequence[int]) -> Iterable[Sense]:
        return (found[at] for at in ids)

    hits = [(headword_of(s.lemma), s.pos, s.number, at, load) for at, s in enumerate(found)]
    return sorted(hits, key=_order)


def _order(hit: _Hit) -> tuple[str, int, int]:
    return hit[0], PARTS_OF_SPEECH.index(hit[1]), hit[2]


def _merged(*parts: list[_Hit]) -> list[_Hit]:
    """One ordered list from several. Most often one of them has nearly all the hits."""
    *others, longest = sorted(parts, key=len)
    rest = [hit for part in others for hit in part]
    if len(rest) >= _MANY:
        return sorted(longest + rest, key=_order)
    for hit in rest:
        insort(longest, hit, key=_order)
    return longest


def _visible(hits: list[_Hit], above: Sequence[Dictionary]) -> list[_Hit]:
    if not above:
        return hits
    if len(hits) < _MANY:
        return [hit for hit in hits if not any(layer.senses(*hit[:2]) for layer in above)]

    @cache
    def hidden(pos: str) -> set[str]:
        return {headword for layer in above for headword in layer.headwords("", pos)}

    return [hit for hit in hits if hit[0] not in hidden(hit[1])]


class _Selection:
    """Criteria as a condition on a store's senses. Users' text goes in as parameters only."""

    def __init__(self, dictionary: StoredDictionary | Overlay, criteria: Criteria) -> None:
        self._overlay = dictionary if isinstance(dictionary, Overlay) else None
        self._store = dictionary.base if isinstance(dictionary, Overlay) else dictionary
        self._criteria = criteria
        self._bound = self._store.refresh()
        self._values: list[object] = []
        self._condition = " AND ".join(self._conditions()) or "1"

    def ids(self) -> list[int]:
        return self._store.select_ids(self._condition, *self._values)

    def hits(self) -> list[_Hit]:
        criteria, load = self._criteria, self.load
        rows = self._store.select(self._condition, *self._values, by_headword=bool(criteria.start))
        if criteria.on_headword:
            rows = [row for row in rows if criteria.headword_holds(row[0])]
        return [(*row, load) for row in rows]

    def load(self, ids: Sequence[int]) -> Iterable[Sense]:
        senses = self._store.senses_at(ids, self._bound)
        return map(self._overlay.amended, senses) if self._overlay else senses

    def _conditions(self) -> Iterator[str]:
        criteria, parameter = self._criteria, self._parameter
        if criteria.pos:
            yield f"s.pos = {parameter(criteria.pos)}"
        if start := criteria.start:
            yield f"s.headword BETWEEN {parameter(start)} AND {parameter(start + LAST)}"
        if criteria.headword_fragment:
            yield f"instr(s.headword, {parameter(criteria.headword_fragment)})"
        if criteria.on_coding:
            yield self._coding_condition()
        if criteria.on_meaning:
            yield self._among("meaning", _meanings(self._store, criteria))
        if criteria.on_extra:
            rows = self._store.rows("SELECT id, json FROM extras WHERE dictionary = ?1")
            yield self._among(
                "extra", (i for i, text in rows if criteria.extra_holds(read_extra(text)))
            )

    def _coding_condition(self) -> str:
        holds = self._criteria.terms_hold
        coded = self._among("coding", (i for i, terms in stored_terms(self._store) if holds(terms)))
        if self._overlay is None:
            return coded
        groups = amended_terms(self._overlay)
        amended = self._among("id", (i for _, ids in groups for i in ids))
        meeting = self._among("id", (i for terms, ids in groups if holds(terms) for i in ids))
        return f"({coded} AND NOT {amended} OR {meeting})"

    def _parameter(self, value: object) -> str:
        self._values.append(value)
        return f"?{len(self._values) + 1}"

    def _among(self, column: str, ids: Iterable[int]) -> str:
        # The plus sign keeps SQLite from choosing an index by this column.
        listed = self._parameter(json.dumps(list(ids)))
        return f"+s.{column} IN (SELECT value FROM json_each({listed}))"


def _meanings(store: StoredDictionary, criteria: Criteria) -> Iterator[int]:
    # LIKE ignores case in ASCII alone. Letters and digits hold none of its wildcards.
    fragments = [
        max(re.findall("[a-z0-9]*", fragment), key=len)
        for fragment in criteria.definition_fragments
    ]
    longest = sorted(fragments, key=len)[-3:]
    likes = "".join(f" AND definition LIKE ?{at}" for at in range(2, len(longest) + 2))
    rows = store.rows(
        f"SELECT id, class, definition FROM meanings WHERE dictionary = ?1{likes}",
        *(f"%{fragment[:100]}%" for fragment in longest),
    )
    return (row[0] for row in rows if criteria.meaning_holds(row[1], row[2]))
