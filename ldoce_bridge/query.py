"""What a search asks for, and the tests that decide whether a sense has it."""

import re
import unicodedata
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fnmatch import translate
from typing import Any

from ldoce_bridge.classification import TYPES
from ldoce_bridge.codes import decompact
from ldoce_bridge.senses import PARTS_OF_SPEECH, Sense
from ldoce_bridge.store.schema import headword_of
from ldoce_bridge.store.terms import code_terms, coding_terms, term
from patr.errors import PatrError
from patr.files import clean_text

_WILDCARD = re.compile(r"\[!?.[^]]*\]|[*?[]")
_WORD = re.compile(r"(?:[^\W_]|[\u0300-\u036f])+")
_WORD_PATTERN = re.compile(r"(?:[^\W_]|[\u0300-\u036f*?])+")
_PROSODY = str.maketrans("", "", "ˈˌ./")
_BOX_PLACE = re.compile(r"\s*([1-9][0-9]?)\s*[:=]\s*(\S+?)\s*")


@dataclass(frozen=True, kw_only=True)
class Query:
    """A sense must meet every criterion given. Patterns have `*`, `?` and `[abc]`."""

    word: str = ""  # with its homographs and the compounds that it begins
    headword: str = ""  # a pattern
    homograph: int = 0
    pos: str = ""
    codes: tuple[str, ...] = ()  # code fields; a sense must lack a code that has a minus sign
    frames: tuple[str, ...] = ()  # such as "NP NP Inf", or a template's name
    types: tuple[str, ...] = ()  # each a semantic type, or several with commas for any of them
    subject: str = ""  # the start of a subject code
    box: str = ""  # places and their letters, such as "5:HMF,10:T", or the start of the codes
    pronunciation: str = ""  # a pattern
    definition: str = ""  # words in any order, with * and ?
    phrase: str = ""  # words of the definition that stand together
    lexical_class: str = ""  # a pattern
    label: str = ""  # a usage label
    sample: int | None = None  # at most this many, drawn at random
    seed: int = 0

    def __bool__(self) -> bool:
        return self != Query(seed=self.seed)


def has_wildcard(text: str) -> bool:
    return bool(_WILDCARD.search(text))


def _matcher(pattern: str) -> Callable[[str], object]:
    return re.compile(translate(pattern)).match


def _each(values: Sequence[str]) -> Sequence[str]:
    return (values,) if isinstance(values, str) else values


