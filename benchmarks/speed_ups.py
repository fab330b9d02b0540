"""Every shared suite with each speed-up off: the counts must hold, and the times show its worth."""

import sys
from collections.abc import Iterator
from time import process_time

from benchmarks.support import Row, report, suites
from patr import Grammar, Options, Parser, load_grammar
from patr.formats.suite import SuiteItem, read_suite
from patr.parsing.options import SPEED_UPS


def _suites() -> Iterator[tuple[str, Grammar, list[SuiteItem]]]:
    for file in sorted([*suites().glob("pcpatr/*.grm"), *suites().glob("nltk/*.*cfg")]):
        yield file.name, load_grammar(file), read_suite(file.with_suffix(".txt"))
    paws = suites() / "paws"
    grammar = load_grammar(paws / "Invoker.grm", [paws / "words.lex"])
    yield "Invoker.grm", grammar, read_suite(paws / "sentences.txt")


def _rows() -> Iterator[Row]:
    wrong = 0
    for name, grammar, items in _suites():
        for expansion in grammar.expansions:
            # Solved beforehand, or the first run alone would pay for it.
            _ = expansion.productions
        for off in ("", *SPEED_UPS):
            parser = Parser(grammar, options=Options(**({off: False} if off else {})))
            start = process_time()
            wrong += sum(not item.is_met_by(parser.parse(item.sentence).count) for item in items)
            if len(items) > 50:
                label = f"without {off.replace('_', '-')}" if off else "all speed-ups on"
                yield Row(f"{name}: {label}", process_time() - start, "s")
    yield Row("wrong counts, over all suites and switches", wrong, most=0)


def main(argv: list[str] | None = None) -> int:
    return report(_rows())


if __name__ == "__main__":
    sys.exit(main())
