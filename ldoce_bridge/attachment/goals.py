"""What the heuristics reason about, and what they find."""

import re
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from ldoce_bridge.senses import Sense

# In capitals, so that no word of a sentence is taken for it.
PREF = "PREF"


@dataclass(frozen=True, eq=False)
class Term:
    """A word in one part of speech. `weights` are the senses' shares of its use."""

    form: str
    lemma: str
    pos: str
    senses: tuple[Sense, ...]
    weights: tuple[float, ...]

    @cached_property
    def is_number(self) -> bool:
        return bool(re.fullmatch(r"[^\w]*\d[\d\W]*s?", self.form))

    @cached_property
    def is_year(self) -> bool:
        return bool(re.fullmatch(r"(1[5-9]|20)\d\ds?", self.form))

    @cached_property
    def is_name(self) -> bool:
        return self.pos == "n" and self.form[:1].isupper()

    def __str__(self) -> str:
        return self.lemma.upper()


class Goal(NamedTuple):
    """`(WITH EAT FORK)`: can the complement modify the head by this preposition?

    In `(PREF EAT TAKE)` the complement is a term of a definition: can it be linked with the head?
    """

    kind: str
    head: Term
    complement: Term
    # The words between the preposition and the complement, such as *my*.
    modifiers: tuple[str, ...] = ()

    def __str__(self) -> str:
        return f"({self.kind.upper()} {self.head} {self.complement})"


class Ground(NamedTuple):
    """What the dictionary says of a sense that bears on a goal."""

    sense: Sense
    note: str


class Finding(NamedTuple):
    """How far a condition holds, from 0 to 1, and on what grounds."""

    certainty: float
    grounds: tuple[Ground, ...] = ()


HOLDS, FAILS = Finding(1.0), Finding(0.0)
