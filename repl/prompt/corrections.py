"""Commands that correct the dictionary's senses, and show the last sentence again."""

from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING

from patr import PatrError
from repl.output import screen, styled
from repl.prompt.completers import files
from repl.prompt.registry import command, split_arguments
from repl.prompt.session import Session
from repl.prompt.words import headwords
from repl.watching import files_of

if TYPE_CHECKING:
    from ldoce_bridge.corrections import Correction, Corrections


def _file(session: Session) -> "Corrections":
    """The file that changes go to. It remembers this prompt's own, for :undo."""
    from repl.correcting import corrections_of

    file = corrections_of(session.setup)[-1]
    opened: dict[Path, Corrections] = session.state.setdefault(__name__, {})
    return opened.setdefault(file.path, file)


def _refresh(session: Session) -> None:
    """Take in the files as they now are. The grammar stays, since its file may be half edited."""
    corrections = session.setup.corrections
    # They are about to be read, so the change to them must not cause a reload too.
    watched = files_of(session.setup, session.parser)
    session.watch.keep_to(file for file in watched if file not in corrections)
    session.watch.add(corrections)
    session.parser = session.setup.parser(session.parser.grammar)
    session.__dict__.pop("dictionary", None)


def _show(session: Session, verb: str, correction: "Correction") -> str:
    from repl.correcting import outcome

    _refresh(session)
    text = outcome(verb, correction, session.dictionary, screen().columns)
    if session.parser.lexicon is None:
        text += styled("\nThe grammar uses no dictionary; :use builtin gives it one.", "note")
    try:
        return f"{text}\n\n{session.answer_again()}".rstrip()
    except PatrError as error:  # The correction stands, and the user must see that it does.
        return f"{text}\n\n{error}"


def _correct(session: Session, action: str, text: str) -> str:
    from repl.correcting import correct

    # Another prompt may have changed this very sense.
    session.__dict__.pop("dictionary", None)
    return _show(session, "Corrected", correct(_file(session), session.dictionary, action, text))


def _senses_and_codes(session: Session, before: list[str], start: str) -> Iterable[str]:
    from ldoce_bridge.codes import sense_codes
    from ldoce_bridge.lookup import look_up

    if not before or not before[-1].isdigit():
        return headwords(session, before, start)
    senses = look_up(" ".join(before), session.dictionary).senses
    return [str(code) for sense in senses for code in sense_codes(sense).codes]


def _senses_and_types(session: Session, before: list[str], start: str) -> Iterable[str]:
    from ldoce_bridge.classification import TOUGH, TYPES, UNCONTROLLED

    is_named = before and before[-1].isdigit()
    return (*TYPES, TOUGH, UNCONTROLLED) if is_named else headwords(session, before, start)


@command("add", "WORD [POS] NUMBER CODES", topic="Dictionary", complete=headwords)
def add(session: Session, text: str) -> str:
    """Add codes to a sense, and parse the last sentence again.

    :add hate v 1 V4
    :add give up 2 T4;I0(on)
    """
    return _correct(session, "add", text)


@command("remove", "WORD [POS] NUMBER CODES", topic="Dictionary", complete=_senses_and_codes)
def remove(session: Session, text: str) -> str:
    """Remove codes from a sense, and parse the last sentence again.

    :remove believe v 1 T5      T5, T5a and T5b
    :remove warn v 1 T1(of)     only the preposition
    """
    return _correct(session, "remove", text)


@command("type", "WORD [POS] NUMBER TYPE", topic="Dictionary", complete=_senses_and_types)
def type_(session: Session, text: str) -> str:
    """Set a sense's semantic type, and parse the last sentence again.

    The types are SRaising, SEqui, ORaising, OEqui, Tough and none.
    :type prefer v 1 OEqui        for the whole sense
    :type promise v 1 V3:SEqui    for one code
    """
    return _correct(session, "type", text)


@command("undo", "[NUMBER]", topic="Dictionary")
def undo(session: Session, number: str) -> str:
    """Take back your last correction, or the one with this number in :corrections."""
    from repl.correcting import corrections_of, numbered

    mine = _file(session)
    if not number:
        return _show(session, "Undone:", mine.undo())
    file, correction = numbered([*corrections_of(session.setup)[:-1], mine], number)
    return _show(session, "Undone:", file.delete(correction))


@command("corrections", "[FILE]", topic="Dictionary", complete=files)
def corrections(session: Session, text: str) -> str:
    """List the corrections; with a file, old or new, use it in place of the present one."""
    from ldoce_bridge.corrections import Corrections
    from repl.correcting import corrections_of, listing

    if names := tuple(split_arguments(text)):
        Corrections(names[-1]).create()
        setup = replace(session.setup, corrections=names)
        setup.parser(session.parser.grammar)  # If a file cannot be read, nothing changes.
        session.setup = setup
    _refresh(session)
    again = session.answer_again() if names else ""
    return f"{listing(corrections_of(session.setup))}\n\n{again}".rstrip()
