"""Finding suites and their baselines, and running them, for `patr test` and `:test`."""

import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from time import perf_counter

from patr import Parse, Parser, PatrError
from patr.files import decode_source, read_source
from patr.formats.suite import SuiteItem, suite_items
from patr.grammar.loading import is_grammar_file
from patr.workbench.baselines import Baseline
from patr.workbench.outcomes import Outcome, on_one_line, outcome_of, outcome_of_line
from patr.workbench.suites import Result, SuiteRun, run_item
from repl.batch import answers
from repl.output import Answer, progress, warn
from repl.setup import Setup

STANDARD_INPUT = "-"


def suites_named(names: Sequence[str], grammar: str) -> list[str]:
    """Files, the .txt files of folders, or with no names those that stand beside the grammar."""
    if not names:
        path = Path(grammar) if Path(grammar).name.strip(".") else Path(grammar).resolve()
        beside = [p for p in (path.with_suffix(".txt"), path.with_name("suites")) if p.exists()]
        if not beside:
            raise PatrError(f"name a suite: there is no {path.with_suffix('.txt')}")
        names = [str(beside[0])]
    found: list[str] = []
    for name in names:
        if is_grammar_file(name):
            raise PatrError(f"{name} is a grammar, not a suite; name it with -g")
        inside = sorted(map(str, Path(name).glob("*.txt"))) if Path(name).is_dir() else [name]
        if not inside:
            raise PatrError(f"{name}: the folder has no suites, whose names end in .txt")
        found += inside
    return list(dict.fromkeys(found))


def baseline_beside(suite: str) -> str:
    return "" if suite == STANDARD_INPUT else str(Path(suite).with_suffix(".baseline"))


def run_file(
    setup: Setup,
    parser: Parser,
    suite: str,
    before: Baseline | None,
    details: bool = True,
    jobs: int = 1,
) -> SuiteRun:
    """Run one suite, with a progress bar. `details` are needed only to save or to compare."""
    if suite == STANDARD_INPUT:
        source = decode_source(sys.stdin.buffer.read(), "standard input")
    else:
        source = read_source(suite)
    if not (items := suite_items(source)):
        raise PatrError(f"{source.name}: the suite has no sentences")
    warned = len(parser.vocabulary.warnings)
    results = []
    with progress(f"Testing {Path(suite).name}", len(items)) as advance:
        serial = (run_item(parser, item, details) for item in items)
        for result in serial if jobs == 1 else _in_parallel(setup, items, details, jobs):
            results.append(result)
            advance()
    for warning in parser.vocabulary.warnings[warned:]:
        warn(warning)
    return SuiteRun(source.name, parser.grammar, results, before)


@dataclass(frozen=True)
class _AsOutcome:
    details: bool

    def __call__(self, parse: Parse) -> Answer:
        return Answer(outcome_of(parse, self.details))

    def several(self, line: str, parses: list[Parse]) -> Answer:
        return Answer(outcome_of_line(line, parses, self.details))


def _in_parallel(
    setup: Setup, items: Sequence[SuiteItem], details: bool, jobs: int
) -> Iterator[Result]:
    found = answers(setup, [item.sentence for item in items], _AsOutcome(details), jobs)
    started = perf_counter()
    for item, (outcome, _) in zip(items, found, strict=True):
        if not isinstance(outcome, Outcome):
            outcome = Outcome(on_one_line(item.sentence), error=on_one_line(outcome["error"]))
        waited, started = perf_counter() - started, perf_counter()
        yield Result(item, outcome, waited)
