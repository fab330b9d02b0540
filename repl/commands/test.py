"""`patr test`"""

import time
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import click

from patr import Parser, PatrError
from patr.files import read_source, write_text
from patr.workbench.baselines import Baseline, baseline_of, read_baseline, write_baseline
from patr.workbench.suites import SuiteRun
from repl.options import format_option, parser_options
from repl.output import DONE, NEGATIVE, UNUSABLE, complain, note, say, say_json, screen
from repl.setup import Setup
from repl.suite_runs import STANDARD_INPUT, baseline_beside, run_file, suites_named
from repl.suite_views import comparison_lines, failure_lines, summary_line, unused_lines
from repl.views import counted
from repl.watching import POLL_SECONDS, Watch, files_of

_GRAMMAR_ENDINGS = (".patr", ".grm", ".fcfg", ".cfg", "")


@dataclass
class _Tester:
    setup: Setup
    names: Sequence[str]
    format_: str
    baseline: str | None
    no_baseline: bool
    save: bool
    junit: str | None
    unused: bool
    explain: int
    jobs: int
    watch: Watch | None = None
    # While watching: each suite's last run, which the next is compared with if it has no baseline.
    _last: dict[str, Baseline] = field(default_factory=dict)
    _explained: int = 0

    def test(self) -> int:
        parser = self.setup.parser(self.setup.grammar(quiet=self.jobs > 1))
        self._watch(files_of(self.setup, parser))
        self._explained = 0
        runs: dict[str, SuiteRun] = {}
        status = DONE
        for suite in suites_named(self.names, self.setup.grammar_file or parser.grammar.name):
            self._watch([suite, self._baseline_file(suite)])
            try:
                runs[suite] = run = self._run(parser, suite)
            except PatrError as error:
                complain(error)
                if self.format_ == "json":
                    say_json({"suite": suite, "error": str(error)})
                status = UNUSABLE
                continue
            if run.failures or (run.changes and not self.save):
                status = max(status, NEGATIVE)
        if runs and self.format_ == "text":
            self._sum_up(list(runs.values()))
        if self.junit:
            self._write_junit(self.junit, list(runs.values()))
        # One file for several suites would lose the sentences of a suite that could not be read.
        if self.save and not (self.baseline and status == UNUSABLE):
            self._save(runs)
        return status

    def _watch(self, files: Sequence[str]) -> None:
        if self.watch is not None:
            self.watch.add(filter(None, files))

    def _baseline_file(self, suite: str) -> str:
        return "" if self.no_baseline else self.baseline or baseline_beside(suite)

    def _before(self, suite: str) -> tuple[Baseline | None, str]:
        """What to compare a suite's run with, and its name."""
        file = self._baseline_file(suite)
        if file and (Path(file).exists() or (self.baseline and not self.save)):
            try:
                return read_baseline(file), file
            except PatrError:
                # Saving is the cure for a damaged baseline, and refuses what is not one of ours.
                if not self.save:
                    raise
        return self._last.get(suite), "the last run"

    def _run(self, parser: Parser, suite: str) -> SuiteRun:
        before, since = self._before(suite)
        details = self.save or before is not None or self.watch is not None
        run = run_file(self.setup, parser, suite, before, details, self.jobs)
        self._last[suite] = run.baseline
        if self.format_ == "json":
            say_json(run.data())
            return run
        for result in run.failures:
            self._explained += 1
            explainer = parser if self._explained <= self.explain else None
            say("\n".join(failure_lines(result, explainer, screen().columns)))
        for line in comparison_lines(run, since):
            say(line)
        say(summary_line(run.name, run.results))
        if run.failures and not self.setup.grammar_file and suite != STANDARD_INPUT:
            _mention_grammar_beside(Path(suite), Path(parser.grammar.name))
        return run

    def _sum_up(self, runs: Sequence[SuiteRun]) -> None:
        for line in unused_lines(runs, self.unused, "--unused"):
            say(line)
        if len(runs) > 1:
            results = [result for run in runs for result in run.results]
            say(summary_line(f"All {len(runs)} suites", results))

    def _write_junit(self, file: str, runs: Sequence[SuiteRun]) -> None:
        from patr.render.junit import junit_xml

        write_text(file, junit_xml(replace(r, before=None) if self.save else r for r in runs))

    def _save(self, runs: dict[str, SuiteRun]) -> None:
        for file in dict.fromkeys(map(self._baseline_file, runs)):
            own = (run for suite, run in runs.items() if self._baseline_file(suite) == file)
            baseline = baseline_of(result.outcome for run in own for result in run.results)
            write_baseline(file, baseline)
            note(f"Saved {counted(len(baseline), 'sentence')} in {file}.")

    def test_at_each_save(self) -> None:
        self.watch = watch = Watch(files_of(self.setup))
        while True:
            watch.mark_read()
            try:
                self.test()
            except PatrError as error:
                if not self._last and self.setup.grammar_file and not files_of(self.setup):
                    raise
                complain(error)
                watch.add_cause(error)
            note("Waiting for a file to be saved; Ctrl-C stops.")
            while not (saved := watch.saved()):
                time.sleep(POLL_SECONDS)
            note(f"\n{time.strftime('%H:%M:%S')} {', '.join(saved)} changed.")


