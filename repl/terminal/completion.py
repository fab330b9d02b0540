"""What the word before the cursor may become. It needs no terminal."""

import re
from typing import NamedTuple

from patr import PatrError
from repl.prompt import completers
from repl.prompt.registry import all_commands, find_command, split_arguments
from repl.prompt.session import Session

_LAST_ARGUMENT = re.compile(r'[^\s<"]*$')
_LAST_WORD = re.compile(r'[^\s"“(\[]*$')


class Candidate(NamedTuple):
    text: str
    # The characters before the cursor that it takes the place of.
    replaces: int
    remark: str = ""


def completions(session: Session, line: str) -> list[Candidate]:
    """What may be meant by the end of `line`: a word, a command, or a command's argument."""
    line = line.lstrip()
    try:
        if not line.startswith(":"):
            start = _end_of(line, _LAST_WORD)
            words = completers.words(session, [], start)
            return [Candidate(word, len(start)) for word in dict.fromkeys(words)]
        name, space, arguments = line[1:].partition(" ")
        if space:
            return _arguments(session, name, arguments)
    except PatrError:
        return []
    commands = sorted(all_commands().items())
    return [Candidate(f":{n}", len(line), c.summary) for n, c in commands if n.startswith(name)]


def _end_of(text: str, pattern: re.Pattern[str]) -> str:
    match = pattern.search(text[-300:])
    return match[0] if match else ""


def _arguments(session: Session, name: str, arguments: str) -> list[Candidate]:
    complete = find_command(name.lower()).complete
    is_quoted = arguments.count('"') % 2 == 1
    start = arguments.rpartition('"')[2] if is_quoted else _end_of(arguments, _LAST_ARGUMENT)
    typed = len(start) + is_quoted
    before = split_arguments(arguments[: len(arguments) - typed].removesuffix("<"))
    found = dict.fromkeys(complete(session, before, start) if complete else ())
    return [Candidate(_quoted(word, is_quoted), typed) for word in found if word.startswith(start)]


def _quoted(word: str, is_quoted: bool) -> str:
    if not is_quoted and not (isinstance(word, completers.FileName) and " " in word):
        return word
    # A folder's name is left open, for what is in it.
    return f'"{word}' if word.endswith("/") else f'"{word}"'
