"""The words that each stretch of a sentence's tokens may be."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from patr.parsing.tokens import spellings
from patr.parsing.vocabulary import Vocabulary, Word


class Occurrence(NamedTuple):
    start: int
    end: int
    word: Word


@dataclass(frozen=True)
class Lattice:
    tokens: Sequence[str]
    occurrences: Sequence[Occurrence]
    # Whether the words are those that syntax allows, split by their selectional restrictions.
    is_selective: bool = False

    def text(self, start: int, end: int) -> str:
        return " ".join(self.tokens[start:end])

    def uncovered(self, *, guesses: bool) -> list[str]:
        """The tokens that are part of no word, with or without the help of guesses."""
        covered = {
            position
            for start, end, word in self.occurrences
            if guesses or not word.guessed
            for position in range(start, end)
        }
        return list(dict.fromkeys(t for n, t in enumerate(self.tokens) if n not in covered))

    def without_last_resorts(self) -> "Lattice":
        return replace(self, occurrences=[o for o in self.occurrences if not o.word.last_resort])


def look_up(tokens: Sequence[str], vocabulary: Vocabulary) -> Lattice:
    lower = [spellings(token.lower())[-1] for token in tokens]
    # Pairs too, since a preposition may be two words.
    context = frozenset([*lower, *(" ".join(lower[n : n + 2]) for n in range(len(lower)))])
    shouted = "".join(tokens).isupper() and sum(map(len, tokens)) > 2
    has_dictionary = vocabulary.lexicon is not None or vocabulary.grammar.has_senses
    capitals = [token[0].isupper() for token in tokens if token[0].isalpha() and len(token) > 1]
    # Case can be trusted if the writer uses capitals, but not for every word as in a title.
    is_cased = any(capitals) and not all(capitals)
    occurrences = []
    for start, token in enumerate(tokens):
        # Here a capital says nothing, so the dictionary is asked in every case.
        any_case = has_dictionary and (start == 0 or shouted)
        for end, forms in _stretches(tokens, start, vocabulary):
            words: list[Word] = []
            for form in forms:
                is_open = all(word.guessed for word in words)
                if is_open or (any_case and not any(map(vocabulary.is_own, forms))):
                    known = {(word.lexeme, word.base) for word in words}
                    found = vocabulary.words(form, context)
                    words += [word for word in found if (word.lexeme, word.base) not in known]
                elif vocabulary.is_own(form) and not any(w.lexeme is None for w in words):
                    words += vocabulary.words(form, context)
            if end == start + 1 and not any(map(vocabulary.is_local, forms)):
                names = {word.base for word in words}
                guesses = vocabulary.guesses(
                    token.lower() if shouted else token, start == 0, context
                )
                words += [word for word in guesses if word.base not in names]
            if start and token[0].isupper() and any(map(_is_likely_guess, words)):
                # Inside a sentence a capital marks a name: Sandy is seldom sandy.
                words = [w.as_last_resort() if w.lexeme and w.form.islower() else w for w in words]
            if start and is_cased and not all(word.last_resort for word in words):
                words = [word for word in words if not _is_miscased(word, token)]
            occurrences += [Occurrence(start, end, word) for word in words]
    return Lattice(tokens, occurrences)


def _is_likely_guess(word: Word) -> bool:
    return word.guessed and not word.last_resort and not word.form.islower()


def _is_miscased(word: Word, token: str) -> bool:
    """Whether case rules a last resort out. Nouns and verbs may be given a capital at will."""
    if word.lexeme is None or not word.last_resort:
        return False
    if token.islower():
        return not word.lexeme.lemma.islower()
    return token.istitle() and word.lexeme.lemma.islower() and word.lexeme.pos in ("adj", "adv")


def _stretches(
    tokens: Sequence[str], start: int, vocabulary: Vocabulary
) -> Iterator[tuple[int, list[str]]]:
    """Each end of a word that may begin at `start`, with the forms to look for."""
    for end in range(start + 1, len(tokens) + 1):
        forms = spellings(" ".join(tokens[start:end]))
        yield end, forms
        if end < len(tokens) and not any(map(vocabulary.continues, forms)):
            return
