"""What the word before the cursor may become. It needs no terminal."""

from patr import PatrError
from repl.prompt.registry import all_commands, find_command
from repl.prompt.session import Session


def completions(session: Session, line: str) -> tuple[str, list[str]]:
    """The word being typed at the end of `line`, and the words that it may be the start of."""
    before, _, start = line.lstrip().rpartition(" ")
    words = before.split()
    if not line.lstrip().startswith(":"):
        return start, []
    if not words:
        return start, sorted(f":{name}" for name in all_commands() if name.startswith(start[1:]))
    try:
        complete = find_command(words[0][1:]).complete
        found = complete(session, words[1:], start) if complete else ()
        return start, [word for word in dict.fromkeys(found) if word.startswith(start)]
    except PatrError:
        return start, []
