"""Other people's grammars give their recorded counts, with each speed-up on and off."""

from functools import cache

import pytest

from patr import Options, Parser, load_grammar
from patr.files import read_source
from patr.formats.ana import read_analyses
from patr.formats.suite import read_suite
from patr.parsing.options import SPEED_UPS

PC_PATR = ["a", "attach", "eng-gfs", "gazdar", "shieber1", "shieber2", "shieber4", "tomita"]
SMALL = [f"pcpatr/{name}.grm" for name in PC_PATR]
SMALL += [f"nltk/{name}.fcfg" for name in ("feat0", "feat1", "german")]
LARGE = ["paws/Invoker.grm", "nltk/atis.cfg", "nltk/alvey.fcfg"]
# With a speed-up off, a sample keeps the run short; `python -m benchmarks.speed_ups` runs them all.
SAMPLE = 10


@cache
def grammar_and_suite(file):
    if file.parent.name == "paws":
        lexicon, suite = file.with_name("words.lex"), file.with_name("sentences.txt")
        return load_grammar(file, [lexicon]), read_suite(suite)
    return load_grammar(file), read_suite(file.with_suffix(".txt"))


def wrong_counts(parser, items):
    assert items
    counts = ((item, parser.parse(item.sentence).count) for item in items)
    return [(item.sentence, item.expected, n) for item, n in counts if not item.is_met_by(n)]


@pytest.mark.parametrize("name", SMALL + LARGE)
def test_recorded_counts(suites, name):
    grammar, items = grammar_and_suite(suites / name)
    assert wrong_counts(Parser(grammar), items) == []


@pytest.mark.parametrize("name", SMALL + LARGE)
def test_recorded_counts_without_each_speed_up(suites, name):
    grammar, items = grammar_and_suite(suites / name)
    for speed_up in SPEED_UPS:
        parser = Parser(grammar, options=Options(**{speed_up: False}))
        assert wrong_counts(parser, items[:SAMPLE] if name in LARGE else items) == [], speed_up


def test_an_analysis_file(suites):
    grammar, _ = grammar_and_suite(suites / "paws/Invoker.grm")
    sentences = read_analyses(read_source(suites / "paws/Invoker.ana"))
    assert [Parser(grammar).parse_analysed(words).count for words in sentences] == [2]
