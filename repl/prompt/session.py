"""What the prompt remembers: the grammar in use, and the last sentence's analyses."""

from functools import cached_property
from typing import TYPE_CHECKING, Any

from patr import Analysis, Parse, PatrError
from repl.batch import parse_sentence
from repl.output import screen, styled
from repl.setup import Setup
from repl.views import View, analysis_text, count_text, failure_text

if TYPE_CHECKING:
    from ldoce_bridge.senses import Dictionary

# The sentence as typed, the count, and the next prompt with its status line.
_LINES_AROUND_AN_ANALYSIS = 5


class Session:
    def __init__(self, setup: Setup) -> None:
        self.setup = setup
        self.parser = setup.parser()
        self.glosses = False
        self.features = False
        self.last: Parse | None = None
        self.index = 0  # of the analysis on show
        self.is_over = False
        # For commands that remember things, each under its module's name.
        self.state: dict[str, Any] = {}

    def load(self, setup: Setup | None = None) -> None:
        """Read the grammar and dictionary again, or others. If that fails, nothing changes."""
        setup = setup or self.setup
        self.setup, self.parser = setup, setup.parser()
        self.__dict__.pop("dictionary", None)

    @cached_property
    def dictionary(self) -> "Dictionary":
        return self.setup.dictionary()

    @property
    def view(self) -> View:
        width, height = screen()
        return View(width, height - _LINES_AROUND_AN_ANALYSIS, self.glosses, self.features)

    @property
    def parse(self) -> Parse:
        if self.last is None:
            raise PatrError("type a sentence first")
        return self.last

    @property
    def analysis(self) -> Analysis:
        if (analysis := self.parse.analysis(self.index)) is None:
            raise PatrError("the last sentence has no analysis")
        return analysis

    def answer(self, sentence: str) -> str:
        """Parse a sentence, make it the last one, and show its best analysis."""
        self.last, self.index = parse_sentence(self.parser, sentence), 0
        return self.show()

    def answer_again(self) -> str:
        """The last sentence under the present grammar and dictionary, if there was one."""
        return (
            "" if self.last is None else f"{self.last.sentence}\n{self.answer(self.last.sentence)}"
        )

    def show(self) -> str:
        if (analysis := self.parse.analysis(self.index)) is None:
            return failure_text(self.parse)
        heading = count_text(self.parse)
        if self.parse.count > 1:
            heading += f"; this is number {self.index + 1}" + styled("  (:next, :prev)", "faint")
        return f"{heading}\n{analysis_text(self.parse, analysis, self.view)}"
