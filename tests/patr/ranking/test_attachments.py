"""Ranking in a user's own grammar, with a scorer that knows no language."""

import random
from math import comb

import pytest

from patr import Parser, read_grammar
from patr.render.data import parse_data

GRAMMAR = """Parameter Attachment head path is <head>.
Parameter Attachment object path is <object>.
Parameter Packing restrictor is head object.
Rule VP -> V NP <VP head> = <V head>.
Rule VP -> VP_1 PP <VP head> = <VP_1 head> <PP head subject> = <VP_1 head>.
Rule NP -> (D) N <NP head> = <N head>.
Rule NP -> NP_1 PP <NP head> = <NP_1 head>.
Rule PP -> P NP <PP head> = <P head> <PP object> = <NP head>.
Word v: V.  Word n: N.  Word p: P.  Word d: D."""


class Table:
    """Scores a link by the positions of its site and its preposition."""

    relation, certainty = "ANY", 0.0

    def __init__(self, score):
        self.of = score
        self.asked = []

    def score(self, link):
        self.asked.append(link)
        return self.of(link.site.start, link.preposition.start)

    def judge(self, link, rivals):
        return self

    def to_json(self):
        return {}


def parse(sentence, scorer, text=GRAMMAR):
    return Parser(read_grammar(text), scorer=scorer).parse(sentence)


def sites(analysis):
    return [(each.link.site.start, each.link.preposition.start) for each in analysis.attachments]


@pytest.mark.parametrize("seed", range(5))
def test_analyses_come_in_the_order_of_their_scores_and_none_is_lost(seed):
    rng = random.Random(seed)
    table = {(site, at): rng.randrange(1000) for site in range(12) for at in range(12)}
    result = parse("v n" + " p n" * 4, Table(lambda *pair: table[pair]))
    chosen = [tuple(sites(analysis)) for analysis in result]
    totals = [sum(map(table.get, each)) for each in chosen]
    assert len(set(chosen)) == result.count == 42
    assert totals == sorted(totals, reverse=True)


def test_a_tie_keeps_the_nearest_attachment():
    assert sites(parse("v n p n p n", Table(lambda *_: 0)).analysis(0)) == [(1, 2), (3, 4)]


def test_twenty_phrases_are_ranked_without_listing_their_analyses():
    scorer = Table(lambda site, _: site == 0)
    result = parse("v n" + " p n" * 20, scorer)
    assert {site for site, _ in sites(result.analysis(0))} == {0}
    assert result.count == comb(42, 21) // 22
    assert len(set(scorer.asked)) == sum(range(2, 22))


def test_an_attachment_knows_its_words_and_the_other_sites():
    [attachment] = parse("v d n p d n", Table(lambda site, _: -site)).analysis(0).attachments
    assert (attachment.text, attachment.link.between) == ("p d n", ("d",))
    assert [repr(node) for node in attachment.other_sites] == ["(NP (D d) (N n))"]


def test_the_scorer_is_left_alone_unless_there_is_a_choice_and_the_grammar_opts_in():
    scorer = Table(lambda *_: 0)
    assert parse_data(parse("v n", scorer))["analyses"][0]["attachments"] == []
    unranked = parse("v n p n", scorer, GRAMMAR.partition("\n")[2])
    assert "attachments" not in parse_data(unranked)["analyses"][0]
    assert scorer.asked == []
