"""WN-LMF, the XML form of Open English WordNet and other wordnets, in versions 1.0 to 1.4."""

import re
import sys
from dataclasses import dataclass, field
from itertools import groupby

from ldoce_bridge.sources.inputs import Member
from ldoce_bridge.sources.report import ImportReport
from ldoce_bridge.sources.wordnet_db import ListedForm
from ldoce_bridge.sources.xml_records import (
    BrokenEntryError,
    Element,
    Record,
    read_records,
    text_of,
)
from ldoce_bridge.store import schema
from ldoce_bridge.store.draft import Draft
from patr.errors import Place, SourceError

_PARTS_OF_SPEECH = {"n": "n", "v": "v", "a": "adj", "s": "adj", "r": "adv"}
# An id such as oewn-bank__1.17.01.. spells out the sense key bank%1:17:01::.
_KEY_IN_ID = re.compile(r"__(\d)\.(\d\d)\.(\d\d)\.(.*)\.(\d*)$")
_ID_ESCAPES = {"--": "-", "-sp-": "_", "-ap-": "'", "-apos-": "'", "-sol-": "/", "-sl-": "/"}


@dataclass(slots=True)
class _Sense:
    identity: str
    synset: str
    key: str
    position: str
    count: int
    frames: tuple[str, ...]  # ids, or the frames' own text
    links: tuple[tuple[str, str], ...]


@dataclass(slots=True)
class _Entry:
    headword: str
    pos: str
    lemma: str
    pronunciation: str
    place: Place
    senses: list[_Sense] = field(default_factory=list)


def read_lmf(members: list[Member], draft: Draft, report: ImportReport) -> list[ListedForm]:
    """Add the senses, still uncoded, and return the irregular forms."""
    reader = _Reader(draft, report)
    readers = {
        "LexicalEntry": reader.read_entry,
        "Synset": reader.read_synset,
        "SyntacticBehaviour": reader.read_frame,
    }
    for member in members:
        # In version 1.0 the frames stand inside the entries.
        for record in read_records(member, readers, report, inner={"SyntacticBehaviour"}):
            try:
                readers[record.name](record)
            except BrokenEntryError as error:
                report.skip(record.error(error))
    reader.add_senses()
    return reader.forms


def _required(element: Element | None, name: str) -> str:
    value = "" if element is None else element.get(name, "").strip()
    if not value:
        raise BrokenEntryError(f"{name} is missing")
    return sys.intern(value)


def _dublin_core(element: Element, name: str) -> str:
    """An attribute whose namespace differs between versions."""
    return next((str(v) for k, v in element.items() if str(k).endswith("}" + name)), "")


def _links(element: Element, tag: str) -> tuple[tuple[str, str], ...]:
    return tuple(
        (sys.intern(re.sub(r"\W", "_", link.get("relType", "other"))), _required(link, "target"))
        for link in element.iterchildren("{*}" + tag)
    )


def _sense_key(element: Element, headword: str) -> str:
    if "%" in (stated := _dublin_core(element, "identifier")):
        return stated
    if not (match := _KEY_IN_ID.search(element.get("id", ""))):
        return ""
    tail = re.sub("|".join(_ID_ESCAPES), lambda m: _ID_ESCAPES[m[0]], ":".join(match.groups()))
    return f"{schema.key_prefix(headword)}%{tail}"


def _number(text: str | None) -> int:
    return int(text) if text and re.fullmatch(r"\s*[0-9]{1,9}\s*", text) else 0


