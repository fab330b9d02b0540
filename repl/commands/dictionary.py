"""`patr dictionary`: import, list, search, export and remove."""

import json
import sys
from collections.abc import Sequence
from dataclasses import asdict

import click

from ldoce_bridge.dictionaries import list_dictionaries, remove_dictionary
from ldoce_bridge.lookup import sense_json
from ldoce_bridge.search import Query, by_type, search
from ldoce_bridge.senses import Dictionary, Sense
from patr import PatrError
from repl.commands.export import command as export
from repl.options import dictionary_options, format_option
from repl.output import (
    DONE,
    NEGATIVE,
    UNUSABLE,
    Answer,
    answer_each,
    note,
    say,
    say_answers,
    say_json,
    screen,
)
from repl.searching import appendix_lines, count_line, failure_line, listing_options, sense_line
from repl.setup import Setup


@click.group()
def command() -> None:
    """Import, list, search, export and remove dictionaries."""


command.add_command(export, "export")


@command.command("import")
@click.argument("path")
@click.option("--name", metavar="NAME", help="What -d will call it.  [default: the file's name]")
@click.option("--replace", is_flag=True, help="Replace an import that has this name.")
@format_option()
def import_(path: str, name: str | None, replace: bool, format_: str) -> int:
    """Import a file, folder or archive; its format is found from its content.

    The formats are the lispified Longman tape, a WordNet database, WN-LMF, TEI Lex-0, VerbNet
    and .dict. A broken entry is reported and skipped.
    """
    from repl.importing import report_data, report_text, run_import

    def answer(path: str) -> Answer:
        report = run_import(path, name, replace)
        return Answer(report_data(report) if format_ == "json" else report_text(report))

    return answer_each([path], answer, format_, "path")


@command.command("list")
@format_option()
def list_(format_: str) -> int:
    """List the built-in dictionary and the imports."""
    from repl.importing import dictionaries_text

    try:
        found = list_dictionaries()
    except PatrError as error:
        return _failed(error, format_)
    if format_ == "json":
        say_json({"dictionaries": [asdict(info) for info in found]})
    else:
        say(dictionaries_text(found))
    return DONE


@command.command()
@click.argument("names", nargs=-1, required=True, metavar="NAME...")
@format_option()
def remove(names: tuple[str, ...], format_: str) -> int:
    """Remove imports from the store. The files that they came from stay."""

    def answer(name: str) -> Answer:
        remove_dictionary(name)
        return Answer({"name": name, "removed": True} if format_ == "json" else f"Removed {name}.")

    return answer_each(names, answer, format_, "name")


@command.command("search")
@listing_options
@dictionary_options
@format_option()
def search_(query: Query, appendix: bool, most: int | None, setup: Setup, format_: str) -> int:
    """List the senses that meet all the criteria given.

    A word leads to its homographs and compounds. A pattern has * ? or [abc].
    """
    try:
        dictionary = setup.dictionary()
        if appendix:
            return _say_appendix(dictionary, query, most, format_)
        senses = search(dictionary, query)
    except PatrError as error:
        return _failed(error, format_)
    if format_ == "json":
        _say_json_senses(dictionary.name, len(senses), senses[:most])
    elif most == 0:
        say(count_line(len(senses), dictionary.name))
    elif not senses:
        note(failure_line(dictionary, query))
    else:
        width = screen().columns if sys.stdout.isatty() else None
        for sense in senses[:most]:
            say(sense_line(sense, width, sense.source != dictionary.name))
        note(count_line(len(senses), dictionary.name))
    return DONE if senses else NEGATIVE


def _failed(error: PatrError, format_: str) -> int:
    return say_answers([Answer({"error": str(error)}, UNUSABLE)], format_)


def _say_appendix(dictionary: Dictionary, query: Query, most: int | None, format_: str) -> int:
    classes = by_type(dictionary, query)
    if format_ == "json":
        types = {
            name: [
                {"lemma": s.lemma, "pos": s.pos, "sense": s.number, "source": s.source}
                for s in senses[:most]
            ]
            for name, senses in classes.items()
        }
        counts = {name: len(senses) for name, senses in classes.items()}
        say_json({"dictionary": dictionary.name, "counts": counts, "types": types})
    else:
        say("\n".join(appendix_lines(classes, dictionary.name, screen().columns, most)))
    return DONE if any(classes.values()) else NEGATIVE


def _say_json_senses(name: str, count: int, senses: Sequence[Sense]) -> None:
    """One object on one line, written sense by sense, since it may hold a whole dictionary."""
    sys.stdout.write(f'{{"dictionary": {json.dumps(name)}, "count": {count}, "senses": [')
    for place, sense in enumerate(senses):
        sys.stdout.write(", " * bool(place) + json.dumps(sense_json(sense)))
    print("]}", flush=True)
