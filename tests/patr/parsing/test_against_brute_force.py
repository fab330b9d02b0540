"""The chart parser against one that lists every tree, on random grammars."""

import random
from collections import Counter
from itertools import product

import pytest

from patr import Options, Parser, read_grammar
from patr.parsing.options import SPEED_UPS
from tests.reference import parser as brute
from tests.reference.unifier import Clash, Node, canonical, equate, graph_of

CATEGORIES = "SAB"
SENTENCES = [words for length in (1, 2, 3, 4) for words in product("xy", repeat=length)]
ALL_OFF = Options(**dict.fromkeys(SPEED_UPS, False))
MOST_TREES = 300


def random_statements(rng):
    def path(*start):
        return (*start, *rng.choices("fg", k=rng.choice((1, 1, 2))))

    def equations(starts):
        atoms = ["a", "b", frozenset("ab"), frozenset("bc")]
        found = [
            (path(*rng.choice(starts)), path(*rng.choice(starts)) if rng.random() < 0.6 else atom)
            for atom in rng.choices(atoms, k=rng.randint(0, 3))
        ]
        try:
            equate(Node(), found)
        except Clash:
            return []
        return found

    statements = []
    for mother in ["S", *rng.choices(CATEGORIES, k=rng.randint(2, 4))]:
        daughters = tuple(rng.choices(CATEGORIES, k=rng.choice((0, 1, 1, 2, 2, 2, 2, 3))))
        starts = [(str(n),) for n in range(len(daughters) + 1)]
        statements.append(brute.Rule(mother, daughters, equations(starts)))
    for form in "xxyy":
        statements.append(brute.Word(form, rng.choice(CATEGORIES), equations([()])))
    return statements


def cases(seed):
    """A grammar, with the analyses of each sentence that has few enough trees to list."""
    rng = random.Random(seed)
    while True:
        statements = random_statements(rng)
        try:
            sizes = {}
            for words in SENTENCES:
                if max(sizes.values(), default=0) <= MOST_TREES:
                    sizes[words] = len(brute.trees(statements, "S", words))
            for category in CATEGORIES:
                brute.trees(statements, category, ("x",))
                brute.trees(statements, category, ())
        except brute.Cyclic:
            continue
        chosen = [words for words, size in sizes.items() if size <= MOST_TREES]
        expected = {words: brute.analyses(statements, "S", words) for words in chosen}
        if sum(map(bool, expected.values())) > 2:
            return "\n".join(map(str, statements)), expected


def analyses(parse):
    return Counter(
        tuple((node.category, canonical(graph_of(node.features))) for node in each.tree.nodes())
        for each in parse
    )


@pytest.mark.parametrize("seed", range(40))
def test_every_node_of_every_analysis(seed):
    text, expected = cases(seed)
    grammar = read_grammar(text)
    for parser in (Parser(grammar), Parser(grammar, options=ALL_OFF)):
        for words, wanted in expected.items():
            parse = parser.parse(" ".join(words))
            assert parse.count == wanted.total(), (text, words)
            assert analyses(parse) == wanted, (text, words)
            assert parse.exact


@pytest.mark.parametrize("seed", range(40, 60))
def test_a_restrictor_bounds_the_count_and_leaves_the_analyses(seed):
    text, expected = cases(seed)
    parser = Parser(read_grammar(f"{text}\nParameter Packing restrictor is g."))
    for words, wanted in expected.items():
        parse = parser.parse(" ".join(words))
        assert parse.count >= wanted.total()
        assert analyses(parse) == wanted, (text, words)
        assert parse.count == wanted.total()
