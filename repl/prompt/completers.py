"""What a command's argument may be. Each takes the words before the cursor's, and its start."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from pathlib import Path

from patr import Parser
from repl.prompt.session import Session

_MOST_WORDS = 2000


class FileName(str):
    """A candidate that must be quoted if it has a space."""


def files(_: Session, __: list[str], start: str) -> Iterable[str]:
    """The files and folders whose paths begin with `start`."""
    folder = start[: max(start.rfind("/"), start.rfind("\\")) + 1]
    try:
        found = sorted(Path(folder or ".").expanduser().iterdir())
        shown = (f for f in found if not f.name.startswith(".") or start[len(folder) :][:1] == ".")
        return [FileName(folder + f.name + "/" * f.is_dir()) for f in shown]
    except (OSError, RuntimeError, ValueError):
        return []


def words(session: Session, _: list[str], start: str) -> Iterable[str]:
    """The grammar's own words, and then the dictionary's."""
    # Phrases last, or "take" would be followed by a screenful of "take ...".
    found = islice(words_beginning(session.parser, start), _MOST_WORDS)
    return sorted(found, key=lambda word: " " in word)


def words_beginning(parser: Parser, start: str) -> Iterator[str]:
    """The known words that begin so, with a capital if `start` has one."""
    from patr.workbench.generation import own_words

    for prefix in dict.fromkeys([start, start[:1].lower() + start[1:]]):
        own = sorted(word for word in own_words(parser.grammar) if word.startswith(prefix))
        listed = parser.lexicon.completions(prefix) if parser.lexicon and start else ()
        for word in chain(own, listed):
            if word.lower().startswith(prefix.lower()):
                yield start + word[len(prefix) :]


def rules(session: Session, _: list[str], __: str) -> Iterable[str]:
    """The names of rules, and the categories that they build."""
    own = session.parser.grammar.rules
    return [*filter(None, (r.name for r in own)), *filter(None, (r.mother.category for r in own))]


def templates(session: Session, _: list[str], __: str) -> Iterable[str]:
    grammar = session.parser.grammar
    return sorted([*grammar.templates, *grammar.lexical_rules])
