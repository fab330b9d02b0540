"""The readings of a word in a definition: closed classes, the dictionary, derivation, a guess."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from math import log

from ldoce_bridge.definitions.rules import ANY_WORD
from ldoce_bridge.definitions.word_lists import CAPITAL, IDIOMATIC, LITERAL, WordLists
from ldoce_bridge.dictionaries import BUILTIN_FILE, open_builtin
from ldoce_bridge.morphology import BASE, Morphology, derivations
from ldoce_bridge.senses import Dictionary
from ldoce_bridge.store.imports import BUILTIN

_PUNCTUATION = {";": "stop", ".": "stop", ":": "stop", "(": "open", ")": "close"}
_REMEMBERED = 16_384
# A reading this much dearer than a word's cheapest never wins, and only costs time.
_BEAM = 9.0
# A sense that was never counted in a corpus still counts for this much.
_UNSEEN = 0.5
_SHORTEST_ROOT = 3


@dataclass(frozen=True, slots=True)
class Token:
    form: str  # in lower case
    lemma: str
    tag: str
    pos: str  # empty for the closed classes
    features: frozenset[str]
    root: str = ""  # of a derived word that the dictionary lacks


@dataclass(frozen=True, slots=True)
class _Entry:
    lemma: str
    pos: str
    inflection: str
    weight: float
    root: str = ""


Reading = tuple[Token, float]


class Vocabulary:
    """Words are looked up in the built-in dictionary first, since it has frequencies and a small
    dictionary of one's own has too few words; then in the dictionary given.
    """

    def __init__(self, lists: WordLists, dictionary: Dictionary) -> None:
        self._lists = lists
        self._dictionaries = [dictionary]
        if dictionary.name != BUILTIN and BUILTIN_FILE.is_file():
            self._dictionaries.insert(0, open_builtin())
        self._morphology = Morphology(self._dictionaries[0])
        self._endings = tuple(lists.ending_features)
        self._weights = lru_cache(_REMEMBERED)(self._look_up)
        self._known = lru_cache(_REMEMBERED)(self._readings)

    def readings(self, form: str, *, opens: bool = False) -> list[Reading]:
        """Each possible tag with its cost. A capital means less in the word that `opens` a text."""
        if form.islower():
            return self._known(form, False, False)
        return self._known(form.lower(), form[0].isupper(), opens or form.isupper())

    def lists(self, phrase: str, pos: str) -> bool:
        """Whether a phrasal verb or a compound is a headword."""
        return pos in self._weights(phrase) or (pos == "v" and phrase in self._lists.phrasal)

    def is_headword(self, phrase: str) -> bool:
        return bool(self._weights(phrase))

    def is_idiom(self, verb: Token, particles: list[str]) -> bool:
        """Whether a phrasal verb means more than its parts: *bring up*, but not *pour out*."""
        if " ".join([verb.lemma, *particles]) in self._lists.phrasal:
            return True
        literal = LITERAL in self._lists.word_features.get(particles[0], ())
        return IDIOMATIC in verb.features and not literal

    def root(self, word: str, pos: str) -> str:
        """The headword from which `word` is derived, if there is one."""
        return next((entry.root for entry in self._derived(word.lower()) if entry.pos == pos), "")

    def referent(self, capitals: str) -> str:
        """The headword that a word in capitals refers to; nothing for an acronym or a numeral."""
        lemma = capitals.lower()
        entries = self._entries(lemma) if lemma not in self._lists.closed else []
        if not entries or not all(part.isalpha() for part in lemma.split("-")):
            return ""
        lemma = max(entries, key=lambda entry: entry.weight).lemma
        spellings = {s.lemma for source in self._dictionaries for s in source.senses(lemma)}
        return lemma if lemma in spellings and lemma.upper() not in spellings else ""

    def token(self, form: str, lemma: str, tag: str, pos: str = "", root: str = "") -> Token:
        lists = self._lists
        tag = lists.retags.get((tag, lemma), tag)
        features = {ANY_WORD, tag, '"' + form, '"' + lemma}
        features.update(lists.tag_features.get(tag, ()))
        for feature in lists.word_features.get(lemma, ()):
            needed = lists.feature_tags.get(feature)
            if not needed or needed in features:
                features.add(feature)
        for feature, (needed, excepted) in lists.exceptions.items():
            if needed in features and lemma not in excepted:
                features.add(feature)
        if pos == "n" and lemma.endswith(self._endings):
            for ending, more in lists.ending_features.items():
                if lemma.endswith(ending):
                    features |= more
        return Token(form, lemma, tag, pos, frozenset(features), root)

    def retagged(self, token: Token, tag: str) -> Token:
        return self.token(token.form, token.lemma, tag, token.pos, token.root)

    def _look_up(self, headword: str) -> Mapping[str, float]:
        for dictionary in self._dictionaries:
            weights: dict[str, float] = {}
            if usage := getattr(dictionary, "usage", None):
                for pos, (senses, frequency) in usage(headword).items():
                    weights[pos] = frequency + senses * _UNSEEN
            else:
                for sense in dictionary.senses(headword):
                    weights[sense.pos] = weights.get(sense.pos, 0) + sense.frequency + _UNSEEN
            if weights:
                return weights
        return {}

    def _readings(self, form: str, capital: bool, opens: bool) -> list[Reading]:
        lists = self._lists
        if form in _PUNCTUATION:
            return [(self.token(form, form, _PUNCTUATION[form]), 0.0)]
        if form in lists.closed and (opens or not capital or form in ("a", "the")):
            lemma = lists.lemmas.get(form, form)
            return [
                (self.token(form, form if tag == "sg" else lemma, tag), cost)
                for tag, cost in lists.closed[form].items()
            ]
        if form[1:].endswith("'s"):
            owner = min(self._known(form[:-2], capital, opens), key=lambda reading: reading[1])[0]
            return [(self.token(form, owner.lemma if owner.pos == "n" else owner.form, "poss"), 0)]
        if form[0].isdigit() and not form[-3:].isalpha():
            return [(self.token(form, form, "num"), 0.0)]
        entries = self._entries(form) or self._derived(form) or self._hyphenated(form)
        entries = entries or self._guessed(form)
        if capital:
            entries = self._capitalised(form, entries, opens)
        total = sum({(entry.lemma, entry.pos): entry.weight for entry in entries}.values())
        best: dict[str, tuple[float, str, _Entry]] = {}
        for entry in entries:
            rarity = log(total / entry.weight)
            for tag, cost in lists.readings.get((entry.pos, entry.inflection), {}).items():
                # A participle that serves as an adjective or a noun keeps its ending.
                converted = entry.pos == "v" and "verb" not in lists.tag_features.get(tag, ())
                if converted:
                    pos = "n" if "noun" in lists.tag_features.get(tag, ()) else "adj"
                    entry_as_used = _Entry(form, pos, BASE, 1, entry.root)
                else:
                    entry_as_used = entry
                if tag not in best or rarity + cost < best[tag][0]:
                    best[tag] = (rarity + cost, entry_as_used.lemma, entry_as_used)
        limit = min((cost for cost, _, _ in best.values()), default=0) + _BEAM
        found = {
            tag: (self.token(form, lemma, tag, entry.pos, entry.root), cost)
            for tag, (cost, lemma, entry) in best.items()
            if cost < limit
        }
        for tag, cost in lists.open.get(form, {}).items():
            pos = "n" if "noun" in lists.tag_features.get(tag, ()) else ""
            found[tag] = (self.token(form, lists.lemmas.get(form, form), tag, pos), cost)
        if capital and not opens:
            for tag, (token, cost) in found.items():
                found[tag] = replace(token, features=token.features | {CAPITAL}), cost
        return list(found.values()) or [(self.token(form, form, "name", "n"), 0.0)]

    def _capitalised(self, form: str, entries: list[_Entry], opens: bool) -> list[_Entry]:
        nouns = [entry for entry in entries if entry.pos == "n"]
        if opens:
            # The first word of a name may be anything: United States, New World.
            weight = sum(entry.weight for entry in entries) / 20
            return [*entries, _Entry(form, "n", "capital", weight)]
        lemma = form if not nouns or any(e.lemma == form for e in nouns) else nouns[0].lemma
        adjectives = [e for e in entries if e.pos == "adj" and e.lemma == form]
        weight = max(entry.weight for entry in adjectives or entries)
        return [*adjectives, _Entry(lemma, "n", "capital", weight)]

    def _entries(self, form: str) -> list[_Entry]:
        entries = [_Entry(form, pos, BASE, weight) for pos, weight in self._weights(form).items()]
        for lemma, pos, inflection in self._inflected(form):
            weight = self._weights(lemma).get(pos)
            if weight and form in self._morphology.inflect(lemma, pos, inflection):
                entries.append(_Entry(lemma, pos, inflection, weight))
        return entries

    def _inflected(self, form: str) -> list[tuple[str, str, str]]:
        """What the form could be an inflection of; whether *sheep* is plural matters little."""
        return [
            (lemma, pos, inflection)
            for lemma, pos, inflection in self._morphology.candidates(form)
            if lemma != form or inflection.startswith("past")
        ]

    def _hyphenated(self, form: str) -> list[_Entry]:
        """*Motor-driven* is an adjective, and *sea-birds* a noun or else a modifier."""
        first, hyphen, last = form.rpartition("-")
        if not hyphen or not first or not last:
            return []
        entries = [_Entry(form, "adj", BASE, 1)]
        for entry in self._entries(last):
            if entry.pos == "n" and not last.endswith("ing"):
                entries.append(_Entry(f"{first}-{entry.lemma}", "n", entry.inflection, 1))
        return entries

    def _derived(self, form: str) -> list[_Entry]:
        entries = []
        for word, wanted, inflection in [(form, "", BASE), *self._inflected(form)]:
            ways = [(d.base, pos, d.pos or pos) for d in derivations(word) for pos in d.base_pos]
            ways += [
                (word.removesuffix(ending) + replacement, root_pos, pos)
                for ending, replacement, root_pos, pos in self._lists.derivations
                if word.endswith(ending) and len(word) - len(ending) >= _SHORTEST_ROOT
            ]
            entries += [
                _Entry(word, pos, inflection, 1, root)
                for root, root_pos, pos in ways
                if wanted in ("", pos) and root_pos in self._weights(root)
            ]
        return entries

    def _guessed(self, form: str) -> list[_Entry]:
        guesses = self._lists.guesses
        ending = max((e for e in guesses if form.endswith(e)), key=len, default=None)
        classes = ["n"] if ending is None else guesses[ending]
        entries = [_Entry(form, pos, BASE, 0.5**rank) for rank, pos in enumerate(classes)]
        if not ending:
            inflected = {(pos, tag): lemma for lemma, pos, tag in self._inflected(form)[::-1]}
            entries += [_Entry(lemma, pos, tag, 4) for (pos, tag), lemma in inflected.items()]
        return entries
