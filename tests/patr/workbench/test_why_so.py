import pytest

from patr import Parser, PatrError, read_grammar
from patr.workbench.why_so import why_so

GRAMMAR = """\
Rule S -> NP VP: <NP num> = <VP num>.
Rule VP -> V NP: <VP num> = <V num>.
Rule {verb} VP_1 -> VP_2 PP: <VP_1 num> = <VP_2 num>.
Rule {noun} NP_1 -> NP_2 PP: <NP_1 num> = <NP_2 num>.
Rule PP -> P NP.
Word owls: NP <num> = pl.
Word owl: NP <num> = sg.
Word deer: NP.
Word see: V <num> = pl.
Word near: P.
Word sheep: NP {<kind> = wild / <kind> = tame} <num> = pl.
"""


def parsed(sentence, text=GRAMMAR):
    return Parser(read_grammar(text, "g.patr")).parse(sentence)


def trees(parse):
    return {repr(analysis.tree) for analysis in parse}


def test_only_the_attachment_is_shown():
    assert str(why_so(parsed("owls see owls near owls"))).split("\n") == [
        'What does "near owls" join?',
        '  1. [1 analysis] "owls", by {noun} NP_1 -> NP_2 PP  (g.patr:4)',
        '  2. [1 analysis] "see owls", by {verb} VP_1 -> VP_2 PP  (g.patr:3)',
    ]


def test_entries_alike_are_told_apart_by_their_features():
    [question] = why_so(parsed("sheep see owls")).questions
    assert {answer.text for answer in question.answers} == {
        "NP, <kind> = wild",
        "NP, <kind> = tame",
    }


def test_rules_with_one_daughter_are_asked_about():
    text = "Rule S -> A.\nRule S -> B.\nRule A -> W.\nRule B -> W.\nWord w: W."
    [question] = why_so(parsed("w", text)).questions
    assert [answer.count for answer in question.answers] == [1, 1, 1, 1]
    assert trees(why_so(parsed("w", text)).choose([1])) < trees(parsed("w", text))


def test_choosing_and_rejecting_part_the_analyses_as_counted():
    parse = parsed("owls near owls see owls near owls near owls near owls")
    account, every = why_so(parse), trees(parse)
    for question in account.questions:
        assert sum(answer.count for answer in question.answers) == parse.count == len(every)
        for answer in question.answers:
            kept, rest = (
                trees(account.choose([answer.number])),
                trees(account.choose([], [answer.number])),
            )
            assert len(kept) == answer.count
            assert kept | rest == every
            assert not kept & rest


def test_any_of_millions_of_analyses_is_reached_without_building_them():
    parse = parsed("owls see owls" + " near owls" * 14)
    assert parse.count > 9_000_000
    for _ in range(15):
        if questions := (account := why_so(parse)).questions:
            parse = account.choose([questions[-1].answers[-1].number])
    assert parse.count == 1


@pytest.mark.parametrize(
    ("wanted", "message"), [([3], "no answer 3"), ([1, 2], "no analysis would")]
)
def test_a_choice_that_cannot_be_made(wanted, message):
    with pytest.raises(PatrError, match=message):
        why_so(parsed("owls see owls near owls")).choose(wanted)


def test_one_analysis_is_accounted_for_by_what_agreed_and_what_was_left_open():
    assert '"owls" and "see", in num: pl  (g.patr:6, 9)' in str(why_so(parsed("owls see owl")))
    assert str(why_so(parsed("deer see owl"))).endswith(
        '"deer" (g.patr:8) says nothing of <num>, and gets pl from "see" (g.patr:9).'
    )


def test_no_analysis():
    with pytest.raises(PatrError, match="no analysis"):
        why_so(parsed("owl see owls"))
