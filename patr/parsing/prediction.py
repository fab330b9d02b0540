"""Which rules are worth starting: the rule index and the left-corner filter (Moore 2004).

Only categories are looked at, and where a rule says `X`, anything is taken to be possible.
"""

from collections import defaultdict
from collections.abc import Container, Iterable
from functools import lru_cache

from patr.grammar.grammar import Grammar
from patr.grammar.productions import Expansion
from patr.grammar.statements import ANY
from patr.parsing.options import Options

# Rules with one first daughter: by their second daughter, if they have one, and then by mother.
Starts = list[tuple[str | None, list[tuple[str, list[Expansion]]]]]


class _Everything:
    def __contains__(self, _: object) -> bool:
        return True


EVERYTHING: Container[str] = _Everything()


def built_category(expansion: Expansion, category_feature: str) -> str:
    """The category that a rule builds, unless a priority union may change it."""
    changes = any(union.path[1:] in ((), (category_feature,)) for union in expansion.rule.unions)
    return ANY if changes else expansion.mother


class Prediction:
    def __init__(self, grammar: Grammar, options: Options, below: float | None = None) -> None:
        """With `below`, only the rules that cost less than that are ever started."""
        expansions = [e for e in grammar.expansions if below is None or e.rule.cost < below]
        self._options = options
        self._feature = grammar.parameters.category_feature
        self.empty_rules = [e for e in expansions if not e.daughters]
        self._rules = [e for e in expansions if e.daughters]
        self._by_first: dict[str, list[Expansion]] = defaultdict(list)
        for expansion in self._rules:
            self._by_first[expansion.daughters[0]].append(expansion)
        self._starts: dict[str, Starts] = {}
        self._nullable = self._find_nullable()
        self._corners: dict[str, set[str]] = defaultdict(set)
        self._corner_of: dict[str, set[str]] = defaultdict(set)
        for expansion in self._rules:
            mother = built_category(expansion, self._feature)
            for daughter in expansion.daughters:
                self._corners[mother].add(daughter)
                self._corner_of[daughter].add(mother)
                if not self._may_be_empty(daughter):
                    break
        self.ahead = lru_cache(512)(self._ahead)

    def starts(self, category: str) -> Starts:
        """The rules whose first daughter can be of this category."""
        starts = self._starts.get(category)
        if starts is None:
            if self._options.rule_index:
                rules = [
                    e for c in dict.fromkeys((category, ANY)) for e in self._by_first.get(c, ())
                ]
            else:
                rules = [e for e in self._rules if e.daughters[0] in (category, ANY)]
            groups: dict[str | None, dict[str, list[Expansion]]] = defaultdict(dict)
            for expansion in rules:
                second = expansion.daughters[1] if len(expansion.daughters) > 1 else None
                mother = built_category(expansion, self._feature)
                groups[second].setdefault(mother, []).append(expansion)
            starts = [(second, list(mothers.items())) for second, mothers in groups.items()]
            if self._options.rule_index:
                self._starts[category] = starts
        return starts

    def _ahead(self, next_words: frozenset[str]) -> Container[str]:
        """The categories that can begin with one of the next words' categories, or be empty."""
        if not self._options.left_corner or ANY in self._nullable:
            return EVERYTHING
        found = set(next_words | {ANY}) if next_words else set()
        stack = list(found)
        while stack:
            mothers = self._corner_of.get(stack.pop(), set())
            if ANY in mothers:
                return EVERYTHING
            stack += mothers - found
            found |= mothers
        return found | self._nullable | ({ANY} if self._nullable else set())

    def expected(self, needs: Iterable[str], ahead: Container[str]) -> Container[str]:
        """The categories that can begin one of `needs`, among those that can begin here at all."""
        found = set(needs)
        if not self._options.left_corner or ANY in found:
            return EVERYTHING
        stack = [*found, ANY] if found else []
        while stack:
            corners = self._corners.get(stack.pop(), set()) - found
            if ANY in corners:
                return EVERYTHING
            if isinstance(ahead, set):
                corners &= ahead
            stack += corners
            found |= corners
        return found | {ANY} if found else found

    def _may_be_empty(self, category: str) -> bool:
        nullable = self._nullable
        return bool(nullable) and (category == ANY or category in nullable or ANY in nullable)

    def _find_nullable(self) -> set[str]:
        self._nullable = {built_category(e, self._feature) for e in self.empty_rules}
        size = 0
        while size < len(self._nullable):
            size = len(self._nullable)
            for expansion in self._rules:
                if all(map(self._may_be_empty, expansion.daughters)):
                    self._nullable.add(built_category(expansion, self._feature))
        return self._nullable
