"""The search terms of a whole dictionary: those in its store, or else remade and cached.

An upgrade or an edited code table makes the stored terms stale, and a search must not need to
write to the store. A cache that is damaged or unwritable is passed over in silence.
"""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from ldoce_bridge.layers import Overlay
from ldoce_bridge.store.reader import StoredDictionary, read_coding
from ldoce_bridge.store.terms import coding_terms, terms_stamp
from patr.errors import PatrError
from patr.files import cache_folder, write_text

_VERSION = 1


def stored_terms(store: StoredDictionary) -> list[tuple[int, str]]:
    """Each coding's id and terms."""
    if store.about.get("terms_stamp") == terms_stamp():
        return store.rows("SELECT id, terms FROM codings WHERE dictionary = ?1")

    def make() -> list[tuple[int, str]]:
        rows = store.rows("SELECT id, json FROM codings WHERE dictionary = ?1")
        return [(identity, coding_terms(*read_coding(text))) for identity, text in rows]

    return _cached(make, store)


def amended_terms(overlay: Overlay) -> list[tuple[str, list[int]]]:
    """The ids of the senses that an overlay amends, grouped by their terms."""

    def make() -> list[tuple[str, list[int]]]:
        keys = {key for addition in overlay.additions for key in addition.amendments()}
        ids = overlay.base.select_ids("s.pos = 'v'")
        groups: dict[str, list[int]] = {}
        for identity, plain in zip(ids, overlay.base.senses_at(ids), strict=True):
            if plain.key in keys:
                sense = overlay.amended(plain)
                terms = coding_terms(sense.pos, sense.phrasal, sense.head_codes, sense.codings)
                groups.setdefault(terms, []).append(identity)
        return list(groups.items())

    return _cached(make, *overlay.additions, overlay.base)


def _cached(make: Callable[[], list[Any]], *stores: StoredDictionary) -> list[Any]:
    key = json.dumps([_VERSION, terms_stamp(), [(s.refresh(), s.about) for s in stores]])
    names = " ".join(store.name for store in stores)
    file = cache_folder() / "terms" / f"{_digest(names)[:16]}.json"
    with suppress(OSError, ValueError):
        check, _, body = file.read_text(encoding="ascii").partition("\n")
        if check == _digest(key + body):
            return list(json.loads(body))
    made = make()
    with suppress(PatrError):
        body = json.dumps(made)
        write_text(file, f"{_digest(key + body)}\n{body}")
    return made


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()
