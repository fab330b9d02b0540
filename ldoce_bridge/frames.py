"""From codes to theory-neutral frames: Boguraev and Briscoe (1987), figures 8 to 10."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import lru_cache

from ldoce_bridge import code_table
from ldoce_bridge.classification import (
    TOUGH,
    TYPES,
    UNCONTROLLED,
    Classification,
    Statement,
    classify,
    stated_types,
)
from ldoce_bridge.code_table import PREPOSITIONAL, Complements
from ldoce_bridge.codes import Code, sense_codes, with_default
from ldoce_bridge.senses import Sense

DUMMY_SUBJECTS = {"it": "It", "there": "There"}
_SUBJECTLESS = frozenset({"Inf", "AuxInf", "Base", "Ing", "En", "AP", "PIng", "PAP"})
_PARTICLE_PLACES = {"1a": "first", "1b": "last"}


@dataclass(frozen=True, slots=True)
class Frame:
    """One way of using a sense. For a verb or adjective, `takes` starts with the subject."""

    pos: str
    takes: tuple[str, ...] = ()
    arity: int = 0
    control: str | None = None  # a semantic type, UNCONTROLLED or TOUGH
    prepositions: tuple[str, ...] = ()
    particle: str = ""
    particle_place: str = ""  # "first" or "last", if it has only one place beside the object
    needs_that: bool = False
    kind: str = ""  # the code letter, unless it is a verb's
    marks: tuple[str, ...] = ()  # the W codes and labels that bear on it
    codes: tuple[Code, ...] = field(default=(), compare=False)  # the codes that gave it

    @property
    def type(self) -> str | None:
        return self.control if self.control in TYPES else None

    @property
    def complements(self) -> tuple[str, ...]:
        return self.takes[1:] if self.pos in ("v", "adj") else self.takes

    @property
    def dummy_subject(self) -> str:
        return self.takes[0] if self.takes and self.takes[0] in DUMMY_SUBJECTS.values() else ""

    def __str__(self) -> str:
        """Such as `NP NP Inf (OEqui)`, `NP PP[on]` or `count + SBar`."""
        words = ",".join(self.prepositions)
        takes = [f"{c}[{words}]" if c in PREPOSITIONAL and words else c for c in self.takes]
        if self.particle:
            takes.insert(len(takes) if self.particle_place == "last" else 1, self.particle.upper())
        if self.pos != "v":
            kind = code_table.letters()[self.kind].templates if self.kind else ("adverb",)
            shown = takes[1:] if self.pos == "adj" and not self.dummy_subject else takes
            takes = [*kind, *(["+", *shown] if shown else [])]
        return " ".join(takes) + (f" ({self.control})" if self.control else "")


@dataclass(frozen=True, slots=True)
class Phrasal:
    """A verb's headword taken apart: *look*, *forward*, *to*."""

    head: str = ""
    particle: str = ""
    preposition: str = ""


def split_phrasal(lemma: str, phrasal: str) -> Phrasal:
    """Take a headword apart as its part of speech says: "adv", "prep", "adv prep" or ""."""
    words, parts = lemma.split(), phrasal.split()
    if not parts or len(words) <= len(parts):
        return Phrasal(lemma)
    tail = dict(zip(parts, words[-len(parts) :], strict=True))
    return Phrasal(" ".join(words[: -len(parts)]), tail.get("adv", ""), tail.get("prep", ""))


def code_frames(
    codes: Sequence[Code], stated: Sequence[Statement] = (), phrasal: Phrasal | None = None
) -> tuple[Frame, ...]:
    """The frames of one sense's codes, in their order."""
    classification = classify(codes, stated)
    marks = tuple(code.name for code in codes if code.name in code_table.marks())
    return _merge(
        replace(frame, marks=marks + _label_marks(code), codes=(code,))
        for code in codes
        for frame in _translate(code, classification, phrasal or Phrasal())
    )


def sense_frames(sense: Sense) -> tuple[Frame, ...]:
    """The frames of a sense. An uncoded verb has none."""
    codes = sense_codes(sense).codes
    parts = split_phrasal(sense.lemma, sense.phrasal)
    origins = tuple(code.origin for code in codes)
    stated = stated_types(sense.codings)
    return _frames(codes, origins, stated, sense.pos, parts.particle, parts.preposition)


@lru_cache(maxsize=8192)
def _frames(
    codes: tuple[Code, ...],
    _origins: tuple[str, ...],  # part of the key, since codes are equal whatever their origin
    stated: tuple[Statement, ...],
    pos: str,
    particle: str,
    preposition: str,
) -> tuple[Frame, ...]:
    fitting = tuple(c for c in codes if pos in code_table.letters()[c.letter].parts_of_speech)
    frames = code_frames(with_default(fitting, pos), stated, Phrasal("", particle, preposition))
    if pos == "adv" and not frames:
        return (Frame(pos, marks=tuple(c.name for c in fitting if c.name in code_table.marks())),)
    return frames


