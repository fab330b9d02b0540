"""Which words of a line that is being typed the grammar does not know. It needs no terminal."""

from typing import NamedTuple

from patr import Parser, PatrError
from patr.parsing.tokens import is_punctuation
from repl.prompt.completers import words_beginning

# Marking is redone at each key, so a pasted page is left alone.
_LONGEST_LINE = 400


class Mark(NamedTuple):
    start: int
    end: int
    # Whether the dictionary will take it for a name or a derived word, or it cannot be parsed.
    is_guessed: bool


def unknown_words(parser: Parser, line: str, is_finished: bool = False) -> list[Mark]:
    """The words that no lexicon has. One that is still being typed may yet become a known one."""
    if len(line) > _LONGEST_LINE:
        return []
    try:
        lattice = parser.lattice(line)
    except PatrError:
        return []
    unlisted, unknown = lattice.uncovered(guesses=False), lattice.uncovered(guesses=True)
    marks, end = [], 0
    for token in lattice.tokens:
        if (start := line.find(token, end)) < 0:
            continue
        end = start + len(token)
        if token not in unlisted or is_punctuation(token):
            continue
        # A word of several parts is unknown until its last part is there.
        if is_finished or not any(words_beginning(parser, line[start:])):
            marks.append(Mark(start, end, token not in unknown))
    return marks
