"""Every constituent that a sentence has, and what one rule makes of them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from time import monotonic
from typing import Any, NamedTuple

from patr.errors import PatrError
from patr.features.plain import to_data
from patr.grammar.productions import Expansion, Production
from patr.grammar.statements import ANY, is_terminal
from patr.limits import current_limits, deep_recursion
from patr.memory import collector_paused
from patr.parsing.chart import Chart
from patr.parsing.forest import Edge
from patr.parsing.items import Items, Sign, State
from patr.parsing.prediction import Prediction
from patr.parsing.result import Parse
from patr.parsing.vocabulary import Word
from patr.workbench.diagnosis.bench import bench_of
from patr.workbench.diagnosis.causes import Cause, Describer
from patr.workbench.diagnosis.origins import Part
from patr.workbench.inspection.expanded import expansions_of, rules_named
from patr.workbench.inspection.report import Report, matrix_lines
from patr.workbench.wording import cited, counted, listed, phrase, rule_data, rule_title

_MOST_LINES, _MOST_IN_A_SPAN, _MOST_WAYS = 40, 8, 10
_MOST_TRIALS = 400


class _Trial(NamedTuple):
    production: Production
    daughters: tuple[Edge, ...]
    result: Sign | None
    causes: Sequence[Cause] = ()


class ChartView:
    """The whole chart, with the phrases that no analysis could use too. Edges count from 1."""

    def __init__(self, parse: Parse) -> None:
        parser = parse.parser
        self._parse, self._grammar = parse, parser.grammar
        self._tokens = parse.lattice.tokens
        options = replace(parser.options, left_corner=False)
        tools = (
            parser.vocabulary,
            Items(self._grammar, options),
            Prediction(self._grammar, options),
        )
        with deep_recursion(), collector_paused():
            chart = Chart(parse.lattice, [ANY], *tools, monotonic() + current_limits().seconds)
        self._edges = sorted(
            chart.constituents(), key=lambda e: (e.start == e.end, *e.span, e.height)
        )
        self._numbers = {edge: number for number, edge in enumerate(self._edges, 1)}
        self._used = {self._key(e.span, e.item) for e in parse.forest.edges if type(e.item) is Sign}
        self._bench = bench_of(parser, whole=not options.packing_restrictor)
        self._describer = Describer(self._bench, self._tokens)

    @staticmethod
    def _key(span: tuple[int, int], sign: Sign) -> tuple[object, ...]:
        return span, sign.category, sign.structure

    def spans(self, start: int | None = None, end: int | None = None) -> Report:
        """A line for each span, or for each edge of one span. Positions lie between words."""
        if start is not None and not 0 <= start <= (start if end is None else end) <= len(
            self._tokens
        ):
            raise PatrError(
                f"a span is two positions from 0 to {len(self._tokens)}, the lower first"
            )
        edges = [e for e in self._edges if start in (None, e.start) and end in (None, e.end)]
        by_span: dict[tuple[int, int], list[Edge]] = defaultdict(list)
        for edge in edges:
            if edge.start < edge.end or end is not None:
                by_span[edge.span].append(edge)
        lines = []
        for span, found in by_span.items():
            heading = f'{span[0]}-{span[1]} "{phrase(self._tokens, *span)}"'
            if end is None:
                found.sort(key=lambda edge: not self._is_used(edge))
                names = [self._name(edge) for edge in found[:_MOST_IN_A_SPAN]]
                more = f" and {len(found) - len(names)} more" * (len(found) > len(names))
                lines.append(f"{heading}: {' '.join(names)}{more}")
            else:
                lines += [heading, *(f"  {self._name(e)}  {self._first_ways(e)}" for e in found)]
        if any(map(self._is_used, edges)):
            lines.append("* is part of an analysis.")
        facts = {"sentence": self._parse.sentence, "edges": [self._data(edge) for edge in edges]}
        return Report(lines or ["There are no edges there."], facts)

    def edge(self, number: int | str) -> Report:
        """One edge: the ways that it is built, and its features."""
        edge = self._edge(number)
        ways = self._ways(edge)
        lines = [
            f'{self._name(edge)}  {edge.start}-{edge.end} "{phrase(self._tokens, *edge.span)}"'
        ]
        lines += [self._way_text(*way) for way in ways[:_MOST_WAYS]]
        lines += [f"and {len(ways) - _MOST_WAYS} more ways"] * (len(ways) > _MOST_WAYS)
        with deep_recursion():
            lines += self._structure_lines(edge.sign)
            features = to_data(edge.sign.structure, self._grammar.parameters.attribute_order)
        return Report(
            lines, {"sentence": self._parse.sentence, **self._data(edge), "features": features}
        )

    def try_rule(self, rule: str, edges: Sequence[int | str]) -> Report:
        """Apply a rule to some edges, and show what it builds or why it cannot."""
        daughters = tuple(self._edge(number) for number in edges)
        expansions = expansions_of(self._grammar, rules_named(self._grammar, rule))
        fitting = [e for e in expansions if daughters and _fits(e, daughters)]
        if not fitting:
            shapes = listed((rule_title(e.rule) for e in expansions), "or", 3)
            given = " ".join(edge.sign.category for edge in daughters) or "no edges"
            raise PatrError(f"{shapes} cannot take {given}")
        items = self._bench.items
        with deep_recursion():
            trials = [self._apply(state, daughters) for e in fitting for state in items.initial(e)]
            if not trials:
                raise PatrError(
                    f"the equations of {rule_title(fitting[0].rule)} contradict each other"
                )
            lines = []
            for trial in [t for t in trials if t.result] or trials:
                title = rule_title(trial.production.rule)
                if trial.result:
                    lines += [f"{title} builds", *self._structure_lines(trial.result)]
                lines += [line for cause in trial.causes for line in cause.lines()]
            data = [self._trial_data(trial, True) for trial in trials]
        if any(a.end != b.start for a, b in pairwise(daughters)):
            lines.append(
                "These edges do not stand next to each other, so the parser never tries it."
            )
        return Report(lines, {"sentence": self._parse.sentence, "rule": rule, "trials": data})

    def trace(self, rule: str) -> Report:
        """Each place where a rule finds its daughters' categories, and what comes of it."""
        expansions = expansions_of(self._grammar, rules_named(self._grammar, rule))
        starting: dict[int, list[Edge]] = defaultdict(list)
        for edge in self._edges:
            starting[edge.start].append(edge)
        trials: list[_Trial] = []
        with deep_recursion():
            for start in range(len(self._tokens) + 1):
                for expansion in (e for e in expansions if e.daughters):
                    for state in self._bench.items.initial(expansion):
                        self._walk(state, (), starting[start], starting, trials)
        built = sum(trial.result is not None for trial in trials)
        rules = listed((rule_title(e.rule) for e in expansions), "and", 2)
        lines = [f"{rules}: {built:,} built, {len(trials) - built:,} failed"]
        outcomes: dict[tuple[str, str], _Trial] = {}
        for trial in trials:
            outcomes.setdefault(self._outcome(trial), trial)
        shown = sorted(outcomes.items(), key=lambda pair: pair[1].result is None)
        for (words, outcome), trial in shown[:_MOST_LINES]:
            names = " ".join(self._name(edge) for edge in trial.daughters)
            lines.append(f"{'✓' if trial.result else '✗'} {words}  {names}  {outcome}")
        lines += [f"and {len(shown) - _MOST_LINES} more"] * (len(shown) > _MOST_LINES)
        lines += ["It was stopped there."] * (len(trials) >= _MOST_TRIALS)
        data = [self._trial_data(trial, False) for trial in trials]
        facts = {"sentence": self._parse.sentence, "rule": rule, "trials": data}
        return Report(lines, {**facts, "complete": len(trials) < _MOST_TRIALS})

    def _walk(
        self,
        state: State,
        found: tuple[Edge, ...],
        candidates: Sequence[Edge],
        starting: dict[int, list[Edge]],
        trials: list[_Trial],
    ) -> None:
        for edge in candidates:
            if state.need not in (ANY, edge.sign.category) or len(trials) >= _MOST_TRIALS:
                continue
            daughters = (*found, edge)
            result = self._bench.items.strictly(state, edge.sign)
            if isinstance(result, State):
                self._walk(result, daughters, starting[edge.end], starting, trials)
            elif result is not None:
                trials.append(_Trial(state.production, daughters, result))
            elif daughters[0].start < edge.end and _can_go_on(
                state.production.expansion.daughters[len(daughters) :], edge.end, starting
            ):
                _, causes = self._advance(state, daughters)
                trials.append(_Trial(state.production, daughters, None, causes))

    def _apply(self, state: State, daughters: tuple[Edge, ...]) -> _Trial:
        item: State | Sign = state
        causes = []
        for found in range(1, len(daughters) + 1):
            assert isinstance(item, State)
            item, more = self._advance(item, daughters[:found], daughters[found:])
            causes += more
        assert isinstance(item, Sign)
        return _Trial(state.production, daughters, None if causes else item, causes)

    def _advance(
        self, state: State, daughters: Sequence[Edge], later: Sequence[Edge] = ()
    ) -> tuple[State | Sign, list[Cause]]:
        item, faults = self._bench.items.overlooking(state, daughters[-1].sign)
        site = Part(
            state.production, daughters[0].start, daughters[-1].end, list(map(_part, daughters))
        )
        site.later = [edge.span for edge in later]
        return item, [self._describer.cause(site, fault) for fault in faults]

    def _outcome(self, trial: _Trial) -> tuple[str, str]:
        words = " ".join(f"[{phrase(self._tokens, *edge.span)}]" for edge in trial.daughters)
        if trial.result is None:
            return words, trial.causes[0].brief if trial.causes else "They do not unify."
        built = self._built(trial)
        return words, f"builds {self._name(built) if built else trial.result.category}"

    def _built(self, trial: _Trial) -> Edge | None:
        span = (trial.daughters[0].start, trial.daughters[-1].end)
        key = trial.result and self._key(span, trial.result)
        return next(
            (e for e in self._edges if e.span == span and self._key(span, e.sign) == key), None
        )

    def _trial_data(self, trial: _Trial, features: bool) -> dict[str, Any]:
        built = self._built(trial)
        data = {
            "rule": rule_data(trial.production.rule),
            "edges": [self._numbers[edge] for edge in trial.daughters],
            "unifies": trial.result is not None,
            "builds": self._numbers[built] if built else None,
            "causes": [cause.data() for cause in trial.causes],
        }
        if features and trial.result:
            data["features"] = to_data(
                trial.result.structure, self._grammar.parameters.attribute_order
            )
        return data

    def _edge(self, number: int | str) -> Edge:
        digits = str(number).removesuffix("*").rpartition(".")[2]
        if not (digits.isdecimal() and len(digits) < 12 and 1 <= int(digits) <= len(self._edges)):
            raise PatrError(f"there is no edge {number}: the chart has {len(self._edges):,}")
        return self._edges[int(digits) - 1]

    def _is_used(self, edge: Edge) -> bool:
        return self._key(edge.span, edge.sign) in self._used

    def _label(self, edge: Edge) -> str:
        return self._grammar.label(edge.sign.structure, edge.sign.category) or "X"

    def _name(self, edge: Edge) -> str:
        return f"{self._label(edge)}.{self._numbers[edge]}{'*' * self._is_used(edge)}"

    def _structure_lines(self, sign: Sign) -> list[str]:
        left_out = listed(sorted(self._bench.items.restrictor))
        note = [f"The chart leaves out {left_out}."] * bool(left_out)
        return [*matrix_lines(self._grammar, sign.structure), *note]

    def _ways(self, edge: Edge) -> list[tuple[object, tuple[Edge, ...]]]:
        return [(way[2], run) for way in edge.ways for run in _runs(way[0], way[1])]

    def _first_ways(self, edge: Edge) -> str:
        more = f", and {counted(len(edge.ways) - 1, 'other way')}" * (len(edge.ways) > 1)
        left, right, step = edge.ways[0]
        return self._way_text(step, next(_runs(left, right))) + more

    def _way_text(self, step: object, daughters: Sequence[Edge]) -> str:
        if isinstance(step, Production):
            names = " ".join(map(self._name, daughters)) or "nothing"
            return cited(f"from {names}, by {rule_title(step.rule)}", step.rule.place)
        assert isinstance(step, Word)
        if lexeme := step.lexeme:
            frames = listed((frame for _, frame in step.frames if frame), "or", 2)
            return f"the word {lexeme.lemma} {lexeme.pos}" + f", as {frames}" * bool(frames)
        place = self._bench.tracer.place_of(step)
        return "the word itself" if is_terminal(step.category) else cited("the word", place)

    def _data(self, edge: Edge) -> dict[str, Any]:
        ways = [
            {
                "rule": rule_data(step.rule) if isinstance(step, Production) else None,
                "edges": [self._numbers[daughter] for daughter in next(_runs(left, right))],
            }
            for left, right, step in edge.ways
        ]
        return {
            "edge": self._numbers[edge],
            "cat": self._label(edge),
            "span": list(edge.span),
            "used": self._is_used(edge),
            "ways": ways,
        }


def _runs(left: Edge | None, right: Edge | None) -> Iterator[tuple[Edge, ...]]:
    """The sequences of daughters that a way stands for."""
    last = (right,) if right else ()
    if left is None:
        yield last
    else:
        yield from (run + last for way in left.ways for run in _runs(way[0], way[1]))


def _part(edge: Edge) -> Part:
    """The first tree that an edge was given, which has no cycle."""
    left, right, step = edge.ways[0]
    assert isinstance(step, Production | Word)
    return Part(step, edge.start, edge.end, [_part(d) for d in next(_runs(left, right))])


def _fits(expansion: Expansion, edges: Sequence[Edge]) -> bool:
    pairs = zip(expansion.daughters, edges, strict=False)
    return len(expansion.daughters) == len(edges) and all(
        d in (ANY, e.sign.category) for d, e in pairs
    )


def _can_go_on(needs: Sequence[str], position: int, starting: dict[int, list[Edge]]) -> bool:
    reached = {position}
    for need in needs:
        reached = {e.end for at in reached for e in starting[at] if need in (ANY, e.sign.category)}
    return bool(reached)
