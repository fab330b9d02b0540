import pytest

from patr import Parser, SourceError, feature_structure, read_grammar, unify
from patr.features.unifier import UnificationError
from patr.typed.drawing import hierarchy_dot, hierarchy_text, type_parents

TYPES = """\
Type num isa top "How many.".
Type sg isa num.  Type du isa num.  Type pl isa num.
Type sign isa top: <num> = num.
Type nominal isa sign: <name> = string.
Type verbal isa sign: <subj> = nominal <subj num> = <num>.
Type gerund isa nominal verbal "Both at once.": <num> = sg.
"""
RULE = "Rule S -> N V: <V subj> = <N>.\n"
WORDS = """\
Rule S -> N V: <V subj num> = <N num> <S> = sign.
Word owl: N <num> = sg <name> = owl.
Word owls: N <num> = du|pl.
Word hoots: V verbal <num> = sg.
Word hoot: V verbal <num> = pl.
"""


@pytest.fixture(scope="module")
def grammar():
    return read_grammar(TYPES + WORDS)


def error_of(text):
    with pytest.raises(SourceError) as caught:
        read_grammar(text, "g.patr")
    return caught.value


def test_types_meet_at_their_greatest_lower_bound(grammar):
    types = grammar.types.hierarchy
    assert types["nominal"].meet(types["verbal"]) is types["gerund"]
    assert types["sign"].meet(types["verbal"]) is types["verbal"]
    assert types["sg"].meet(types["pl"]) is None
    assert types["gerund"].documentation == "Both at once."


def test_unification_adds_the_constraint_of_the_meet(grammar):
    types = grammar.types
    both = unify(types.hierarchy["nominal"].constraint, types.hierarchy["verbal"].constraint)
    assert types.type_of(both).name == "gerund"
    assert types.type_of(both, ("subj", "num")).name == "sg"
    assert types.is_well_formed(both)


def test_a_feature_implies_the_type_that_introduces_it(grammar):
    types = grammar.types
    assert types.type_of(types.well_formed(feature_structure({"name": "x"}))).name == "nominal"
    both = types.well_formed(feature_structure({"name": "x", "subj": {}}))
    assert types.type_of(both).name == "gerund"
    with pytest.raises(UnificationError):
        types.well_formed(feature_structure({"name": {"num": {}}}))


@pytest.mark.parametrize(
    ("sentence", "count"), [("owl hoots", 1), ("owls hoot", 1), ("owls hoots", 0), ("owl hoot", 0)]
)
def test_a_disjunction_of_types_is_narrowed_in_parsing(grammar, sentence, count):
    assert Parser(grammar).parse(sentence).count == count


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("Word a: N <nume> = sg.", "no type has the feature nume; did you mean n"),
        ("Word a: N <num> = sgg.", "there is no type sgg; did you mean sg?"),
        ("Rule S -> N: <N> = gerund <N num> = pl.", "is ill-typed"),
        ("Type a isa nominl.", "there is no type nominl; did you mean nominal?"),
        ("Type sg isa top.", "the type sg is already declared at g.patr:2"),
        ("Type a isa b. Type b isa a.", "a type is its own ancestor"),
        ("Type a isa top: <name> = string.", "the feature name is introduced at both"),
        ("Type a isa top: <inner> = a.", "contains that type, and so never ends: a -> a"),
        ("Type a isa gerund: <num> = pl.", "the type a is ill-typed"),
        ("Type a isa nominal verbal.", "nominal and verbal have no greatest lower bound"),
        ("Word a: N <subj> = nominal|verbal.", "only atomic types can be joined by |"),
    ],
)
def test_a_mistake_stops_the_load_and_names_its_line(more, message):
    error = error_of(TYPES + more + "\n" + RULE)
    assert message in str(error)
    assert error.place.line == 7 or "introduced at both" in message or "lower bound" in message


def test_the_hierarchy_is_drawn(grammar):
    parents = type_parents(grammar.types, grammar.types.hierarchy["sign"])
    assert hierarchy_text(parents, {}).split("\n") == [
        "sign",
        "├ nominal",
        "│ └ gerund",
        "└ verbal",
        "  └ gerund (above)",
    ]
    assert '"verbal" -> "gerund"' in hierarchy_dot(parents)
