"""Commands that open a sense's definition: its structure, its concepts, and back to terms."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING, TypeVar, cast

from patr import PatrError
from repl.output import styled
from repl.prompt.analyses import sentence_words
from repl.prompt.registry import command
from repl.prompt.session import Session

if TYPE_CHECKING:
    from ldoce_bridge.concepts import ConceptParser
    from ldoce_bridge.senses import Sense

_MOST_SENSES = 3
_Tool = TypeVar("_Tool")


def _remembered(session: Session, name: str, make: Callable[[], _Tool]) -> _Tool:
    """A tool that is kept until the dictionary is loaded again."""
    tools = session.state.setdefault(__name__, {})
    if name not in tools or tools[name][0] is not session.dictionary:
        tools[name] = session.dictionary, make()
    return cast("_Tool", tools[name][1])


def _words(session: Session, before: list[str], start: str) -> Iterable[str]:
    in_sentence = [
        word for word in sentence_words(session, before, start) if word.startswith(start)
    ]
    return in_sentence or (session.dictionary.headwords(start) if start else [])


def _kept_senses(session: Session, word: str) -> list["Sense"]:
    """The senses of a word, or of all words, that the analysis on show has kept."""
    analysis = session.last.analysis(session.index) if session.last else None
    return [
        sense
        for row in (analysis.words if analysis else ())
        if word.lower() in ("", row.form.lower(), row.lexeme.lemma.lower())
        for sense in session.dictionary.senses(row.lexeme.lemma, row.lexeme.pos)
        if sense.number in row.kept
    ]


def _looked_up(session: Session, text: str, pos: str | None = None) -> list["Sense"]:
    from ldoce_bridge.lookup import look_up, why_none

    found = look_up(text, session.dictionary, pos)
    if not found.senses:
        raise PatrError(why_none(found, session.dictionary))
    return list(found.senses)


def _quoted(text: str) -> tuple[str, str] | None:
    """What stands before a definition in quotation marks, and that definition."""
    before, mark, rest = text.partition('"')
    if mark and not rest.endswith('"'):
        raise PatrError("a quotation mark is never closed")
    return (before.strip(), rest[:-1]) if mark else None


def _senses(session: Session, text: str) -> list["Sense"]:
    from ldoce_bridge.definitions import unlisted_sense

    if quoted := _quoted(text):
        return [unlisted_sense(quoted[1], quoted[0] or "n")]
    word, _, number = text.rpartition(" ")
    word, number = (word, number) if word and number.isdecimal() else (text, "")
    kept = _kept_senses(session, word)
    if chosen := [sense for sense in kept if number in ("", str(sense.number))]:
        return chosen
    if not text:
        raise PatrError("name a word, or type a sentence that has one from the dictionary")
    return _looked_up(session, text)


@command("define", "[WORD [POS] [NUMBER]] [--trace]", topic="Meaning", complete=_words)
def define(session: Session, text: str) -> str:
    """Open a sense: the structure of its definition, and the chain of genus words above it.

    For a word of the last sentence, these are the senses that the analysis keeps.
    `:define v "to move quickly"` takes a definition; --trace shows the patterns tried.
    """
    from ldoce_bridge.definitions import Analyser
    from repl.defining import DefinitionView

    text, trace = text.replace("--trace", "").strip(), "--trace" in text
    analyser = _remembered(session, "analyser", lambda: Analyser(session.dictionary))
    senses = _senses(session, text)
    if text:
        shown = senses[:_MOST_SENSES]
    else:
        shown = list({(s.lemma, s.pos): s for s in reversed(senses)}.values())[::-1]
    lines = [DefinitionView(analyser, chain=True, trace=trace).text(sense) for sense in shown]
    if rest := [sense for sense in senses if sense not in shown]:
        example = f":define {rest[0].lemma} {rest[0].pos} {rest[0].number}"
        lines.append(styled(f"and {len(rest)} more, such as {example}", "faint"))
    return "\n".join(lines)


def _parser(session: Session) -> "ConceptParser":
    from ldoce_bridge.concepts import ConceptParser
    from ldoce_bridge.concepts.domain import DEFAULT_DOMAIN

    name = session.state.get(f"{__name__}.domain", DEFAULT_DOMAIN)
    return _remembered(session, "parser", lambda: ConceptParser(session.dictionary, name))


def _domains(session: Session, before: list[str], start: str) -> Iterable[str]:
    from ldoce_bridge.concepts import domain_names
    from repl.prompt.settings import files

    return [*domain_names(), *files(session, before, start)]


@command("domain", "[NAME_OR_FILE]", topic="Meaning", complete=_domains)
def domain(session: Session, text: str) -> str:
    """Choose the domain of :concepts and :terms, or show its slots."""
    from ldoce_bridge.concepts.domain import load_domain
    from repl.prompt.registry import split_arguments

    if text:
        name = " ".join(split_arguments(text))
        load_domain(name)
        session.state[f"{__name__}.domain"] = name
        session.state.pop(__name__, None)
    chosen = _parser(session).domain
    return f"{chosen.name}: {', '.join(chosen.slots)}"


@command("concepts", "TERM [--trace]", topic="Meaning", complete=_words)
def concepts(session: Session, text: str) -> str:
    """Show a term's frame of concepts. A definition in quotation marks will do too."""
    from ldoce_bridge.definitions import unlisted_sense
    from repl.concept_views import frames_text, parsed_senses

    text, trace = text.replace("--trace", "").strip(), "--trace" in text
    if not text:
        raise PatrError("name a term, as in `:concepts asthma`")
    quoted = _quoted(text)
    senses = [unlisted_sense(quoted[1])] if quoted else _looked_up(session, text, "n")
    return frames_text(parsed_senses(_parser(session), senses), trace)


@command("terms", "QUESTION", topic="Meaning")
def terms(session: Session, question: str) -> str:
    """Find terms by their concepts.

    For example `:terms caused by a virus and affects the liver`, or `:terms g_affects=liver`.
    """
    from ldoce_bridge.concepts import read_question
    from repl.concept_views import term_index, terms_text

    if not question:
        raise PatrError("ask a question, as in `:terms g_affects=liver`")
    parser = _parser(session)
    conditions = read_question(parser, question.strip('"'))
    index = _remembered(session, "index", lambda: term_index(parser))
    return terms_text(conditions, index.find(conditions), len(index))
