"""Time and memory at the usual size and at ten times that, each in a fresh process."""

import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory

from benchmarks.inputs import context_free_grammar, feature_grammar, lexicon
from benchmarks.support import PATR, Row, report, run

# Writes the files for a size into a folder, and gives the arguments of `patr parse`.
Case = Callable[[Path, int], list[str | Path]]
# Ten times the work may take a little over ten times as long, since caches fit it less well.
MOST_GROWTH = 15


def _written(file: Path, text: str) -> Path:
    file.write_text(text, encoding="utf-8")
    return file


def _rules(folder: Path, size: int) -> list[str | Path]:
    return ["-g", _written(folder / "g.patr", feature_grammar(size)), "n0 v0"]


def _plain_rules(folder: Path, size: int) -> list[str | Path]:
    text, sentences = context_free_grammar(size)
    return ["-g", _written(folder / "g.cfg", text), *sentences]


def _words(folder: Path, size: int) -> list[str | Path]:
    words = _written(folder / "w.lex", lexicon(size))
    return ["-g", _written(folder / "g.patr", feature_grammar(1)), "-l", words, "n1 v2"]


def _senses(folder: Path, size: int) -> list[str | Path]:
    lines = (f"zorb{n // 4} v {n % 4 + 1} [T1;V3] to do thing {n}" for n in range(size))
    return ["-d", _written(folder / "d.dict", "\n".join(lines)), "they zorb1 it"]


def _batch(folder: Path, size: int) -> list[str | Path]:
    """Ever new words, so that nothing can stay small by being remembered."""
    from ldoce_bridge.dictionaries import open_dictionary
    from ldoce_bridge.search import Query, search

    dictionary = open_dictionary(["builtin"])
    nouns, verbs = (
        [sense.lemma for sense in search(dictionary, query) if sense.lemma.isalpha()]
        for query in (Query(pos="n", sample=20_000), Query(pos="v", codes=("T1",), sample=5_000))
    )
    rng = random.Random(size)
    lines = (
        f"The {rng.choice(nouns)} will {rng.choice(verbs)} the {rng.choice(nouns)} in my house."
        for _ in range(size)
    )
    return ["-f", _written(folder / "batch.txt", "\n".join(lines))]


CASES: list[tuple[str, int, Case, float]] = [
    ("sentences", 1_000, _batch, 1.5),
    ("PATR-II rules", 1_000, _rules, MOST_GROWTH),
    ("context-free rules", 5_000, _plain_rules, MOST_GROWTH),
    ("words in a lexicon", 5_000, _words, MOST_GROWTH),
    ("senses in a .dict file", 10_000, _senses, MOST_GROWTH),
]


def _rows(name: str, size: int, case: Case, most_memory: float) -> Iterator[Row]:
    runs = []
    for each in (size, 10 * size):
        with TemporaryDirectory() as folder:
            command = [*PATR, "parse", "--format", "json", "--max", "1", *case(Path(folder), each)]
            runs.append(done := run(command, environment={"PATR_HOME": folder}))
        if done.status > 1:
            raise SystemExit(done.err)
        yield Row(f"{each:,} {name}: time", done.seconds, "s")
        yield Row(f"{each:,} {name}: peak memory", done.megabytes, "MB")
    small, large = runs
    yield Row(f"{name}: growth in time", large.seconds / small.seconds, "times", most=MOST_GROWTH)
    yield Row(f"{name}: in memory", large.megabytes / small.megabytes, "times", most=most_memory)


def main(argv: list[str] | None = None) -> int:
    return report(row for case in CASES for row in _rows(*case))


if __name__ == "__main__":
    sys.exit(main())
