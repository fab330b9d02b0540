"""`patr attach`"""

import click

from ldoce_bridge.attachment import Attacher
from ldoce_bridge.attachment.attacher import METHODS
from repl.attaching import decision_text
from repl.options import Inputs, dictionary_options, format_option, input_options
from repl.output import Answer, answer_each, note, progress, screen
from repl.setup import Setup
from repl.views import counted


@click.command()
@input_options("PHRASE")
@dictionary_options
@format_option()
@click.option(
    "--method",
    type=click.Choice(list(METHODS)),
    default="full",
    show_default=True,
    help="With paper, Jensen and Binot's four heuristics alone.",
)
@click.option("--train", metavar="FILE", help="Also learn from lines such as: eat fish with fork V")
@click.option("--heuristics", metavar="FILE", multiple=True, help="Add heuristics of your own.")
@click.option("--trace", is_flag=True, help="Show each goal, and each heuristic's solution.")
def command(
    inputs: Inputs,
    setup: Setup,
    format_: str,
    method: str,
    train: str | None,
    heuristics: tuple[str, ...],
    trace: bool,
) -> int:
    """Decide whether a phrase goes with the verb or the noun: "eat fish with fork"."""
    attacher = Attacher(setup.dictionary(), method, heuristics=heuristics)
    if train:
        with progress("Learning") as advance:
            cases = attacher.train(train, advance)
        note(f"learned from {counted(cases, 'case')}")

    def answer(phrase: str) -> Answer:
        decision = attacher.decide(phrase)
        lines = list(decision.trace()) if trace else []
        if format_ == "json":
            return Answer(
                {"phrase": phrase, **decision.to_json()} | ({"trace": lines} if trace else {})
            )
        return Answer(
            "\n".join(lines) if trace else decision_text(decision.to_json(), screen().columns)
        )

    return answer_each(inputs, answer, format_, "phrase")
