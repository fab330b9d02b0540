"""What the status line says. It needs no terminal."""

from pathlib import Path

from patr import PatrError
from patr.render.captions import grammar_caption
from patr.render.markup import printable
from patr.render.widths import shortened, width_of
from repl.prompt.registry import find_command
from repl.prompt.session import Session

_USUAL = {
    "unification": True,
    "expand-senses": False,
    "selection": False,
    "glosses": False,
    "features": False,
}


def status_line(session: Session, typed: str, width: int) -> str:
    """The state on the left and a hint on the right, or the usage of the command being typed."""
    left, right = _usage(typed) or (_state(session), _hint(session))
    left = shortened(printable(f" {left}"), max(width - 1, 2))
    room = width - width_of(left) - 4
    # Hints are dropped whole, from the front; a command's summary is cut.
    while width_of(right) > room and "  " in right:
        right = right.partition("  ")[2]
    if room < min(width_of(right), 24):
        return left
    right = shortened(right, room)
    return left + " " * (room + 3 - width_of(right)) + right


def _usage(typed: str) -> tuple[str, str] | None:
    name = "".join(typed.split()[:1])
    if not name.startswith(":"):
        return None
    try:
        command = find_command(name[1:].lower())
    except PatrError:
        return None
    return command.usage, command.summary


def _state(session: Session) -> str:
    if (place := session.fault_place) is not None:
        return f"{Path(place.file).name}:{place.line} has a mistake; using the last good grammar"
    parser, last = session.parser, session.last
    parts = [grammar_caption(parser.grammar)]
    parts += [" + ".join(Path(name).name for name in parser.dictionaries) or "no dictionary"]
    switches = session.switches.items()
    parts += [f"{name} {'on' if on else 'off'}" for name, on in switches if on != _USUAL[name]]
    if last is not None and last.count > 1:
        parts.append(f"analysis {session.index + 1} of {last.count:,}")
    return " · ".join(parts)


def _hint(session: Session) -> str:
    if session.fault_place is not None:
        return ":edit goes there"
    if (last := session.last) is None or not last.count:
        return "Tab completes  :help"
    hints = [":senses"] * bool(last.words) + [":why"] * (last.count > 1)
    return "  ".join([":page", ":features", *hints, ":help"])
