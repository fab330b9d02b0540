import re
from pathlib import Path

import pytest

import ldoce_bridge
from ldoce_bridge import Sense, classify, decompact, explain_field, frame_templates
from ldoce_bridge.classification import stated_types, write_types
from ldoce_bridge.codes import CodeError
from ldoce_bridge.frames import sense_frames
from ldoce_bridge.senses import Coding
from ldoce_bridge.templates import mark_templates


def frames(field, **rest):
    return [f"{frame}/{frame.arity}" for frame in explain_field(field, **rest).frames]


@pytest.mark.parametrize(
    ("field", "rule", "types"),
    [
        ("it+I5;V3;D5", 1, ("SRaising",)),
        ("V3;T5;D6a", 2, ("OEqui",)),
        ("X7;T5a", 3, ("ORaising",)),
        ("V2", 4, ("OEqui",)),
        ("X(to be)7", 4, ("OEqui",)),
        ("T4;V4", 4, ("SEqui", "OEqui")),
        ("I3;T5", 5, ("SEqui",)),
        ("T1,5;X9;D5", 2, ("OEqui",)),
        ("T1,5;I5", 0, ()),
        ("X7", 0, ()),
    ],
)
def test_the_five_rules_apply_in_order(field, rule, types):
    found = classify(decompact(field).codes)
    assert (found.rule, found.ruled) == (rule, types)


@pytest.mark.parametrize(
    ("field", "expected"),
    [
        ("T3;V3", ["NP Inf (SEqui)/2", "NP NP Inf (OEqui)/3"]),
        ("it+I5;I3", ["It SBar (SRaising)/1", "NP Inf (SRaising)/1"]),
        ("T3,5;V3", ["NP Inf (SEqui)/2", "NP SBar/2", "NP NP Inf (ORaising)/2"]),
        ("D1(for)", ["NP NP NP/3", "NP NP PP[for]/3"]),
        ("T1(to)", ["NP NP PP[to]/3"]),
        ("T1(of,about)", ["NP NP/2", "NP NP PP[of,about]/3"]),
        ("I0(UP)", ["NP/1", "NP UP/1"]),
        ("L7", ["NP AP (SRaising)/1"]),
        ("it+I0", ["It/0"]),
        ("V3;D5 {SEqui}", ["NP NP Inf (SEqui)/3", "NP NP SBar/3"]),
        ("T4;V3 {T4:none, V3:ORaising}", ["NP Ing (none)/2", "NP NP Inf (ORaising)/2"]),
        ("C5;U", ["Count/0", "Count + SBar/1", "Mass/0"]),
        ("F3 {Tough}", ["Predicative + Inf (Tough)/1"]),
        ("Wv6", []),
    ],
)
def test_codes_become_frames(field, expected):
    assert frames(field) == expected


@pytest.mark.parametrize(
    ("headword", "phrasal", "field", "expected"),
    [
        ("hand in", "adv", "T1", ["NP IN NP/2"]),
        ("hand in", "adv", "T1b", ["NP NP IN/2"]),
        ("bank on", "prep", "T1;V3", ["NP PP[on]/2", "NP PP[on] Inf (OEqui)/3"]),
        ("face up to", "adv prep", "T1,4", ["NP UP PP[to]/2", "NP UP PIng[to] (SEqui)/2"]),
    ],
)
def test_a_phrasal_verb_reads_its_codes_by_its_part_of_speech(headword, phrasal, field, expected):
    assert frames(field, headword=headword, phrasal=phrasal) == expected


def test_every_verb_code_has_a_frame():
    usual = {"I": "0234568", "L": "13456789", "T": "123456", "D": "156", "V": "2348", "X": "179"}
    for code in (letter + number for letter, numbers in usual.items() for number in numbers):
        coded = explain_field(code)
        assert coded.frames and not coded.warnings, code


def test_a_code_with_no_meaning_is_reported():
    assert explain_field("T1;C8").warnings == ("C8 has no known meaning, so it adds nothing",)


def test_templates_have_the_papers_names():
    names = [" ".join(frame_templates(f)) for f in explain_field("I0;T1(to);D5;V3").frames]
    assert names == [
        "V TakesIntransNP Monadic",
        "V TakesNPPP Triadic",
        "V TakesNPSBar Triadic",
        "V TakesNPInf ObjectControl Triadic",
    ]


def test_marks_narrow_a_frame():
    plain, optional = (explain_field(f).frames[0] for f in ("Wv6;T5 no pass.", "T5,5a"))
    assert mark_templates(plain) == ("NoProgressive", "NoPassive", "NeedsThat", "NoParticle")
    assert mark_templates(optional) == ("NoParticle",)


def test_the_manuals_table_of_templates_is_true():
    page = (Path(__file__).parents[2] / "docs" / "codes.md").read_text(encoding="utf-8")
    rows = re.findall(r"\| `(\w*Takes\w+)` \| ((?:`[^`]+`(?:, )?)+) (?=\|)", page)
    assert len(rows) > 40
    for template, cell in rows:
        for code in re.findall("`([^`]+)`", cell):
            field = code.replace("(p)", "(at)").replace("(to be)", "(to be)7")
            if template.startswith("AdjTakes") or "Particle" in template:
                continue
            assert any(template in frame_templates(f) for f in explain_field(field).frames), code


def test_uncoded_senses_take_the_default_of_their_part_of_speech():
    found = {
        p: list(map(str, sense_frames(Sense("w", p, 1, "d")))) for p in ("n", "adj", "adv", "v")
    }
    assert found == {"n": ["Count"], "adj": ["AnyPosition"], "adv": ["adverb"], "v": []}


def test_a_later_statement_of_type_overrules_an_earlier():
    codings = [Coding("T3;V3", "a", "V3:OEqui, T3:SRaising"), Coding("", "b", "V3:SEqui")]
    assert write_types(stated_types(codings)) == "T3:SRaising, V3:SEqui"
    assert write_types(stated_types([*codings, Coding("", "c", "OEqui")])) == "OEqui"
    assert not stated_types([*codings, Coding("T1", "c")])


def test_a_wrong_type_names_its_column():
    with pytest.raises(CodeError, match=r"'Equi' is not a type.*column 5"):
        explain_field("V3 {Equi}")


def test_every_public_name_is_there():
    assert all(getattr(ldoce_bridge, name) for name in ldoce_bridge.__all__)
    assert not hasattr(ldoce_bridge, "nothing")
