import shutil

import pytest

from ldoce_bridge.sources.wordnet_db import split_gloss
from patr.errors import PatrError
from tests.miniatures import MINIATURES, codes_of, contents, imported

pytestmark = pytest.mark.usefixtures("home")


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(MINIATURES / "wordnet", tmp_path / "dict")


def test_the_index_orders_senses_and_a_frame_may_belong_to_one_word(folder):
    report, net = imported(folder)
    assert (report.format, report.title, report.senses) == ("wordnet", "WordNet 9.9", 7)
    creep, win = net.senses("wheedle")
    assert (creep.number, creep.definition) == (1, "creep along")
    assert (win.key, win.frequency) == ("wheedle%2:32:07::", 4)
    assert len(win.details["wordnet_frames"]) == 2
    assert len(net.senses("sweet talk")[0].details["wordnet_frames"]) == 1
    assert [s.lemma for s in net.related(win, "derivation")] == ["wheedler"]
    assert not net.related(net.senses("sweet talk")[0], "derivation")
    assert [item.lemma for item in net.inflections("gruen")] == ["grue"]


def test_a_satellite_has_its_heads_key_and_its_position(folder):
    (sense,) = imported(folder)[1].senses("aglim")
    assert (sense.key, codes_of(sense)) == ("aglim%5:00:07:dim:07", ["F"])


def test_a_broken_line_is_reported_and_skipped(folder):
    data = folder / "data.verb"
    data.write_bytes(data.read_bytes().replace(b"38 v 01", b"38 v zz"))
    report, net = imported(folder)
    assert [str(problem.place) for problem in report.problems] == [f"{data}:3"]
    assert [sense.number for sense in net.senses("wheedle")] == [2]


def test_part_of_a_database_is_refused_with_advice(folder):
    with pytest.raises(PatrError, match="import its folder"):
        imported(folder / "data.verb")
    (folder / "index.verb").unlink()
    with pytest.raises(PatrError, match=r"index\.verb, which orders its senses, is missing"):
        imported(folder)


def test_variants_give_the_clean_result(folder, variant):
    clean = contents(imported(folder)[1])
    for file in list(folder.iterdir()):
        data = variant(file.read_text(encoding="utf-8"))
        file.unlink()
        file.with_name(file.name.upper()).write_bytes(data)
    report, net = imported(folder)
    assert (report.problems, contents(net)) == ([], clean)


@pytest.mark.parametrize(
    ("gloss", "parts"),
    [
        ("a beast", ("a beast", [])),
        ('go; "we go"; "they went" - Anon', ("go", ["we go", "they went"])),
        ('say "boo" to; "he booed', ('say "boo" to', ["he booed"])),
    ],
)
def test_a_gloss_is_a_definition_and_examples(gloss, parts):
    assert split_gloss(gloss) == parts
