import pytest
from hypothesis import given, settings

from ldoce_bridge.concepts import ConceptParser, domain_names
from ldoce_bridge.concepts.domain import load_domain
from ldoce_bridge.dictionaries import open_builtin
from patr.errors import PatrError, SourceError
from tests.fuzzing import bracketed

DISHES = """\
(domain dish) ; à la carte
(type dish (under dish#2))
(type produce (under vegetable#1 herb#2))
(frame dish
  (made_with (produce) <modifier> of flavor_with))
(covers made_with made_with)
"""


def test_a_new_domain_needs_only_its_file(tmp_path, variant):
    path = tmp_path / "dish.domain"
    path.write_bytes(variant(DISHES))
    frame = ConceptParser(open_builtin(), path).parse("a soup of leeks flavored with parsley")
    assert [found.filler for found in frame.relations] == ["leek", "parsley"]


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("(produce) <", "(prodce) <", 5, "did you mean produce"),
        ("(produce) <", "produce <", 5, "expected"),
        ("<modifier>", "<mod>", 5, "expected a word or one of"),
        ("(type produce", "(typ produce", 3, "did you mean type"),
        ("(type produce", "(type dish", 3, "already defined"),
        ("dish#2", "dish#two", 2, "number of a sense"),
        ("(under dish", "(below dish", 2, "expected one of under"),
        ("(frame dish", "(frame produce", 1, "no .frame dish"),
        ("made_with made_with", "made_with made_of", 6, "no slot made_of"),
        ("herb#2))", "herb#2)", 3, "never closed"),
    ],
)
def test_a_mistake_names_its_line(tmp_path, old, new, line, message):
    path = tmp_path / "dish.domain"
    path.write_text(DISHES.replace(old, new), encoding="utf-8")
    with pytest.raises(SourceError, match=message) as caught:
        load_domain(path)
    assert caught.value.place.line == line


@pytest.mark.parametrize("root", ["vegtable", "vegetable#9"])
def test_a_root_that_the_dictionary_lacks_names_its_line(tmp_path, root):
    path = tmp_path / "dish.domain"
    path.write_text(DISHES.replace("vegetable#1", root), encoding="utf-8")
    with pytest.raises(SourceError, match=r"dish.domain:3.*has no"):
        ConceptParser(open_builtin(), path)


def test_an_unknown_name_lists_the_domains():
    assert domain_names() == ["artefact", "disease"]
    with pytest.raises(PatrError, match="artefact, disease"):
        load_domain("diseases")


ITEMS = [
    "domain",
    "type",
    "frame",
    "derive",
    "covers",
    "empty",
    "under",
    "every",
    "words",
    "a",
    "-a",
    "-",
    "any",
    "a#1",
    "#",
    "<head>",
    "v",
]


@settings(max_examples=100)
@given(bracketed(ITEMS))
def test_any_file_is_read_or_refused_with_its_name(tmp_path_factory, text):
    path = tmp_path_factory.getbasetemp() / "fuzzed.domain"
    path.write_text(f"(type a) (domain a) (frame a (s (a) of)) {text}", encoding="utf-8")
    try:
        assert load_domain(path).name == "a"
    except PatrError as error:
        assert "fuzzed.domain:" in str(error)
