"""What the readers of printed dictionaries share: their names for things, and sense numbers."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cache
from typing import Any

from ldoce_bridge import code_table
from ldoce_bridge.codes import decompact
from ldoce_bridge.data import GRAMMARS
from ldoce_bridge.senses import Sense
from ldoce_bridge.sources.wordnet_tables import read_table
from ldoce_bridge.store import schema
from ldoce_bridge.store.draft import Draft


@cache
def print_table() -> dict[str, Any]:
    return read_table(GRAMMARS / "imports" / "print.toml")[0]


def part_of_speech(label: str) -> tuple[str, str] | None:
    """The part of speech and phrasal kind that a label names, if it is one that we keep."""
    name = print_table()["parts_of_speech"].get(" ".join(label.lower().replace(".", " ").split()))
    if name is None:
        return None
    pos, _, phrasal = name.partition(" ")
    return pos, phrasal


def implied_part_of_speech(field: str) -> str | None:
    """The part of speech that a code field shows, for an entry that states none."""
    codes = decompact(field).codes
    return code_table.letters()[codes[0].letter].parts_of_speech[0] if codes else None


class Numbering:
    """Keeps a headword's sense numbers distinct within a part of speech.

    Print numbers each homograph from 1. Where numbers clash, the later entry's senses follow on
    from the earlier's, and keep their own as `details["printed_number"]`.
    """

    def __init__(self, draft: Draft) -> None:
        self._draft = draft
        self._used: dict[tuple[str, str], set[int]] = {}

    def add_entry(self, senses: Sequence[Sense]) -> None:
        groups: dict[tuple[str, str], list[Sense]] = {}
        for sense in senses:
            groups.setdefault((schema.headword_of(sense.lemma), sense.pos), []).append(sense)
        for word, group in groups.items():
            used = self._used.setdefault(word, set())
            shift = max(used) if any(sense.number in used for sense in group) else 0
            for sense in group:
                number = sense.number + shift
                if number in used:
                    number = max(used) + 1
                used.add(number)
                if number != sense.number:
                    details = {**sense.details, "printed_number": sense.number}
                    sense = replace(sense, number=number, details=details)
                self._draft.add(sense)
