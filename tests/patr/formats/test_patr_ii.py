"""The grammar language, a construct at a time, and what a mistake in it says."""

import pytest

from patr import Options, Parser, PatrError, SourceError, load_grammar, read_grammar, to_data

WORDS = "Word a: A. Word b: B. Word c: C. Word d: D. "


def counts(text, *sentences, **options):
    parser = Parser(read_grammar(text), options=Options(**options))
    return [parser.parse(sentence).count for sentence in sentences]


def features(text, sentence):
    return [to_data(each.features) for each in Parser(read_grammar(text)).parse(sentence)]


def word(description, before=""):
    """The structures of a word, less the features that every word has."""
    found = features(f"Rule S -> W <S w> = <W>. {before} Word w: W {description}.", "w")
    return [{f: v for f, v in each["w"].items() if f not in ("cat", "lex")} for each in found]


def test_optional_and_alternative_constituents():
    text = "Rule S -> A (B) {C / D}. " + WORDS
    assert counts(text, "a c", "a b d", "a b", "a c d") == [1, 1, 0, 0]


def test_a_constraint_on_an_absent_constituent_is_left_out():
    text = "Rule S -> A (B) <S f> = <B f> <B f> = yes. " + WORDS
    assert [features(text, s)[0].get("f") for s in ("a", "a b")] == [None, "yes"]


@pytest.mark.parametrize(
    "rule",
    [
        "RULE S = A B",
        "\\rule {with a name} S -> A B:",
        "rule\n  S\n  -> A\n B\n",
        "Rule S -> A B ; a comment\n",
        "| a comment; with a semicolon\n| and another\nRule S -> A B",
        "Comment anything <at> all [\nRule S -> A B",
        "Lexicon main. Rule S -> A B.",
    ],
)
def test_the_ways_to_write_a_rule(rule):
    assert counts(f"{rule}\n{WORDS} End\n ignored ) text", "a b", "a") == [1, 0]


def test_names_may_hold_punctuation():
    text = "Rule I' -> V <V case> = abs.or.dat <I' n> = <V n>. Let -finite be <n> = sg/pl."
    assert features(text + " Word v: V -finite.", "v") == [{"cat": "I'", "n": "sg/pl"}]


def test_x_stands_for_any_category():
    text = "Rule S -> X_1 C X_2 <X_1 cat> = <X_2 cat>. " + WORDS
    assert counts(text, "a c a", "b c b", "a c b") == [1, 1, 0]


def test_each_disjunct_of_a_rule_that_unifies_is_an_analysis():
    text = "Rule S -> A: {<A f> = x / <A f> = y / <A g> = z}. Word a: A. Word b: A <f> = x."
    assert counts(text, "a", "b") == [3, 2]


def test_a_set_of_atoms_is_one_analysis():
    assert word("<f> = x|y|z <f> = y|z") == [{"f": ["y", "z"]}]
    assert word("<f> = {x y}") == [{"f": "x"}, {"f": "y"}]


def test_templates_and_brackets():
    templates = "Let SG be [num: sg]. Let PL be <num> = pl. Let Any be {SG PL}."
    assert word("[agr: [Any]]", templates) == [{"agr": {"num": "sg"}}, {"agr": {"num": "pl"}}]
    assert word("", "Let W be <kind> = word.") == [{"kind": "word"}]


def test_an_explicit_value_overrides_a_default():
    default = "Let W be <num> = !sg."
    assert word("", default) == [{"num": "sg"}]
    assert word("<num> = pl", default) == [{"num": "pl"}]


def test_priority_union_changes_only_its_left_side():
    text = """Rule S -> A B <S f> = [x: 1 y: 1] <S f> <= <B f> <S g> = <B f>.
              Word a: A. Word b: B <f> = [y: 2 z: 2]."""
    [found] = features(text, "a b")
    assert found["f"] == {"x": "1", "y": "2", "z": "2"}
    assert found["g"] == {"y": "2", "z": "2"}


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("[x: 1]", [1, 0, 1, 0]),
        ("~[x: []]", [0, 1, 0, 0]),
        ("[x: 1] & [y: 1]", [0, 0, 1, 0]),
        ("[x: 2] / ~[x: []]", [0, 1, 0, 1]),
        ("[x: 1] -> [y: 1]", [0, 1, 1, 1]),
        ("[x: 1] <-> [y: 1]", [0, 0, 1, 0]),
        ("[x: ^1] & [y: ^1]", [0, 0, 1, 0]),
        ("~(Both / [x: 2])", [1, 1, 0, 0]),
    ],
)
def test_logical_constraints(formula, expected):
    text = f"""Rule S -> W <W f> == {formula}.
        Constraint Both is [x: 1 y: 1].
        Word x: W <f x> = 1.  Word y: W <f y> = 1.
        Word xy: W <f> = [x: 1 y: 1].  Word other: W <f> = [x: 2 y: 1]."""
    assert counts(text, "x", "y", "xy", "other") == expected


