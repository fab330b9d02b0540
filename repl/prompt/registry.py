"""The prompt's commands: one registry feeds dispatch, help and completion."""

import os
import shlex
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pkgutil import iter_modules
from typing import TYPE_CHECKING

from patr import PatrError
from repl import prompt

if TYPE_CHECKING:
    from repl.prompt.session import Session

# Takes the rest of the line, and returns the text to show.
Handler = Callable[["Session", str], str]
# Takes the words before the cursor's and the start of that word, and returns whole words.
Completer = Callable[["Session", list[str], str], Iterable[str]]

TOPICS = ("Analyses", "Grammar", "Dictionary", "Meaning", "Prompt")


@dataclass(frozen=True)
class Command:
    name: str
    arguments: str
    topic: str
    handler: Handler
    complete: Completer | None
    aliases: tuple[str, ...]

    @property
    def usage(self) -> str:
        return f":{self.name} {self.arguments}".rstrip()

    @property
    def summary(self) -> str:
        return self.help.partition("\n")[0]

    @property
    def help(self) -> str:
        """The handler's docstring; its first line is the summary."""
        return "\n".join(line.strip() for line in (self.handler.__doc__ or "").strip().split("\n"))


_commands: dict[str, Command] = {}


def command(
    name: str,
    arguments: str = "",
    *,
    topic: str,
    complete: Completer | None = None,
    aliases: tuple[str, ...] = (),
) -> Callable[[Handler], Handler]:
    """Register `:name`. `topic` is one of TOPICS."""

    def register(handler: Handler) -> Handler:
        if name in _commands:
            raise ValueError(f":{name} is defined twice")
        _commands[name] = Command(name, arguments, topic, handler, complete, aliases)
        return handler

    return register


@cache
def all_commands() -> dict[str, Command]:
    for module in iter_modules(prompt.__path__):
        import_module(f"{prompt.__name__}.{module.name}")
    return _commands


def find_command(name: str) -> Command:
    """The command with this name, or the only one whose name begins so."""
    commands = all_commands()
    found = [c for c in commands.values() if name in (c.name, *c.aliases)]
    found = found or [c for c in commands.values() if name and c.name.startswith(name)]
    if len(found) == 1:
        return found[0]
    from difflib import get_close_matches

    near = sorted(c.name for c in found) or get_close_matches(name, commands, 3)
    hint = f"did you mean {' or '.join(f':{n}' for n in near)}?" if near else ":help lists them"
    raise PatrError(f"there is no command :{name}; {hint}")


def split_arguments(text: str) -> list[str]:
    """Words, with quotes round any that has spaces. A backslash is itself, as on Windows."""
    words = shlex.shlex(text, posix=True)
    words.whitespace_split, words.escape, words.commenters, words.quotes = True, "", "", '"'
    try:
        return [os.path.expanduser(word) for word in words]  # noqa: PTH111
    except ValueError:
        raise PatrError("a quotation mark is never closed") from None
