"""What the explanations of one parser's sentences have in common, and the bare category trees."""

from collections.abc import Container, Hashable, Sequence
from dataclasses import replace
from functools import cached_property
from math import inf
from weakref import WeakKeyDictionary

from patr.errors import LimitError
from patr.grammar.productions import Expansion
from patr.grammar.statements import ANY
from patr.limits import current_limits, using_limits
from patr.parsing.chart import Chart
from patr.parsing.forest import Edge, Forest
from patr.parsing.items import Items, Sign, State
from patr.parsing.lattice import Lattice
from patr.parsing.options import Options
from patr.parsing.parser import Parser
from patr.parsing.prediction import EVERYTHING, Prediction, built_category
from patr.workbench.diagnosis.lenient import LenientItems
from patr.workbench.diagnosis.origins import Tracer

_MOST_ITEMS = 20_000
_MOST_EDGES = 8_000


class Backbone:
    """The edges of the trees that a sentence would have if there were no features."""

    def __init__(self, forest: Forest) -> None:
        self.is_empty = not forest.top.ways
        self._edges: set[Hashable] = set()
        for edge in forest.edges:
            if isinstance(edge.item, State):
                self._edges.add((edge.item.production.expansion, edge.item.found, *edge.span))
            elif edge.item is not None:
                self._edges.add((edge.item.category, *edge.span))

    def has(self, item: State | Sign, start: int, end: int) -> bool:
        return isinstance(item, State) or (item.category, start, end) in self._edges

    def reaches(self, expansion: Expansion, found: int, start: int, end: int) -> bool:
        """Whether it is of use for a rule to have found so many daughters over this span."""
        if found == len(expansion.daughters):
            return (expansion.mother, start, end) in self._edges
        return (expansion, found, start, end) in self._edges


class _OpenEnded(Prediction):
    """Takes it that anything may follow the last word."""

    def _ahead(self, next_words: frozenset[str]) -> Container[str]:
        return super()._ahead(next_words) if next_words else EVERYTHING


class Bench:
    def __init__(self, parser: Parser, whole: bool) -> None:
        self.grammar = parser.grammar
        self.vocabulary = parser.vocabulary
        options = Options(unification=parser.options.unification, packing_restrictor=not whole)
        self.prediction = Prediction(self.grammar, options)
        self.items = LenientItems(self.grammar, options)
        self.tracer = Tracer(self.vocabulary)

    @cached_property
    def has_features(self) -> bool:
        grammar = self.grammar
        stated = any(rule.conditions or rule.constraints for rule in grammar.rules)
        return self.items.options.unification and (stated or grammar.format == "tdl")

    @cached_property
    def _bare_items(self) -> Items | None:
        feature = self.grammar.parameters.category_feature
        if any(built_category(e, feature) == ANY for e in self.grammar.expansions):
            return None
        return Items(self.grammar, Options(unification=False))

    def backbone(self, lattice: Lattice, goals: Sequence[str]) -> Backbone | None:
        """None if it would take long to find, or if only features say what a rule builds."""
        if self._bare_items is None:
            return None
        if (chart := self._chart(lattice, goals, self._bare_items, self.prediction)) is None:
            return None
        roots = [e for e in chart.spanning() if ANY in goals or e.sign.category in goals]
        return Backbone(Forest(Edge(0, 0, None, [(None, e, e.ways[0][2]) for e in roots])))

    def open_chart(self, lattice: Lattice, goals: Sequence[str]) -> Chart | None:
        """The chart for the beginning of a sentence, if it is not too large."""
        return self._chart(lattice, goals, *self._open_ended)

    @cached_property
    def _open_ended(self) -> tuple[Items, Prediction]:
        options = replace(self.items.options, quick_check=True, memoise=False)
        return Items(self.grammar, options), _OpenEnded(self.grammar, options)

    def _chart(
        self, lattice: Lattice, goals: Sequence[str], items: Items, prediction: Prediction
    ) -> Chart | None:
        try:
            with using_limits(replace(current_limits(), edges=_MOST_EDGES)):
                return Chart(lattice, goals, self.vocabulary, items, prediction, inf)
        except LimitError:
            return None

    @property
    def size(self) -> int:
        opened = self.__dict__.get("_open_ended")
        return self.items.size + (opened[0].size if opened else 0)


_benches: WeakKeyDictionary[Parser, dict[bool, Bench]] = WeakKeyDictionary()


def bench_of(parser: Parser, whole: bool = False) -> Bench:
    """`whole` keeps the features that the packing restrictor leaves out."""
    benches = _benches.setdefault(parser, {})
    if whole in benches and benches[whole].size > _MOST_ITEMS:
        benches.pop(whole).items.forget()
    if whole not in benches:
        benches[whole] = Bench(parser, whole)
    return benches[whole]
