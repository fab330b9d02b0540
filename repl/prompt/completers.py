"""What a command's argument may be. Each takes the words before the cursor's, and its start."""

from collections.abc import Iterable
from itertools import islice
from pathlib import Path

from repl.prompt.session import Session

_MOST_HEADWORDS = 200


def files(_: Session, __: list[str], start: str) -> Iterable[str]:
    """The files and folders whose paths begin with `start`."""
    folder = start[: max(start.rfind("/"), start.rfind("\\")) + 1]
    try:
        found = sorted(Path(folder or ".").expanduser().iterdir())
        return [folder + f.name + "/" * f.is_dir() for f in found if not f.name.startswith(".")]
    except (OSError, RuntimeError, ValueError):
        return []


def words(session: Session, _: list[str], start: str) -> Iterable[str]:
    """The grammar's own words, and then the dictionary's, with a capital if `start` has one."""
    from patr.workbench.generation import own_words

    lexicon = session.parser.lexicon
    own = sorted(own_words(session.parser.grammar))
    found: list[str] = []
    for prefix in dict.fromkeys([start, start[:1].lower() + start[1:]]):
        listed = islice(lexicon.completions(prefix), _MOST_HEADWORDS) if lexicon and start else ()
        # Phrases last, or "take" would be followed by a screenful of "take ...".
        ranked = [*own, *sorted(listed, key=lambda word: " " in word)]
        found += [start + word[len(prefix) :] for word in ranked if word.startswith(prefix)]
    return found


def rules(session: Session, _: list[str], __: str) -> Iterable[str]:
    """The names of rules, and the categories that they build."""
    own = session.parser.grammar.rules
    return [*filter(None, (r.name for r in own)), *filter(None, (r.mother.category for r in own))]


def templates(session: Session, _: list[str], __: str) -> Iterable[str]:
    grammar = session.parser.grammar
    return sorted([*grammar.templates, *grammar.lexical_rules])
