"""Which senses of each dictionary word some analysis can have."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from patr.lexicon import Lexeme
from patr.parsing.lattice import Lattice, Occurrence


@dataclass(frozen=True)
class WordSenses:
    """A dictionary word at one place in a sentence. Senses are in the dictionary's order."""

    form: str
    start: int
    end: int
    lexeme: Lexeme
    kept: tuple[int, ...]
    dropped: tuple[int, ...]
    # For each kept sense, the frames in which it was used.
    frames: Mapping[int, tuple[str, ...]]


def word_senses(used: Iterable[Occurrence], lattice: Lattice) -> list[WordSenses]:
    frames: dict[tuple[int, int, Lexeme], dict[int, set[str]]] = {}
    for start, end, word in used:
        if word.lexeme is not None:
            by_sense = frames.setdefault((start, end, word.lexeme), {})
            for sense, frame in word.frames:
                by_sense.setdefault(sense, set()).add(frame)
    rows = [
        WordSenses(
            lattice.text(start, end),
            start,
            end,
            lexeme,
            tuple(sense for sense in lexeme.senses if sense in kept),
            tuple(sense for sense in lexeme.senses if sense not in kept),
            {sense: tuple(sorted(filter(None, names))) for sense, names in kept.items()},
        )
        for (start, end, lexeme), kept in frames.items()
    ]
    return sorted(rows, key=lambda row: (row.start, row.end, row.lexeme.lemma, row.lexeme.pos))
