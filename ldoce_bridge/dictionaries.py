"""Opening dictionaries by name: the built-in one, `.dict` files and imports, stacked."""

import os
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from ldoce_bridge.corrections import with_corrections
from ldoce_bridge.data import COMPILED
from ldoce_bridge.dict_file import DictFile
from ldoce_bridge.layers import Overlay, Stack
from ldoce_bridge.senses import Dictionary
from ldoce_bridge.store import imports, schema
from ldoce_bridge.store.imports import BUILTIN, NO_DICTIONARY
from ldoce_bridge.store.reader import StoredDictionary
from patr.errors import PatrError
from patr.files import StrPath

BUILTIN_FILE = COMPILED / "builtin.sqlite"


class UnknownDictionaryError(PatrError):
    """A name that is not `builtin`, an import or a file."""


@dataclass(frozen=True)
class DictionaryInfo:
    name: str
    format: str
    title: str
    headwords: int
    senses: int
    path: str = ""  # what it was imported from
    date: str = ""


def open_builtin() -> StoredDictionary:
    if not BUILTIN_FILE.is_file():
        raise schema.StoreError(
            "the built-in dictionary has not been compiled: install the package again, or in a"
            " checkout run `python -m ldoce_bridge.compile`"
        )
    # A rebuild replaces the file and never changes it, so reading needs no locks.
    connection = schema.connect(BUILTIN_FILE, "ro&immutable=1")
    return StoredDictionary(connection, BUILTIN_FILE, BUILTIN, fixed=True)


def open_dictionary(
    names: Sequence[StrPath] = (BUILTIN,), corrections: Sequence[StrPath] = ()
) -> Dictionary:
    """The named dictionaries, stacked with the first on top, and with corrections applied."""
    if isinstance(names, (str, os.PathLike)):
        names = [names]
    unique = list(dict.fromkeys(os.fspath(name) for name in names)) or [BUILTIN]
    layers = _overlaid([_open_one(name) for name in unique])
    dictionary = layers[0]
    if unique != [BUILTIN]:
        lacks_forms = BUILTIN not in unique and BUILTIN_FILE.is_file()
        dictionary = Stack(layers, open_builtin() if lacks_forms else None)
    return with_corrections(dictionary, corrections)


def list_dictionaries() -> list[DictionaryInfo]:
    """The built-in dictionary and the imports."""
    found = {BUILTIN: open_builtin().about, **imports.imported()}
    return [
        DictionaryInfo(
            name,
            about["format"],
            about["title"],
            about["headwords"],
            about["senses"],
            about.get("path", ""),
            about.get("date", ""),
        )
        for name, about in found.items()
    ]


def remove_dictionary(name: str) -> None:
    if name == BUILTIN:
        raise PatrError("the built-in dictionary cannot be removed")
    known = imports.imported()
    if name not in known:
        have = f"the imports are {', '.join(known)}" if known else "there are no imports"
        raise UnknownDictionaryError(f"no import is called {name!r}; {have}")
    imports.remove(name)


def _overlaid(layers: list[Dictionary]) -> list[Dictionary]:
    """Lay imports of codes alone over the wordnets named, or else over the built-in one."""
    stored = [layer for layer in layers if isinstance(layer, StoredDictionary)]
    additions = [layer for layer in stored if layer.about.get("overlay")]
    if not additions:
        return layers
    wordnets = [layer for layer in stored if layer.about["format"] in ("wordnet", "lmf")]
    bases = dict(zip(wordnets, wordnets, strict=True)) or {additions[0]: open_builtin()}
    overlays: dict[Dictionary, Dictionary] = {
        layer: Overlay(base, additions) for layer, base in bases.items()
    }
    return [
        overlays.get(layer, layer) for layer in layers if layer in bases or layer not in additions
    ]


def _open_one(name: str) -> Dictionary:
    if name == NO_DICTIONARY:
        raise UnknownDictionaryError("this needs a dictionary, and -d none turns them all off")
    if name == BUILTIN:
        return open_builtin()
    path = Path(name)
    if path.name != name or path.suffix.lower() == ".dict":
        return DictFile(path)
    known = imports.imported()
    if name in known:
        return imports.open_imported(name)
    if name and os.path.exists(name):  # noqa: PTH110, since Path.exists raises on a long name
        return DictFile(path)
    raise UnknownDictionaryError(
        f"there is no dictionary or file called {name!r}; the dictionaries are"
        f" {', '.join([BUILTIN, *known])}, and `patr dictionary import` adds one"
    )
