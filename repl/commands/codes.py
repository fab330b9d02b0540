"""`patr codes`"""

import click

from ldoce_bridge.lookup import explain_field
from repl.options import Inputs, format_option, input_options
from repl.output import Answer, answer_each, screen, styled
from repl.word_views import coded_lines


@click.command()
@input_options("FIELD")
@click.option("--head", default="", metavar="FIELD", help="The codes at the head of the entry.")
@click.option("--headword", default="", metavar="WORDS", help="A phrasal verb's headword.")
@click.option(
    "--phrasal",
    type=click.Choice(["adv", "prep", "adv prep"]),
    help="What follows v in that verb's part of speech.",
)
@format_option()
def command(inputs: Inputs, head: str, headword: str, phrasal: str | None, format_: str) -> int:
    """Decompact grammar code fields, and show their types, frames and templates.

    A field is as print has it, such as 'T1,5a;V3', and may end in a stated type: 'V3 {SEqui}'.
    """

    def answer(field: str) -> Answer:
        coded = explain_field(field, head, headword, phrasal or "")
        if format_ == "json":
            return Answer({"field": field, **coded.to_json()})
        lines = (f"  {line}" for line in coded_lines(coded, screen().columns - 2))
        return Answer("\n".join([styled(field, "strong"), *lines]))

    return answer_each(inputs, answer, format_, "field")
