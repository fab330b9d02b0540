"""English inflection, both ways: a dictionary's listed forms, and regular rules from a data file.

All words here are in lower case; `recase` puts a lemma's capitals back.
"""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from ldoce_bridge import tables
from ldoce_bridge.senses import Dictionary, Inflection

BASE = "base"
_UNCHANGED = (BASE, "present")
_COMPARED = ("comparative", "superlative")
_CLASSES = {"{V}": "[aeiou]", "{C}": "[b-df-hj-np-tv-z]", "{D}": "[bdgklmnprtvz]"}
_JOINT = re.compile(r"([ -])")


@dataclass(frozen=True, slots=True)
class Tag:
    """An inflection of one part of speech."""

    template: str
    share: float


@dataclass(frozen=True, slots=True)
class Derivation:
    """How an unknown word may come from a known one. `pos` is empty if a prefix leaves it alone."""

    base: str
    base_pos: tuple[str, ...]
    pos: str


@cache
def tags(pos: str) -> dict[str, Tag]:
    """The inflections of a part of speech, the headword's own first."""
    rows = tables.rows("morphology", "inflections", 4)
    return {tag: Tag(template, float(share)) for p, tag, template, share in rows if p == pos}


def _pattern(text: str) -> re.Pattern[str]:
    text = re.sub(r"(?<!\d),", "|", text)
    return re.compile(re.sub(r"\{[VCD]\}", lambda name: _CLASSES[name[0]], text) + r"\Z")


@cache
def _rules(section: str, tag: str) -> list[tuple[re.Pattern[str], list[str]]]:
    return [
        (_pattern(pattern), results.split("/"))
        for names, pattern, results in tables.rows("morphology", section, 3)
        if tag in names.split()
    ]


def _rewritten(section: str, tag: str, word: str) -> Iterator[list[str]]:
    for pattern, results in _rules(section, tag):
        if found := pattern.search(word):
            start = word[: found.start()]
            yield [start + (found.expand(end) if "\\" in end else end) for end in results]


def regular_forms(word: str, tag: str) -> list[str]:
    """The spellings that the rules give to one word."""
    return next(_rewritten("spelling", tag, word), [])


@cache
def _short_adjectives() -> list[re.Pattern[str]]:
    return [_pattern(pattern) for (pattern,) in tables.rows("morphology", "short", 1)]


@cache
def _derivations() -> list[tuple[re.Pattern[str], str, str, str]]:
    rows = tables.rows("morphology", "derivations", 4)
    return [(_pattern(pattern), base, base_pos, pos) for pattern, base, base_pos, pos in rows]


def derivations(form: str) -> Iterator[Derivation]:
    """The bases from which a regular affix would make `form`."""
    for pattern, base, base_pos, pos in _derivations():
        if found := pattern.match(form):
            yield Derivation(found.expand(base), tuple(base_pos.split()), pos)


@cache
def _numerals() -> list[tuple[re.Pattern[str], tuple[str, ...]]]:
    rows = tables.rows("morphology", "numerals", 2)
    return [(_pattern(f"(?:{p})"), tuple(names.split())) for p, names in rows]


def numeral_templates(form: str) -> tuple[str, ...]:
    """The templates of a number, its kind first; none for any other word."""
    return next((names for pattern, names in _numerals() if pattern.match(form)), ())


