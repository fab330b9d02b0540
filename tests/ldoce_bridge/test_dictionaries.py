import shutil

import pytest

from ldoce_bridge import compile as compiling
from ldoce_bridge.data import COMPILED
from ldoce_bridge.dictionaries import list_dictionaries, open_builtin, open_dictionary
from patr.errors import PatrError
from tests.miniatures import MINIATURES, codes_of, imported


def test_the_builtin_dictionary_is_the_whole_of_wordnet_3():
    info = list_dictionaries()[0]
    assert (info.title, info.headwords, info.senses) == ("WordNet 3.0", 147_306, 206_941)
    builtin = open_builtin()
    assert [sense.number for sense in builtin.senses("TAKE", "v")] == list(range(1, 43))
    assert "V3" in codes_of(builtin.senses("persuade")[1])
    assert "blow off" in builtin.headwords("blow ", "v")
    assert not builtin.senses("take' OR 1 --")


@pytest.mark.parametrize(
    ("word", "relation", "target"),
    [
        ("dog", "hypernym", "canine"),
        ("car", "synonym", "automobile"),
        ("bicycle", "mero_part", "pedal"),
        ("london", "instance_hypernym", "national capital"),
        ("teacher", "derivation", "teach"),
    ],
)
def test_links(word, relation, target):
    builtin = open_builtin()
    assert target in [s.lemma for s in builtin.related(builtin.senses(word)[0], relation)]


@pytest.mark.parametrize(
    ("form", "lemma", "tags"),
    [
        ("ate", "eat", {"past"}),
        ("eaten", "eat", {"past-participle"}),
        ("sold", "sell", {"past", "past-participle"}),
        ("mice", "mouse", {"plural"}),
        ("better", "good", {"comparative"}),
    ],
)
def test_irregular_forms(form, lemma, tags):
    assert {item.tag for item in open_builtin().inflections(form) if item.lemma == lemma} == tags


def test_the_licences_stand_beside_the_data():
    wordnet, lemminflect = ((COMPILED / name).read_text() for name in compiling.LICENCES)
    assert "Princeton University" in wordnet
    assert "MIT License" in lemminflect


def test_the_first_dictionary_with_the_word_in_that_part_of_speech_answers(home):
    imported(MINIATURES / "tape.lisp", "tape")
    stack = open_dictionary(["tape", "builtin"])
    assert {(s.pos, s.source) for s in stack.senses("coax")} == {("n", "builtin"), ("v", "tape")}
    assert stack.related(stack.senses("coax", "n")[0], "hypernym")
    assert not stack.related(stack.senses("coax", "v")[0], "hypernym")


def test_an_import_alone_borrows_irregular_forms_and_no_senses(home):
    _, tape = imported(MINIATURES / "tape.lisp")
    assert [item.lemma for item in tape.inflections("blew")] == ["blow"]
    assert not tape.senses("sleep")


@pytest.mark.parametrize(
    ("name", "message"),
    [
        ("ldoce", "the dictionaries are builtin"),
        ("none", "needs a dictionary"),
        ("x.dict", "x.dict"),
    ],
)
def test_an_unknown_name_is_explained(home, name, message):
    with pytest.raises(PatrError, match=message):
        open_dictionary([name])


def test_a_failed_rebuild_leaves_the_compiled_file(tmp_path, monkeypatch):
    folder = shutil.copytree(COMPILED, tmp_path / "compiled", ignore=shutil.ignore_patterns(".*"))
    target = folder / compiling.FILE
    before = sorted(folder.iterdir()), target.stat().st_mtime_ns
    (tmp_path / "wrong.dict").write_text("sleep v 1 [+T1]\nsleep v 99 [+T1]\n")
    monkeypatch.setattr(compiling, "SUPPLEMENT", tmp_path)
    with pytest.raises(PatrError, match=r"wrong.dict:2:1: WordNet 3.0 has no sleep v 99"):
        compiling.compile_builtin(folder)
    assert (sorted(folder.iterdir()), target.stat().st_mtime_ns) == before
