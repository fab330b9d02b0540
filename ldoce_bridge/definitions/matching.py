"""Match a hierarchy of phrasal patterns against a definition (Alshawi 1987).

A set of positions between words is one integer, so an element moves every partial match on at
once, and the well-formed substring table holds where each `*name` can end from each position.
Nothing backtracks: time is at worst cubic in the length of the definition.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ldoce_bridge.definitions.rules import (
    GAP,
    MANY,
    NEXT,
    ONE,
    Element,
    Group,
    PatternGrammar,
    Rule,
)
from ldoce_bridge.definitions.vocabulary import Token


@dataclass(slots=True)
class Match:
    """Element `i` of the rule covers the words from `bounds[i]` up to `bounds[i + 1]`."""

    rule: Rule
    bounds: list[int]
    parts: dict[int, "Match"]
    words: int  # those accounted for: all but the ones that && passed over

    def descendants(self) -> Iterator[tuple[int, "Match"]]:
        """This match and the subsidiary matches in it, each with its depth."""
        waiting = [(0, self)]
        while waiting:
            depth, match = waiting.pop()
            yield depth, match
            waiting.extend((depth + 1, part) for part in reversed(match.parts.values()))


@dataclass(slots=True)
class Attempt:
    """One step down the hierarchy. Only a most specific rule has its `match` worked out."""

    rule: Rule
    depth: int
    matched: bool
    match: Match | None = None


class Matcher:
    def __init__(self, tokens: Sequence[Token]) -> None:
        self._features = [token.features for token in tokens] + [frozenset()]
        self._everywhere = (2 << len(tokens)) - 1
        self._table: list[dict[Group, int]] = [{} for _ in self._features]
        self._ends: dict[tuple[Rule, int], list[int]] = {}
        masks: dict[str, int] = {}
        bit = 1
        for features in self._features:
            for feature in features:
                masks[feature] = masks.get(feature, 0) | bit
            bit <<= 1
        self._masks = masks

    def descend(self, grammar: PatternGrammar, pos: str) -> tuple[Match | None, list[Attempt]]:
        """The deepest match, and of those the one with most words; and the path taken."""
        attempts: list[Attempt] = []
        depths: dict[Rule, int] = {}
        waiting = [(0, rule) for rule in reversed(grammar.roots) if rule.pos == pos]
        while waiting:
            depth, rule = waiting.pop()
            # A rule with two mothers is entered again only by a longer path.
            if depths.get(rule, -1) >= depth:
                continue
            depths[rule] = depth
            matched = bool(self._reach(rule, 0) >> len(self._features) - 1)
            attempts.append(Attempt(rule, depth, matched))
            if matched:
                waiting.extend((depth + 1, daughter) for daughter in reversed(rule.daughters))
        deepest = max((attempt.depth for attempt in attempts if attempt.matched), default=0)
        best = None
        for attempt in attempts:
            if attempt.matched and attempt.depth == deepest:
                attempt.match = self._derive(attempt.rule, 0, len(self._features) - 1)
                if best is None or attempt.match.words > best.words:
                    best = attempt.match
        return best, attempts

    def _reach(self, rule: Rule, start: int) -> int:
        """The positions at which the rule can end."""
        here = 1 << start
        stages = [here]
        masks = self._masks
        for element in rule.elements:
            if element.kind == ONE:
                moved = (here & masks.get(element.feature, 0)) << 1
                here = moved | here if element.optional else moved
            elif element.kind == MANY and not here & masks.get(element.feature, 0):
                here = here if element.optional else 0
            else:
                here = self._step(element, here)
            if not here:
                return 0
            stages.append(here)
        self._ends[rule, start] = stages
        return here

    def _step(self, element: Element, here: int) -> int:
        """The positions that one element leads to from any of the positions `here`."""
        reached = here if element.optional else 0
        group = element.group
        if group is not None:
            while here:
                position = here.bit_length() - 1
                here ^= 1 << position
                features = self._features[position]
                if group.first.isdisjoint(features):
                    continue
                ends = self._table[position].get(group)
                if ends is None:
                    ends = 0
                    for rule in group.rules:
                        if not rule.first.isdisjoint(features):
                            ends |= self._reach(rule, position)
                    self._table[position][group] = ends
                reached |= ends
            return reached
        if element.kind == GAP:
            return self._everywhere & -(here & -here)
        mask = self._masks.get(element.feature, 0)
        if element.kind == NEXT:
            return here & mask
        here = (here & mask) << 1
        while here and element.kind == MANY:
            reached |= here
            here = (here & mask) << 1 & ~reached
        return reached | here

    def _derive(self, rule: Rule, start: int, end: int) -> Match:
        """Choose one way in which the rule covers `start` to `end`.

        A closing && takes as few words as it can, and so does any other &&. Every other element
        takes as many as it can, from left to right, and a `*name` takes its first fitting pattern.
        """
        elements, stages = rule.elements, self._ends[rule, start]
        count = len(elements)
        bounds = [start]
        if count and elements[-1].kind == GAP:
            count -= 1
            goal = stages[count] & (2 << end) - 1
            gaps = [index for index in range(count) if elements[index].kind == GAP]
            if gaps:
                self._walk(elements[:count], stages, goal, bounds, gaps[-1] + 1)
                here = 1 << bounds[-1]
                for element in elements[gaps[-1] + 1 : count]:
                    here = self._step(element, here)
                goal &= here
            self._walk(elements[:count], stages, 1 << goal.bit_length() - 1, bounds, count)
            bounds.append(end)
        else:
            self._walk(elements, stages, 1 << end, bounds, count)
        parts, words = {}, end - start
        for index, element in enumerate(elements):
            left, right = bounds[index], bounds[index + 1]
            if element.kind == GAP:
                words -= right - left
            elif element.group and left < right:
                for candidate in element.group.rules:
                    found = self._ends.get((candidate, left))
                    if found and found[-1] >> right & 1:
                        part = parts[index] = self._derive(candidate, left, right)
                        words -= right - left - part.words
                        break
        return Match(rule, bounds, parts, words)

    def _walk(
        self, elements: list[Element], stages: list[int], goal: int, bounds: list[int], until: int
    ) -> None:
        """Extend `bounds` over the elements before `until`, so that the rest can reach `goal`."""
        done = len(bounds) - 1
        viable = [goal] * (len(elements) + 1)
        for index in range(len(elements) - 1, done, -1):
            starts = stages[index]
            if starts & starts - 1:
                starts = self._starts(elements[index], starts, viable[index + 1])
            viable[index] = starts
        for index in range(done, until):
            ends = viable[index + 1]
            if ends & ends - 1:
                ends &= self._step(elements[index], 1 << bounds[-1])
                if elements[index].kind == GAP:
                    ends &= -ends
            bounds.append(ends.bit_length() - 1)

    def _starts(self, element: Element, starts: int, ends: int) -> int:
        """Those of `starts` from which the element reaches one of `ends`."""
        if element.kind == ONE:
            before = ends >> 1 & self._masks.get(element.feature, 0)
            return starts & (before | ends if element.optional else before)
        kept = 0
        starts &= (1 << ends.bit_length()) - 1
        while starts:
            bit = starts & -starts
            starts ^= bit
            if self._step(element, bit) & ends:
                kept |= bit
        return kept
