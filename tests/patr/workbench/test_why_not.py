import json
from itertools import product

import pytest

from patr import Limits, Options, Parser, load_grammar, read_grammar, using_limits
from patr.workbench.diagnosis import search
from patr.workbench.why_not import why_not

GRAMMAR = """\
Rule {clause} S -> NP VP:
    <VP subj> = <NP head>
    <NP case> = nom.
Rule NP -> Det N:
    <NP head> = <N head>
    <Det num> = <N head num>.
Rule VP -> V (NP):
    <VP subj> = <V subj>
    <NP case> = acc.
Let Sg be <head num> = sg.
Let Pl be <head num> = pl.
Let Third be <subj num> = sg.
Word owl: N Sg.
Word owls: N Pl.
Word a: Det <num> = sg.
Word the: Det.
Word her: NP Sg <case> = acc.
Word hoots: V Third.
Word hoot: V <subj num> = pl.
"""


def explain(sentence, text=GRAMMAR, name="g.patr", **options):
    return why_not(Parser(read_grammar(text, name), options=Options(**options)).parse(sentence))


def lines(explanation):
    return sorted(place.line for place in explanation.places)


def test_a_clash_names_the_words_the_values_and_their_lines():
    assert str(explain("the owls hoots")).split("\n") == [
        '"owls" and "hoots" clash in num: pl against sg.',
        '  "owls" has <head num> = pl, from Pl  (g.patr:14, 11)',
        '  "hoots" has <subj num> = sg, from Third  (g.patr:18, 12)',
        "  when {clause} S -> NP VP joins [the owls] [hoots], by <VP subj> = <NP head>  (g.patr:2)",
    ]


def test_the_data_has_the_rule_the_path_and_the_chain():
    data = json.loads(json.dumps(explain("the owls hoots").data()))
    [cause] = data["causes"]
    assert (cause["rule"]["name"], cause["path"]) == ("clause", ["VP", "subj", "num"])
    plural, singular = cause["values"]
    assert (plural["value"], plural["words"], singular["value"]) == ("pl", "owls", "sg")
    assert [link["line"] for link in plural["chain"]] == [5, 2]
    assert data["complete"]


def test_a_value_that_a_rule_demands():
    explanation = explain("her hoots")
    assert "clash in case: acc against nom" in str(explanation)
    assert lines(explanation) == [1, 3, 17]


def test_two_faults_are_both_told():
    assert sorted(c.facts["path"][-1] for c in explain("her hoot").causes) == ["case", "num"]


def test_a_word_at_odds_with_two_others_is_one_fault():
    [cause] = explain("a owls hoots").causes
    assert "owls" in cause.headline


def test_one_wrong_value_is_one_fault_however_far_a_variable_takes_it():
    text = """S -> NP[N=?n] V[N=?n]
NP[N=?n] -> D[N=?n] N[N=?n]
D[N=pl] -> 'those'
N[N=sg] -> 'owl'
V[N=sg] -> 'hoots'
"""
    explanation = explain("those owl hoots", text, "g.fcfg")
    assert len(explanation.causes) == 1
    assert lines(explanation) == [2, 3, 4]


def test_each_entry_of_a_word_is_an_alternative():
    explanation = explain("the owls hoots", GRAMMAR + "Word hoots: V <subj num> = dual.")
    assert "Or: " in str(explanation)
    assert {"sg", "dual"} < set(str(explanation).replace(".", " ").split())


def test_only_the_disjunct_that_was_taken_is_blamed():
    text = """Rule S -> A B: <A f> = <B f> <A g> = 2.
Word b: B <f> = z.
Word a: A {<f> = x <g> = 1
         / <f> = x <g> = 2}."""
    assert lines(explain("a b", text)) == [1, 2, 4]


def test_with_no_tree_the_pieces_are_shown_and_where_reading_stops():
    assert str(explain("the owl the hoots")).split("\n") == [
        "No rules join these words, even without their features.",
        "  The largest pieces: [NP the owl] [Det the] [V hoots]",
        '  "the" (Det) cannot follow "the owl"; there the grammar expects VP.  (g.patr:16)',
    ]


def test_a_sentence_that_ends_too_soon_in_a_plain_grammar():
    text = str(explain("a b", "S -> A 'b' C\nA -> 'a'\nC -> 'c'", "g.cfg"))
    assert "The words end before they make S; the grammar could go on with C." in text


def test_a_rule_that_can_never_apply_is_named():
    text = "Rule S -> A B: <A f> = x <A f> = y.\nWord a: A.\nWord b: B."
    assert "S -> A B never applies" in str(explain("a b", text))


def test_a_logical_constraint():
    text = "Rule S -> A:\n <A> == [f:+] -> [g:+].\nWord a: A <f> = +\n <g> = -."
    explanation = explain("a", text)
    assert "<A f> is + and <A g> is -" in str(explanation)
    assert lines(explanation) == [2, 3, 4]


