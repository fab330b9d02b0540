import pytest
from lxml import etree

from ldoce_bridge.dictionaries import open_builtin, open_dictionary
from ldoce_bridge.frames import sense_types
from ldoce_bridge.senses import Inflection
from ldoce_bridge.sources.inputs import open_members
from ldoce_bridge.sources.report import ImportReport
from ldoce_bridge.sources.xml_records import read_records
from patr.errors import PatrError
from tests.miniatures import (
    MINIATURES,
    codes_of,
    contents,
    imported,
    imported_text,
    line_of,
    text_of,
)

pytestmark = pytest.mark.usefixtures("home")
TEI, LMF, VERBNET = map(text_of, ("tei.xml", "lmf.xml", "verbnet.xml"))


def test_tei_codes_add_up_from_entry_to_sense():
    report, tei = imported(MINIATURES / "tei.xml")
    assert (report.format, report.title, report.skipped) == ("tei", "A made-up dictionary", 0)
    first, second = tei.senses("coax")
    assert (codes_of(first), codes_of(second)) == (["T1", "V3"], ["T1"])
    assert (first.pronunciation, first.examples) == ("kouks", ("They coaxed him to sing",))
    assert second.details == {
        "label": "rare",
        "cross_references": [{"type": "related", "lexical": "stoke"}],
    }
    assert tei.senses("coax out")[0].phrasal == "adv"
    assert codes_of(tei.senses("doze", "v")[0]) == ["I0"]


def test_tei_homographs_subsenses_and_inflections():
    _, tei = imported(MINIATURES / "tei.xml")
    assert [(s.homograph, s.number, s.definition, codes_of(s)) for s in tei.senses("grue")] == [
        (1, 1, "a cave beast; its hide", []),
        (2, 2, "thin ice", ["U"]),
    ]
    assert tei.inflections("gruen") == [Inflection("gruen", "grue", "n", "plural")]


def test_a_tei_subsense_with_its_own_codes_is_a_sense(tmp_path):
    coded = '<gramGrp><gram type="valency">U</gram></gramGrp><def>its hide'
    _, tei = imported_text(tmp_path, TEI.replace("<def>its hide", coded))
    assert [(s.definition, codes_of(s)) for s in tei.senses("grue")[:2]] == [
        ("a cave beast", []),
        ("its hide", ["U"]),
    ]


def test_lmf_gives_senses_frames_links_and_forms():
    report, lmf = imported(MINIATURES / "lmf.xml")
    assert (report.format, report.title, report.senses) == ("lmf", "Made-up Wordnet 1", 5)
    first, second = lmf.senses("wheedle")
    assert (first.source, first.key, first.frequency) == ("mini", "wheedle%2:32:07::", 4)
    assert first.examples == ("He wheedled her to stay at the café",)
    assert "V3" in codes_of(first)
    assert "I0" in codes_of(second)
    assert "V3" not in codes_of(second)
    assert [s.lemma for s in lmf.related(first, "synonym")] == ["sweet talk"]
    (noun,) = lmf.related(first, "derivation")
    assert [(s.lemma, s.lexical_class) for s in lmf.related(noun, "hypernym")] == [
        ("grue", "noun.animal")
    ]
    assert lmf.forms("grue", "n") == [Inflection("gruen", "grue", "n", "plural")]


def test_lmf_1_0_has_its_frames_inside_the_entry(tmp_path):
    frame = '<SyntacticBehaviour subcategorizationFrame="Somebody ----s that CLAUSE" senses="{}"/>'
    old = 'subcat="bare"/>'
    _, lmf = imported_text(tmp_path, LMF.replace(old, "/>" + frame.format("m-wheedle__2.38.07..")))
    clauses = [any(c.startswith("T5") for c in codes_of(s)) for s in lmf.senses("wheedle")]
    assert clauses == [False, True]


def test_the_supplement_and_counts_reach_another_wordnet_by_sense_key_alone(tmp_path):
    known = next(s for s in open_builtin().senses("believe") if "ORaising" in sense_types(s))
    text = LMF.replace('writtenForm="wheedle"', 'writtenForm="believe"').replace(
        'subcat="bare"', f'subcat="bare" dc:identifier="{known.key}"'
    )
    _, lmf = imported_text(tmp_path, text.replace("<Count>4</Count>", ""))
    other, same = lmf.senses("believe")
    assert "supplement" in [coding.origin for coding in same.codings]
    assert "supplement" not in [coding.origin for coding in other.codings]
    assert (other.frequency, same.frequency) == (0, known.frequency)
    assert known.frequency


