"""Commands that follow a word, or a code field, through the stages of the bridge."""

from collections.abc import Iterable, Iterator
from dataclasses import replace
from itertools import chain

from patr import PatrError
from patr.render.matrix import matrix
from repl.output import screen, styled
from repl.prompt.completers import files
from repl.prompt.registry import command, split_arguments
from repl.prompt.session import Session

_LINES_AROUND = 3


def headwords(session: Session, before: list[str], start: str) -> Iterable[str]:
    """The last sentence's words, the dictionary's, and after a word its parts of speech."""
    if before:
        return [sense.pos for sense in session.dictionary.senses(" ".join(before))]
    recent = [row.lexeme.lemma for row in session.last.words] if session.last else []
    known = session.dictionary.headwords(start) if len(start) > 1 else ()
    return [*recent, *(word for word in known if " " not in word)]


@command("lookup", "WORD [POS] [NUMBER]", topic="Dictionary", complete=headwords, aliases=("l",))
def lookup(session: Session, text: str) -> str:
    """Follow a word from its codes to its frames, templates and feature structures.

    :lookup took         its senses, as many and as fully as the screen allows
    :lookup take v       every sense of the verb
    :lookup take v 3     one sense through every stage, with the grammar's feature structures
    """
    from ldoce_bridge.lookup import look_up, why_none
    from ldoce_bridge.structures import Realiser
    from repl.word_views import found_text

    if not text:
        raise PatrError("name a word, such as :lookup persuade or :lookup persuade v 2")
    dictionary, (width, height) = session.dictionary, screen()
    found = look_up(text.strip('"'), dictionary)
    own = list(_own_lines(session, found.word, width, whole=not found.senses))
    if not found.senses:
        return "\n".join(own or [why_none(found, dictionary), *_guesses(session, found.word)])
    own = own or _guesses(session, found.word)
    if len(found.senses) == 1 or text[-1].isdigit():
        realiser = Realiser(dictionary, session.parser.grammar)
        return "\n".join([*own, found_text(found, width, realiser=realiser)])
    # Less and less is shown until it fits, but a part of speech that is named has all its senses.
    limits = [None, *range(height, 0, -1)] if found.word == text.strip('"') else [None]
    briefer = (found_text(found, width, brief=True, most=most) for most in limits)
    for shown in chain([found_text(found, width)], briefer):
        if shown.count("\n") + len(own) + _LINES_AROUND < height:
            break
    first = max(found.senses, key=lambda sense: sense.frequency)
    hint = f":lookup {found.word} {first.pos} {first.number} follows one sense to its structures."
    return "\n".join([*own, shown, styled(hint, "faint")])


def _own_lines(session: Session, form: str, width: int, whole: bool) -> Iterator[str]:
    vocabulary = session.parser.vocabulary
    words = vocabulary.local_words(form) or vocabulary.local_words(form.lower())
    if words and not whole:
        categories = ", ".join(dict.fromkeys(word.category for word in words))
        yield f"{styled(form, 'strong')} is also the grammar's own word, as {categories}"
        return
    for word in words:
        place = vocabulary.entry_of(word).place
        yield f"{styled(f'{word.form} {word.category}', 'strong')} ({place})"
        yield matrix(
            vocabulary.structure(word), vocabulary.grammar.parameters.attribute_order, width
        )


def _guesses(session: Session, form: str) -> list[str]:
    words = session.parser.vocabulary.guesses(form, False, frozenset())
    kinds = dict.fromkeys(f"{w.category} ({getattr(w.source, 'frame', '')})" for w in words)
    return [f"In a sentence {form} may be {', '.join(kinds)}."] * bool(kinds)


@command("codes", "FIELD", topic="Dictionary")
def codes(_: Session, field: str) -> str:
    """Decompact a grammar code field, such as T1,5a;V3, and show its frames and templates."""
    from ldoce_bridge.lookup import explain_field
    from repl.word_views import coded_lines

    return "\n".join(coded_lines(explain_field(field), screen().columns))


@command("export", "FILE [WORD...] [OPTION...]", topic="Dictionary", complete=files)
def export(session: Session, text: str) -> str:
    """Write the entries of some words, or of the last sentence, as a lexicon.

    The file's ending chooses the format: .patr, .lex, .fcfg, .dict or .json.
    :export last.patr                       the words of the last sentence
    :export verbs.lex marry persuade        every form of these words
    :export story.patr --text story.txt     the words of a text
    :export raising.dict --type ORaising    the senses that a search finds; --all for every one
    A file that is no earlier export is replaced only with --replace.
    """
    from repl.exporting import export_from_prompt

    sentence = session.last.sentence if session.last else ""
    setup = replace(session.setup, dictionaries=session.parser.dictionaries)
    export_from_prompt(setup, session.parser.grammar, split_arguments(text), sentence)
    return ""
