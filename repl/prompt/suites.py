"""Commands that run test suites and generate sentences."""

from itertools import islice
from pathlib import Path
from typing import TYPE_CHECKING

from patr import PatrError
from repl.output import styled
from repl.prompt.completers import files, words
from repl.prompt.registry import command, split_arguments
from repl.prompt.session import Session

if TYPE_CHECKING:
    from patr.workbench.baselines import Baseline
    from patr.workbench.suites import SuiteRun

_MOST_EXPLAINED = 1
_AT_RANDOM, _MOST_OF_ALL = 10, 100
_SEED = f"{__name__}.seed"


def _last_runs(session: Session) -> "dict[str, SuiteRun]":
    runs: dict[str, SuiteRun] = session.state.setdefault(__name__, {})
    return runs


@command("test", "[SUITE...]", topic="Grammar", complete=files)
def test(session: Session, text: str) -> str:
    """Run test suites, and say what has changed.

    With no SUITE: those of the last :test, or the .txt file beside the grammar.
    A run is compared with the one before it, and the first with the suite's baseline.
    """
    from patr.workbench.baselines import read_baseline
    from repl import suite_views as views
    from repl.suite_runs import STANDARD_INPUT, baseline_beside, run_file, suites_named

    last, parser = _last_runs(session), session.parser
    names = split_arguments(text) or list(last)
    if STANDARD_INPUT in names:
        raise PatrError("name a suite's file")
    runs: dict[str, SuiteRun] = {}
    lines: list[str] = []
    for suite in suites_named(names, session.setup.grammar_file or parser.grammar.name):
        since = baseline_beside(suite)
        before: Baseline | None
        if suite in last:
            before, since = last[suite].baseline, "the last :test"
        else:
            before = read_baseline(since) if Path(since).exists() else None
        runs[suite] = run = run_file(session.setup, parser, suite, before)
        for number, result in enumerate(run.failures):
            explainer = parser if number < _MOST_EXPLAINED else None
            lines += views.failure_lines(result, explainer, session.view.width)
        lines += [*views.comparison_lines(run, since), views.summary_line(suite, run.results)]
    session.state[__name__] = runs
    return "\n".join([*lines, *views.unused_lines(list(runs.values()), False, ":unused")])


def _tested(session: Session) -> "dict[str, SuiteRun]":
    if not (runs := _last_runs(session)):
        raise PatrError("run :test first")
    return runs


@command("baseline", topic="Grammar")
def baseline(session: Session, _: str) -> str:
    """Save the last :test as each suite's baseline."""
    from patr.workbench.baselines import write_baseline
    from repl.suite_runs import baseline_beside

    for suite, run in _tested(session).items():
        write_baseline(baseline_beside(suite), run.baseline)
    return styled(f"Saved {', '.join(map(baseline_beside, _tested(session)))}.", "faint")


@command("unused", topic="Grammar")
def unused(session: Session, _: str) -> str:
    """List the rules that no sentence of the last :test used."""
    from repl.suite_views import unused_lines

    lines = unused_lines(list(_tested(session).values()), True, "")
    return "\n".join(lines) or "Every rule was used."


@command("generate", "[all] [NUMBER] [WORD...]", topic="Grammar", complete=words)
def generate(session: Session, text: str) -> str:
    """Show sentences that the grammar accepts.

    `:generate 20` gives 20 at random, and other ones each time.
    `:generate all 3` gives every one of at most 3 words.
    Any further words are the only ones to be used.
    """
    from repl.generating import generated, usual_words

    given = split_arguments(text)
    every = given[:1] == ["all"]
    given = given[every:]
    is_numbered = bool(given) and given[0].isdecimal() and len(given[0]) < 7
    number = int(given.pop(0)) if is_numbered else None
    seed = session.state[_SEED] = session.state.get(_SEED, -1) + 1
    chosen = given or usual_words(session.parser)
    parses = generated(session.parser, every, seed, number if every else None, chosen)
    most = _MOST_OF_ALL if every else number or _AT_RANDOM
    lines = [parse.sentence for parse in islice(parses, most)]
    if every and next(parses, None):
        lines.append(styled("… and more, which `patr generate --all` lists", "faint"))
    return "\n".join(lines) or "No sentence was found."
