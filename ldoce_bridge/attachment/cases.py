"""The four words of an attachment problem, as typed or as a labelled line has them."""

from collections.abc import Container, Iterator
from typing import NamedTuple

from patr.errors import PatrError
from patr.files import StrPath, clean_text, read_source

VERB, NOUN = "V", "N"


class Case(NamedTuple):
    verb: str
    noun: str
    preposition: str
    complement: str
    modifiers: tuple[str, ...] = ()  # of the complement, such as *my*
    label: str = ""

    def __str__(self) -> str:
        return " ".join([self.verb, self.noun, self.preposition, *self.modifiers, self.complement])


def read_case(text: str, prepositions: Container[str]) -> Case:
    """`[number] verb noun preposition noun [V|N]`. Determiners may stand before either noun."""
    words, label = clean_text(text).split(), ""
    if len(words) > 4 and words[-1].upper() in (VERB, NOUN):
        label = words.pop().upper()
    if len(words) > 4 and words[0].isdecimal():
        del words[0]
    if len(words) < 4:
        raise PatrError('expected a verb, a noun, a preposition and a noun: "eat fish with fork"')
    known = (n for n in range(2, len(words) - 1) if words[n].lower() in prepositions)
    at = next(known, len(words) - 2)
    modifiers = tuple(word.lower() for word in words[at + 1 : -1])
    return Case(words[0], words[at - 1], words[at].lower(), words[-1], modifiers, label)


def read_labelled(path: StrPath, prepositions: Container[str] = ()) -> Iterator[Case]:
    """The cases of a file, each of which ends in V or N. `#` begins a comment line."""
    source = read_source(path)
    for number, line in source.lines():
        words = line.split()
        if not words or words[0].startswith("#"):
            continue
        # A line's number does not make up for a word that is missing.
        if len(words) < 5 + words[0].isdecimal() or words[-1].upper() not in (VERB, NOUN):
            raise source.error("expected a verb, a noun, a preposition, a noun, and V or N", number)
        yield read_case(line, prepositions)
