"""The packed forest, its awkward rules, and the order of its analyses."""

from math import comb

import pytest

from patr import Entry, Lexeme, Parser, read_grammar

BRACKETS = """Parameter Packing restrictor is trans.
Rule S -> S_1 S_2 <S trans left> = <S_1 trans> <S trans right> = <S_2 trans>.
Word x: S <trans> = x."""


def parse(text, sentence, name="g.patr"):
    return Parser(read_grammar(text, name)).parse(sentence)


def trees(*arguments):
    return [repr(analysis.tree) for analysis in parse(*arguments)]


def test_analyses_are_counted_without_being_built():
    result = parse(BRACKETS, "x " * 31)
    assert result.count == comb(60, 30) // 31
    first, second = result.analyses(2)
    assert first.features is not second.features
    assert sum(term == "x" for _, term in first.features.get("trans").paths()) == 31


def test_a_failure_under_the_restrictor_makes_the_count_a_bound():
    result = parse("Rule T -> S <S trans left> = x.\n" + BRACKETS, "x " * 5)
    assert (result.count, result.exact) == (14, True)
    assert len(result.analyses()) == 5
    assert (result.count, result.exact) == (5, False)


def test_a_daughter_shows_what_was_unified_into_it():
    text = """Rule S -> NP V <NP num> = <V num>.  Rule NP -> N <NP num> = <N num>.
              Word sheep: N.  Word graze: V <num> = pl."""
    [analysis] = parse(text, "sheep graze")
    assert analysis.tree.children[0].children[0].features.atom("num") == "pl"


def test_left_recursion_behind_an_empty_rule():
    text = "Rule S -> E S_1 A. Rule S -> A. Rule E -> . Word a: A."
    assert trees(text, "a a") == ["(S (E) (S (A a)) (A a))"]


def test_a_cycle_of_unary_rules_is_gone_round_once():
    text = "Rule S -> A. Rule A -> B. Rule B -> A. Word a: A."
    assert trees(text, "a") == ["(S (A a))", "(S (A (B (A a))))"]


def test_cheaper_analyses_come_first_and_ties_go_to_the_nearest_attachment():
    text = """Rule VP -> V N. Rule VP -> VP_1 P <cost> = 0. Rule N -> N_1 P <cost> = {}.
              Word v: V. Word n: N. Word p: P."""
    low, high = "(VP (V v) (N (N n) (P p)))", "(VP (VP (V v) (N n)) (P p))"
    assert trees(text.format(0), "v n p") == [low, high]
    assert trees(text.format(1), "v n p") == [high, low]


def test_a_fragment_is_tried_only_when_there_is_no_sentence():
    text = """Parameter Fragment symbol is F. Rule S -> N V. Rule F -> N (V).
              Word n: N. Word v: V."""
    assert [(p.count, p.fragment) for p in (parse(text, s) for s in ("n v", "n", "v"))] == [
        (1, False),
        (1, True),
        (0, False),
    ]


def test_results_do_not_depend_on_earlier_sentences(monkeypatch):
    monkeypatch.setattr("patr.parsing.parser._MOST_ITEMS", 10)
    parser = Parser(read_grammar(BRACKETS.partition("\n")[2]))
    assert [parser.parse("x " * n).count for n in (5, 3, 6, 5)] == [14, 2, 42, 14]


class OneVerb:
    """A third party's lexicon: *runs* has two intransitive senses and a transitive one."""

    def entries(self, form):
        lexeme = Lexeme("run", "v", "mine", (1, 2, 3, 4))
        uses = [("One", {1}), ("One", {3}), ("Two", {2}), ("Three", {4})] * (form == "runs")
        for template, senses in uses:
            yield Entry(
                "V", requires=(template,), pred="run", lexeme=lexeme, senses=frozenset(senses)
            )

    def continues(self, form):
        return False

    def guesses(self, form, first):
        return [Entry("N", guessed=True)] * (form != "runs")


VALENCY = """Rule S -> N V <V takes> = one <S head> = <V head>.
Rule S -> N V N_2 <V takes> = two <S head> = <V head>.
Let One be <takes> = one.  Let Two be <takes> = two."""


@pytest.mark.parametrize(("sentence", "kept"), [("kim runs", [1, 3]), ("kim runs shops", [2])])
def test_a_lexicon_of_ones_own_has_its_senses_filtered(sentence, kept):
    result = Parser(read_grammar(VALENCY), lexicon=OneVerb()).parse(sentence)
    [analysis] = result
    [word] = result.words
    assert (list(word.kept), sorted(word.kept + word.dropped)) == (kept, [1, 2, 3, 4])
    assert analysis.logical_form.atoms("sense-no") == set(map(str, kept))
    assert result.guessed[0] == "kim"


def test_a_local_entry_hides_the_dictionarys_of_its_category():
    parser = Parser(read_grammar(VALENCY + " Word runs: V Two."), lexicon=OneVerb())
    assert [parser.parse(s).count for s in ("kim runs", "kim runs shops")] == [0, 1]
