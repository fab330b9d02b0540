"""Commands for looking inside the grammar and the chart."""

from typing import TYPE_CHECKING

from patr import PatrError
from repl.prompt.analyses import find_node, nodes_and_features
from repl.prompt.completers import rules, templates, words
from repl.prompt.registry import command, split_arguments
from repl.prompt.session import Session

if TYPE_CHECKING:
    from patr.workbench.inspection import ChartView


def _view(session: Session) -> "ChartView":
    from patr.workbench.inspection import ChartView

    parse, view = session.state.get(__name__, (None, None))
    if parse is not session.parse:
        view = ChartView(session.parse)
        session.state[__name__] = (session.parse, view)
    assert isinstance(view, ChartView)
    return view


def _given(text: str, what: str) -> str:
    if not text:
        raise PatrError(f"name {what}")
    return text[1:-1] if len(text) > 2 and text[0] == text[-1] == '"' else text


@command("chart", "[START [END]]", topic="Analyses")
def chart(session: Session, text: str) -> str:
    """List the chart's edges by span, or those of one span.

    Positions lie between the words, from 0: `:chart 0 2` is the first two words.
    """
    positions = text.replace("-", " ").split()
    if len(positions) > 2 or not all(p.isdecimal() and len(p) < 10 for p in positions):
        raise PatrError("write :chart, or :chart and two positions, such as 0 2")
    return str(_view(session).spans(*map(int, positions)))


@command("edge", "NUMBER", topic="Analyses")
def edge(session: Session, text: str) -> str:
    """Show how an edge of :chart is built, and its features."""
    return str(_view(session).edge(_given(text, "an edge by its number in :chart")))


@command("try", "RULE EDGE...", topic="Analyses", complete=rules)
def try_rule(session: Session, text: str) -> str:
    """Apply a rule to edges of :chart, and show what it builds or why it cannot.

    For example, `:try S -> NP VP 1 3`. A rule is given by its name, line, shape or mother.
    """
    rule = text.split()
    edges: list[str] = []
    while len(rule) > 1 and rule[-1].removesuffix("*").rpartition(".")[2].isdecimal():
        edges.insert(0, rule.pop())
    if not edges:
        raise PatrError("give a rule and then its daughters, by their numbers in :chart")
    return str(_view(session).try_rule(_given(" ".join(rule), "a rule"), edges))


@command("trace", "RULE", topic="Analyses", complete=rules)
def trace(session: Session, text: str) -> str:
    """Show each place where a rule is tried in the last sentence, and what comes of it."""
    return str(_view(session).trace(_given(text, "a rule")))


@command("origin", "[NODE] PATH", topic="Analyses", complete=nodes_and_features)
def origin(session: Session, text: str) -> str:
    """Say which word or rule a value came from, and by which equations.

    NODE is as for :features. For example, `:origin VP head agr`.
    """
    from patr.workbench.inspection import inspect_node

    path = split_arguments(text.replace("<", " ").replace(">", " "))
    node = path.pop(0) if len(path) > 1 and find_node(session, path[0]) else "1"
    if not path:
        raise PatrError("give a path, such as :origin VP head agr")
    return str(inspect_node(session.parse, node, path, session.index))


@command("profile", "[SENTENCE]", topic="Analyses")
def profile(session: Session, text: str) -> str:
    """Show where the time goes in this sentence or the last, by rule."""
    from patr.workbench import inspection

    return str(inspection.profile(session.parser, [text or session.parse.sentence]))


@command("rule", "RULE", topic="Grammar", complete=rules)
def rule(session: Session, text: str) -> str:
    """Show a rule, expanded. Give its name, line, shape or mother."""
    from patr.workbench.inspection import expand_rule

    return str(expand_rule(session.parser.grammar, _given(text, "a rule")))


@command("template", "NAME", topic="Grammar", complete=templates)
def template(session: Session, text: str) -> str:
    """Show all that a template or a type stands for."""
    from patr.workbench.inspection import expand_template

    return str(expand_template(session.parser.grammar, _given(text, "a template")))


@command("word", "WORD", topic="Grammar", complete=words)
def word(session: Session, text: str) -> str:
    """Show each feature structure of a word."""
    from patr.workbench.inspection import expand_word

    return str(expand_word(session.parser, _given(text, "a word")))