def _mention_grammar_beside(suite: Path, in_use: Path) -> None:
    for path in map(suite.with_suffix, _GRAMMAR_ENDINGS):
        if path != suite and path.exists() and path.resolve() != in_use.resolve():
            note(f"That was with the English grammar. For the one beside it, add -g {path}")
            return


@click.command()
@click.argument("suites", nargs=-1, metavar="[SUITE]...")
@click.option("-f", "--file", "files", metavar="FILE", multiple=True, hidden=True)
@parser_options
@format_option()
@click.option("--save", is_flag=True, help="Save what each sentence gives as the baseline.")
@click.option("--baseline", metavar="FILE", help="The baseline.  [default: SUITE's .baseline]")
@click.option("--no-baseline", is_flag=True, help="Compare with no baseline.")
@click.option("--junit", metavar="FILE", help="Write a JUnit XML report.")
@click.option("--watch", is_flag=True, help="Run again whenever a file is saved.")
@click.option("--unused", is_flag=True, help="List the unused rules, however many there are.")
@click.option(
    "--explain",
    type=click.IntRange(min=0),
    default=3,
    show_default=True,
    metavar="N",
    help="Explain the first N failures.",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 60), default=1, metavar="N", help="Use N cores."
)
def command(
    suites: tuple[str, ...],
    files: tuple[str, ...],
    setup: Setup,
    format_: str,
    save: bool,
    baseline: str | None,
    no_baseline: bool,
    junit: str | None,
    watch: bool,
    unused: bool,
    explain: int,
    jobs: int,
) -> int:
    """Run test suites, and say what has changed since the baseline.

    In a suite, `N: sentence` expects N analyses, `*sentence` none, and a bare sentence some.
    SUITE is a file, a folder of .txt files, or - for standard input; by default it is the
    grammar's name with .txt. The exit status is 1 if a test fails or the baseline differs.
    """
    names = (*suites, *files)
    if no_baseline and (save or baseline):
        raise click.UsageError("--no-baseline cannot go with --save or --baseline")
    if watch and (save or STANDARD_INPUT in names):
        raise click.UsageError("--watch cannot go with --save or with standard input")
    if save and STANDARD_INPUT in names and not baseline:
        raise click.UsageError("to save standard input's baseline, name it with --baseline")
    if junit and Path(junit).is_file() and read_source(junit).text.lstrip()[:1] not in ("", "<"):
        raise click.UsageError(f"--junit would overwrite {junit}, which is not XML")
    tester = _Tester(
        setup, names, format_, baseline, no_baseline, save, junit, unused, explain, jobs
    )
    if watch:
        tester.test_at_each_save()
    return tester.test()
