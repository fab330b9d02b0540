import pytest

from patr import Parser, PatrError, read_grammar
from patr.workbench import inspection
from patr.workbench.inspection import ChartView, rules_named

GRAMMAR = """\
Rule {clause} S -> NP VP:
    <VP num> = <NP num>.
Rule {verb phrase} VP -> V (NP):
    <VP num> = <V num>.
Let Number be {<num> = sg / <num> = pl}.
Define Plural as <out num> => pl.
Word owls: NP <num> = pl.
Word deer: NP Number.
Word hoots: V <num> = sg.
Word hoot: V <num> = pl.
"""


@pytest.fixture
def parser():
    return Parser(read_grammar(GRAMMAR, "g.patr"))


@pytest.mark.parametrize("name", ["clause", "{Clause}", "S -> NP VP", "S", "2", "g.patr:1", "clau"])
def test_a_rule_is_found_by_name_shape_mother_or_line(parser, name):
    assert rules_named(parser.grammar, name) == parser.grammar.rules[:1]


@pytest.mark.parametrize(
    "name", ["clauze", "", "9", "other.patr:1", "9" * 5000], ids=lambda n: n[:9]
)
def test_no_such_rule(parser, name):
    with pytest.raises(PatrError, match="there is no rule"):
        rules_named(parser.grammar, name)


def test_a_rule_is_expanded_once_for_each_choice(parser):
    report = inspection.expand_rule(parser.grammar, "VP")
    long, short = report.data()["rules"][0]["productions"]
    assert (long["symbols"], short["symbols"]) == (["VP", "V", "NP"], ["VP", "V"])
    assert short["features"]["VP"]["num"] == short["features"]["V"]["num"] == {"#": 1}
    assert "2 of 2: VP -> V" in str(report)


def test_templates_lexical_rules_and_words(parser):
    grammar = parser.grammar
    assert inspection.expand_template(grammar, "Number").data()["structures"] == [
        {"num": "sg"},
        {"num": "pl"},
    ]
    assert "<out num> = pl" in str(inspection.expand_template(grammar, "Plural"))
    entries = inspection.expand_word(parser, "Deer").data()["entries"]
    assert [(e["line"], e["features"]["num"]) for e in entries] == [(8, "sg"), (8, "pl")]
    with pytest.raises(PatrError, match="did you mean Number"):
        inspection.expand_template(grammar, "Numbr")
    with pytest.raises(PatrError, match="Near spellings: owls"):
        inspection.expand_word(parser, "owl")


def test_the_chart_has_the_phrases_that_no_analysis_uses(parser):
    view = ChartView(parser.parse("owls hoot owls"))
    assert str(view.spans()).split("\n")[:3] == [
        '0-1 "owls": NP.1*',
        '0-2 "owls hoot": S.2',
        '0-3 "owls hoot owls": S.3*',
    ]
    assert "from NP.1* VP.5, by {clause} S -> NP VP" in str(view.spans(0, 2))
    assert view.edge("VP.5").data()["features"] == {"cat": "VP", "num": "pl"}
    for bad in (lambda: view.edge(99), lambda: view.edge("x"), lambda: view.spans(2, 1)):
        with pytest.raises(PatrError):
            bad()


def test_trying_a_rule(parser):
    view = ChartView(parser.parse("owls hoots"))
    assert "clash in num: pl against sg" in str(view.try_rule("clause", [1, 3]))
    [trial] = view.try_rule("VP", [2]).data()["trials"]
    assert (trial["unifies"], trial["builds"], trial["features"]["num"]) == (True, 3, "sg")
    assert "do not stand next to each other" in str(view.try_rule("VP", [2, 1]))
    with pytest.raises(PatrError, match="cannot take V NP"):
        view.try_rule("clause", [2, 1])


def test_tracing_a_rule(parser):
    report = ChartView(parser.parse("deer hoots")).trace("clause")
    assert sorted(trial["unifies"] for trial in report.data()["trials"]) == [False, True]
    assert "✗ [deer] [hoots]" in str(report)


def test_a_value_of_a_node_comes_with_its_source(parser):
    parse = parser.parse("owls hoot")
    data = inspection.inspect_node(parse, "VP", ["num"]).data()
    assert (data["value"], data["origin"]["equation"]["line"]) in (("pl", 7), ("pl", 10))
    assert inspection.inspect_node(parse).data()["value"] == {"cat": "S"}
    for arguments in (("PP",), ("VP", ["case"]), ("VP", [], 1)):
        with pytest.raises(PatrError):
            inspection.inspect_node(parse, *arguments)


def test_the_profile_charges_each_rule_with_its_work(parser):
    rules = inspection.profile(parser, ["owls hoot", "owls hoot"]).data()["rules"]
    assert {rule["name"]: (rule["tried"], rule["edges"]) for rule in rules} == {
        "clause": (4, 4),
        "verb phrase": (2, 2),
    }
