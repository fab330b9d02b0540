"""The chart: left-corner parsing from left to right, with equal edges packed (Moore 2004)."""

from collections import Counter
from collections.abc import Container, Iterable, Iterator
from time import monotonic

from patr.errors import LimitError
from patr.grammar.productions import Production
from patr.grammar.statements import ANY
from patr.limits import current_limits
from patr.parsing.forest import Edge, Way
from patr.parsing.items import Items, Sign, State
from patr.parsing.lattice import Lattice
from patr.parsing.prediction import EVERYTHING, Prediction
from patr.parsing.vocabulary import Vocabulary, Word

# Another way to an edge that exists takes about this share of a new edge's memory.
_WAYS_PER_EDGE = 10


class Chart:
    def __init__(
        self,
        lattice: Lattice,
        goals: Iterable[str],
        vocabulary: Vocabulary,
        items: Items,
        prediction: Prediction,
        deadline: float,
    ) -> None:
        self.lattice = lattice
        self._vocabulary = vocabulary
        self._items = items
        self._prediction = prediction
        self._limits = current_limits()
        self._deadline = deadline
        self._work = 0
        # For each position: the finished edges that end there,
        self.finished: list[list[Edge]] = []
        # the unfinished ones, by the category that they need and by their state,
        self.waiting: list[dict[str, dict[State, list[Edge]]]] = []
        # and the categories that are of use if they begin there.
        self._expected: list[Container[str]] = []
        self._fill(goals)

    def spanning(self) -> list[Edge]:
        """The finished edges over the whole sentence."""
        return [edge for edge in self.finished[-1] if edge.start == 0]

    def constituents(self) -> Iterator[Edge]:
        return (edge for edges in self.finished for edge in edges)

    def _fill(self, goals: Iterable[str]) -> None:
        positions = range(len(self.lattice.tokens) + 1)
        beginning: list[set[str]] = [set() for _ in positions]
        ending: list[list[tuple[int, Word]]] = [[] for _ in positions]
        for start, end, word in self.lattice.occurrences:
            beginning[start].add(word.category)
            ending[end].append((start, word))
        for end in positions:
            self._end = end
            self._ahead = self._prediction.ahead(frozenset(beginning[end]))
            self._packed: list[dict[State | Sign, Edge]] = [{} for _ in range(end + 1)]
            self._agenda: list[Edge] = []
            self._empty: list[Edge] = []
            self.finished.append([])
            self.waiting.append({})
            self._expected.append(EVERYTHING)
            # The empty edges come first, so that every later edge finds them all in place.
            self._add_empty_rules()
            self._run_agenda()
            for start, word in reversed(ending[end]):
                if word.category in self._expected[start]:
                    structure = self._vocabulary.chart_structure(word, self._items.restrictor)
                    self._add(start, self._items.sign(word.category, structure), (None, None, word))
            self._run_agenda()
            self._expected[end] = self._prediction.expected(
                self._needs() if end else goals, self._ahead
            )
        self._packed = []

    def _needs(self) -> Iterator[str]:
        for need, states in self.waiting[self._end].items():
            if any(edge.start < self._end for edges in states.values() for edge in edges):
                yield need

    def _add_empty_rules(self) -> None:
        for expansion in self._prediction.empty_rules:
            for production in expansion.productions:
                if (sign := self._items.empty(production)) is not None:
                    self._add(self._end, sign, (None, None, production))

    def _add(self, start: int, item: State | Sign, way: Way) -> None:
        packed = self._packed[start]
        edge = packed.get(item)
        if edge is not None:
            edge.ways.append(way)
            self._work += 1
            return
        edge = packed[item] = Edge(start, self._end, item, [way])
        self._agenda.append(edge)
        self._work += _WAYS_PER_EDGE
        left, right, _ = way
        below = right if right is not None and right.start == start else left
        if below is not None and below.end == self._end and below.start == start:
            edge.height = below.height + 1
            if edge.height > self._limits.stacked_edges:
                raise self._runaway("stacked_edges", _stack_under(edge))

    def _run_agenda(self) -> None:
        agenda = self._agenda
        most = self._limits.edges * _WAYS_PER_EDGE
        waiting = self.waiting[self._end]
        while agenda:
            edge = agenda.pop()
            item = edge.item
            if type(item) is State:
                waiting.setdefault(item.need, {}).setdefault(item, []).append(edge)
                for empty in self._empty:
                    if item.need in (ANY, empty.sign.category):
                        self._extend({item: [edge]}, empty)
                continue
            self.finished[self._end].append(edge)
            if edge.start == self._end:
                self._empty.append(edge)
            self._start_rules(edge)
            before = self.waiting[edge.start]
            category = edge.sign.category
            if category in before:
                self._extend(before[category], edge)
            if category != ANY and ANY in before:
                self._extend(before[ANY], edge)
            if self._work > most:
                raise self._runaway("edges", [e for p in self._packed for e in p.values()])
            if monotonic() > self._deadline:
                raise self._runaway("seconds", [e for p in self._packed for e in p.values()])

    def _start_rules(self, edge: Edge) -> None:
        items, sign, start = self._items, edge.sign, edge.start
        ahead, expected = self._ahead, self._expected[start]
        has = items.mask(sign)
        for second, mothers in self._prediction.starts(sign.category):
            if second is not None and second not in ahead:
                continue
            for mother, expansions in mothers:
                if mother not in expected:
                    continue
                for expansion in expansions:
                    for state in items.initial(expansion):
                        if state.forbids & has:
                            continue
                        result = state.memo.get(sign, state)
                        if result is state:
                            result = items.advance(state, sign)
                        if result and (type(result) is not State or result.need in ahead):
                            self._add(start, result, (None, edge, state.production))

    def _extend(self, states: dict[State, list[Edge]], edge: Edge) -> None:
        items, sign, ahead = self._items, edge.sign, self._ahead
        has = items.mask(sign)
        for state, actives in states.items():
            if state.forbids & has:
                continue
            result = state.memo.get(sign, state)
            if result is state:
                result = items.advance(state, sign)
            if result and (type(result) is not State or result.need in ahead):
                for active in actives:
                    # An edge of empty daughters was made before anything was known to expect.
                    if active.start < active.end or state.mother in self._expected[active.start]:
                        self._add(active.start, result, (active, edge, state.production))

    def _runaway(self, limit: str, edges: Iterable[Edge]) -> LimitError:
        hows = (edge.ways[0][2] for edge in edges)
        busiest = Counter(how.expansion for how in hows if isinstance(how, Production))
        if not busiest:
            return self._limits.exceeded(limit)
        rule = busiest.most_common(1)[0][0].rule
        what = "keeps building larger structures" if limit == "stacked_edges" else "built the most"
        return self._limits.exceeded(limit, rule.place, f"the rule {rule.title} {what}")


def _stack_under(edge: Edge) -> Iterator[Edge]:
    """The edge, and those under it that are over the same words."""
    below: Edge | None = edge
    while below is not None:
        yield below
        below = next(
            (e for e in below.ways[0][1::-1] if isinstance(e, Edge) and e.span == edge.span), None
        )
