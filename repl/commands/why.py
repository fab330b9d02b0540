"""`patr why`"""

import click

from patr.workbench.why_dropped import why_dropped
from patr.workbench.why_so import why_so
from repl.batch import parse_sentence
from repl.explaining import numbers, why_data, why_text
from repl.options import Inputs, format_option, input_options, parser_options
from repl.output import DONE, NEGATIVE, Answer, answer_each
from repl.setup import Setup


@click.command()
@input_options("SENTENCE")
@parser_options
@format_option()
@click.option(
    "--choose",
    "choices",
    multiple=True,
    metavar="N[,N...]",
    help="Keep the analyses that give these answers; -N rules one out. "
    "Repeat it to answer the questions that are then left.",
)
@click.option("--word", metavar="WORD", help="Explain this word's dropped senses.")
@click.option("--sense", type=click.IntRange(min=0), metavar="N", help="With --word, one sense.")
@click.option(
    "--all", "everything", is_flag=True, help="Every alternative, and how each value is passed on."
)
def command(
    inputs: Inputs,
    setup: Setup,
    format_: str,
    choices: tuple[str, ...],
    word: str | None,
    sense: int | None,
    everything: bool,
) -> int:
    """Say why a sentence has no analysis, or what tells its analyses apart."""
    if sense is not None and word is None:
        raise click.UsageError("--sense needs --word")
    rounds = [numbers(choice) for choice in choices]
    parser = setup.parser()

    def answer(sentence: str) -> Answer:
        parse = parse_sentence(parser, sentence)
        status = NEGATIVE if parse.analysis(0) is None else DONE
        for chosen in rounds if parse.count else ():
            parse = why_so(parse).choose(
                [n for n in chosen if n >= 0], [-n for n in chosen if n < 0]
            )
        if word is not None and parse.count:
            rows = why_dropped(parse, word, sense)
            data = {"sentence": sentence, "count": parse.count, "words": [r.data() for r in rows]}
            return Answer(data if format_ == "json" else "\n".join([sentence, *map(str, rows), ""]))
        if format_ == "json":
            return Answer(why_data(parse, everything), status)
        text = why_text(parse, everything, "--choose N keeps the analyses that give an answer.")
        return Answer(f"{sentence}\n{text}\n", status)

    return answer_each(inputs, answer, format_, "sentence")
