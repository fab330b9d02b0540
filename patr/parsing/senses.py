"""Which senses of each dictionary word some analysis can have."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace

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
    # Those of `dropped` that syntax allows and selection does not; None if selection was not used.
    unselected: tuple[int, ...] | None = None


def word_senses(
    used: Iterable[Occurrence], lattice: Lattice, of_all_analyses: bool = False
) -> list[WordSenses]:
    used = list(used)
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
    if lattice.is_selective:
        readings = {word.reading for _, _, word in used}
        rivals = [o for o in lattice.occurrences if of_all_analyses or o.word.reading in readings]
        rows = [_with_unselected(row, rivals) for row in rows]
    return sorted(rows, key=lambda row: (row.start, row.end, row.lexeme.lemma, row.lexeme.pos))


def _with_unselected(row: WordSenses, allowed: Iterable[Occurrence]) -> WordSenses:
    here = (o.word for o in allowed if (*o[:2], o.word.lexeme) == (row.start, row.end, row.lexeme))
    senses = {sense for word in here for sense in word.senses}
    return replace(row, unselected=tuple(sense for sense in row.dropped if sense in senses))
