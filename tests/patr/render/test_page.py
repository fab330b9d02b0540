"""The page, in a real browser."""

import pytest

from patr import Parser, load_grammar, read_grammar
from patr.render.page import html_page
from tests.browser import chromium, resize, why_no_browser
from tests.small_grammars import AWKWARD, TEACHING, write_awkward, write_owls

pytestmark = pytest.mark.skipif(bool(why_no_browser()), reason=why_no_browser() or "")

DICTIONARY = """
coax v 1 [T1] to get <b>slowly</b> & gently
coax v 2 [V3] to talk someone round
""" + "".join(f"coax v {n} [I0] unlikely sense {n}\n" for n in range(3, 10))
AMBIGUOUS = "Rule {pair} S -> S_1 S_2. Rule S -> A. Word a: A."


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def visit(browser, tmp_path):
    """Opens a page of parses, and gives a function that finds its elements."""

    def visit(*parses):
        (tmp_path / "page.html").write_text(html_page(parses), encoding="utf-8")
        browser.get((tmp_path / "page.html").as_uri())
        return lambda selector: browser.find_elements("css selector", selector)

    yield visit
    # A script's error, or anything that the page tried to fetch, would be logged.
    assert browser.get_log("browser") == []


@pytest.fixture
def coaxing(tmp_path):
    (tmp_path / "my.dict").write_text(DICTIONARY)
    grammar = load_grammar(TEACHING / "4-dictionary.patr")
    return Parser(grammar, dictionaries=[tmp_path / "my.dict"]).parse("kim coaxes a fox to yawn")


def texts(elements):
    return [element.text for element in elements]


def test_choosing_an_analysis(visit):
    parse = Parser(read_grammar(AMBIGUOUS)).parse("a a a")
    find = visit(parse)
    trees = [[node.category for node in analysis.tree.nodes()] for analysis in parse]
    assert texts(find("#count")) == ["2 analyses"] and trees[0] != trees[1]
    assert texts(find("#tree .label")) == trees[0]
    find("#analyses button")[1].click()
    assert texts(find("#tree .label")) == trees[1]
    find("#analyses button")[1].send_keys("\ue012")  # the left arrow
    assert texts(find("#tree .label")) == trees[0]
    assert texts(find("#analyses [aria-current=true]")) == ["1"]


def test_clicking_a_node_shows_its_features(visit, coaxing):
    find = visit(coaxing)
    assert texts(find("#form pre")) == ["coax(kim, fox, yawn(fox))"]
    find("#tree .node")[4].click()
    assert texts(find("#node h3")) == ["NP a fox"]
    assert "{noun phrase} NP -> Det N, 3-logical-form.patr:" in find(".rule")[0].text
    assert texts(find("#matrix .atom")) == ["NP", "singular", "fox"]
    assert texts(find("h1 .chosen")) == ["a", "fox"]
    find("#matrix button.feature")[0].click()
    assert texts(find("#matrix .atom")) == ["NP"] and len(find(".folded")) == 1


def test_shared_values_light_up(visit, coaxing, browser):
    from selenium.webdriver import ActionChains

    find = visit(coaxing)
    [tag] = find("[title='<head trans arg2>'] + .shared > .tag")
    assert find(".lit") == []
    ActionChains(browser, duration=0).move_to_element(tag).perform()
    first, second = find("#matrix .lit")
    assert "fox" in first.text and second.text == tag.text
    assert first.value_of_css_property("background-color") != "rgba(0, 0, 0, 0)"
    assert texts(find("#tree .lit .word")) == ["coaxes", "fox", "yawn"]
    ActionChains(browser, duration=0).move_to_element(find("h1")[0]).perform()
    assert find(".lit") == []


def test_senses_kept_and_dropped(visit, coaxing):
    find = visit(coaxing)
    assert texts(find(".kept .definition")) == ["to talk someone round"]
    assert texts(find(".kept .frame")) == ["NP NP Inf (OEqui)"]
    dropped = find(".dropped .definition")
    assert dropped[0].text == "to get <b>slowly</b> & gently"
    assert len(dropped) == 8 and not dropped[-1].is_displayed()
    find("summary")[0].click()
    assert dropped[-1].text == "unlikely sense 9"


def test_words_stay_text(visit, tmp_path, browser):
    parser = Parser(load_grammar(write_awkward(tmp_path)))
    find = visit(parser.parse(" ".join(AWKWARD)), parser.parse("<u>no</u>"))
    assert texts(find("h1 span")) == texts(find("#tree .word")) == AWKWARD
    assert set(texts(find("#matrix .atom"))) >= set(AWKWARD)
    [form] = texts(find("#form pre"))
    assert " ".join(form.split()) == f"<u>({', '.join(AWKWARD)})"
    assert find("i, u") == [] and len(find("script")) == 2
    find("#sentences button")[1].click()
    assert "<u>no</u>" in find("#why")[0].text and find("u") == []


def test_typed_lists(visit, tmp_path):
    find = visit(Parser(load_grammar(write_owls(tmp_path, "tdl"))).parse("owl hoots"))
    assert "".join(find("#matrix .list")[0].text.split()) == "⟨!owl,hoots!⟩"
    assert texts(find(".grammar")) == ["owls"]


def test_a_phone_needs_no_sideways_scrolling(visit, coaxing, browser):
    visit(coaxing)
    resize(browser, 380, 700)
    width = browser.execute_script("return document.documentElement.scrollWidth")
    resize(browser, 1200, 800)
    assert width <= 380
