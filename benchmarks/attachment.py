"""Attachment on Ratnaparkhi's development set, what each kind of evidence adds, and its cost."""

import sys
from collections.abc import Iterator, Sequence
from statistics import median
from time import process_time

from benchmarks.english import read_examples
from benchmarks.support import Row, report, suites
from ldoce_bridge import ENGLISH, Attacher, open_dictionary
from ldoce_bridge.attachment.cases import NOUN, Case, read_labelled
from patr import Options, Parser, load_grammar
from patr.render.data import parse_data

# Ranking is timed on every fourth of the verb examples.
_STEP = 4


def _accuracy(attacher: Attacher, cases: Sequence[Case]) -> float:
    return 100 * sum(attacher.decide(case).attach == case.label for case in cases) / len(cases)


def _decisions() -> Iterator[Row]:
    folder, dictionary = suites() / "attachment", open_dictionary()
    cases = list(read_labelled(folder / "devset"))
    attacher, seconds = Attacher(dictionary), []
    for case in cases:
        start = process_time()
        attacher.decide(case)
        seconds.append(process_time() - start)
    yield Row("a decision, median, starting cold", 1000 * median(seconds), "ms", most=5)
    yield Row("always the noun", 100 * sum(c.label == NOUN for c in cases) / len(cases), "%")
    yield Row("H1 to H4 alone", _accuracy(Attacher(dictionary, "paper"), cases), "%")
    yield Row("the dictionary alone", _accuracy(attacher, cases), "%", least=77)

    def without(kinds: set[str]) -> float:
        return _accuracy(Attacher(attacher.facts, without=kinds), cases)

    others = set(attacher.kinds) - {"default"}
    yield Row("  each preposition's usual site alone", without(others), "%")
    for kind in sorted(others):
        yield Row(f"  the usual site and {kind}", without(others - {kind}), "%")
        yield Row(f"  all but {kind}", without({kind}), "%")

    trained, start = Attacher(dictionary), process_time()
    size = trained.train(folder / "training")
    yield Row(f"learning from {size:,} cases", process_time() - start, "s")
    yield Row("trained", _accuracy(trained, cases), "%", least=85)


def _ranking() -> Iterator[Row]:
    """Two parsers take each sentence in turn, so that a busy machine slows both alike."""
    grammar = load_grammar(ENGLISH)
    parsers = [Parser(load_grammar(ENGLISH), options=Options(ranking=False)), Parser(grammar)]
    times: list[tuple[float, float, bool]] = []
    for number, example in enumerate(read_examples()[::_STEP]):
        spent, ranked = [0.0, 0.0], False
        for side in (number % 2, 1 - number % 2):
            start = process_time()
            parse = parsers[side].parse(example.sentence)
            if parse.count:
                ranked |= bool(parse_data(parse, 1)["analyses"][0].get("attachments"))
            spent[side] = process_time() - start
        times.append((spent[0], spent[1], ranked))

    def added(rows: Sequence[tuple[float, float, bool]]) -> float:
        return 100 * (median(row[1] for row in rows) / median(row[0] for row in rows) - 1)

    yield Row("ranking adds to the median parse", added(times), "%", most=20)
    yield Row("  of sentences with a choice of sites", added([t for t in times if t[2]]), "%")


def main(argv: list[str] | None = None) -> int:
    return report(_decisions()) | report(_ranking())


if __name__ == "__main__":
    sys.exit(main())
