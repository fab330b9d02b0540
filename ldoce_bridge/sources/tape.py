"""The lispified Longman tape: Boguraev and Briscoe (1987), section 2 and figures 1 and 2."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any

from ldoce_bridge.codes import CodeError, decompact
from ldoce_bridge.senses import Coding, Sense
from ldoce_bridge.sources.entries import Numbering, implied_part_of_speech, part_of_speech
from ldoce_bridge.sources.inputs import Member
from ldoce_bridge.sources.report import ImportReport
from ldoce_bridge.sources.tape_text import plain_text, restructure
from ldoce_bridge.store.draft import Draft
from patr.errors import PatrError
from patr.files import Source
from patr.limits import current_limits

# An entry opens with its word and its first record. Finding each in this way, and not by counting
# brackets, keeps a lost bracket from spoiling the entries after it.
ENTRY_START = re.compile(r"(?<!!)\(\s*\((?:!.|[^()!]){0,200}\)\s*\(\s*1\s|^\(\(", re.MULTILINE)
_TOKEN = re.compile(r"[()]|!?<|\*[0-9A-F]{2}|(?:![^<\n]|[^\s()!<*]|\*(?![0-9A-F]{2}))+")
_COMMENTS = re.compile(r"^[ \t]*[;#].*", re.MULTILINE)
_HEADWORD, _HOMOGRAPH, _SOUND, _VARIANT, _CATEGORY, _HEAD_CODES, _CODES, _TEXT = range(1, 9)


@dataclass
class _Record:
    """A record's tokens, field by field. Brackets inside it are tokens like any other."""

    offset: int
    kind: int = 0
    fields: list[list[str]] = field(default_factory=lambda: [[]])

    def text(self, index: int = 0) -> str:
        return plain_text(self.fields[index]) if index < len(self.fields) else ""

    def tokens(self) -> list[str]:
        return [token for tokens in self.fields for token in tokens]


def read_tape(members: list[Member], draft: Draft, report: ImportReport) -> None:
    numbering = Numbering(draft)
    for member in members:
        source = member.source()
        starts = [match.start() for match in ENTRY_START.finditer(source.text)]
        for start, end in pairwise([0, *starts, len(source.text)]):
            if not _COMMENTS.sub("", source.text[start:end]).strip():
                continue
            try:
                numbering.add_entry(list(_Entry(source, start, end).senses(report)))
            except PatrError as error:
                report.skip(error)


