"""The knowledge base's data files, under `grammars/knowledge/`."""

import tomllib
from functools import cache
from typing import Any

from ldoce_bridge.data import GRAMMARS
from patr.errors import PatrError
from patr.files import read_source

FOLDER = GRAMMARS / "knowledge"
TYPES = FOLDER / "qualia.patr"
PSORTS = FOLDER / "english.psorts"
ACQUISITION = FOLDER / "english.toml"
FORMAT_VERSION = 1
# The language of the definitions that we can analyse, and of a dictionary that names none.
LANGUAGE = "en"


@cache
def acquisition() -> dict[str, Any]:
    try:
        settings = tomllib.loads(read_source(ACQUISITION).text)
    except tomllib.TOMLDecodeError as error:
        raise PatrError(f"{ACQUISITION}: {error}") from None
    if settings.get("format") != FORMAT_VERSION:
        raise PatrError(f"{ACQUISITION}: this release reads format {FORMAT_VERSION}")
    return settings


@cache
def genus_words(kind: str) -> frozenset[str]:
    """The words of one of the lists under [genus]."""
    return frozenset(acquisition()["genus"][kind].split())


@cache
def tops() -> dict[str, str]:
    """The psort that each of the commonest genus words means."""
    return {word: name for name, words in acquisition()["tops"].items() for word in words.split()}
