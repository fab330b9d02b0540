import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from ldoce_bridge import ENGLISH, Attacher, open_dictionary
from ldoce_bridge.attachment.patterns import read_pattern, search_parse
from ldoce_bridge.definitions.notation import read_forms
from patr import Options, Parser, PatrError, SourceError, load_grammar

WORDS = """whisk n 1 [C] a tool used for beating or stirring
froth v 1 [T1] to beat until light
beat v 1 [T1] to hit often
tin n 1 [C] a small box
box n 1 [C] a container
lid n 1 [C] the top part of a box
"""
MINE = """(words kitchen whisk café)
(heuristic mine (goal with chez) (evidence custom)
  ((and (is head noun) (word complement @kitchen)) STORAGE 0.99))
"""


@pytest.fixture(scope="module")
def full():
    return Attacher(open_dictionary())


def summary(decision):
    return decision.attach, decision.relation, decision.certainty


def solutions(decision):
    return [line.strip() for line in decision.trace() if "solution" in line]


@pytest.fixture
def paper(suites):
    return Attacher(open_dictionary([suites / "papers/fork.dict", "builtin"]), "paper")


def test_the_papers_fork(paper):
    decision = paper.decide("eat fish with fork")
    assert summary(decision) == ("V", "INSTRUMENT", 0.49)
    assert [line.partition(": ")[2] for line in solutions(decision) if line[0] == "p"] == [
        "((OTHERS 0) (PARTOF -0.3) (INSTRUMENT -1))",
        "((TAKE 0.7))",
        "((PITCH -0.7))",
        "((DIG -0.7))",
        "((INSTRUMENT 0.49) (OTHERS 0) (PARTOF -1))",
    ]


def test_the_papers_bones(paper):
    decision = paper.decide("ate a fish with bones")
    assert summary(decision) == ("N", "PARTOF", 0.49)
    assert [line.partition(": ")[2] for line in solutions(decision) if line[0] == "p"] == [
        "((SKELETON -0.7))",
        "((VERTEBRATE 0.7))",
        "((PARTOF 0.49) (OTHERS 0) (INSTRUMENT -1))",
        "((STIFFEN -0.7))",
        "((OTHERS 0) (INSTRUMENT -0.3) (PARTOF -1))",
    ]


def test_the_papers_fingers(paper):
    decision = paper.decide("eat fish with my fingers")
    assert summary(decision) == ("V", "OTHERS", 0)
    assert solutions(decision)[0] == "solution for heuristic H4: ((PARTOF -1))"
    assert decision.sites[1].solution == {"PARTOF": -1, "INSTRUMENT": -1}


def test_the_papers_method_on_other_definitions(tmp_path):
    (tmp_path / "k.dict").write_text(WORDS)
    attacher = Attacher(open_dictionary([tmp_path / "k.dict", "builtin"]), "paper")
    assert summary(attacher.decide("frothed milk with whisks")) == ("V", "INSTRUMENT", 0.49)
    assert summary(attacher.decide("beat milk with whisk")) == ("V", "INSTRUMENT", 0.7)
    assert summary(attacher.decide("beat tin with lid")) == ("N", "PARTOF", 0.49)
    assert summary(attacher.decide("beat milk with lid")) == ("N", "OTHERS", 0)
    data = attacher.decide("froth milk with whisk").to_json()
    assert [(s["lemma"], s["source"]) for s in data["senses"]] == [
        ("whisk", "k.dict"),
        ("froth", "k.dict"),
    ]
    assert "a tool used for beating or stirring" in str(data["evidence"])


@pytest.mark.parametrize(
    ("phrase", "attach", "relation", "kind"),
    [
        ("hit nail with hammer", "V", "INSTRUMENT", "definitions"),
        ("buy shirt with pockets", "N", "PARTOF", "links"),
        ("sell car in 1989", "V", "TIME", "classes"),
        ("put book on table", "V", "PLACE", "codes"),
        ("read book about birds", "N", "TOPIC", "classes"),
        ("eat pizza with friends", "V", "COMPANY", "classes"),
        ("build wall of granite", "N", "MATERIAL", "classes"),
    ],
)
def test_each_kind_of_evidence(full, phrase, attach, relation, kind):
    data = full.decide(phrase).to_json()
    assert (data["attach"], data["relation"]) == (attach, relation)
    assert (kind, relation) in {(item["kind"], item["relation"]) for item in data["evidence"]}


@pytest.mark.parametrize(
    ("phrase", "attach", "unknown"),
    [
        ("eat fish with zorblax", "V", ["zorblax"]),
        ("glorp blick of fish", "N", ["glorp", "blick"]),
        ("eat fish chez fork", "N", ["chez"]),
        ("eat fish pref fork", "N", ["pref"]),
    ],
)
def test_an_unknown_word_gives_the_default_with_no_certainty(full, phrase, attach, unknown):
    decision = full.decide(phrase)
    assert (*summary(decision), decision.unknown) == (attach, "OTHERS", 0, unknown)


def test_a_noun_inherits_its_class_and_purpose_from_its_genus(tmp_path):
    (tmp_path / "k.dict").write_text(WORDS + "frother n 1 [C] a small whisk")
    attacher = Attacher(open_dictionary([tmp_path / "k.dict", "builtin"]))
    data = attacher.decide("beat milk with frother").to_json()
    assert ("qualia", "INSTRUMENT") in {
        (item["kind"], item["relation"]) for item in data["evidence"]
    }


