"""Exporting a lexicon, by command and at the prompt."""

import os
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import wraps
from itertools import chain
from pathlib import Path
from typing import Any

import click

from ldoce_bridge.export import FORMATS, Exporter, Selection, export_lexicon
from ldoce_bridge.export.nltk_format import starter_rules
from ldoce_bridge.query import Query, has_wildcard
from ldoce_bridge.search import search
from patr import Grammar, PatrError
from patr.files import read_source, write_text
from repl.options import Callback, lines_of
from repl.output import DONE, NEGATIVE, note, progress, say, warn
from repl.searching import search_options
from repl.setup import Setup

_ENDINGS = {".jsonl": "json", ".grm": "patr", **{f".{name}": name for name in FORMATS}}
_MOST_NAMED = 20


@dataclass(frozen=True)
class Request:
    """What to export, and how."""

    words: Sequence[str]
    texts: Sequence[str]
    everything: bool
    query: Query
    format_: str | None
    each_sense: bool
    rules: bool
    replace: bool

    def __bool__(self) -> bool:
        return bool(self.words or self.texts or self.everything or self.query)


def export_options(function: Callback) -> Callback:
    """Passes `request`, a `Request`."""

    @click.argument("words", nargs=-1, metavar="[WORD]...")
    @click.option("-f", "--file", "lists", metavar="FILE", multiple=True, help="A word a line.")
    @click.option(
        "--text", "texts", metavar="FILE", multiple=True, help="All that a text's sentences need."
    )
    @click.option("--all", "everything", is_flag=True, help="The whole dictionary.")
    @click.option(
        "--format",
        "format_",
        type=click.Choice(FORMATS),
        help="What to write.  [default: by the file's ending, else patr]",
    )
    @click.option("--expand-senses", "each_sense", is_flag=True, help="An entry for each sense.")
    @click.option("--rules", is_flag=True, help="Begin a .fcfg with rules that parse with it.")
    @click.option("--replace", is_flag=True, help="Replace a file that is no earlier export.")
    @search_options
    @wraps(function)
    def run(words: tuple[str, ...], lists: tuple[str, ...], **values: Any) -> Any:
        asked = {name: values.pop(name) for name in Request.__annotations__ if name != "words"}
        request = Request([*words, *(word for file in lists for word in lines_of(file))], **asked)
        if bool(request.words or request.query) + bool(request.texts) + request.everything > 1:
            raise click.UsageError("give words and criteria, or --text, or --all, and not two")
        return function(request=request, **values)

    return run


def run_export(
    setup: Setup, request: Request, file: str | None, grammar: Grammar | None = None, text: str = ""
) -> int:
    """Write to `file` or standard output, and give the exit status."""
    to = request.format_ or _ENDINGS.get(Path(file or "").suffix.lower(), "patr")
    # Templates mean nothing without their grammar; the other formats have one only if it is named.
    has_grammar = to in ("patr", "lex") or setup.grammar_file
    exporter = Exporter(setup.dictionary(), (grammar or setup.grammar()) if has_grammar else None)
    if request.rules and (to != "fcfg" or exporter.grammar):
        raise PatrError(
            "--rules is for the flat features of --format fcfg, with no PATR-II grammar"
        )
    if file and not request.replace:
        _refuse_to_replace(Path(file))
    selection = _select(exporter, request, text)
    if request.each_sense:
        selection = selection.sense_by_sense()
    for kind, words in (("unknown", selection.unknown), ("guessed", selection.guessed)):
        if words:
            more = f" and {len(words) - _MOST_NAMED:,} more" * (len(words) > _MOST_NAMED)
            warn(f"{kind}: {', '.join(words[:_MOST_NAMED])}{more}")
    if next(iter(selection.senses() if to == "dict" else selection.forms()), None) is None:
        note("There is nothing to export.")
        return NEGATIVE
    pieces = export_lexicon(selection, to)
    _write(chain([next(pieces), starter_rules()], pieces) if request.rules else pieces, file)
    if file:
        is_named = request.format_ or Path(file).suffix.lower() in _ENDINGS
        note(f"Wrote {file}." if is_named else f"Wrote {file} as PATR-II; --format has the others.")
    return NEGATIVE if selection.unknown else DONE


def _select(exporter: Exporter, request: Request, text: str) -> Selection:
    if request.everything:
        return exporter.everything()
    if request.texts or not request:
        return exporter.text("\n\n".join([text, *map(_text_of, request.texts)]))
    if not request.query and not any(map(has_wildcard, request.words)):
        return exporter.words(request.words)
    queries = [
        replace(request.query, headword=w) if has_wildcard(w) else replace(request.query, word=w)
        for w in request.words
    ]
    found = (s for query in queries or [request.query] for s in search(exporter.dictionary, query))
    return exporter.senses(dict.fromkeys(found))


def _text_of(file: str) -> str:
    return "\n".join(lines_of(file)) if file == "-" else read_source(file).text


def _refuse_to_replace(path: Path) -> None:
    """`-o english.patr` must not cost anyone a grammar."""
    if os.path.isfile(path):  # noqa: PTH113, since Path.is_file raises on a long name
        with path.open("rb") as file:
            start = file.read(40)
        if start and b" patr export, version" not in start and not start.startswith(b'{"version"'):
            raise PatrError(f"{path} is there already, and is no export; --replace replaces it")


def _write(pieces: Iterator[str], file: str | None) -> None:
    def counted(advance: Callback) -> Iterator[str]:
        for piece in pieces:
            advance()
            yield piece

    if file is None and sys.stdout.isatty():
        for piece in pieces:
            say(piece.removesuffix("\n"))
    elif file is None:
        # A redirected export is a file like any other, whatever the console's encoding.
        sys.stdout.buffer.writelines(piece.encode("utf-8", "replace") for piece in pieces)
    else:
        with progress("Exporting") as advance:
            write_text(file, counted(advance))


@click.command(add_help_option=False)
@click.argument("output", metavar="FILE")
@export_options
def _prompt_syntax(output: str, request: Request) -> tuple[str, Request]:
    return output, request


def export_from_prompt(setup: Setup, grammar: Grammar, arguments: list[str], sentence: str) -> None:
    try:
        with _prompt_syntax.make_context("export", arguments) as context:
            file, request = _prompt_syntax.invoke(context)
    except click.ClickException as error:
        raise PatrError(f"{error.format_message().rstrip('.')} (see :help export)") from None
    if not request.format_ and Path(file).suffix.lower() not in _ENDINGS:
        raise PatrError(f"name the file first, with one of the endings .{', .'.join(FORMATS)}")
    if not request and not sentence:
        raise PatrError("name some words, or type a sentence first")
    run_export(setup, request, file, grammar, "" if request else sentence)
