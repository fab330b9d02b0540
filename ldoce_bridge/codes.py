"""Decompacting grammar code fields: Boguraev and Briscoe (1987), section 3 and figures 4 to 7."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Any

from ldoce_bridge import code_table, tables
from ldoce_bridge.code_syntax import WORD, pieces
from ldoce_bridge.senses import Sense
from patr.errors import PatrError


class CodeError(PatrError):
    """A mistake in a code field or a stated type; `offset` counts from 0 within `text`."""

    def __init__(self, message: str, text: str, offset: int) -> None:
        super().__init__(message, text, offset)
        self.message = message
        self.text = text
        self.offset = offset

    def __str__(self) -> str:
        shown = self.text if len(self.text) <= 80 else f"{self.text[:77]}..."
        return f"{self.message}, at column {self.offset + 1} of {shown!r}"


@dataclass(frozen=True, slots=True)
class Code:
    """One code with nothing elided."""

    letter: str
    number: str = ""
    small: str = ""
    left: str = ""  # the word before the plus sign of `it+I5`
    to_be: bool = False
    prepositions: tuple[str, ...] = ()
    particles: tuple[str, ...] = ()  # optional ones, which print has in capitals
    especially: bool = False  # `C9, esp. of`: the prepositions are only the usual ones
    labels: tuple[str, ...] = ()
    sign: str = ""
    origin: str = field(default="", compare=False)

    @property
    def name(self) -> str:
        """The code without its qualifiers, such as `T5a`."""
        return self.letter + self.number + self.small

    def __str__(self) -> str:
        words = [*self.prepositions, *(particle.upper() for particle in self.particles)]
        is_bare = len(self.labels) == 1 and " " in self.labels[0]
        return "".join(
            (
                self.sign,
                f"{self.left}+" if self.left else "",
                self.letter,
                "(to be)" if self.to_be else "",
                self.number + self.small,
                f"({'esp. ' if self.especially else ''}{','.join(words)})" if words else "",
                *(f" {label}" if is_bare else f" ({label})" for label in self.labels),
            )
        )

    def covers(self, other: "Code") -> bool:
        """Whether `other` has all that this code spells out: `T5` covers `T5a(to)`."""
        return (
            self.letter == other.letter
            and self.number in ("", other.number)
            and self.small in ("", other.small)
            and self.left in ("", other.left)
            and self.to_be <= other.to_be
            and set(self.prepositions) <= set(other.prepositions)
            and set(self.particles) <= set(other.particles)
        )

    def to_json(self) -> dict[str, Any]:
        details = {
            "left": self.left,
            "to_be": self.to_be,
            "prep": list(self.prepositions),
            "particle": list(self.particles),
            "labels": list(self.labels),
            "sign": self.sign,
            "origin": self.origin,
        }
        return {"code": self.name, "text": str(self), **{k: v for k, v in details.items() if v}}


@dataclass(frozen=True, slots=True)
class Field:
    """The codes of a field, and what was odd in how it was written."""

    codes: tuple[Code, ...] = ()
    warnings: tuple[str, ...] = ()

    @property
    def signed(self) -> bool:
        """Whether the field amends the codes before it, and does not replace them."""
        return any(code.sign for code in self.codes)


class _Reader:
    """Fills in what a field elides, piece by piece."""

    def __init__(self, text: str, head: Sequence[Code]) -> None:
        self.text = text
        self.codes = list(head)
        self.inherited = len(head)
        self.warnings: list[str] = []
        self.group = 0  # where the codes that share a letter begin
        self.scope = 0  # where the codes that a colon reaches begin
        self.stop = ";"  # the punctuation just read, if any
        self.waiting: tuple[str, ...] = ()  # labels that stand before their code
        self.closed = False  # a colon has been read, so the field should end

    def error(self, message: str, match: re.Match[str]) -> CodeError:
        return CodeError(message, self.text, match.start())

    def read(self, kind: str, match: re.Match[str]) -> None:
        if kind == "stop":
            self.stop = match[0]
            return
        if kind == "code":
            self._code(match)
        elif kind in ("number", "small"):
            self._partial(kind, match)
        else:
            self._qualifier(match["words"] if kind == "qualifier" else match[0], kind, match)
        if not self.waiting:
            self.stop = ""

    def _add(self, code: Code) -> None:
        if self.closed:
            self.warnings.append("a colon comes before the end of the field")
            self.closed = False
        self.codes.append(replace(code, labels=self.waiting) if self.waiting else code)
        self.waiting = ()

    def _code(self, match: re.Match[str]) -> None:
        letter, sign = match["letter"], (match["sign"] or "").translate({0x2212: "-", 0x2013: "-"})
        if letter not in code_table.letters():
            known = " ".join(code_table.letters())
            raise self.error(f"no code has the letter {letter} (the letters are {known})", match)
        own = self.codes[self.inherited :]
        if own and bool(sign) != bool(own[0].sign):
            raise self.error("either every item of a field has a sign, or none has", match)
        code = Code(
            letter,
            match["number"] or "",
            match["small"] or "",
            (match["left"] or "").lower(),
            bool(match["to_be"]),
            sign=sign,
        )
        if self.stop != ";" and not sign:
            found = {",": "a comma", ":": "a colon", "": "nothing"}[self.stop]
            self.warnings.append(f"{found} stands before {code.name} in place of a semicolon")
        self.group = len(self.codes)
        self._add(code)

    def _partial(self, kind: str, match: re.Match[str]) -> None:
        if not self.codes or (kind == "small" and not self.codes[-1].number):
            raise self.error(f"{match[0]!r} follows no code that it could shorten", match)
        last = self.codes[-1]
        code = Code(last.letter, last.number, match[0], last.left, last.to_be, sign=last.sign)
        if kind == "number":
            to_be = last.to_be or bool(match["to_be"])
            code = replace(code, number=match["number"], small=match["small"] or "", to_be=to_be)
        if self.stop == ";" and len(self.codes) > self.inherited:
            self.warnings.append(f"a semicolon stands before {match[0]} in place of a comma")
        self._add(code)

    def _qualifier(self, text: str, kind: str, match: re.Match[str]) -> None:
        words = [" ".join(word.split()) for word in re.split(r"[,/]|\bor\b", text) if word.strip()]
        if not words:
            raise self.error("the brackets are empty", match)
        especially = re.fullmatch(r"(?:esp\.?|usu\.?) ?\b([a-z ]+)", words[0])
        if especially and not _is_label(especially[1]):
            words[0] = especially[1]
        elif kind == "label" and self.stop == "," and self.codes and self.codes[-1].especially:
            pass  # `L9 esp. of, for` goes on
        elif kind == "label" or _is_label(words[0]):
            self._label(" ".join(text.split()), match)
            return
        else:
            especially = None
        if odd := next((word for word in words if not re.fullmatch(f"(?:{WORD} ?)+", word)), ""):
            raise self.error(f"{odd!r} is no preposition or particle", match)
        for index in self._targets(match):
            code = self.codes[index]
            self.codes[index] = replace(
                code,
                to_be=code.to_be or "to be" in words,
                prepositions=_joined(
                    code.prepositions, (w for w in words if not w.isupper() and w != "to be")
                ),
                particles=_joined(code.particles, (w.lower() for w in words if w.isupper())),
                especially=code.especially or bool(especially),
            )

    def _targets(self, match: re.Match[str]) -> list[int]:
        """The codes that the qualifier just read belongs to."""
        start = len(self.codes) - 1
        if len(self.codes) == self.inherited:
            start = 0
        elif self.stop == ":":
            self.closed = True
            if not self.text[match.end() :].lstrip().startswith(","):
                start, self.scope = self.scope, len(self.codes)
        elif self.stop == ";":
            start = self.group
            self.warnings.append(f"a semicolon parts {match[0]} from its codes")
        targets = [i for i in range(start, len(self.codes)) if self.codes[i].letter[0] != "W"]
        if not targets:
            raise self.error(f"{match[0]} qualifies no code", match)
        return targets

    def _label(self, label: str, match: re.Match[str]) -> None:
        rest = self.text[match.end() :].lstrip()
        if not _is_label(label):
            if not self.codes or (self.stop and (len(label) <= 2 or label.isupper())):
                raise self.error(f"{label!r} is not a grammar code", match)
            self.warnings.append(f"{label!r} is neither a code nor a known label")
            return
        if self.stop and rest[:1].isalnum():
            self.waiting += (label,)
            return
        if self.stop == ";" and len(self.codes) > self.inherited:
            self.warnings.append(f"the label {label!r} stands among the codes")
        start = {";": self.group, ":": self.scope}.get(self.stop, len(self.codes) - 1)
        for index in range(max(start, 0), len(self.codes)):
            self.codes[index] = replace(
                self.codes[index], labels=_joined(self.codes[index].labels, [label])
            )


def _is_label(text: str) -> bool:
    known = tables.words("codes", "labels")
    first = text.split()[0]
    return "." in text or (first in known and first not in ("in", "with"))


def _joined(old: tuple[str, ...], new: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys((*old, *new)))


@lru_cache(maxsize=4096)
def decompact(text: str, head: str = "") -> Field:
    """The codes of a field, with or without its square brackets.

    `head` is the field at the head of the entry, whose codes every sense has.
    """
    inherited = decompact(head) if head.strip() else Field()
    # Blanks take the brackets' place, so that columns stay true.
    bare = re.sub(r"^(\s*)\[(.*)\](\s*)$", r"\1 \2 \3", text, flags=re.DOTALL)
    if not bare.strip():
        return inherited
    reader = _Reader(bare, inherited.codes)
    end = 0
    for kind, match in pieces(bare):
        reader.read(kind, match)
        end = match.end()
    if rest := bare[end:].strip():
        unread = re.split(r"[;,\s]", rest)[0][:20]
        message = "this bracket is not closed" if rest[0] in "([" else f"cannot read {unread!r}"
        raise CodeError(f"{message}; codes look like T1,5a;V3;I0(on)", text, bare.index(rest, end))
    codes, own = reader.codes[: reader.inherited], reader.codes[reader.inherited :]
    if codes and own and own[0].sign:
        codes = list(amend(codes, own))
    else:
        codes = [code for code in codes if not any(code.covers(mine) for mine in own)] + own
    unique = codes if own and own[0].sign else dict.fromkeys(codes)
    return Field(tuple(unique), (*inherited.warnings, *reader.warnings))


def amend(codes: Iterable[Code], changes: Iterable[Code]) -> tuple[Code, ...]:
    """Apply signed codes in order. Removing `T1(of)` takes away the preposition alone."""
    result = list(codes)
    for change in changes:
        code = replace(change, sign="")
        if change.sign == "-":
            result = [left for old in result if (left := _without(old, code)) is not None]
        elif code not in result:
            result.append(code)
    return tuple(dict.fromkeys(result))


def _without(code: Code, removed: Code) -> Code | None:
    if not replace(removed, prepositions=(), particles=()).covers(code):
        return code
    if not removed.prepositions and not removed.particles:
        return None
    prepositions = tuple(p for p in code.prepositions if p not in removed.prepositions)
    particles = tuple(p for p in code.particles if p not in removed.particles)
    if code.prepositions and not prepositions and not code.especially:
        # What is left must allow no more than before: L9(on) does not become L9.
        before = code_table.complements(code.letter, code.number, code.small, code.prepositions[0])
        if not set(code_table.complements(code.letter, code.number, code.small)) <= set(before):
            return None
    especially = code.especially and bool(prepositions)
    return replace(code, prepositions=prepositions, particles=particles, especially=especially)


def write_field(codes: Iterable[Code]) -> str:
    """A field that `decompact` reads back as `codes`."""
    return ";".join(map(str, codes))


def sense_codes(sense: Sense) -> Field:
    """The codes that a sense has once all its codings apply, each with its origin.

    A coding that cannot be read adds a warning and no codes.
    """
    codings = tuple((coding.field, coding.origin) for coding in sense.codings)
    return _effective(codings or (("", sense.source),), sense.head_codes, sense.pos)


@lru_cache(maxsize=8192)
def _effective(codings: tuple[tuple[str, str], ...], head: str, pos: str) -> Field:
    codes: tuple[Code, ...] = ()
    warnings: list[str] = []
    for index, (text, origin) in enumerate(codings):
        try:
            read = decompact(text, "" if index else head)
        except CodeError as error:
            warnings.append(f"{origin}: {error}")
            continue
        warnings += read.warnings
        mine = tuple(replace(code, origin=origin) for code in read.codes)
        if read.signed:
            codes = amend(with_default(codes, pos) if index else codes, mine)
        elif mine:
            codes = mine
    return Field(codes, tuple(warnings))


def with_default(codes: tuple[Code, ...], pos: str) -> tuple[Code, ...]:
    """`codes`, and the one that print leaves out if none says what kind of word this is."""
    letter = code_table.default_letters().get(pos)
    if letter is None or any(code.letter[0] != "W" for code in codes):
        return codes
    return (*codes, Code(letter, origin="default"))
