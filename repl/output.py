"""All that the program prints. Users' text stays text: it never reaches the terminal as a code."""

import json
import os
import re
import shutil
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from typing import Any, NamedTuple, TextIO, TypeVar

from patr.errors import PatrError
from patr.limits import deep_recursion

DONE, NEGATIVE, UNUSABLE = 0, 1, 2

# A style is marked by one of Unicode's noncharacters, which become escapes only in `say`.
_CODES = {"plain": 0, "strong": 1, "faint": 2, "bad": 31, "good": 32, "note": 33, "name": 36}
_MARKS = {style: chr(0xFDD0 + number) for number, style in enumerate(_CODES)}
_COLOURED = {ord(_MARKS[style]): f"\x1b[{code}m" for style, code in _CODES.items()}
_UNCOLOURED = dict.fromkeys(_COLOURED, "")
_CONTROL = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff]")
_FOR_ANY_CONSOLE = str.maketrans(
    dict(zip("┌┐┬└├│─›∅✓✗→·", "+++`+|->0+->-", strict=True)) | {"…": "~"}
)

_Input = TypeVar("_Input")


class Answer(NamedTuple):
    """What one input gives: data for JSON, or text."""

    value: Any
    status: int = DONE


def styled(text: str, style: str) -> str:
    """Text in a style: strong, faint, bad, good, note or name."""
    return f"{_MARKS[style]}{text}{_MARKS['plain']}"


def unstyled(text: str) -> str:
    return text.translate(_UNCOLOURED)


def screen() -> os.terminal_size:
    """The terminal's size; for a pipe, one that cuts little."""
    if sys.stdout.isatty():
        return shutil.get_terminal_size()
    return os.terminal_size((shutil.get_terminal_size((100, 0)).columns, 60))


def say(text: str = "", stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    text = _CONTROL.sub(lambda match: match[0].encode("unicode_escape").decode(), text)
    in_colour = (
        stream.isatty() and not os.environ.get("NO_COLOR") and os.environ.get("TERM") != "dumb"
    )
    text = text.translate(_COLOURED if in_colour else _UNCOLOURED)
    if not _can_write(text, stream):
        encoding = stream.encoding or "ascii"
        text = (
            text.translate(_FOR_ANY_CONSOLE).encode(encoding, "backslashreplace").decode(encoding)
        )
    print(text, file=stream, flush=True)


def _can_write(text: str, stream: TextIO) -> bool:
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        return False
    return True


def note(message: object) -> None:
    say(styled(str(message), "faint"), sys.stderr)


def warn(message: object) -> None:
    say(f"{styled('warning:', 'note')} {message}", sys.stderr)


def complain(message: object) -> None:
    say(f"{styled('error:', 'bad')} {message}", sys.stderr)


def report(error: Exception) -> None:
    """Tell the user what went wrong. PATR_DEBUG=1 lets a fault of ours show its traceback."""
    if isinstance(error, PatrError):
        complain(error)
    elif isinstance(error, OSError):
        complain(": ".join(str(part) for part in (error.filename, error.strerror or error) if part))
    elif isinstance(error, MemoryError):
        complain("there is not enough memory")
    elif os.environ.get("PATR_DEBUG"):
        raise error
    else:
        complain(f"this is a fault in patr, not in your input: {error!r}")
        say("Run it again with PATR_DEBUG=1 to see where.", sys.stderr)


def say_json(data: Any) -> None:
    with deep_recursion():
        line = json.dumps(data, ensure_ascii=False)
        is_utf8 = (sys.stdout.encoding or "").lower().replace("-", "") == "utf8"
        if not line.isascii() and (
            not is_utf8 or re.search("[\x7f-\x9f\ud800-\udfff\u2028\u2029]", line)
        ):
            line = json.dumps(data)
    print(line, flush=True)


def attempt(answer: Callable[[_Input], Answer], item: _Input, key: str) -> Answer:
    """The answer for one input; if that fails, an object with the input under `key` and `error`."""
    try:
        return answer(item)
    except PatrError as error:
        return Answer({key: str(item), "error": str(error)}, UNUSABLE)


def say_answers(answers: Iterable[Answer], format_: str) -> int:
    """Print each answer as it comes, and give the exit status for them all."""
    worst = DONE
    for value, status in answers:
        worst = max(worst, status)
        if isinstance(value, dict) and "error" in value:
            complain(value["error"])
        if format_ == "json":
            say_json(value)
        elif isinstance(value, str):
            say(value)
    return worst


def answer_each(
    inputs: Iterable[_Input], answer: Callable[[_Input], Answer], format_: str, key: str
) -> int:
    """Answer the inputs in order; one that fails does not stop the rest."""
    return say_answers((attempt(answer, item, key) for item in inputs), format_)


@contextmanager
def progress(description: str, total: int | None = None) -> Iterator[Callable[..., None]]:
    """A bar on standard error, if that is a terminal. Yields `advance(steps=1)`."""
    if not sys.stderr.isatty():
        yield lambda steps=1: None
        return
    from rich.console import Console
    from rich.markup import escape
    from rich.progress import MofNCompleteColumn, Progress

    columns = (*Progress.get_default_columns(), MofNCompleteColumn())
    console = Console(stderr=True)
    with Progress(
        *columns, console=console, transient=True, redirect_stdout=sys.stdout.isatty()
    ) as bar:
        task = bar.add_task(escape(description), total=total)
        yield lambda steps=1: bar.advance(task, steps)
