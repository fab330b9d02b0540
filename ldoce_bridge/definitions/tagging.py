"""The lemmatiser and tagger in front of both definition parsers: the cheapest path of tags."""

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from ldoce_bridge.definitions.text import Splitter, Words
from ldoce_bridge.definitions.vocabulary import Reading, Token, Vocabulary
from ldoce_bridge.definitions.word_lists import END, GOVERNED, WordLists

# Longer than any dictionary's definitions; what comes later cannot change the head.
MOST_WORDS = 200
_LONGEST_NAME = 4
# Two neighbours with this many readings between them are worth a look-up as a compound.
_IN_DOUBT = 6
_IN_NOUN_PHRASE = ("det", "premod", "head")
_STOPS = (";", ".", ":")


class _Path(NamedTuple):
    cost: float
    token: Token | None
    before: "_Path | None"
    tag: str
    conjunct: str  # the tag before the conjunction that the path ends in
    verb: str  # the tag of the last verb


class Tagger:
    def __init__(self, lists: WordLists, vocabulary: Vocabulary) -> None:
        self._lists = lists
        self._vocabulary = vocabulary
        self.splitter = Splitter(lists)
        self._verbs = self._tags_with("verb")
        self._modifiers = self._tags_with("premod")
        self._joints = self._tags_with("joint")

    def _tags_with(self, feature: str) -> set[str]:
        return {tag for tag, features in self._lists.tag_features.items() if feature in features}

    def tag(self, words: Words, pos: str) -> list[Token]:
        """Give each word of a definition of a `pos` its likeliest reading."""
        after, unlisted = self._lists.after, self._lists.unlisted
        like_neighbour, like_verb, like_opening = self._lists.parallel
        verbs, joints = self._verbs, self._joints
        opening = after[f"{pos}-start"]
        paths = [_Path(0.0, None, None, f"{pos}-start", "", "")]
        previous = "."
        for form in words.forms[:MOST_WORDS]:
            extended = []
            readings = self._vocabulary.readings(form, opens=previous in ".)")
            compounds = self._compound_tags(paths, readings)
            for token, own_cost in readings:
                tag, least, best = token.tag, 1e9, paths[0]
                for path in paths:
                    cost = path.cost + after[path.tag].get(tag, unlisted)
                    if tag in compounds and path.tag in self._modifiers:
                        cost -= self._lists.compound
                    if path.conjunct:
                        if tag == path.conjunct:
                            cost -= like_neighbour
                        elif tag == path.verb:
                            cost -= like_verb
                    elif previous == ";" and opening.get(tag, unlisted) <= 0.5:
                        cost -= like_opening
                    if cost < least:
                        least, best = cost, path
                conjunct = (best.conjunct or best.tag) if tag in joints else ""
                verb = tag if tag in verbs else "" if tag == "stop" else best.verb
                if not verb and pos == "v":
                    verb = "base"
                extended.append(_Path(least + own_cost, token, best, tag, conjunct, verb))
            paths, previous = extended, form
        last: _Path | None = min(paths, key=lambda p: p.cost + after[p.tag].get(END, unlisted))
        tokens = []
        while last and last.token:
            tokens.append(last.token)
            last = last.before
        return self._in_context(tokens[::-1], words.specified)

    def _compound_tags(self, paths: list[_Path], readings: list[Reading]) -> list[str]:
        """The tags with which a word ends a compound that the dictionary lists."""
        before = paths[0].token
        if before is None or len(paths) + len(readings) < _IN_DOUBT:
            return []
        if not any(path.tag in self._modifiers for path in paths):
            return []
        return [
            token.tag
            for token, _ in readings
            if token.pos == "n" and self._vocabulary.lists(f"{before.form} {token.lemma}", "n")
        ]

    def _particles(self, tokens: list[Token]) -> Iterator[int]:
        """The places of the words that belong to a listed phrasal verb, as in *get rid of*."""
        for index, verb in enumerate(tokens[:-1]):
            if verb.pos != "v":
                continue
            # A passive has no object, so in "carried on the arm" the preposition stays one.
            if "vtrans" in verb.features and "prep" in tokens[index + 1].features:
                continue
            for size in (1, 2):
                following = [token.form for token in tokens[index + 1 : index + 1 + size]]
                if " ".join([verb.lemma, *following]) in self._lists.phrasal:
                    yield from range(index + 1, index + 1 + size)

    def _opens_clause(self, word: Token, following: list[Token]) -> bool:
        """*Before* is no preposition in "before the type is broken up"."""
        if "wh" not in self._lists.closed.get(word.form, ()):
            return False
        rest = (token for token in following if token.features.isdisjoint(_IN_NOUN_PHRASE))
        return "tensed" in next(rest, word).features

    def _in_context(self, tokens: list[Token], specified: set[int]) -> list[Token]:
        lists, result = self._lists, tokens[:1]
        particles = set(self._particles(tokens))
        for index, token in enumerate(tokens[1:], 1):
            before = tokens[index - 1]
            if index in specified and (token.tag == "det" or token.features & {"head", "premod"}):
                if before.tag == "comma":
                    result.pop()
                if before.tag in ("comma", "mod") or "head" in before.features:
                    if before.tag == "mod":
                        result[-1] = self._vocabulary.retagged(before, "sg")
                    result.append(self._vocabulary.token("especially", "especially", "such"))
            if index in particles:
                token = self._vocabulary.retagged(token, "particle")
            elif token.tag == "pred" and _follows_that_is(tokens[:index]):
                # "that is easily frightened" says what is done to the head.
                readings = (other for other, _ in self._vocabulary.readings(token.form))
                token = next((other for other in readings if other.tag == "ed"), token)
            elif token.tag == "prep" and self._opens_clause(token, tokens[index + 1 :]):
                token = self._vocabulary.retagged(token, "wh")
            elif token.form in lists.governors:
                heads, endings = lists.governors[token.form]
                if before.lemma in heads or (before.pos == "n" and before.lemma.endswith(endings)):
                    token = replace(token, features=token.features | {GOVERNED})
            result.append(token)
        return result

    def with_names(self, words: Words) -> Words:
        """Join the capitalised words that the dictionary lists as one name: *North America*."""
        forms, joined, index = words.forms[:MOST_WORDS], Words(), 0
        while index < len(forms):
            end = index
            while end < min(len(forms), index + _LONGEST_NAME) and forms[end][0].isupper():
                end += 1
            while end > index + 1 and not self._is_name(forms[index:end]):
                end -= 1
            end = max(end, index + 1)
            if index in words.specified:
                joined.specified.add(len(joined.forms))
            joined.forms.append(" ".join(forms[index:end]))
            index = end
        return joined

    def _is_name(self, forms: list[str]) -> bool:
        return self._vocabulary.is_headword(" ".join(forms).lower())

    def without_asides(self, words: Words, pos: str) -> Words:
        """Drop what is in brackets, but for a typical object and a restriction such as (of hair).

        A colon brings in examples, and ends the definition.
        """
        forms = words.forms[: MOST_WORDS * 5]
        if not any(mark in forms for mark in "():"):
            return words
        kept: list[int] = []
        restriction: list[int] = []
        index = 0
        if pos == "v" and forms[1:2] == [":"] and not self._vocabulary.lists(forms[0], "v"):
            index = 2  # A subject label: "baseball: hit ...".
        while index < len(forms) and (forms[index] != ":" or not kept):
            if forms[index] != "(":
                if forms[index] != ")" and (kept or forms[index] not in _STOPS):
                    kept.append(index)
                index += 1
                continue
            end, depth = index, 0
            for end in range(index, len(forms)):
                depth += (forms[end] == "(") - (forms[end] == ")")
                if not depth:
                    break
            inside = [i for i in range(index + 1, end + bool(depth)) if forms[i] not in "()"]
            while inside[2:] and forms[inside[0]].lower() in self._lists.restrictors:
                del inside[0]
            if inside[1:] and forms[inside[0]].lower() == "of":
                if pos != "n" and not restriction and not depth:
                    restriction = [index, *inside, end]
            elif inside and kept and self._is_object(forms, kept[-1], inside, end + 1, pos):
                # In a noun's definition, (especially ...) is about the head.
                kept += inside if pos != "n" or inside[0] not in words.specified else []
            index = end + 1
        if not kept and not restriction:
            kept = [index for index, form in enumerate(forms) if form not in "():"]
        kept = restriction + kept
        specified = {new for new, old in enumerate(kept) if old in words.specified}
        return Words([forms[index] for index in kept], specified)

    def _is_object(
        self, forms: list[str], before: int, inside: list[int], after: int, pos: str
    ) -> bool:
        def tags(index: int) -> set[str]:
            readings = self._vocabulary.readings(forms[index]) if index < len(forms) else ()
            return {feature for token, _ in readings for feature in token.features} or {END}

        if not tags(inside[0]) & {"det", "pron", "num", "adj", "sg", "pl", "mod"}:
            return False
        if tags(inside[0]) & {"prep", "to", "such", "wh"} or forms[inside[0]].isupper():
            return False
        if not tags(inside[-1]) & {"sg", "pl", "pron", "name"} or "det" in tags(after):
            return False
        if tags(before) & {"prep", "particle"}:
            return bool(tags(after) & {END, "stop", "prep", "to", "comma", "conj"})
        opens_clause = before == 0 or bool(tags(before - 1) & {"to", "stop", "conj", "close"})
        return pos == "v" and "base" in tags(before) and (opens_clause or before == 1)


def _follows_that_is(before: list[Token]) -> bool:
    return [token.tag for token in before[-5:] if token.tag not in ("adv", "not")][-2:] == [
        "rel",
        "be",
    ]