class Criteria:
    """A query made ready to test. Each test takes only what one table of a store holds.

    `start` and the fragments are plain text that every match has, for a store to narrow by.
    """

    def __init__(self, query: Query) -> None:
        if query.pos and query.pos not in PARTS_OF_SPEECH:
            known = ", ".join(PARTS_OF_SPEECH)
            raise PatrError(f"{query.pos!r} is no part of speech; they are {known}")
        self.query = query
        self.pos = query.pos or None

        self._word = headword_of(clean_text(query.word))
        pattern = headword_of(clean_text(query.headword))
        self._headword = _matcher(pattern) if pattern else None
        self.on_headword = bool(self._word or pattern)
        self.start = self._word or _WILDCARD.split(pattern)[0]
        self.headword_fragment = max(_WILDCARD.split(pattern), key=len)

        self._wanted = [[term("frame", frame)] for frame in _each(query.frames)]
        choices = [_read_types(names) for names in _each(query.types)]
        self.types = {name for choice in choices for name in choice}
        self._wanted += ([term("type", name) for name in choice] for choice in choices)
        self._unwanted: list[list[str]] = []
        for field in _each(query.codes):
            if not (codes := decompact(field).codes):
                raise PatrError("give a code to search for, such as V3 or T1(of)")
            for code in codes:
                if code.sign == "-":
                    self._unwanted.append(list(code_terms(code)))
                else:
                    self._wanted += ([found] for found in code_terms(code))
        self.on_coding = bool(self._wanted or self._unwanted)

        words, phrase = _word_patterns(query.definition), _word_patterns(query.phrase)
        self._runs = [[_matcher(word)] for word in words]
        self._runs += [[_matcher(word) for word in phrase]] if phrase else []
        self._class = _matcher(query.lexical_class.lower()) if query.lexical_class else None
        self.definition_fragments = [max(_WILDCARD.split(w), key=len) for w in words + phrase]
        self.on_meaning = bool(self._runs or self._class)

        self._subject = _matcher(query.subject.upper() + "*")
        self._box = _matcher(_box_pattern(query.box.upper()))
        sounds = clean_text(query.pronunciation).strip("/ ")
        self._sounds = _matcher(sounds)
        self._has_prosody = sounds != sounds.translate(_PROSODY)
        self.on_extra = any(
            (query.homograph, query.subject, query.box, query.pronunciation, query.label)
        )

    def holds(self, sense: Sense) -> bool:
        extra = {
            "homograph": sense.homograph,
            "subject_code": sense.subject_code,
            "box_codes": sense.box_codes,
            "pronunciation": sense.pronunciation,
            "details": sense.details,
        }
        return (
            self.pos in (None, sense.pos)
            and self.headword_holds(headword_of(sense.lemma))
            and self.meaning_holds(sense.lexical_class, sense.definition)
            and self.extra_holds(extra)
            and (
                not self.on_coding
                or self.terms_hold(
                    coding_terms(sense.pos, sense.phrasal, sense.head_codes, sense.codings)
                )
            )
        )

    def headword_holds(self, headword: str) -> bool:
        if self._word and not f"{headword} ".startswith((f"{self._word} ", f"{self._word}-")):
            return False
        return self._headword is None or bool(self._headword(headword))

    def terms_hold(self, terms: str) -> bool:
        return all(any(one in terms for one in choice) for choice in self._wanted) and not any(
            all(one in terms for one in code) for code in self._unwanted
        )

    def meaning_holds(self, lexical_class: str, definition: str) -> bool:
        if self._class and not self._class(lexical_class.lower()):
            return False
        words = _WORD.findall(definition.lower()) if self._runs else []
        return all(_has_run(words, run) for run in self._runs)

    def extra_holds(self, extra: Mapping[str, Any]) -> bool:
        """`extra` has a sense's rarer fields, named as in `Sense`."""
        query = self.query
        subject, box = extra.get("subject_code", "").upper(), extra.get("box_codes", "").upper()
        return bool(
            query.homograph in (0, extra.get("homograph"))
            and (not query.subject or (subject and self._subject(subject)))
            and (not query.box or (box and self._box(box)))
            and (not query.pronunciation or self._is_said(extra.get("pronunciation", "")))
            and (not query.label or query.label.lower() in _labels(extra.get("details", {})))
        )

    def _is_said(self, pronunciations: str) -> bool:
        """Stress and syllable marks count only if the pattern has one."""
        if not self._has_prosody:
            pronunciations = unicodedata.normalize("NFC", pronunciations.translate(_PROSODY))
        variants = (variant.strip("/ ") for variant in pronunciations.split(","))
        return any(variant and self._sounds(variant) for variant in variants)


def _has_run(words: list[str], run: list[Callable[[str], object]]) -> bool:
    first, *rest = run
    return any(
        all(match(words[at + ahead]) for ahead, match in enumerate(rest, 1))
        for at in range(len(words) - len(rest))
        if first(words[at])
    )


def _word_patterns(text: str) -> list[str]:
    words = _WORD_PATTERN.findall(clean_text(text).lower())
    if text and not words:
        raise PatrError(f"{text[:80]!r} holds no word to look for in definitions")
    return words


def _read_types(names: str) -> list[str]:
    """A type may be spelt out, as in `object-raising`."""
    known = {name.lower(): name for name in TYPES}
    found = []
    for name in names.split(","):
        short = re.sub(r"(?<=^s)ubject|(?<=^o)bject|[\s_-]", "", name.strip().lower())
        if short not in known:
            raise PatrError(f"{name.strip()!r} is no semantic type; they are {', '.join(TYPES)}")
        found.append(known[short])
    return found


def _box_pattern(text: str) -> str:
    if not re.search("[:=]", text):
        return text + "*"
    letters: dict[int, str] = {}
    for item in text.split(","):
        if not (match := _BOX_PLACE.fullmatch(item)) or not match[2].isalnum():
            raise PatrError(
                f"cannot read the box codes {text!r}; write them like 5:H or 5:HMF,10:T"
            )
        letters[int(match[1])] = f"[{match[2]}]"
    return "".join(letters.get(place, "?") for place in range(1, max(letters) + 1)) + "*"


def _labels(details: Mapping[str, Any]) -> Iterator[str]:
    """Each label of a sense and of its sub-definitions, whole and word by word."""
    for text in (details.get("label", ""), details.get("entry_label", "")):
        yield from (label.strip() for label in text.lower().split(","))
        yield from _WORD.findall(text.lower())
    for part in details.get("subdefinitions", ()):
        yield from _labels(part)
