"""Choosing what to export: the senses, and the entries that the parser would make of them."""

import re
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import lru_cache
from itertools import chain

from ldoce_bridge.lookup import look_up
from ldoce_bridge.morphology import function_words, unaccented
from ldoce_bridge.provider import DictionaryLexicon, lexicon_for
from ldoce_bridge.senses import Dictionary, Sense
from patr import Entry, FeatureStructure, Grammar, LimitError, Parser, PatrError, read_grammar
from patr.files import Source, clean_text
from patr.formats.suite import suite_items
from patr.grammar.entries import dictionary_structures
from patr.limits import current_limits

VERSION = 1
_SENTENCE_END = re.compile(r"(?<=[^\W\d_]{3}[.!?])\s+(?=[\"“(]?[A-Z])")
_WRAPPED = re.compile(r"(?m)^.*(?:(?<![.!?])\n[a-z].*)+")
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
    keeps_senses_apart: bool = False

    def sense_by_sense(self) -> "Selection":
        """The same with an entry for each sense, in order, as figures 12 and 13 have them."""

        def forms() -> Iterator[Form]:
            for form, entries in self.forms():
                each = [replace(e, senses=frozenset([n])) for e in entries for n in e.senses]
                each.sort(key=lambda e: (e.pred or "", e.category, *e.senses))
                yield form, each + [entry for entry in entries if not entry.senses]

        return replace(self, forms=forms, keeps_senses_apart=True)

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
        self.lexicon = lexicon_for(dictionary, self.grammar)
        self.parser = (
            Parser(self.grammar, lexicon=self.lexicon)
            if self.grammar
            else Parser(read_grammar("Rule S -> X."), lexicon=_Unconditional(dictionary))
        )
        self._shapes = lru_cache(_SHAPES)(self._solve)

    def senses(self, senses: Iterable[Sense]) -> Selection:
        """Every form of some senses, such as a search's."""
        listed = list(senses)
        return Selection(self, lambda: listed, lambda: self._narrowed(listed))

    def everything(self) -> Selection:
        stream = self.dictionary.all_senses
        return Selection(self, stream, lambda: self._forms(stream()))

    def words(self, words: Iterable[str]) -> Selection:
        """Every form of every sense of some words, inflected or not, with their phrasal verbs.

        A word that ends in a part of speech or a sense number, such as `marry v 1`, means no more.
        """
        senses: dict[Sense, None] = {}
        typed: dict[str, None] = {}
        guesses: dict[str, list[Entry]] = {}
        unknown: list[str] = []
        for word in dict.fromkeys(" ".join(word.split()) for word in words):
            found = look_up(word, self.dictionary)
            senses.update(dict.fromkeys(found.senses))
            if found.senses and found.word in (word, unaccented(word)):
                senses.update(dict.fromkeys(use.sense for use in self.lexicon.uses.of_form(word)))
                typed[word] = None
            elif not found.senses and not self.parser.vocabulary.is_local(word):
                if entries := self._usable(self.lexicon.guesses(word, False)):
                    guesses[word] = entries
                else:
                    unknown.append(word)
        return Selection(
            self,
            lambda: senses,
            lambda: chain(self._narrowed(senses, typed), guesses.items()),
            unknown,
            [word for word, entries in guesses.items() if entries[0].guessed],
        )

    def text(self, text: str) -> Selection:
        """The entries that the parser would use for the sentences of a text, guesses too."""
        forms: dict[str, dict[Entry, None]] = {}
        unknown: dict[str, None] = {}
        for sentence in dict.fromkeys(_sentences(text)):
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

    def _solve(self, shape: Entry) -> list[FeatureStructure]:
        if self.grammar is None:
            raise PatrError("feature structures need a PATR-II grammar")
        return dictionary_structures(self.grammar, "", shape)

    def _forms(self, senses: Iterable[Sense], typed: Iterable[str] = ()) -> Iterator[Form]:
        """Each form of some senses once, with all its entries; then the forms `typed`."""
        seen: set[str] = set()
        for form in chain((u.form for s in senses for u in self.lexicon.uses.of_sense(s)), typed):
            if form not in seen:
                seen.add(form)
                if usable := self._usable(self._entries(form)):
                    yield form, usable

    def _narrowed(self, senses: Collection[Sense], typed: Iterable[str] = ()) -> Iterator[Form]:
        """The forms of some senses, with no other senses in their entries."""
        chosen: dict[tuple[str, str, str], set[int]] = {}
        for sense in senses:
            chosen.setdefault((sense.lemma, sense.pos, sense.source), set()).add(sense.number)
        for form, entries in self._forms(senses, typed):
            narrowed = [
                replace(entry, senses=numbers)
                for entry in entries
                if (word := entry.lexeme)
                if (
                    numbers := entry.senses & chosen.get((word.lemma, word.pos, word.source), set())
                )
            ]
            if narrowed:
                yield form, narrowed

    def _entries(self, form: str) -> Sequence[Entry]:
        """The dictionary's entries that the grammar has templates for, and does not hide."""
        return self.parser.vocabulary.entries(form) if self.grammar else self.lexicon.entries(form)

    def _usable(self, entries: Iterable[Entry], last_resorts: bool = False) -> list[Entry]:
        return [
            entry
            for entry in entries
            if last_resorts or not entry.last_resort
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
            entries = self.lexicon.guesses(form, first) if guess else self._entries(form)
            wanted = (entry for entry in entries if context.issuperset(entry.needs))
            forms.setdefault(form, {}).update(dict.fromkeys(self._usable(wanted, needed)))
        return [
            token
            for token in lattice.uncovered(guesses=True)
            if token[0].isalnum() and token.lower() not in function_words()
        ]


def _sentences(text: str) -> Iterator[str]:
    """The sentences of prose, wrapped or not, or of a test suite."""
    lines = "\n".join(line.strip() for line in clean_text(text).split("\n"))
    # Lines with no full stop among them are a list of sentences, whatever their case.
    lines = _WRAPPED.sub(lambda m: m[0].replace("\n", " " if "." in m[0] else "\n"), lines)
    most = current_limits().words // 2  # Punctuation makes more tokens than there are words.
    for item in suite_items(Source("the text", lines)):
        for words in map(str.split, _SENTENCE_END.split(item.sentence)):
            yield from (" ".join(words[n : n + most]) for n in range(0, len(words), most))


class _Unconditional(DictionaryLexicon):
    """Entries that require no template, so that a parser with no grammar finds every word."""

    def entries(self, form: str) -> Sequence[Entry]:
        return [replace(entry, requires=()) for entry in super().entries(form)]

    def guesses(self, form: str, first: bool) -> Sequence[Entry]:
        return [replace(entry, requires=()) for entry in super().guesses(form, first)]
