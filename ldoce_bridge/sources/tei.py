"""TEI Lex-0, and the dictionary elements of full TEI that it replaces."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from ldoce_bridge.codes import CodeError, decompact
from ldoce_bridge.senses import Coding, Inflection, Sense
from ldoce_bridge.sources.entries import (
    Numbering,
    implied_part_of_speech,
    part_of_speech,
    print_table,
)
from ldoce_bridge.sources.inputs import Member
from ldoce_bridge.sources.report import ImportReport
from ldoce_bridge.sources.xml_records import (
    BrokenEntryError,
    Element,
    local_name,
    read_records,
    text_of,
)
from ldoce_bridge.store import schema
from ldoce_bridge.store.draft import Draft

_ENTRIES = ("entry", "entryFree", "re", "hom")
_OLD_GRAMS = {"subc": "valency", "tns": "tense", "per": "person"}
_LEMMA_FORMS = ("lemma", "headword", "simple", "compound", "derivative", "phrase")
_ROMAN = ("I", "II", "III", "IV", "V", "VI", "VII", "VIII", "IX", "X")


@dataclass(frozen=True)
class _Context:
    """What an entry or sense hands down to those inside it."""

    lemma: str = ""
    label: str = ""  # the part of speech, as written
    codes: str = ""
    pronunciation: str = ""
    homograph: int = 0
    variants: tuple[str, ...] = ()


def read_tei(members: list[Member], draft: Draft, report: ImportReport) -> None:
    numbering = Numbering(draft)
    inflections: list[Inflection] = []
    for member in members:
        names = ("entry", "entryFree", "titleStmt")
        for record in read_records(member, names, report, inner=_ENTRIES):
            if record.name == "titleStmt":
                report.title = report.title or text_of(record.element.find("{*}title"))
                continue
            reader = _EntryReader(report)
            try:
                entries = list(reader.entries(record.element, _Context()))
            except (BrokenEntryError, CodeError) as error:
                report.skip(record.error(error))
                continue
            inflections += reader.inflections
            for senses in entries:
                numbering.add_entry(senses)
    draft.add_inflections(inflections)


def _children(element: Element, *names: str) -> list[Element]:
    return [child for child in element if local_name(child) in names]


def _grams(element: Element) -> Iterator[tuple[str, str]]:
    """The type and value of each grammatical property of an element or its lemma."""
    for child in element:
        name = local_name(child)
        if name == "gramGrp" or (name == "form" and child.get("type", "lemma") in _LEMMA_FORMS):
            yield from _grams(child)
        elif name in ("gram", "pos", "number", "mood", *_OLD_GRAMS):
            kind = child.get("type", "") if name == "gram" else _OLD_GRAMS.get(name, name)
            stated = [text_of(child), *(child.get(key, "") for key in ("norm", "value", "expand"))]
            known = [text for text in stated if kind == "pos" and part_of_speech(text)]
            yield _OLD_GRAMS.get(kind, kind), next(filter(None, known + stated), "")


def _number(text: str) -> int:
    match = re.fullmatch(r"\W*([0-9]{1,6})\W*", text)
    return int(match[1]) if match else 0


def _is_raised_number(element: Element) -> bool:
    return local_name(element) in ("hi", "lbl", "num") and bool(_number(text_of(element)))


def _spelling(orth: Element) -> str:
    """A headword without its homograph number."""
    text = text_of(orth) or orth.get("norm", "")
    for mark in (text_of(child) for child in orth if _is_raised_number(child)):
        text = text.removesuffix(mark).removeprefix(mark)
    return " ".join(text.split())


def _homograph(entry: Element, heads: list[Element]) -> int:
    marks = (
        text_of(child)
        for parent in (entry, *heads, *(o for form in heads for o in _children(form, "orth")))
        for child in parent
        if _is_raised_number(child)
    )
    text = entry.get("n") or next(marks, "")
    return _ROMAN.index(text.strip(".")) + 1 if text.strip(".") in _ROMAN else _number(text)


class _EntryReader:
    def __init__(self, report: ImportReport) -> None:
        self.report = report
        self.inflections: list[Inflection] = []

    def entries(self, entry: Element, outer: _Context) -> Iterator[list[Sense]]:
        """The senses of an entry, and then those of each entry inside it."""
        forms = _children(entry, "form")
        heads = [form for form in forms if form.get("type", "lemma") in _LEMMA_FORMS]
        spellings = [_spelling(orth) for form in heads for orth in form.iterchildren("{*}orth")]
        lemma = next(filter(None, spellings), outer.lemma)
        inner = _children(entry, *_ENTRIES)
        # An entry that only groups homographs may leave the headword to them.
        if not lemma and (not inner or _children(entry, "sense", "def")):
            raise BrokenEntryError('it has no <form type="lemma"> with an <orth>')
        context = outer if lemma == outer.lemma else _Context(lemma)
        sounds = [text_of(sound).strip("/[] ") for form in heads for sound in form.iter("{*}pron")]
        variants = [
            text_of(orth)
            for form in forms
            for variant in form.iter("{*}form")
            if variant.get("type") == "variant"
            for orth in variant.iterchildren("{*}orth")
        ]
        context = replace(
            self._inherit(entry, context),
            pronunciation=", ".join(sounds) or context.pronunciation,
            homograph=_homograph(entry, heads) or context.homograph,
            variants=(*spellings[1:], *variants) or context.variants,
        )
        elements = _children(entry, "sense")
        if not elements and (not inner or _children(entry, "def")):
            elements = [entry]
        senses: list[Sense] = []
        for element in elements:
            for sense in self._senses(element, context, element is not entry):
                earlier = [other.number for other in senses if other.pos == sense.pos]
                senses.append(replace(sense, number=sense.number or max(earlier, default=0) + 1))
            if element is not entry:
                inner += (
                    e
                    for s in element.iter("{*}sense")
                    for e in _children(s, *_ENTRIES)
                    if self._owner(s) is entry
                )
        for pos in dict.fromkeys(sense.pos for sense in senses):
            self._note_inflections(forms, lemma, pos)
        yield senses
        for element in inner:
            yield from self.entries(element, context)

    @staticmethod
    def _owner(sense: Element) -> Element | None:
        return next((e for e in sense.iterancestors() if local_name(e) in _ENTRIES), None)

    def _inherit(self, element: Element, context: _Context) -> _Context:
        """Codes add up from entry to sense, as the codes at the head of a printed entry do."""
        label, fields = context.label, [context.codes]
        words = print_table()["valency_words"]
        for kind, value in _grams(element):
            if kind == "pos":
                label = value
                fields.append(words.get(value.lower().strip("."), ""))
            elif kind == "valency" or (
                kind == "transitivity" and value.lower().strip(".") in words
            ):
                fields.append(words.get(value.lower().strip("."), value).strip("[] "))
        codes = ";".join(dict.fromkeys(filter(None, fields)))
        decompact(codes)
        return replace(context, label=label, codes=codes)

    def _senses(self, element: Element, outer: _Context, numbered: bool) -> Iterator[Sense]:
        context = self._inherit(element, outer) if numbered else outer
        subsenses = _children(element, "sense") if numbered else []
        # A subsense with grammar of its own must be a sense, for the grammar to keep or drop it.
        apart = [
            sub
            for sub in subsenses
            if any(_children(s, "gramGrp", "gram", "subc", "pos") for s in sub.iter("{*}sense"))
        ]
        details = _describe(element, [sub for sub in subsenses if sub not in apart])
        if details.get("definition") or not apart:
            yield from self._sense(context, _number(element.get("n", "")) * numbered, details)
        for subsense in apart:
            for sense in self._senses(subsense, context, True):
                printed = " ".join(filter(None, (element.get("n"), subsense.get("n"))))
                yield replace(sense, number=0, details={"subsense": printed, **sense.details})

    def _sense(self, context: _Context, number: int, details: dict[str, Any]) -> Iterator[Sense]:
        label = context.label or implied_part_of_speech(context.codes)
        if not label:
            raise BrokenEntryError(f"{context.lemma} has no part of speech")
        if not (kind := part_of_speech(label)):
            self.report.left_out[f"senses with the part of speech {label[:30]}"] += 1
            return
        coding = Coding(context.codes, self.report.name)
        if kind[0] == "v" and not context.codes:
            coding = Coding(print_table()["uncoded_verb"], "general rule")
        definition, examples = details.pop("definition", ""), details.pop("examples", ())
        if context.variants:
            details["variants"] = list(context.variants)
        yield Sense(
            context.lemma,
            kind[0],
            number,
            self.report.name,
            definition,
            (coding,),
            phrasal=kind[1],
            examples=tuple(examples),
            homograph=context.homograph,
            pronunciation=context.pronunciation,
            details=details,
        )

    def _note_inflections(self, forms: list[Element], lemma: str, pos: str) -> None:
        tags = print_table()["inflections"].get(pos, {})
        for form in (inner for outer in forms for inner in outer.iter("{*}form")):
            if form.get("type") != "inflected":
                continue
            words = set(re.findall(r"\w+", " ".join(value for _, value in _grams(form)).lower()))
            tag = next((tag for tag, signs in tags.items() if words.intersection(signs)), None)
            for orth in form.iterchildren("{*}orth"):
                spelling = schema.headword_of(text_of(orth))
                if tag and spelling[:1].isalnum():
                    self.inflections.append(
                        Inflection(spelling, schema.headword_of(lemma), pos, tag)
                    )


def _describe(element: Element, subsenses: list[Element]) -> dict[str, Any]:
    """A sense's text, with that of the subsenses that are only parts of it."""
    parts = [
        {"item": sub.get("n", ""), **_describe(sub, _children(sub, "sense"))} for sub in subsenses
    ]
    definitions = [text_of(child) for child in _children(element, "def")]
    examples = [
        text_of(quote)
        for citation in _children(element, "cit", "eg")
        if citation.get("type", "example") in ("example", "eg")
        for quote in _children(citation, "quote", "q")
    ]
    references = [
        {"type": link.get("type", ""), "lexical": text_of(target)}
        for link in _children(element, "xr")
        for target in _children(link, "ref") or [link]
    ]
    found = {
        "definition": "; ".join(
            filter(None, definitions + [p.get("definition", "") for p in parts])
        ),
        "examples": examples + [text for part in parts for text in part.get("examples", ())],
        "label": ", ".join(text_of(child) for child in _children(element, "usg")),
        "cross_references": references,
        "subdefinitions": parts,
    }
    return {name: value for name, value in found.items() if value}
