from dataclasses import replace

import pytest

from ldoce_bridge import open_dictionary
from ldoce_bridge.knowledge import KnowledgeBase
from ldoce_bridge.knowledge.index import Index, Query, search
from patr import PatrError, SourceError
from patr.files import cache_folder

WORDS = """\
map n 1 [C] a paper sheet used for navigating
chart n 1 [C] a map of the sea
plan n 1 [C] a map used for building
sketch n 1 [C] a rough plan
mallet n 1 [C] a wooden tool with a handle
ewe n 1 [C] a female animal that gives wool
glutton n 1 [C] a person or animal that eats much
goulash n 1 [U] a stew with paprika
zib n 1 [C] a small zob
zob n 1 [C] a large zib
blank n 1 [C]
"""


@pytest.fixture
def base(tmp_path, home):
    """A knowledge base over the words above, corrected by some text."""
    (tmp_path / "words.dict").write_text(WORDS)

    def make(text="", *more):
        (tmp_path / "mine.psorts").write_bytes(text if isinstance(text, bytes) else text.encode())
        dictionary = open_dictionary([tmp_path / "words.dict", *more])
        return KnowledgeBase(dictionary, [tmp_path / "mine.psorts"])

    return make


def purposes(knowledge, words):
    return [knowledge.entries(word)[0].qualia.purpose for word in words.split()]


def found(knowledge, **query):
    return [record.name for record in search(knowledge, Query(**query), Index(knowledge).records())]


def test_a_purpose_is_inherited_from_the_genus_unless_the_definition_gives_one(base):
    knowledge = base()
    assert purposes(knowledge, "map chart plan sketch") == ["navigate"] * 2 + ["build"] * 2
    assert knowledge.entry("sketch_n_1").origin("rqs", "telic", "pred").psort == "plan_n_1"


def test_differentia_fill_the_qualia(base):
    mallet, ewe = (base().entry(name).qualia for name in ("mallet_n_1", "ewe_n_1"))
    assert (mallet.type, mallet.material, mallet.parts) == (
        "artifact_physical",
        ("wood",),
        ("handle",),
    )
    assert (ewe.type, ewe.sex, ewe.animate) == ("animal", "female", True)


def test_a_person_or_animal_is_a_creature(base):
    assert base().entry("glutton_n_1").type.name == "creature"


def test_an_animal_gives_its_meat(base):
    knowledge = base()
    meat = knowledge.derived(knowledge.entry("ewe_n_1"))["meat"]
    assert (meat.atom("rqs", "origin"), meat.atom("rqs", "telic", "pred")) == ("ewe", "eat")
    assert knowledge.types.type_of(meat).name == "lex-uncount-noun"
    assert not knowledge.derived(knowledge.entry("mallet_n_1"))


def test_a_stew_coded_as_male_is_ill_typed(base):
    knowledge = base()
    [sense] = knowledge.dictionary.senses("goulash")
    coded = KnowledgeBase(Recoded(knowledge.dictionary, replace(sense, box_codes="----M")))
    [problem] = coded.entry("goulash_n_1").problems
    assert problem.kind == "ill-typed"
    assert "the box code M" in problem.message and "c_artifact" in problem.message


def test_an_entry_with_only_a_sex_becomes_an_animate_creature(base):
    knowledge = base()
    [sense] = knowledge.dictionary.senses("blank")
    coded = KnowledgeBase(Recoded(knowledge.dictionary, replace(sense, box_codes="----K")))
    qualia = coded.entry("blank_n_1").qualia
    assert (qualia.type, qualia.sex, qualia.animate) == ("creature", "male", True)


class Recoded:
    """A dictionary in which one sense has box codes, as the Longman tape gives them."""

    def __init__(self, dictionary, sense):
        self._dictionary, self._sense = dictionary, sense

    def senses(self, lemma, pos=None):
        return [self._sense] if lemma == self._sense.lemma else self._dictionary.senses(lemma, pos)

    def __getattr__(self, name):
        return getattr(self._dictionary, name)


def test_descendants_follow_a_correction_however_it_was_saved(base, variant):
    text = "; cafés\nPsort map_n_1:\n  <rqs telic pred> = explore.\nPsort plan_n_1: <rqs> < none.\n"
    assert purposes(base(variant(text)), "map chart plan") == ["explore", "explore", "build"]


def test_descendants_follow_a_corrected_psort(base):
    assert purposes(base("Psort food: <rqs telic pred> = enjoy."), "goulash") == ["enjoy"]


def test_a_correction_of_nothing_is_an_error_with_its_line(base):
    with pytest.raises(SourceError, match="there is no entry or psort called map_n_7") as caught:
        base("\nPsort map_n_7: <rqs telic pred> = explore.")
    assert caught.value.place.line == 2


def test_a_linked_entry_has_the_qualia_of_another_lexicons(base, tmp_path):
    (tmp_path / "dutch.dict").write_text("kaart n 1 [C] een blad papier\n")
    (tmp_path / "dutch.psorts").write_text(
        "Dictionary dutch.dict language nl.\nLink kaart_n_1 words.dict:map_n_1."
    )
    dutch = KnowledgeBase(open_dictionary([tmp_path / "dutch.dict"]), [tmp_path / "dutch.psorts"])
    entry = dutch.entry("kaart_n_1")
    assert entry.qualia.purpose == "navigate"
    assert entry.features.atom("sense-id", "language") == "nl"


def test_search_by_type_value_and_ancestor(base):
    knowledge = base()
    assert found(knowledge, types=["creature"]) == ["ewe_n_1", "glutton_n_1"]
    assert found(knowledge, values=["telic pred=build"]) == ["plan_n_1", "sketch_n_1"]
    assert found(knowledge, ancestors=["map"], values=["pred=navigate"]) == ["chart_n_1"]
    with pytest.raises(PatrError, match="did you mean creature"):
        found(knowledge, types=["creture"])


def test_circular_definitions_are_listed(base):
    knowledge = base()
    assert found(knowledge, ill_formed=True) == ["zib_n_1", "zob_n_1"]
    assert "zib_n_1 < zob_n_1 < zib_n_1" in knowledge.entry("zib_n_1").problems[0].message


def test_the_index_follows_corrections_and_survives_damage(base):
    query = {"values": ["pred=navigate"]}
    assert found(base(), **query) == ["chart_n_1", "map_n_1"]
    [index] = (cache_folder() / "knowledge").iterdir()
    index.write_text(index.read_text().replace("chart", "shirt"))
    assert found(base(), **query) == ["chart_n_1", "map_n_1"]
    assert found(base("Psort chart_n_1: <rqs telic pred> = sail."), **query) == ["map_n_1"]


@pytest.mark.parametrize(
    ("word", "parent", "type_"),
    [("oak_n_2", "tree_n_1", "plant"), ("lamb_n_1", "sheep_n_1", "animal")],
)
def test_the_genus_is_given_a_sense_in_wordnet(word, parent, type_):
    entry = KnowledgeBase().entry(word)
    assert entry.parents == [parent] and entry.is_a(type_)


def test_copestakes_books(suites):
    knowledge = KnowledgeBase(open_dictionary([suites / "papers" / "book.dict", "builtin"]))
    assert purposes(knowledge, "autobiography dictionary lexicon") == ["read", "refer", "refer"]
