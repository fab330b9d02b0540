import pytest
from hypothesis import given, settings

from ldoce_bridge.definitions import Analyser
from ldoce_bridge.definitions.rules import PatternGrammar
from ldoce_bridge.definitions.word_lists import WordLists
from ldoce_bridge.dictionaries import open_builtin
from patr.errors import PatrError, SourceError
from tests.fuzzing import bracketed

PATTERNS = """\
; à la Alshawi
(top (n && +head &&) short long)
(short (n +0det +head &&))
(long (n +0det &0adj +head *0for &&) exact)
(exact (n +det ?sg +head))
(*for (for-ing (for +ing &0head)))
"""
STRUCTURES = """\
(top ((class +head)))
(short ((class +head)))
(long ((class +head) (properties &0adj) (purpose *0for)))
(exact ((class +head) (number one)))
(for-ing ((class +ing) (object &0head)))
"""


def analyser_for(folder, patterns=PATTERNS, structures=STRUCTURES, encode=str.encode):
    (folder / "my.patterns").write_bytes(encode(patterns))
    (folder / "my.structures").write_bytes(encode(structures))
    return Analyser(open_builtin(), folder / "my.patterns")


@pytest.mark.parametrize(
    ("text", "rule", "structure"),
    [
        ("in a box", "top", {"class": "box"}),
        ("boxes", "short", {"class": "box"}),
        ("a big red box", "long", {"class": "box", "properties": ["big", "red"]}),
        # Of two rules at one depth, the one that accounts for more words.
        ("a box for cooking rice", "long", None),
        # A deeper rule wins, though its mother's sister has as many words.
        ("a box", "exact", {"class": "box", "number": [{"class": "one"}]}),
        ("the boxes", "short", {"class": "box"}),
        ("quickly", "", {}),
    ],
)
def test_the_most_specific_match_wins(tmp_path, text, rule, structure):
    analysis = analyser_for(tmp_path).analyse(text, "n")
    purpose = {"class": "box", "purpose": [{"class": "cook", "object": [{"class": "rice"}]}]}
    assert (analysis.rule, analysis.structure) == (
        rule,
        purpose if structure is None else structure,
    )


def test_files_may_be_saved_in_any_way(tmp_path, variant):
    analysis = analyser_for(tmp_path, encode=variant).analyse("a red box", "n")
    assert analysis.structure == {"class": "box", "properties": ["red"]}


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("&0adj +head *", "&0adjj +head *", 4, "did you mean adj"),
        ("short long)", "short lung)", 2, "no rule lung"),
        ("*0for", "*0fro", 4, "has no patterns"),
        ("(exact (n", "(exact (noun", 5, "begins with one of"),
        ("?sg +head))", "?sg +head) top)", 2, "its own descendant"),
        ("?sg", "?0sg", 5, "is not one of"),
        ("(for +ing", "(*for +ing", 6, "left recursion"),
        ("(for +ing", "(?word *for +ing", 6, "left recursion"),
        ("(for +ing &0head)", "(&0head)", 6, "could match no words"),
        ("+head &&))", "+head &&)", 3, "never closed"),
        ("(short (n", "(top (n", 3, "already defined"),
        ("; à la Alshawi", "(format 2)", 1, "reads only"),
    ],
)
def test_a_mistake_in_a_pattern_names_its_line(tmp_path, old, new, line, message):
    with pytest.raises(SourceError, match=message) as caught:
        analyser_for(tmp_path, PATTERNS.replace(old, new))
    assert caught.value.place.file.endswith("my.patterns")
    assert caught.value.place.line == line or "descendant" in message


@pytest.mark.parametrize(
    ("old", "new", "place", "message"),
    [
        ("(properties &0adj)", "(properties &adj)", "structures:3", "is not in the pattern"),
        ("(short ((class +head)))", "(short (+head))", "structures:2", "needs a label"),
        ("(short ((class +head)))", "", "patterns:3", "no structure-building rule"),
    ],
)
def test_a_mistake_in_a_structure_names_its_line(tmp_path, old, new, place, message):
    with pytest.raises(SourceError, match=f"{place}.*{message}"):
        analyser_for(tmp_path, structures=STRUCTURES.replace(old, new))


def test_a_mistake_in_a_word_list_names_its_line(tmp_path):
    (tmp_path / "my.words").write_text("(discard usu.)\n(closd det 0 a)\n", encoding="utf-8")
    with pytest.raises(SourceError, match=r"words:2.*did you mean closed"):
        Analyser(open_builtin(), tmp_path)


def test_a_folder_with_no_patterns_is_refused(tmp_path):
    with pytest.raises(PatrError, match="expected files that end in"):
        Analyser(open_builtin(), tmp_path)


ITEMS = [
    "a",
    "b",
    "n",
    "*a",
    "+x",
    "&0x",
    "&&",
    "?x",
    "class",
    "attach",
    "feature",
    "closed",
    "after",
    "all-but",
    "reading",
    "-",
    "0",
    ":",
    "x:",
]


@settings(max_examples=80)
@given(bracketed(ITEMS))
def test_any_file_is_read_or_refused_with_its_name(tmp_path_factory, text):
    folder = tmp_path_factory.getbasetemp()
    fuzzed, good = folder / "fuzzed", folder / "good"
    fuzzed.write_text(text, encoding="utf-8")
    good.write_text("(a (n +x &0x))", encoding="utf-8")
    for read in (
        lambda: PatternGrammar([fuzzed], [], {"x"}),
        lambda: PatternGrammar([good], [fuzzed], {"x"}),
        lambda: WordLists([fuzzed]),
    ):
        try:
            read()
        except PatrError as error:
            assert str(folder) in str(error)
