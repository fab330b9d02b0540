"""`patr define`"""

import click

from ldoce_bridge.definitions import Analyser, unlisted_sense
from ldoce_bridge.definitions.statistics import format_statistics, pattern_statistics
from ldoce_bridge.lookup import look_up, why_none
from ldoce_bridge.senses import PARTS_OF_SPEECH
from repl.defining import DefinitionView
from repl.options import Inputs, dictionary_options, format_option, input_options
from repl.output import DONE, NEGATIVE, Answer, answer_each, say_answers
from repl.setup import Setup


@click.command()
@input_options("WORD", unless=("statistics",))
@dictionary_options
@format_option()
@click.option("--text", is_flag=True, help="The inputs are definitions, not words.")
@click.option(
    "--pos",
    type=click.Choice(PARTS_OF_SPEECH),
    help="Only this part of speech; with --text, that of the word defined.  [default: n]",
)
@click.option("--sense", type=click.IntRange(min=1), metavar="N", help="Only sense N.")
@click.option("--chain", is_flag=True, help="Follow the genus upward.")
@click.option("--trace", is_flag=True, help="Show the path down the hierarchy of patterns.")
@click.option("--patterns", metavar="PATH", help="A folder or file of your own patterns.")
@click.option(
    "--statistics",
    type=click.IntRange(min=1),
    metavar="N",
    help="Count how often each pattern fires on N random definitions.",
)
@click.option("--seed", type=int, default=0, metavar="N", help="Chooses that sample.")
def command(
    inputs: Inputs,
    setup: Setup,
    format_: str,
    text: bool,
    pos: str | None,
    sense: int | None,
    chain: bool,
    trace: bool,
    patterns: str | None,
    statistics: int | None,
    seed: int,
) -> int:
    """Analyse a word's definitions: the genus, and what sets the word apart."""
    if statistics and (inputs.arguments or inputs.files):
        raise click.UsageError("--statistics samples the dictionary, and takes no words")
    if text and sense:
        raise click.UsageError("--sense chooses among a word's senses, and cannot go with --text")
    analyser = Analyser(setup.dictionary(), patterns)
    if statistics:
        counts = pattern_statistics(analyser, statistics, seed, pos)
        shown = counts if format_ == "json" else format_statistics(counts)
        return say_answers([Answer(shown, DONE if counts["definitions"] else NEGATIVE)], format_)
    view, key = DefinitionView(analyser, chain, trace), "text" if text else "word"

    def answer(given: str) -> Answer:
        if text:
            senses = [unlisted_sense(given, pos or "n")]
        elif not (
            senses := list((found := look_up(given, analyser.dictionary, pos, sense)).senses)
        ):
            why = why_none(found, analyser.dictionary)
            nothing = {key: given, "senses": [], "note": why}
            return Answer(nothing if format_ == "json" else why, NEGATIVE)
        status = DONE if any(analyser.analyse_sense(s).structure for s in senses) else NEGATIVE
        if format_ == "json":
            return Answer({key: given, "senses": [view.data(s) for s in senses]}, status)
        return Answer("\n".join(map(view.text, senses)), status)

    return answer_each(inputs, answer, format_, key)
