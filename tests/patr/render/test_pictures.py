import json
import re
import shutil
import subprocess

import pytest
from lxml import etree, html

from patr import Parser, feature_structure, load_grammar, read_grammar
from patr.render.formula import formula
from patr.render.latex import latex_document, matrix_latex, tree_latex
from patr.render.matrix import matrix
from patr.render.sharing import whole_structure
from patr.render.svg import matrix_svg, tree_svg
from patr.render.tree import tree_text
from patr.render.widths import width_of
from tests.small_grammars import AWKWARD, FORMATS, TEACHING, write_awkward, write_owls

SVG = "{http://www.w3.org/2000/svg}"
SHARING = feature_structure({"a": {"#": 1, "n": "sg"}, "b": {"c": {"#": 1}}})


def texts(svg):
    return [text.text for text in etree.fromstring(svg).iter(f"{SVG}text")]


def best(grammar, sentence):
    return Parser(grammar).parse(sentence).analysis(0)


@pytest.fixture
def awkward(tmp_path):
    return Parser(load_grammar(write_awkward(tmp_path))).parse(" ".join(AWKWARD))


def test_a_tree_has_its_words_in_a_row_under_their_categories():
    analysis = best(load_grammar(TEACHING / "3-logical-form.patr"), "kim urges the foxes to yawn")
    image = etree.fromstring(tree_svg(analysis.tree))
    groups = image.findall(f".//{SVG}g[@data-node]")
    assert [g.findtext(f"{SVG}text") for g in groups] == [n.category for n in analysis.tree.nodes()]
    words = image.findall(f".//{SVG}text[@class='word']")
    assert [word.text for word in words] == ["kim", "urges", "the", "foxes", "to", "yawn"]
    assert len({word.get("y") for word in words}) == 1
    places = [int(word.get("x")) for word in words]
    assert places == sorted(places) and places[-1] < int(image.get("width"))
    assert all(word.get("x") == word.getprevious().get("x") for word in words)


def test_a_shared_value_is_written_once_and_tagged_twice():
    assert texts(matrix_svg(SHARING)) == ["a", "1", "n", "sg", "b", "c", "1"]
    assert " ".join(matrix_latex(SHARING).split()) == (
        r"\avm{[ {a} & \tag{1} [ {n} & {sg} ] \\ {b} & [ {c} & \tag{1} ] ]}"
    )
    assert matrix(SHARING) == "[a: $1 [n: sg]\n b: [c: $1]]"


def test_a_cycle_ends():
    cycle = feature_structure({"#": 1, "first": "a", "rest": {"#": 1}})
    assert texts(matrix_svg(cycle)) == ["1", "first", "a", "rest", "1"]
    assert formula(cycle) == "[a, …]"


def test_lists_in_formulas():
    two = {"first": {"pred": "old"}, "rest": {"first": {"pred": "grey"}, "rest": "end"}}
    assert formula(feature_structure({"pred": "owl", "mod": two})) == "owl(mod: [old, grey])"
    assert formula(feature_structure({"pred": "owl", "mod": two["rest"]})) == "owl(mod: grey)"


def test_typed_lists_are_drawn_as_lists(tmp_path):
    features = best(load_grammar(write_owls(tmp_path, "tdl")), "owl hoots").features
    assert "ORTH: <! owl, hoots !>" in matrix(features)
    assert "ORTH ! owl , hoots !" in " ".join(texts(matrix_svg(features)))
    assert "{owl}, {hoots}" in matrix_latex(features)


def test_a_long_run_of_senses_is_a_range():
    senses = feature_structure({"n": [1, 2, 4, 5, 6, 7, 8, 10]})
    assert matrix(senses) == "[n: 1|2|4..8|10]"


def test_a_matrix_too_wide_for_its_columns_is_indented():
    deep = feature_structure({"syntax": {"complement": {"agreement": {"number": "plural"}}}})
    assert matrix(deep, width=80).count("\n") == 0
    assert max(map(len, matrix(deep, width=32).split("\n"))) <= 32


def test_wide_characters_keep_a_drawn_tree_in_line():
    tree = best(
        read_grammar("Rule S -> N V. Word ふくろう: N. Word 鳴く: V."), "ふくろう 鳴く"
    ).tree
    bar, categories, words = tree_text(tree).split("\n")
    assert bar.index("┐") == categories.index("V") == width_of(words) - 3


@pytest.mark.parametrize("rule", ["<S f> = <A f>", "<S f> = <A f>  <S f g> <= y", "<S f> <= <A f>"])
def test_the_whole_structure_agrees_with_every_node(rule):
    text = f"Rule T -> S: <T f> = <S f>. Rule S -> A: {rule}. Word a: A <f g> = x."
    tree = best(read_grammar(text), "a").tree
    whole = whole_structure(tree)
    assert [whole.get(str(n)) for n in range(3)] == [node.features for node in tree.nodes()]
    assert type(whole.term_at(("0", "f"))) is int
    assert whole.term_at(("0", "f")) == whole.term_at(("1", "f"))


