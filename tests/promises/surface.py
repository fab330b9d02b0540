"""All that programs may rely on. `python -m tests.promises.surface` pins what is new."""

import inspect
import io
import json
import os
import re
from contextlib import chdir, redirect_stderr, redirect_stdout
from dataclasses import fields, is_dataclass
from importlib import import_module
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

import click

from repl.cli import main, program
from repl.prompt.registry import all_commands

PINNED = Path(__file__).with_name("pinned.txt")
TAPE = str(Path(__file__).parents[1] / "samples" / "dictionaries" / "tape.lisp")
MODULES = (
    *("patr", "ldoce_bridge"),
    *(f"ldoce_bridge.{name}" for name in ("concepts", "definitions", "knowledge")),
    *(f"patr.workbench.{name}" for name in ("checks", "inspection", "why_dropped", "why_not")),
    "patr.workbench.why_so",
)
# What the workbench itself uses of the public classes: it takes or gives the chart's own objects.
INNER = re.compile(
    r"patr\.(Grammar\.(?!name$|warnings$)|Parser\.(chart|lattice|parse_lattice|sites)$"
    r"|(Analysis|FeatureStructure|Parse|Tree|UnificationError)\.__init__)"
)
GRAMMAR = ("-g", "demo/grammar.patr")
# In order, in one folder. Between them these print every kind of object.
CALLS = (
    ("parse", "--selection", "I ate a fish with a fork", "She sleep", "Go. Stop.", "x " * 600),
    ("why", "I ate a fish with a fork"),
    ("why", "--word", "persuade", "We persuaded her to go"),
    ("codes", "T1(into);V3"),
    ("lookup", "--features", "persuade", "zzz"),
    ("define", "--chain", "boat n 1"),
    ("concepts", "--text", "a disease of the liver"),
    ("knowledge", "lamb"),
    ("types", "creature"),
    ("attach", "eat fish with fork"),
    ("dictionary", "import", TAPE, "--name", "tape"),
    ("dictionary", "list"),
    ("dictionary", "search", "-d", "tape", "--code", "V3"),
    ("corrections", "add", "devour", "v", "4", "I0"),
    ("corrections", "list"),
    ("init", "demo"),
    ("test", *GRAMMAR),
    ("check", "bad.patr"),
    ("generate", *GRAMMAR),
    ("inspect", *GRAMMAR, "chart", "She sleeps"),
    ("inspect", *GRAMMAR, "rule", "S"),
    ("inspect", *GRAMMAR, "word", "she"),
)
# The keys under these are a grammar's or a dictionary's own names.
OPEN = {"features", "structure", "origins", "solution", "constraint", "details", "children"}


def python_names():
    for module in map(import_module, MODULES):
        for name in module.__all__:
            yield from _members(f"{module.__name__}.{name}", getattr(module, name))


def _members(name, thing):
    yield name
    if inspect.isclass(thing):
        stated = [f.name for f in fields(thing)] if is_dataclass(thing) else []
        yield from (f"{name}.{field}" for field in stated if field[0] != "_")
        for base in (c for c in thing.__mro__ if c.__module__.startswith(("patr", "ldoce"))):
            for member, value in vars(base).items():
                is_constructor = member == "__init__" and not getattr(base, "_is_protocol", False)
                if (member[0] != "_" or is_constructor) and not INNER.match(f"{name}.{member}"):
                    yield from _members(f"{name}.{member}", value)
    elif inspect.isfunction(thing):
        for index, (called, parameter) in enumerate(inspect.signature(thing).parameters.items()):
            if called[0] != "_" and called != "self":
                place = "" if parameter.kind is parameter.KEYWORD_ONLY else f"{index}: "
                yield f"{name}({place}{called})"
                if parameter.default is not parameter.empty:
                    yield f"{name}({called} is optional)"


def flags(command=program, name="patr"):
    yield name
    for option in command.params:
        if isinstance(option, click.Option) and not option.hidden:
            yield from (f"{name} {flag}" for flag in (*option.opts, *option.secondary_opts))
            choices = getattr(option.type, "choices", ())
            yield from (f"{name} {option.opts[-1]} {choice}" for choice in choices)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for each in command.list_commands(context):
            yield from flags(command.get_command(context, each), f"{name} {each}")


def json_keys():
    with TemporaryDirectory() as home, chdir(home), patch.dict(os.environ, PATR_HOME=home):
        Path("bad.patr").write_text("Rule S -> A.")
        for call in CALLS:
            with redirect_stdout(io.StringIO()) as out, redirect_stderr(io.StringIO()):
                main(["--format", "json", *call])
            objects = list(map(json.loads, out.getvalue().splitlines()))
            assert objects, call
            yield from _keys(f"json {call[0]} ", objects)


def _keys(path, data):
    if isinstance(data, list):
        yield from (key for item in data for key in _keys(path, item))
    elif isinstance(data, dict):
        for key, value in data.items():
            yield f"{path}.{key}"
            yield from () if key in OPEN else _keys(f"{path}.{key}", value)


def surface():
    return {*python_names(), *flags(), *(f":{name}" for name in all_commands()), *json_keys()}


def pinned():
    return set(PINNED.read_text(encoding="utf-8").splitlines())


if __name__ == "__main__":
    PINNED.write_text("".join(f"{line}\n" for line in sorted(pinned() | surface())), "utf-8")
