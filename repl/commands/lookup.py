"""`patr lookup`"""

import click

from ldoce_bridge.lookup import look_up, why_none
from ldoce_bridge.senses import PARTS_OF_SPEECH
from ldoce_bridge.structures import Realiser
from repl.options import Inputs, format_option, grammar_options, input_options
from repl.output import DONE, NEGATIVE, Answer, answer_each, screen
from repl.setup import Setup
from repl.word_views import found_text


@click.command()
@input_options("WORD")
@grammar_options
@click.option("--pos", type=click.Choice(PARTS_OF_SPEECH), help="Only this part of speech.")
@click.option("--sense", type=click.IntRange(min=0), metavar="N", help="Only this sense.")
@click.option("--brief", is_flag=True, help="One line for each sense.")
@click.option("--features", is_flag=True, help="Go on to the grammar's feature structures.")
@format_option()
def command(
    inputs: Inputs,
    setup: Setup,
    pos: str | None,
    sense: int | None,
    brief: bool,
    features: bool,
    format_: str,
) -> int:
    """Look words up: their senses, codes and where those came from, frames and templates.

    A word may be inflected, and may name one sense: 'persuade v 2'.
    """
    dictionary = setup.dictionary()
    realiser = Realiser(dictionary, setup.grammar()) if features else None

    def answer(word: str) -> Answer:
        found = look_up(word, dictionary, pos, sense)
        status = DONE if found.senses else NEGATIVE
        if format_ != "json":
            text = found_text(found, screen().columns, brief, realiser)
            return Answer(text or why_none(found, dictionary), status)
        data = found.to_json()
        for one, row in zip(found.senses, data["senses"], strict=True):
            if realiser:
                row["entries"] = [e.to_json() for e in realiser.of_sense(one, row["inflections"])]
        return Answer(data, status)

    return answer_each(inputs, answer, format_, "word")
