"""A dictionary being written: a private database that no reader sees until it is finished."""

import json
import sqlite3
from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from itertools import count
from typing import Any

from ldoce_bridge.senses import Coding, Inflection, Sense
from ldoce_bridge.store import schema

# Each link is a relation and the source's own name for the target.
Links = Iterable[tuple[str, Hashable]]

DRAFT_ID = 1
_BATCH = 5000
# A wordnet repeats a few extras, but in a printed dictionary nearly every sense has its own.
_REMEMBERED = 50_000


def _json(value: object) -> str:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":"))


class Draft:
    """Takes senses and meanings in any order; a link may name what has not yet been added."""

    def __init__(self, connection: sqlite3.Connection) -> None:
        self.connection = connection
        self._meaning_ids: dict[Hashable, int] = defaultdict(count(1).__next__)
        self._sense_ids: dict[Hashable, int] = defaultdict(count(1).__next__)
        self._codings: dict[tuple[str, str, str, tuple[Coding, ...]], int] = {}
        self._extras: dict[str, int] = {}
        self._extra_ids = count(1)
        self._pending: dict[str, list[tuple[object, ...]]] = defaultdict(list)
        connection.execute("PRAGMA journal_mode = OFF")
        connection.execute("PRAGMA synchronous = OFF")
        connection.execute("PRAGMA cache_size = -60000")
        connection.execute("BEGIN")

    @classmethod
    def new(cls, path: str = "") -> "Draft":
        """With no path, the draft is a file that the system removes however the process ends."""
        draft = cls(sqlite3.connect(path, isolation_level=None, uri=not path))
        schema.create(draft.connection, schema.TABLES)
        return draft

    def add(self, sense: Sense) -> None:
        """Add a sense that has its codes and a definition of its own."""
        self.add_meaning(None, sense.definition, sense.examples, lexical_class=sense.lexical_class)
        extra = {
            "homograph": sense.homograph,
            "pronunciation": sense.pronunciation,
            "subject_code": sense.subject_code,
            "box_codes": sense.box_codes,
            "details": dict(sense.details),
        }
        self.add_sense(
            None,
            sense.lemma,
            sense.pos,
            sense.number,
            None,
            coding=self.coding_id(sense.pos, sense.phrasal, sense.head_codes, sense.codings),
            extra=self.extra_id(extra),
            frequency=sense.frequency,
            key=sense.key,
        )
        # Nothing links to it, so a large dictionary need not remember it.
        del self._sense_ids[None], self._meaning_ids[None]

    def add_meaning(
        self,
        name: Hashable,
        definition: str,
        examples: Sequence[str],
        synset: str = "",
        lexical_class: str = "",
        links: Links = (),
    ) -> None:
        packed = self._pack(links, self._meaning_ids)
        identity = self._meaning_ids[name]
        self._insert(
            "meanings",
            (DRAFT_ID, identity, synset, lexical_class, definition, "\n".join(examples), packed),
        )

    def add_sense(
        self,
        name: Hashable,
        lemma: str,
        pos: str,
        number: int,
        meaning: Hashable,
        *,
        rank: int = 0,
        coding: int = 0,
        extra: int = 0,
        frequency: int = 0,
        key: str = "",
        links: Links = (),
    ) -> None:
        headword = schema.headword_of(lemma)
        prefix, mark, rest = key.partition("%")
        self._insert(
            "senses",
            (
                DRAFT_ID,
                self._sense_ids[name],
                headword,
                "" if lemma == headword else lemma,
                pos,
                number,
                self._meaning_ids[meaning],
                rank,
                coding,
                extra,
                frequency,
                mark + rest if prefix == schema.key_prefix(headword) else key,
                self._pack(links, self._sense_ids) if links else "",
            ),
        )

    def add_inflections(self, inflections: Iterable[Inflection]) -> None:
        """Add the listed forms, all at once, with the usual one of each kind first."""
        ranks: dict[tuple[str, str, str], int] = defaultdict(int)
        for item in dict.fromkeys(inflections):
            slot = (item.lemma, item.pos, item.tag)
            self._insert("inflections", (DRAFT_ID, *slot, ranks[slot], item.form))
            ranks[slot] += 1

    def add_amendments(self, amendments: schema.Amendments) -> None:
        for key, items in amendments.items():
            for rank, (coding, phrasal) in enumerate(items):
                row = (DRAFT_ID, key, rank, coding.field, coding.origin, coding.types, phrasal)
                self._insert("amendments", row)

    def coding_id(self, pos: str, phrasal: str, head: str, codings: tuple[Coding, ...]) -> int:
        profile = (pos, phrasal, head, codings)
        if profile not in self._codings:
            identity = self._codings[profile] = len(self._codings) + 1
            fields = [[coding.field, coding.origin, coding.types] for coding in codings]
            self._insert("codings", (DRAFT_ID, identity, _json([pos, phrasal, head, fields]), ""))
        return self._codings[profile]

    def extra_id(self, values: Mapping[str, Any]) -> int:
        """The row for a sense's rarer fields, which are named as in `Sense`."""
        if not any(values.values()):
            return 0
        text = _json({name: value for name, value in values.items() if value})
        if text not in self._extras:
            if len(self._extras) >= _REMEMBERED:
                self._extras.clear()
            identity = self._extras[text] = next(self._extra_ids)
            self._insert("extras", (DRAFT_ID, identity, text))
        return self._extras[text]

    def query(self, sql: str, values: Sequence[object] = ()) -> sqlite3.Cursor:
        """Run a statement on all that has been added so far."""
        for table in self._pending:
            self._flush(table)
        return self.connection.execute(sql, values)

    def size(self) -> tuple[int, int]:
        """The numbers of headwords and of senses."""
        row = self.query("SELECT count(DISTINCT headword), count(*) FROM senses").fetchone()
        return row[0], row[1]

    def finish(self, name: str, about: Mapping[str, Any]) -> None:
        row = (DRAFT_ID, name, _json(about))
        self.query("INSERT OR REPLACE INTO dictionaries VALUES (?, ?, ?)", row)
        self.connection.execute("COMMIT")

    def close(self) -> None:
        self.connection.close()

    @staticmethod
    def _pack(links: Links, ids: dict[Hashable, int]) -> str:
        grouped: dict[str, list[int]] = {}
        for relation, target in links:
            grouped.setdefault(relation, []).append(ids[target])
        return schema.pack_links(grouped)

    def _insert(self, table: str, row: tuple[object, ...]) -> None:
        rows = self._pending[table]
        rows.append(row)
        if len(rows) >= _BATCH:
            self._flush(table)

    def _flush(self, table: str) -> None:
        if rows := self._pending[table]:
            marks = ",".join("?" * len(rows[0]))
            self.connection.executemany(f"INSERT INTO {table} VALUES ({marks})", rows)
            rows.clear()
