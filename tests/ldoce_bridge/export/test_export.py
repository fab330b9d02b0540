import json

import pytest

from ldoce_bridge import Exporter, explain_sense, export_lexicon, look_up, open_dictionary
from ldoce_bridge.data import ENGLISH
from ldoce_bridge.export.nltk_format import starter_rules
from patr import Parser, PatrError, load_grammar, to_data
from patr.files import write_text

GRAMMAR = """
Rule S -> NP V (NP_2): <S head> = <V head>  <V subject> = <NP>  <V object> = <NP_2>.
Rule NP -> (Det) N: <NP head> = <N head>.
Let TakesNP be <head trans arg1> = <subject head trans>  <head trans arg2> = <object head trans>.
Let Name be <name> = yes.
Let Count be <kind> = count.
Let Mass be <kind> = mass.
Word the: Det.
Word can: Det.
"""
WORDS = """
zib v 1 [T1;I0]
zib v 2 [T1]
zib v 3 [V3]
zib n 1 [C]
zib n 2 [U]
can n 1 [C]
rule n 1 [C]
St. Kim n 1 [R]
"""
SENTENCES = [
    "Zorblax might persuade the farmers to sell their land.",
    "Dogs chase mice.",
    "The coffee was sold in Cornwall.",
    "She gave the plan up.",
    "We saw 42 roller coasters with a telescope.",
    "They met Rose.",
    "The rose can grow.",
    "The child's toy broke.",
    "He repersuaded her.",
    "KIM LOVES PARIS",
    "They sleeps.",
]


@pytest.fixture
def small(tmp_path):
    (tmp_path / "g.patr").write_text(GRAMMAR)
    (tmp_path / "w.dict").write_text(WORDS)
    return Exporter(open_dictionary([tmp_path / "w.dict"]), load_grammar(tmp_path / "g.patr"))


@pytest.fixture(scope="module")
def english():
    grammar = load_grammar(ENGLISH)
    exporter = Exporter(open_dictionary(), grammar)
    return exporter.text("\n".join(SENTENCES)), [outcome(exporter.parser, s) for s in SENTENCES]


def text(selection, to="patr"):
    return "".join(export_lexicon(selection, to))


def outcome(parser, sentence):
    parse = parser.parse(sentence)
    kept = {(row.start, row.lexeme.pos, sense) for row in parse.words for sense in row.kept}
    return (
        parse.count,
        kept,
        parse.guessed,
        sorted(repr(to_data(a.features)) for a in parse.analyses()),
    )


def without_bridge(grammar, selection, file):
    write_text(file, export_lexicon(selection, file.suffix[1:]))
    return Parser(load_grammar(grammar, [file]), dictionaries=["none"])


@pytest.mark.parametrize("to", ["patr", "lex"])
def test_the_english_grammar_gives_the_same_analyses_with_the_bridge_off(english, tmp_path, to):
    selection, expected = english
    parser = without_bridge(ENGLISH, selection, tmp_path / f"words.{to}")
    assert parser.lexicon is None
    assert sum(count > 0 for count, *_ in expected) >= 9
    assert [outcome(parser, sentence) for sentence in SENTENCES] == expected
    assert not parser.vocabulary.warnings


@pytest.mark.parametrize("to", ["patr", "lex"])
@pytest.mark.parametrize("apart", [False, True])
def test_everything_stands_in_for_the_dictionary(small, tmp_path, to, apart):
    selection = small.everything().sense_by_sense() if apart else small.everything()
    parser = without_bridge(tmp_path / "g.patr", selection, tmp_path / f"words.{to}")
    for sentence in ("The zib zibbed St. Kim", "Zibs zib can can", "rules zib the rule"):
        assert outcome(parser, sentence) == outcome(small.parser, sentence)
        assert parser.parse(sentence).count == 1


def test_the_cheaper_analysis_still_comes_first(tmp_path):
    (tmp_path / "g.patr").write_text("Rule S -> N / V. Let TakesNP be <t> = np.")
    exporter = Exporter(open_dictionary(), load_grammar(tmp_path / "g.patr"))
    parser = without_bridge(tmp_path / "g.patr", exporter.text("table say"), tmp_path / "w.patr")
    firsts = [parser.parse(word).analysis(0).tree.children[0].category for word in ("table", "say")]
    assert firsts == ["N", "V"]


