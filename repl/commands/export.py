"""`patr export`, which is also `patr dictionary export`."""

import click

from repl.exporting import Request, export_options, run_export
from repl.options import grammar_options
from repl.setup import Setup


@click.command()
@grammar_options
@click.option("-o", "--output", metavar="FILE", help="Write this file, not standard output.")
@export_options
def command(setup: Setup, output: str | None, request: Request) -> int:
    """Write a dictionary's entries as a lexicon: for words, a text, a search or everything.

    With the patr or lex format, `-l FILE -d none` then gives the same analyses with no dictionary.
    """
    if not request:
        raise click.UsageError("give some words, a text with --text, search criteria, or --all")
    return run_export(setup, request, None if output == "-" else output)
