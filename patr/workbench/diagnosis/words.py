"""What may be wrong with the words themselves: one is unknown, or lacks a frame."""

from collections.abc import Iterable, Iterator, Sequence

from patr.lexicon import Adviser, Amendment, Entry
from patr.parsing.lattice import Lattice
from patr.parsing.tokens import spellings
from patr.parsing.vocabulary import Vocabulary
from patr.workbench.diagnosis.causes import Cause
from patr.workbench.diagnosis.search import Invention
from patr.workbench.wording import listed

_MOST_FRAMES = 8
# A word's complements begin within so many words of it.
_REACH = 8


def dictionary_entries(vocabulary: Vocabulary, token: str) -> list[Entry]:
    """All the dictionary's entries for a word, whether or not the grammar can use them."""
    lexicon = vocabulary.lexicon
    return (
        [entry for form in spellings(token) for entry in lexicon.entries(form)] if lexicon else []
    )


def unknown_cause(vocabulary: Vocabulary, token: str) -> Cause:
    if entries := dictionary_entries(vocabulary, token):
        return _unusable_cause(vocabulary, token, entries)
    near = vocabulary.near(token)
    hint = f" Near spellings: {', '.join(near)}." if near else ""
    headline = f'The word "{token}" is unknown.{hint}'
    return Cause(headline, facts={"kind": "unknown", "word": token, "near": near})


def _unusable_cause(vocabulary: Vocabulary, token: str, entries: Sequence[Entry]) -> Cause:
    facts = {
        "kind": "unusable",
        "word": token,
        "frames": list(dict.fromkeys(entry.frame for entry in entries)),
        "templates": undefined_templates(vocabulary, entries),
    }
    headline = f'The dictionary has "{token}", but in no frame that can be used here.'
    return Cause(headline, list(_frame_lines(vocabulary, entries)), facts=facts)


def undefined_templates(vocabulary: Vocabulary, entries: Iterable[Entry]) -> list[str]:
    names = (name for entry in entries for name in entry.requires)
    return [name for name in dict.fromkeys(names) if name not in vocabulary.grammar.templates]


def _frame_lines(vocabulary: Vocabulary, entries: Sequence[Entry]) -> Iterator[str]:
    usable = [entry for entry in entries if not undefined_templates(vocabulary, [entry])]
    if usable:
        yield f"Its frames: {frames_text(usable)}."
    if others := [entry for entry in entries if entry not in usable]:
        names = listed(undefined_templates(vocabulary, others), "or", 4)
        also = "also " * bool(usable)
        yield f"It {also}has {frames_text(others, 4)}, but the grammar defines no {names}."


def frames_text(entries: Iterable[Entry], most: int = _MOST_FRAMES) -> str:
    frames = list(dict.fromkeys(entry.frame or entry.category for entry in entries))
    more = f" and {len(frames) - most} more" if len(frames) > most else ""
    return " | ".join(frames[:most]) + more


def inventions(vocabulary: Vocabulary, lattice: Lattice) -> dict[Invention, Amendment]:
    """The frames that the sentence's words lack, and that the grammar could use."""
    lexicon = vocabulary.lexicon
    if not isinstance(lexicon, Adviser):
        return {}
    found = {}
    lower = [token.lower() for token in lattice.tokens]
    for start, token in enumerate(lattice.tokens):
        forms = spellings(token)
        hidden = {word.category for form in forms for word in vocabulary.local_words(form)}
        usable = {entry.lexeme for form in forms for entry in vocabulary.entries(form)}
        for form in forms:
            for amendment in lexicon.amendments(form, lower[start + 1 : start + 1 + _REACH]):
                entry = amendment.entry
                is_wanted = entry.lexeme in usable if hidden else True
                if is_wanted and not undefined_templates(vocabulary, [entry]):
                    found[Invention(start, start + 1, form, entry)] = amendment
    return found


def frame_cause(vocabulary: Vocabulary, token: str, amendment: Amendment) -> Cause:
    lexeme, frame = amendment.entry.lexeme, amendment.entry.frame
    assert lexeme is not None
    entries = [entry for entry in dictionary_entries(vocabulary, token) if entry.lexeme == lexeme]
    headline = (
        f'"{token}" needs the frame {frame}, which no sense of {lexeme.lemma} {lexeme.pos} has'
    )
    advice = f"If it should, add the code {amendment.code}: {'  or  '.join(amendment.commands)}"
    facts = {
        "kind": "frame",
        "word": token,
        "lemma": lexeme.lemma,
        "pos": lexeme.pos,
        "source": lexeme.source,
        "frame": frame,
        "frames": list(dict.fromkeys(entry.frame for entry in entries)),
        "templates": undefined_templates(vocabulary, entries),
        "code": amendment.code,
        "corrections": list(amendment.commands),
    }
    return Cause(
        f"{headline}.",
        [*_frame_lines(vocabulary, entries), advice],
        facts=facts,
        brief=f"{headline} ({amendment.commands[0]}).",
        key=(token, lexeme),
        lexical=2,
    )
