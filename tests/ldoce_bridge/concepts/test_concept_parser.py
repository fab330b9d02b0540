import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ldoce_bridge.concepts import ConceptParser, TermIndex, read_question
from ldoce_bridge.definitions import unlisted_sense
from ldoce_bridge.dictionaries import open_builtin, open_dictionary
from patr import PatrError


@pytest.fixture(scope="module")
def parser():
    return ConceptParser(open_builtin())


def relations(parser, text):
    return {" ".join(found) for found in parser.parse(text).relations}


def test_every_example_of_the_paper(parser, suites):
    rows = (suites / "papers" / "diseases.tsv").read_text(encoding="utf-8").splitlines()[1:]
    assert len(rows) > 3
    for term, text, wanted, unwanted in (row.split("\t") for row in rows):
        found = relations(parser, text)
        assert set(wanted.split("|")) <= found, term
        assert found.isdisjoint(unwanted.split("|")), term


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("a rare form of hepatitis in dogs", "subtype hepatitis|has_qual rare|o_affects dog"),
        ("a viral renal disease", "caused_by virus|g_affects kidney"),
        ("a disease that destroys neurons", "m_affects neuron"),
        ("a disorder of metabolism", "f_affects metabolism"),
        ("an illness spread by the bite of a tick", "transmitted_by tick"),
        ("a group of disorders due to a fungus", "caused_by fungus"),
        ("an illness marked by a sore throat", "has_symptom sore throat"),
        ("a disease of sheep that does not affect the liver", "o_affects sheep"),
        ("a disease; symptoms include fever and cough", "has_symptom fever|has_symptom cough"),
        (
            "A disease of goats. It is carried by fleas. Three forms are known: mild, and severe.",
            "o_affects goat|transmitted_by flea",
        ),
    ],
)
def test_slots(parser, text, expected):
    assert relations(parser, text) == {f"disease {found}" for found in expected.split("|")}


def test_a_phrase_goes_where_it_fits(parser):
    assert "pain g_affects knee" in relations(parser, "a disease marked by pain in the knee")
    assert "disease o_affects runner" in relations(parser, "a disease marked by pain in runners")


def test_conjuncts_share_a_place_only_if_both_can_have_one(parser):
    both = relations(parser, "a disease marked by pain and swelling of the hands and feet")
    assert {"pain g_affects foot", "swelling g_affects hand"} <= both
    one = relations(parser, "a disease marked by fever and swelling of the hands")
    assert "swelling g_affects hand" in one
    assert "fever g_affects hand" not in one


@pytest.mark.parametrize("text", ["a small boat for children", "the front of the head", "", "..."])
def test_nothing_matches_and_it_says_so(parser, text):
    frame = parser.parse(text)
    assert not frame.relations
    assert frame.note


def test_the_second_domain():
    text = "a small steel tool with a wooden handle, used by cooks for peeling apples"
    assert relations(ConceptParser(open_builtin(), "artefact"), text) == {
        "artefact subtype tool",
        "artefact has_size small",
        "artefact made_of steel",
        "artefact has_part handle",
        "handle made_of wooden",
        "artefact used_by cook",
        "artefact used_for peel",
        "peel acts_on apple",
    }


def test_types_come_through_the_genus_in_a_dictionary_with_no_links(tmp_path):
    path = tmp_path / "own.dict"
    lines = ["zorb n 1 [C] a small gland", "zorbitis n 1 [U] a disease of the zorb"]
    path.write_text("\n".join([*lines, "hat n 1 [C] a covering for the head"]), encoding="utf-8")
    parser = ConceptParser(open_dictionary([path]))
    index = TermIndex(parser)
    assert len(index) == 1
    assert [t.sense.lemma for t in index.find(read_question(parser, "g_affects=gland"))] == [
        "zorbitis"
    ]


GLOSSARY = {
    "alpha": "a disease of the liver",
    "beta": "a form of alpha caused by a flavivirus",
    "gamma": "a viral disease marked by swelling of the liver",
    "delta": "a viral disease of the lungs",
    "epsilon": "a bacterial form of gamma",
    "zeta": "a disorder of metabolism",
}


@pytest.mark.parametrize(
    ("question", "terms"),
    [
        ("which disease is caused by a virus and affects the liver?", "beta gamma"),
        ("caused_by=virus, g_affects=liver", "beta gamma"),
        ("caused_by = microorganisms g_affects=lungs", "delta"),
        ("g_affects=metabolism", "zeta"),
        ("transmitted_by=tick", ""),
    ],
)
def test_from_concepts_to_terms(question, terms):
    entries = [unlisted_sense(text, "n", term) for term, text in GLOSSARY.items()]
    parser = ConceptParser(open_builtin(), glossary=entries)
    index = TermIndex(parser, entries)
    assert [t.sense.lemma for t in index.find(read_question(parser, question))] == terms.split()


@pytest.mark.parametrize(
    ("question", "message"),
    [
        ("cause_by=virus", "did you mean caused_by"),
        ("caused_by=", "needs a filler"),
        ("=virus", "expected SLOT=FILLER"),
        ("hello there", "fills a slot"),
    ],
)
def test_bad_questions(parser, question, message):
    with pytest.raises(PatrError, match=message):
        read_question(parser, question)


WORDS = [
    "a",
    "group",
    "of",
    "disease",
    "and",
    ",",
    ";",
    "(",
    ")",
    "caused",
    "by",
    "virus",
    "sore",
    "throat",
    "swelling",
    "in",
    "not",
    "which",
    "is",
    "symptoms",
    "include",
    "especially",
    "3",
    "Fanconi",
    "'s",
    "origin",
    "viral",
    "=",
    "caused_by",
]


@settings(max_examples=150)
@given(st.one_of(st.text(max_size=20), st.lists(st.sampled_from(WORDS), max_size=14).map(" ".join)))
def test_any_text_gives_relations_or_a_note(parser, text):
    frame = parser.parse(text)
    assert frame.relations or frame.note
    try:
        assert read_question(parser, text)
    except PatrError as error:
        assert str(error)
