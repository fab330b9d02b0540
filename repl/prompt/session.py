"""What the prompt remembers: the grammar in use, and the last sentence's analyses."""

from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING, Any

from patr import Analysis, Parse, PatrError, Place, SourceError
from patr.render.captions import grammar_caption
from repl.batch import parse_sentence
from repl.output import screen, styled
from repl.setup import Setup
from repl.views import View, analysis_text, count_text, counted, failure_text
from repl.watching import Watch, files_of

if TYPE_CHECKING:
    from ldoce_bridge.senses import Dictionary

# The sentence as typed, the count, an empty line, and the next prompt with its status line.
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
        self.watch = Watch(files_of(setup, self.parser))
        # Where the mistake is that stopped the last load, and what was being loaded.
        self.fault_place: Place | None = None
        self._faulty = setup

    def load(self, setup: Setup | None = None) -> None:
        """Read the grammar and dictionary again, or others. If that fails, nothing changes."""
        setup = setup or self.setup
        self.watch.mark_read()
        try:
            parser = setup.parser()
        except SourceError as error:
            self.watch.add_cause(error)
            self.fault_place, self._faulty = error.place, setup
            raise
        self.setup, self.parser, self.fault_place = setup, parser, None
        self.watch.keep_to(files_of(setup, parser))
        self.__dict__.pop("dictionary", None)

    def load_and_tell(self, setup: Setup | None = None) -> str:
        try:
            self.load(setup)
        except PatrError as error:
            raise PatrError(f"{error}\nThe last good grammar is still in use.") from None
        grammar = self.parser.grammar
        size = f"{counted(len(grammar.rules), 'rule')}, {counted(len(grammar.entries), 'word')}"
        return styled(f"Loaded {grammar_caption(grammar)}: {size}.", "faint")

    def reload_if_saved(self) -> str:
        """If a file has changed, reload and give the last sentence's new answer."""
        if not (changed := self.watch.changed()):
            return ""
        # A grammar that would not load is wanted still, if its mistake is what was edited.
        is_mended = self.fault_place is not None and self.fault_place.file in changed
        loaded = self.load_and_tell(self._faulty if is_mended else None)
        return f"{loaded}\n{self.answer_again()}".rstrip()

    @property
    def switches(self) -> dict[str, bool]:
        return {
            "unification": self.setup.options.unification,
            "expand-senses": self.setup.options.expand_senses,
            "selection": self.setup.options.selection,
            "glosses": self.glosses,
            "features": self.features,
        }

    @cached_property
    def dictionary(self) -> "Dictionary":
        # The parser's names, since the grammar's file may have been broken since it was read.
        names = self.parser.dictionaries or ("builtin",)
        return replace(self.setup, dictionaries=names).dictionary()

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
        if self.last is None:
            return ""
        self.last, self.index = parse_sentence(self.parser, self.last.sentence), 0
        # Room is left for the sentence, and for a line that says what has changed.
        return f"{styled(self.last.sentence, 'strong')}\n{self.show(lines_above=2)}"

    def show(self, lines_above: int = 0) -> str:
        if (analysis := self.parse.analysis(self.index)) is None:
            return failure_text(self.parse)
        heading = count_text(self.parse)
        if self.parse.count > 1:
            heading += f"; this is number {self.index + 1}" + styled("  (:next, :prev)", "faint")
        view = replace(self.view, height=(self.view.height or 0) - lines_above)
        return f"{heading}\n{analysis_text(self.parse, analysis, view)}"
