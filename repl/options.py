"""The options that commands have in common. Each may stand before or after the command's name."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import fields, replace
from functools import wraps
from typing import Any

import click

from patr import Limits, Options, using_limits
from patr.files import Source, decode_source, read_source, using_encoding
from patr.limits import current_limits
from patr.parsing.options import SPEED_UPS
from repl.setup import Setup

Callback = Callable[..., Any]
Decorator = Callable[[Callback], Callback]

_GRAMMAR: list[Decorator] = [
    click.option(
        "-g",
        "--grammar",
        "grammar_file",
        metavar="FILE",
        help="PATR-II, .cfg, .fcfg or a folder of TDL.  [default: English]",
    ),
    click.option(
        "-l",
        "--lexicon",
        "lexicons",
        metavar="FILE",
        multiple=True,
        help="Add a lexicon; its entries for a word replace the grammar's.",
    ),
    click.option("--comment", metavar="CHAR", help="The comment character, if not detected."),
]
_DICTIONARY: list[Decorator] = [
    click.option(
        "-d",
        "--dictionary",
        "dictionaries",
        metavar="NAME_OR_FILE",
        multiple=True,
        help="The dictionary, in place of the grammar's. Repeat to stack them; none for none.",
    ),
    click.option(
        "--corrections",
        metavar="FILE",
        multiple=True,
        help="Change single senses of the dictionary.",
    ),
]
_SWITCHES: list[Decorator] = [
    click.option("--expand-senses", is_flag=True, help="One analysis for each choice of senses."),
    click.option("--selection", is_flag=True, help="Narrow senses by selectional restrictions."),
    click.option("--no-unification", is_flag=True, help="Trees alone: ignore all features."),
    click.option("--no-ranking", is_flag=True, help="Order analyses by the grammar's costs alone."),
    click.option(
        "--without",
        multiple=True,
        metavar="SPEED_UP",
        type=click.Choice([name.replace("_", "-") for name in SPEED_UPS]),
        help=f"Turn off one of: {', '.join(SPEED_UPS).replace('_', '-')}.",
    ),
]


def _with_setup(options: list[Decorator]) -> Decorator:
    def decorate(function: Callback) -> Callback:
        @wraps(function)
        def run(*arguments: Any, **values: Any) -> Any:
            context = click.get_current_context()
            before = context.find_object(Setup) or Setup()
            chosen = {f.name: v for f in fields(Setup) if (v := values.pop(f.name, None))}
            switches = {name.replace("-", "_"): False for name in values.pop("without", ())}
            switches |= {"unification": False} if values.pop("no_unification", False) else {}
            switches |= {"ranking": False} if values.pop("no_ranking", False) else {}
            switches |= {"selection": True} if values.pop("selection", False) else {}
            switches |= {"expand_senses": True} if values.pop("expand_senses", False) else {}
            parser_options: Options = replace(before.options, **switches)
            context.obj = replace(before, **chosen, options=parser_options)
            return function(*arguments, setup=context.obj, **values)

        decorated: Callback = run
        for option in reversed(options):
            decorated = option(decorated)
        return decorated

    return decorate


# Each of these passes the command one argument, `setup`.
dictionary_options = _with_setup(_DICTIONARY)
grammar_options = _with_setup(_GRAMMAR + _DICTIONARY)
parser_options = _with_setup(_GRAMMAR + _DICTIONARY + _SWITCHES)


def format_option(*others: str) -> Decorator:
    """`--format`, passed as `format_`: text, json and any `others`."""

    def default() -> str:
        return str(click.get_current_context().find_root().params.get("format_") or "text")

    choices = click.Choice(["text", "json", *others])
    return click.option("--format", "format_", type=choices, default=default, help="How to print.")


def input_options(name: str, unless: tuple[str, ...] = ()) -> Decorator:
    """Arguments called `name`, and `-f`. Passes `inputs`, an `Inputs`.

    With one of the options in `unless`, the command can do without inputs.
    """

    def decorate(function: Callback) -> Callback:
        @click.argument("given", nargs=-1, metavar=f"[{name}]...")
        @click.option(
            "-f",
            "--file",
            "files",
            metavar="FILE",
            multiple=True,
            help="Read one input from each line; - is standard input.",
        )
        @wraps(function)
        def run(given: tuple[str, ...], files: tuple[str, ...], **values: Any) -> Any:
            if any(values[option] for option in unless):
                return function(inputs=Inputs(given, files), **values)
            if not given and not files and sys.stdin.isatty():
                raise click.UsageError(f"give a {name.lower()}, or a file of them with -f")
            return function(inputs=Inputs(given, files if given or files else ("-",)), **values)

        return run

    return decorate


class Inputs:
    """A command's inputs: its arguments, and then the lines of its files that are not blank."""

    def __init__(self, arguments: tuple[str, ...], files: tuple[str, ...]) -> None:
        self.arguments = tuple(map(_as_typed, arguments))
        self.files = files

    def __iter__(self) -> Iterator[str]:
        yield from self.arguments
        for file in self.files:
            yield from lines_of(file)


def _as_typed(argument: str) -> str:
    """In an ASCII locale, Python leaves an argument's UTF-8 undecoded. A file's name stays so."""
    if argument.isprintable() or os.path.lexists(argument.replace("\0", "")):
        return argument
    with suppress(UnicodeError):
        return argument.encode("utf-8", "surrogateescape").decode("utf-8")
    return argument


def lines_of(file: str) -> Iterator[str]:
    for source in _standard_input() if file == "-" else [read_source(file)]:
        yield from filter(None, (line.strip() for _, line in source.lines()))


def _standard_input() -> Iterator[Source]:
    """Line by line, so that another program can hold a conversation with this one."""
    most = current_limits().file_size * 1_000_000
    while data := sys.stdin.buffer.readline(most):
        if b"\0" in data:
            # UTF-16 cannot be cut at a byte.
            data += sys.stdin.buffer.read(most)
        if len(data) >= most:
            raise current_limits().exceeded("file_size", cause="in standard input")
        yield decode_source(data, "standard input")


def general_options(hidden: bool) -> list[click.Option]:
    """`--encoding` and the limits, which take effect for the rest of the run."""

    def set_encoding(context: click.Context, _: click.Parameter, encoding: str | None) -> None:
        if encoding:
            context.with_resource(using_encoding(encoding))

    def set_limit(context: click.Context, option: click.Parameter, value: int | None) -> None:
        if value is not None and option.name:
            limits = replace(current_limits(), **{option.name.removeprefix("max_"): value})
            context.with_resource(using_limits(limits))

    encoding = click.Option(
        ["--encoding"],
        metavar="NAME",
        callback=set_encoding,
        expose_value=False,
        hidden=hidden,
        help="The encoding of files that are not Unicode.  [default: cp1252]",
    )
    return [encoding] + [
        click.Option(
            [f"--max-{limit.name.replace('_', '-')}"],
            type=click.IntRange(min=1),
            metavar="N",
            callback=set_limit,
            expose_value=False,
            hidden=hidden,
            help=f"The most {limit.metadata['unit']}.  [default: {limit.default}]",
        )
        for limit in fields(Limits)
    ]
