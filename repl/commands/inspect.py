"""`patr inspect`"""

from collections.abc import Callable, Iterable

import click

from patr import Parse
from patr.workbench import inspection
from patr.workbench.inspection import ChartView, Report
from repl.batch import parse_sentence
from repl.options import Inputs, format_option, input_options, parser_options
from repl.output import Answer, answer_each
from repl.setup import Setup


@click.group()
@parser_options
def command(setup: Setup) -> None:
    """Look at the chart, a rule, a template, a word or a node, or at where the time goes.

    A RULE is given by its name, its line, its shape ("S -> NP VP") or the category that it builds.
    """


def _say(inputs: Iterable[str], report: Callable[[str], Report], format_: str, key: str) -> int:
    def answer(item: str) -> Answer:
        found = report(item)
        return Answer(found.data() if format_ == "json" else str(found))

    return answer_each(inputs, answer, format_, key)


def _say_of(sentence: str, setup: Setup, format_: str, report: Callable[[Parse], Report]) -> int:
    parser = setup.parser()
    return _say([sentence], lambda s: report(parse_sentence(parser, s)), format_, "sentence")


@command.command()
@click.argument("sentence")
@click.argument("start", type=int, required=False)
@click.argument("end", type=int, required=False)
@parser_options
@format_option()
def chart(sentence: str, start: int | None, end: int | None, setup: Setup, format_: str) -> int:
    """List the edges by span, or those from START, or those from START to END."""
    return _say_of(sentence, setup, format_, lambda parse: ChartView(parse).spans(start, end))


@command.command()
@click.argument("sentence")
@click.argument("number")
@parser_options
@format_option()
def edge(sentence: str, number: str, setup: Setup, format_: str) -> int:
    """Show how an edge of the chart is built, and its features."""
    return _say_of(sentence, setup, format_, lambda parse: ChartView(parse).edge(number))


@command.command("try")
@click.argument("sentence")
@click.argument("rule")
@click.argument("edges", nargs=-1, required=True)
@parser_options
@format_option()
def try_(sentence: str, rule: str, edges: tuple[str, ...], setup: Setup, format_: str) -> int:
    """Apply a rule to edges of the chart."""
    return _say_of(sentence, setup, format_, lambda parse: ChartView(parse).try_rule(rule, edges))


@command.command()
@click.argument("sentence")
@click.argument("rule")
@parser_options
@format_option()
def trace(sentence: str, rule: str, setup: Setup, format_: str) -> int:
    """Show each place where a rule is tried, and what comes of it."""
    return _say_of(sentence, setup, format_, lambda parse: ChartView(parse).trace(rule))


@command.command()
@click.argument("sentence")
@click.argument("name", metavar="NODE")
@click.argument("path", nargs=-1)
@parser_options
@format_option()
@click.option("--analysis", type=click.IntRange(min=1), default=1, metavar="N", help="Which one.")
def node(
    sentence: str, name: str, path: tuple[str, ...], setup: Setup, format_: str, analysis: int
) -> int:
    """Show a path of a node, and where its value came from.

    NODE is a word, a category, or a number counted down and from the left.
    """
    features = " ".join(path).strip("<> ").split()
    return _say_of(
        sentence, setup, format_, lambda p: inspection.inspect_node(p, name, features, analysis - 1)
    )


@command.command()
@input_options("RULE")
@parser_options
@format_option()
def rule(inputs: Inputs, setup: Setup, format_: str) -> int:
    """Show a rule with its templates, options and disjunctions worked out."""
    grammar = setup.grammar()
    return _say(inputs, lambda name: inspection.expand_rule(grammar, name), format_, "rule")


@command.command()
@input_options("TEMPLATE")
@parser_options
@format_option()
def template(inputs: Inputs, setup: Setup, format_: str) -> int:
    """Show all that a template or a type stands for."""
    grammar = setup.grammar()
    return _say(inputs, lambda name: inspection.expand_template(grammar, name), format_, "template")


@command.command()
@input_options("WORD")
@parser_options
@format_option()
def word(inputs: Inputs, setup: Setup, format_: str) -> int:
    """Show each feature structure of a word."""
    parser = setup.parser()
    return _say(inputs, lambda form: inspection.expand_word(parser, form), format_, "word")


@command.command()
@input_options("SENTENCE")
@parser_options
@format_option()
@click.option("--top", type=click.IntRange(min=1), default=15, metavar="N", help="Show N rules.")
def profile(inputs: Inputs, setup: Setup, format_: str, top: int) -> int:
    """Show where the time goes over all the sentences, by rule."""
    parser = setup.parser()
    return _say([""], lambda _: inspection.profile(parser, inputs, top), format_, "sentence")
