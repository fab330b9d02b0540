"""Flesh out structure-building rules with the words that a match bound (Alshawi 1987)."""

from collections.abc import Sequence

from ldoce_bridge.definitions.matching import Match
from ldoce_bridge.definitions.rules import Entry, PatternGrammar, Variable
from ldoce_bridge.definitions.structures import (
    LIST_LABELS,
    PREVIOUS_SENSE,
    WORD_LABELS,
    Structure,
    classes,
)
from ldoce_bridge.definitions.vocabulary import Token, Vocabulary

# Labels that steer the building and are gone from the result.
_NEGATED = "negated"  # moves up to the nearest label that has the procedure `negation`
_CONJUNCT = "and"  # its structures become sisters of the one that holds them
_PREVIOUS = "previous-sense"  # moves to the top, as (related-to *previous-sense*)
# Where a second value goes, for the labels that hold one word.
_OVERFLOW = {"class": "other-classes", "case": "other-cases"}


class Builder:
    def __init__(
        self, grammar: PatternGrammar, vocabulary: Vocabulary, tokens: Sequence[Token]
    ) -> None:
        self._negating = grammar.procedures["negation"]
        self._lexicalising = grammar.procedures["lexicalise"]
        self._vocabulary = vocabulary
        self._tokens = tokens
        self._leans_back = False

    def build(self, match: Match) -> Structure:
        structure: Structure = {}
        self._fill(structure, match.rule.template or (), match)
        for conjunct in _conjuncts(structure)[1:]:
            _add_words(structure, "other-classes", classes(conjunct))
        if structure.pop(_NEGATED, None):
            structure = {"not": [structure]}
        if self._leans_back:
            structure.setdefault("related-to", []).insert(0, {"class": PREVIOUS_SENSE})
        return structure

    def _fill(
        self, structure: Structure, items: Sequence[Entry | Variable | str], match: Match
    ) -> None:
        bounds = match.bounds
        for item in items:
            if isinstance(item, Entry):
                # An entry whose variables all matched nothing is spliced out.
                for index in item.variables:
                    if bounds[index] < bounds[index + 1]:
                        break
                else:
                    if item.variables:
                        continue
                self._enter(structure, item, match)
            elif isinstance(item, Variable) and (part := match.parts.get(item.index)):
                self._fill(structure, part.rule.template or (), part)

    def _enter(self, structure: Structure, entry: Entry, match: Match) -> None:
        label = entry.label
        if label in (_NEGATED, _PREVIOUS):
            if self._words(entry, match):
                if label == _NEGATED:
                    structure[_NEGATED] = True
                elif not self._repeats_a_noun(match):
                    self._leans_back = True
        elif label in LIST_LABELS:
            _add_words(structure, label, self._words(entry, match))
        elif label in WORD_LABELS:
            self._enter_word(structure, entry, match)
        else:
            inner: Structure = {}
            self._fill(inner, entry.items, match)
            parts = _conjuncts(inner) if inner else []
            parts += [{"class": word} for word in self._words(entry, match, nested=False)]
            for part in parts:
                if label != _CONJUNCT and part.pop(_NEGATED, None):
                    if label in self._negating:
                        part = {"not": [part]}
                    else:
                        structure[_NEGATED] = True
                if part:
                    structure.setdefault(label, []).append(part)

    def _repeats_a_noun(self, match: Match) -> bool:
        """In "a number, or a sign for this number", *this* points inside the definition."""
        earlier = {token.lemma for token in self._tokens[: match.bounds[0]] if token.pos == "n"}
        return any(t.lemma in earlier for t in self._tokens[match.bounds[0] : match.bounds[-1]])

    def _enter_word(self, structure: Structure, entry: Entry, match: Match) -> None:
        label, words = entry.label, self._words(entry, match)
        if not words:
            return
        found = {label: " ".join(words)}
        first = entry.items[0]
        if label in self._lexicalising and isinstance(first, Variable) and not first.only:
            start, end = match.bounds[first.index : first.index + 2]
            if end - start == 1 and first.index not in match.parts:
                found = self._lexicalise(label, start, words[1:])
        if label not in structure:
            structure.update(found)
        elif label in _OVERFLOW:
            _add_words(structure, _OVERFLOW[label], [found[label]])

    def _lexicalise(self, label: str, position: int, following: list[str]) -> dict[str, str]:
        """Join a verb to its particle, or note a compound noun, where the dictionary lists it."""
        token = self._tokens[position]
        found = {label: token.lemma}
        if following:
            phrase = " ".join([token.lemma, *following])
            if self._vocabulary.lists(phrase, "v"):
                if self._vocabulary.is_idiom(token, following):
                    return {label: phrase}
                found["compound"] = phrase
            found["particle"] = " ".join(following)
        elif token.pos == "n":
            phrase = token.lemma
            for before in self._tokens[max(0, position - 2) : position][::-1]:
                if before.pos not in ("n", "adj"):
                    break
                phrase = f"{before.form} {phrase}"
                if self._vocabulary.lists(phrase, "n"):
                    found["compound"] = phrase
        if token.root:
            found["derived-from"] = token.root
        return found

    def _words(self, entry: Entry, match: Match, *, nested: bool = True) -> list[str]:
        """The entry's constants and bound words, and if `nested` the classes of its `*name`s."""
        words = []
        for item in entry.items:
            if isinstance(item, str):
                words.append(item)
            elif isinstance(item, Entry):
                continue
            elif item.index not in match.parts:
                for token in self._tokens[match.bounds[item.index] : match.bounds[item.index + 1]]:
                    if item.only == "form":
                        words.append(token.form)
                    elif not item.only or item.only in token.features:
                        words.append(token.lemma)
            elif nested:
                inner: Structure = {}
                self._fill(inner, [item], match)
                for part in _conjuncts(inner):
                    if _NEGATED not in part:
                        words += classes(part)
        return words


def _conjuncts(structure: Structure) -> list[Structure]:
    others: list[Structure] = structure.pop(_CONJUNCT, [])
    return [structure, *others]


def _add_words(structure: Structure, label: str, words: list[str]) -> None:
    for word in words:
        if word not in structure.get(label, ()) and (
            label != "other-classes" or word != structure.get("class")
        ):
            structure.setdefault(label, []).append(word)