def test_a_missing_synset_skips_its_sense_and_moves_no_number(tmp_path):
    report, lmf = imported_text(tmp_path, LMF.replace('Synset id="m-1-v"', 'Synset id="m-9-v"'))
    assert [problem.place.line for problem in report.problems] == [13, 5]
    assert [sense.number for sense in lmf.senses("wheedle")] == [2]


def test_verbnet_adds_codes_prepositions_and_control_to_wordnets_senses():
    report, verbnet = imported(MINIATURES / "verbnet.xml")
    assert (report.format, report.senses) == ("verbnet", 2)
    assert report.left_out["senses marked as doubtful"] == 1
    (sneeze,), (snore,) = verbnet.senses("sneeze", "v"), verbnet.senses("snore", "v")
    assert sneeze.source == "builtin"
    assert {"I0", "L9(beside,beneath)"} <= set(codes_of(sneeze))
    assert "V3" not in codes_of(sneeze)
    assert {"V3", "L9(beside,beneath)"} <= set(codes_of(snore))
    assert sense_types(snore) == ("SEqui",)
    assert verbnet.senses("yawn") == open_builtin().senses("yawn")


@pytest.mark.parametrize("names", [("mini", "net"), ("net", "mini")])
def test_verbnet_lies_over_the_wordnet_that_is_named_with_it(tmp_path, names):
    imported_text(tmp_path, VERBNET)
    text = LMF.replace('"wheedle"', '"sneeze"').replace("wheedle__2.38.07", "sneeze__2.29.00")
    imported_text(tmp_path, text, "net")
    dictionary = open_dictionary(names)
    found = [(s.source, "L9(beside,beneath)" in codes_of(s)) for s in dictionary.senses("sneeze")]
    assert found == [("net", False), ("net", True)]
    assert not dictionary.senses("snore")


@pytest.mark.parametrize(
    ("text", "good", "bad", "at", "lost", "kept"),
    [
        (TEI, "a fire</def>", "a fire</deff>", "</deff>", "coax", "grue"),
        (TEI, "a fire", "a & fire", "a & fire", "coax", "doze"),
        (TEI, "a fire", "a &nbsp; fire", "&nbsp;", "coax", "doze"),
        (TEI, ">V3<", ">Q3<", '<entry xml:id="coax"', "coax", "doze"),
        (TEI, "<orth>coax</orth>", "", '<entry xml:id="coax"', "coax", "doze"),
        (TEI, "a fire", "<hi>" * 50_000, "<hi>", "coax", "doze"),
        (TEI, "a fire", "<hi>" * 150 + "</hi>" * 150, '<entry xml:id="coax"', "coax", "doze"),
        (LMF, '"sweet talk"', '"sweet talk" x', '"sweet talk"', "sweet talk", "grue"),
        (LMF, 'writtenForm="sweet talk"', "", 'id="m-sweet_talk-v"', "sweet talk", "grue"),
        (LMF, '-inf"/>\n    </LexicalEntry>', '-inf"/>', 'id="m-sweet_t', "sweet talk", "wheedler"),
    ],
    ids=lambda value: value[:12],
)
def test_a_broken_entry_is_reported_with_its_line_and_skipped(
    tmp_path, text, good, bad, at, lost, kept
):
    text = text.replace(good, bad)
    report, dictionary = imported_text(tmp_path, text)
    (problem,) = report.problems
    assert f"input:{line_of(text, at)}:" in str(problem)
    assert not dictionary.senses(lost)
    assert dictionary.senses(kept)


def test_a_file_that_is_cut_short_gives_what_it_has_and_says_so(tmp_path):
    report, tei = imported_text(tmp_path, TEI[: TEI.index("thin ice")])
    assert [problem.place.line for problem in report.problems] == [20, 27]
    assert list(tei.headwords()) == ["coax", "coax out", "grue"]


def test_a_broken_header_costs_no_entry(tmp_path):
    for good, bad in (("<fileDesc>", "&copy;<fileDesc>"), ("made-up", "&copy;")):
        report, _ = imported_text(tmp_path, TEI.replace(good, bad))
        assert (report.problems[0].place.line, report.senses) == (3, 6)


def test_a_broken_last_entry_is_one_problem(tmp_path):
    report, _ = imported_text(tmp_path, TEI.replace("lightly</def>", "lightly"))
    assert (report.skipped, report.senses) == (1, 5)


