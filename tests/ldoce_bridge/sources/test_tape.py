import pytest

from ldoce_bridge.frames import sense_types
from tests.miniatures import MINIATURES, codes_of, imported, imported_text, line_of, text_of

pytestmark = pytest.mark.usefixtures("home")
TAPE = text_of("tape.lisp")


@pytest.fixture
def tape():
    return imported(MINIATURES / "tape.lisp")[1]


def test_the_report_counts_what_was_read_and_left_out():
    report, _ = imported(MINIATURES / "tape.lisp")
    assert (report.format, report.headwords, report.senses, report.skipped) == ("tape", 6, 10, 0)
    assert report.left_out == {"senses with the part of speech prep": 1}


def test_a_sense_has_every_field_of_its_records(tape):
    first, second = tape.senses("Blow", "v")
    assert (first.homograph, first.pronunciation) == (1, "bl@U")
    assert (first.subject_code, first.box_codes) == ("MT--", "....G")
    assert first.definition == "(of air) to move"
    assert first.examples == ("A gale blew", "It blows from the west")
    assert first.details["inflection"] == "blew, blown"
    assert (codes_of(second), second.subject_code) == (["T1", "X9"], "")
    assert second.definition == "to send along with a puff of air"
    assert second.details["cross_references"] == [
        {
            "type": "compare-with",
            "lexical": "FAN",
            "morphology": None,
            "homograph": 2,
            "sense": None,
        }
    ]


def test_fonts_give_subdefinitions_labels_glosses_and_references(tape):
    assert tape.senses("blow", "n")[0].details["subdefinitions"] == [
        {
            "item": "a",
            "definition": "a hard knock, usually with the FISTs",
            "examples": ["a blow on the nose"],
            "references": [{"lexical": "FIST", "morphology": "s", "homograph": 1, "sense": 2}],
        },
        {
            "item": "b",
            "label": "informal",
            "definition": "a shock",
            "gloss": "especially in the phrase a bitter blow",
        },
    ]


def test_a_second_homograph_is_numbered_on_from_the_first(tape):
    nouns = tape.senses("blow", "n")
    assert [(s.homograph, s.number, s.details.get("printed_number")) for s in nouns] == [
        (2, 1, None),
        (3, 2, 1),
    ]


def test_codes_are_inherited_and_decompacted(tape):
    (phrasal,) = tape.senses("blow off")
    assert (phrasal.phrasal, codes_of(phrasal)) == ("adv", ["T1(at)"])
    assert phrasal.details["records"] == [{"type": 9, "text": "Mostly of engines"}]
    raising = tape.senses("reckon")[1]
    assert codes_of(raising) == ["T5a", "V3", "X(to be)1", "X(to be)7"]
    assert sense_types(raising) == ("ORaising",)


def test_a_verb_may_be_both_kinds_of_phrasal(tmp_path):
    _, tape = imported_text(tmp_path, TAPE.replace("(5 v adv !<)", "(5 v adv !; prep !<)"))
    assert [sense.phrasal for sense in tape.senses("blow off")] == ["adv", "prep"]


@pytest.mark.parametrize(
    ("good", "bad", "at", "cause"),
    [
        ("soft words))", "soft words)", "((coax)", "not closed"),
        ("soft words))", "soft words))) x", "soft words", "after the end"),
        ("(8 to cause to act", "8 to cause to act", "8 to cause to act", "outside any record"),
        ("(8 to cause to act", "(to cause to act", "(to cause", "begin with its number"),
        ("C0000100 !< coax", "C0000100", "((coax)", "no headword"),
        ("(7 100 !< T1 (*46 into", "(7 one !< T1 (*46 into", "(7 one", "no sense number"),
        ("T1 (*46 into", "Q1 (*46 into", "Q1", "letter Q"),
        ("soft words", "(" * 50_000, "(((", "levels of nesting"),
    ],
    ids=lambda value: value[:20],
)
def test_a_broken_entry_is_reported_with_its_line_and_skipped(tmp_path, good, bad, at, cause):
    text = TAPE.replace(good, bad)
    report, tape = imported_text(tmp_path, text)
    (problem,) = report.problems
    assert f"input:{line_of(text, at)}:" in str(problem)
    assert cause in str(problem)
    assert report.senses == 9
    assert not tape.senses("coax")
    assert len(tape.senses("reckon")) == 2


def test_the_papers_tape_drops_marry_3_and_restructures_pair(suites):
    from patr import Parser, load_grammar

    report, tape = imported(suites / "papers" / "tape.lisp", "tape")
    assert (report.senses, report.skipped) == (11, 0)
    parser = Parser(load_grammar(suites / "papers" / "tiny.patr"), dictionaries=["tape"])
    (word,) = parser.parse("uther married cornwall").words
    assert (list(word.kept), list(word.dropped)) == ([1, 2], [3])
    two, three = (sense.details["subdefinitions"] for sense in tape.senses("pair"))
    assert [[part["item"] for part in parts] for parts in (two, three)] == [["a", "b"], [*"abc"]]
    assert [len(part.get("examples", ())) for part in two + three] == [2, 1, 1, 0, 1]
    pointers = [two[0]["cross_references"], two[1]["references"], three[1]["references"]]
    assert [list(found.values()) for (found,) in pointers] == [
        ["compare-with", "COUPLE", None, 2, None],
        ["SUIT", "s", 1, 3],
        ["COUPLE", None, 2, 2],
    ]
    assert three[1]["gloss"].startswith("especially in the phrase")
    assert three[2]["label"] == "slang"