def test_a_lexical_rule_gives_the_entry_and_its_output():
    rule = "Define Passive as <out subj> = <in obj> <out voice> => passive."
    active, passive = word("<subj> = s <obj> = o Passive", rule)
    assert active == {"subj": "s", "obj": "o"}
    assert passive == {"subj": "o", "voice": "passive"}


def test_parameters_rename_the_features_that_every_word_has():
    text = """Parameter Start symbol is T. Parameter Category feature is kind.
              Parameter Lexical feature is form. Rule S -> A. Rule T -> A <T w> = <A>. Word a: A."""
    assert features(text, "a") == [{"kind": "T", "w": {"kind": "A", "form": "a"}}]


def test_the_papers_word_senses():
    text = """Rule S -> N V <V valency> = one <S head> = <V head>.  Word kim: N.
        Word runs: w_sense => V <valency> = one <head trans sense-no> = 1
                   w_sense => V <valency> = two <head trans sense-no> = 2
                   w_sense => V <valency> = one <head trans sense-no> = 3."""
    parse = Parser(read_grammar(text)).parse("kim runs")
    assert parse.count == 1
    assert [(list(w.kept), list(w.dropped)) for w in parse.words] == [([1, 3], [2])]
    assert counts(text, "kim runs", expand_senses=True) == [2]


def test_with_unification_off_the_categories_decide():
    text = "Rule S -> A B <A n> = <B n>. Word a: A <n> = sg. Word b: B <n> = pl."
    assert counts(text, "a b") == [0]
    assert counts(text, "a b", "b a", unification=False) == [1, 0]


def test_an_included_file_is_found_beside_the_one_that_names_it(tmp_path):
    (tmp_path / "parts").mkdir()
    (tmp_path / "g.patr").write_text('Rule S -> A B.\nInclude "parts/one word.patr".')
    (tmp_path / "parts/one word.patr").write_text("Word a: A.\nInclude b.patr.")
    (tmp_path / "parts/b.patr").write_text("Word b: B.")
    assert Parser(load_grammar(tmp_path / "g.patr")).parse("a b").count == 1


@pytest.mark.parametrize(
    ("line", "column", "message"),
    [
        ("Rule A B C", 8, "expected ->"),
        ("Rule A -> (B C", 15, "a category, or )"),
        ("Rule A -> B <A f> =", 20, "expected a value"),
        ("Rule A -> B <A f> <B f>", 19, "= and a value"),
        ("Rule A -> B <A f = <B f>", 13, "a path is one or more features"),
        ("Rule A -> B: {<A f> <= <B f> / <A g> = x}", 15, "cannot stand inside a disjunction"),
        ("Rule A -> B <A f> == Missing", 13, "no Constraint called Missing"),
        ("Rule A -> B <cost> = dear", 13, "cost is a number"),
        ("Let T is <f> = x", 7, "expected 'be'"),
        ("Let T be [f: x", 15, "a feature and its value, or ]"),
        ("Let T be U. Let U be T.", 22, "refers to itself: T -> U -> T"),
        ("Define D as <in f> = <out f>", 13, "a lexical rule sets <out"),
        ("Parameter Start symbol is A B", 1, "must be one name"),
        ("Include missing.patr", 1, "cannot read it"),
        ("Include g.patr", 1, "includes itself"),
        ("Rlue A -> B", 1, "expected Rule, Let"),
    ],
)
def test_a_mistake_names_its_place_and_shows_its_line(tmp_path, line, column, message):
    file = tmp_path / "g.patr"
    file.write_text(f"; a grammar\nRule S -> A.\n{line}\n")
    with pytest.raises(SourceError) as caught:
        load_grammar(file)
    heading, shown, pointer = str(caught.value).split("\n")
    assert heading.startswith(f"{file}:3:{column}: ") and message in heading
    assert (shown.strip(), pointer) == (line, " " * (3 + column) + "^")


def test_a_grammar_needs_a_rule():
    with pytest.raises(PatrError, match="has no rules"):
        read_grammar("; nothing")


def test_what_does_not_stop_a_grammar_is_a_warning():
    grammar = read_grammar("Rule S -> A.\nParameter Start simbol is S.\nWord a: A Missing.")
    first, second = grammar.warnings()
    assert (first.place.line, second.place.line) == (2, 3)
    assert "did you mean Start symbol?" in first.message
    assert "Missing is not defined" in second.message