def test_a_tei_entry_that_is_never_closed_does_not_swallow_the_rest(tmp_path):
    report, tei = imported_text(tmp_path, TEI.replace("</entry>\n    </entry>", "</entry>", 1))
    assert [problem.place.line for problem in report.problems] == [5]
    assert list(tei.headwords()) == ["coax out", "doze", "grue"]


def test_entries_survive_the_seams_between_blocks(tmp_path, monkeypatch):
    _, clean = imported_text(tmp_path, TEI)
    expected = contents(clean)
    monkeypatch.setattr("ldoce_bridge.sources.xml_records._BLOCK", 97)
    for encoding in ("utf-8", "utf-16"):
        text = TEI.replace("\n", "\r\n")
        assert contents(imported_text(tmp_path, text.encode(encoding))[1]) == expected


def test_a_declared_encoding_is_obeyed(tmp_path):
    text = TEI.replace("UTF-8", "ISO-8859-2").replace("café", "łódź")
    _, tei = imported_text(tmp_path, text.encode("iso-8859-2"))
    assert tei.senses("coax")[0].definition.endswith("łódź")


def _with_entities(declarations, good, bad):
    return TEI.replace("<TEI ", f"<!DOCTYPE TEI [{declarations}]>\n<TEI ").replace(good, bad)


def _outcome(tmp_path, text):
    """All that an import says, and all that it stores."""
    try:
        report, dictionary = imported_text(tmp_path, text)
    except PatrError as error:
        return str(error), ""
    return "\n".join(map(str, report.problems)), str(contents(dictionary))


@pytest.mark.parametrize("levels", [1, 10])
@pytest.mark.parametrize(
    ("good", "bad"),
    [("a fire", "&top;"), ('type="related"', 'type="&top;"')],
    ids=["text", "value"],
)
def test_entities_are_never_expanded(tmp_path, levels, good, bad):
    laughs = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(levels))
    declarations = f'<!ENTITY e0 "haha">{laughs}<!ENTITY top "&e{levels};">'
    said, stored = _outcome(tmp_path, _with_entities(declarations, good, bad))
    assert "entities such as &top; are not expanded" in said
    assert "haha" not in stored
    assert "to sleep lightly" in stored


def test_no_other_file_is_read(tmp_path):
    private, dtd = tmp_path / "private.txt", tmp_path / "outside.dtd"
    private.write_text("swordfish")
    dtd.write_text('<!ENTITY x "swordfish">')
    for text in (
        _with_entities(f'<!ENTITY x SYSTEM "{private.as_uri()}">', "a fire", "&x;"),
        _with_entities(f'<!ENTITY % p SYSTEM "{dtd.as_uri()}">%p;', "a fire", "&x;"),
        _with_entities("", "a fire", "&x;").replace("[]", f'SYSTEM "{dtd.as_uri()}"'),
    ):
        said, stored = _outcome(tmp_path, text)
        assert "input:" in said
        assert "swordfish" not in said + stored


_ENTRY = (
    '<entry n="1"><form><orth>w{0}</orth></form><gramGrp><pos>n</pos></gramGrp>'
    "<sense><def>thing {0} &amp; more</def></sense></entry>\n"
)


@pytest.mark.parametrize("junk", ["", *'<>&"', "<!--", "<![CDATA[", "<?", "</x>", "<x>", "\0"])
def test_damage_anywhere_in_an_entry_costs_no_other_and_is_never_silent(tmp_path, junk):
    clean = [_ENTRY.format(number) for number in range(5)]
    for at in range(7, len(clean[1]) - 2):
        damaged = clean[1][:at] + junk + clean[1][at + (not junk) :]
        path = tmp_path / "input"
        path.write_text("".join(["<TEI><body>\n", clean[0], damaged, *clean[2:], "</body></TEI>"]))
        report = ImportReport()
        with open_members(path) as (member,):
            records = read_records(member, ["entry"], report, inner=["entry"])
            found = [(r.place.line, etree.tostring(r.element, with_tail=False)) for r in records]
        try:
            middle = [(3, etree.tostring(etree.fromstring(damaged)))]
        except etree.XMLSyntaxError:
            middle = []
        others = [(line, text.strip().encode()) for line, text in enumerate(clean, 2) if line != 3]
        assert found == sorted(others + middle), damaged
        lines = {problem.place.line for problem in report.problems}
        assert lines == (set() if middle else {3}), damaged
