"""Splitting a sentence into tokens. The lexicon decides: what it has stays whole."""

import re
import unicodedata
from collections.abc import Iterator

from patr.files import clean_text
from patr.limits import current_limits
from patr.parsing.vocabulary import Vocabulary

_PLAIN = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"', "„": '"', "‐": "-", "‑": "-"})
# Marks that part two words even with no space round them.
_BETWEEN_WORDS = re.compile(r"(—|–(?!\d)|--+|…|\.\.\.+|(?<=[^\W\d])[,;](?=[^\W\d]))")
_INITIALS = re.compile(r"(?:[^\W\d_]\.){2,}")
_MOST_MARKS = 12


def spellings(token: str) -> list[str]:
    """The forms under which a token may be listed, the likeliest first."""
    plain = token.translate(_PLAIN)
    forms = [token, plain, token.lower(), plain.lower()]
    return list(dict.fromkeys(forms + [plain.title()] * plain.isupper()))


def is_punctuation(token: str) -> bool:
    # An apostrophe may be a glottal stop, so it is never mere punctuation.
    return all(unicodedata.category(c)[0] == "P" and c not in "'’‘" for c in token)


def tokenize(sentence: str, vocabulary: Vocabulary) -> list[str]:
    limits = current_limits()
    chunks = clean_text(sentence).split()
    if len(chunks) > limits.words:
        raise limits.exceeded("words")
    splitter = _Splitter(vocabulary)
    tokens = [t for n, c in enumerate(chunks, 1) for t in splitter.split(c, chunks[n:])]
    ignored = vocabulary.grammar.parameters.ignored_punctuation
    tokens = [token for token in tokens if token.translate(_PLAIN) not in ignored]
    while tokens and is_punctuation(tokens[-1]) and not splitter.knows(tokens[-1]):
        tokens.pop()
    if len(tokens) > limits.words:
        raise limits.exceeded("words")
    return tokens


class _Splitter:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary

    def knows(self, token: str) -> bool:
        return any(map(self._vocabulary.knows, spellings(token)))

    def _is_own(self, token: str) -> bool:
        return any(map(self._vocabulary.is_own, spellings(token)))

    def _begins_phrase(self, text: str, following: list[str]) -> bool:
        """Whether a word of several begins here: *child's play*, but not *child's toy*."""
        for chunk in following:
            if not any(map(self._vocabulary.continues, spellings(text))):
                break
            if self.knows(text := f"{text} {chunk}") or self.knows(re.sub(r"('s|\W)+$", "", text)):
                return True
        return False

    def split(self, chunk: str, following: list[str]) -> Iterator[str]:
        # A dictionary's abbreviation must not swallow the full stop after a word: "I said no."
        stem = chunk.removesuffix(".")
        if not following and stem != chunk and self._is_own(stem) and not self._is_own(chunk):
            yield from (stem, ".")
        elif self.knows(chunk) or self._begins_phrase(chunk, following):
            yield chunk
        else:
            for piece in filter(None, _BETWEEN_WORDS.split(chunk)):
                whole = _BETWEEN_WORDS.fullmatch(piece)
                yield from [piece] if whole else self._peeled(piece, _MOST_MARKS)

    def _peeled(self, token: str, marks: int) -> list[str]:
        """A token with the punctuation and clitics at its ends set apart."""
        if len(token) < 2 or not marks or self.knows(token):
            return [token]
        if self._vocabulary.lexicon and _INITIALS.fullmatch(token):
            return [token]
        if (self._is_mark(token[0]) and not token[1].isdigit()) or self._is_symbol(token[0]):
            return [token[0], *self._peeled(token[1:], marks - 1)]
        if self._is_mark(token[-1]):
            return [*self._peeled(token[:-1], marks - 1), token[-1]]
        plain = token.translate(_PLAIN).lower()
        for clitic in self._vocabulary.clitics:
            if plain.endswith(clitic) and plain != clitic:
                host = self._peeled(token[: -len(clitic)], marks - 1)
                if self._vocabulary.lexicon or all(map(self.knows, host)):
                    return [*host, token[-len(clitic) :]]
        return [token]

    def _is_mark(self, character: str) -> bool:
        if character.translate(_PLAIN) in self._vocabulary.grammar.parameters.ignored_punctuation:
            return True
        return is_punctuation(character) or self._is_symbol(character)

    def _is_symbol(self, character: str) -> bool:
        """Brackets and quotes, and such signs as $ if the grammar has them."""
        kind = unicodedata.category(character)
        opens = kind == "Ps" or character in '"“'
        return opens or (kind[0] == "S" and self._vocabulary.is_local(character))
