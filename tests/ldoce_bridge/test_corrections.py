import os
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ldoce_bridge import Corrections, explain_sense, find_sense, open_dictionary
from patr import PatrError, SourceError


@pytest.fixture
def words(tmp_path):
    (file := tmp_path / "w.dict").write_text(
        "vow v 1 [T1,5a,b;V3] to swear\nvow v 2 [T1]\nvow n 1 an oath\ncafé n 1 [C]\n",
        encoding="utf-8",
    )
    return file


@pytest.fixture
def file(tmp_path):
    corrections = Corrections(tmp_path / "fixes.dict")
    corrections.create()
    return corrections


@pytest.fixture
def sense(words, file):
    return lambda name: find_sense(name, open_dictionary([words], [file.path]))


def codes(sense):
    return " ".join(map(str, explain_sense(sense).codes))


def test_a_correction_changes_one_sense_and_is_one_line(file, sense):
    file.add_codes(sense("vow v 1"), "T3,4")
    file.remove_codes(sense("vow v 1"), "T5")
    file.set_type(sense("vow v 1"), "V3:SEqui")
    assert (codes(sense("vow v 1")), codes(sense("vow v 2"))) == ("T1 V3 T3 T4", "T1")
    assert explain_sense(sense("vow v 1")).types == ("SEqui",)
    assert [c.origin for c in explain_sense(sense("vow v 1")).codes][1:3] == [
        "w.dict",
        "fixes.dict",
    ]
    assert file.path.read_text().splitlines() == [
        "# corrections, version 1",
        "# dictionary: w.dict",
        "vow v 1 [+T3;+T4]",
        "vow v 1 [-T5]",
        "vow v 1 [] {V3:SEqui}",
    ]


def test_undoing_restores_the_file_with_its_comments(file, sense):
    file.path.write_text(before := "# corrections, version 1\n# Mine.\nvow v 2 [+I0] # why\n")
    file.add_codes(sense("vow v 1"), "T3")
    file.add_codes(sense("vow n 1"), "U")
    assert codes(sense("vow n 1")) == "C U"
    assert [str(file.undo()), str(file.undo())] == ["vow n 1 [+U]", "vow v 1 [+T3]"]
    assert file.path.read_text() == before
    with pytest.raises(PatrError, match="none to undo"):
        file.undo()


@pytest.mark.parametrize(
    ("method", "name", "change", "message"),
    [
        ("add_codes", "vow v 1", "V3", "has V3 already"),
        ("add_codes", "vow n 1", "C", "has C already"),
        ("add_codes", "vow v 1", "C", "not a code for 'v'"),
        ("add_codes", "vow v 1", "-T1", "without signs"),
        ("remove_codes", "vow v 2", "V3", "has no V3: it has T1"),
        ("remove_codes", "vow n 1", "C", "must have one code"),
        ("set_type", "vow v 2", "OEqui", "changes no frame"),
        ("set_type", "vow v 1", "Equi", "not a type"),
    ],
)
def test_a_change_that_means_nothing_is_refused(file, sense, method, name, change, message):
    with pytest.raises(PatrError, match=message):
        getattr(file, method)(sense(name), change)
    assert not file.read()


def test_a_line_written_by_hand_replaces_codes_or_adds_a_sense(file, sense):
    file.path.write_text("vow v 1 [I0]\nvow v 3 [D1] to pledge\nzib v 1 [T1] to zib\n")
    assert [codes(sense(name)) for name in ("vow v 1", "vow v 3", "zibs")] == ["I0", "D1", "T1"]


def test_sense_numbers_belong_to_their_dictionary(file, sense, caplog):
    file.path.write_text("# dictionary: builtin\nvow v 1 [I0]\n# dictionary: any\nvow v 9 [+I0]\n")
    assert "I0" not in codes(sense("vow v 1"))
    assert "fixes.dict:4: warning: the dictionary has no sense vow v 9" in caplog.text


def test_the_default_file_applies_unless_another_is_named(home, words, file):
    Corrections().add_codes(find_sense("vow v 2", open_dictionary([words])), "I0")
    assert codes(find_sense("vow v 2", open_dictionary([words]))) == "T1 I0"
    assert codes(find_sense("vow v 2", open_dictionary([words], [file.path]))) == "T1"
    with pytest.raises(PatrError, match="no such file"):
        open_dictionary([words], [home / "missing.dict"])


def test_writers_at_once_lose_nothing_and_undo_only_their_own(file, sense):
    target, writers = sense("vow v 2"), [Corrections(file.path) for _ in "abcd"]

    def write(number):
        for letter in "abcde":
            writers[number].add_codes(target, f"I0(p{'abcd'[number]}{letter})")

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(write, range(4)))
    assert len({str(correction) for correction in file.read()}) == 20
    assert str(writers[0].undo()) == "vow v 2 [+I0(pae)]"
    assert len(file.read()) == 19


def test_the_lock_of_a_killed_program_is_taken_over(file, sense):
    (lock := file.path.with_name(".fixes.dict.lock")).touch()
    os.utime(lock, (0, 0))
    file.add_codes(sense("vow v 2"), "I0")
    assert len(file.read()) == 1 and not lock.exists()


@pytest.mark.parametrize(
    ("text", "message"),
    [("# corrections, version 2\n", "version 2"), ("<<<<<<< HEAD\n", r"fixes.dict:1:\d+")],
)
def test_a_newer_or_broken_file_is_left_untouched(file, sense, text, message):
    target = sense("vow v 2")
    file.path.write_text(text)
    with pytest.raises(SourceError, match=message):
        file.add_codes(target, "I0")
    assert file.path.read_text() == text


def test_every_way_of_saving_gives_the_same_corrections(file, sense, variant):
    file.path.write_bytes(
        variant("# corrections, version 1\n# dictionary: w.dict\ncafé n 1 [+U]\n")
    )
    file.add_codes(sense("café"), "S")
    assert [(str(c), c.dictionary) for c in file.read()] == [
        ("café n 1 [+U]", "w.dict"),
        ("café n 1 [+S]", "w.dict"),
    ]


LINES = ["# dictionary:", "# corrections, version ", "1", "\n", "vow v 1 ", "[+T3]", "[", "{", "x"]


@given(st.lists(st.sampled_from(LINES), max_size=8).map("".join))
def test_any_file_gives_corrections_or_our_error_with_a_place(tmp_path_factory, text):
    (path := tmp_path_factory.getbasetemp() / "fuzzed.dict").write_text(text)
    try:
        assert len(Corrections(path).read()) <= text.count("\n") + 1
    except SourceError as error:
        assert error.place.line
