"""Corrections to single senses, kept as text apart from the dictionary.

Boguraev and Briscoe (1987), section 7, ask that users be able to correct entries as they work.
"""

import logging
import os
import re
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from heapq import merge
from pathlib import Path
from typing import Any

from ldoce_bridge.classification import read_types, write_types
from ldoce_bridge.codes import Code, decompact, sense_codes, with_default, write_field
from ldoce_bridge.dict_file import read_senses, write_line
from ldoce_bridge.frames import sense_frames
from ldoce_bridge.senses import PARTS_OF_SPEECH, Coding, Dictionary, Inflection, Sense
from patr.errors import PatrError, Place
from patr.files import Source, StrPath, data_folder, read_source, write_text

VERSION = 1
_HEADING = f"# corrections, version {VERSION}"
_VERSION_LINE = re.compile(r"\s*#\s*corrections,? version:? (\d+)\s*", re.IGNORECASE)
_DICTIONARY_LINE = re.compile(r"\s*#\s*dictionary:\s*(.*?)\s*", re.IGNORECASE)
_ANY = "any"
# A change takes milliseconds, so a lock as old as this was left by a program that was killed.
_STALE_SECONDS = 10


def default_path() -> Path:
    """The file that applies when no other is named."""
    return data_folder() / "corrections.dict"


@dataclass(frozen=True, slots=True)
class Correction:
    """One line. `dictionary` is where its sense number belongs; empty, it fits any."""

    sense: Sense
    dictionary: str
    place: Place

    def __str__(self) -> str:
        return write_line(self.sense, self.sense.codings[0])

    def to_json(self) -> dict[str, Any]:
        sense, coding = self.sense, self.sense.codings[0]
        return {
            "lemma": sense.lemma,
            "pos": sense.pos,
            "sense": sense.number,
            "source": self.dictionary or None,
            "codes": coding.field,
            "types": coding.types,
            "file": self.place.file,
            "line": self.place.line,
        }

    def fits(self, sense: Sense) -> bool:
        mine = self.sense
        return (mine.lemma.lower(), mine.pos, mine.number) == (
            sense.lemma.lower(),
            sense.pos,
            sense.number,
        ) and self.dictionary in ("", sense.source)

    def apply(self, sense: Sense) -> Sense:
        return replace(
            _with(sense, self.sense.codings[0]),
            definition=self.sense.definition or sense.definition,
            phrasal=self.sense.phrasal or sense.phrasal,
        )


