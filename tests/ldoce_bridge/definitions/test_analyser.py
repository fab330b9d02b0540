import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ldoce_bridge.definitions import Analyser, follow, genus_chain, unlisted_sense
from ldoce_bridge.definitions.matching import Matcher
from ldoce_bridge.definitions.statistics import pattern_statistics, trace
from ldoce_bridge.definitions.structures import words_under
from ldoce_bridge.dictionaries import open_builtin, open_dictionary
from patr import PatrError

OWN = """\
alder n 1 [C] a small tree that grows near water
alder n 2 [U] the wood of this tree
aller n 1 [C] see ALDER (2)
copse n 1 [C] a group of ALDERs
tree n 1 [C] a tall plant
plant n 1 [C] something that grows
hen n 1 [C] a female fowl
fowl n 1 [C] a hen
ping n 1 [C] see PONG
pong n 1 [C] see PING
greenness n 1 [U]
"""


@pytest.fixture(scope="module")
def analyser():
    return Analyser(open_builtin())


@pytest.fixture(scope="module")
def own(tmp_path_factory):
    path = tmp_path_factory.mktemp("definitions") / "own.dict"
    path.write_text(OWN, encoding="utf-8")
    return Analyser(open_dictionary([path]))


def sense(analyser, word, number=1):
    return analyser.dictionary.senses(word)[number - 1]


def test_every_example_of_the_paper(analyser, suites):
    rows = (suites / "papers" / "definitions.tsv").read_text(encoding="utf-8").splitlines()[1:]
    assert len(rows) > 10
    for word, pos, text, heads, also in (row.split("\t") for row in rows):
        analysis = analyser.analyse(text, pos)
        assert analysis.head in heads.split("|"), word
        for label, value in (pair.split(":") for pair in also.split()):
            assert value in words_under(analysis.structure, label), (word, label)


@pytest.mark.parametrize(
    ("pos", "text", "head", "also"),
    [
        ("n", "any of several types of wild goat", "goat", "collective:type properties:wild"),
        ("n", "a mug or beaker made of tin", "mug", "other-classes:beaker material:tin"),
        ("n", "a flat strip of leather", "strip", "material:leather"),
        ("n", "a cart with two wheels", "cart", "has-part:wheel"),
        ("n", "a usu. round metal or plastic tub", "tub", "properties:round"),
        ("n", "a horse that is easily frightened", "horse", "object-of:frighten manner:easily"),
        ("n", "someone who mends nets", "someone", "predication:mend object:net"),
        ("n", "a shed where boats are kept", "shed", "subject:boat object-of:keep"),
        ("n", "a peg, whatever its size may be, used for hanging hats", "peg", "purpose:hang"),
        ("n", "an informal term for a doctor", "doctor", "collective:term"),
        ("n", "a kind of unclogger", "unclogger", "derived-from:unclog"),
        ("v", "to give up (a bad habit)", "give up", "object:habit object:bad"),
        ("v", "to get rid of (weeds) by digging", "get rid of", "object:weed adverbial:dig"),
        ("v", "pour out slowly", "pour", "particle:out manner:slowly"),
        ("v", "cause to spin rapidly", "spin", "support:cause"),
        ("v", "(of a bee) to make a low sound", "sound", "support:make restricted-to:bee"),
        ("adj", "(of bread) not eaten", "property", "not:eat restricted-to:bread"),
        ("adj", "having no tail", "property", "not:have not:tail"),
        ("adj", "of or relating to rivers", "property", "related-to:river"),
        ("adv", "in a clumsy way", "", "manner:clumsy"),
        ("adv", "not often", "", "not:often"),
    ],
)
def test_labels(analyser, pos, text, head, also):
    analysis = analyser.analyse(text, pos)
    assert analysis.head == head
    for label, value in (pair.split(":") for pair in also.split()):
        assert value in words_under(analysis.structure, label), label


def test_negation_moves_up_to_the_predication(analyser):
    structure = analyser.analyse("a bird that does not eat seeds", "n").structure
    assert structure["predication"] == [{"not": [{"class": "eat", "object": [{"class": "seed"}]}]}]


def test_a_definition_that_is_partly_understood_gives_its_head(analyser):
    assert analyser.analyse("a lens such that and of the if", "n").structure == {"class": "lens"}


def test_a_definition_with_no_genus_gives_no_head(analyser):
    analysis = analyser.analyse("found in muddy ponds", "n")
    assert not analysis.head
    assert "pond" in words_under(analysis.structure, "predication")


