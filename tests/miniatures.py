"""The made-up dictionaries under samples/, and what tests do with them."""

from dataclasses import replace
from pathlib import Path

from ldoce_bridge.codes import sense_codes
from ldoce_bridge.dictionaries import open_dictionary
from ldoce_bridge.importing import import_dictionary

MINIATURES = Path(__file__).parent / "samples" / "dictionaries"


def text_of(name):
    return (MINIATURES / name).read_text(encoding="utf-8")


def imported(path, name="mini"):
    """The report of an import, and the dictionary that it made."""
    return import_dictionary(path, name, replace=True), open_dictionary([name])


def imported_text(folder, content, name="mini"):
    path = folder / "input"
    path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return imported(path, name)


def contents(dictionary):
    """Every sense with its details, which equality passes over."""
    return [(replace(sense, details={}), sense.details) for sense in dictionary.all_senses()]


def codes_of(sense):
    return [str(code) for code in sense_codes(sense).codes]


def line_of(text, part):
    return text[: text.index(part)].count("\n") + 1