class Corrections:
    """A file of corrections. Each change reads it afresh, so several programs may share it."""

    def __init__(self, path: StrPath | None = None) -> None:
        self.path = default_path() if path is None else Path(path)
        self._made: list[Correction] = []

    def read(self) -> list[Correction]:
        """The corrections, in the order in which they apply; none if there is no file yet."""
        return self._parse(self._source())

    def create(self) -> None:
        """Begin the file, if it is not there."""
        with self._locked():
            if not self.path.exists():
                write_text(self.path, f"{_HEADING}\n")

    def add_codes(self, sense: Sense, field: str) -> Correction:
        """`sense` is as the corrections so far leave it, here and in the next two methods."""
        signed = self._signed(field, "+")
        if _codes(_with(sense, Coding(signed, ""))) == _codes(sense):
            raise PatrError(f"{_label(sense)} has {field} already")
        return self._append(sense, Coding(signed, ""))

    def remove_codes(self, sense: Sense, field: str) -> Correction:
        signed = self._signed(field, "-")
        codes = _codes(sense)
        for code in decompact(signed).codes:
            if not any(code.covers(old) for old in codes):
                has = write_field(codes) or "no codes"
                raise PatrError(f"{_label(sense)} has no {replace(code, sign='')}: it has {has}")
        if _codes(_with(sense, Coding(signed, ""))) == codes:
            raise PatrError(f"{_label(sense)} must have one code, so add the right one first")
        return self._append(sense, Coding(signed, ""))

    def set_type(self, sense: Sense, types: str) -> Correction:
        """`types` is as between the braces of a `.dict` line: `ORaising`, or `V3:SEqui`."""
        statements = read_types(types.strip().removeprefix("{").removesuffix("}"))
        if not statements:
            raise PatrError("give a type, such as ORaising or V3:SEqui")
        coding = Coding("", "", write_types(statements))
        if sense_frames(_with(sense, coding)) == sense_frames(sense):
            frames = "; ".join(map(str, sense_frames(sense))) or "none"
            raise PatrError(f"{coding.types} changes no frame of {_label(sense)} ({frames})")
        return self._append(sense, coding)

    def undo(self) -> Correction:
        """Take back the last change that was made through this object."""
        if not self._made:
            raise PatrError("no correction has been made here, so there is none to undo")
        return self.delete(self._made[-1])

    def delete(self, correction: Correction) -> Correction:
        """Take one correction out of the file, wherever other changes have moved it."""
        with self._locked():
            source = self._source()
            same = [found for found in self._parse(source) if _same(found, correction)]
            if same:
                gone = next((c for c in same if c.place == correction.place), same[-1])
                write_text(self.path, _without_line(source.text, gone.place.line))
        mine = [i for i, made in enumerate(self._made) if _same(made, correction)]
        if mine:
            del self._made[mine[-1]]
        if not same:
            raise PatrError(f"{self.path}: '{correction}' is no longer there")
        return gone

    @staticmethod
    def _signed(field: str, sign: str) -> str:
        codes = decompact(field).codes
        if not codes or any(code.sign not in ("", sign) for code in codes):
            raise PatrError("give codes without signs, such as V3 or T1(of);T5a")
        return write_field(replace(code, sign=sign) for code in codes)

    def _append(self, sense: Sense, coding: Coding) -> Correction:
        line = write_line(replace(sense, definition=""), coding)
        with self._locked():
            source = self._source()
            self._parse(source)  # Nothing is added to a file that cannot be read.
            lines = source.text.rstrip("\n").split("\n") if source.text.strip() else []
            if not any(_VERSION_LINE.fullmatch(old) for old in lines):
                lines.insert(0, _HEADING)
            headings = [found[1] for old in lines if (found := _DICTIONARY_LINE.fullmatch(old))]
            if headings[-1:] != [sense.source]:
                lines.append(f"# dictionary: {sense.source}")
            text = "\n".join([*lines, line, ""])
            try:
                made = self._parse(Source(source.name, text))[-1]
            except PatrError as error:
                raise PatrError(getattr(error, "message", str(error))) from None
            write_text(self.path, text)
        self._made.append(made)
        return made

    def _source(self) -> Source:
        return read_source(self.path) if self.path.exists() else Source(str(self.path), "")

    def _parse(self, source: Source) -> list[Correction]:
        dictionaries: dict[int, str] = {}
        current = ""
        for number, line in source.lines():
            if (version := _VERSION_LINE.fullmatch(line)) and version[1] != str(VERSION):
                message = f"these corrections are version {version[1]}, and this release reads"
                raise source.error(f"{message} version {VERSION}; upgrade to use them", number)
            if heading := _DICTIONARY_LINE.fullmatch(line):
                current = "" if heading[1] == _ANY else heading[1]
            dictionaries[number] = current
        return [
            Correction(sense, dictionaries[number], Place(source.name, number))
            for number, sense in read_senses(source, self.path.name)
        ]

    @contextmanager
    def _locked(self) -> Iterator[None]:
        target = Path(os.path.realpath(self.path))
        lock = target.with_name(f".{target.name}.lock")
        try:
            target.parent.mkdir(parents=True, exist_ok=True)
            while not _take(lock):
                time.sleep(0.01)
        except OSError as error:
            raise PatrError(f"{self.path}: cannot write it: {error.strerror}") from None
        try:
            yield
        finally:
            with suppress(OSError):
                lock.unlink()


def _take(lock: Path) -> bool:
    try:
        lock.touch(exist_ok=False)
    except FileExistsError:
        with suppress(FileNotFoundError):
            if abs(time.time() - lock.lstat().st_mtime) > _STALE_SECONDS:
                lock.unlink()
        return False
    return True


def _with(sense: Sense, coding: Coding) -> Sense:
    # The head's codes go with the first coding, which this one must not become.
    return replace(sense, codings=(*(sense.codings or [Coding("", sense.source)]), coding))


def _codes(sense: Sense) -> tuple[Code, ...]:
    return with_default(sense_codes(sense).codes, sense.pos)


def _same(one: Correction, other: Correction) -> bool:
    return (str(one), one.dictionary) == (str(other), other.dictionary)


def _label(sense: Sense) -> str:
    return f"{sense.lemma} {sense.pos} {sense.number}"


