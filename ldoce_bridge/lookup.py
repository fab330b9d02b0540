"""Looking a word or a code field up through every stage of the bridge."""

import re
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from ldoce_bridge.classification import (
    Classification,
    classify,
    classify_sense,
    read_types,
    write_types,
)
from ldoce_bridge.codes import Code, CodeError, decompact, sense_codes
from ldoce_bridge.frames import (
    Frame,
    code_frames,
    frameless,
    sense_frames,
    sense_types,
    split_phrasal,
)
from ldoce_bridge.morphology import tags, unaccented
from ldoce_bridge.senses import PARTS_OF_SPEECH, Dictionary, Sense
from ldoce_bridge.spelling import near_spellings
from ldoce_bridge.templates import frame_json
from ldoce_bridge.uses import Uses
from patr.errors import PatrError
from patr.files import clean_text
from patr.lexicon import Entry

_REFERENCE = re.compile(
    rf"(?P<word>.+?)(?: (?P<pos>{'|'.join(PARTS_OF_SPEECH)})(?: adv)?(?: prep)?)?"
    r"(?: (?P<number>[0-9]{1,6}))?"
)


@dataclass(frozen=True)
class Coded:
    """A code field or a sense, from its codes to its frames."""

    codes: tuple[Code, ...]
    classification: Classification
    types: tuple[str, ...]
    frames: tuple[Frame, ...]
    warnings: tuple[str, ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "codes": [code.to_json() for code in self.codes],
            "types": list(self.types),
            "rule": self.classification.rule or None,
            "stated": write_types(self.classification.stated) or None,
            "frames": [frame_json(frame) for frame in self.frames],
            "warnings": list(self.warnings),
        }


@dataclass(frozen=True)
class Found:
    """What a dictionary has for a word. `inflections` are its templates, by lemma and pos."""

    word: str
    senses: tuple[Sense, ...]
    inflections: dict[tuple[str, str], list[str]]
    compounds: tuple[str, ...]
    near: tuple[str, ...] = ()  # near spellings, if the dictionary lacks the word

    def to_json(self) -> dict[str, Any]:
        senses = [
            sense_json(sense) | {"inflections": self.inflections.get((sense.lemma, sense.pos), [])}
            for sense in self.senses
        ]
        lists = {"compounds": list(self.compounds), "near": list(self.near)}
        return {"word": self.word, "senses": senses, **lists}


def explain_field(text: str, head: str = "", headword: str = "", phrasal: str = "") -> Coded:
    """A field, which may end in a stated type in braces. A phrasal verb needs its headword."""
    if phrasal and len(headword.split()) <= len(phrasal.split()):
        raise PatrError(f"a 'v {phrasal}' needs its headword, such as 'look forward to'")
    written, brace, types = text.partition("{")
    if brace and not types.rstrip().endswith("}"):
        raise CodeError("this bracket is not closed", text, len(written))
    field = decompact(written, head)
    if not field.codes:
        raise PatrError("the field holds no code; codes look like T1,5a;V3;I0(on)")
    codes = tuple(code for code in field.codes if code.sign != "-")
    try:
        stated = read_types(types.rstrip().removesuffix("}"))
    except CodeError as error:
        raise CodeError(error.message, text, len(written) + 1 + error.offset) from None
    classification = classify(codes, stated)
    frames = code_frames(codes, stated, split_phrasal(headword, phrasal))
    named = dict.fromkeys(frame.type for frame in frames if frame.type)
    return Coded(
        field.codes,
        classification,
        tuple(named) if stated else classification.ruled,
        frames,
        (*field.warnings, *frameless(codes)),
    )


def explain_sense(sense: Sense) -> Coded:
    field = sense_codes(sense)
    warnings = (*field.warnings, *frameless(field.codes))
    return Coded(
        field.codes, classify_sense(sense), sense_types(sense), sense_frames(sense), warnings
    )


def senses_of_form(form: str, uses: Uses) -> list[Sense]:
    """The senses of a headword, and then those of the headwords that it is a form of."""
    lower = " ".join(form.lower().split())
    inflected = [
        sense
        for item in uses.morphology.analyse(lower)
        for sense in uses.senses(item.lemma)
        if sense.phrasal and sense.pos == item.pos
    ]
    whole = [use.sense for use in uses.of_form(lower) if not use.sense.phrasal]
    return list(dict.fromkeys([*uses.senses(lower), *whole, *inflected]))


