"""Random generation with every shared grammar and ours: how fast, and whether all of it parses."""

import sys
from collections.abc import Iterator
from itertools import islice
from time import process_time

from benchmarks.support import Row, report, suites
from ldoce_bridge.data import ENGLISH, GRAMMARS
from patr import Parser, load_grammar
from patr.workbench.generation import random_sentences
from repl.generating import usual_words

_SENTENCES = 50


def _rows() -> Iterator[Row]:
    patterns = ("pcpatr/*.grm", "nltk/*cfg", "lkb/*/", "papers/*.patr", "paws/*.grm")
    shared = [path for pattern in patterns for path in sorted(suites().glob(pattern))]
    ours = [*sorted(GRAMMARS.glob("teaching/*.patr")), GRAMMARS / "starter/grammar.patr", ENGLISH]
    grammars = [*shared, *ours]
    generated = refused = silent = 0
    for path in grammars:
        grammar = load_grammar(path, list(path.parent.glob("words.lex")))
        parser, start = Parser(grammar), process_time()
        parses = random_sentences(parser, words=usual_words(parser))
        sentences = [parse.sentence for parse in islice(parses, _SENTENCES)]
        if (seconds := process_time() - start) > 1:
            yield Row(f"{path.name}: {len(sentences)} random sentences, CPU time", seconds, "s")
        fresh = Parser(grammar)
        generated, silent = generated + len(sentences), silent + (not sentences)
        refused += sum(not fresh.parse(sentence).analyses(1) for sentence in sentences)
    yield Row(f"sentences generated with {len(grammars)} grammars", generated)
    yield Row("grammars that gave none", silent, most=0)
    yield Row("sentences that a fresh parser refuses", refused, most=0)


def main(argv: list[str] | None = None) -> int:
    return report(_rows())


if __name__ == "__main__":
    sys.exit(main())
