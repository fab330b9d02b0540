"""Commands that change the grammar, the dictionary or a switch, and :help and :quit."""

import os
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from textwrap import fill, wrap

from patr import PatrError
from repl.output import styled
from repl.prompt.completers import files as files
from repl.prompt.registry import (
    TOPICS,
    Command,
    all_commands,
    command,
    find_command,
    split_arguments,
)
from repl.prompt.session import Session

_SWITCHES = ("unification", "expand-senses", "selection", "glosses", "features")


@command("load", "GRAMMAR [LEXICON...]", topic="Grammar", complete=files)
def load(session: Session, text: str) -> str:
    """Load a grammar, with any lexicons.

    `:load english` returns to the default.
    """
    if not text:
        raise PatrError("name a grammar's file")
    grammar, *lexicons = [text] if os.path.exists(text) else split_arguments(text)  # noqa: PTH110
    file = None if grammar == "english" and not Path(grammar).exists() else grammar
    setup = replace(session.setup, grammar_file=file, lexicons=tuple(lexicons))
    loaded = session.load_and_tell(setup)
    session.last = None
    return loaded


@command("init", "FOLDER", topic="Grammar", complete=files)
def init(session: Session, text: str) -> str:
    """Make a starter grammar in a folder, and load it."""
    from ldoce_bridge.starter import create_starter

    if len(names := split_arguments(text)) != 1:
        raise PatrError("name one folder")
    grammar, *others = map(str, create_starter(names[0]))
    loaded = session.load_and_tell(replace(session.setup, grammar_file=grammar, lexicons=()))
    session.last = None
    return f"Made {grammar}, {' and '.join(others)}. Try :test and :edit.\n{loaded}"


@command("reload", topic="Grammar", aliases=("r",))
def reload(session: Session, _: str = "") -> str:
    """Read the grammar's files again; saving one does the same."""
    return f"{session.load_and_tell()}\n{session.answer_again()}".rstrip()


@command("use", "[DICTIONARY...]", topic="Dictionary", complete=files)
def use(session: Session, text: str) -> str:
    """Use these dictionaries, first to last; with none, the grammar's own."""
    session.load(replace(session.setup, dictionaries=tuple(split_arguments(text))))
    names = ", ".join(session.parser.dictionaries) or "no dictionary"
    return f"{styled(f'Using {names}.', 'faint')}\n{session.answer_again()}".rstrip()


@command(
    "set",
    "[SWITCH on|off]",
    topic="Prompt",
    complete=lambda _, before, __: ("on", "off") if before else _SWITCHES,
)
def set_switch(session: Session, text: str) -> str:
    """Show or set the switches.

    unification: off, the rules' categories alone decide.
    expand-senses: one analysis for each choice of senses.
    selection: narrow senses by what verbs ask of their subjects and objects.
    glosses: show them in trees.
    features: show the root's whole structure in place of the logical form.
    """
    if not text:
        return "\n".join(f"{name} {'on' if on else 'off'}" for name, on in session.switches.items())
    name, _, value = " ".join(text.lower().split()).partition(" ")
    if name not in _SWITCHES or value not in ("on", "off"):
        raise PatrError(
            f"write :set SWITCH on or off, where SWITCH is one of {', '.join(_SWITCHES)}"
        )
    if name in ("glosses", "features"):
        setattr(session, name, value == "on")
    else:
        options = replace(session.setup.options, **{name.replace("-", "_"): value == "on"})
        session.load(replace(session.setup, options=options))
    return session.answer_again()


def _subjects(_: Session, __: list[str], ___: str) -> list[str]:
    return [*sorted(all_commands()), *TOPICS, "all"]


@command("help", "[COMMAND|TOPIC|all]", topic="Prompt", complete=_subjects, aliases=("h", "?"))
def help_(session: Session, name: str) -> str:
    """List the commands, or explain one."""
    width, height = session.view.width, session.view.height or 0
    by_topic = {t: [c for c in all_commands().values() if c.topic == t] for t in TOPICS}
    if name.capitalize() in TOPICS and name not in all_commands():
        return "\n".join(_summaries({name.capitalize(): by_topic[name.capitalize()]}, width))
    if name and name != "all":
        found = find_command(name.removeprefix(":"))
        aliases = "".join(f"  :{alias}" for alias in found.aliases)
        text = (fill(line, width) for line in found.help.split("\n"))
        return "\n".join([styled(found.usage, "strong") + styled(aliases, "faint"), *text])
    opening = fill("Type a sentence to parse it. Ctrl-C stops a parse, and Tab completes.", width)
    lines = list(_summaries(by_topic, width))
    if not name and len(lines) > height:
        more = fill(":help COMMAND explains one; :help TOPIC and :help all sum them up.", width)
        lines = [*_names(by_topic, width), styled(more, "faint")]
    return "\n".join([opening, *lines])


def _summaries(by_topic: dict[str, list[Command]], width: int) -> Iterator[str]:
    column = max(map(len, all_commands())) + 4
    for topic, commands in by_topic.items():
        yield from [styled(topic, "strong")] * bool(commands)
        for each in commands:
            lines = wrap(each.summary, max(width - column, 12))
            yield styled(f"  :{each.name}".ljust(column), "name") + f"\n{' ' * column}".join(lines)


def _names(by_topic: dict[str, list[Command]], width: int) -> Iterator[str]:
    column = max(map(len, TOPICS)) + 2
    for topic, commands in by_topic.items():
        lines = wrap(" ".join(f":{each.name}" for each in commands), max(width - column, 14))
        for number, line in enumerate(lines):
            yield styled((topic * (number == 0)).ljust(column), "strong") + styled(line, "name")


@command("quit", topic="Prompt", aliases=("q", "exit"))
def quit_(session: Session, _: str) -> str:
    """Leave; so does Ctrl-D."""
    session.is_over = True
    return ""
