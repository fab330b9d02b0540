import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from ldoce_bridge.codes import decompact, sense_codes
from ldoce_bridge.dictionaries import open_dictionary
from ldoce_bridge.sources.wordnet_codes import (
    RULES_ORIGIN,
    Clause,
    NounCoder,
    Verb,
    VerbCoder,
    definition_clauses,
    join_codes,
)
from ldoce_bridge.sources.wordnet_tables import TABLES, database_names
from patr.errors import SourceError

INTRANSITIVE = "Somebody ----s"
TRANSITIVE = "Somebody ----s something"
SHARES = {"fasten": 0.9, "let": 1.0, "cause": 1.0, "become": 0.1, "speak": 0.2, "walk": 0.4}
FRAMES = (TABLES / "frames.toml").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def coder():
    return VerbCoder()


def added(coder, frame, lexical_class, definition, kind="plain"):
    clauses = definition_clauses(definition, SHARES)
    return coder.field(Verb([frame], f"verb.{lexical_class}", kind, clauses))[1]


def test_every_frame_of_wordnet_has_readable_codes(coder):
    for frame in database_names().frames.values():
        field = decompact(";".join(coder.frame_codes([frame])))
        assert field.codes, frame
        assert not field.warnings, frame


def test_an_unknown_frame_is_counted_and_the_sense_stays_usable():
    coder = VerbCoder()
    assert coder.field(Verb(["Somebody ----s backwards"])) == ("", "+I0;+T1")
    assert coder.unknown_frames == {"Somebody ----s backwards": 1}


def test_prepositions_of_one_code_are_joined_except_to():
    assert join_codes(["T1(of)", "T1", "T1(to)", "T1(with)", "T1"]) == [
        "T1(of,with)",
        "T1",
        "T1(to)",
    ]


@pytest.mark.parametrize(
    ("frame", "lexical_class", "definition", "codes"),
    [
        (INTRANSITIVE, "change", "cause to wobble", "+T1"),
        (INTRANSITIVE, "body", "(physics) to let out (steam)", "+T1"),
        (INTRANSITIVE, "body", "let go (of a rope)", ""),
        (INTRANSITIVE, "motion", "walk along the top of", "+T1"),
        (INTRANSITIVE, "motion", "walk along the top of a wall", ""),
        (INTRANSITIVE, "contact", "fasten with a peg", "+T1"),
        (INTRANSITIVE, "contact", "walk with a peg", ""),
        (TRANSITIVE, "change", "become soggy", "+I0"),
        (TRANSITIVE, "change", "become fond of", ""),
        (INTRANSITIVE, "communication", "speak gruffly", "+T1;+T5;+T5(to)"),
        (INTRANSITIVE, "communication", "speak in a foreign language", ""),
    ],
)
def test_the_shape_of_a_definition_adds_codes(coder, frame, lexical_class, definition, codes):
    assert added(coder, frame, lexical_class, definition) == codes


def test_an_idiom_holds_its_object_already(coder):
    assert added(coder, INTRANSITIVE, "change", "cause to wobble", "idiom") == ""


def test_remarks_on_use_are_no_clauses_of_a_definition():
    clauses = definition_clauses("To fasten firmly; of ropes; become stuck; walk", SHARES)
    assert clauses == [
        Clause("fasten firmly", "transitive"),
        Clause("become stuck", "intransitive"),
        Clause("walk"),
    ]


@pytest.mark.parametrize(
    ("headword", "codes", "takes_objects", "kind"),
    [
        ("give up", ["T1"], True, "adv"),
        ("look after", ["T1"], False, "prep"),
        ("put up with", ["T1"], True, "adv prep"),
        ("come to", ["I0"], False, "adv"),
        ("come across", ["T1"], False, "prep"),
        ("put across", ["T1"], True, "adv"),
        ("believe in", ["T1"], True, "prep"),
        ("take place", ["I0"], True, ""),
    ],
)
def test_phrasal_verbs_are_told_apart(coder, headword, codes, takes_objects, kind):
    assert coder.phrasal_kind(headword, codes, takes_objects) == kind


def test_a_prepositional_verbs_phrase_becomes_its_object(coder):
    assert coder.field(Verb(["Somebody ----s PP"], kind="prep"))[0] == "T1"