def look_up(
    word: str, dictionary: Dictionary, pos: str | None = None, number: int | None = None
) -> Found:
    """The senses of a word in any case and inflection, and the longer headwords that it begins.

    Unless it is a headword as it stands, `word` may end in a part of speech and a sense number.
    """
    uses = Uses(dictionary)
    word = " ".join(clean_text(word).replace("’", "'").split())
    every = senses_of_form(word, uses)
    if not every and (parts := _REFERENCE.fullmatch(word)) and parts["word"] != word:
        number = int(parts["number"]) if parts["number"] else number
        word, pos = parts["word"], parts["pos"] or pos
        every = senses_of_form(word, uses)
    # WordNet has no accents, and its own files join words with underscores.
    plain = unaccented(word).replace("_", " ")
    if not every and plain != word and (every := senses_of_form(plain, uses)):
        word = plain
    senses = tuple(s for s in every if pos in (None, s.pos) and number in (None, s.number))
    inflections: dict[tuple[str, str], list[str]] = {}
    for use in uses.of_form(word):
        if not use.sense.phrasal:
            _note_inflection(inflections, use.sense, use.tag)
    for item in uses.morphology.analyse(word):
        for sense in uses.senses(item.lemma):
            if sense.phrasal and sense.pos == item.pos:
                _note_inflection(inflections, sense, item.tag)
    compounds = {
        headword
        for lemma in {sense.lemma.lower() for sense in senses}
        for joint in " -"
        for headword in dictionary.headwords(lemma + joint, pos)
    }
    near = () if every else tuple(near_spellings(word, uses))
    return Found(word, senses, inflections, tuple(sorted(compounds)), near)


def _note_inflection(inflections: dict[tuple[str, str], list[str]], sense: Sense, tag: str) -> None:
    known = inflections.setdefault((sense.lemma, sense.pos), [])
    if (template := tags(sense.pos)[tag].template) not in known:
        known.append(template)


def find_sense(text: str, dictionary: Dictionary, likely: Collection[str] = ()) -> Sense:
    """The one sense that a user means by `persuade v 2`, `persuade 2` or `gave up 1`.

    `likely` are the parts of speech that settle a doubt. A word with one sense needs no number.
    """
    found = look_up(text, dictionary)
    if not found.senses:
        raise PatrError(why_none(found, dictionary))
    senses = [s for s in found.senses if s.pos in likely] or list(found.senses)
    senses = [s for s in senses if s.lemma == found.word] or senses
    if len(senses) > 1:
        choices = [repr(f"{sense.lemma} {sense.pos} {sense.number}") for sense in senses]
        more = f" or one of {len(choices) - 4} more" * (len(choices) > 4)
        raise PatrError(f"say which sense is meant: {', '.join(choices[:4])}{more}")
    return senses[0]


def why_none(found: Found, dictionary: Dictionary) -> str:
    """Why a look-up gave no sense, and what the dictionary has in its place."""
    numbers: dict[str, list[int]] = {}
    for sense in senses_of_form(found.word, Uses(dictionary)):
        numbers.setdefault(f"{sense.lemma.lower()} {sense.pos}", []).append(sense.number)
    if not numbers:
        hint = f"; did you mean {', '.join(found.near)}?" if found.near else ""
        return f"{dictionary.name} has no {found.word!r}{hint}"
    has = (f"{word} {min(n)}" + f" to {max(n)}" * (len(n) > 1) for word, n in numbers.items())
    return f"{dictionary.name} has no such sense of {found.word!r}; it has {', '.join(has)}"


def sense_json(sense: Sense) -> dict[str, Any]:
    coded = explain_sense(sense)
    others = {
        "phrasal": sense.phrasal,
        "head_codes": sense.head_codes,
        "homograph": sense.homograph,
        "examples": list(sense.examples),
        "frequency": sense.frequency,
        "pronunciation": sense.pronunciation,
        "subject_code": sense.subject_code,
        "box_codes": sense.box_codes,
        "key": sense.key,
        "class": sense.lexical_class,
        "details": dict(sense.details),
    }
    return {
        "lemma": sense.lemma,
        "pos": sense.pos,
        "sense": sense.number,
        "source": sense.source,
        "definition": sense.definition,
        **coded.to_json(),
        "codes": list(dict.fromkeys(code.name for code in coded.codes)),
        "code_details": [code.to_json() for code in coded.codes],
        "codings": [
            {"field": c.field, "types": c.types, "origin": c.origin} for c in sense.codings
        ],
        **{key: value for key, value in others.items() if value},
    }


def entry_json(entry: Entry) -> dict[str, Any]:
    lexeme = entry.lexeme
    return {
        **({"lemma": lexeme.lemma, "pos": lexeme.pos, "source": lexeme.source} if lexeme else {}),
        "senses": sorted(entry.senses),
        "category": entry.category,
        "frame": entry.frame,
        "templates": list(entry.templates),
        "pred": entry.pred,
        "equations": {" ".join(path): str(value) for path, value in entry.features},
        "cost": entry.cost,
        "guessed": entry.guessed,
    }
