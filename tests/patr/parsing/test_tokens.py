"""Sentences as people type them."""

import unicodedata

import pytest

from patr import Parser, read_grammar

FORMS = ["dogs", "bark", "Kim", "Dr.", "p.m.", "does", "n't", "'s", ",", "—", "ice cream", "café"]
FIELD = ["ʔaːb", "ba'", "'ala", "ka?", "ta³⁵", "mǎ̃", "שָׁלוֹם", "كَتَبَ", "ǃxóõ", "Na", "na", "ı", "a:b"]


def parser(forms):
    words = (f'Word "{form}": W.' for form in forms)
    return Parser(read_grammar("Rule S -> W (S_1).\n" + "\n".join(words)))


def leaves(parse):
    [analysis] = parse
    return [node.features.atom("lex") for node in analysis.tree.nodes() if node.word]


@pytest.mark.parametrize(
    ("sentence", "words"),
    [
        ("  Dogs \u00a0 bark.\t", ["dogs", "bark"]),
        ("DOGS BARK!", ["dogs", "bark"]),
        ("KIM BARK", ["Kim", "bark"]),
        ("Dr. Kim, p.m.", ["Dr.", "Kim", ",", "p.m."]),
        ("Kim’s dogs doesn’t", ["Kim", "'s", "dogs", "does", "n't"]),
        ("dogs—bark?!", ["dogs", "—", "bark"]),
        ("Ice cream", ["ice cream"]),
        (unicodedata.normalize("NFD", "café"), ["café"]),
    ],
)
def test_ordinary_typing(sentence, words):
    assert leaves(parser(FORMS).parse(sentence)) == words


def test_a_field_grammars_letters_are_never_split_or_folded():
    words = [unicodedata.normalize("NFC", form) for form in FIELD]
    [parse] = parser(FIELD).parse_line(" ".join(FIELD) + ".")
    assert leaves(parse) == words


def test_an_unknown_word_is_named_whole():
    assert parser(FIELD).parse("ba' ku'a ba").unknown == ["ku'a", "ba"]


@pytest.mark.parametrize(
    ("line", "sentences"),
    [
        ("Dogs bark. Kim does! dogs bark", ["Dogs bark.", "Kim does!", "dogs bark"]),
        ("Dr. Kim does p.m. Dogs bark", None),
        ('Kim does "Dogs bark. Dogs bark" dogs', None),
        ('"Dogs bark?" does Kim', None),
        ("“Dogs bark?” Kim does", ["“Dogs bark?”", "Kim does"]),
        ("dogs bark... Kim does", None),
    ],
)
def test_several_sentences_on_a_line(line, sentences):
    assert [parse.sentence for parse in parser(FORMS).parse_line(line)] == (sentences or [line])


def test_a_grammar_with_its_own_full_stop_takes_the_line_whole():
    [parse] = parser([*FORMS, "."]).parse_line("Dogs bark. Kim does.")
    assert leaves(parse) == ["dogs", "bark", ".", "Kim", "does", "."]
