"""The store of imported dictionaries. Each change to it is one transaction."""

import json
import re
import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any

from ldoce_bridge.store import schema
from ldoce_bridge.store.draft import Draft
from ldoce_bridge.store.reader import StoredDictionary
from patr.errors import PatrError
from patr.files import data_folder

BUILTIN, NO_DICTIONARY = "builtin", "none"
_CACHE_KILOBYTES = 60_000
_NAME = re.compile(r"[^\W_][\w.+-]{0,63}")


def store_path() -> Path:
    return data_folder() / "dictionaries.sqlite"


def check_name(name: str) -> None:
    """Refuse a name that `-d` would take for something else."""
    if not _NAME.fullmatch(name):
        raise PatrError(
            f"{name[:80]!r} cannot name a dictionary: use up to 64 letters, digits and . _ + -,"
            " and begin with a letter or digit"
        )
    reserved = {BUILTIN: "the built-in dictionary", NO_DICTIONARY: "no dictionary"}
    if meant := "a file" if name.lower().endswith(".dict") else reserved.get(name.lower()):
        raise PatrError(f"{name!r} cannot name an import, since -d {name} means {meant}")


def imported() -> dict[str, dict[str, Any]]:
    """The name of each import, with what was recorded about it."""
    path = store_path()
    if not _exists(path):
        return {}
    # Opened for writing where that is allowed, so that SQLite can undo a killed import.
    with closing(schema.connect(path, "rw")) as connection, schema.explained(path):
        if schema.is_blank(connection, path):
            return {}
        rows = connection.execute("SELECT name, about FROM dictionaries ORDER BY name").fetchall()
    return {name: json.loads(about) for name, about in rows}


def open_imported(name: str) -> StoredDictionary:
    return StoredDictionary(schema.connect(store_path(), "rw"), store_path(), name)


def name_taken(name: str) -> PatrError:
    return PatrError(f"a dictionary called {name} is imported already; --replace replaces it")


def install(draft: Draft, replace: bool) -> None:
    """Copy a finished draft into the store, whole or not at all."""
    name, about = draft.query("SELECT name, about FROM dictionaries").fetchone()
    with _transaction() as store:
        if _delete(store, name) and not replace:
            raise name_taken(name)
        identity = store.execute(
            "INSERT INTO dictionaries (name, about) VALUES (?, ?)", (name, about)
        ).lastrowid
        for table in schema.PARTS:
            rows = draft.query(f"SELECT * FROM {table}")
            marks = ",".join("?" * len(rows.description))
            store.executemany(
                f"INSERT INTO {table} VALUES ({marks})", ((identity, *row[1:]) for row in rows)
            )


def remove(name: str) -> None:
    with _transaction() as store:
        _delete(store, name)


def _delete(store: sqlite3.Connection, name: str) -> bool:
    found = store.execute("SELECT id FROM dictionaries WHERE name = ?", (name,)).fetchall()
    for table in schema.PARTS:
        store.executemany(f"DELETE FROM {table} WHERE dictionary = ?", found)
    store.executemany("DELETE FROM dictionaries WHERE id = ?", found)
    return bool(found)


def _exists(path: Path) -> bool:
    try:
        return path.exists()
    except OSError as error:
        raise schema.StoreError(f"{path}: cannot read it: {error.strerror}") from None


@contextmanager
def _transaction() -> Iterator[sqlite3.Connection]:
    path = store_path()
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise schema.StoreError(f"{path.parent}: cannot make it: {error.strerror}") from None
    # Closing without the commit rolls everything back.
    with closing(schema.connect(path, "rwc")) as store, schema.explained(path):
        if schema.is_blank(store, path):
            store.execute("PRAGMA auto_vacuum = FULL")  # A removal gives its space back.
        # Readers are kept out only once changes leave the cache, so give it room for them all.
        store.execute(f"PRAGMA cache_size = -{_CACHE_KILOBYTES}")
        store.execute("BEGIN IMMEDIATE")
        if schema.is_blank(store, path):
            schema.create(store)
        yield store
        store.execute("COMMIT")
