"""`patr concepts`"""

import click

from ldoce_bridge.concepts import (
    ConceptParser,
    domain_names,
    read_glossary,
    read_question,
)
from ldoce_bridge.concepts.domain import DEFAULT_DOMAIN
from ldoce_bridge.definitions import unlisted_sense
from ldoce_bridge.lookup import look_up, why_none
from ldoce_bridge.senses import Sense
from repl.concept_views import frames_data, frames_text, parsed_senses, term_index, terms_text
from repl.options import Inputs, dictionary_options, format_option, input_options
from repl.output import DONE, NEGATIVE, Answer, answer_each, say_answers
from repl.setup import Setup


@click.command()
@input_options("TERM", unless=("glossary",))
@dictionary_options
@format_option()
@click.option("--text", is_flag=True, help="The inputs are definitions, not terms.")
@click.option(
    "--find",
    is_flag=True,
    help='The inputs are questions: "caused by a virus and affects the liver", or '
    '"caused_by=virus, g_affects=liver".',
)
@click.option(
    "--domain",
    default=DEFAULT_DOMAIN,
    show_default=True,
    metavar="NAME_OR_FILE",
    help=f"One of {', '.join(domain_names())}, or a domain file.",
)
@click.option(
    "--glossary",
    metavar="FILE",
    help="Take terms from a CSV or TSV file. With no input, parse them all.",
)
@click.option("--trace", is_flag=True, help="Show the segments, and what became of each.")
def command(
    inputs: Inputs,
    setup: Setup,
    format_: str,
    text: bool,
    find: bool,
    domain: str,
    glossary: str | None,
    trace: bool,
) -> int:
    """Turn a term's definition into a frame of concepts, or find terms by their concepts."""
    has_inputs = bool(inputs.arguments or inputs.files)
    if text and (find or glossary):
        raise click.UsageError("--text cannot go with --find or --glossary")
    if find and not has_inputs:
        raise click.UsageError("--find needs a question")
    entries = None if glossary is None else read_glossary(glossary)
    parser = ConceptParser(setup.dictionary(), domain, entries or ())
    if find:
        return _find(parser, entries, inputs, format_)
    key = "text" if text else "term"

    def frames(given: str, senses: list[Sense]) -> Answer:
        parsed = parsed_senses(parser, senses)
        status = DONE if any(frame.relations for _, frame in parsed) else NEGATIVE
        if format_ == "json":
            return Answer({key: given, **frames_data(parsed, trace)}, status)
        return Answer(frames_text(parsed, trace), status)

    def answer(given: str) -> Answer:
        if text:
            return frames(given, [unlisted_sense(given)])
        if entries is None:
            found = look_up(given, parser.dictionary, "n")
            senses, why = list(found.senses), why_none(found, parser.dictionary)
        else:
            senses = [entry for entry in entries if entry.lemma.lower() == given.lower()]
            why = f"{glossary} has no {given!r}"
        if senses:
            return frames(given, senses)
        nothing = {key: given, "relations": [], "senses": [], "note": why}
        return Answer(nothing if format_ == "json" else why, NEGATIVE)

    if entries is not None and not has_inputs:
        return say_answers((frames(entry.lemma, [entry]) for entry in entries), format_)
    return answer_each(inputs, answer, format_, key)


def _find(parser: ConceptParser, entries: list[Sense] | None, inputs: Inputs, format_: str) -> int:
    index = term_index(parser, entries)

    def answer(question: str) -> Answer:
        conditions = read_question(parser, question)
        terms = index.find(conditions)
        status = DONE if terms else NEGATIVE
        if format_ != "json":
            return Answer(terms_text(conditions, terms, len(index)), status)
        data = {"question": question, "conditions": conditions}
        return Answer(data | {"terms": [term.to_json() for term in terms]}, status)

    return answer_each(inputs, answer, format_, "question")
