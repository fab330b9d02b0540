"""A dictionary in a store. A look-up reads only its own rows, and holds no lock afterwards."""

import json
import sqlite3
from collections.abc import Iterator, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from ldoce_bridge.senses import PARTS_OF_SPEECH, Coding, Inflection, Sense
from ldoce_bridge.store import schema

_SENSES = """
    SELECT s.headword, s.lemma, s.pos, s.number, s.frequency, s.key,
           m.synset, m.class, m.definition, m.examples, c.json, e.json
    FROM {senses}
    CROSS JOIN meanings m ON m.dictionary = s.dictionary AND m.id = s.meaning
    CROSS JOIN codings c ON c.dictionary = s.dictionary AND c.id = s.coding
    LEFT JOIN extras e ON e.dictionary = s.dictionary AND e.id = s.extra
    WHERE s.dictionary = ?1 AND {condition}"""
_BY_HEADWORD = "senses s INDEXED BY senses_by_headword"
_BY_MEANING = "senses s INDEXED BY senses_by_meaning"
_POS_ORDER = (
    "CASE s.pos "
    + " ".join(f"WHEN '{pos}' THEN {rank}" for rank, pos in enumerate(PARTS_OF_SPEECH))
    + " END"
)
# The plus sign keeps SQLite from walking the whole index of headwords only to save a sort.
_ORDER = f" ORDER BY +s.headword, {_POS_ORDER}, s.number"
LAST = "\U0010ffff"
_PAGE = 500


@lru_cache(maxsize=8192)
def read_coding(text: str) -> tuple[str, str, str, tuple[Coding, ...]]:
    """A row of `codings`: part of speech, phrasal kind, head codes and the codings themselves."""
    pos, phrasal, head, fields = json.loads(text)
    return pos, phrasal, head, tuple(Coding(*field) for field in fields)


@lru_cache(maxsize=2048)
def read_extra(text: str | None) -> dict[str, Any]:
    return dict(json.loads(text)) if text else {}


