"""Commands that change the grammar, the dictionary or a switch, and :help and :quit."""

from dataclasses import replace
from pathlib import Path

from patr import PatrError
from repl.output import styled
from repl.prompt.completers import files as files
from repl.prompt.registry import TOPICS, all_commands, command, find_command, split_arguments
from repl.prompt.session import Session
from repl.setup import Setup

_SWITCHES = ("unification", "expand-senses", "glosses", "features")


def _load(session: Session, setup: Setup) -> str:
    try:
        session.load(setup)
    except PatrError as error:
        raise PatrError(f"{error}\nThe last good grammar is still in use.") from None
    grammar = session.parser.grammar
    size = f"{len(grammar.rules):,} rules, {len(grammar.entries):,} words"
    return styled(f"Loaded {Path(grammar.name).name}: {size}.", "faint")


@command("load", "GRAMMAR [LEXICON...]", topic="Grammar", complete=files)
def load(session: Session, text: str) -> str:
    """Load a grammar, with any lexicons. `:load english` returns to the default."""
    if not text:
        raise PatrError("name a grammar's file")
    grammar, *lexicons = [text] if Path(text).exists() else split_arguments(text)
    file = None if grammar == "english" and not Path(grammar).exists() else grammar
    return _load(session, replace(session.setup, grammar_file=file, lexicons=tuple(lexicons)))


@command("reload", topic="Grammar", aliases=("r",))
def reload(session: Session, _: str = "") -> str:
    """Read the grammar's files again, and parse the last sentence with them."""
    return f"{_load(session, session.setup)}\n{session.answer_again()}".rstrip()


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
    glosses: show them in trees.
    features: show the root's whole structure in place of the logical form.
    """
    options = session.setup.options
    holders = {
        name: options if hasattr(options, name.replace("-", "_")) else session for name in _SWITCHES
    }
    if not text:
        states = {name: getattr(holder, name.replace("-", "_")) for name, holder in holders.items()}
        return "\n".join(f"{name} {'on' if state else 'off'}" for name, state in states.items())
    name, _, value = " ".join(text.lower().split()).partition(" ")
    if name not in _SWITCHES or value not in ("on", "off"):
        raise PatrError(
            f"write :set SWITCH on or off, where SWITCH is one of {', '.join(_SWITCHES)}"
        )
    if holders[name] is session:
        setattr(session, name, value == "on")
    else:
        options = replace(options, **{name.replace("-", "_"): value == "on"})
        session.load(replace(session.setup, options=options))
    return session.answer_again()


@command(
    "help", "[COMMAND]", topic="Prompt", complete=lambda *_: all_commands(), aliases=("h", "?")
)
def help_(_: Session, name: str) -> str:
    """List the commands, or explain one."""
    if name:
        found = find_command(name.removeprefix(":"))
        return f"{styled(found.usage, 'strong')}\n{found.help}"
    lines = ["Type a sentence to parse it. Ctrl-C stops a parse, and Tab completes."]
    for topic in TOPICS:
        commands = [c for c in all_commands().values() if c.topic == topic]
        lines += [styled(topic, "strong")] * bool(commands)
        lines += [
            f"  {styled(f':{c.name:<11}', 'name')} {c.help.splitlines()[0]}" for c in commands
        ]
    return "\n".join(lines)


@command("quit", topic="Prompt", aliases=("q", "exit"))
def quit_(session: Session, _: str) -> str:
    """Leave; so does Ctrl-D."""
    session.is_over = True
    return ""
