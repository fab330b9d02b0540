"""Looking a word or a code field up through every stage of the bridge."""

from collections.abc import Sequence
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
from ldoce_bridge.morphology import BASE, tags
from ldoce_bridge.senses import Sense
from ldoce_bridge.templates import frame_json
from ldoce_bridge.uses import Uses
from patr.errors import PatrError
from patr.lexicon import Entry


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

    def to_json(self) -> dict[str, Any]:
        senses = [
            sense_json(sense) | {"inflections": self.inflections.get((sense.lemma, sense.pos), [])}
            for sense in self.senses
        ]
        return {"word": self.word, "senses": senses, "compounds": list(self.compounds)}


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
    stated = read_types(types.rstrip().removesuffix("}"))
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


def look_up(word: str, uses: Uses, pos: str | None = None) -> Found:
    """The senses of a word in any case and inflection, and the longer headwords that it begins."""
    word = " ".join(word.split())
    senses = tuple(sense for sense in senses_of_form(word, uses) if pos in (None, sense.pos))
    inflections: dict[tuple[str, str], list[str]] = {}
    for item in uses.morphology.analyse(word):
        for lemma in {s.lemma for s in senses if s.lemma.lower() == item.lemma}:
            inflections.setdefault((lemma, item.pos), []).append(tags(item.pos)[item.tag].template)
    for sense in senses:
        inflections.setdefault((sense.lemma, sense.pos), [tags(sense.pos)[BASE].template])
    compounds = {
        headword
        for lemma in {sense.lemma.lower() for sense in senses}
        for joint in " -"
        for headword in uses.dictionary.headwords(lemma + joint, pos)
    }
    return Found(word, senses, inflections, tuple(sorted(compounds)))


def find_sense(uses: Uses, word: str, number: int, pos: str | None, likely: Sequence[str]) -> Sense:
    """The one sense that a user means. `likely` are parts of speech that settle a doubt."""
    senses = [sense for sense in senses_of_form(word, uses) if pos in (None, sense.pos)]
    if not senses:
        raise PatrError(f"the dictionary has no {word!r}" + (f" as {pos!r}" if pos else ""))
    senses = [sense for sense in senses if sense.pos in likely] or senses
    senses = [sense for sense in senses if sense.lemma.lower() == word.lower()] or senses
    numbered = [sense for sense in senses if sense.number == number]
    if len({(sense.lemma.lower(), sense.pos) for sense in numbered}) > 1:
        choices = " or ".join(f"'{sense.lemma} {sense.pos} {number}'" for sense in numbered)
        raise PatrError(f"say which is meant: {choices}")
    if not numbered:
        numbers = ", ".join(map(str, sorted({sense.number for sense in senses})))
        raise PatrError(f"{word} has no sense {number}; it has {numbers}")
    return numbered[0]


def sense_json(sense: Sense) -> dict[str, Any]:
    coded = explain_sense(sense)
    others = {
        "phrasal": sense.phrasal,
        "homograph": sense.homograph,
        "examples": list(sense.examples),
        "frequency": sense.frequency,
        "pronunciation": sense.pronunciation,
        "subject_code": sense.subject_code,
        "box_codes": sense.box_codes,
        "key": sense.key,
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
        "guessed": entry.guessed,
    }
