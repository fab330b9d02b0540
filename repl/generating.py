"""Choosing the words to generate with, for `patr generate` and `:generate`."""

from collections.abc import Iterator, Sequence
from itertools import islice

from ldoce_bridge.data import GRAMMARS
from ldoce_bridge.provider import DictionaryLexicon
from patr import Parse, Parser
from patr.files import read_source
from patr.workbench.generation import all_sentences, own_words, random_sentences

LONGEST_AT_RANDOM, LONGEST_OF_ALL = 10, 3
_SAMPLE = GRAMMARS / "bridge" / "sample-words.txt"
# A dictionary with no more headwords than this is used whole.
_SMALL = 100


def generated(
    parser: Parser, every: bool, seed: int, longest: int | None, words: Sequence[str]
) -> Iterator[Parse]:
    if every:
        return all_sentences(parser, longest or LONGEST_OF_ALL, words=words)
    return random_sentences(parser, seed=seed, longest=longest or LONGEST_AT_RANDOM, words=words)


def usual_words(parser: Parser) -> list[str]:
    """The grammar's own words, and a sample of the dictionary's that the grammar can use."""
    forms = _dictionary_forms(parser) if parser.lexicon else ()
    usable = filter(parser.vocabulary.entries, dict.fromkeys(forms))
    return [*own_words(parser.grammar), *usable]


def _dictionary_forms(parser: Parser) -> Iterator[str]:
    lexicon = parser.lexicon
    assert lexicon is not None
    headwords = list(islice(lexicon.completions(""), _SMALL + 1))
    wanted = [("", word) for word in headwords] if len(headwords) <= _SMALL else list(_sample())
    for pos, lemma in wanted:
        if isinstance(lexicon, DictionaryLexicon):
            senses = [s for s in lexicon.uses.senses(lemma.lower()) if pos in ("", s.pos)]
            yield from (use.form for sense in senses for use in lexicon.uses.of_sense(sense))
        else:
            yield lemma


def _sample() -> Iterator[tuple[str, str]]:
    for _, line in read_source(_SAMPLE).lines():
        pos, *lemmas = line.partition("#")[0].split() or [""]
        yield from ((pos, lemma) for lemma in lemmas)
