"""Opening the user's editor at a place in the grammar."""

import os
import shlex
import shutil
from collections.abc import Iterable
from pathlib import Path

from patr import Grammar, PatrError, Place
from repl.output import styled
from repl.prompt import completers
from repl.prompt.registry import command
from repl.prompt.session import Session

# How editors are told a line, where it is not `+LINE FILE`.
_FILE_COLON_LINE = ("{file}:{line}",)
_GO_TO = {
    **dict.fromkeys(("code", "code-insiders", "codium"), ("--goto", *_FILE_COLON_LINE)),
    **dict.fromkeys(("subl", "zed", "hx", "helix"), _FILE_COLON_LINE),
    **dict.fromkeys(("kate", "mate", "idea", "pycharm"), ("--line", "{line}", "{file}")),
    "notepad++": ("-n{line}", "{file}"),
    **dict.fromkeys(("notepad", "open", "xdg-open"), ("{file}",)),
}
_FALLBACKS = ("sensible-editor", "nano", "vi", "notepad")


def _names(session: Session, before: list[str], start: str) -> Iterable[str]:
    # A rule's name may be several words, of which only the rest is wanted.
    typed = "".join(f"{word} " for word in before)
    grammar = session.parser.grammar
    names = [
        *completers.rules(session, before, start),
        *completers.templates(session, before, start),
        *sorted(grammar.entries),
        *(Path(file).name for file in grammar.sources),
    ]
    known = [name[len(typed) :] for name in names if name.startswith(typed + start)]
    return known or completers.files(session, before, start)


@command("edit", "[NAME|FILE:LINE]", topic="Grammar", complete=_names, aliases=("e",))
def edit(session: Session, name: str) -> str:
    """Open your editor at a rule, template or word.

    A rule is given by its name, by the category that it builds, or as `S -> NP VP`.
    With no name, it opens at the mistake that stopped the last reload, or at the top.
    The editor is $VISUAL or $EDITOR. What you save is reloaded.
    """
    import subprocess

    grammar = session.parser.grammar
    first, *others = (
        _places(grammar, name) if name else [session.fault_place or Place(grammar.name)]
    )
    arguments = editor_command(first)
    try:
        status = subprocess.run(arguments, check=False).returncode
    except OSError as error:
        raise PatrError(f"cannot run the editor {arguments[0]}: {error.strerror}") from None
    lines = [f"{arguments[0]} ended with status {status}."] * bool(status)
    if others:
        also = ", ".join(f"{Path(place.file).name}:{place.line}" for place in others[:8])
        lines.append(styled(f"Also at {also}{', …' * (len(others) > 8)}", "faint"))
    return "\n".join(filter(None, [*lines, session.reload_if_saved()]))


def _places(grammar: Grammar, name: str) -> list[Place]:
    text = " ".join(name.strip('{}"').split())
    named = {name: template.place for name, template in grammar.templates.items()}
    named |= {name: rule.place for name, rule in grammar.lexical_rules.items()}
    file, _, line = text.rpartition(":")
    file, number = (file, int(line)) if line.isdecimal() and len(line) < 10 else (text, 1)
    file = file or grammar.name
    for places in (
        [rule.place for rule in grammar.rules if text in (rule.name, str(rule))],
        [rule.place for rule in grammar.rules if text == rule.mother.category],
        [named[text]] if text in named else [],
        [entry.place for entry in grammar.entries.get(text, ())],
        [Place(source, number) for source in grammar.sources if Path(source).name == file],
        [Place(path, number) for path in [os.path.expanduser(file)] if os.path.isfile(path)],  # noqa: PTH111, PTH113
    ):
        if places:
            return list(dict.fromkeys(Place(place.file, place.line) for place in places))
    from difflib import get_close_matches

    known = [*(r.name for r in grammar.rules), *named, *grammar.entries]
    hint = "".join(f"; did you mean {near}?" for near in get_close_matches(text, known, 1))
    raise PatrError(f"the grammar has no rule, template, word or file called {text}{hint}")


def editor_command(place: Place) -> list[str]:
    setting = (os.environ.get("VISUAL") or os.environ.get("EDITOR") or "").strip()
    setting = setting or next(filter(shutil.which, _FALLBACKS), "")
    try:
        words = [setting] if shutil.which(setting) else shlex.split(setting, posix=os.name != "nt")
    except ValueError:
        raise PatrError(f"a quotation mark is never closed in the editor {setting}") from None
    if not words:
        raise PatrError("no editor was found: set EDITOR to one")
    program = words[0].strip('"')
    pattern = _GO_TO.get(Path(program).stem.lower(), ("+{line}", "{file}"))
    # A whole path, so that no name is taken for an option.
    file = Path(place.file).absolute()
    going = (part.format(file=file, line=place.line or 1) for part in pattern)
    return [shutil.which(program) or program, *words[1:], *going]