def test_the_nearest_ancestor_decides_count_and_mass():
    nouns = NounCoder()
    fish, animal = "fish%1:05:00::", "animal%1:03:00::"
    assert nouns.field("trout", "noun.animal", "", [fish, animal], False) == "C;U"
    assert nouns.field("otter", "noun.animal", "", [animal], False) == "C"
    assert nouns.field("Dane", "noun.person", "", [], False) == "C;R"
    assert nouns.field("Paris", "noun.location", "", [], True) == "R"


@pytest.mark.parametrize(
    ("lemma", "lexical_class", "definition", "codes"),
    [
        ("ladder", "artifact", "steps to climb", "C"),
        ("footwear", "artifact", "what is worn on the feet", "C;U"),
        ("tack", "artifact", "riding equipment", "C;U"),
        ("Monday", "time", "a weekday", "C;R"),
        ("Welsh", "communication", "a language", "C;U;R"),
        ("hill", "object", "a rise in the ground", "C"),
        ("turf", "object", "grassy ground", "C;U"),
    ],
)
def test_rules_decide_the_other_nouns(lemma, lexical_class, definition, codes):
    assert NounCoder().field(lemma, f"noun.{lexical_class}", definition, [], False) == codes


def test_every_ancestor_in_the_table_is_a_sense():
    dictionary = open_dictionary(["builtin"])
    for key in NounCoder().ancestors:
        assert key in [s.key for s in dictionary.senses(key.partition("%")[0].replace("_", " "))]


def test_the_built_in_dictionary_names_the_rules_as_an_origin():
    codes = sense_codes(open_dictionary(["builtin"]).senses("hammer", "n")[1]).codes
    assert [(str(code), code.origin) for code in codes] == [("C", RULES_ORIGIN)]


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ('clases = ["verb.body"]', "a rule has no 'clases'"),
        ('any = "T1"', "a rule has no 'any' that takes 'T1'"),
        ("definition = 'make (unclosed'", "this pattern is broken"),
        ("unless = '<noun>'", "has no 'noun'"),
        ('add = "T1(to"', "bracket"),
    ],
)
def test_a_broken_rule_is_reported_with_its_line(tmp_path, line, message):
    path = tmp_path / "frames.toml"
    path.write_text(f"{FRAMES}\n[[rule]]\n{line}\n", encoding="utf-8")
    with pytest.raises(SourceError, match=message) as error:
        VerbCoder(path)
    assert f"frames.toml:{FRAMES.count(chr(10)) + 3}:" in str(error.value)


def test_every_way_of_saving_the_table_gives_the_same_codes(tmp_path, variant, coder):
    path = tmp_path / "frames.toml"
    path.write_bytes(variant(FRAMES))
    case = (INTRANSITIVE, "communication", "speak gruffly")
    assert added(VerbCoder(path), *case) == added(coder, *case) != ""


@settings(max_examples=60)
@given(st.text(alphabet="let out (of), to;cause\n"))
def test_any_definition_gives_readable_codes(coder, definition):
    assert not decompact(added(coder, INTRANSITIVE, "contact", definition)).warnings


@pytest.mark.parametrize(
    ("frame", "kind", "anywhere", "definition", "fields"),
    [
        ("Somebody ----s PP", "plain", {"L9"}, "fasten a tent", ("L9", "+I0")),
        ("Somebody ----s PP", "plain", {"L9", "I0"}, "fasten a tent", ("L9", "")),
        ("Somebody ----s PP", "adv", {"L9", "I0"}, "fasten a tent", ("L9", "+I0")),
        ("Somebody ----s PP", "plain", {"L9", "I0"}, "stroll idly", ("L9", "+I0")),
        ("Somebody ----s PP", "plain", {"L9", "I0"}, "stroll over a lawn", ("L9", "")),
        ("Somebody ----s something PP", "plain", {"X9"}, "fasten", ("X9", "+T1")),
        ("Somebody ----s something PP", "plain", {"X9", "T1"}, "fasten", ("X9", "")),
    ],
)
def test_a_phrase_is_needed_where_another_sense_goes_without(
    coder, frame, kind, anywhere, definition, fields
):
    clauses = definition_clauses(definition, {**SHARES, "stroll": 0.0})
    assert coder.field(Verb([frame], "verb.motion", kind, clauses, anywhere)) == fields


def test_every_way_of_saving_the_noun_table_gives_the_same_codes(tmp_path, variant):
    path = tmp_path / "nouns.toml"
    path.write_bytes(variant((TABLES / "nouns.toml").read_text(encoding="utf-8")))
    assert NounCoder(path).field("hill", "noun.object", "a rise", [], False) == "C"
