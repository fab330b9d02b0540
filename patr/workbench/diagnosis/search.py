"""The tree for a sentence that breaks the least: a best-first chart in which clashes cost.

All that the grammar does allow is built first. Then the combinations that failed are tried again,
those first that clash least and leave the fewest pieces (after Mellish 1989). Work is counted,
not timed, so the same sentence always has the same answer.
"""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field
from heapq import heapify, heappop, heappush
from itertools import count
from typing import NamedTuple

from patr.features.editing import restricted
from patr.features.structure import ANYTHING
from patr.grammar.descriptions import solve
from patr.grammar.productions import Production
from patr.grammar.statements import ANY, Root
from patr.lexicon import Entry
from patr.parsing.items import Sign, State
from patr.parsing.lattice import Lattice, Occurrence
from patr.parsing.vocabulary import Word
from patr.workbench.diagnosis.bench import Backbone, Bench
from patr.workbench.diagnosis.lenient import BESIDES, CATEGORY, MOST, VALUE, Fault

# What it costs to give a dictionary's word a frame that it lacks.
FRAME = 1.2
# Trees that cost this much more than the best are still worth a mention.
MARGIN = 0.65
# The weight of the costs of words and rules, which decide between like faults.
_UNLIKELIHOOD = 0.04
_LAST_RESORT, _NODE, _EMPTY = 0.3, 0.01, 0.05
# The weight of each piece that a phrase leaves unjoined. It orders the search, not the results.
_PIECE = 0.2
# One unit of work is about a microsecond.
_STRICT_WORK, _LENIENT_WORK, _WORK_AFTER_A_TREE = 350_000, 280_000, 200_000
_PAIR, _UNIFICATION, _PER_NODE, _NEW_WORD = 1, 25, 1.5, 300
_HIGHEST_STACK = 25


@dataclass(eq=False, slots=True)
class Attempt:
    """An edge, with the one way of building it that costs least."""

    start: int
    end: int
    item: State | Sign
    step: Production | Word | Root
    left: "Attempt | None" = None
    right: "Attempt | None" = None
    # Those of this step alone.
    faults: tuple[Fault, ...] = ()
    # Of all the faults under it; `cost` adds how unlikely its words and rules are.
    penalty: float = 0.0
    cost: float = 0.0
    height: int = 0
    # Other faulty ways to the same edge.
    rivals: "list[Attempt]" = field(default_factory=list)

    def daughters(self) -> "list[Attempt]":
        """The finished edges that it has found."""
        earlier = self.left.daughters() if self.left else []
        return earlier + ([self.right] if self.right else [])

    def steps(self) -> "Iterator[Attempt]":
        """It and all under it, from left to right and from the bottom up."""
        for part in (self.left, self.right):
            if part is not None:
                yield from part.steps()
        yield self


class _Pair(NamedTuple):
    state: State
    left: Attempt | None
    right: Attempt
    lenient: bool


class Invention(NamedTuple):
    """An entry that the dictionary lacks. Its words are made only if it is worth the work."""

    start: int
    end: int
    form: str
    entry: Entry


_Task = Attempt | _Pair | Invention


def outline(lattice: Lattice, inventions: Sequence[Invention]) -> Lattice:
    """The lattice, with a bare word for each category that an invention would add to it."""
    known = {(start, end, word.category) for start, end, word in lattice.occurrences}
    added = {
        key: Occurrence(start, end, Word(form, entry.category, ANYTHING, entry))
        for start, end, form, entry in inventions
        if (key := (start, end, entry.category)) not in known
    }
    return Lattice(lattice.tokens, [*lattice.occurrences, *added.values()])


