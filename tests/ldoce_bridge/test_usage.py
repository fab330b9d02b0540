from dataclasses import replace

import pytest

from ldoce_bridge import ENGLISH, open_dictionary
from ldoce_bridge.provider import DictionaryLexicon
from ldoce_bridge.senses import Sense
from ldoce_bridge.usage import noun_templates
from patr import Parser, load_grammar

PERSON = Sense("zorb", "n", 1, "test", lexical_class="noun.person")


@pytest.mark.parametrize(
    ("definition", "template"),
    [
        ("a young woman who zibs", "Female"),
        ("(informal) a boy of the hills", "Male"),
        ("a man or woman who zibs", "Human"),
        ("someone who admires a woman", "Human"),
    ],
)
def test_a_persons_sex_is_read_from_the_genus(definition, template):
    sense = replace(PERSON, definition=definition)
    assert noun_templates(sense, sense) == (template,)


def test_the_commonest_senses_sex_holds_for_all_that_are_not_inanimate():
    commonest = replace(PERSON, definition="a woman")
    group, tool = (replace(PERSON, lexical_class=name) for name in ("noun.group", "noun.artifact"))
    assert noun_templates(group, commonest) == ("Female",)
    assert noun_templates(tool, commonest) == ("Inanimate",)
    assert noun_templates(group, PERSON) == ()


def test_a_box_code_serves_for_a_class():
    sense = Sense("zorb", "n", 1, "test", box_codes="----F")
    assert noun_templates(sense, sense) == ("Female",)


@pytest.mark.parametrize(
    ("form", "category", "template", "has"),
    [
        ("know", "N", "Rare", True),
        ("know", "V", "Rare", False),
        ("work", "N", "Rare", False),
        ("urge", "V", "ExpectsInf", True),
        ("take", "V", "ExpectsInf", False),
    ],
)
def test_counts_say_how_a_word_is_usually_used(form, category, template, has):
    entries = DictionaryLexicon(open_dictionary()).entries(form)
    own = [e for e in entries if (e.category, e.pred) == (category, form)]
    assert {template in entry.templates for entry in own} == {has}


@pytest.mark.parametrize(
    ("sentence", "count"),
    [("Kim arrived Sandy", 0), ("Kim Arrived Sandy", 1), ("Kim has had sung", 0)],
)
def test_case_is_trusted_where_the_writer_mixes_it(sentence, count):
    assert min(Parser(load_grammar(ENGLISH)).parse(sentence).count, 1) == count
