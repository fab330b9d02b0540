"""Our unifier against the plain one, on structures thick with sharing and cycles."""

import random

import pytest

from patr import UnificationError, feature_structure, read_grammar, subsumes, to_data, unify
from patr.features.editing import restricted
from tests.reference import unifier as plain

ATOMS = ["a", "b", "c", frozenset("ab"), frozenset("bc"), frozenset("abc")]
SEEDS = range(5)


def random_equations(rng):
    def path():
        return tuple(rng.choices("fgh", k=rng.randint(1, 3)))

    return [
        (path(), path() if rng.random() < 0.7 else rng.choice(ATOMS))
        for _ in range(rng.randint(1, 4))
    ]


def structures(seed, how_many=90):
    """Pairs of our structure and the plain graph, each made from the same equations."""
    rng = random.Random(seed)
    descriptions = [random_equations(rng) for _ in range(how_many)]
    templates = (f"Let T{n} be {plain.as_text(d)}." for n, d in enumerate(descriptions))
    grammar = read_grammar("Rule S -> A.\n" + "\n".join(templates))
    pairs = []
    for number, description in enumerate(descriptions):
        ours = grammar.template(f"T{number}")
        try:
            pairs.append((ours[0] if ours else None, plain.equate(plain.Node(), description)))
        except plain.Clash:
            assert not ours
    return pairs


def ours_unified(*parts):
    result = parts[0]
    try:
        for part in parts[1:]:
            result = result and part and unify(result, part)
    except UnificationError:
        return None
    return result


def plainly_unified(left, right):
    try:
        return plain.canonical(plain.unified(left, right))
    except plain.Clash:
        return None


def canonical(structure):
    return structure and plain.canonical(plain.graph_of(structure))


@pytest.mark.parametrize("seed", SEEDS)
def test_equations_give_the_plain_structure(seed):
    for ours, graph in structures(seed):
        assert canonical(ours) == plain.canonical(graph)


@pytest.mark.parametrize("seed", SEEDS)
def test_unification_and_subsumption_agree_with_the_plain_unifier(seed):
    pairs = structures(seed, 40)
    outcomes = set()
    for left, left_graph in pairs:
        for right, right_graph in pairs:
            expected = plainly_unified(left_graph, right_graph)
            assert canonical(ours_unified(left, right)) == expected
            assert subsumes(left, right) == (expected == plain.canonical(right_graph))
            outcomes.add(expected is None)
    assert outcomes == {True, False}


@pytest.mark.parametrize("seed", SEEDS)
def test_unification_is_commutative_associative_and_idempotent(seed):
    ours = [structure for structure, _ in structures(seed)]
    rng = random.Random(seed)
    for a, b, c in (rng.sample(ours, 3) for _ in range(500)):
        assert ours_unified(a, a) is a
        assert ours_unified(a, b) is ours_unified(b, a)
        assert ours_unified(a, b, c) is ours_unified(a, ours_unified(b, c))
        if both := ours_unified(a, b):
            assert subsumes(a, both) and subsumes(b, both)


@pytest.mark.parametrize("seed", SEEDS)
def test_restriction_only_takes_information_away(seed):
    for structure, _ in structures(seed):
        smaller = restricted(structure, {"g"})
        assert subsumes(smaller, structure)
        assert all("g" not in path for path, _ in smaller.paths())


def test_a_value_added_at_one_path_shows_at_the_path_that_shares_it():
    shared = feature_structure({"agr": {"#": 1, "num": "sg"}, "subj": {"agr": {"#": 1}}})
    result = unify(shared, feature_structure({"subj": {"agr": {"per": "3"}}}))
    agreement = {"#": 1, "num": "sg", "per": "3"}
    assert to_data(result) == {"agr": agreement, "subj": {"agr": agreement}}
    assert feature_structure(to_data(result)) is result


def test_equal_values_are_not_thereby_shared():
    twins = feature_structure({"f": {"x": "a"}, "g": {"x": "a"}})
    assert unify(twins, feature_structure({"f": {"y": "b"}})).get("g", "y") is None


def test_sets_of_atoms_narrow():
    senses = unify(feature_structure({"n": [1, 2, 10]}), feature_structure({"n": [10, 2, 3]}))
    assert to_data(senses) == {"n": ["2", "10"]}
    assert unify(senses, feature_structure({"n": [2, 5]})).atom("n") == "2"


def test_a_failure_names_the_path_and_both_values():
    with pytest.raises(UnificationError, match="<agr num>: sg against pl"):
        unify(*(feature_structure({"agr": {"num": number}}) for number in ("sg", "pl")))
