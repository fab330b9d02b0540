"""The tables of a store, its version, and the errors of SQLite put in a user's terms."""

import sqlite3
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import NamedTuple

from ldoce_bridge.senses import Coding
from patr.errors import PatrError

VERSION = 1
APPLICATION_ID = 0x50415452  # "PATR"
# An import holds the write lock only while it copies its finished draft.
_WAIT_SECONDS = 120

# The tables that hold a dictionary's rows, each with the column `dictionary` first.
PARTS = ("senses", "meanings", "codings", "extras", "inflections", "amendments")
TABLES = (
    """CREATE TABLE dictionaries (
        id INTEGER PRIMARY KEY AUTOINCREMENT, name TEXT NOT NULL UNIQUE, about TEXT NOT NULL)""",
    # `lemma` is empty where it equals `headword`, and `key` drops a leading headword.
    # `rank` is the sense's place among those that share its meaning.
    """CREATE TABLE senses (
        dictionary INTEGER, id INTEGER, headword TEXT, lemma TEXT, pos TEXT, number INTEGER,
        meaning INTEGER, rank INTEGER, coding INTEGER, extra INTEGER, frequency INTEGER,
        key TEXT, links TEXT, PRIMARY KEY (dictionary, id)) WITHOUT ROWID""",
    # A wordnet's synsets; in other dictionaries each sense has a meaning of its own.
    """CREATE TABLE meanings (
        dictionary INTEGER, id INTEGER, synset TEXT, class TEXT, definition TEXT, examples TEXT,
        links TEXT, PRIMARY KEY (dictionary, id)) WITHOUT ROWID""",
    # Senses share their codings and extras, so a search judges each distinct one once.
    """CREATE TABLE codings (
        dictionary INTEGER, id INTEGER, json TEXT, terms TEXT,
        PRIMARY KEY (dictionary, id)) WITHOUT ROWID""",
    """CREATE TABLE extras (
        dictionary INTEGER, id INTEGER, json TEXT, PRIMARY KEY (dictionary, id)) WITHOUT ROWID""",
    """CREATE TABLE inflections (
        dictionary INTEGER, lemma TEXT, pos TEXT, tag TEXT, rank INTEGER, form TEXT,
        PRIMARY KEY (dictionary, lemma, pos, tag, rank)) WITHOUT ROWID""",
    # Codes for WordNet's senses, by sense key: the supplement's, or VerbNet's.
    """CREATE TABLE amendments (
        dictionary INTEGER, key TEXT, rank INTEGER, field TEXT, origin TEXT, types TEXT,
        phrasal TEXT, PRIMARY KEY (dictionary, key, rank)) WITHOUT ROWID""",
)
INDEXES = (
    "CREATE INDEX senses_by_headword ON senses (dictionary, headword)",
    "CREATE INDEX senses_by_meaning ON senses (dictionary, meaning)",
    "CREATE INDEX inflections_by_form ON inflections (dictionary, form)",
)


class Amendment(NamedTuple):
    """A further coding of a sense, which may also say what kind of phrasal verb it is."""

    coding: Coding
    phrasal: str = ""


# By sense key.
Amendments = Mapping[str, Sequence[Amendment]]


class StoreError(PatrError):
    """A store that cannot be read or written."""


@contextmanager
def explained(path: Path | str) -> Iterator[None]:
    """Turn a failure of SQLite into an error that says what to do."""
    try:
        yield
    except sqlite3.Error as error:
        raise explain(error, path) from None


def explain(error: sqlite3.Error, path: Path | str) -> StoreError:
    code = getattr(error, "sqlite_errorcode", 0) & 0xFF
    if code in (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT):
        advice = "it is damaged or is no dictionary store; move it away and import again"
    elif code in (sqlite3.SQLITE_FULL, sqlite3.SQLITE_IOERR):
        advice = "the disk is full or failing; the store is as it was"
    elif code in (sqlite3.SQLITE_BUSY, sqlite3.SQLITE_LOCKED):
        advice = "another program is still writing to it; try again when that has finished"
    elif code in (sqlite3.SQLITE_READONLY, sqlite3.SQLITE_CANTOPEN):
        advice = "it is read-only or out of reach; set PATR_HOME to a folder that you can write to"
    else:
        advice = "cannot use it"
    return StoreError(f"{path}: {advice} ({error})")


def connect(path: Path, mode: str) -> sqlite3.Connection:
    """Open a store with SQLite's `mode`, after checking that this release may read it.

    The journal is SQLite's default, since write-ahead logging fails on network drives.
    """
    with explained(path):
        connection = sqlite3.connect(
            f"{path.absolute().as_uri()}?mode={mode}",
            uri=True,
            timeout=_WAIT_SECONDS,
            isolation_level=None,
            check_same_thread=False,
        )
        try:
            is_blank(connection, path)
        except BaseException:
            connection.close()
            raise
    return connection


def is_blank(connection: sqlite3.Connection, path: Path) -> bool:
    """Whether the file has no tables yet. A file that is not ours to read is an error."""
    application, version, tables = connection.execute(
        "SELECT application_id, user_version, (SELECT count(*) FROM sqlite_master)"
        " FROM pragma_application_id, pragma_user_version"
    ).fetchone()
    if version > VERSION:
        raise StoreError(
            f"{path}: a newer release wrote this store (version {version}; this release reads"
            f" version {VERSION}). It was left untouched: upgrade, or set PATR_HOME to another"
            " folder"
        )
    if tables and (application != APPLICATION_ID or version < 1):
        raise StoreError(f"{path}: this is no dictionary store; move it away and import again")
    return not tables


def create(connection: sqlite3.Connection, statements: Sequence[str] = TABLES + INDEXES) -> None:
    connection.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    connection.execute(f"PRAGMA user_version = {VERSION}")
    for statement in statements:
        connection.execute(statement)


def pack_links(links: Mapping[str, Sequence[int]]) -> str:
    """Links as text that keeps their order: `hypernym 4;hyponym 7 9`."""
    return ";".join([f"{name} {' '.join(map(str, ids))}" for name, ids in links.items()])


def link_targets(packed: str, relation: str) -> list[int]:
    for group in packed.split(";"):
        name, _, ids = group.partition(" ")
        if name == relation:
            return [int(number) for number in ids.split()]
    return []


def headword_of(lemma: str) -> str:
    """The form in which a lemma is filed."""
    return " ".join(lemma.lower().split())


def key_prefix(headword: str) -> str:
    """What a sense key has before its `%`."""
    return headword.replace(" ", "_")
