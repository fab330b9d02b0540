"""Running a test suite: which sentences get what they should, and which rules none of them uses."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from time import perf_counter
from typing import Any, NamedTuple

from patr.errors import LimitError
from patr.files import StrPath
from patr.formats.suite import SuiteItem, read_suite
from patr.grammar.grammar import Grammar
from patr.grammar.statements import Rule
from patr.parsing.parser import Parser
from patr.workbench.baselines import Baseline, Change, baseline_of, changes
from patr.workbench.outcomes import Outcome, RuleName, on_one_line, outcome_of_line

__all__ = ["Result", "SuiteRun", "run_suite"]


class Result(NamedTuple):
    item: SuiteItem
    outcome: Outcome
    seconds: float = 0.0

    @property
    def passed(self) -> bool:
        return not self.outcome.error and self.item.is_met_by(self.outcome.count)

    @property
    def complaint(self) -> str:
        """What was expected and what was found, in words."""
        outcome, expected = self.outcome, self.item.expected
        if outcome.error:
            return outcome.error
        wanted = "an analysis" if expected is None else _analyses(expected)
        found = (
            f"{'' if outcome.exact else 'at most '}{outcome.count:,}" if outcome.count else "none"
        )
        unknown = f" (unknown: {', '.join(outcome.unknown)})" if outcome.unknown else ""
        return f"expected {wanted}, found {found}{', as a fragment' * outcome.fragment}{unknown}"

    def data(self) -> dict[str, Any]:
        expectation = {"line": self.item.place.line, "expected": self.item.expected}
        return {**self.outcome.data(), **expectation, "passed": self.passed}


@dataclass(frozen=True)
class SuiteRun:
    name: str
    grammar: Grammar
    results: Sequence[Result]
    # What the run is compared with, if anything.
    before: Baseline | None = None

    @property
    def failures(self) -> list[Result]:
        return [result for result in self.results if not result.passed]

    @cached_property
    def baseline(self) -> Baseline:
        """This run, to be saved or compared with a later one."""
        return baseline_of(result.outcome for result in self.results)

    @cached_property
    def changes(self) -> list[Change]:
        return changes(self.before or {}, self.baseline)

    @property
    def new_sentences(self) -> list[str]:
        """Those that `before` has no record of."""
        return [] if self.before is None else [s for s in self.baseline if s not in self.before]

    @property
    def unused_rules(self) -> list[Rule]:
        return unused_rules([self])

    def data(self) -> dict[str, Any]:
        unused = [
            {"rule": rule.title, "file": rule.place.file, "line": rule.place.line}
            for rule in self.unused_rules
        ]
        return {
            "suite": self.name,
            "passed": len(self.results) - len(self.failures),
            "failed": len(self.failures),
            "results": [result.data() for result in self.results],
            "compared": self.before is not None,
            "changes": [change.data() for change in self.changes],
            "new": self.new_sentences,
            "unused_rules": unused,
        }


def run_suite(parser: Parser, path: StrPath, baseline: Baseline | None = None) -> SuiteRun:
    """Parse each sentence of a suite, and compare what they give with a baseline, if given."""
    results = [run_item(parser, item) for item in read_suite(path)]
    return SuiteRun(os.fspath(path), parser.grammar, results, baseline)


def run_item(parser: Parser, item: SuiteItem, details: bool = True) -> Result:
    """One test. A sentence that goes past a limit fails, and does not stop the others."""
    started = perf_counter()
    try:
        outcome = outcome_of_line(item.sentence, parser.parse_line(item.sentence), details)
    except LimitError as error:
        outcome = Outcome(on_one_line(item.sentence), error=on_one_line(str(error)))
    return Result(item, outcome, perf_counter() - started)


def unused_rules(runs: Sequence[SuiteRun]) -> list[Rule]:
    """The rules that are in no analysis of any sentence of these runs, all of one grammar."""
    used = {name for run in runs for result in run.results for name in result.outcome.rules}
    rules: Iterable[Rule] = runs[0].grammar.rules if runs else ()
    return [rule for rule in rules if RuleName.of(rule) not in used]


def _analyses(count: int) -> str:
    return {0: "no analysis", 1: "1 analysis"}.get(count, f"{count:,} analyses")
