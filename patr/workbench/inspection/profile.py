"""Where the time goes in filling the chart, by rule."""

from collections.abc import Iterable
from dataclasses import dataclass, replace
from time import monotonic, perf_counter

from patr.errors import LimitError
from patr.grammar.grammar import Grammar
from patr.grammar.productions import Production
from patr.grammar.statements import Rule
from patr.limits import current_limits, deep_recursion
from patr.memory import collector_paused
from patr.parsing.chart import Chart
from patr.parsing.items import Items, Sign, State
from patr.parsing.options import Options
from patr.parsing.parser import Parser
from patr.parsing.prediction import Prediction
from patr.workbench.inspection.report import Report
from patr.workbench.wording import cited, counted, rule_data, rule_title


@dataclass
class _Work:
    rule: Rule
    seconds: float = 0.0
    tried: int = 0
    failed: int = 0
    edges: int = 0


class _TimedItems(Items):
    def __init__(self, grammar: Grammar, options: Options) -> None:
        super().__init__(grammar, options)
        self._work: dict[int, _Work] = {}

    def work(self, rule: Rule) -> _Work:
        return self._work.get(id(rule)) or self._work.setdefault(id(rule), _Work(rule))

    def busiest(self) -> list[_Work]:
        return sorted(self._work.values(), key=lambda work: -work.seconds)

    def advance(self, state: State, sign: Sign) -> State | Sign | None:
        began = perf_counter()
        result = super().advance(state, sign)
        work = self.work(state.production.rule)
        work.seconds += perf_counter() - began
        work.tried += 1
        work.failed += result is None
        return result


def profile(parser: Parser, sentences: Iterable[str], most: int = 15) -> Report:
    """The time, unifications and edges of each rule. Text shows the `most` busiest.

    Nothing is remembered between unifications, so that each rule is charged for all that it asks.
    """
    grammar, options = parser.grammar, replace(parser.options, memoise=False)
    items, prediction = _TimedItems(grammar, options), Prediction(grammar, options)
    goals = [root.category for root in grammar.roots]
    number, words, total = 0, 0.0, 0.0
    stopped = []
    with deep_recursion(), collector_paused():
        for sentence in sentences:
            number += 1
            began = perf_counter()
            lattice = parser.lattice(sentence)
            words += perf_counter() - began
            try:
                deadline = monotonic() + current_limits().seconds
                chart = Chart(lattice, goals, parser.vocabulary, items, prediction, deadline)
            except LimitError as error:
                # The very sentence that most needs a profile.
                stopped.append(str(error))
            else:
                waiting = (
                    e
                    for at in chart.waiting
                    for by in at.values()
                    for es in by.values()
                    for e in es
                )
                for edge in (*chart.constituents(), *waiting):
                    if isinstance(step := edge.ways[0][2], Production):
                        items.work(step.rule).edges += 1
            total += perf_counter() - began
    rules = items.busiest()
    unifying = sum(work.seconds for work in rules)
    rest = total - words - unifying
    lines = [
        f"{counted(number, 'sentence')} in {1000 * total:,.0f} ms: "
        f"{1000 * words:,.0f} finding words, {1000 * unifying:,.0f} unifying, "
        f"{1000 * rest:,.0f} the rest.",
        *(f"Stopped: {message}" for message in stopped),
        f"{'ms':>8}{'share':>7}{'tried':>9}{'failed':>9}{'edges':>8}  rule",
    ]
    for work in rules[:most]:
        figures = f"{1000 * work.seconds:8.1f}{work.seconds / (unifying or 1):7.0%}"
        figures += f"{work.tried:9,}{work.failed:9,}{work.edges:8,}"
        lines.append(f"{figures}  {cited(rule_title(work.rule), work.rule.place)}")
    lines += [f"and {counted(len(rules) - most, 'more rule')}"] * (len(rules) > most)
    facts = {
        "sentences": number,
        "seconds": total,
        "word_seconds": words,
        "stopped": stopped,
        "rules": [
            {
                **rule_data(w.rule),
                "seconds": w.seconds,
                "tried": w.tried,
                "failed": w.failed,
                "edges": w.edges,
            }
            for w in rules
        ],
    }
    return Report(lines, facts)