class Search:
    def __init__(
        self,
        bench: Bench,
        lattice: Lattice,
        roots: Sequence[Root] = (),
        backbone: Backbone | None = None,
        inventions: Sequence[Invention] = (),
    ) -> None:
        self._bench, self._items, self._backbone = bench, bench.items, backbone
        self._inventions = inventions
        self._lattice = lattice
        self._length = length = len(lattice.tokens)
        positions = range(length + 1)
        words = outline(lattice, inventions).occurrences
        self._ahead = [
            bench.prediction.ahead(frozenset(w.category for start, _, w in words if start == p))
            for p in positions
        ]
        self._signs: list[dict[str, list[Attempt]]] = [defaultdict(list) for _ in positions]
        self._states: list[dict[str, list[Attempt]]] = [defaultdict(list) for _ in positions]
        self._best: dict[Hashable, Attempt] = {}
        self._agenda: list[tuple[float, int, float, _Task]] = []
        self._later: list[tuple[float, int, int, _Task]] = []
        self._before, self._after = [0.0] * (length + 1), [0.0] * (length + 1)
        self._order = count()
        self._is_strict = True
        self._bound = MOST
        self._work = 0.0
        self._most_work: float = _STRICT_WORK
        grammar = bench.grammar
        self._goals = [
            (root, restricted(goal, self._items.restrictor))
            for root in roots
            for goal in solve(root.conditions, grammar.template)
        ]
        self._trees: list[Attempt] = []
        # Whether the work allowed was enough to try everything.
        self.is_complete = True
        self._start()

    def constituents(self) -> list[Attempt]:
        """The finished edges that break nothing."""
        every = (edge for signs in self._signs for edge in signs[ANY])
        return [edge for edge in every if not edge.penalty]

    def trees(self) -> list[tuple[float, Attempt]]:
        """The costs of the trees that break least, each with a part that holds all its faults."""
        self._is_strict = False
        self._estimate_pieces()
        self._later += [
            (FRAME + _UNLIKELIHOOD * i.entry.cost, i.start, i.end, i) for i in self._inventions
        ]
        self._agenda = [
            (cost + self._before[start] + self._after[end], next(self._order), cost, task)
            for cost, start, end, task in self._later
        ]
        heapify(self._agenda)
        self._most_work = self._work + _LENIENT_WORK
        self._run()
        found = [(tree.cost, tree) for tree in self._trees if tree.penalty]
        found += [
            (tree.cost - edge.cost + rival.cost, rival)
            for _, tree in found
            for edge in tree.steps()
            if edge.penalty == tree.penalty
            for rival in edge.rivals
        ]
        found.sort(key=lambda pair: pair[0])
        return [(cost, tree) for cost, tree in found if cost <= found[0][0] + MARGIN]

    def _start(self) -> None:
        for occurrence in self._lattice.occurrences:
            self._add_word(occurrence, 0.0)
        for expansion in self._bench.prediction.empty_rules:
            for production in expansion.productions:
                if (sign := self._items.empty(production)) is not None:
                    for position in range(self._length + 1):
                        self._offer(Attempt(position, position, sign, production, cost=_EMPTY))
        self._run()

    def _add_word(self, occurrence: Occurrence, penalty: float) -> None:
        start, end, word = occurrence
        structure = self._bench.vocabulary.chart_structure(word, self._items.restrictor)
        edge = Attempt(start, end, self._items.sign(word.category, structure), word)
        edge.penalty = penalty
        edge.cost = penalty + _UNLIKELIHOOD * word.cost + _LAST_RESORT * word.last_resort
        self._offer(edge)

    def _estimate_pieces(self) -> None:
        spans = sorted({(e.start, e.end) for e in self.constituents() if e.start < e.end})
        last = self._length
        self._before = [_PIECE * position for position in range(last + 1)]
        self._after = self._before[::-1]
        for start, end in spans:
            self._before[end] = min(self._before[end], self._before[start] + _PIECE)
        for start, end in reversed(spans):
            self._after[start] = min(self._after[start], self._after[end] + _PIECE)

    def _push(self, task: _Task, start: int, end: int, cost: float, faulty: bool) -> None:
        if faulty and self._is_strict:
            self._later.append((cost, start, end, task))
        else:
            priority = cost + self._before[start] + self._after[end]
            heappush(self._agenda, (priority, next(self._order), cost, task))

    def _offer(self, edge: Attempt) -> None:
        if self._backbone is None or self._backbone.has(edge.item, edge.start, edge.end):
            self._push(edge, edge.start, edge.end, edge.cost, edge.penalty > 0)

    def _run(self) -> None:
        agenda = self._agenda
        while agenda:
            if self._work > self._most_work:
                self.is_complete = False
                return
            _, _, cost, task = heappop(agenda)
            self._work += _PAIR
            if self._trees and cost > self._bound:
                continue
            if isinstance(task, Attempt):
                self._enter(task)
            elif isinstance(task, _Pair):
                self._combine(task)
            else:
                self._work += _NEW_WORD
                for word in self._bench.vocabulary.words_of_entry(task.form, task.entry):
                    self._add_word(Occurrence(task.start, task.end, word), FRAME)

    def _enter(self, edge: Attempt) -> None:
        item, start, end = edge.item, edge.start, edge.end
        if isinstance(item, Sign) and (start, end) == (0, self._length):
            self._finish(edge, item)
        known = self._best.get((start, end, item))
        if known is not None and known.cost <= edge.cost + 1e-9:
            if known.penalty and edge.cost <= known.cost + MARGIN:
                known.rivals.append(edge)
            return
        self._best[start, end, item] = edge
        if known is not None and known.penalty:
            edge.rivals.append(known)
        self._work += _PER_NODE * self._items.profile(item).size / 2
        if isinstance(item, State):
            need = item.production.expansion.daughters[item.found]
            self._states[end][need].append(edge)
            for right in self._signs[end].get(need, ()):
                self._pair(item, edge, right)
            return
        for category in dict.fromkeys((item.category, ANY)):
            self._signs[start][category].append(edge)
            for left in self._states[start].get(category, ()):
                assert isinstance(left.item, State)
                self._pair(left.item, left, edge)
        for second, mothers in self._bench.prediction.starts(item.category):
            if second is None or second in self._ahead[end]:
                for _, expansions in mothers:
                    for expansion in expansions:
                        if self._backbone is None or self._backbone.reaches(
                            expansion, 1, start, end
                        ):
                            for state in self._items.initial(expansion):
                                self._pair(state, None, edge)

    def _pair(self, state: State, left: Attempt | None, right: Attempt) -> None:
        self._work += _PAIR * 2
        start, cost, penalty = right.start, right.cost, right.penalty
        if left is not None:
            start, cost, penalty = left.start, cost + left.cost, penalty + left.penalty
            if self._backbone is not None and not self._backbone.reaches(
                state.production.expansion, state.found + 1, start, right.end
            ):
                return
        sign = right.item
        assert isinstance(sign, Sign)
        wanted, found = self._items.profile(state), self._items.profile(sign)
        guess: float = (wanted.paths & found.paths).bit_count()
        guess -= (wanted.values & found.values).bit_count()
        if wanted.categories and sign.category not in wanted.categories:
            guess = CATEGORY + BESIDES * min(guess, 2)
        if penalty + guess <= self._bound:
            pair = _Pair(state, left, right, guess > 0)
            self._push(pair, start, right.end, cost + guess, penalty + guess > 0)

    def _combine(self, pair: _Pair) -> None:
        state, left, right, lenient = pair
        items, sign = self._items, right.item
        assert isinstance(sign, Sign)
        size = items.profile(state).size + items.profile(sign).size
        self._work += _UNIFICATION + _PER_NODE * size
        start = left.start if left else right.start
        cost = right.cost + (left.cost if left else 0.0)
        faults: tuple[Fault, ...] = ()
        if lenient:
            if (outcome := items.leniently(state, sign)) is None:
                return
            item, faults = outcome
        elif (result := items.strictly(state, sign)) is None:
            self._push(pair._replace(lenient=True), start, right.end, cost + VALUE, True)
            return
        else:
            item = result
        edge = Attempt(start, right.end, item, state.production, left, right, faults)
        weight = sum(fault.weight for fault in faults)
        edge.penalty = weight + right.penalty + (left.penalty if left else 0.0)
        edge.cost = cost + weight + (0 if left else _NODE + _UNLIKELIHOOD * state.production.cost)
        for part in (left, right):
            if part is not None and (part.start, part.end) == (start, right.end):
                edge.height = part.height + 1
        if edge.penalty <= self._bound and edge.height <= _HIGHEST_STACK:
            self._offer(edge)

    def _finish(self, edge: Attempt, sign: Sign) -> None:
        for root, goal in self._goals:
            if root.category not in (ANY, sign.category):
                continue
            self._work += _UNIFICATION
            if (faults := self._items.against(goal, sign)) is None:
                continue
            weight = sum(fault.weight for fault in faults)
            tree = Attempt(edge.start, edge.end, sign, root, None, edge, faults)
            tree.penalty, tree.cost = edge.penalty + weight, edge.cost + weight
            tree.cost += _LAST_RESORT * (root not in self._bench.grammar.roots)
            if tree.penalty <= MOST:
                if not self._trees and not self._is_strict and tree.penalty < 2 * VALUE:
                    self._most_work = min(self._most_work, self._work + _WORK_AFTER_A_TREE)
                self._bound = min(self._bound if self._trees else 2 * MOST, tree.cost + MARGIN)
                self._trees.append(tree)
