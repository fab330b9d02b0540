"""The `.dict` format: one sense a line, as `headword pos number [codes] {types} definition`."""

import re
from bisect import bisect_left
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import islice, takewhile
from pathlib import Path

from ldoce_bridge import code_table
from ldoce_bridge.classification import read_types, stated_types, write_types
from ldoce_bridge.codes import CodeError, decompact, sense_codes, write_field
from ldoce_bridge.senses import PARTS_OF_SPEECH, Coding, Inflection, Sense
from patr.errors import SourceError
from patr.files import Source, StrPath, read_source

VERSION = 1
_HEADING = re.compile(r"\s*# patr export, version ([0-9]+)")
_COMMENT = re.compile(r"(?<!\S)#.*")
_POS = re.compile(
    r"\s(?P<pos>v(?:\.?\s+(?:adv\s+prep|adv|prep))?|n|adj|adv)\.?\s+(?P<number>[0-9]{1,6})(?![^\s[{])",
    re.IGNORECASE,
)
_REST = re.compile(r"\s*(?:\[(?P<field>[^][]*)\])?\s*(?:\{(?P<types>[^{}]*)\})?\s*")
_EXAMPLE = "a line looks like: marry v 1 [T1;I0] definition"


def read_senses(
    source: Source, name: str, on_error: Callable[[SourceError], None] | None = None
) -> Iterator[tuple[int, Sense]]:
    """Each line's number and sense. `name` becomes its source, and the origin of its one coding.

    With `on_error`, a broken line is reported to it and skipped.
    """
    if (heading := _HEADING.match(source.text)) and heading[1] != str(VERSION):
        message = f"this file is version {heading[1]}, and this release reads version {VERSION}"
        raise source.error_at(f"{message}; upgrade to use it", heading.start(1))
    for number, line in source.lines():
        text = _COMMENT.sub("", line).rstrip()
        if not text.strip():
            continue
        try:
            yield number, _read_line(source, number, text, name)
        except SourceError as error:
            if on_error is None:
                raise
            on_error(error)


def _read_line(source: Source, number: int, text: str, name: str) -> Sense:
    head = re.split(r"[\[{]", text, maxsplit=1)[0]
    found = _POS.search(head)
    if found is None or not head[: found.start()].strip():
        raise source.error(*_diagnose(head, number))
    pos, *phrasal = found["pos"].lower().replace(".", "").split()
    lemma = " ".join(head[: found.start()].split())
    if phrasal and len(lemma.split()) <= len(phrasal):
        message = f"a 'v {' '.join(phrasal)}' headword needs {len(phrasal) + 1} words or more"
        raise source.error(message, number, found.start("pos") + 1)
    rest = _REST.match(text, found.end())
    assert rest is not None
    definition = text[rest.end() :]
    if definition[:1] == "{" or (definition[:1] == "[" and rest["field"] is None):
        closed = definition[0] == "[" and rest["types"] is not None
        message = "the codes go before the type" if closed else "this bracket is not closed"
        raise source.error(message, number, rest.end() + 1)
    unbracketed = pos == "v" or re.match(r"\S*\]", definition)
    if unbracketed and rest["field"] is None and rest["types"] is None:
        raise source.error(f"expected codes in square brackets; {_EXAMPLE}", number, rest.end() + 1)
    for group, read in (("field", decompact), ("types", read_types)):
        try:
            read(rest[group] or "")
        except CodeError as error:
            column = rest.start(group) + error.offset + 1
            raise source.error(error.message, number, column) from None
    field = (rest["field"] or "").strip()
    for code in decompact(rest["field"] or "").codes:
        if code.sign != "-" and pos not in code_table.letters()[code.letter].parts_of_speech:
            column = text.find(code.letter, rest.start("field")) + 1
            raise source.error(f"{code.name} is not a code for {pos!r}", number, column)
    return Sense(
        lemma.replace("\\#", "#"),
        pos,
        int(found["number"]),
        name,
        definition.replace("\\#", "#"),
        (Coding(field, name, (rest["types"] or "").strip()),),
        phrasal=" ".join(phrasal),
    )


