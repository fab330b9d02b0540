"""The supplement under grammars/supplement, as files and as the built-in dictionary gives it."""

import re
from collections import defaultdict

import pytest

from ldoce_bridge.classification import read_types
from ldoce_bridge.codes import decompact, sense_codes
from ldoce_bridge.compile import SUPPLEMENT
from ldoce_bridge.dict_file import read_senses
from ldoce_bridge.dictionaries import open_dictionary
from ldoce_bridge.frames import sense_frames
from ldoce_bridge.layers import SUPPLEMENT_ORIGIN
from patr.files import read_source

FILES = sorted(SUPPLEMENT.glob("*.dict"))

# Verbs of three senses or more that have a code on every one of them, and the cause.
EVERY_SENSE = {
    "amount": "it never stands without `to`",
    "coincide": "each sense relates two things, and the second may follow `with`",
    "congratulate": "each sense is praise for something",
    "devote": "it never stands without `to`",
    "doom": "each sense names a fate",
    "educate": "each sense is training for an end",
    "incite": "each sense urges an act",
    "need": "whatever is needed may be an act",
    "predestine": "each sense names a fate",
    "seem": "each sense raises its subject",
    "set about": "each sense is the start of an act",
    "threaten": "each sense points to what may come",
}


@pytest.fixture(scope="module")
def builtin():
    return open_dictionary(["builtin"])


@pytest.fixture(scope="module")
def lines(builtin):
    """The place of each line, what it says, and the senses that it names."""
    return [
        (
            f"{path.name}:{number}",
            line,
            [s for s in builtin.senses(line.lemma, line.pos) if s.number == line.number],
        )
        for path in FILES
        for number, line in read_senses(read_source(path), SUPPLEMENT_ORIGIN)
    ]


def codes_of(line):
    return decompact(line.codings[0].field).codes


def test_every_line_names_a_real_sense_and_reaches_it(lines):
    assert len(lines) > 5000
    assert [place for place, _, named in lines if len(named) != 1] == []
    stale = [place for place, line, (sense,) in lines if line.codings[0] not in sense.codings]
    assert stale == [], "run: python -m ldoce_bridge.compile"


def test_no_line_has_a_dictionarys_wording(lines):
    assert [place for place, line, _ in lines if line.definition] == []
    for path in FILES:
        _, _, body = read_source(path).text.partition("\n\n")
        assert "#" not in body, f"{path.name} has a comment below its heading"


@pytest.mark.parametrize("path", FILES, ids=lambda path: path.name)
def test_each_file_says_that_it_is_model_labelled(path):
    heading, _, _ = read_source(path).text.partition("\n\n")
    assert "Model-labelled" in heading
    assert not re.search("hand-labelled|by hand|annotator", heading, re.IGNORECASE)


def test_lines_amend_codes_and_never_replace_them(lines):
    assert [place for place, line, _ in lines if not all(c.sign for c in codes_of(line))] == []


def test_a_sense_has_one_line_in_a_file(lines):
    keys = [(place.split(":")[0], line.lemma, line.pos, line.number) for place, line, _ in lines]
    assert len(set(keys)) == len(keys)


def test_every_sense_is_left_with_a_frame_and_no_warning(lines):
    broken = [
        p for p, _, (sense,) in lines if sense_codes(sense).warnings or not sense_frames(sense)
    ]
    assert broken == []


def test_a_type_is_stated_only_for_a_code_that_the_sense_has(lines):
    idle = [
        place
        for place, line, (sense,) in lines
        for code, _ in read_types(line.codings[0].types)
        if code and not any(map(code.covers, sense_codes(sense).codes))
    ]
    assert idle == []


def test_no_verb_gets_a_code_on_all_its_senses_without_cause(lines, builtin):
    numbers = defaultdict(set)
    for _, line, _ in lines:
        for code in codes_of(line):
            # A W code gives no frame, so it cannot keep a sense.
            if line.pos == "v" and code.sign == "+" and code.letter != "Wv":
                numbers[line.lemma, str(code)].add(line.number)
    blanket = {
        verb
        for (verb, _), coded in numbers.items()
        if len(coded) >= 3 and len(coded) == len(builtin.senses(verb, "v"))
    }
    assert blanket == set(EVERY_SENSE)


@pytest.mark.parametrize(
    ("word", "pos", "takes", "control", "arity"),
    [
        ("promise", "v", "NP NP Inf", "SEqui", 3),
        ("order", "v", "NP NP Inf", "OEqui", 3),
        ("persuade", "v", "NP NP Inf", "OEqui", 3),
        ("believe", "v", "NP NP Inf", "ORaising", 2),
        ("seem", "v", "NP Inf", "SRaising", 1),
        ("tend", "v", "NP Inf", "SRaising", 1),
        ("begin", "v", "NP Inf", "SRaising", 1),
        ("try", "v", "NP Inf", "SEqui", 2),
        ("help", "v", "NP Inf", "SEqui", 2),
        ("hate", "v", "NP Ing", "SEqui", 2),
        ("allow", "v", "NP Ing", "none", 2),
        ("detest", "v", "NP NP Ing", "ORaising", 2),
        ("eager", "adj", "NP Inf", "SEqui", 2),
        ("likely", "adj", "NP Inf", "SRaising", 1),
    ],
)
def test_all_senses_with_the_frame_agree_on_its_control(builtin, word, pos, takes, control, arity):
    found = {
        (frame.control, frame.arity)
        for sense in builtin.senses(word, pos)
        for frame in sense_frames(sense)
        if frame.takes == tuple(takes.split())
    }
    assert found == {(control, arity)}


@pytest.mark.parametrize(
    ("word", "pos", "code"),
    [
        ("fact", "n", "C5"),
        ("rely", "v", "V3(on)"),
        ("upset", "v", "it+D5"),
        ("fond", "adj", "F9(of)"),
    ],
)
def test_a_code_says_that_it_came_from_the_supplement(builtin, word, pos, code):
    codes = [code for sense in builtin.senses(word, pos) for code in sense_codes(sense).codes]
    assert {found.origin for found in codes if str(found) == code} == {SUPPLEMENT_ORIGIN}


@pytest.mark.parametrize(("noun", "letters"), [("advice", "U"), ("idea", "C"), ("scissors", "P")])
def test_count_and_mass(builtin, noun, letters):
    assert {code.letter for code in sense_codes(builtin.senses(noun, "n")[0]).codes} == set(letters)


@pytest.mark.parametrize(
    ("sentence", "places", "understood"),
    [
        ("Kim promised Sandy to leave", 3, "kim"),
        ("Kim ordered Sandy to leave", 3, "sandy"),
        ("Kim believes Sandy to be honest", 2, "sandy"),
        ("Kim seems to sleep", 1, "kim"),
    ],
)
def test_control_and_raising_reach_the_logical_form(patr_cli, sentence, places, understood):
    (result,) = patr_cli("parse", "--format", "json", "--max", "1", sentence).json
    meaning = result["analyses"][0]["features"]["head"]["trans"]
    assert [key for key in sorted(meaning) if key.startswith("arg")][-1] == f"arg{places}"
    assert meaning[f"arg{places}"]["arg1"]["ref"].lower() == understood