def _without_line(text: str, number: int) -> str:
    """`text` less one correction, and less a heading that it leaves empty. Comments stay."""
    lines = text.split("\n")
    comment = re.search(r"(?<!\S)#.*", lines[number - 1])
    lines[number - 1 : number] = [comment[0]] if comment else []
    following = next((line for line in lines[number - 1 :] if line.strip()), None)
    headed = number > 1 and _DICTIONARY_LINE.fullmatch(lines[number - 2])
    if headed and (following is None or _DICTIONARY_LINE.fullmatch(following)):
        del lines[number - 2]
    return "\n".join(lines)


class Corrected:
    """A dictionary as its corrections leave it.

    A line with a definition and unsigned codes adds its sense, if the dictionary lacks that number.
    """

    def __init__(self, dictionary: Dictionary, corrections: Iterable[Correction]) -> None:
        self.base = dictionary
        self._corrections: dict[str, list[Correction]] = {}
        self._added: dict[str, list[Sense]] = {}
        self.unused: list[Correction] = []
        for correction in corrections:
            self._take_in(correction)

    def _take_in(self, correction: Correction) -> None:
        line = correction.sense
        headword = line.lemma.lower()
        senses = self.senses(headword, line.pos)
        source = senses[0].source if senses else line.source
        if any(correction.fits(sense) for sense in senses):
            self._corrections.setdefault(headword, []).append(correction)
        elif correction.dictionary not in ("", source) and (senses or not line.definition):
            return  # It is for another dictionary.
        elif line.definition and not decompact(line.codings[0].field).signed:
            self._added.setdefault(headword, []).append(replace(line, source=source))
        else:
            self.unused.append(correction)

    def __getattr__(self, name: str) -> Any:
        return getattr(self.base, name)

    @property
    def name(self) -> str:
        return self.base.name

    def corrected_headwords(self) -> list[str]:
        """The headwords that the corrections touch, in lower case."""
        return sorted({*self._corrections, *self._added})

    def apply(self, sense: Sense) -> Sense:
        """One of the base dictionary's senses, corrected."""
        for correction in self._corrections.get(sense.lemma.lower(), ()):
            if correction.fits(sense):
                sense = correction.apply(sense)
        return sense

    def senses(self, headword: str, pos: str | None = None) -> Sequence[Sense]:
        senses = list(self.base.senses(headword, pos))
        if added := [s for s in self._added.get(headword.lower(), ()) if pos in (None, s.pos)]:
            senses = sorted(senses + added, key=lambda s: (PARTS_OF_SPEECH.index(s.pos), s.number))
        return [self.apply(sense) for sense in senses]

    def all_senses(self, pos: str | None = None) -> Iterator[Sense]:
        yield from map(self.apply, self.base.all_senses(pos))
        for added in self._added.values():
            yield from (self.apply(sense) for sense in added if pos in (None, sense.pos))

    def headwords(self, prefix: str = "", pos: str | None = None) -> Iterable[str]:
        new = sorted(
            headword
            for headword, senses in self._added.items()
            if headword.startswith(prefix.lower()) and any(pos in (None, s.pos) for s in senses)
        )
        found = self.base.headwords(prefix, pos)
        return list(dict.fromkeys(merge(found, new))) if new else found

    def related(self, sense: Sense, relation: str) -> Sequence[Sense]:
        return [self.apply(other) for other in self.base.related(sense, relation)]

    def inflections(self, form: str) -> Sequence[Inflection]:
        return self.base.inflections(form)

    def forms(self, lemma: str, pos: str) -> Sequence[Inflection]:
        return self.base.forms(lemma, pos)


def with_corrections(dictionary: Dictionary, paths: Iterable[StrPath] = ()) -> Dictionary:
    """Apply files of corrections in order; with none named, the default file if there is one."""
    files = [Corrections(path) for path in paths]
    for file in files:
        if not file.path.exists():
            raise PatrError(
                f"{file.path}: there is no such file of corrections; an empty one will do"
            )
    corrections = [correction for file in files or [Corrections()] for correction in file.read()]
    if not corrections:
        return dictionary
    corrected = Corrected(dictionary, corrections)
    for unused in corrected.unused:
        message = "%s: warning: the dictionary has no sense %s, so the line changes nothing"
        logging.getLogger(__name__).warning(message, unused.place, _label(unused.sense))
    return corrected