def _diagnose(head: str, number: int) -> tuple[str, int, int]:
    """Say which of the first three fields is wrong, and where."""
    words = list(re.finditer(r"\S+", head))
    for index, word in enumerate(words):
        if index and word[0] in PARTS_OF_SPEECH:
            after = [w for w in words[index + 1 :] if w[0] not in ("adv", "prep")]
            column = after[0].start() if after else len(head)
            return f"expected a sense number; {_EXAMPLE}", number, column + 1
    digits = next((i for i, word in enumerate(words) if i and word[0].isdigit()), len(words))
    if not words or (digits == 1 and words[0][0] in PARTS_OF_SPEECH):
        return f"expected a headword; {_EXAMPLE}", number, 1
    column = words[max(digits - 1, 1)].start() if len(words) > 1 else len(head)
    return f"expected a part of speech (n, v, adj or adv); {_EXAMPLE}", number, column + 1


def write_line(sense: Sense, coding: Coding | None = None) -> str:
    """A sense as a line: with all its codings applied, or with `coding` alone, as it is written."""
    if coding is None:
        types = write_types(stated_types(sense.codings))
        coding = Coding(write_field(sense_codes(sense).codes), sense.source, types)
    parts = (
        sense.lemma,
        sense.pos,
        sense.phrasal,
        str(sense.number),
        f"[{coding.field}]",
        f"{{{coding.types}}}" if coding.types else "",
        # Braces at the start would be read back as a type.
        re.sub(r"^\{([^}]*)\}?", r"(\1)", sense.definition.strip()),
    )
    return re.sub(r"(?<!\S)#", r"\\#", " ".join(" ".join(parts).split()))


class DictFile:
    """The dictionary in a `.dict` file, which is read whole. Its name is the file's."""

    def __init__(
        self, path: StrPath, on_error: Callable[[SourceError], None] | None = None
    ) -> None:
        self.name = Path(path).name
        source = read_source(path)
        self._senses: dict[str, list[Sense]] = {}
        first_lines: dict[tuple[str, str, str, int], int] = {}
        for line, sense in read_senses(source, self.name, on_error):
            key = (sense.lemma, sense.pos, sense.phrasal, sense.number)
            if first_lines.setdefault(key, line) == line:
                self._senses.setdefault(sense.lemma.lower(), []).append(sense)
                continue
            label = f"{sense.lemma} {sense.pos} {sense.number}"
            error = source.error(f"{label} is on line {first_lines[key]} already", line, 1)
            if on_error is None:
                raise error
            on_error(error)
        for senses in self._senses.values():
            senses.sort(key=lambda sense: (PARTS_OF_SPEECH.index(sense.pos), sense.number))
        self._headwords = sorted(self._senses)

    def senses(self, headword: str, pos: str | None = None) -> Sequence[Sense]:
        return [s for s in self._senses.get(headword.lower(), ()) if pos in (None, s.pos)]

    def all_senses(self, pos: str | None = None) -> Iterator[Sense]:
        for headword in self._headwords:
            yield from self.senses(headword, pos)

    def headwords(self, prefix: str = "", pos: str | None = None) -> Iterable[str]:
        prefix = prefix.lower()
        onward = islice(self._headwords, bisect_left(self._headwords, prefix), None)
        found = takewhile(lambda headword: headword.startswith(prefix), onward)
        return [headword for headword in found if self.senses(headword, pos)]

    def related(self, sense: Sense, relation: str) -> Sequence[Sense]:
        return ()

    def inflections(self, form: str) -> Sequence[Inflection]:
        return ()

    def forms(self, lemma: str, pos: str) -> Sequence[Inflection]:
        return ()
