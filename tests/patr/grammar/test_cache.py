import pickle

import pytest

from patr import Parser, load_grammar
from patr.formats.patr_ii import PatrReader

TEXT = """Rule {every kind of statement} S -> A (B) {A / B}: {<A f> = x|y / <A g> = [h: <B h>]}
    <S f> <= <A f>  <S> == ~Bad  <cost> = 2.
Constraint Bad is [f: ^1 g: ^1].  Parameter Attribute order is f g.
Let T be [f: !x g: $1 h: $1].  Define D as <out f> = <in f> <out g> => z.
Word a: A T D.  Word b: w_sense {one} => B."""


@pytest.fixture
def file(home, tmp_path):
    (tmp_path / "g.patr").write_text(TEXT)
    return tmp_path / "g.patr"


def entries(home):
    return list((home / "cache").rglob("*.json"))


def test_a_cached_grammar_is_the_same_and_is_not_read_again(file, monkeypatch):
    fresh = load_grammar(file)
    monkeypatch.delattr(PatrReader, "statements")
    assert repr(load_grammar(file).statements[1:]) == repr(fresh.statements[1:])
    assert load_grammar(file).statements == fresh.statements


def test_an_edit_to_an_included_file_is_seen(file):
    included = file.with_name("more.patr")
    file.write_text("Rule S -> A. Include more.patr.")
    for form in "ab":
        included.write_text(f"Word {form}: A.")
        assert list(load_grammar(file).entries) == [form]


def test_a_copy_of_a_grammar_reports_its_own_name(file):
    load_grammar(file)
    copy = file.with_name("copy.patr")
    copy.write_text(TEXT)
    assert load_grammar(copy).rules[0].place.file == str(copy)


class Trap:
    def __init__(self, path):
        self.path = path

    def __reduce__(self):
        return open, (str(self.path), "w")


@pytest.mark.parametrize(
    "damage",
    [
        lambda data, _: b"",
        lambda data, _: data[: len(data) // 2],
        lambda data, _: data.replace(b'"A"', b'"B"'),
        lambda data, _: bytes(range(256)),
        lambda data, sprung: pickle.dumps(Trap(sprung)),
    ],
)
def test_a_damaged_entry_is_rebuilt_in_silence(file, home, damage, capsys):
    expected = load_grammar(file).statements
    [entry] = entries(home)
    sound = entry.read_bytes()
    entry.write_bytes(damage(sound, home / "sprung"))
    assert load_grammar(file).statements == expected
    assert entry.read_bytes() == sound
    assert not (home / "sprung").exists()
    assert capsys.readouterr() == ("", "")


def test_a_home_that_cannot_be_written_costs_only_time(file, home):
    home.write_text("a file where the folder should be")
    assert Parser(load_grammar(file)).parse("a a").count
