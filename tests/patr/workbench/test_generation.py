import subprocess
import sys
from itertools import islice, product

import pytest

from patr import (
    LimitError,
    Limits,
    Options,
    Parser,
    PatrError,
    load_grammar,
    read_grammar,
    using_limits,
)
from patr.workbench.generation import all_sentences, own_words, random_sentences
from tests.small_grammars import FORMATS, TEACHING, write_owls

GRAMMARS = {
    "left recursion": "Rule S -> S_1 C S_2. Rule S -> A. Word a: A. Word b: A. Word and: C.",
    "a cycle": "Rule S -> T. Rule T -> S. Rule T -> A (T_1). Word a: A. Word b: A.",
    "any category": """Rule S -> V X: <V wants> = <X cat>.  Rule P -> A A_1.
        Word f: V <wants> = A.  Word g: V <wants> = P.  Word a: A.""",
    "a restrictor that hides a clash": """Parameter Packing restrictor is trans.
        Rule S -> A A_1: <A trans> = <A_1 trans>.
        Word a: A <trans> = x.  Word b: A <trans> = y.""",
    "a logical constraint": """Rule S -> A A_1: <S l> = <A n> <S r> = <A_1 n>
        <S> == [l: x] -> [r: y].
        Word a: A <n> = x.  Word b: A <n> = y.""",
    "a last resort": """Parameter Last resort cost is 5.
        Rule S -> A B. Rule S -> B A: <cost> = 9. Word a: A. Word b: B.""",
    "a fragment symbol": """Parameter Fragment symbol is A.
        Rule S -> A B. Word a: A. Word b: B.""",
}
EMPTY_RULES = "S -> A S B | 'c'\nA -> 'a' |\nB -> 'b'"


def sentences(parses, most=None):
    return [parse.sentence for parse in islice(parses, most)]


def by_brute_force(parser, longest):
    strings = (s for n in range(longest) for s in product(own_words(parser.grammar), repeat=n + 1))
    parses = (parser.parse(" ".join(string)) for string in strings)
    return {parse.sentence for parse in parses if parse.analyses(1) and not parse.fragment}


@pytest.mark.parametrize("name", [*GRAMMARS, "empty rules"])
def test_both_ways_find_just_what_the_parser_accepts(name):
    parser = Parser(
        read_grammar(GRAMMARS[name]) if name in GRAMMARS else read_grammar(EMPTY_RULES, "e.cfg")
    )
    accepted = by_brute_force(parser, 4)
    assert accepted
    in_order = sorted(accepted, key=lambda sentence: (len(sentence.split()), sentence))
    assert sentences(all_sentences(parser, 4)) == in_order
    assert set(sentences(random_sentences(parser, longest=4), len(accepted))) == accepted


@pytest.mark.parametrize("format_", FORMATS)
def test_every_format(format_, tmp_path):
    parser = Parser(load_grammar(write_owls(tmp_path, format_)))
    assert sentences(all_sentences(parser, 5)) == ["owl hoots", "owls hoot"]
    assert sorted(sentences(random_sentences(parser))) == ["owl hoots", "owls hoot"]


def test_random_sentences_parse_and_differ():
    grammar = load_grammar(TEACHING / "3-logical-form.patr")
    found = sentences(random_sentences(Parser(grammar), seed=5, longest=7), 40)
    assert len(set(found)) == 40
    assert all(Parser(grammar).parse(sentence).count for sentence in found)
    assert {len(sentence.split()) for sentence in found} >= {3, 4, 5, 6, 7}
    assert max(len(sentence.split()) for sentence in found) == 7
    assert found != sentences(random_sentences(Parser(grammar), seed=6, longest=7), 40)


def test_a_seed_gives_the_same_in_any_process(monkeypatch):
    def printed(hash_seed):
        monkeypatch.setenv("PYTHONHASHSEED", hash_seed)
        command = ["-m", "repl", "generate", "-g", TEACHING / "3-logical-form.patr", "--seed", "3"]
        return subprocess.check_output([sys.executable, *command], text=True)

    first = printed("1")
    assert len(first.splitlines()) == 10
    assert first == printed("2")


def test_chosen_words_may_come_from_the_dictionary():
    parser = Parser(load_grammar(TEACHING / "4-dictionary.patr"))
    found = sentences(all_sentences(parser, 3, words=["kim", "devoured"]))
    assert found == ["kim devoured kim"]


def test_with_unification_off_features_do_not_count(tmp_path):
    parser = Parser(load_grammar(write_owls(tmp_path)), options=Options(unification=False))
    assert len(sentences(all_sentences(parser, 2))) == len(sentences(random_sentences(parser))) == 4


def test_a_grammar_with_no_sentence_ends():
    parser = Parser(read_grammar("Rule S -> A S_1. Word a: A."))
    assert sentences(random_sentences(parser)) == sentences(all_sentences(parser, 6)) == []


def test_a_rule_that_grows_for_ever_is_named():
    grammar = read_grammar("Rule {grow} S -> S_1: <S f g> = <S_1 f>. Rule S -> A. Word a: A.")
    for parses in (random_sentences(Parser(grammar)), all_sentences(Parser(grammar), 1)):
        with using_limits(Limits(stacked_edges=20)), pytest.raises(LimitError, match="grow"):
            next(parses)


def test_an_unknown_word_is_named(tmp_path):
    with pytest.raises(PatrError, match='"lark" is unknown'):
        next(random_sentences(Parser(load_grammar(write_owls(tmp_path))), words=["owl", "lark"]))


@pytest.mark.parametrize("name", ["pcpatr/gazdar.grm", "nltk/feat1.fcfg", "lkb/an7"])
def test_other_peoples_grammars(name, suites):
    grammar = load_grammar(suites / name)
    found = sentences(random_sentences(Parser(grammar)), 15)
    fresh = Parser(grammar)
    assert len(found) == 15
    assert all(fresh.parse(sentence).count for sentence in found)
