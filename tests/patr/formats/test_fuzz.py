"""Whatever a file holds, reading and using it gives a result or our own error with a place."""

import shutil
from pathlib import Path

import pytest
from hypothesis import example, given
from hypothesis import strategies as st

from patr import (
    LimitError,
    Limits,
    Parser,
    PatrError,
    SourceError,
    load_grammar,
    read_grammar,
    using_limits,
)
from patr.files import Source, decode_source
from patr.formats.ana import read_analyses
from patr.formats.suite import read_suite
from patr.render.data import line_data, parse_data
from tests.fuzzing import RUNS, damaged

SMALL = Limits(edges=300, stacked_edges=10, expansions=200)
TDL = Path(__file__).parents[2] / "samples" / "tdl"

GRAMMAR = """Parameter Start symbol is S. Parameter Packing restrictor is g.
Rule {r} S -> A (B) {A_1/X}: {<A f>=x|y / <A g>=[h:<B h>]} <S f><=<A f>
<S>==~(Bad&[f:^1]) <cost>=2. Rule B ->. Constraint Bad is [f:^1 g:[]].
Let T be [f:!x g:$1 h:$1] {U [f:y]}. Let U be <g h>="q r". ; comment
Define D as <out f>=<in f> <out g>=>z. Word a: A T D.
Word b: w_sense {one} => B <head trans sense-no>=1."""
TYPED_GRAMMAR = """Type v isa top "text". Type x isa v. Type y isa v.
Type s isa top: <f>=v <g>=string.
Type t isa s: <h>=v <h>=<f>. Let T be t <f>=x|y. Rule S -> A (A_1): <S>=t <S f>=<A f> <A>==[f:x].
Define D as <out f>=<in f> <out g>=>z. Word a: A T D <g>=!q <h>=x."""
FEATURE_GRAMMAR = """% start S
S[F=?x, +G] -> A[F=(1)[H='q'], G->(1)] B/A | 'a' A
B/?x ->
A[F=[a, b], N=-3] -> "a" | 'b'
?c[-G] -> ?c A"""
ANALYSES = r"""\a %2%< A a > PL%< B b >%
\cat %2%A%B%
\fd %2%T%=U%
\w a
\n .
\a %0%b%
\d b-c
\a < A a >"""
LEXICON = r"""\w a
\c A
\g gloss
\f T <f>={x y} [g:z]
\w ;
\reading one, cost 2
\c B"""


def ends_well(work):
    try:
        with using_limits(SMALL):
            work()
    except SourceError as error:
        return error.place.line > 0
    except PatrError as error:
        return isinstance(error, LimitError) or "has no rules" in str(error)
    return True


def use(text, name):
    grammar = read_grammar(text, name)
    list(grammar.warnings())
    for sentence in ("a", "a a", "a b a"):
        parse_data(Parser(grammar).parse(sentence), 2)


@RUNS
@given(damaged(GRAMMAR))
def test_patr_ii(text):
    assert ends_well(lambda: use(text, "g.patr"))


@RUNS
@given(damaged(FEATURE_GRAMMAR), st.sampled_from(["g.fcfg", "g.cfg"]))
def test_nltk(text, name):
    assert ends_well(lambda: use(text, name))


@RUNS
@given(damaged(LEXICON))
def test_lexicon(tmp_path_factory, text):
    file = tmp_path_factory.getbasetemp() / "fuzzed.lex"
    file.write_text(text, encoding="utf-8")
    assert ends_well(lambda: use(f'{GRAMMAR}\nInclude "{file.as_posix()}".', "g.patr"))


@pytest.mark.parametrize("name", ["types.tdl", "rules.tdl", "lexicon.tdl"])
@RUNS
@given(st.data())
def test_tdl(tmp_path_factory, name, data):
    folder = tmp_path_factory.getbasetemp() / "fuzzed-tdl"
    shutil.copytree(TDL, folder, dirs_exist_ok=True)
    text = data.draw(damaged((TDL / name).read_text(encoding="utf-8")))
    (folder / name).write_text(text, encoding="utf-8")
    assert ends_well(lambda: parse_data(Parser(load_grammar(folder)).parse("zoë sees zoë"), 2))


@RUNS
@given(damaged(TYPED_GRAMMAR))
def test_types(text):
    assert ends_well(lambda: use(text, "g.patr"))


@RUNS
@given(damaged("# a suite\n2: a b\n*a\n; note\n10: a"))
def test_suite(tmp_path_factory, text):
    file = tmp_path_factory.getbasetemp() / "fuzzed.txt"
    file.write_text(text, encoding="utf-8")
    assert ends_well(lambda: read_suite(file))


@pytest.fixture(scope="module")
def parser():
    return Parser(read_grammar(GRAMMAR))


@RUNS
@given(damaged(ANALYSES))
def test_analysis_file(parser, text):
    sentences = read_analyses(Source("t.ana", text))
    assert ends_well(lambda: [parse_data(parser.parse_analysed(words), 2) for words in sentences])


@RUNS
@given(damaged("“A b a.” a's a—a, (b) a... a! a") | st.text())
@example("")
def test_sentence(parser, line):
    assert ends_well(lambda: line_data(line, parser.parse_line(line), 2))


@pytest.mark.filterwarnings("ignore::patr.errors.EncodingDoubt")
@RUNS
@given(st.sampled_from([b"", b"\xff\xfe", b"\xef\xbb\xbf", b"\0\0\xfe\xff"]), st.binary())
def test_decoding(mark, data):
    assert ends_well(lambda: decode_source(mark + data, "f"))


def test_the_texts_are_sound_before_they_are_damaged(parser):
    assert parser.parse("a a").count
    assert Parser(read_grammar(FEATURE_GRAMMAR, "g.fcfg")).parse("a a").count
    assert [len(words) for words in read_analyses(Source("t.ana", ANALYSES))] == [1, 2]
    assert Parser(read_grammar(TYPED_GRAMMAR)).parse("a a").count
