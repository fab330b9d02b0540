"""The loop: a line is a sentence, and `:name` is a command."""

import signal
import sys

from patr.limits import deep_recursion
from patr.render.data import line_data
from repl.batch import parse_line
from repl.commands.parse import MOST_AS_DATA
from repl.options import lines_of
from repl.output import DONE, NEGATIVE, UNUSABLE, Answer, answer_each, note, report, say
from repl.prompt.registry import find_command
from repl.prompt.session import Session
from repl.setup import Setup


def run_prompt(setup: Setup, format_: str) -> int:
    """Answer lines until they end. Piped input gives the exit status of its worst line."""
    session = Session(setup)
    if sys.stdin.isatty():
        _converse(session, format_)
        return DONE
    worst = DONE
    for line in lines_of("-"):
        worst = max(worst, _attempt(session, line, format_))
        if session.is_over:
            break
    return worst


def _converse(session: Session, format_: str) -> None:
    from repl.terminal.editor import typed_lines

    is_answering = False

    def interrupt(*_: object) -> None:
        # Only the first Ctrl-C counts: a second, from an impatient hand, must not end the session.
        nonlocal is_answering
        if is_answering:
            is_answering = False
            raise KeyboardInterrupt

    before = signal.signal(signal.SIGINT, interrupt)
    try:
        for line in typed_lines(session):
            try:
                is_answering = True
                _reload_if_saved(session, format_)
                _attempt(session, line.strip(), format_)
                is_answering = False
                if line.strip() in ("quit", "exit", "help"):
                    note("That was parsed as a sentence. The commands are :quit and :help.")
                if line.strip() and not session.is_over and format_ == "text":
                    say()
            except KeyboardInterrupt:
                note("\nStopped.")
            if session.is_over:
                break
    finally:
        signal.signal(signal.SIGINT, before)


def _attempt(session: Session, line: str, format_: str) -> int:
    try:
        return respond(session, line, format_)
    except BrokenPipeError:
        raise
    except Exception as error:
        report(error)
        return UNUSABLE


def _reload_if_saved(session: Session, format_: str) -> None:
    """A mistake in what was saved is reported, and the line is still answered."""
    try:
        _show(session.reload_if_saved(), format_)
    except Exception as error:
        report(error)


def _show(text: str, format_: str) -> None:
    if text:
        say(text, sys.stderr if format_ == "json" else None)


def respond(session: Session, line: str, format_: str = "text") -> int:
    if line.startswith(":"):
        name, _, rest = " ".join(line[1:].split(None, 1)).partition(" ")
        with deep_recursion():
            text = find_command(name.lower()).handler(session, rest)
        _show(text, format_)
    elif line and format_ == "json":
        return answer_each([line], lambda s: _as_data(session, s), format_, "sentence")
    elif line:
        parses = parse_line(session.parser, line)
        for parse in parses:
            session.last, session.index = parse, 0
            say(f"{parse.sentence}\n{session.show()}\n" if len(parses) > 1 else session.show())
        return DONE if all(parse.count for parse in parses) else NEGATIVE
    return DONE


def _as_data(session: Session, line: str) -> Answer:
    parses = parse_line(session.parser, line)
    session.last, session.index = parses[-1], 0
    data = line_data(line, parses, MOST_AS_DATA)
    return Answer(data, DONE if data["count"] else NEGATIVE)
