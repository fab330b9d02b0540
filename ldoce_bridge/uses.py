"""The uses of a word form: each sense that it may be a form of, in each of its frames."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache

from ldoce_bridge.codes import sense_codes
from ldoce_bridge.frames import Frame, sense_frames, split_phrasal
from ldoce_bridge.morphology import BASE, Morphology, function_words, recase, tags
from ldoce_bridge.senses import Dictionary, Sense

_COUNTED = ("C", "GC")


@dataclass(frozen=True, slots=True)
class Use:
    """`form` is the verb alone, without the particle or preposition of a phrasal verb."""

    form: str
    sense: Sense
    frame: Frame
    tag: str


class Uses:
    """Joins a dictionary's senses to their forms, from either end."""

    def __init__(self, dictionary: Dictionary) -> None:
        self.dictionary = dictionary
        self.morphology = Morphology(dictionary)
        self._inflect = lru_cache(maxsize=1024)(self.morphology.inflect)
        self.senses = lru_cache(maxsize=2048)(self._read_senses)
        self._phrasal_senses = lru_cache(maxsize=1024)(self._read_phrasal_senses)

    def of_form(self, form: str) -> list[Use]:
        """The uses that are spelt `form` in any case, the headword's own senses first."""
        lower = form.lower()
        found = []
        for head, pos, tag in self.morphology.candidates(lower):
            senses = [s for s in self.senses(head) if s.pos == pos and _head(s).lower() == head]
            if pos == "v":
                senses += self._phrasal_senses(head)
            spelt: dict[tuple[str, tuple[str, ...]], bool] = {}
            for sense in senses:
                cased = recase(lower, _head(sense))
                if _is_held_back(cased, sense):
                    continue
                for frame in _frames(sense):
                    key = (frame.kind, frame.marks)
                    if key not in spelt:
                        spelt[key] = lower in self._spellings(head, frame, tag)
                    if spelt[key]:
                        found.append(Use(cased, sense, frame, tag))
        return found

    def of_sense(self, sense: Sense) -> list[Use]:
        """A sense's uses, in every form."""
        head = _head(sense)
        return [
            Use(cased, sense, frame, tag)
            for tag in tags(sense.pos)
            for frame in _frames(sense)
            for form in self._spellings(head.lower(), frame, tag)
            if not _is_held_back(cased := recase(form, head), sense)
        ]

    @staticmethod
    def is_accidental(sense: Sense) -> bool:
        """Whether the headword itself is held back as a function word."""
        return not sense.phrasal and _is_held_back(sense.lemma, sense)

    def _spellings(self, head: str, frame: Frame, tag: str) -> list[str]:
        if frame.pos == "n" and frame.kind == "P":
            return [head] if tag == "plural" else []
        if frame.pos == "n" and tag != BASE and frame.kind not in _COUNTED:
            return []
        return self._inflect(head, frame.pos, tag, frame.marks)

    def _read_senses(self, headword: str) -> Sequence[Sense]:
        return self.dictionary.senses(headword)

    def _read_phrasal_senses(self, head: str) -> list[Sense]:
        longest = head.count(" ") + 2
        return [
            sense
            for headword in self.dictionary.headwords(f"{head} ", "v")
            if headword.count(" ") <= longest
            for sense in self.senses(headword)
            if sense.pos == "v" and sense.phrasal and _head(sense).lower() == head
        ]


def _head(sense: Sense) -> str:
    return split_phrasal(sense.lemma, sense.phrasal).head if sense.phrasal else sense.lemma


def _frames(sense: Sense) -> Sequence[Frame]:
    """The frames of a sense that give entries."""
    frames = sense_frames(sense)
    if sense.pos == "n" and sense.lemma[:1].isupper() and not sense_codes(sense).codes:
        return (*frames, replace(frames[0], kind="R"))
    # Any infinitive includes "to be", so the narrower frame would only repeat its analyses.
    return [
        frame
        for frame in frames
        if "AuxInf" not in frame.takes
        or replace(frame, takes=(*frame.takes[:-1], "Inf")) not in frames
    ]


def _is_held_back(form: str, sense: Sense) -> bool:
    """Whether this is a function word by accident: a wordnet's symbol, or a plural like *was*."""
    allowed = function_words().get(form.lower())
    if allowed is None or (len(form) > 1 and form.isupper()):
        return False
    if not (sense.synset or sense.key) and (sense.pos == "v" or form == sense.lemma):
        return False
    return sense.pos not in allowed
