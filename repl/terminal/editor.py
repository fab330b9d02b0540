"""Reading lines, with history, completion, marked words, a status line and an eye on the files."""

import asyncio
import os
from collections.abc import Callable, Hashable, Iterator
from contextlib import suppress

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.formatted_text import StyleAndTextTuples
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.lexers import Lexer
from prompt_toolkit.output import ColorDepth
from prompt_toolkit.styles import Style

from patr import __version__
from patr.files import data_folder
from patr.render.captions import grammar_caption
from repl.output import note, warn
from repl.prompt.session import Session
from repl.terminal.completion import completions
from repl.terminal.marking import unknown_words
from repl.terminal.status import status_line
from repl.watching import POLL_SECONDS

# The terminal's own sixteen colours, and nothing that only colour tells.
_STYLE = Style.from_dict(
    {
        "prompt": "bold ansicyan",
        "command": "bold",
        "unknown": "underline ansired",
        "guessed": "underline ansiyellow",
        "bottom-toolbar": "reverse",
        "bottom-toolbar.text": "",
        "mistake": "ansired",
    }
)


class _FileSavedError(Exception):
    """Ends the editing of a line for as long as it takes to reload."""


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, _: CompleteEvent) -> Iterator[Completion]:
        for text, replaces, remark in completions(
            self._session, document.current_line_before_cursor
        ):
            yield Completion(text, -replaces, display_meta=remark)


class _Marker(Lexer):
    def __init__(self, session: Session, is_finished: Callable[[], bool]) -> None:
        self._session = session
        self._is_finished = is_finished

    def invalidation_hash(self) -> Hashable:
        return self._session.parser, self._is_finished()

    def lex_document(self, document: Document) -> Callable[[int], StyleAndTextTuples]:
        lines = [self._marked(line) for line in document.lines]
        return lambda number: lines[number] if number < len(lines) else []

    def _marked(self, line: str) -> StyleAndTextTuples:
        if line.startswith(":"):
            name, space, rest = line.partition(" ")
            return [("class:command", name), ("", space + rest)]
        parts: StyleAndTextTuples = []
        done = 0
        for start, end, is_guessed in unknown_words(
            self._session.parser, line, self._is_finished()
        ):
            style = "class:guessed" if is_guessed else "class:unknown"
            parts += [("", line[done:start]), (style, line[start:end])]
            done = end
        return [*parts, ("", line[done:])]


class _History(FileHistory):
    def store_string(self, string: str) -> None:
        # A full disk must not cost the user the line that was typed.
        with suppress(OSError, UnicodeError):
            super().store_string(string)


def _history() -> History:
    try:
        data_folder().mkdir(parents=True, exist_ok=True)
        (data_folder() / "history").open("a+b").close()
    except OSError:
        return InMemoryHistory()
    return _History(data_folder() / "history")


class _Editor:
    def __init__(self, session: Session) -> None:
        self._session = session
        self._unfinished = Document()
        self._prompt: PromptSession[str] = PromptSession(
            [("class:prompt", "parse> ")],
            history=_history(),
            completer=_Completer(session),
            complete_while_typing=False,
            reserve_space_for_menu=7,
            lexer=_Marker(session, lambda: self._prompt.app.is_done),
            bottom_toolbar=self._status,
            style=_STYLE,
            color_depth=ColorDepth.MONOCHROME if os.environ.get("NO_COLOR") else None,
        )

    def read(self) -> str | None:
        """A line, or None if a file was saved first. What was typed so far is then kept."""
        app = self._prompt.app
        unfinished, self._unfinished, app.erase_when_done = self._unfinished, Document(), False
        try:
            return self._prompt.prompt(default=unfinished, pre_run=self._start_watching)
        except _FileSavedError:
            self._unfinished = self._prompt.default_buffer.document
            return None

    def _start_watching(self) -> None:
        self._prompt.app.create_background_task(self._watch())

    async def _watch(self) -> None:
        app = self._prompt.app
        while not self._session.watch.saved():
            await asyncio.sleep(POLL_SECONDS)
        if not app.is_done:
            app.erase_when_done = True
            app.exit(exception=_FileSavedError)

    def _status(self) -> StyleAndTextTuples:
        width = self._prompt.app.output.get_size().columns
        text = status_line(self._session, self._prompt.default_buffer.text, width)
        return [("class:mistake" if self._session.fault_place else "", text)]


def typed_lines(session: Session) -> Iterator[str]:
    """The lines that the user enters, and an empty one whenever a watched file is saved."""
    editor = _Editor(session)
    grammar = grammar_caption(session.parser.grammar)
    note(f"patr {__version__} with {grammar}. Type a sentence, or :help.")
    while True:
        # Marking words is their first use, and so it is what finds any mistake in their entries.
        warnings = session.parser.vocabulary.warnings
        warned = len(warnings)
        try:
            text = editor.read()
        except KeyboardInterrupt:
            text = ""
        except EOFError:
            return
        for warning in warnings[warned:]:
            warn(warning)
        yield from (text or "").split("\n")