def test_training_overturns_the_dictionary_and_backs_off_to_classes(full, tmp_path, variant):
    tools = ("hammer", "chisel", "wrench", "shovel", "drill", "rake")
    lines = [
        f"{n} {verb} rosé with {tool} N"
        for n, tool in enumerate(tools)
        for verb in ("open", "mend")
    ]
    (tmp_path / "cases").write_bytes(variant("# mine\n" + "\n".join(lines * 8) + "\n"))
    attacher = Attacher(full.facts)
    assert attacher.decide("open crate with crowbar").attach == "V"
    assert attacher.train(tmp_path / "cases") == 96
    decision = attacher.decide("open crate with crowbar")
    assert decision.attach == "N" and decision.sites[0].steps[-1].evidence == "training"
    assert attacher.decide("sell car in 1989").attach == "V"


@pytest.mark.parametrize(
    "line", ["eat fish with fork", "7 eat fish with V", "eat fish with fork X"]
)
def test_a_malformed_training_line_is_named(patr_cli, tmp_path, line):
    (tmp_path / "cases").write_text(f"eat fish with fork V\n\n{line}\n")
    run = patr_cli("attach", "--train", tmp_path / "cases", "eat fish with fork")
    assert run.status == 2 and "cases:3: " in run.err and line in run.err


def test_heuristics_of_ones_own(full, tmp_path, variant):
    (tmp_path / "mine").write_bytes(variant(MINE))
    attacher = Attacher(full.facts, heuristics=[tmp_path / "mine"])
    assert summary(attacher.decide("beat egg chez café")) == ("N", "STORAGE", 0.99)


def test_patterns_match_structure_and_not_strings(tmp_path):
    (tmp_path / "p").write_text("((label filler) (in (case *) (in (top))) (not (has (case of))))")
    pattern = read_pattern(read_forms(tmp_path / "p")[0].items)
    inner = {"class": "shelf", "related-to": [{"case": "on", "filler": [{"class": "wall"}]}]}
    other = {"class": "top", "related-to": [{"case": "of", "filler": [{"class": "hill"}]}]}
    structure = {"class": "jar", "related-to": [{"case": "on", "filler": [inner, other]}]}
    assert search_parse([pattern], structure, "on") == ["shelf"]
    assert search_parse([pattern], structure, "in") == []


@pytest.mark.parametrize(
    ("old", "new", "line", "message"),
    [
        ("(is head", "(iz head", 3, "no condition iz"),
        ("is head", "is subject", 3, "expected head or complement"),
        ("@kitchen", "@kitchn", 3, "did you mean kitchen"),
        ("0.99", "2", 3, "between -1 and 1"),
        (" (evidence custom)", "", 3, "(evidence …)"),
        ("(is head noun)", "(pref head (terms head tool))", 3, "no pattern is called tool"),
    ],
)
def test_a_mistake_in_a_heuristic_names_its_line(full, tmp_path, old, new, line, message):
    (tmp_path / "mine").write_text(MINE.replace(old, new), encoding="utf-8")
    with pytest.raises(SourceError, match=re.escape(message)) as caught:
        Attacher(full.facts, heuristics=[tmp_path / "mine"])
    assert caught.value.place.line == line


PIECES = st.sampled_from(
    re.findall(
        r"\S+",
        "( ( ( ) ) ) head complement and not pref terms linked qualia instrument parts governs "
        "class frame finds genus else goal pattern within top label * @x 0.5 -1 ALL",
    )
)


@given(st.integers(0, 40), st.integers(0, 3), st.lists(PIECES, max_size=6))
def test_a_damaged_file_gives_a_decision_or_a_place(full, tmp_path_factory, at, cut, pieces):
    tokens = re.findall(r"[()]|[^\s()]+", MINE)
    tokens[at : at + cut] = pieces
    file = tmp_path_factory.getbasetemp() / "fuzzed.heuristics"
    file.write_text(" ".join(tokens), encoding="utf-8")
    try:
        assert Attacher(full.facts, "paper", heuristics=[file]).decide("beat egg with whisk").attach
    except SourceError as error:
        assert error.place.line == 1


def test_too_few_words_are_an_error_for_that_input_alone(patr_cli, full):
    run = patr_cli("attach", "--format", "json", "eat fish", "3 ate fish with forks V")
    assert run.status == 2 and "error" in run.json[0]
    assert (run.json[1]["attach"], run.json[1]["complement"]) == ("V", "fork")
    with pytest.raises(PatrError, match="no method"):
        Attacher(full.facts, "best")


@pytest.mark.parametrize(
    ("phrase", "head"), [("with a fork", "eat"), ("with bones", "fish"), ("with my fingers", "eat")]
)
def test_the_english_grammar_shows_the_sensible_analysis_first(patr_cli, phrase, head):
    [answer] = patr_cli("parse", "--format", "json", f"I ate a fish {phrase}").json
    first, second = (analysis["attachments"][0] for analysis in answer["analyses"])
    assert (first["phrase"], first["head"]) == (phrase, head)
    assert {first["attach"], second["attach"]} == {"V", "N"}


def test_the_prompt_marks_the_other_site_and_shows_the_evidence(patr_cli):
    out = patr_cli(stdin="I ate a fish with a fork\n:attach\n:attach trace\n").out
    assert "Nom?" in out and "with a fork → ate (INSTRUMENT" in out
    assert "Favours fork n 1" in out and "solving problem: (WITH EAT FORK)" in out


def test_ranking_changes_only_the_order():
    grammar, sentence = load_grammar(ENGLISH), "We ate a fish with a fork in the kitchen on Monday"
    ranked, plain = (
        Parser(grammar, options=Options(ranking=on)).parse(sentence) for on in (True, False)
    )
    trees = [[repr(analysis.tree) for analysis in parse] for parse in (ranked, plain)]
    assert sorted(trees[0]) == sorted(trees[1]) and trees[0] != trees[1]
