"""Commands for types and the knowledge base."""

from collections.abc import Iterable
from typing import TYPE_CHECKING

from patr import PatrError
from repl.prompt.completers import files, words
from repl.prompt.registry import command, split_arguments
from repl.prompt.session import Session

if TYPE_CHECKING:
    from ldoce_bridge.knowledge import KnowledgeBase
    from patr.typed.system import TypeSystem


def _knowledge(session: Session) -> "KnowledgeBase":
    """Made afresh each time, so that a file of psorts is read as it is now."""
    from ldoce_bridge.knowledge import KnowledgeBase

    return KnowledgeBase(session.dictionary, session.state.get(__name__, ()))


def _types(session: Session) -> "TypeSystem":
    from ldoce_bridge.knowledge.settings import TYPES
    from patr.grammar.loading import load_types

    return session.parser.grammar.types or load_types(TYPES)


def _type_names(session: Session, _: list[str], __: str) -> Iterable[str]:
    return sorted(type_.name for type_ in _types(session).hierarchy)


@command("knowledge", "[NOUN [NUMBER]]", topic="Meaning", complete=words)
def knowledge(session: Session, text: str) -> str:
    """Show a noun's typed entries, and where each value comes from.

    With no noun: the senses that the last analysis keeps of its nouns, the first of each.
    """
    from repl.knowledge_views import entries_named, entry_text, no_noun_text

    base = _knowledge(session)
    if text:
        if not (entries := entries_named(base, text)):
            raise PatrError(no_noun_text(base, text))
    else:
        nouns = [word for word in session.analysis.words if word.lexeme.pos == "n" and word.kept]
        entries = [e for w in nouns for e in entries_named(base, f"{w.lexeme.lemma} {w.kept[0]}")]
    return "\n\n".join(entry_text(base, entry) for entry in entries) or "It has no dictionary noun."


@command("ancestors", "NOUN...", topic="Meaning", complete=words)
def ancestors(session: Session, text: str) -> str:
    """Draw all that the entries of some nouns inherit from."""
    from repl.knowledge_views import entries_named, inheritance, inheritance_text, no_noun_text

    base = _knowledge(session)
    names = []
    for word in [text] if entries_named(base, text) else split_arguments(text):
        if not (entries := entries_named(base, word)):
            raise PatrError(no_noun_text(base, word))
        names += [entry.name for entry in entries]
    if not names:
        raise PatrError("name a noun")
    return inheritance_text(base, inheritance(base, names))


@command("psorts", "[FILE...]", topic="Meaning", complete=files)
def psorts(session: Session, text: str) -> str:
    """Correct the knowledge base with these files of psorts; with none, stop using them."""
    from ldoce_bridge.knowledge import KnowledgeBase

    chosen = split_arguments(text)
    warnings = KnowledgeBase(session.dictionary, chosen).warnings
    session.state[__name__] = chosen
    return "\n".join([*map(str, warnings), f"Using {', '.join(chosen) or 'no file of psorts'}."])


@command("types", "[TYPE]", topic="Grammar", complete=_type_names)
def types(session: Session, text: str) -> str:
    """Draw the type hierarchy, or describe one type.

    The types are the grammar's, or the knowledge base's if it declares none.
    """
    from repl.knowledge_views import type_named, type_text, types_text

    system = _types(session)
    return type_text(system, type_named(system, text)) if text else types_text(system)
