"""Exports that belong to no parser: `.dict` lines, and JSON."""

import json
from collections.abc import Iterator

from ldoce_bridge.dict_file import write_line
from ldoce_bridge.export.selection import VERSION, Selection
from ldoce_bridge.lookup import entry_json


def write_dict(selection: Selection) -> Iterator[str]:
    """The senses with all their codings applied."""
    yield selection.heading("#")
    uses = selection.exporter.lexicon.uses
    for sense in selection.senses():
        # A .dict file is taken at its word, so a wordnet's "a" and "He" must not get into one.
        if not uses.is_accidental(sense):
            yield write_line(sense) + "\n"


def write_json(selection: Selection) -> Iterator[str]:
    """One object a line, for each form of each headword."""
    for form, entries in selection.forms():
        line = {"version": VERSION, "form": form, "entries": [entry_json(e) for e in entries]}
        yield json.dumps(line, ensure_ascii=False) + "\n"
