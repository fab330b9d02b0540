import pytest

from ldoce_bridge.data import GRAMMARS
from patr import Parser, PatrError, load_grammar, read_grammar
from patr.workbench.checks import CODES, check_grammar

SOUND = """\
Rule S -> NP VP:
    <NP number> = <VP number>.
Rule VP -> V (NP):
    <VP number> = <V number>
    <VP form> = finite.
Let Plural be <number> = plural.
Word owls: NP Plural.
Word hoot: V <number> = plural  <arg1> = a  <arg2> = b.
"""


def found(text, name="g.patr", ignore=()):
    return check_grammar(Parser(read_grammar(text, name)), ignore)


def test_a_sound_grammar_has_no_findings():
    assert found(SOUND) == []


CASES = [
    ("feature-typo", "Word owl: NP <numbr> = singular.", "did you mean number?"),
    ("feature-typo", "Word owl: NP <Number> = singular.", "did you mean number?"),
    ("feature-typo", "Rule VP -> V: <V> == [nubmer: plural].", "did you mean number?"),
    ("value-typo", "Word mice: NP <number> = plurel.", "did you mean plural?"),
    ("undefined-template", "Word mice: NP Plurl.", "did you mean Plural?"),
    ("unused-template", "Let Dual be <number> = dual.", "Dual"),
    ("unknown-symbol", "Rule NP -> NP_1 NP_2: <NP_3 number> = plural.", "NP_3 is not in"),
    ("unknown-symbol", "Rule NP -> V: <NP number> = <N number>.", "N is not in"),
    ("repeated-symbol", "Rule NP -> NP V: <NP number> = plural.", "NP_1 and NP_2"),
    ("never-unifies", "Word owl: NP Plural <number> = dual.", "<number>: plural against dual"),
    ("never-unifies", "Rule NP -> V: <V number> = a <NP number> = b <V> = <NP>.", "against"),
    ("never-applies", "Rule NP -> VP: <VP form> = base.", "<VP form> = base"),
    ("unbuildable-category", "Rule NP -> Adj V.", "no rule or word is Adj"),
    ("unbuildable-category", "Rule S -> A. Rule A -> B V. Rule B -> A.", "needs, in the end"),
    ("unreachable-category", "Rule PP -> P NP. Word on: P.", "PP (1 rule)"),
    ("duplicate", "Word owls: NP Plural.", "also at line 7"),
    ("duplicate", "Rule S -> NP VP: <VP number> = <NP number>.", "comes twice"),
    ("duplicate", "Let Plural be <number> = plural.", "replaces it"),
    ("duplicate", "Word mice: NP <number> = plural <number> = plural.", "said twice"),
    ("unknown-parameter", "Parameter Start symbl is S.", "Start symbol"),
    ("unknown-parameter", "Parameter Ignored warnings is duplicat.", "duplicate?"),
]


@pytest.mark.parametrize(("code", "line", "message"), CASES)
def test_each_mistake_is_found_at_its_line_and_nothing_else_is(code, line, message):
    findings = found(SOUND + line)
    assert {(finding.code, finding.place.line) for finding in findings} == {(code, 9)}
    assert message in findings[0].text
    assert found(SOUND + line, ignore=[code]) == []


def test_every_code_is_tested_and_documented():
    tested_apart = {"variable-typo", "unused-frame", "stray-field"}
    assert {code for code, _, _ in CASES} | tested_apart == set(CODES)
    page = (GRAMMARS.parent / "docs" / "checks.md").read_text(encoding="utf-8")
    assert all(f"`{code}`" in page for code in CODES)


def test_a_contradiction_names_the_other_line_and_is_told_once():
    [finding] = found(SOUND + "Let Odd be Plural\n <f> = x\n <number> = dual.\nWord x: NP Odd.")
    assert (finding.place.line, [place.line for place in finding.related]) == (11, [9])


def test_the_grammar_can_silence_a_code_on_loading_too():
    text = SOUND + "Word mice: NP Small.\nParameter Ignored warnings is undefined-template."
    assert found(text) == []
    assert list(read_grammar(text).warnings()) == []


def test_an_unknown_code_is_refused():
    with pytest.raises(PatrError, match="did you mean duplicate"):
        found(SOUND, ignore=["duplicates"])


def test_nltk_grammars():
    text = (
        "S -> N[NUM=?num] V[NUM=?nun]\nN[NUM=sg] -> 'a'\nN[NUM=sg] -> 'a'\nV[NUN=sg] -> 'b' | 'c'"
    )
    assert [(f.code, f.place.line) for f in found(text, "g.fcfg")] == [
        ("feature-typo", 4),
        ("variable-typo", 1),
        ("duplicate", 3),
    ]
    [finding, _] = found("S -> Noun 'x' | Nuon\nNoun -> 'a'\nVerb -> 'b'", "g.cfg")
    assert (finding.code, finding.suggestion) == ("unbuildable-category", "Noun")


def test_a_category_that_only_x_stands_for_is_reachable():
    text = "Rule S -> V X: <V comp> = <X>.\nWord v: V <comp cat> = PP.\nWord p: PP.\nWord q: Odd."
    assert [finding.message.split()[0] for finding in found(text)] == ["Odd"]


def test_a_grammar_whose_words_come_from_elsewhere_lacks_none():
    assert found("Rule S -> N V.\nLet pl be <n> = p.") == []


@pytest.mark.parametrize(
    "file",
    [*GRAMMARS.glob("english/english.patr"), *sorted(GRAMMARS.glob("teaching/*.patr"))],
    ids=lambda f: f.stem,
)
def test_our_grammars_have_no_findings(file):
    assert list(map(str, check_grammar(Parser(load_grammar(file))))) == []


def test_other_peoples_small_grammars_have_no_warnings(suites):
    names = ["pcpatr/gazdar.grm", "pcpatr/shieber4.grm", "nltk/german.fcfg", "lkb/an7"]
    for name in names:
        assert check_grammar(Parser(load_grammar(suites / name))) == []
    [finding] = check_grammar(Parser(load_grammar(suites / "lkb/an6")))
    assert finding.code == "never-unifies"
