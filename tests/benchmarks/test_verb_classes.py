import io
import tarfile

import pytest

from benchmarks import verb_classes
from ldoce_bridge.dict_file import DictFile
from ldoce_bridge.dictionaries import open_dictionary

VERBNET_CLASS = b"""<VNCLASS><MEMBERS><MEMBER name="try"/><MEMBER name="set_out"/></MEMBERS>
<FRAMES><FRAME><SYNRESTR Value="+" type="sc_to_inf"/><SYNRESTR Value="-" type="to_be"/>
</FRAME></FRAMES>
<SUBCLASSES><VNSUBCLASS><MEMBERS><MEMBER name="dare"/></MEMBERS>
<FRAMES><FRAME><SYNRESTR Value="+" type="oc_to_inf"/></FRAME></FRAMES>
</VNSUBCLASS></SUBCLASSES></VNCLASS>"""


def test_a_verb_agrees_by_any_sense_but_equi_needs_both_kinds_in_one(tmp_path):
    path = tmp_path / "verbs.dict"
    path.write_text("try v 1 [T1]\ntry v 2 [T3]\ntry v 3 [V3]\nbeg v 1 [T3;V3]\n")
    claims = [("try", "SEqui"), ("try", "Equi"), ("beg", "Equi"), ("seem", "SRaising")]
    found = verb_classes.score(claims, DictFile(path))
    assert found.missed == (("seem", "SRaising"), ("try", "Equi"))
    assert (found.claims, found.after, found.senses, found.classed) == (4, 2, 4, 2)


def test_the_baseline_leaves_out_the_supplement():
    found = verb_classes.score([("believe", "ORaising"), ("try", "SEqui")], open_dictionary())
    assert (found.before, found.after) == (1, 2)


def test_a_verbnet_subclass_inherits_frames_and_gives_none_upwards(tmp_path):
    with tarfile.open(tmp_path / "verbnet.tar.gz", "w:gz") as archive:
        member = tarfile.TarInfo("try.xml")
        member.size = len(VERBNET_CLASS)
        archive.addfile(member, io.BytesIO(VERBNET_CLASS))
    assert verb_classes.read_verbnet(tmp_path / "verbnet.tar.gz") == {
        "sc_to_inf": {("try", "SEqui"), ("dare", "SEqui")},
        "oc_to_inf": {("dare", "OEqui")},
    }


@pytest.fixture
def appendix(suites):
    return suites / "verbs" / "ldoce-classes.tsv"


def test_the_appendix_floor_holds_and_the_rest_is_listed(appendix, capsys):
    rows = verb_classes.measure_appendix(appendix, open_dictionary())
    assert [row.holds for row in rows if row.least] == [True]
    listed = [line.split()[:3] for line in capsys.readouterr().out.splitlines()]
    assert ["**", "know", "OEqui"] in listed
    assert ["*", "seem", "SEqui"] in listed
    assert ["timetable", "OEqui", "here:"] in listed


def test_each_disputed_verb_is_in_the_appendix_and_classed_otherwise_here(appendix):
    missed = verb_classes.score(verb_classes.read_appendix(appendix), open_dictionary()).missed
    for row in verb_classes.read_rows(verb_classes.DISPUTED):
        assert (row["verb"], row["class"]) in missed
        assert row["judge"] in ("paper", "model")
        assert row["reason"]
