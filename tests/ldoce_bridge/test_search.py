import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ldoce_bridge.dictionaries import open_builtin, open_dictionary
from ldoce_bridge.frames import sense_types
from ldoce_bridge.importing import import_dictionary
from ldoce_bridge.query import Criteria
from ldoce_bridge.search import Query, by_type, search
from patr.errors import PatrError
from tests.miniatures import MINIATURES, codes_of, imported

MINE = """coax v 1 [T1] to pet
100% adj 1 [B] wholly so, _not_ 50%
o'er-blow v 1 [it+I5;I0(OUT)] to pass; DROP TABLE senses
Éclair n 1 [C] an ÉTÉ cake
"""
CORRECTIONS = "reckon v 2 [-T5a]\nblow v 1 [+V3]\nblow v 3 [T3] to hope\n"


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = tmp_path_factory.mktemp("search")
    (folder / "mine.dict").write_text(MINE, encoding="utf-8")
    (folder / "fixes.dict").write_text(CORRECTIONS)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATR_HOME", str(folder / "home"))
        for name in ("tape.lisp", "lmf.xml", "verbnet.xml"):
            import_dictionary(MINIATURES / name)
        import_dictionary(folder / "mine.dict")
        yield folder


def _found(dictionary, **criteria):
    return ", ".join(f"{s.lemma} {s.pos}{s.number}" for s in search(dictionary, Query(**criteria)))


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize(
    ("name", "criteria", "expected"),
    [
        (
            "tape",
            {"word": "Blow"},
            "blow n1, blow n2, blow v1, blow v2, blow off v1, blow-by-blow adj1",
        ),
        ("tape", {"word": "blow", "homograph": 3}, "blow n2"),
        ("tape", {"headword": "blow", "pos": "v"}, "blow v1, blow v2"),
        ("tape", {"headword": "*ow?[aeiou]*"}, "blow off v1"),
        ("tape", {"codes": ("V3",)}, "coax v1, reckon v2"),
        ("tape", {"codes": ("V3", "-T5")}, "coax v1"),
        ("tape", {"codes": ("T5;X",)}, "reckon v2"),
        ("tape", {"codes": ("T5b",)}, ""),
        ("tape", {"codes": ("T1(out of)",)}, "coax v1"),
        ("tape", {"codes": ("T1(at)",)}, "blow off v1"),
        ("tape", {"frames": ("NP NP Inf",)}, "coax v1, reckon v2"),
        ("tape", {"frames": ("NP NP Inf (OEqui)",)}, "coax v1"),
        ("tape", {"frames": ("NP NP PP[into]",)}, "coax v1"),
        ("tape", {"frames": ("TakesNPInf", "ObjectRaising")}, "reckon v2"),
        ("tape", {"types": ("object-raising",)}, "reckon v2"),
        ("tape", {"types": ("ORaising,OEqui",)}, "coax v1, reckon v2"),
        ("tape", {"subject": "mt"}, "blow v1"),
        ("tape", {"box": "5:H"}, "blow v2, coax v1"),
        ("tape", {"box": "5:GH,10:J"}, "blow v2"),
        ("tape", {"box": "????T"}, "blow n1"),
        ("tape", {"pronunciation": "*@U", "pos": "n"}, "blow n1"),
        ("tape", {"pronunciation": "*@u"}, ""),
        ("tape", {"definition": "AIR move"}, "blow v1"),
        ("tape", {"definition": "air mov*"}, "blow v1, blower n1"),
        ("tape", {"definition": "cafe\u0301"}, "blower n1"),
        ("tape", {"phrase": "puff of air"}, "blow v2"),
        ("tape", {"phrase": "air of puff"}, ""),
        ("tape", {"label": "informal"}, "blow n1"),
        ("lmf", {"lexical_class": "noun.*"}, "grue n1, wheedler n1"),
        ("lmf", {"pronunciation": "?widl", "codes": ("V3",)}, "wheedle v1"),
        ("mine", {"codes": ("I5", "I0(OUT)")}, "o'er-blow v1"),
        ("mine", {"codes": ("I0(out)",)}, ""),
        ("mine", {"headword": "ÉC*", "definition": "été"}, "Éclair n1"),
        # Nothing that SQL or a full-text query would read has a meaning here.
        ("mine", {"headword": "*%"}, "100% adj1"),
        ("mine", {"headword": "c_ax"}, ""),
        ("mine", {"word": "o'er"}, "o'er-blow v1"),
        ("mine", {"word": "x' OR '1'='1"}, ""),
        ("mine", {"definition": '"; DROP TABLE senses --'}, "o'er-blow v1"),
        ("mine", {"definition": "NOT wholly"}, "100% adj1"),
        ("mine", {"frames": ("dyadic|f:np np",)}, ""),
    ],
    ids=str,
)
def test_each_criterion(name, criteria, expected):
    assert _found(open_dictionary([name]), **criteria) == expected


