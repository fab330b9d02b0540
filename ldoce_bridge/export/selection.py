"""Choosing what to export: the senses, and the entries that the parser would make of them."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import groupby

from ldoce_bridge.lookup import senses_of_form
from ldoce_bridge.morphology import function_words
from ldoce_bridge.provider import DictionaryLexicon
from ldoce_bridge.senses import Dictionary, Sense
from patr import Entry, FeatureStructure, Grammar, LimitError, Parser, PatrError, read_grammar
from patr.grammar.entries import dictionary_structures
from patr.parsing.vocabulary import Word

VERSION = 1
_SENTENCE_END = re.compile(r"(?<=[^\W\d_]{3}[.!?])\s+(?=[\"“(]?[A-Z])")
_SHAPES = 4096

Form = tuple[str, Sequence[Entry]]


@dataclass
class Selection:
    """What is to be exported. Both streams are made afresh at each call."""

    exporter: "Exporter"
    senses: Callable[[], Iterable[Sense]]
    forms: Callable[[], Iterable[Form]]
    unknown: list[str] = field(default_factory=list)
    guessed: list[str] = field(default_factory=list)

    def heading(self, comment: str) -> str:
        name = " ".join(self.exporter.dictionary.name.split())
        return (
            f"{comment} patr export, version {VERSION}. The sense numbers are those of {name},\n"
            f"{comment} and the content stays under that dictionary's licence.\n\n"
        )


class Exporter:
    """Selects entries. With a PATR-II grammar, it keeps those that the grammar can use."""

    def __init__(self, dictionary: Dictionary, grammar: Grammar | None = None) -> None:
        self.dictionary = dictionary
        self.grammar = grammar if grammar and grammar.format == "patr" else None
        statements = self.grammar.parameters.statements if self.grammar else {}
        self.lexicon = DictionaryLexicon(dictionary, {n: s.values for n, s in statements.items()})
        self.parser = (
            Parser(self.grammar, lexicon=self.lexicon)
            if self.grammar
            else Parser(read_grammar("Rule S -> X."), lexicon=_Unconditional(dictionary))
        )
        self._shapes = lru_cache(_SHAPES)(self._solve)

    def senses(self, senses: Iterable[Sense]) -> Selection:
        """Every form of some senses, such as a search's."""
        listed = list(senses)
        return Selection(self, lambda: listed, lambda: self._forms(listed))

    def everything(self) -> Selection:
        stream = self.dictionary.all_senses
        return Selection(self, stream, lambda: self._forms(stream()))

    def words(self, words: Iterable[str]) -> Selection:
        """Every form of every sense of some words, inflected or not, with their phrasal verbs."""
        senses: dict[Sense, None] = {}
        typed: list[Form] = []
        unknown: list[str] = []
        guessed: list[str] = []
        for word in dict.fromkeys(" ".join(word.split()) for word in words):
            found = senses_of_form(word, self.lexicon.uses)
            uses = self.lexicon.uses.of_form(word)
            senses.update(dict.fromkeys([*found, *(use.sense for use in uses)]))
            if not any(use.form == word for use in uses):
                # A name in lower case, or a guess: forms that no sense has.
                entries = self._usable(word, self.lexicon.entries(word))
                if not found and not self.parser.vocabulary.is_local(word):
                    entries = self._usable(word, self.lexicon.guesses(word, False))
                    (guessed if entries else unknown).append(word)
                typed.append((word, entries))
        return Selection(
            self,
            lambda: senses,
            lambda: (form for forms in (self._forms(senses), typed) for form in forms if form[1]),
            unknown,
            guessed,
        )

    def text(self, text: str) -> Selection:
        """The entries that the parser would use for the sentences of a text, guesses too."""
        forms: dict[str, dict[Entry, None]] = {}
        unknown: dict[str, None] = {}
        for line in text.splitlines():
            for sentence in filter(str.strip, _SENTENCE_END.split(line)):
                unknown.update(dict.fromkeys(self._collect(sentence, forms)))
        senses = {
            sense: None
            for entries in forms.values()
            for entry in entries
            if entry.lexeme
            for sense in self.lexicon.lexeme_senses(entry.lexeme)
        }
        found = [(form, list(entries)) for form, entries in sorted(forms.items()) if entries]
        guessed = [form for form, entries in found if all(entry.guessed for entry in entries)]
        return Selection(self, lambda: senses, lambda: found, list(unknown), guessed)

    def structures(self, entry: Entry) -> list[FeatureStructure]:
        """What the grammar makes of an entry's templates and features."""
        return self._shapes(Entry(entry.category, entry.templates, entry.requires, entry.features))

    def own_words(self, form: str) -> Sequence[Word]:
        """The grammar's entries of a form, which a lexicon file that has the form replaces."""
        return self.parser.vocabulary.local_words(form)

    def _solve(self, shape: Entry) -> list[FeatureStructure]:
        if self.grammar is None:
            raise PatrError("feature structures need a PATR-II grammar")
        return dictionary_structures(self.grammar, "", shape)

    def _forms(self, senses: Iterable[Sense]) -> Iterator[Form]:
        for _, group in groupby(senses, lambda sense: sense.lemma.lower()):
            for form, entries in self.lexicon.entries_of_senses(list(group)):
                if usable := self._usable(form, entries):
                    yield form, usable

    def _usable(
        self, form: str, entries: Iterable[Entry], last_resorts: bool = False
    ) -> list[Entry]:
        hidden = {word.category for word in self.own_words(form)}
        return [
            entry
            for entry in entries
            if (last_resorts or not entry.last_resort) and entry.category not in hidden
            if self.grammar is None or self.structures(entry)
        ]

    def _collect(self, sentence: str, forms: dict[str, dict[Entry, None]]) -> list[str]:
        """Add a sentence's entries to `forms`, and return the words that have none."""
        lattice = self.parser.lattice(sentence)
        needed = False
        if self.grammar and any(word.last_resort for _, _, word in lattice.occurrences):
            with suppress(LimitError):
                parse = self.parser.parse_lattice(sentence, lattice)
                needed = bool(parse.count) and parse.lattice == lattice
        context = {token.lower() for token in lattice.tokens}
        # The parser merges entries, so its words say only which forms and guesses it asked for.
        asked = ((word.form, word.source, start) for start, _, word in lattice.occurrences)
        for form, guess, first in dict.fromkeys(
            (form, source.guessed or not source.lexeme, start == 0)
            for form, source, start in asked
            if isinstance(source, Entry)
        ):
            entries = self.lexicon.guesses(form, first) if guess else self.lexicon.entries(form)
            wanted = (entry for entry in entries if context.issuperset(entry.needs))
            forms.setdefault(form, {}).update(dict.fromkeys(self._usable(form, wanted, needed)))
        return [
            token
            for token in lattice.uncovered(guesses=True)
            if token[0].isalnum() and token.lower() not in function_words()
        ]


class _Unconditional(DictionaryLexicon):
    """Entries that require no template, so that a parser with no grammar finds every word."""

    def entries(self, form: str) -> Sequence[Entry]:
        return [replace(entry, requires=()) for entry in super().entries(form)]

    def guesses(self, form: str, first: bool) -> Sequence[Entry]:
        return [replace(entry, requires=()) for entry in super().guesses(form, first)]
