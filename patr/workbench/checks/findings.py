"""What a check reports, and the stable codes that it goes by."""

from dataclasses import dataclass
from typing import Any

from patr.errors import Place
from patr.workbench.wording import place_data, where

CODES = {
    "never-unifies": "a rule, template or entry whose equations contradict each other",
    "never-applies": "a rule that asks for a daughter which no other rule can give it",
    "unknown-symbol": "a constraint on a symbol that is not in the rule",
    "repeated-symbol": "a constraint on a symbol that is in the rule twice",
    "undefined-template": "a name that is no template",
    "unknown-parameter": "a parameter, or a code to ignore, that does not exist",
    "feature-typo": "a rare feature that is spelt nearly like another",
    "value-typo": "a rare value that is spelt nearly like another of the same feature",
    "variable-typo": "a variable that stands once in a rule, beside one spelt nearly like it",
    "unbuildable-category": "a category that a rule needs and nothing can be",
    "unreachable-category": "a category that can be no part of a sentence",
    "stray-field": "a line of a .lex record that is not read as it was meant",
    "duplicate": "a rule, template, entry, equation or parameter that is given twice",
    "unused-template": "a template that nothing names",
    "unused-frame": "a frame of the dictionary that the grammar has no template for",
}
# These are no mistakes in a grammar that is unfinished, or is meant for a larger lexicon.
NOTES = frozenset({"unused-template", "unused-frame"})


@dataclass(frozen=True)
class Finding:
    code: str
    place: Place
    message: str
    # The likely name, where this one looks misspelt.
    suggestion: str = ""
    # The other lines that the message names.
    related: tuple[Place, ...] = ()

    @property
    def level(self) -> str:
        return "note" if self.code in NOTES else "warning"

    @property
    def text(self) -> str:
        return self.message + (f"; did you mean {self.suggestion}?" if self.suggestion else "")

    def __str__(self) -> str:
        return f"{Place(self.place.file, self.place.line)}: {self.code}: {self.text}"

    def data(self) -> dict[str, Any]:
        return {
            "code": self.code,
            "level": self.level,
            **place_data(self.place),
            "column": self.place.column,
            "message": self.text,
            "suggestion": self.suggestion or None,
            "related": [place_data(place) for place in self.related],
        }


def line_of(other: Place, seen_from: Place) -> str:
    return f"line {other.line}" if other.file == seen_from.file else where(other)
