"""The statements of files already read, kept as JSON and found by the text that they came from.

An entry holds data only, so a tampered one can run nothing. It is never needed: one that is
damaged, stale or unwritable is passed over in silence.
"""

import hashlib
import json
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

from patr.errors import PatrError, Place
from patr.features.terms import Default
from patr.files import Source, cache_folder, write_text
from patr.grammar import statements
from patr.grammar.statements import Statement
from patr.limits import current_limits
from patr.version import __version__

FORMAT_VERSION = 1
# The build puts the entries of the grammars that ship here, so that even a first run is quick.
SHIPPED = Path(__file__).with_name("compiled")
_MOST_ENTRIES = 200
# No feature has the empty name, so this key can mark the objects that are not structures.
_MARK = ""
_KINDS: dict[str, Callable[..., Any]] = {
    **{n: k for n, k in vars(statements).items() if isinstance(k, type) and issubclass(k, tuple)},
    "Default": Default,
    "tuple": lambda *items: items,
    "set": lambda *atoms: frozenset(atoms),
}


def cached(source: Source, how: str, read: Callable[[], list[Statement]]) -> list[Statement]:
    """What `read` gives for `source`; `how` names all else that the reading depends on."""
    parts = (
        FORMAT_VERSION,
        __version__,
        _readers_stamp(),
        current_limits().nesting,
        how,
        source.text,
    )
    key = _digest("\0".join(map(str, parts)))
    file = cache_folder() / "grammars" / f"{key}.json"
    for entry in (SHIPPED / file.name, file):
        with suppress(OSError, ValueError, TypeError, LookupError, RecursionError):
            check, _, body = entry.read_text(encoding="ascii").partition("\n")
            if check == _digest(key + body):
                return _decoded(body, source.name)
    result = read()
    with suppress(PatrError, OSError):
        body = json.dumps([_encoded(statement) for statement in result], separators=(",", ":"))
        write_text(file, f"{_digest(key + body)}\n{body}")
        for old in sorted(file.parent.iterdir(), key=lambda f: f.stat().st_mtime)[:-_MOST_ENTRIES]:
            old.unlink()
    return result


@cache
def _readers_stamp() -> str:
    """Changes when a reader is edited, which in a checkout need not change the version."""
    files = [*Path(__file__).parents[1].glob("formats/*.py"), Path(statements.__file__)]
    return _digest("".join(file.read_text(encoding="utf-8") for file in sorted(files)))


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()


def _encoded(item: Any) -> Any:
    if isinstance(item, dict):
        return {feature: _encoded(value) for feature, value in item.items()}
    if isinstance(item, tuple):
        return {_MARK: [type(item).__name__, *map(_encoded, item)]}
    if isinstance(item, Place):
        return {_MARK: ["Place", item.line, item.column]}
    if isinstance(item, Default):
        return {_MARK: ["Default", item.atom]}
    if isinstance(item, frozenset):
        return {_MARK: ["set", *sorted(item)]}
    return item


def _decoded(body: str, file: str) -> list[Statement]:
    kinds = {**_KINDS, "Place": lambda line, column: Place(file, line, column)}

    def build(item: dict[str, Any]) -> Any:
        marked = item.get(_MARK)
        return item if marked is None else kinds[marked[0]](*marked[1:])

    return list(json.loads(body, object_hook=build))