class StoredDictionary:
    """`fixed` says that the file never changes while it is open."""

    def __init__(
        self, connection: sqlite3.Connection, path: Path, name: str, fixed: bool = False
    ) -> None:
        self._fixed = fixed
        self._connection = connection
        self._path = path
        self._name = name
        self._id = 0
        self.about: dict[str, Any] = {}
        self._bind()

    def __del__(self) -> None:
        self._connection.close()

    @property
    def name(self) -> str:
        return self._name

    def senses(self, headword: str, pos: str | None = None) -> Sequence[Sense]:
        condition = "s.headword = ?2 AND (?3 IS NULL OR s.pos = ?3)" + _ORDER
        return self._senses(_BY_HEADWORD, condition, schema.headword_of(headword), pos)

    def all_senses(self, pos: str | None = None) -> Iterator[Sense]:
        return self.senses_at(self.select_ids("(?2 IS NULL OR s.pos = ?2)", pos))

    def headwords(self, prefix: str = "", pos: str | None = None) -> list[str]:
        start = prefix.lower()
        rows = self.rows(
            f"SELECT DISTINCT headword FROM {_BY_HEADWORD} WHERE dictionary = ?1"
            f" AND headword >= ?2 AND headword < ?3 AND {'pos = ?4' if pos else '?4 IS NULL'}"
            " ORDER BY headword",
            start,
            start + LAST,
            pos or None,
        )
        return [headword for (headword,) in rows]

    def usage(self, headword: str) -> dict[str, tuple[int, int]]:
        """For each part of speech of a headword, its number of senses and their total frequency."""
        rows = self.rows(
            f"SELECT pos, count(*), sum(frequency) FROM {_BY_HEADWORD}"
            " WHERE dictionary = ?1 AND headword = ?2 GROUP BY pos",
            schema.headword_of(headword),
        )
        return {pos: (count, frequency) for pos, count, frequency in rows}

    def related(self, sense: Sense, relation: str) -> Sequence[Sense]:
        rows = self.rows(
            f"SELECT s.id, s.links, m.id, m.links FROM {_BY_HEADWORD}"
            " CROSS JOIN meanings m ON m.dictionary = s.dictionary AND m.id = s.meaning"
            " WHERE s.dictionary = ?1 AND s.headword = ?2 AND s.pos = ?3 AND s.number = ?4",
            schema.headword_of(sense.lemma),
            sense.pos,
            sense.number,
        )
        if not rows or sense.source != self._name:
            return []
        own, sense_links, meaning, meaning_links = rows[0]
        members = "s.meaning = ?2 AND s.id != ?3 ORDER BY s.rank, s.id"
        if relation == "synonym":
            return self._senses(_BY_MEANING, members, meaning, own)
        found = []
        for target in dict.fromkeys(schema.link_targets(sense_links, relation)):
            found += self._senses("senses s", "s.id = ?2", target)
        for target in dict.fromkeys(schema.link_targets(meaning_links, relation)):
            found += self._senses(_BY_MEANING, members, target, own)
        return found

    def inflections(self, form: str) -> Sequence[Inflection]:
        rows = self.rows(
            "SELECT form, lemma, pos, tag FROM inflections INDEXED BY inflections_by_form"
            " WHERE dictionary = ?1 AND form = ?2",
            schema.headword_of(form),
        )
        return [Inflection(*row) for row in rows]

    def forms(self, lemma: str, pos: str) -> Sequence[Inflection]:
        rows = self.rows(
            "SELECT form, lemma, pos, tag FROM inflections"
            " WHERE dictionary = ?1 AND lemma = ?2 AND pos = ?3 ORDER BY tag, rank",
            schema.headword_of(lemma),
            pos,
        )
        return [Inflection(*row) for row in rows]

    def amendments(self, key: str | None = None) -> dict[str, list[schema.Amendment]]:
        """The codes that this dictionary gives to WordNet's senses: all, or one sense key's."""
        found: dict[str, list[schema.Amendment]] = {}
        for sense_key, *coding, phrasal in self.rows(
            "SELECT key, field, origin, types, phrasal FROM amendments WHERE dictionary = ?1"
            f" AND {'?2 IS NULL' if key is None else 'key = ?2'} ORDER BY key, rank",
            key,
        ):
            found.setdefault(sense_key, []).append(schema.Amendment(Coding(*coding), phrasal))
        return found

    def select(
        self, condition: str, *values: object, by_headword: bool = False
    ) -> list[tuple[str, str, int, int]]:
        """The headword, part of speech, number and id of the senses `s` that meet an SQL condition.

        They come in the dictionary's order. `by_headword` says that the condition bounds that.
        """
        table = _BY_HEADWORD if by_headword else "senses s NOT INDEXED"
        return self.rows(
            f"SELECT s.headword, s.pos, s.number, s.id FROM {table}"
            f" WHERE s.dictionary = ?1 AND {condition}{_ORDER}",
            *values,
        )

    def select_ids(self, condition: str, *values: object) -> list[int]:
        """As `select`, with the ids alone."""
        sql = f"SELECT s.id FROM senses s NOT INDEXED WHERE s.dictionary = ?1 AND {condition}"
        return [identity for (identity,) in self.rows(sql + _ORDER, *values)]

    def senses_at(self, ids: Sequence[int], bound: int | None = None) -> Iterator[Sense]:
        """The senses that `select` found, a page at a time. `bound` is what `refresh` gave then."""
        bound = bound or self._id
        for start in range(0, len(ids), _PAGE):
            page = self._senses(
                "json_each(?2) j CROSS JOIN senses s",
                "s.id = j.value",
                json.dumps(ids[start : start + _PAGE]),
            )
            if self._id != bound:
                raise schema.StoreError(f"{self._name} was imported again while it was being read")
            yield from page

    def refresh(self) -> int:
        """Catch up with another program's import under this name, and say which import it is."""
        self._bind()
        return self._id

    def rows(self, sql: str, *values: object) -> list[Any]:
        """The answer to a query whose first parameter is this dictionary's id."""
        try:
            rows = self._connection.execute(sql, (self._id, *values)).fetchall()
        except UnicodeEncodeError:  # A lone surrogate, from bytes that were not text.
            return []
        except sqlite3.Error as error:
            raise schema.explain(error, self._path) from None
        # Another program may have replaced the dictionary, which gives it a new id.
        if not rows and not self._fixed and self._bind():
            return self.rows(sql, *values)
        return rows

    def _bind(self) -> bool:
        """Find the dictionary by its name, and say whether it has moved."""
        with schema.explained(self._path):
            found = self._connection.execute(
                "SELECT id, about FROM dictionaries WHERE name = ?", (self._name,)
            ).fetchall()
        if not found:
            raise schema.StoreError(f"the dictionary {self._name} has been removed")
        if found[0][0] == self._id:
            return False
        self._id, self.about = found[0][0], json.loads(found[0][1])
        return True

    def _senses(self, table: str, condition: str, *values: object) -> list[Sense]:
        rows = self.rows(_SENSES.format(senses=table, condition=condition), *values)
        return [self._sense(*row) for row in rows]

    def _sense(
        self,
        headword: str,
        lemma: str,
        pos: str,
        number: int,
        frequency: int,
        key: str,
        synset: str,
        lexical_class: str,
        definition: str,
        examples: str,
        coding: str,
        extra: str | None,
    ) -> Sense:
        _, phrasal, head_codes, codings = read_coding(coding)
        return Sense(
            lemma or headword,
            pos,
            number,
            self._name,
            definition,
            codings,
            head_codes,
            phrasal,
            tuple(examples.split("\n")) if examples else (),
            frequency,
            key=schema.key_prefix(headword) + key if key[:1] == "%" else key,
            synset=synset,
            lexical_class=lexical_class,
            **read_extra(extra),
        )
