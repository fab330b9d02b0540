import pytest

from ldoce_bridge import ENGLISH
from patr import Options, Parser, load_grammar
from patr.render.data import parse_data


@pytest.fixture(scope="module")
def parsers():
    grammar = load_grammar(ENGLISH)
    return Parser(grammar), Parser(grammar, options=Options(selection=True))


def word(parse, lemma):
    [found] = (word for word in parse.words if word.lexeme.lemma == lemma)
    return found


def test_a_verb_narrows_its_subject(parsers):
    # The fourth crane lifts loads, and the fifth is a bird.
    plain, selected = (word(p.parse("The crane admired the view"), "crane") for p in parsers)
    assert 4 in plain.kept and plain.unselected is None
    assert 4 in selected.unselected and 5 in selected.kept
    [analysis] = parsers[1].parse("The crane admired the view")
    assert word(analysis, "crane").unselected == selected.unselected


def test_a_noun_narrows_its_verb(parsers):
    plain, selected = (word(p.parse("The acid ate the pipe"), "eat") for p in parsers)
    assert set(selected.kept) < set(plain.kept)
    assert 6 in selected.kept and 1 in selected.unselected


def test_a_dropped_sense_says_what_dropped_it(parsers):
    data = parse_data(parsers[1].parse("The water ran"), 0)
    [run] = (row for row in data["words"] if row["lemma"] == "run")
    assert 4 in run["dropped_by"]["syntax"] and 34 in run["dropped_by"]["selection"]
    assert data["selection"] == "applied"


def test_selection_never_takes_the_last_analysis(parsers):
    parse = parsers[1].parse("The idea admired him")
    assert parse.count == 1 and parse_data(parse, 0)["selection"] == "violated"
