"""The meaning of the letters and numbers of grammar codes, from `grammars/bridge/codes.txt`."""

from dataclasses import dataclass
from functools import cache

from ldoce_bridge import tables

Complements = tuple[str, ...]
PREPOSITIONAL = frozenset({"PP", "PIng", "PAP", "PWh"})


@dataclass(frozen=True, slots=True)
class Letter:
    parts_of_speech: tuple[str, ...]
    templates: tuple[str, ...]


@cache
def letters() -> dict[str, Letter]:
    return {
        letter: Letter(tuple(parts.split()), tuple(templates.split()))
        for letter, parts, templates in tables.rows("codes", "letters", 3)
    }


@cache
def default_letters() -> dict[str, str]:
    """The letter that an uncoded sense has, by part of speech."""
    return {row[0]: row[1] for row in tables.rows("codes", "defaults", 2)}


@cache
def marks() -> dict[str, str]:
    """The template of each W code and label."""
    return {row[0]: row[1] for row in tables.rows("codes", "marks", 2)}


@cache
def _complements() -> dict[tuple[str, str, bool], tuple[Complements, ...]]:
    return {
        (letter, number, qualified): tuple(
            tuple(choice.replace("-", "").split()) for choice in cell.split("/")
        )
        for row_letters, number, *cells in tables.rows("codes", "complements", 4)
        for letter in row_letters.split()
        for qualified, cell in zip((False, True), cells, strict=True)
    }


def complements(
    letter: str, number: str, small: str = "", preposition: str = ""
) -> tuple[Complements, ...]:
    """The lists of complements that a code allows; none if the table lacks the code."""
    table = _complements()
    number = number or "0"
    for key in (f"{number}({preposition})", number + small, number):
        if found := table.get((letter, key, bool(preposition))):
            return found
    return ()
