"""`patr corrections`: add, remove, type, list and undo."""

from dataclasses import replace

import click

from ldoce_bridge.corrections import Correction
from patr import PatrError
from repl.correcting import EXAMPLES, correct, corrections_of, listing, numbered, outcome
from repl.options import format_option, grammar_options
from repl.output import DONE, note, say, say_json, screen
from repl.setup import Setup


@click.group()
def command() -> None:
    """Correct the codes and types of single senses, in a file apart from the dictionary."""


def _add_change(action: str, argument: str, summary: str) -> None:
    @command.command(action, help=f"{summary}, as in: {action} {EXAMPLES[action]}")
    @click.argument("words", nargs=-1, required=True, metavar=f"WORD [POS] NUMBER {argument}")
    @grammar_options
    @format_option()
    def change(words: tuple[str, ...], setup: Setup, format_: str) -> int:
        file = corrections_of(setup)[-1]
        is_new = not file.path.exists()
        before = replace(setup, corrections=setup.corrections[:-1]) if is_new else setup
        correction = correct(file, before.dictionary(), action, " ".join(words))
        return _report("Corrected", correction, setup, format_)


_add_change("add", "CODES", "Add codes to a sense")
_add_change("remove", "CODES", "Remove codes from a sense")
_add_change("type", "TYPE", "Set a sense's semantic type")


@command.command("list")
@grammar_options
@format_option()
def list_(setup: Setup, format_: str) -> int:
    """List the corrections, in the order in which they apply."""
    files = corrections_of(setup)
    if format_ == "json":
        for correction in (correction for file in files for correction in file.read()):
            say_json(correction.to_json())
    else:
        say(listing(files))
    return DONE


@command.command()
@click.argument("number", required=False)
@grammar_options
@format_option()
def undo(number: str | None, setup: Setup, format_: str) -> int:
    """Take back the last correction, or the one with this number in the list."""
    files = corrections_of(setup)
    count = sum(len(file.read()) for file in files)
    if not count:
        raise PatrError("there is no correction to undo")
    file, correction = numbered(files, number or str(count))
    return _report("Undone:", file.delete(correction), setup, format_)


def _report(verb: str, correction: Correction, setup: Setup, format_: str) -> int:
    if format_ == "json":
        say_json(correction.to_json())
    else:
        say(outcome(verb, correction, setup.dictionary(), screen().columns))
        note(f"Saved in {correction.place.file}.")
    return DONE
