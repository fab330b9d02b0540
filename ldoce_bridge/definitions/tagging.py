"""The lemmatiser and tagger in front of both definition parsers: the cheapest path of tags."""

from dataclasses import replace
from typing import NamedTuple

from ldoce_bridge.definitions.text import Splitter, Words
from ldoce_bridge.definitions.vocabulary import Token, Vocabulary
from ldoce_bridge.definitions.word_lists import END, GOVERNED, WordLists

# Longer than any dictionary's definitions; what comes later cannot change the head.
MOST_WORDS = 200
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
            for token, own_cost in self._vocabulary.readings(form, opens=previous in ".)"):
                tag, least, best = token.tag, 1e9, paths[0]
                for path in paths:
                    cost = path.cost + after[path.tag].get(tag, unlisted)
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

    def _in_context(self, tokens: list[Token], specified: set[int]) -> list[Token]:
        lists, result = self._lists, tokens[:1]
        for index, token in enumerate(tokens[1:], 1):
            before = tokens[index - 1]
            if index in specified and (token.tag == "det" or token.features & {"head", "premod"}):
                if before.tag == "comma":
                    result.pop()
                if before.tag in ("comma", "mod") or "head" in before.features:
                    if before.tag == "mod":
                        result[-1] = self._vocabulary.retagged(before, "sg")
                    result.append(self._vocabulary.token("especially", "especially", "such"))
            if before.pos == "v" and f"{before.lemma} {token.form}" in lists.phrasal:
                token = self._vocabulary.retagged(token, "particle")
            elif token.form in lists.governors:
                heads, endings = lists.governors[token.form]
                if before.lemma in heads or (before.pos == "n" and before.lemma.endswith(endings)):
                    token = replace(token, features=token.features | {GOVERNED})
            result.append(token)
        return result

    def without_asides(self, words: Words, pos: str, *, sentences: bool = False) -> Words:
        """Drop what is in brackets, but for a typical object and a restriction such as (of hair).

        A colon brings in examples, and ends the definition unless it may have several `sentences`.
        """
        forms = words.forms[: MOST_WORDS * 5]
        if not any(mark in forms for mark in "():"):
            return words
        kept: list[int] = []
        restriction: list[int] = []
        index = 0
        while index < len(forms) and (sentences or forms[index] != ":" or not kept):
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
            if inside[1:] and forms[inside[0]].lower() == "of":
                if pos != "n" and not restriction and not depth:
                    restriction = [index, *inside, end]
            elif inside and kept and self._is_object(forms, kept[-1], inside, end + 1, pos):
                kept += inside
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
            return {token.tag for token, _ in readings} or {END}

        if not tags(inside[0]) & {"det", "pron", "num", "adj", "sg", "pl", "mod"}:
            return False
        if tags(inside[0]) & {"prep", "to", "such", "wh"} or forms[inside[0]].isupper():
            return False
        if not tags(inside[-1]) & {"sg", "pl", "pron", "name"} or "det" in tags(after):
            return False
        if tags(before) & {"prep", "particle"}:
            return bool(tags(after) & {END, "stop", "prep", "comma", "conj"})
        opens_clause = before == 0 or bool(tags(before - 1) & {"to", "stop", "conj", "close"})
        return pos == "v" and "base" in tags(before) and (opens_clause or before == 1)
