import csv
import io

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ldoce_bridge.concepts import read_glossary
from patr.errors import PatrError

ENTRIES = [
    ("Ménière's disease", "a disorder of the ear; marked by vertigo, and nausea"),
    ("anemia, aplastic", 'a "rare" anemia'),
    ("gout", "a disease of the joints"),
]


def saved(rows, separator):
    text = io.StringIO()
    csv.writer(text, delimiter=separator, lineterminator="\n").writerows(rows)
    return text.getvalue()


@pytest.fixture
def read(tmp_path):
    def entries(text):
        path = tmp_path / "glossary.csv"
        path.write_bytes(text.encode() if isinstance(text, str) else text)
        return [(sense.lemma, sense.definition) for sense in read_glossary(path)]

    return entries


@pytest.mark.parametrize("separator", "\t,;|")
@pytest.mark.parametrize(
    "above",
    [
        [],
        [["Term", "Definition"]],
        [["Our glossary", ""], [], ["term", "gloss"]],
        [["Our glossary"]],
        [["Diseases, 2nd edition; draft"], ["Disease", "Description"]],
    ],
)
def test_separators_titles_and_headers(read, separator, above):
    assert read(saved([*above, *ENTRIES], separator)) == ENTRIES


@pytest.mark.parametrize("separator", "\t,")
def test_it_may_be_saved_in_any_way(read, variant, separator):
    assert read(variant(saved([["term", "definition"], *ENTRIES], separator))) == ENTRIES


def test_other_columns(read):
    rows = [(number, text, "n", term) for number, (term, text) in enumerate(ENTRIES)]
    assert read(saved([("id", "definition", "pos", "term"), *rows], ";")) == ENTRIES
    assert read(saved([(n, term, pos, text) for n, text, pos, term in rows], ",")) == ENTRIES


def test_what_people_type(read):
    assert read("sep=;\na,b;c,d\n") == [("a,b", "c,d")]
    assert read('gout, "a disease\nof joints" \n') == [("gout", "a disease of joints")]
    assert (
        read("gout,a disease, often chronic\nflu,a disease\n")[0][1] == "a disease, often chronic"
    )
    assert read('lung\t"black" disease\n') == [("lung", '"black" disease')]
    assert read("```\ngout\t<p>gums &amp; toes</p>\n```\n") == [("gout", "gums & toes")]
    assert read("gout\ta disease\nflu\n")[1] == ("flu", "")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ('gout,a disease\nflu,"a disease\ncold,a disease\n', "csv:2: a quoted cell"),
        ("term,definition\ngout,a disease\n,a disease\n", "csv:3: this row has no term"),
        ("definition,term\na disease, often chronic,gout\n", "csv:2: this row has more than 2"),
        ("gout\nflu\n", "expected rows of a term and its definition"),
        ("", "expected rows"),
    ],
)
def test_mistakes(read, text, message):
    with pytest.raises(PatrError, match=message):
        read(text)


@settings(max_examples=100)
@given(st.lists(st.sampled_from(["term", "gloss", "sep=", *'ab1 ",;|\t\n\0']), max_size=15))
def test_any_file_is_read_or_refused_with_its_name(tmp_path_factory, parts):
    path = tmp_path_factory.getbasetemp() / "fuzzed.csv"
    path.write_text("".join(parts), encoding="utf-8")
    try:
        assert all(sense.lemma for sense in read_glossary(path))
    except PatrError as error:
        assert "fuzzed.csv" in str(error)
