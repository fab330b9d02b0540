import pytest

from ldoce_bridge import ENGLISH
from ldoce_bridge.data import GRAMMARS
from patr import Parser, load_grammar
from patr.formats.suite import read_suite
from patr.render.formula import logical_form_text
from patr.workbench.checks import check_grammar
from patr.workbench.why_not import why_not

SUITES = sorted((GRAMMARS / "english" / "suites").glob("*.txt"))


@pytest.fixture(scope="module")
def parser():
    return Parser(load_grammar(ENGLISH))


def kept(parser, sentence, lemma, pos="v"):
    rows = [
        w for w in parser.parse(sentence).words if (w.lexeme.lemma, w.lexeme.pos) == (lemma, pos)
    ]
    return {sense for row in rows for sense in row.kept}


@pytest.mark.parametrize("suite", SUITES, ids=lambda path: path.stem)
def test_each_construction_has_its_verdicts_and_no_analysis_twice(parser, suite):
    wrong, repeated = [], []
    for item in read_suite(suite):
        parse = parser.parse(item.sentence)
        if not item.is_met_by(parse.count):
            wrong.append(item.sentence)
        analyses = [
            ([(node.category, node.start, node.end) for node in a.tree.nodes()], a.logical_form)
            for a in parse.analyses(20)
        ]
        repeated += [item.sentence for n, one in enumerate(analyses) if one in analyses[:n]]
    assert (wrong, repeated) == ([], [])


def test_the_check_finds_nothing_and_no_frame_is_unused(parser):
    assert [str(finding) for finding in check_grammar(parser)] == []


@pytest.mark.parametrize(
    "sentence",
    ["What did she eat?", "It was eaten", "I like the cake she ate", "She cooked and ate it"],
)
def test_the_sense_filter_sees_a_displaced_object(parser, sentence):
    assert kept(parser, sentence, "eat") == kept(parser, "She ate it", "eat")
    assert kept(parser, sentence, "eat") != kept(parser, "She ate", "eat")


@pytest.mark.parametrize(
    ("sentence", "meaning"),
    [
        ("There seems to be a problem", "seem(exist(problem(det: a)))"),
        ("Kim promised Sandy to leave", "promise(Kim, Sandy, leave(Kim), tense: past)"),
        ("Kim is easy to please", "easy(please(_, Kim))"),
        ("The house was sold", "sell(_, house(det: the), tense: past)"),
    ],
)
def test_the_first_analysis_has_the_plain_meaning(parser, sentence, meaning):
    assert " ".join(logical_form_text(parser.parse(sentence).analysis(0)).split()) == meaning


def test_a_phrase_is_a_fragment_only_when_there_is_no_sentence(parser):
    assert parser.parse("a very old house").fragment
    assert not parser.parse("boil an egg").fragment


def test_a_relative_pronoun_narrows_its_noun(parser):
    who, which = (kept(parser, f"The star {w} fell died", "star", "n") for w in ("who", "which"))
    assert who and which and who.isdisjoint(which)


def test_a_verb_of_state_is_explained_by_its_want_of_a_progressive(parser):
    assert "in progressive" in str(why_not(parser.parse("He is owning a car")))