def frameless(codes: Iterable[Code]) -> list[str]:
    """A warning for each code whose meaning the code table lacks."""
    return [
        f"{code.name} has no known meaning, so it adds nothing"
        for code in codes
        if code.name not in code_table.marks()
        and not code_table.complements(code.letter, code.number)
    ]


def _label_marks(code: Code) -> tuple[str, ...]:
    labels = (label.rstrip(".") + "." for label in code.labels)
    return tuple(label for label in labels if label in code_table.marks())


def _choices(code: Code, phrasal: Phrasal) -> Iterator[tuple[Complements, str]]:
    """Each list of complements that a code allows, with the preposition in it."""

    def row(preposition: str) -> tuple[Complements, ...]:
        return code_table.complements(code.letter, code.number, code.small, preposition)

    if phrasal.preposition:
        governed = (choice for choice in row("v prep") if PREPOSITIONAL.intersection(choice))
        yield from ((choice, phrasal.preposition) for choice in governed)
        return
    if code.especially or not code.prepositions:
        yield from ((choice, "") for choice in row(""))
    for preposition in code.prepositions:
        for choice in row(preposition):
            yield choice, preposition if PREPOSITIONAL.intersection(choice) else ""
    if code.to_be and code.letter in ("L", "I", "T", "X", "V"):
        yield ("NP", "AuxInf") if code.letter in ("X", "V") else ("AuxInf",), ""


def _translate(code: Code, classification: Classification, phrasal: Phrasal) -> Iterator[Frame]:
    pos = code_table.letters()[code.letter].parts_of_speech[0]
    subject = DUMMY_SUBJECTS.get(code.left, "NP")
    # A name that needs its article parses as a singular noun.
    kind = "S" if (code.left, code.letter) == ("the", "R") else code.letter
    for complements, preposition in _choices(code, phrasal):
        frame = Frame(
            pos,
            complements,
            len(complements),
            prepositions=(preposition,) if preposition else (),
            needs_that="SBar" in complements and code.small != "a",
            kind="" if pos == "v" else kind,
        )
        if pos in ("v", "adj"):
            control = _control(code, complements, classification) if subject == "NP" else None
            if subject == "It" and code.letter + code.number == "I5":
                control = "SRaising"  # The first of the five rules (figure 9).
            absent = subject != "NP" or control in ("SRaising", "ORaising", TOUGH)
            arity = len(complements) + (0 if absent else 1)
            frame = replace(frame, takes=(subject, *complements), arity=arity, control=control)
        if pos == "adj" and complements:
            yield replace(frame, kind="F")
        elif pos == "adj" and subject != "NP":
            continue
        elif pos != "v":
            yield frame
        else:
            place = _PARTICLE_PLACES.get(code.number + code.small, "")
            for particle in [phrasal.particle] if phrasal.particle else ["", *code.particles]:
                yield replace(frame, particle=particle, particle_place=place if particle else "")


def _control(code: Code, complements: Complements, classification: Classification) -> str | None:
    """Who is the subject of the last complement, if that is a predicate."""
    if not complements:
        return None
    after_object = code.letter in ("D", "V", "X") and len(complements) == 2
    found = classification.type_of(code, after_object)
    if complements[-1] in _SUBJECTLESS:
        return found
    # Code 9 covers places as well as predicates, so it takes a type only when told to.
    linking = code.letter in ("L", "X") and (
        code.number == "1" or (code.number == "9" and classification.stated_for(code))
    )
    return found if linking and found != UNCONTROLLED else None


def _merge(frames: Iterable[Frame]) -> tuple[Frame, ...]:
    """Make one of the frames that differ only in preposition, or of which one allows more."""
    merged: dict[Frame, Frame] = {}
    for frame in frames:
        # A clause after a preposition is kept apart, lest one's optional "that" pass to another.
        apart = frame.prepositions if "SBar" in frame.takes or frame.particle else ()
        key = replace(frame, prepositions=apart, needs_that=False, particle_place="")
        old = merged.get(key, frame)
        merged[key] = replace(
            old,
            prepositions=tuple(dict.fromkeys(old.prepositions + frame.prepositions)),
            needs_that=old.needs_that and frame.needs_that,
            particle_place=old.particle_place * (old.particle_place == frame.particle_place),
            codes=tuple(dict.fromkeys(old.codes + frame.codes)),
        )
    return tuple(merged.values())


def sense_types(sense: Sense) -> tuple[str, ...]:
    """The classes of a sense, as the paper's appendix lists them: the rules', or those stated.

    A bare `X` or `L` code has a type in its frame, but puts the sense in no class.
    """
    stated = stated_types(sense.codings)
    codes = sense_codes(sense).codes
    ruled = classify(codes).ruled
    if sense.pos == "v" and not stated:
        return ruled
    found = {name for key, name in stated if key is None}
    for frame in sense_frames(sense):
        bare = all(code.letter in ("X", "L") and not code.to_be for code in frame.codes)
        named = any(key and key.covers(code) for key, _ in stated for code in frame.codes)
        if frame.type and (named or not bare or frame.type in ruled):
            found.add(frame.type)
    if "SRaising" in ruled:
        found.add("SRaising")
    return tuple(name for name in TYPES if name in found)
