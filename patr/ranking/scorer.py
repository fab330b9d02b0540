"""What the parser, which knows where phrases can attach, asks of a scorer that knows words."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple, Protocol, runtime_checkable

from patr.lexicon import Lexeme


class HeadWord(NamedTuple):
    start: int  # its first token
    form: str
    category: str
    lexeme: Lexeme | None  # None for a guess, or a word of the grammar's own
    guessed: bool


class Link(NamedTuple):
    """A phrase attached to a site: *ate … with* my *fingers*."""

    site: HeadWord
    preposition: HeadWord
    complement: HeadWord
    between: tuple[str, ...]  # the tokens from the preposition to the complement


class Judgement(Protocol):
    @property
    def relation(self) -> str: ...

    @property
    def certainty(self) -> float: ...

    def trace(self) -> Iterator[str]: ...

    def to_json(self) -> dict[str, Any]: ...


class Scorer(Protocol):
    def score(self, link: Link) -> float:
        """Higher for a likelier link. A difference of 1 weighs as much as a rule's cost of 1."""

    def judge(self, link: Link, rivals: Sequence[Link]) -> Judgement:
        """The case for one link, beside the other sites of the same phrase."""


@runtime_checkable
class HasScorer(Protocol):
    """A lexicon that can rank attachments too."""

    def scorer(self) -> Scorer: ...
