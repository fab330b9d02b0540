"""Splitting a line that holds several sentences."""

import re
from collections.abc import Iterator
from itertools import pairwise

from patr.files import clean_text
from patr.parsing.tokens import spellings
from patr.parsing.vocabulary import Vocabulary

# A word with a sentence's last mark written against it, inside any quotation marks or brackets.
_ENDING = re.compile(r"""["“‘(]*(?P<word>.*[^.?!"”’')])(?P<mark>\.|[?!]+)(?P<closing>["”’')]*)""")


def split_sentences(line: str, vocabulary: Vocabulary) -> Iterator[str]:
    """The sentences of a line. A mark that is part of a word, as in *Dr.*, ends none."""
    chunks = clean_text(line).split()
    start = open_quotes = open_brackets = 0
    for end, (chunk, following) in enumerate(pairwise(chunks), 1):
        open_quotes = (open_quotes + sum(map(chunk.count, '"“”„'))) % 2
        open_brackets = max(0, open_brackets + chunk.count("(") - chunk.count(")"))
        if not open_quotes and not open_brackets and _ends(chunk, following, vocabulary):
            yield " ".join(chunks[start:end])
            start = end
    yield " ".join(chunks[start:]) if start else line


def _ends(chunk: str, following: str, vocabulary: Vocabulary) -> bool:
    if not (match := _ENDING.fullmatch(chunk)) or not any(map(str.isalnum, following)):
        return False
    word, marked = match["word"], match["word"] + match["mark"]
    has_capital = following.lstrip("\"“‘'(")[:1].isupper()
    if any(map(vocabulary.is_local, spellings(marked))) or vocabulary.continues(marked):
        return False
    if any(map(vocabulary.knows, spellings(marked))):
        # A dictionary's abbreviation, unless the grammar has the word: "I said no. He left."
        return has_capital and any(map(vocabulary.is_local, spellings(word)))
    if match["closing"]:
        return has_capital
    is_initial = len(word.rpartition(".")[2]) == 1 and word[-1].isalpha()
    return not (match["mark"] == "." and is_initial and vocabulary.lexicon is not None)
