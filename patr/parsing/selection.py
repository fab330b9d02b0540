"""Selectional restrictions: a second parse, in which the grammar sees what the words denote.

Only the words that some analysis uses are parsed again, each split by what its senses are or ask
for. Selection narrows and never refuses: if it leaves nothing, syntax's analyses all stand.
"""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from dataclasses import replace
from typing import Protocol, TypeAlias, runtime_checkable

from patr.features.structure import FeatureStructure
from patr.features.terms import Path
from patr.features.unifier import UnificationError, unify
from patr.grammar.descriptions import structure_of
from patr.grammar.productions import Production
from patr.lexicon import Lexeme
from patr.parsing.forest import Forest
from patr.parsing.lattice import Lattice, Occurrence
from patr.parsing.vocabulary import Word

# Path equations; a frozenset is a set of atoms.
Features: TypeAlias = tuple[tuple[Path, str | frozenset[str]], ...]


class Selector(Protocol):
    def of_sense(self, lexeme: Lexeme, sense: int, frame: str) -> Features:
        """What a sense is, or what it asks of its arguments in one of its frames."""

    def of_word(self, form: str, category: str) -> Features:
        """The same for a word of the grammar's own, such as a pronoun."""


@runtime_checkable
class HasSelector(Protocol):
    """A lexicon that knows selectional restrictions."""

    def selector(self) -> Selector: ...


def selective_lattice(lattice: Lattice, used: Iterable[Occurrence], selector: Selector) -> Lattice:
    occurrences = [
        Occurrence(start, end, part)
        for start, end, word in dict.fromkeys(used)
        for part in _split(word, selector)
    ]
    return Lattice(lattice.tokens, occurrences, is_selective=True)


def productions_of(forest: Forest) -> set[Production]:
    steps = (step for edge in forest.edges for _, _, step in edge.ways)
    return {step for step in steps if isinstance(step, Production)}


def _split(word: Word, selector: Selector) -> Iterator[Word]:
    if word.lexeme is None:
        yield replace(word, base=_with(word.base, selector.of_word(word.form, word.category)))
        return
    groups: dict[Features, list[tuple[int, str]]] = {}
    for sense, frame in word.frames:
        groups.setdefault(selector.of_sense(word.lexeme, sense, frame), []).append((sense, frame))
    # The parts keep one reading, and so still make one analysis.
    whole = replace(word, reading=word.reading or word)
    for features, frames in groups.items() or [((), [])]:
        yield replace(whole, base=_with(word.base, features), frames=tuple(frames))


def _with(structure: FeatureStructure, features: Features) -> FeatureStructure:
    for path, value in features:
        # What the grammar's templates say of these paths stands.
        with suppress(UnificationError):
            structure = unify(structure, structure_of(value), path)
    return structure
