import pytest

from patr import Parser, PatrError, read_grammar
from patr.workbench.checks import check_grammar
from patr.workbench.why_dropped import why_dropped
from patr.workbench.why_not import why_not
from patr.workbench.why_so import why_so

GRAMMAR = """\
Rule S -> NP VP.
Rule VP -> V: <V comp cat> = none.
Rule VP -> V X: <V comp> = <X>.
Rule PP -> P NP: <PP form> = <P lex>.
Let TakesIntransNP be <comp cat> = none.
Let TakesNP be <comp cat> = NP.
Let TakesPP be <comp cat> = PP <comp form> = <prep>.
Let Dyadic be <arity> = 2.
Word kim: NP.
Word on: P.
Word at: P.
"""
DICTIONARY = """\
nap v 1 [I0] to doze
bank v 1 [T1] to put away
bank v 2 [I0] to tilt
bank v 3 [L9(on)] to trust
bank v 4 [T5] to wager
bank v 5 [T1] to heap
reckon v 1 [T5] to suppose
hinge v 1 [L9(on)] to depend
"""


@pytest.fixture
def files(tmp_path, home):
    (tmp_path / "g.patr").write_text(GRAMMAR)
    (tmp_path / "d.dict").write_text(DICTIONARY)
    return tmp_path / "g.patr", tmp_path / "d.dict"


@pytest.fixture
def parser(files):
    return Parser(read_grammar(GRAMMAR), dictionaries=[files[1]])


@pytest.mark.parametrize(
    ("sentence", "frame", "has"),
    [("kim naps kim", "NP NP", ["NP"]), ("kim hinges", "NP", ["NP PP[on]"])],
)
def test_a_missing_frame_is_named_and_its_correction_works(
    parser, files, patr_cli, sentence, frame, has
):
    [cause] = why_not(parser.parse(sentence)).data()["causes"]
    assert (cause["kind"], cause["frame"], cause["frames"]) == ("frame", frame, has)
    options = ("-g", files[0], "-d", files[1])
    assert patr_cli(*options, "parse", sentence).status == 1
    assert patr_cli(*options, *cause["corrections"][1].split()[1:]).status == 0
    assert patr_cli(*options, "parse", sentence).status == 0


def test_the_preposition_of_the_sentence_goes_into_the_code(parser):
    [cause] = why_not(parser.parse("kim hinges at kim")).data()["causes"]
    assert (cause["frame"], cause["code"]) == ("NP PP[at]", "I0(at)")


def test_a_frame_that_the_grammar_has_no_template_for(parser):
    assert "NP SBar, but the grammar defines no TakesSBar" in str(
        why_not(parser.parse("kim reckons"))
    )
    [finding] = check_grammar(parser)
    assert (finding.code, finding.level) == ("unused-frame", "note")
    assert "TakesSBar for the frame NP SBar (2 senses" in finding.message


def test_each_dropped_sense_has_its_reason(parser):
    [row] = why_dropped(parser.parse("kim banks kim"), "bank")
    assert row.frames == {2: ["NP"], 3: ["NP PP[on]"], 4: ["NP SBar"]}
    assert row.reasons == {
        "NP": 'It wants none, but "kim" is NP.',
        "NP PP[on]": 'The sentence has no "on".',
        "NP SBar": "The grammar defines no TakesSBar.",
    }


@pytest.mark.parametrize(
    ("word", "sense", "message"),
    [("kim", None, "no analysis takes"), ("bank", 1, "is kept"), ("bank", 9, "no sense 9")],
)
def test_asking_about_a_sense_that_is_not_dropped(parser, word, sense, message):
    with pytest.raises(PatrError, match=message):
        why_dropped(parser.parse("kim banks kim"), word, sense)


def test_a_choice_keeps_only_its_own_senses(files):
    grammar = read_grammar(GRAMMAR + "Rule VP_1 -> VP_2 PP.")
    account = why_so(Parser(grammar, dictionaries=[files[1]]).parse("kim banks on kim"))
    assert {account.choose([n]).words[0].kept for n in (1, 2)} == {(2,), (3,)}
