import pytest
from hypothesis import given
from hypothesis import strategies as st

from ldoce_bridge.dict_file import DictFile, read_senses, write_line
from ldoce_bridge.frames import sense_frames
from patr import SourceError
from patr.files import Source

TEXT = """\
# Some words.
sauté v 1 [T1;I0] to fry quickly  # in a little fat
hand in v adv 1 [T1]
vow v 2 [T3;V3] {V3:SEqui} to give one's word
café n 1 a place for coffee
C \\# n 1 [U] the note \\#4
"""


def read(text):
    return [sense for _, sense in read_senses(Source("x.dict", text), "x.dict")]


def test_a_line_is_a_sense():
    fry, hand, vow, cafe, note = read(TEXT)
    assert (fry.lemma, fry.pos, fry.number, fry.definition) == ("sauté", "v", 1, "to fry quickly")
    assert (hand.lemma, hand.phrasal) == ("hand in", "adv")
    assert [frame.type for frame in sense_frames(vow)] == ["SEqui", "SEqui"]
    assert cafe.definition == "a place for coffee"
    assert (note.lemma, note.definition) == ("C #", "the note #4")


def test_what_is_written_reads_back():
    assert read("\n".join(map(write_line, read(TEXT)))) == read(TEXT)


def test_every_way_of_saving_gives_the_same_senses(tmp_path, variant):
    (file := tmp_path / "x.dict").write_bytes(variant(TEXT))
    assert set(DictFile(file).all_senses()) == set(read(TEXT))


@pytest.mark.parametrize(
    ("line", "column", "message"),
    [
        ("fry verb 1 [T1]", 5, "expected a part of speech"),
        ("fry v [T1]", 7, "expected a sense number"),
        ("fry v 1 T1", 9, "square brackets"),
        ("fry v 1 [T1", 9, "not closed"),
        ("fry v 1 [T1;Q2]", 13, "letter Q"),
        ("fry v 1 [T1;C]", 13, "C is not a code for 'v'"),
        ("fry v 1 [V3] {Equi}", 15, "not a type"),
        ("fry v 1 {OEqui} [V3]", 17, "codes go before"),
        ("fry v adv 1 [T1]", 5, "2 words or more"),
        ("boil v 1 [I0]", 1, "on line 1 already"),
    ],
)
def test_a_mistake_names_its_place_and_shows_its_line(tmp_path, line, column, message):
    (file := tmp_path / "x.dict").write_text(f"boil v 1 [T1]\n{line}\n")
    with pytest.raises(SourceError, match=message) as caught:
        DictFile(file)
    assert str(caught.value).startswith(f"{file}:2:{column}: ")
    assert line in str(caught.value)


def test_a_newer_export_is_refused():
    with pytest.raises(SourceError, match="version 2, and this release reads version 1"):
        read("# patr export, version 2. And so on\nfry v 1 [T1]")


PARTS = [
    "fry",
    " v",
    " n",
    " adv",
    " 1",
    " ",
    "[",
    "]",
    "T1",
    "C",
    ";",
    "{",
    "}",
    "SEqui",
    ":",
    "#",
]


@given(st.lists(st.sampled_from(PARTS) | st.text(max_size=2), max_size=12).map("".join))
def test_any_text_gives_senses_or_our_error_with_a_place(text):
    for lines in (text, f"fry v 1 {text}"):
        try:
            senses = read(lines)
        except SourceError as error:
            assert error.place.line and error.place.column
        else:
            assert [s.number for s in read("\n".join(map(write_line, senses)))] == [
                s.number for s in senses
            ]
