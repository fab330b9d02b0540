"""Commands that say why: :why, :choose, :reject and :check."""

from collections.abc import Iterable

from patr import Parse, PatrError
from repl.prompt.analyses import sentence_words
from repl.prompt.registry import command
from repl.prompt.session import Session

_HOW_TO_CHOOSE = ":choose N keeps the analyses that give an answer, and :reject N the others."


@command("why", "[all | WORD [SENSE]]", topic="Analyses", complete=sentence_words)
def why(session: Session, text: str) -> str:
    """Say why there is no analysis, or what tells the analyses apart.

    `:why all` gives every alternative, and the equations that pass each value on.
    `:why persuade` says why senses of a word are dropped, and `:why persuade 1` why that one is.
    """
    from patr.workbench.why_dropped import why_dropped
    from repl.explaining import why_text

    if text in ("", "all") or session.parse.analysis(0) is None:
        return why_text(session.parse, text == "all", _HOW_TO_CHOOSE)
    word, _, last = text.rpartition(" ")
    if word and last.isdecimal() and len(last) < 10:
        return "\n".join(map(str, why_dropped(session.parse, word, int(last))))
    return "\n".join(map(str, why_dropped(session.parse, text)))


def _narrow(session: Session, text: str, is_wanted: bool) -> str:
    from patr.workbench.why_so import why_so
    from repl.explaining import numbers, why_text

    chosen = [n if is_wanted else -n for n in numbers(text)]
    parse = why_so(session.parse).choose(
        [n for n in chosen if n >= 0], [-n for n in chosen if n < 0]
    )
    session.state[__name__] = (_whole(session), parse)
    session.last, session.index = parse, 0
    return session.show() if parse.count == 1 else why_text(parse, False, _HOW_TO_CHOOSE)


def _whole(session: Session) -> Parse:
    """The last sentence's parse before any choice."""
    whole, narrowed = session.state.get(__name__, (None, None))
    return whole if whole is not None and narrowed is session.parse else session.parse


@command("choose", "[NUMBER...]", topic="Analyses")
def choose(session: Session, text: str) -> str:
    """Keep the analyses that give these answers of :why; with none, bring all back."""
    from repl.explaining import why_text

    if text:
        return _narrow(session, text, True)
    session.last, session.index = _whole(session), 0
    return why_text(session.parse, False, _HOW_TO_CHOOSE)


@command("reject", "NUMBER...", topic="Analyses")
def reject(session: Session, text: str) -> str:
    """Set aside the analyses that give these answers of :why."""
    return _narrow(session, text, False)


def _codes(_: Session, __: list[str], ___: str) -> Iterable[str]:
    from patr.workbench.checks import CODES

    return ["all", *CODES]


@command("check", "[all | CODE...]", topic="Grammar", complete=_codes)
def check(session: Session, text: str) -> str:
    """Look for mistakes in the grammar.

    It shows a few findings of each code. `:check all` lists every one, and `:check CODE` those of
    one code.
    """
    from patr.workbench.checks import CODES, check_grammar
    from repl.explaining import findings_text

    wanted = set(text.split()) - {"all"}
    if unknown := sorted(wanted - CODES.keys()):
        raise PatrError(f"there is no check called {unknown[0]}; the codes are {', '.join(CODES)}")
    findings = check_grammar(session.parser, CODES.keys() - wanted if wanted else ())
    return findings_text(findings, bool(text), ":check all lists them")