def test_no_match_says_so(analyser):
    data = analyser.analyse("of the", "n").to_json()
    assert (data["head"], data["structure"]) == (None, {})
    assert data["note"] == "no pattern matches this definition"
    assert analyser.analyse(" ", "v").note == "no definition"


def test_an_unknown_part_of_speech_is_refused(analyser):
    with pytest.raises(PatrError, match="not a part of speech"):
        analyser.analyse("a boat", "noun")


def test_the_previous_sense_is_opened(own):
    structure = own.analyse_sense(sense(own, "alder", 2)).structure
    assert structure["related-to"][0]["class"] == "*previous-sense*"
    assert follow(structure, "related-to", "means")[0]["properties"] == ["small"]


def test_this_may_point_inside_the_definition(analyser):
    structure = analyser.analyse("a number or a sign representing this number", "n").structure
    assert "*previous-sense*" not in words_under(structure, "related-to")


def test_cross_references_are_followed(own):
    assert own.analyse_sense(sense(own, "aller")).head == "wood"
    copse = own.analyse_sense(sense(own, "copse")).structure
    assert follow(copse, "cross-reference", "means")[0]["class"] == "tree"
    assert own.analyse_sense(sense(own, "ping")).head in ("ping", "pong")


def test_a_derived_word_with_no_definition_names_its_root(own):
    assert own.analyse_sense(sense(own, "greenness")).structure == {"derived-from": "green"}


def test_genus_chains(own):
    chain = genus_chain(own, sense(own, "alder"))
    assert ([s.lemma for s in chain.senses], chain.end) == (["tree", "plant"], "top")
    assert genus_chain(own, sense(own, "hen")).end == "circular"
    assert genus_chain(own, sense(own, "alder", 2)).end == "unknown"
    assert genus_chain(own, unlisted_sense("a dwarf alder"), limit=1).end == "limit"


def test_links_between_senses_are_never_read(monkeypatch):
    dictionary = open_builtin()
    monkeypatch.delattr(type(dictionary), "related")
    poodle = dictionary.senses("poodle")[0]
    assert genus_chain(Analyser(dictionary), poodle).senses[0].lemma == "dog"


def test_the_trace_has_daughters_only_of_rules_that_matched(analyser):
    rules = trace(analyser.analyse("a kind of boat", "n"))["rules"]
    tried = {step["rule"]: step for step in rules}
    assert [step["rule"] for step in rules if step["chosen"]] == ["n-130"]
    assert not tried["n-140"]["matched"]
    assert "n-143" not in tried


def test_statistics_count_each_definition_once(own):
    counts = pattern_statistics(own, 100)
    assert counts["definitions"] == 10
    assert sum(row["used"] for row in counts["rules"]) == 7  # three only point elsewhere
    assert pattern_statistics(own, 4, seed=3) == pattern_statistics(own, 4, seed=3)


@pytest.mark.parametrize("unit", ["of a box ", "and cut ", "that has parts with ", "big red "])
def test_work_grows_polynomially(analyser, monkeypatch, unit):
    calls, step = [], Matcher._step
    monkeypatch.setattr(Matcher, "_step", lambda *given: calls.append(1) or step(*given))
    work = []
    for repeats in (10, 20):
        calls.clear()
        assert analyser.analyse("a tool " + unit * repeats + "things", "n").head
        work.append(len(calls))
    assert work[1] <= 10 * work[0]


def test_a_huge_definition_still_gives_its_head(analyser):
    assert analyser.analyse("a box " + "of pens and " * 5000, "n").head == "box"


WORDS = [
    "a",
    "the",
    "of",
    "to",
    "not",
    "and",
    "or",
    "that",
    "(",
    ")",
    ";",
    ":",
    ",",
    "boat",
    "cut",
    "used",
    "for",
    "see",
    "BOAT",
    "usu.",
    "'s",
    "-",
    "3",
    "é",
    "this",
]


@settings(max_examples=150)
@given(
    st.one_of(st.text(max_size=30), st.lists(st.sampled_from(WORDS), max_size=12).map(" ".join)),
    st.sampled_from(["n", "v", "adj", "adv"]),
)
def test_any_text_gives_a_structure_or_a_note(analyser, text, pos):
    analysis = analyser.analyse_sense(unlisted_sense(text, pos))
    assert analysis.structure or analysis.note
