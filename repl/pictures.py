"""Parses as one document: a page, an SVG image or LaTeX."""

import sys
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from patr import Analysis, Parse, PatrError
from patr.files import write_text
from patr.render import latex, page, svg
from patr.render.formula import logical_form_text
from patr.render.markup import SIGNATURE
from repl.output import DONE, NEGATIVE, Answer, complain, note, say
from repl.views import failure_text

_FORMULA_WIDTH = 80


@dataclass(frozen=True)
class AsPictures:
    """Gives the pieces of one sentence, which `say_document` then puts together."""

    format_: str
    most: int
    glosses: bool = False
    # Any of "tree", "form" and "features", in the order that they are drawn.
    parts: Sequence[str] = ("tree",)

    def __call__(self, parse: Parse) -> Answer:
        pieces: list[Any]
        if self.format_ == "html":
            pieces = [page.section(parse, self.most, self.glosses)]
        else:
            analyses = parse.analyses(self.most)
            pieces = [piece for analysis in analyses for piece in self._drawn(analysis)]
            if not parse.count:
                say(f"{parse.sentence}\n{failure_text(parse)}", sys.stderr)
            elif len(analyses) < parse.count:
                note(f"{parse.sentence}: {len(analyses)} of {parse.count:,} drawn; see --max.")
        return Answer(pieces, DONE if parse.count else NEGATIVE)

    def several(self, line: str, parses: list[Parse]) -> Answer:
        pieces, statuses = zip(*map(self, parses), strict=True)
        return Answer([piece for own in pieces for piece in own], max(statuses))

    def _drawn(self, analysis: Analysis) -> Iterator[svg.Drawing | str]:
        is_svg = self.format_ == "svg"
        for part in self.parts:
            if part == "tree":
                yield (svg.tree_drawing if is_svg else latex.tree_latex)(
                    analysis.tree, self.glosses
                )
            elif part == "form" and (form := logical_form_text(analysis, _FORMULA_WIDTH)):
                yield (svg.text_drawing if is_svg else latex.lines_latex)(form)
            else:
                order = analysis.grammar.parameters.attribute_order
                yield (svg.matrix_drawing if is_svg else latex.matrix_latex)(
                    analysis.features, order
                )


def say_document(answers: Iterable[Answer], format_: str) -> int:
    """Print one document for all the answers, and give the exit status for them."""
    pieces: list[Any] = []
    worst = DONE
    for value, status in answers:
        worst = max(worst, status)
        if isinstance(value, dict):
            complain(value["error"])
            value = [page.failed_section(value["sentence"], value["error"])] * (format_ == "html")
        pieces += value
    if format_ == "html":
        text = page.page_of(pieces)
    elif not pieces:
        return worst
    else:
        text = (
            svg.svg_image(pieces, "analyses") if format_ == "svg" else latex.latex_document(pieces)
        )
    # These formats are UTF-8 whatever the console is.
    sys.stdout.flush()
    sys.stdout.buffer.write(f"{text}\n".encode())
    return worst


def save_picture(file: str, text: str) -> None:
    """Write a file, unless that would overwrite one that is not a picture of ours."""
    if Path(file).is_file():
        with Path(file).open("rb") as old:
            start = old.read(5000)
        if start and SIGNATURE.encode() not in start:
            raise PatrError(
                f"{file} is there already and was not drawn by patr; choose another name"
            )
    write_text(file, f"{text}\n")
