"""NLTK's grammars, with NLTK itself as the judge."""

import random
from itertools import product

import nltk
import pytest

from patr import Parser, SourceError, read_grammar

GAPS = """% start S
S[-INV] -> NP[AGR=?a] VP[AGR=?a]
S[-INV] -> NP S[+INV]/NP
S[+INV]/?x -> V[+AUX, AGR=?a] NP[AGR=?a] VP[-FIN]/?x
VP[AGR=?a, FIN=?f] -> V[-AUX, AGR=?a, FIN=?f] NP | V[-AUX, AGR=?a, FIN=?f] 'up'
VP[FIN=?f]/?x -> V[-AUX, FIN=?f] NP/?x
NP/NP ->
NP[AGR=(1)[NUM=sg, PER=3], COPY->(1)] -> 'kim' | "who"
# a comment
NP[AGR=[NUM=pl]] -> 'owls'
V[+AUX, AGR=[NUM=pl]] -> 'do'
V[-AUX, -FIN] -> 'hear'
V[-AUX, +FIN, AGR=[NUM=sg]] -> 'hears'
"""


def theirs(text, words):
    parser = nltk.FeatureChartParser(nltk.grammar.FeatureGrammar.fromstring(text))
    return len(list(parser.parse(words)))


@pytest.mark.parametrize(
    ("sentence", "count"),
    [
        ("kim hears owls", 1),
        ("kim hears up", 1),
        ("who do owls hear", 1),
        ("owls hears kim", 0),
        ("who do kim hear", 0),
        ("kim hears", 0),
    ],
)
def test_slashes_variables_and_shared_values(sentence, count):
    assert Parser(read_grammar(GAPS, "g.fcfg")).parse(sentence).count == count
    assert theirs(GAPS, sentence.split()) == count


def random_grammar(rng):
    def symbol(category):
        values = {"F": ["a", "b", "?x", "?x", "?y"], "G": ["a", "b", "?z", "[H=?x]"]}
        arcs = [f"{f}={rng.choice(values[f])}" for f in rng.sample("FG", rng.randint(0, 2))]
        return f"{category}[{', '.join(arcs)}]" if arcs else category

    lines = ["% start S"]
    for mother in ["S", *rng.choices("SAB", k=3)]:
        later = "SAB"["SAB".index(mother) + 1 :]
        daughters = rng.choices("SAB", k=2) if rng.random() < 0.7 or not later else [later[0]]
        lines.append(f"{symbol(mother)} -> {' '.join(map(symbol, daughters))}")
    lines += [f"{symbol(rng.choice('SAB'))} -> '{form}'" for form in "xxyy"]
    return "\n".join(lines)


@pytest.mark.parametrize("seed", range(30))
def test_random_feature_grammars_give_nltks_counts(seed):
    text = random_grammar(random.Random(seed))
    parser = Parser(read_grammar(text, "g.fcfg"))
    for words in (words for length in (1, 2, 3) for words in product("xy", repeat=length)):
        assert parser.parse(" ".join(words)).count == theirs(text, words), (text, words)


@pytest.mark.parametrize("seed", range(30))
def test_random_plain_grammars_give_nltks_trees(seed):
    rng = random.Random(seed)
    symbols = ["S", "A", "'x'", "'y'"]
    runs = (rng.choices(symbols, k=rng.randint(2, 3)) for _ in range(5))
    lines = [f"{mother} -> {' '.join(run)}" for mother, run in zip("SSAAS", runs, strict=True)]
    text = "\n".join([*lines, "S -> A | 'x'", "A -> 'x' | 'y'"])
    ours, peer = Parser(read_grammar(text, "g.cfg")), nltk.ChartParser(nltk.CFG.fromstring(text))
    for words in product("xy", repeat=4):
        trees = sorted(str(analysis.to_nltk()) for analysis in ours.parse(" ".join(words)))
        assert trees == sorted(map(str, peer.parse(words))), (text, words)


@pytest.mark.parametrize(
    ("name", "line", "column", "message"),
    [
        ("g.fcfg", r"N[SEM=<\x.dog(x)>] -> 'dog'", 7, "lambda terms"),
        ("g.fcfg", "N[NUM=sg -> 'dog'", 10, "expected a comma or ]"),
        ("g.fcfg", "N[A=x, A=y] -> 'dog'", 8, "given twice"),
        ("g.fcfg", "N[A->(1)] -> 'dog'", 4, "nothing before this is marked (1)"),
        ("g.cfg", "N 'dog'", 3, "expected ->"),
        ("g.cfg", "N -> 'dog", 6, "never closed"),
        ("g.cfg", "N -> 'dog' [0.5]", 12, "probabilities"),
        ("g.cfg", "N -> A[NUM=sg]", 7, "must be called .fcfg"),
    ],
)
def test_a_mistake_names_its_place(name, line, column, message):
    with pytest.raises(SourceError) as caught:
        read_grammar(f"S -> N\n{line}\n", name)
    assert str(caught.value.place) == f"{name}:2:{column}"
    assert message in caught.value.message