class _Entry:
    def __init__(self, source: Source, start: int, end: int) -> None:
        self.source = source
        self.start = start
        self.records = self._read(end)
        self.head = {record.kind: record for record in reversed(self.records)}

    def _read(self, end: int) -> list[_Record]:
        """The records after the opening word."""
        source, limits = self.source, current_limits()
        records: list[_Record] = []
        depth = 0
        for match in _TOKEN.finditer(source.text, self.start, end):
            token = match[0]
            depth += token == "("
            if depth > limits.nesting:
                raise limits.exceeded("nesting", source.place(match.start()))
            if depth < 2 and token not in "()":
                message = "text outside any record; look for a stray or missing bracket"
                raise source.error_at(message, match.start())
            if depth == 2 and token == "(":
                records.append(_Record(match.start()))
            elif token in ("<", "!<"):
                records[-1].fields.append([])
            elif depth > 2 or token not in "()":
                records[-1].fields[-1].append(
                    re.sub("!(.)", r"\1", token) if "!" in token else token
                )
            depth -= token == ")"
            if depth <= 0:
                self._check_rest(match.end(), end)
                break
        else:
            raise source.error_at("this entry is not closed: a bracket is missing", self.start)
        for record in records[1:]:
            kind = record.fields[0].pop(0) if record.fields[0] else ""
            if not re.fullmatch("[0-9]{1,3}", kind):
                raise source.error_at("a record must begin with its number", record.offset)
            record.kind = int(kind)
        return records[1:]

    def _check_rest(self, start: int, end: int) -> None:
        rest = self.source.text[start:end]
        if stray := _COMMENTS.sub("", rest).strip():
            message = "text after the end of the entry; look for a stray bracket"
            raise self.source.error_at(message, start + rest.index(stray[0]))

    def _text(self, kind: int, index: int = 0) -> str:
        return self.head[kind].text(index) if kind in self.head else ""

    def _number(self, record: _Record, what: str) -> int:
        if not re.fullmatch("[0-9]{0,8}", record.text()):
            raise self.source.error_at(f"{record.text()!r} is no {what} number", record.offset)
        return int(record.text() or 0)

    def senses(self, report: ImportReport) -> Iterator[Sense]:
        lemma = self._text(_HEADWORD, 1)
        if not lemma:
            raise self.source.error_at("the entry has no headword in a record 1", self.start)
        pairs = self._pairs()
        if not pairs:
            report.left_out["entries with no senses"] += 1
        head_codes = self._codes(self.head.get(_HEAD_CODES), 0)
        homograph = (
            self._number(self.head[_HOMOGRAPH], "homograph") if _HOMOGRAPH in self.head else 0
        )
        last = 0
        for record, tokens in pairs:
            last = self._number(record, "sense") // 100 or last + 1
            try:
                codes = self._codes(record, 1, head_codes)
            except PatrError as error:  # The entry's other senses are still good.
                report.skip(error)
                continue
            definition, examples, details = restructure(tokens)
            labels = self._text(_CATEGORY) or implied_part_of_speech(head_codes or codes)
            if not labels:
                raise self.source.error_at(f"{lemma} has no part of speech", self.start)
            # "v adv; prep" is both kinds of phrasal verb.
            for label in re.split("[,;]", re.sub(r"(?<=v adv)[,;] *(?=prep|adv)", ";v ", labels)):
                if not (kind := part_of_speech(label)):
                    report.left_out[f"senses with the part of speech {label.strip()[:30]}"] += 1
                    continue
                yield Sense(
                    lemma,
                    kind[0],
                    last,
                    report.name,
                    definition,
                    (Coding(codes, report.name),),
                    head_codes,
                    kind[1],
                    examples,
                    homograph=homograph,
                    pronunciation=self._text(_SOUND),
                    subject_code=record.text(2) if record.text(2).strip("-. ") else "",
                    box_codes="".join(record.fields[3]) if len(record.fields) > 3 else "",
                    details={**self._head_details(), **details},
                )

    def _pairs(self) -> list[tuple[_Record, list[str]]]:
        """Each sense's record of codes, with its text."""
        pairs: list[tuple[_Record, list[str]]] = []
        for record in self.records:
            if record.kind == _CODES:
                pairs.append((record, []))
            elif record.kind == _TEXT:
                if not pairs:
                    pairs.append((_Record(record.offset), []))
                pairs[-1][1].extend(record.tokens())
        return pairs

    def _codes(self, record: _Record | None, index: int, head: str = "") -> str:
        if record is None:
            return ""
        codes = re.sub(r"([,;]) (?=[A-Z0-9(]|[a-d]\b)", r"\1", record.text(index))
        try:
            decompact(codes, head)
        except CodeError as error:
            raise self.source.error_at(str(error), record.offset) from None
        return codes

    def _head_details(self) -> dict[str, Any]:
        """The rest of the entry, since the paper's rule is that nothing on the tape is lost."""
        others = [record for record in self.records if not _HEADWORD <= record.kind <= _TEXT]
        found = {
            "serial": self._text(_HEADWORD),
            "variants": [record.text() for record in self.records if record.kind == _VARIANT],
            "inflection": self._text(_CATEGORY, 1),
            "entry_label": self._text(_HEAD_CODES, 1),
            "records": [{"type": r.kind, "text": plain_text(r.tokens())} for r in others],
        }
        return {name: value for name, value in found.items() if value}
