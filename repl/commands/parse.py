"""`patr parse`"""

import os
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path

import click

from patr import Parse, PatrError
from patr.files import read_source
from patr.formats.ana import read_analyses
from patr.grammar.loading import is_grammar_file
from patr.render.data import line_data, parse_data
from repl.batch import AnalysedSentence, Report, Sentence, answers
from repl.options import Inputs, format_option, input_options, lines_of, parser_options
from repl.output import DONE, NEGATIVE, Answer, progress, say_answers, screen, styled
from repl.setup import Setup
from repl.views import View, analysis_text, count_text, failure_text, sense_lines

MOST_AS_TEXT, MOST_AS_DATA = 3, 50


@dataclass(frozen=True)
class AsData:
    most: int

    def __call__(self, parse: Parse) -> Answer:
        return Answer(parse_data(parse, self.most), DONE if parse.count else NEGATIVE)

    def several(self, line: str, parses: list[Parse]) -> Answer:
        data = line_data(line, parses, self.most)
        return Answer(data, DONE if data["count"] else NEGATIVE)


@dataclass(frozen=True)
class AsText:
    most: int
    view: View

    def __call__(self, parse: Parse) -> Answer:
        analyses = parse.analyses(self.most)
        parts = [f"{parse.sentence}\n{count_text(parse)}"]
        if not self.most:
            parts = ["\n".join(parts + sense_lines(parse, parse.words, self.view.width, 0))]
        elif not parse.count:
            parts = [f"{parse.sentence}\n{failure_text(parse)}"]
        for number, analysis in enumerate(analyses, 1):
            heading = [styled(f"Analysis {number}", "strong")] * (parse.count > 1)
            parts.append("\n".join([*heading, analysis_text(parse, analysis, self.view)]))
        if 0 < len(analyses) < parse.count:
            parts.append(styled(f"and {parse.count - len(analyses):,} more: --max N", "faint"))
        return Answer("\n\n".join(parts) + "\n", DONE if parse.count else NEGATIVE)

    def several(self, line: str, parses: list[Parse]) -> Answer:
        texts, statuses = zip(*map(self, parses), strict=True)
        return Answer("\n".join(texts), max(statuses))


@click.command()
@input_options("SENTENCE")
@parser_options
@format_option("html", "svg", "latex")
@click.option(
    "--max",
    "most",
    type=click.IntRange(min=0),
    metavar="N",
    help=f"Build at most N analyses; 0 gives the count and senses alone.  "
    f"[default: {MOST_AS_TEXT} as text, 1 as svg or latex, else {MOST_AS_DATA}]",
)
@click.option("--glosses", is_flag=True, help="Show glosses in trees.")
@click.option("--features", is_flag=True, help="Show the whole structure, not the logical form.")
@click.option(
    "--draw",
    multiple=True,
    type=click.Choice(["tree", "form", "features"]),
    help="What svg and latex show; repeat it for several.  [default: tree]",
)
@click.option(
    "-j", "--jobs", type=click.IntRange(1, 60), default=1, metavar="N", help="Use N cores."
)
def command(
    inputs: Inputs,
    setup: Setup,
    format_: str,
    most: int | None,
    glosses: bool,
    features: bool,
    draw: tuple[str, ...],
    jobs: int,
) -> int:
    """Parse sentences, or the analysed text of an .ana file."""
    report: Report
    say_all = say_answers
    if draw and format_ not in ("svg", "latex"):
        raise click.UsageError("--draw goes with --format svg or --format latex")
    for given in inputs.arguments:
        if is_grammar_file(given) and os.path.isfile(given):  # noqa: PTH113, as Path's may raise
            raise click.UsageError(f"{given} is a grammar, not a sentence; name it with -g")
    if format_ == "text":
        view = View(screen().columns, None, glosses, features)
        report = AsText(MOST_AS_TEXT if most is None else most, view)
    elif format_ == "json":
        report = AsData(MOST_AS_DATA if most is None else most)
    else:
        from repl.pictures import AsPictures, say_document

        if most == 0:
            raise click.UsageError("--max 0 leaves nothing to draw")
        parts = tuple(dict.fromkeys((draw or ("tree",)) + ("features",) * features))
        most = most or (MOST_AS_DATA if format_ == "html" else 1)
        report, say_all = AsPictures(format_, most, glosses, parts), say_document
    if not inputs.files or "-" in inputs.files:
        return say_all(answers(setup, _sentences(inputs), report, jobs), format_)
    sentences = list(_sentences(inputs))
    return say_all(_counted(answers(setup, sentences, report, jobs), len(sentences)), format_)


def _counted(results: Iterable[Answer], total: int) -> Iterator[Answer]:
    with progress("Parsing", total) as advance:
        for result in results:
            yield result
            advance()


def _sentences(inputs: Inputs) -> Iterator[Sentence]:
    def is_analysed(name: str) -> bool:
        return Path(name).suffix.lower() == ".ana"

    def analysed(name: str) -> Iterator[Sentence]:
        if not (sentences := list(read_analyses(read_source(name)))):
            raise PatrError(f"{name}: the file has no analysed words")
        return map(AnalysedSentence, sentences)

    for argument in inputs.arguments:
        yield from analysed(argument) if is_analysed(argument) else [argument]
    for file in inputs.files:
        yield from analysed(file) if is_analysed(file) else lines_of(file)
