"""The algebra of typed unification, default unification and generalisation."""

from contextlib import suppress
from functools import reduce
from itertools import combinations

from hypothesis import given, settings
from hypothesis import strategies as st

from patr import Place, SourceError, read_grammar, subsumes, unify
from patr.features.structure import ANYTHING
from patr.features.unifier import UnificationError
from patr.grammar.statements import Equation, Reference, TypeDeclaration
from patr.typed.defaults import default_unify, generalise
from patr.typed.system import TypeSystem

HERE = Place("test", 1)
TYPES = read_grammar("""
Type v isa top.  Type x isa v.  Type y isa v.  Type z isa v.
Type box isa top: <p> = v <q> = v.
Type even isa box: <p> = <q>.
Type named isa box: <s> = string.
Type both isa even named: <p> = x|y.
Type pair isa top: <l> = box <r> = box.
Type twins isa pair: <l> = <r>.
Type marked isa pair: <m> = v <l p> = <m>.
Type marked_twins isa twins marked: <r> = named.
Rule S -> A.
""").types
BOXES = [("l",), ("r",)]
VALUES = [("m",), *((box, feature) for box in "lr" for feature in "pq")]
STRINGS = [("l", "s"), ("r", "s")]


def some(paths, *values):
    others = st.sampled_from(paths).map(Reference)
    return st.builds(
        Equation, st.sampled_from(paths), st.sampled_from(values) | others, st.just(HERE)
    )


def described(equations):
    """Those of the equations that hold together."""
    result = TYPES.hierarchy["pair"].constraint
    for equation in equations:
        with suppress(SourceError):
            result = TYPES.describe([equation], given=result)
    return result


structures = st.lists(
    some([()], "twins", "marked")
    | some(BOXES, "even", "named")
    | some(VALUES, "x", "y", "z", frozenset("xz"), frozenset("yz"))
    | some(STRINGS, "one", "two"),
    max_size=4,
).map(described)
RUNS = settings(max_examples=250)


def met(*parts):
    try:
        return reduce(unify, parts, ANYTHING)
    except UnificationError:
        return None


@RUNS
@given(structures, structures)
def test_unification_is_commutative_idempotent_and_well_formed(a, b):
    assert met(a, a) is a
    both = met(a, b)
    assert both is met(b, a)
    if both is not None:
        assert TYPES.is_well_formed(both)
        assert subsumes(a, both) and subsumes(b, both)


@RUNS
@given(structures, structures, structures)
def test_unification_is_associative(a, b, c):
    assert met(a, b, c) is met(b, c, a)


@RUNS
@given(structures, structures)
def test_default_unification_never_fails_and_keeps_all_that_is_strict(strict, default):
    result = default_unify(strict, default, TYPES)
    assert subsumes(strict, result)
    assert TYPES.is_well_formed(result)
    assert met(strict, default) in (None, result)


@RUNS
@given(structures, structures)
def test_a_generalisation_is_true_of_both(a, b):
    common = generalise(a, b, TYPES)
    assert subsumes(common, a) and subsumes(common, b)
    assert generalise(a, a, TYPES) is a


@given(st.lists(st.sets(st.integers(0, 6), max_size=3), min_size=1, max_size=8))
def test_added_meets_leave_each_pair_of_types_one_greatest_lower_bound(parents):
    declarations = [
        TypeDeclaration(f"t{n}", tuple(f"t{p}" for p in sorted(above) if p < n), (), HERE, "")
        for n, above in enumerate(parents)
    ]
    types = list(TypeSystem(declarations, add_meets=True).hierarchy)

    def below(type_):
        return {type_}.union(*map(below, type_.children))

    for one, other in combinations(types, 2):
        meet = one.meet(other)
        assert below(one) & below(other) == (below(meet) if meet else set())
