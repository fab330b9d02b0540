"""Running an import under a progress bar, and showing what the store holds."""

from collections.abc import Callable
from contextlib import ExitStack
from typing import Any

from ldoce_bridge.dictionaries import DictionaryInfo
from ldoce_bridge.importing import import_dictionary
from ldoce_bridge.sources.formats import FORMATS
from ldoce_bridge.sources.report import ImportReport
from patr.render.widths import width_of
from repl.output import progress, styled, warn
from repl.views import counted

_MOST_WARNINGS = 20


def run_import(path: str, name: str | None, replace: bool) -> ImportReport:
    """Import, and warn of the first broken entries."""
    with ExitStack() as bars:
        stage, shown = "", 0
        advance: Callable[[int], None]

        def show(now: str, done: int, total: int) -> None:
            nonlocal stage, shown, advance
            if now != stage:
                bars.close()
                size = total // 1000 if now == "reading" else None
                label = "Reading, in kB" if now == "reading" else now.capitalize()
                stage, shown, advance = now, 0, bars.enter_context(progress(label, size))
            if now == "reading":
                advance(done // 1000 - shown)
                shown = done // 1000

        report = import_dictionary(path, name, replace=replace, progress=show)
    problems = report.problems[:_MOST_WARNINGS]
    for problem in problems:
        warn(problem)
    if len(problems) < report.skipped:
        warn(f"and {report.skipped - len(problems):,} more; --format json lists them")
    return report


def report_text(report: ImportReport) -> str:
    source = FORMATS[report.format] + (f" ({report.title})" if report.title else "")
    lines = [
        f"Imported {styled(report.name, 'name')} from {source}.",
        f"Read: {counted(report.headwords, 'headword')}, {counted(report.senses, 'sense')}",
        f"Skipped as broken: {report.skipped:,}",
        *(f"Left out, {what}: {count:,}" for what, count in report.left_out.most_common()),
    ]
    return "\n".join(lines)


def report_data(report: ImportReport) -> dict[str, Any]:
    def problem_data(problem: Exception) -> dict[str, Any]:
        place = getattr(problem, "place", None)
        return {
            "file": place.file if place else None,
            "line": place.line if place else None,
            "message": getattr(problem, "message", str(problem)),
        }

    return {
        "name": report.name,
        "format": report.format,
        "title": report.title,
        "headwords": report.headwords,
        "senses": report.senses,
        "skipped": report.skipped,
        "problems": [problem_data(problem) for problem in report.problems],
        "left_out": dict(report.left_out.most_common()),
    }


def dictionaries_text(dictionaries: list[DictionaryInfo]) -> str:
    width = max(width_of(name) for name in ("name", *(info.name for info in dictionaries)))

    def row(name: str, format_: str, headwords: str, senses: str, title: str) -> str:
        padding = " " * (width - width_of(name))
        return f"{name}{padding}  {format_:<8}{headwords:>10}{senses:>10}  {title}".rstrip()

    rows = [
        row(info.name, info.format, f"{info.headwords:,}", f"{info.senses:,}", info.title)
        for info in dictionaries
    ]
    return "\n".join(
        [styled(row("name", "format", "headwords", "senses", "title"), "faint"), *rows]
    )
