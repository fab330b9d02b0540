import shutil
from pathlib import Path

import pytest

from patr import Parser, PatrError, SourceError, load_grammar
from patr.formats.suite import read_suite
from patr.render.data import parse_data
from patr.workbench.checks import check_grammar

SAMPLE = Path(__file__).parents[2] / "samples" / "tdl"
SENTENCES = ["zoë sees barn owls", "barn owls see zoë", "barn owls sees zoë", "zoë sees"]


@pytest.fixture
def folder(tmp_path):
    return Path(shutil.copytree(SAMPLE, tmp_path / "a grammar"))


def add(file, text):
    with file.open("a", encoding="utf-8") as stream:
        stream.write(text + "\n")


def counts(path, sentences=SENTENCES):
    parser = Parser(load_grammar(path))
    return [parser.parse(sentence).count for sentence in sentences]


def test_rules_words_and_the_root():
    assert counts(SAMPLE) == [1, 1, 0, 0]
    assert counts(SAMPLE, ["sees zoë"]) == [0]


def test_difference_lists_are_joined():
    [analysis] = Parser(load_grammar(SAMPLE)).parse(SENTENCES[0])
    words = [analysis.features.atom("ORTH", "LIST", *["REST"] * n, "FIRST") for n in range(4)]
    assert words == SENTENCES[0].split()


def test_a_type_keeps_its_documentation():
    assert load_grammar(SAMPLE).types.hierarchy["sign"].documentation == "Anything that is said."


def test_a_missing_greatest_lower_bound_is_added(folder):
    add(folder / "types.tdl", "a := *top*. b := *top*. c := a & b. d := a & b.")
    types = load_grammar(folder).types.hierarchy
    assert {child.name for child in types["a"].meet(types["b"]).children} == {"c", "d"}


def test_a_lexical_rule_applies_to_words(folder):
    (folder / "lrules.tdl").write_text(
        "drop := predicate & [ HEAD #h, ARGS < transitive & [ HEAD #h ] > ]."
    )
    types = folder / "types.tdl"
    text = types.read_text(encoding="utf-8")
    types.write_text(text.replace("predicate := binary.", "predicate := phrase."), encoding="utf-8")
    assert counts(folder) == [1, 1, 0, 1]


def test_a_script_says_which_files_are_read(folder):
    (folder / "rules.tdl").rename(folder / "syntax.tdl")
    (folder / "notes.tdl").write_text("not TDL at all")
    (folder / "script").write_text(
        """(read-tdl-type-files-aux (list (lkb-pathname (this-directory) "types.tdl")))
(read-tdl-lex-file-aux (lkb-pathname (this-directory) "lexicon.tdl"))
; (read-tdl-lex-file-aux (lkb-pathname (this-directory) "notes.tdl"))
(read-tdl-grammar-file-aux (lkb-pathname (this-directory) "syntax.tdl"))
(read-tdl-start-file-aux (lkb-pathname (this-directory) "start.tdl"))"""
    )
    assert counts(folder) == [1, 1, 0, 0]


def test_however_the_files_were_saved(folder, variant):
    for file in list(folder.iterdir()):
        file.with_suffix(".TDL").write_bytes(variant(file.read_text(encoding="utf-8")))
        file.unlink()
    clean, saved = (Parser(load_grammar(path)).parse(SENTENCES[0]) for path in (SAMPLE, folder))
    assert parse_data(saved, 1) == parse_data(clean, 1)


def test_an_ill_typed_entry_is_reported_and_left_out(folder):
    add(folder / "lexicon.tdl", 'odd := name & [ ORTH <! "odd" !>, HEAD verb ].')
    [finding] = check_grammar(Parser(load_grammar(folder)))
    assert (finding.code, finding.place.line) == ("never-unifies", 5)
    assert counts(folder, ["odd sees zoë", "zoë sees zoë"]) == [0, 1]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("plural :=\n%suffix (* s)\nword.", "patr does not run spelling rules"),
        ("a := word & [ HAED noun ].", "no type has the feature HAED; did you mean HEAD?"),
        ("a := wrod.", "there is no type wrod; did you mean word?"),
        ("a := word & [ HEAD noun .", "this [ is never closed"),
        ("a := word & " + "[ ARGS " * 50_000, "--max-nesting"),
    ],
    ids=lambda value: value[:20],
)
def test_a_mistake_names_its_place(folder, text, message):
    add(folder / "rules.tdl", text)
    with pytest.raises(PatrError) as caught:
        load_grammar(folder)
    assert message in str(caught.value)
    assert any(f"rules.tdl:{line}" in str(caught.value) for line in (9, 10))


def test_a_full_grammar_is_refused(folder):
    (folder / "matrix.tdl").write_text("")
    with pytest.raises(PatrError, match="full DELPH-IN grammar") as caught:
        load_grammar(folder)
    assert not isinstance(caught.value, SourceError)


@pytest.mark.parametrize("name", ["an6", "an7"])
def test_the_lkbs_counts(suites, name):
    items = read_suite(suites / "lkb" / f"{name}.txt")
    assert counts(suites / "lkb" / name, [i.sentence for i in items]) == [i.expected for i in items]


def test_one_file_may_hold_the_whole_grammar(tmp_path):
    texts = [file.read_text(encoding="utf-8") for file in sorted(SAMPLE.iterdir())]
    (tmp_path / "all.tdl").write_text("".join(texts), encoding="utf-8")
    assert counts(tmp_path) == counts(tmp_path / "all.tdl") == [1, 1, 0, 0]
