import pytest

from patr import SourceError, feature_structure, read_grammar, to_data
from patr.files import Source
from patr.formats.psorts import read_psorts
from patr.typed.defaults import default_unify
from patr.typed.lexical_rules import apply_rule
from patr.typed.psorts import Psorts

TYPES = read_grammar("""
Type sex isa top.  Type male isa sex.  Type female isa sex.
Type thing isa top: <use> = string <colour> = string.
Type creature isa thing: <sex> = sex.
Type human isa creature.  Type animal isa creature.  Type food isa thing: <from> = string.
Type entry isa top: <orth> = string <is> = thing.
Type rule isa top: <in> = entry <out> = entry.
Rule S -> A.
""").types
BOOKS = """\
Psort book: <is use> = read <is colour> = white.
Psort dictionary: <is> < book <is>  <is use> = refer.
Psort lexicon: <is> < dictionary <is>.
"""


def psorts(text):
    stated = {s.psort.name: s.psort for s in read_psorts(Source("t.psorts", text), TYPES)}
    return Psorts(TYPES, stated.get)


def problems(text, name):
    return [(p.kind, p.message) for p in psorts(text).expand(name).problems]


def test_a_default_is_inherited_unless_overridden_and_says_where_it_is_from():
    books = psorts(BOOKS)
    lexicon = books.expand("lexicon").structure
    assert (lexicon.atom("is", "use"), lexicon.atom("is", "colour")) == ("refer", "white")
    origins = [books.origin("lexicon", ("is", feature)) for feature in ("use", "colour")]
    assert [(o.psort, o.place.line) for o in origins] == [("dictionary", 2), ("book", 1)]
    assert books.ancestors("lexicon") == ["dictionary", "book"]


def test_what_is_inherited_strictly_cannot_be_overridden():
    text = BOOKS + "Psort atlas: <is> == book <is>  <is use> = point."
    [(kind, message)] = problems(text, "atlas")
    assert kind == "ill-typed" and "point" in message and "read" in message


def test_several_parents_must_agree():
    text = BOOKS + "Psort ink: <is colour> = black.  Psort tool: <is use> = read."
    assert not problems(text + " Psort a: <is> < book <is>  <is> < tool <is>.", "a")
    [(kind, message)] = problems(text + " Psort a: <is> < book <is>  <is> < ink <is>.", "a")
    assert kind == "conflict" and "its parents book and ink disagree at <is colour>" in message


def test_a_psort_is_never_of_a_type_that_its_parent_rules_out():
    text = "Psort stew: <is> = food.  Psort a: <is> < stew <is>  <is sex> = male."
    [(kind, message)] = problems(text, "a")
    assert kind == "ill-typed" and "creature" in message and "food" in message


@pytest.mark.parametrize("first", "abc")
def test_a_circle_is_reported_wherever_it_is_entered(first):
    circle = psorts("Psort a: <is> < b. Psort b: <is> < a <is use> = x. Psort c: <is> < b.")
    circle.expand(first)
    assert [p.message for p in circle.expand("a").problems] == [
        "it inherits from itself: a < b < a"
    ]
    assert not circle.expand("c").problems


def test_a_person_or_animal_is_what_the_two_have_in_common():
    text = """Psort person: <is> = human <is colour> = pink <is use> = work.
Psort beast: <is> = animal <is colour> = brown <is use> = work.
Psort either: <is> < person / beast."""
    either = psorts(text).expand("either").structure
    assert TYPES.type_of(either, ("is",)).name == "creature"
    assert (either.atom("is", "use"), either.atom("is", "colour")) == ("work", None)


SHARED = {"f": {"#": 1, "v": "d"}, "g": {"#": 1}}


@pytest.mark.parametrize(
    ("strict", "result"),
    [
        ({"f": {"v": "a"}}, {"f": {"#": 1, "v": "a"}, "g": {"#": 1, "v": "a"}}),
        ({"f": {"v": "a"}, "g": {"v": "b"}}, {"f": {"v": "a"}, "g": {"v": "b"}}),
    ],
    ids=["an override reaches both paths", "two overrides undo the sharing"],
)
def test_values_that_the_default_shares(strict, result):
    assert to_data(default_unify(feature_structure(strict), feature_structure(SHARED))) == result


def test_rival_defaults_for_one_shared_value_are_both_left_out():
    strict = feature_structure({"f": {"#": 1}, "g": {"#": 1}})
    result = default_unify(strict, feature_structure({"f": "a", "g": "b", "h": "c"}))
    assert [result.atom(feature) for feature in "fgh"] == [None, None, "c"]


def test_a_lexical_rule_applies_only_to_what_is_known_to_fit():
    all_ = psorts("""Rule meat: <in is> = animal <out is from> = <in orth>.
Psort lamb: <orth> = lamb <is> = animal.  Psort being: <orth> = being <is> = creature.""")
    rule, lamb, being = (all_.expand(name).structure for name in ("meat", "lamb", "being"))
    meat = apply_rule(rule, lamb)
    assert (TYPES.type_of(meat, ("is",)).name, meat.atom("is", "from")) == ("food", "lamb")
    assert apply_rule(rule, being) is None


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Psort a: <is color> = x.", "no type has the feature color; did you mean colour?"),
        ("Psort a: <is> = food <is sex> = male.", "a is ill-typed"),
        ("Psort a <is> = food.", "expected a colon"),
        ("Psort a: <is> = food", "expected a path or a full stop, but found nothing more"),
        ("Rule a: <in orth> = x.", "a lexical rule describes <in …> and <out …>"),
        ("Format 2.", "this file is version 2, and this release reads version 1"),
    ],
)
def test_a_mistake_names_its_line(text, message):
    with pytest.raises(SourceError) as caught:
        psorts("; a comment\n" + text)
    assert message in str(caught.value) and caught.value.place.line == 2
