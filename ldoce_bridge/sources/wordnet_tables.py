"""The data files under `grammars/wordnet/`, which say how a wordnet is read and coded."""

import re
import tomllib
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import Any

from ldoce_bridge.data import GRAMMARS
from patr.files import Source, read_source

TABLES = GRAMMARS / "wordnet"


def read_table(path: Path) -> tuple[dict[str, Any], Source]:
    source = read_source(path)
    try:
        return tomllib.loads(source.text), source
    except tomllib.TOMLDecodeError as error:
        place = re.search(r" \(at line (\d+), column (\d+)\)", str(error))
        if place is None:
            raise source.error_at(str(error), len(source.text)) from None
        raise source.error(str(error)[: place.start()], int(place[1]), int(place[2])) from None


@dataclass(frozen=True)
class DatabaseNames:
    """What the numbers and symbols of a WordNet database stand for."""

    frames: dict[int, str]
    pointers: dict[str, str]
    classes: list[str]


@cache
def database_names() -> DatabaseNames:
    table, _ = read_table(TABLES / "database.toml")
    frames = {int(number): text for number, text in table["frames"].items()}
    return DatabaseNames(frames, table["pointers"], table["classes"])
