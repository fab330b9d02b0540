"""The protocol by which the parser asks a dictionary for the words that a grammar lacks.

A provider is a function registered in the entry-point group `patr.lexicons`. It takes a
`LexiconRequest` and returns a `Lexicon`, or None if it does not know the dictionaries named.
"""

from collections.abc import Callable, Collection, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Protocol, runtime_checkable

from patr.errors import PatrError

PROVIDER_GROUP = "patr.lexicons"


@dataclass(frozen=True, slots=True)
class Lexeme:
    """A headword in one part of speech, with all its sense numbers, the commonest first."""

    lemma: str
    pos: str
    source: str
    senses: tuple[int, ...]


@dataclass(frozen=True, slots=True)
class Entry:
    """One use of a word form, in terms of the grammar's own templates.

    The entry is dropped unless the grammar defines every template in `requires`; any other
    undefined template adds nothing. `features` are path equations; a frozenset is a set of atoms.
    The parser writes `senses` at the grammar's sense path, and `pred`, if any, at its pred path.
    """

    category: str
    templates: tuple[str, ...] = ()
    requires: tuple[str, ...] = ()
    features: tuple[tuple[tuple[str, ...], str | frozenset[str]], ...] = ()
    pred: str | None = None
    lexeme: Lexeme | None = None
    senses: frozenset[int] = frozenset()
    # Shown to the user as what decided between senses, such as "NP NP Inf (OEqui)".
    frame: str = ""
    # Entries of one lexeme with the same `reading` build the same meaning, so analyses that
    # differ only in which of them they use are one analysis. Count and mass nouns are the model.
    reading: str = ""
    # Words, in lower case, that the sentence must hold for the entry to be of use: a particle.
    needs: tuple[str, ...] = ()
    # How unlikely the entry is, from 0 up. Cheaper analyses come first.
    cost: float = 0.0
    guessed: bool = False
    # Tried only when the sentence has no analysis without it.
    last_resort: bool = False


class Lexicon(Protocol):
    def entries(self, form: str) -> Iterable[Entry]:
        """The entries of a form in exactly this case. Its words are joined by single spaces."""

    def continues(self, form: str) -> bool:
        """Whether a longer form may begin with these words: *roller* for *roller coaster*."""

    def guesses(self, form: str, first: bool) -> Iterable[Entry]:
        """What else a word may be, such as a name. `first` marks the sentence's first word."""

    def near(self, form: str) -> Sequence[str]:
        """A few known forms that are spelt nearly like `form`, the nearest first."""

    def completions(self, prefix: str) -> Iterable[str]:
        """Headwords that begin with `prefix`."""

    def definition(self, lexeme: Lexeme, sense: int) -> str:
        """The definition of one sense."""


@dataclass(frozen=True, slots=True)
class Amendment:
    """An entry that a word would have if the dictionary gave it `code`, as `commands` would."""

    entry: Entry
    code: str
    commands: tuple[str, ...]


@dataclass(frozen=True, slots=True)
class UnusedFrame:
    """A frame that so many senses have, such as `example`, and the template that it requires."""

    template: str
    frame: str
    senses: int
    example: str


@runtime_checkable
class Adviser(Protocol):
    """What a lexicon may also offer, for explanations and checks."""

    def amendments(self, form: str, following: Sequence[str]) -> Iterable[Amendment]:
        """The frames that a form lacks. `following` is the rest of the sentence, in lower case."""

    def categories(self) -> Collection[str]:
        """Every category that an entry may have."""

    def templates(self) -> Collection[str]:
        """Every template that an entry may name."""

    def unused_frames(self, defined: Container[str]) -> Iterable[UnusedFrame]:
        """The frames that require a template which is not among those `defined`."""


@dataclass(frozen=True)
class LexiconRequest:
    """The dictionaries that are wanted, first to last, and what the grammar says about them."""

    names: tuple[str, ...]
    corrections: tuple[Path, ...] = ()
    # The grammar's parameters by lower-case name; a value is a list of words, or of paths.
    parameters: Mapping[str, tuple[str | tuple[str, ...], ...]] = field(default_factory=dict)


Provider = Callable[[LexiconRequest], Lexicon | None]


def open_lexicon(request: LexiconRequest) -> Lexicon:
    """Ask each installed provider in turn for the dictionaries named."""
    from importlib.metadata import entry_points

    for entry_point in sorted(entry_points(group=PROVIDER_GROUP), key=lambda e: e.name):
        provider: Provider = entry_point.load()
        if (lexicon := provider(request)) is not None:
            return lexicon
    raise PatrError(
        f"there is no dictionary called {' or '.join(map(repr, request.names))}: "
        "give a file, or a name that `patr dictionary list` shows"
    )
