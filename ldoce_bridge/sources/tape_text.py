"""The definition text of the Longman tape, restructured by its changes of font.

Boguraev and Briscoe (1987), section 3 and figure 3.
"""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

from ldoce_bridge.sources.entries import print_table

ROMAN, BOLD, ITALIC = "*44", "*45", "*46"
_CAPITALS, _END_CAPITALS, _DASH = "*CA", "*CB", "*63"
_CONTROL = re.compile(r"\*[0-9A-F]{2}")
# The raised homograph numbers run upwards from *8A.
_HOMOGRAPHS = {f"*{0x89 + number:X}": number for number in range(1, 10)}


def plain_text(tokens: Iterable[str]) -> str:
    """Tokens as running text, without their control characters."""
    text = " ".join(token for token in tokens if not _CONTROL.fullmatch(token))
    return re.sub(r"(?<=\() | (?=[,;:!?)]|\.(?!\w))", "", text).strip()


def _expanded(tokens: Iterable[str]) -> str:
    abbreviations = print_table()["abbreviations"]
    text = re.sub(r"\b\w+\.", lambda m: abbreviations.get(m[0], m[0]), plain_text(tokens))
    return text.strip(" :;,")


@dataclass
class _Part:
    """A sub-definition, or the whole of a sense that has none."""

    item: str = ""
    label: list[str] = field(default_factory=list)
    phrase: list[str] = field(default_factory=list)
    definition: list[str] = field(default_factory=list)
    gloss: list[str] = field(default_factory=list)
    examples: list[list[str]] = field(default_factory=list)
    references: list[dict[str, Any]] = field(default_factory=list)
    cross_references: list[dict[str, Any]] = field(default_factory=list)

    def to_json(self) -> dict[str, Any]:
        labels = print_table()["labels"]
        found = {
            "item": self.item,
            "label": _expanded(labels.get(word, word) for word in self.label),
            "phrase": plain_text(self.phrase),
            "definition": _expanded(self.definition),
            "gloss": _expanded(self.gloss),
            "examples": [text for text in map(plain_text, self.examples) if text],
            "references": self.references,
            "cross_references": self.cross_references,
        }
        return {name: value for name, value in found.items() if value}


def restructure(tokens: Sequence[str]) -> tuple[str, tuple[str, ...], dict[str, Any]]:
    """A sense's definition, its examples, and the rest of its structure."""
    first, *lettered = (part.to_json() for part in _Reader(tokens).read())
    parts = [first, *lettered]
    definition = "; ".join(part["definition"] for part in parts if "definition" in part)
    examples = tuple(text for part in parts for text in part.get("examples", ()))
    details = {key: value for key, value in first.items() if key not in ("definition", "examples")}
    return definition, examples, {**details, "subdefinitions": lettered} if lettered else details


class _Reader:
    def __init__(self, tokens: Sequence[str]) -> None:
        self.tokens = tokens
        self.at = 0
        self.font = ROMAN
        self.parts = [_Part()]
        self.pointer: list[str] | None = None  # the words after a dash, such as "compare"
        self.pointer_used = False

    def peek(self, ahead: int = 0) -> str:
        return self.tokens[self.at + ahead] if self.at + ahead < len(self.tokens) else ""

    def read(self) -> list[_Part]:
        while token := self.peek():
            self.at += 1
            part = self.parts[-1]
            if token == BOLD and self._begins_item():
                self.parts.append(_Part(self.peek()))
                self.at, self.font, self.pointer = self.at + 1, ROMAN, None
            elif token in (ROMAN, BOLD, ITALIC):
                self.font = token
            elif token == _DASH and self._pointer_follows():
                self.pointer, self.pointer_used = [], False
            elif token == _CAPITALS:
                self._reference(part)
            elif not _CONTROL.fullmatch(token):
                self._word(token, part)
        return self.parts

    def _begins_item(self) -> bool:
        """A bold letter in its turn, and not the first word of a bold phrase."""
        letter = chr(ord("a") + len(self.parts) - 1)
        return self.peek() == letter and (self.peek(1)[:1] in ("*", "(") or letter != "a")

    def _pointer_follows(self) -> bool:
        return _CAPITALS in self.tokens[self.at : self.at + 6]

    def _word(self, token: str, part: _Part) -> None:
        if self.pointer is not None:
            if token.isalpha() and token not in ("and", "or"):
                self.pointer = [token] if self.pointer_used else [*self.pointer, token]
                self.pointer_used = False
        elif part.examples:
            if token == "|":
                part.examples.append([])
            else:
                part.examples[-1].append(token)
        elif token == ":" and ITALIC in (self.peek(), self.font):
            part.examples.append([])
        elif not part.definition and self.font != ROMAN:
            (part.label if self.font == ITALIC else part.phrase).append(token)
        elif token != "(" or not self._gloss(part):
            part.definition.append(token)

    def _gloss(self, part: _Part) -> bool:
        """Read a bracket that gives a set phrase in bold, if this is one."""
        depth, end = 1, self.at
        while depth and end < min(len(self.tokens), self.at + 60):
            depth += {"(": 1, ")": -1}.get(self.tokens[end], 0)
            end += 1
        if depth or BOLD not in self.tokens[self.at : end]:
            return False
        part.gloss += self.tokens[self.at : end - 1]
        self.at, self.font = end, ROMAN
        return True

    def _reference(self, part: _Part) -> None:
        """Read a word in small capitals, with its italic ending, homograph and sense."""
        start = self.at
        while self.peek() not in ("", _END_CAPITALS):
            self.at += 1
        lexical = plain_text(self.tokens[start : self.at])
        self.at += 1
        found: dict[str, Any] = {"lexical": lexical, "morphology": None, "homograph": None}
        found["sense"] = None
        if self.peek() == ITALIC and self.peek(1).isalpha() and self.peek(2)[:1] in ("*", ""):
            found["morphology"] = self.peek(1)
            self.at += 2
        while (token := self.peek()) in (ROMAN, "*64") or token in _HOMOGRAPHS:
            found["homograph"] = _HOMOGRAPHS.get(token, found["homograph"])
            self.at += 1
        if (
            self.peek() == "("
            and re.fullmatch("[0-9]{1,3}[a-z]?", self.peek(1))
            and self.peek(2) == ")"
        ):
            found["sense"] = int(re.sub("[a-z]", "", self.peek(1)))
            self.at += 3
        if self.pointer is not None:
            words = " ".join(self.pointer)
            kind = print_table()["pointers"].get(words, words)
            part.cross_references.append({"type": kind, **found})
            self.pointer_used = True
            return
        part.references.append(found)
        text = part.examples[-1] if part.examples else part.definition
        text.append(lexical + (found["morphology"] or ""))
