"""Reading lines with history and completion."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.history import FileHistory, History, InMemoryHistory

from patr.files import data_folder
from repl.output import note
from repl.prompt.session import Session
from repl.terminal.completion import completions


class _Completer(Completer):
    def __init__(self, session: Session) -> None:
        self._session = session

    def get_completions(self, document: Document, _: CompleteEvent) -> Iterator[Completion]:
        start, words = completions(self._session, document.text_before_cursor)
        return (Completion(word, -len(start)) for word in words)


class _History(FileHistory):
    def store_string(self, string: str) -> None:
        # A full disk must not cost the user the line that was typed.
        with suppress(OSError):
            super().store_string(string)


def _history() -> History:
    try:
        data_folder().mkdir(parents=True, exist_ok=True)
        (data_folder() / "history").open("a+b").close()
    except OSError:
        return InMemoryHistory()
    return _History(data_folder() / "history")


def typed_lines(session: Session) -> Iterator[str]:
    editor: PromptSession[str] = PromptSession(
        "parse> ",
        history=_history(),
        completer=_Completer(session),
        complete_while_typing=False,
        reserve_space_for_menu=0,
    )
    note(f"{Path(session.parser.grammar.name).name} is loaded. Type a sentence, or :help.")
    while True:
        try:
            yield from editor.prompt().split("\n")
        except KeyboardInterrupt:
            continue
        except EOFError:
            return