def test_sense_by_sense_is_the_papers_form(small):
    exported = text(small.words(["zib v"]).sense_by_sense()).split("Word zibs:")[1].split("\n\n")[0]
    lines = [line.strip() for line in exported.splitlines() if line and "w_sense" not in line]
    assert lines == [
        *["<head trans sense-no> = 1", "<head trans pred> = zib", "V TakesNP"],
        *["<head trans sense-no> = 2", "<head trans pred> = zib", "V TakesNP."],
    ]


def test_words_are_exported_in_every_form_and_the_rest_are_reported(small):
    selection = small.words(["zibbed", "the", "z$rb", "Zorb"])
    assert {form for form, _ in selection.forms()} == {"zib", "zibs", "zibbed", "zibbing", "Zorb"}
    assert (selection.unknown, selection.guessed) == (["z$rb"], ["Zorb"])


def test_chosen_senses_bring_no_others(small):
    selection = small.senses(look_up("zib v 2", small.dictionary).senses)
    assert {entry.senses for _, entries in selection.forms() for entry in entries} == {
        frozenset([2])
    }


def test_wrapped_prose_and_a_suites_marks():
    selection = Exporter(open_dictionary()).text("# zebra\n2: We rode a roller\ncoaster.\n*Cats")
    forms = {form for form, _ in selection.forms()}
    assert {"roller coaster", "rode", "cats"} <= forms and not forms & {"2", "zebra"}


def test_a_dict_export_has_the_same_frames(tmp_path):
    builtin = open_dictionary()
    selection = Exporter(builtin).words(["promise", "give", "eager", "Turkey", "fact"])
    write_text(tmp_path / "out.dict", export_lexicon(selection, "dict"))
    read = open_dictionary([tmp_path / "out.dict"]).all_senses()

    def frames(senses):
        return {(s.lemma, s.pos, s.number): explain_sense(s).frames for s in senses}

    assert frames(read) == frames(selection.senses())
    assert ("give up", "v", 1) in frames(selection.senses())


def test_json_has_a_versioned_line_for_each_form(small):
    lines = [json.loads(line) for line in text(small.words(["rule"]), "json").splitlines()]
    assert [(line["version"], line["form"]) for line in lines] == [(1, "rule"), (1, "rules")]
    assert lines[1]["entries"][0]["templates"] == ["N", "Count", "NoComplement", "Plural"]


def test_an_unknown_format_is_refused(small):
    with pytest.raises(PatrError, match="the formats are patr, lex"):
        text(small.everything(), "xml")


def nltk_trees(source, sentence):
    nltk = pytest.importorskip("nltk")
    grammar = nltk.grammar.FeatureGrammar.fromstring(source)
    return list(nltk.FeatureChartParser(grammar).parse(sentence.split()))


def test_nltk_parses_with_the_flat_export():
    words = [
        "devour",
        "mouse",
        "rely",
        "roller coaster",
        "o'clock",
        "Zorb",
        "3.5",
        "eager",
        "sheep",
    ]
    source = starter_rules() + text(Exporter(open_dictionary()).words(words), "fcfg")
    [tree] = nltk_trees(source, "Zorb devours the mice")
    assert [leaf.label().get("PRED") for leaf in tree.subtrees(lambda t: t.height() == 2)] == [
        *[None, "devour", None, "mouse"]
    ]
    assert nltk_trees(source, "the mice relied on a roller coaster")
    for wrong in ("Zorb devour the mice", "Zorb devours", "Zorb relies at the mice"):
        assert not nltk_trees(source, wrong)


def test_nltk_parses_with_the_structures_of_a_patr_grammar(small):
    rules = "S[head=?h] -> N[head=?s] V[head=?h, subject=[head=?s], object=[head=?o]] N[head=?o]\n"
    [tree] = nltk_trees(rules + text(small.everything(), "fcfg"), "rules zibbed St. Kim")
    trans = tree.label()["head"]["trans"]
    assert (trans["pred"], trans["sense_no"]) == ("zib", "1|2")
    assert (trans["arg1"]["pred"], trans["arg2"]["ref"]) == ("rule", "St. Kim")


def test_nltk_loads_the_english_grammars_structures(english):
    source = "S -> V\n" + text(english[0], "fcfg")
    assert nltk_trees(source, "persuade")