def test_a_value_that_a_priority_union_wrote():
    text = "Rule S -> B: <B f> = x.\nRule B -> A: <B f> = <A f>\n <B f> <= y.\nWord a: A <f> = x."
    assert lines(explain("a", text)) == [1, 3]


def test_a_clash_among_the_features_that_the_chart_leaves_out():
    text = GRAMMAR + "Parameter Packing restrictor is num."
    assert "clash in num: pl against sg" in str(explain("the owls hoots", text))


def test_the_start_symbol_can_clash():
    text = "% start S[M=main]\nS[M=?m] -> V[M=?m]\nV[M=sub] -> 'hoot'"
    assert '"hoot" and the start symbol clash at <M>' in str(explain("hoot", text, "g.fcfg"))


def test_unknown_words_and_nothing_at_all():
    assert str(explain("the owl hots")) == 'The word "hots" is unknown. Near spellings: hoots.'
    assert str(explain("")) == "There are no words."
    assert str(explain("the owl hoots")) == "The sentence has an analysis."
    assert "largest pieces" in str(explain("owl the", unification=False))


TDL = """\
*list* := *top*. *null* := *list*. *cons* := *list* & [FIRST *top*, REST *list*]. string := *top*.
num := *top*. sg := num. pl := num. pos := *top*. n := pos. v := pos. s := pos.
sign := *top* & [POS pos, NUM num]. phrase := sign & [ARGS *list*]. word := sign & [ORTH string].
plural-noun := word & [POS n,
  NUM pl].
"""


def test_a_typed_value_is_traced_to_the_type_that_gives_it(tmp_path):
    (tmp_path / "types.tdl").write_text(TDL)
    (tmp_path / "rules.tdl").write_text(
        "clause := phrase & [POS s, ARGS < [POS n, NUM #n],\n [POS v, NUM #n] >]."
    )
    (tmp_path / "start.tdl").write_text("start := phrase & [POS s].")
    (tmp_path / "lexicon.tdl").write_text(
        'owls := plural-noun & [ORTH "owls"].\nhoots := word & [ORTH "hoots", POS v, NUM sg].'
    )
    text = str(why_not(Parser(load_grammar(tmp_path)).parse("owls hoots")))
    assert '"owls" and "hoots" clash in NUM: pl against sg.' in text
    assert "<NUM> = pl, from plural-noun  (lexicon.tdl:1, types.tdl:5)" in text


def without(side):
    text = GRAMMAR.split("\n")
    at = side["equation"]["line"] - 1
    text[at] = text[at].replace(f"> = {side['value']}", "-other> = x")
    return read_grammar("\n".join(text))


def test_deleting_a_blamed_value_lets_the_sentence_through():
    """Over every short string: where one clash is named, one side is all that is in the way."""
    parser, checked = Parser(read_grammar(GRAMMAR)), 0
    for words in product(["a", "the", "her"], ["owl", "owls", ""], ["hoot", "hoots"], ["her", ""]):
        parse = parser.parse(" ".join(words))
        causes = [] if parse.count else why_not(parse).causes
        if len(causes) == 1 and causes[0].facts["kind"] == "clash":
            mended = [without(side) for side in causes[0].facts["values"]]
            assert any(Parser(grammar).parse(parse.sentence).count for grammar in mended)
            checked += 1
    assert checked >= 10


def test_earlier_sentences_change_nothing():
    sentences = ["a owls hoots", "her hoot her", "the owl the", "the owls hoots her"]
    parser = Parser(read_grammar(GRAMMAR, "g.patr"))
    for sentence in sentences * 2:
        assert why_not(parser.parse(sentence)).data() == explain(sentence).data()


def test_the_search_stops_when_its_work_is_done(monkeypatch):
    monkeypatch.setattr(search, "_LENIENT_WORK", 0)
    explanation = explain("a owls hoots")
    assert not explanation.is_complete
    assert "largest pieces" in str(explanation)


@pytest.mark.parametrize(
    "rule", ["Rule A_1 -> A_2: <A_1 f g> = <A_2 f> <A_2 k> = y", "Rule A_1 -> A_2 A_3"]
)
def test_rules_that_run_away_once_a_clash_is_overlooked_do_no_harm(rule):
    text = f"""Rule S -> A B: <A k> = <B k>.
{rule}.
Word a: A <k> = x <f> = 1.
Word b: B <k> = z <j> = 1.
Rule S_1 -> S_2 B."""
    with using_limits(Limits(edges=50_000)):
        assert explain("a b", text).causes[0].facts["kind"] == "clash"


def test_shiebers_knights(suites):
    text = str(
        why_not(Parser(load_grammar(suites / "pcpatr/shieber2.grm")).parse("knights sleeps"))
    )
    assert "clash in number: plural against singular" in text
    assert len(text.split("\n")) <= 4