def test_words_stay_text_in_svg(awkward):
    analysis = awkward.analysis(0)
    assert [t for t in texts(tree_svg(analysis.tree, glosses=True)) if t not in "SW"] == [
        word for word in AWKWARD for _ in ("word", "gloss")
    ]
    assert set(texts(matrix_svg(analysis.features))) >= {*AWKWARD, "odd_name", "50%"}
    assert texts(matrix_svg(feature_structure({"a": "\x1b[2J"}))) == ["a", "\\x1b[2J"]


def test_words_stay_text_in_a_notebook(awkward):
    for shown in (awkward, awkward.analysis(0)):
        page = html.fromstring(shown._repr_html_())
        assert not page.xpath("//script | //i | //u")
        assert all(word in page.text_content() for word in AWKWARD)
    assert "100%" in texts(awkward.analysis(0).tree._repr_svg_())
    assert "50%" in texts(awkward.analysis(0).features._repr_svg_())


def test_a_notebook_says_why_not(awkward):
    page = html.fromstring(awkward.parser.parse("<i>")._repr_html_())
    assert "No analysis" in page.text_content() and "<i>" in page.findtext(".//pre")


def test_words_are_escaped_in_latex(awkward):
    text = tree_latex(awkward.analysis(0).tree)
    assert all(w in text for w in (r"\textless{}b\textgreater{}", r"a\_b", r"100\%", r"R\&D"))


def test_latex_compiles_and_words_stay_text(awkward, tmp_path):
    tools = all(map(shutil.which, ("pdflatex", "kpsewhich", "pdftotext")))
    packages = ["kpsewhich", "forest.sty", "langsci-avm.sty", "standalone.cls", "lmodern.sty"]
    if not tools or subprocess.run(packages, capture_output=True).returncode:
        pytest.skip("this needs pdflatex with forest, langsci-avm and standalone, and pdftotext")
    analysis = awkward.analysis(0)
    typed = best(load_grammar(write_owls(tmp_path, "tdl")), "owl hoots")
    drawings = [tree_latex(analysis.tree, glosses=True), matrix_latex(analysis.features)]
    drawings += [matrix_latex(typed.features), matrix_latex(SHARING)]
    (tmp_path / "a.tex").write_text(latex_document(drawings))
    run = subprocess.run(
        ["pdflatex", "-halt-on-error", "a.tex"], cwd=tmp_path, input=b"", capture_output=True
    )
    assert run.returncode == 0, run.stdout[-2000:]
    printed = subprocess.check_output(["pdftotext", "-raw", "a.pdf", "-"], cwd=tmp_path, text=True)
    tree, features, *_ = printed.replace(" ", "").split("\f")
    assert [word for word in AWKWARD if tree.count(word) != 2 or word not in features] == []


@pytest.mark.parametrize("format_", FORMATS)
def test_the_command_draws_every_grammar_format(format_, tmp_path, patr_cli):
    given = ("parse", "-g", write_owls(tmp_path, format_), "owl hoots", "owls hoot", "--format")
    svg, latex, page = (patr_cli(*given, kind) for kind in ("svg", "latex", "html"))
    assert svg.status == latex.status == page.status == 0
    assert [t for t in texts(svg.out) if t.startswith("hoot")] == ["hoots", "hoot"]
    assert latex.out.count(r"\begin{forest}") == 2 and latex.out.count(r"\documentclass") == 1
    data = json.loads(html.fromstring(page.out).get_element_by_id("data").text)
    assert [each["count"] for each in data["sentences"]] == ["1 analysis"] * 2
    assert not re.search(r"\b(src|href)=|url\(|@import", page.out)


def test_the_command_draws_the_parts_asked_for(tmp_path, patr_cli):
    given = ("parse", "-g", write_owls(tmp_path), "owl hoots", "--format", "svg")
    assert texts(patr_cli(*given, "--draw", "form").out) == ["hoot(owl)"]
    assert {"NP", "pred"} <= set(texts(patr_cli(*given, "--features").out))
    assert "NP" not in texts(patr_cli(*given, "--draw", "features").out)
    assert patr_cli(*given, "--max", "0").status == 2
    assert patr_cli(*given[:-2], "--draw", "tree").status == 2


def test_a_sentence_with_no_analysis_draws_nothing_and_says_why(tmp_path, patr_cli):
    run = patr_cli("parse", "-g", write_owls(tmp_path), "lark hoots", "--format", "svg")
    assert (run.status, run.out) == (1, "") and "lark" in run.err