@pytest.mark.parametrize(
    ("criteria", "message"),
    [
        ({"pos": "verb"}, "no part of speech"),
        ({"codes": ("Q1",)}, "letter Q"),
        ({"codes": (" ",)}, "give a code"),
        ({"types": ("raising",)}, "no semantic type"),
        ({"box": "x:H"}, "like 5:H"),
        ({"definition": "%"}, "no word"),
        ({"sample": -1}, "negative"),
    ],
)
def test_a_bad_criterion_is_explained(criteria, message):
    with pytest.raises(PatrError, match=message):
        search(open_builtin(), Query(**criteria))


def test_a_search_sees_the_stack_and_the_corrections(folder):
    stack = open_dictionary([folder / "mine.dict", "tape"], [folder / "fixes.dict"])
    assert _found(stack, codes=("V3",)) == "blow v1, reckon v2"
    assert _found(stack, types=("ORaising",)) == ""
    assert _found(stack, definition="hope") == "blow v3"


_TEXT = st.text("blow*?[]!-%_' é\0\ud800", max_size=5)
_QUERIES = st.fixed_dictionaries(
    {},
    optional={
        "headword": st.sampled_from(["b*", "*e*", "[bc]*"]) | _TEXT,
        "pos": st.sampled_from(["n", "v"]),
        "codes": st.tuples(st.sampled_from(["V3", "T1", "-T1", "C", "T"])),
        "definition": st.sampled_from(["to", "a*", "*"]) | _TEXT.map("a {}".format),
    },
) | st.dictionaries(
    st.sampled_from(["word", "subject", "pronunciation", "label", "frames"]), _TEXT, max_size=1
)


@pytest.mark.parametrize("many", [1, 3000])
@settings(max_examples=50)
@given(criteria=_QUERIES)
def test_the_store_finds_what_a_plain_scan_does(folder, many, criteria):
    stack = open_dictionary(["mine", "tape", "verbnet", "lmf"], [folder / "fixes.dict"])
    query = Query(**criteria)
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr("ldoce_bridge.search._MANY", many)
        for dictionary in (stack, open_dictionary(["tape"])):
            every = [s for word in dictionary.headwords() for s in dictionary.senses(word)]
            assert list(search(dictionary, query)) == list(filter(Criteria(query).holds, every))


@pytest.mark.usefixtures("folder")
def test_verbnets_codes_are_searched():
    verbnet = open_dictionary(["verbnet"])
    assert _found(verbnet, codes=("L9(beside,beneath)",)) == "sneeze v1, snore v1"
    assert _found(verbnet, headword="snore", pos="v", codes=("-V3",)) == ""
    assert len(search(verbnet, Query(codes=("V3",)))) == 1 + len(
        search(open_builtin(), Query(codes=("V3",)))
    )


def test_stale_terms_are_remade_and_a_damaged_cache_is_passed_over(home, monkeypatch):
    with monkeypatch.context() as earlier:
        earlier.setattr("ldoce_bridge.store.terms.coding_terms", lambda *coding: "")
        earlier.setattr("ldoce_bridge.importing.terms_stamp", lambda: "an earlier release")
        _, tape = imported(MINIATURES / "tape.lisp")
    assert _found(tape, codes=("V3",)) == "coax v1, reckon v2"
    (file,) = (home / "cache" / "terms").iterdir()
    assert _found(tape, codes=("V3",)) == "coax v1, reckon v2"
    file.write_text(file.read_text().replace("c:v3", "c:v4"))
    assert _found(tape, codes=("V3",)) == "coax v1, reckon v2"


def test_a_sample_depends_on_its_seed_alone(folder):
    tape = open_dictionary(["tape"])
    assert _found(tape, sample=3, seed=1) == "blow n1, reckon v1, reckon v2"
    assert _found(tape, sample=3, seed=2) != _found(tape, sample=3, seed=1)
    assert _found(tape, sample=99, pos="n") == _found(tape, pos="n")


def test_results_can_be_counted_indexed_and_sliced():
    found = search(open_builtin(), Query(codes=("V3",)))
    every = list(found)
    assert len(found) == len(every) > 500
    assert (found[-1], list(found[3:6])) == (every[-1], every[3:6])
    assert all(any("V3" in code for code in codes_of(sense)) for sense in every)


def test_the_appendix_has_every_verb_sense_of_each_type():
    builtin = open_builtin()
    verbs = [sense for word in builtin.headwords("p", "v") for sense in builtin.senses(word, "v")]
    classes = by_type(builtin, Query(headword="p*"))
    assert list(classes) == ["SRaising", "SEqui", "ORaising", "OEqui"]
    for name, senses in classes.items():
        assert senses == [sense for sense in verbs if name in sense_types(sense)]
    assert "persuade" in [sense.lemma for sense in classes["OEqui"]]
    assert list(by_type(builtin, Query(types=("SRaising",)))) == ["SRaising"]