class _Reader:
    """Senses wait in memory, since their frames and synsets come later in the file."""

    def __init__(self, draft: Draft, report: ImportReport) -> None:
        self.draft = draft
        self.report = report
        self.entries: list[_Entry] = []
        self.forms: list[ListedForm] = []
        self.frames: dict[str, str] = {}
        self.frames_by_sense: dict[str, list[str]] = {}
        self.synsets: dict[str, str] = {}  # each with its members, in order
        self.entry_ids: dict[str, str] = {}  # by sense

    def read_frame(self, record: Record) -> None:
        self._note_frame(record.element, "")

    def _note_frame(self, element: Element, all_senses: str) -> None:
        text = " ".join(_required(element, "subcategorizationFrame").split())
        self.frames[element.get("id", "")] = text
        for sense in element.get("senses", all_senses).split():
            self.frames_by_sense.setdefault(sense, []).append(text)

    def read_entry(self, record: Record) -> None:
        element = record.element
        if not self.report.title and (lexicon := element.getparent()) is not None:
            self.report.title = f"{lexicon.get('label', '')} {lexicon.get('version', '')}".strip()
        head = element.find("{*}Lemma")
        lemma = " ".join(_required(head, "writtenForm").replace("_", " ").split())
        pos = _PARTS_OF_SPEECH.get(_required(head, "partOfSpeech"))
        if head is None or pos is None or not lemma:
            self.report.left_out["entries of other parts of speech"] += 1
            return
        sounds = dict.fromkeys(map(text_of, head.iterchildren("{*}Pronunciation")))
        entry = _Entry(schema.headword_of(lemma), pos, lemma, ", ".join(sounds), record.place)
        senses = sorted(element.iterchildren("{*}Sense"), key=lambda sense: _number(sense.get("n")))
        entry.senses = [
            _Sense(
                _required(sense, "id"),
                _required(sense, "synset"),
                _sense_key(sense, entry.headword),
                sense.get("adjposition", ""),
                sum(_number(count.text) for count in sense.iterchildren("{*}Count")),
                tuple(map(sys.intern, sense.get("subcat", "").split())),
                _links(sense, "SenseRelation"),
            )
            for sense in senses
        ]
        identities = [sense.identity for sense in entry.senses]
        if len(set(identities)) < len(senses) or any(i in self.entry_ids for i in identities):
            raise BrokenEntryError("a sense has the id of an earlier one")
        for frame in element.iterchildren("{*}SyntacticBehaviour"):
            self._note_frame(frame, " ".join(identities))
        self.forms += [
            (schema.headword_of(_required(form, "writtenForm")), entry.headword, pos)
            for form in element.iterchildren("{*}Form")
        ]
        self.entry_ids.update(dict.fromkeys(identities, element.get("id", "")))
        self.entries.append(entry)

    def read_synset(self, record: Record) -> None:
        element = record.element
        identity = _required(element, "id")
        if identity in self.synsets:
            raise BrokenEntryError(f"an earlier synset has the id {identity}")
        examples = (text_of(example).strip('"') for example in element.iterchildren("{*}Example"))
        self.draft.add_meaning(
            identity,
            "; ".join(map(text_of, element.iterchildren("{*}Definition"))),
            [example for example in examples if example],
            identity,
            element.get("lexfile") or _dublin_core(element, "subject"),
            _links(element, "SynsetRelation"),
        )
        self.synsets[identity] = element.get("members", "")

    def add_senses(self) -> None:
        # Entries that differ only in case share a headword, and the common word comes first.
        self.entries.sort(key=lambda e: (e.headword, e.pos, e.lemma != e.headword))
        for _, entries in groupby(self.entries, lambda entry: (entry.headword, entry.pos)):
            found = ((entry, sense) for entry in entries for sense in entry.senses)
            # A skipped sense keeps its number, so that mending the file moves no other.
            for number, (entry, sense) in enumerate(found, 1):
                if sense.synset in self.synsets:
                    self._add(entry, sense, number)
                else:
                    message = f"the synset of {entry.lemma} {number}, {sense.synset}, is missing"
                    self.report.skip(SourceError(message, entry.place))

    def _add(self, entry: _Entry, sense: _Sense, number: int) -> None:
        frames = {self.frames.get(frame, frame) for frame in sense.frames}
        frames.update(self.frames_by_sense.get(sense.identity, ()))
        facts = {"wordnet_frames": sorted(frames), "position": sense.position}
        details = {name: value for name, value in facts.items() if value}
        names = (sense.identity, self.entry_ids[sense.identity])
        members = self.synsets[sense.synset].split()
        self.draft.add_sense(
            sense.identity,
            entry.lemma,
            entry.pos,
            number,
            sense.synset,
            rank=next((at for at, name in enumerate(members) if name in names), len(members)),
            extra=self.draft.extra_id({"pronunciation": entry.pronunciation, "details": details}),
            frequency=sense.count,
            key=sense.key,
            links=sense.links,
        )
