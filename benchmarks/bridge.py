"""The time to make a word's entries, and whether an exported lexicon gives the same analyses."""

import argparse
import random
import statistics
from collections.abc import Iterator, Sequence
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any

from benchmarks.support import Row, report, suites
from ldoce_bridge import Exporter, export_lexicon, open_dictionary
from ldoce_bridge.data import ENGLISH
from ldoce_bridge.provider import DictionaryLexicon
from patr import Parser, load_grammar, to_data
from patr.files import read_source, write_text
from patr.formats.suite import read_suite

_COMPARED = 20  # the analyses of each sentence that are built


def sentences(count: int, seed: int) -> list[str]:
    """Half from the CSLI suite, good and bad, and half from WordNet's examples."""
    folder = suites() / "english"
    csli = [item.sentence for item in read_suite(folder / "csli.txt")]
    rows = read_source(folder / "verb-examples.tsv").text.splitlines()[1:]
    pools = (csli, [row.split("\t")[-1] for row in rows])
    draw = random.Random(seed)
    return [s for pool in pools for s in draw.sample(pool, min(count // 2, len(pool)))]


def outcome(parser: Parser, sentence: str) -> Any:
    """The count, the senses kept, and the structures if they are few enough to build."""
    parse = parser.parse(sentence)
    kept = {
        (row.start, row.end, row.lexeme.pos, sense) for row in parse.words for sense in row.kept
    }
    few = parse.analyses(_COMPARED) if parse.count <= _COMPARED else []
    return parse.count, kept, sorted(repr(to_data(analysis.features)) for analysis in few)


def look_ups(text: Sequence[str]) -> Iterator[Row]:
    lexicon = DictionaryLexicon(open_dictionary())
    times = []
    for word in dict.fromkeys(" ".join(text).lower().split()):
        start = process_time()
        if lexicon.entries(word):
            times.append((process_time() - start) * 1000)
    yield Row(
        "Entries of a word of running text, cold: median", statistics.median(times), "ms", most=2
    )
    yield Row("  90th percentile", statistics.quantiles(times, n=10)[-1], "ms")


def round_trips(text: Sequence[str], verbose: bool) -> Iterator[Row]:
    grammar = load_grammar(ENGLISH)
    bridged = Parser(grammar)
    expected = [outcome(bridged, sentence) for sentence in text]
    yield Row(f"Of {len(text)} sentences, those with an analysis", sum(e[0] > 0 for e in expected))
    selection = Exporter(open_dictionary(), grammar).text("\n\n".join(text))
    for to in ("patr", "lex"):
        with TemporaryDirectory() as folder:
            write_text(file := Path(folder) / f"words.{to}", export_lexicon(selection, to))
            parser = Parser(load_grammar(ENGLISH, [file], cache=False), dictionaries=[])
        differ = [s for s, e in zip(text, expected, strict=True) if outcome(parser, s) != e]
        for sentence in differ if verbose else ():
            print(f"  differs: {sentence}")
        yield Row(f"Sentences whose analyses differ with the .{to} export", len(differ), most=0)


def main(argv: list[str] | None = None) -> int:
    options = argparse.ArgumentParser(description=__doc__)
    options.add_argument("--sentences", type=int, default=200)
    options.add_argument("--seed", type=int, default=0)
    options.add_argument("--verbose", action="store_true", help="list the sentences that differ")
    asked = options.parse_args(argv)
    text = sentences(asked.sentences, asked.seed)
    return report(look_ups(text)) | report(round_trips(text, asked.verbose))


if __name__ == "__main__":
    raise SystemExit(main())
