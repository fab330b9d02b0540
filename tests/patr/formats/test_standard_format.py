"""PC-PATR's lexicons and AMPLE's analysis files."""

import pytest

from patr import Parser, SourceError, load_grammar
from patr.files import Source
from patr.formats.ana import read_analyses

GRAMMAR = """Rule S -> N V <N num> = <V num>.
Let sg be <num> = sg.  Let pl be <num> = pl.
Word ovejas: N sg.
"""
LEXICON = r"""\_sh v3.0 a header
\w ovejas
\c N
\g sheep.PL
\nt a note that is passed over
\f pl

\w balan ; a comment
\c V
\f <num> =
   pl
"""
ANALYSES = r"""\a %2%< N sheep > PL%< V shear > PL%
\cat %2%N%V%
\fd %2%=pl%=pl%
\w ovejas

\a < V bleat > PL
\fd pl
\w balan
\n .

\a %0%xyz%
\w xyz
"""


@pytest.fixture
def folder(tmp_path):
    (tmp_path / "g.grm").write_text(GRAMMAR)
    (tmp_path / "g.lex").write_text(LEXICON)
    return tmp_path


def test_the_lexicon_beside_a_grammar_is_used_and_replaces_its_entries(folder):
    grammar = load_grammar(folder / "g.grm")
    [analysis] = Parser(grammar).parse("ovejas balan")
    assert analysis.tree.children[0].gloss == "sheep.PL"
    assert len(grammar.entries["ovejas"]) == 1
    assert grammar.notes == [f"using the lexicon {folder / 'g.lex'}"]


def test_a_lexicon_that_is_named_takes_the_place_of_the_one_beside(folder):
    (folder / "other.lex").write_text("\\w bala\n\\c V\n\\f sg\n")
    grammar = load_grammar(folder / "g.grm", [folder / "other.lex"])
    assert Parser(grammar).parse("ovejas bala").count == 1
    assert "balan" not in grammar.entries


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("\\w a\n\\c N\n\n\\w b\n\\g gloss\n", 4, "b has no category"),
        ("\\w\n\\c N\n", 1, "has no word"),
        ("\\w a\n\\c N\n\\f pl\n  <num = sg\n", 4, "a path is"),
        ("just some words\n", 1, "begins with \\w"),
    ],
)
def test_a_mistake_in_a_lexicon_names_its_line(folder, text, line, message):
    (folder / "g.lex").write_text(text)
    with pytest.raises(SourceError) as caught:
        load_grammar(folder / "g.grm")
    assert (caught.value.place.file, caught.value.place.line) == (str(folder / "g.lex"), line)
    assert message in caught.value.message


def test_analysed_words_bring_their_own_entries(folder):
    parser = Parser(load_grammar(folder / "g.grm"))
    first, second = map(parser.parse_analysed, read_analyses(Source("t.ana", ANALYSES)))
    [analysis] = first
    assert [leaf.gloss for leaf in analysis.tree.children] == ["sheep-PL", "bleat-PL"]
    assert (second.count, second.unknown) == (0, ["xyz"])


def test_a_miscounted_ambiguity_is_reported():
    with pytest.raises(SourceError, match=r"t.ana:1:4: \\a promises 3 alternatives, but has 2"):
        list(read_analyses(Source("t.ana", ANALYSES.replace("%2%", "%3%", 1))))
