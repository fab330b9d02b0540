"""The loop: a line is a sentence, and `:name` is a command."""

import sys
from collections.abc import Iterator

from patr import PatrError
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
    is_typed = sys.stdin.isatty()
    worst = DONE
    for line in _typed_lines(session) if is_typed else lines_of("-"):
        try:
            if is_typed:
                _reload_if_saved(session, format_)
            worst = max(worst, respond(session, line.strip(), format_))
        except KeyboardInterrupt:
            if not is_typed:
                raise
            note("\nStopped.")
        except BrokenPipeError:
            raise
        except Exception as error:
            report(error)
            worst = UNUSABLE
        if session.is_over:
            break
    return DONE if is_typed else worst


def _reload_if_saved(session: Session, format_: str) -> None:
    """A mistake in what was saved is reported, and the line is still answered."""
    try:
        _show(session.reload_if_saved(), format_)
    except PatrError as error:
        report(error)


def _show(text: str, format_: str) -> None:
    if text:
        say(text, sys.stderr if format_ == "json" else None)


def _typed_lines(session: Session) -> Iterator[str]:
    from repl.terminal.editor import typed_lines

    return typed_lines(session)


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