def unaccented(form: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", form) if not "\u0300" <= c <= "\u036f")


def recase(form: str, lemma: str) -> str:
    """A lower-case form with the capitals of its lemma: *Frenchmen*, *CDs*."""
    if lemma == lemma.lower():
        return form
    words = _JOINT.split(form)
    for index, (word, model) in enumerate(zip(words, _JOINT.split(lemma), strict=False)):
        shared = 0
        while shared < min(len(word), len(model)) and word[shared] == model[shared].lower():
            shared += 1
        words[index] = model if word == model.lower() else model[:shared] + word[shared:]
    return "".join(words)


class Morphology:
    """The forms of a dictionary's words."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._dictionary = dictionary
        self._listed = lru_cache(maxsize=4096)(self._read_listed)
        self._stems = lru_cache(maxsize=4096)(self._find_stems)

    def inflect(self, lemma: str, pos: str, tag: str, marks: Sequence[str] = ()) -> list[str]:
        """The forms of a lemma for one tag, the usual one first. `marks` are its W codes."""
        if tag in _UNCHANGED:
            forms = self._forms(lemma, pos, tag)
            return forms or [lemma]
        if tag in _COMPARED and "Wa5" in marks:
            return []
        if tag == "plural" and "Wn3" in marks:
            return [lemma]
        forms = self._forms(lemma, pos, tag, bool({"Wa1", "Wa2"}.intersection(marks)))
        if tag == "plural" and {"Wn1", "Wn2"}.intersection(marks):
            forms = [*forms, lemma, *regular_forms(lemma, tag)]
        return list(dict.fromkeys(forms))

    def candidates(self, form: str) -> list[tuple[str, str, str]]:
        """Each (lemma, pos, tag) that might be spelt `form`; `inflect` says whether it is.

        The lemma may be in no dictionary.
        """
        found = [(form, pos, tag) for pos, tag in _unchanged()]
        found += self._stems(form)
        parts = _JOINT.split(form)
        for index in range(0, len(parts), 2) if len(parts) > 1 else ():
            for stem, pos, tag in self._stems(parts[index]):
                if pos == "n" or (pos == "v" and index in (0, len(parts) - 1)):
                    found.append(("".join([*parts[:index], stem, *parts[index + 1 :]]), pos, tag))
        return list(dict.fromkeys(found))

    def analyse(self, form: str) -> list[Inflection]:
        """What a form may be, among the dictionary's headwords."""
        form = form.lower()
        return [
            Inflection(form, lemma, pos, tag)
            for lemma, pos, tag in self.candidates(form)
            if form in self.inflect(lemma, pos, tag) and self._dictionary.senses(lemma, pos)
        ]

    def _find_stems(self, word: str) -> list[tuple[str, str, str]]:
        found = []
        for item in self._dictionary.inflections(word):
            both = ("past", "past-participle") if item.tag == "past" else (item.tag,)
            found += [(item.lemma.lower(), item.pos, tag) for tag in both]
        for pos in ("n", "v", "adj", "adv"):
            for tag in tags(pos):
                for stems in _rewritten("stems", tag, word):
                    found += [(stem, pos, tag) for stem in stems if stem]
        return found

    def _read_listed(self, lemma: str, pos: str) -> dict[str, list[str]]:
        listed: dict[str, list[str]] = {}
        for item in self._dictionary.forms(lemma, pos):
            listed.setdefault(item.tag, []).append(item.form.lower())
        if "past" in listed:
            listed.setdefault("past-participle", listed["past"])
        return listed

    def _forms(self, lemma: str, pos: str, tag: str, compared: bool = False) -> list[str]:
        listed = self._listed(lemma, pos).get(tag, [])
        parts = _JOINT.split(lemma)
        if len(parts) > 1 and pos in ("n", "v"):
            return listed + [
                "".join([*parts[:index], form, *parts[index + 1 :]])
                for index in self._heads(parts, pos)
                for form in self._forms(parts[index], pos, tag)
            ]
        if listed:
            learned = tuple(tables.words("morphology", "learned"))
            beside = tag == "plural" and all(f != lemma and f.endswith(learned) for f in listed)
            return listed + regular_forms(lemma, tag) * beside
        if tag in _COMPARED and not compared:
            short = pos == "adj" and any(rule.match(lemma) for rule in _short_adjectives())
            return regular_forms(lemma, tag) * short
        return regular_forms(lemma, tag) if lemma[-1:].isalnum() else []

    def _heads(self, parts: list[str], pos: str) -> list[int]:
        """Which words of a compound inflect, as indexes into its words and joints."""
        last = len(parts) - 1
        if pos == "n":
            joints = tables.words("morphology", "noun joints")
            if joint := next((i for i in range(2, last, 2) if parts[i] in joints), 0):
                return [joint - 2, last] if parts[1] == "-" else [joint - 2]
            after = parts[last] in tables.words("morphology", "postpositives")
            return [last - 2, last] if after else [last]
        verbs = [i for i in (0, last) if self._dictionary.senses(parts[i], "v")]
        if parts[last - 1] == "-":
            return verbs[::-1] if last in verbs else [last, *verbs]
        first = parts[0] in tables.words("morphology", "first verbs")
        if first or last > 2 or parts[last] in function_words():
            return [0]
        return verbs or [0]


@cache
def _unchanged() -> list[tuple[str, str]]:
    """The tags that a headword may bear as it stands; *sheep* and *scissors* are plural."""
    bare = [(p, tag) for p in ("n", "v", "adj", "adv") for tag in tags(p) if tag in _UNCHANGED]
    return [*bare, ("n", "plural")]


@cache
def function_words() -> dict[str, frozenset[str]]:
    """The grammar's words, each with the parts of speech in which a wordnet may give it."""
    return {
        word: frozenset(allowed.split())
        for words, allowed in tables.rows("function-words", "words", 2)
        for word in words.split()
    }
