"""The words that a parser knows: the grammar's own entries, then the dictionary's."""

from collections import Counter
from collections.abc import Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from pathlib import PurePath

from patr.errors import SourceError
from patr.features.editing import changed, restricted
from patr.features.structure import FeatureStructure
from patr.features.terms import EMPTY, Path, Term, one_of, under
from patr.features.unifier import UnificationError, Unifier
from patr.grammar.entries import as_word_entry, dictionary_structures, entry_structures
from patr.grammar.grammar import Grammar
from patr.grammar.labels import read_label
from patr.grammar.statements import ANY, WordEntry, is_terminal, terminal_category
from patr.lexicon import Entry, Lexeme, Lexicon

_REMEMBERED = 2048


@dataclass(frozen=True, eq=False, slots=True)
class Word:
    """One feature structure for one form: what a lexical edge is made from."""

    form: str
    category: str
    # The structure less what `additions` and `senses` say, so that many words can share it.
    base: FeatureStructure
    source: WordEntry | Entry
    additions: tuple[tuple[Path, str], ...] = ()
    lexeme: Lexeme | None = None
    # Each sense that can be used so, with the frame that allows it.
    frames: tuple[tuple[int, str], ...] = ()
    # Words with one reading are one word to the counting of analyses; None is like no other.
    reading: Hashable = None
    cost: float = 0.0

    @property
    def senses(self) -> frozenset[int]:
        return frozenset(sense for sense, _ in self.frames)

    @property
    def guessed(self) -> bool:
        source = self.source
        return (source if isinstance(source, Entry) else read_label(source.reading)).guessed

    @property
    def last_resort(self) -> bool:
        source = self.source
        return (source if isinstance(source, Entry) else read_label(source.reading)).last_resort

    def as_last_resort(self) -> "Word":
        source = self.source
        if isinstance(source, Entry):
            return replace(self, source=replace(source, last_resort=True))
        label = read_label(source.reading)._replace(last_resort=True)
        return replace(self, source=source._replace(reading=str(label)))

    def narrowed(self, senses: Iterable[int]) -> "Word":
        kept = set(senses)
        return replace(self, frames=tuple(pair for pair in self.frames if pair[0] in kept))


class Vocabulary:
    def __init__(self, grammar: Grammar, lexicon: Lexicon | None) -> None:
        self.grammar = grammar
        self.lexicon = lexicon
        # Mistakes in entries, which show only when an entry is first used.
        self.warnings: list[SourceError] = []
        self._terminals = {c[1:-1] for c in grammar.categories if is_terminal(c)}
        phrases = [form.split(" ") for form in grammar.entries if " " in form]
        self._phrase_parts = {part for p in phrases if self.is_own(" ".join(p)) for part in p}
        self._phrase_starts = {" ".join(p[:n]) for p in phrases for n in range(1, len(p))}
        self.local_words = lru_cache(_REMEMBERED)(self._local_words)
        self.entries = lru_cache(_REMEMBERED)(self._entries)
        self._bases = lru_cache(_REMEMBERED)(lambda e: dictionary_structures(grammar, "", e))
        self._words_of = lru_cache(_REMEMBERED)(self._dictionary_words)
        self._restricted = lru_cache(_REMEMBERED)(restricted)

    def is_local(self, form: str) -> bool:
        return form in self.grammar.entries or form in self._terminals

    def is_own(self, form: str) -> bool:
        """Whether a form is local, and not merely exported from a dictionary."""
        entries = self.grammar.entries.get(form, ())
        return form in self._terminals or any(not entry.reading for entry in entries)

    def knows(self, form: str) -> bool:
        """Whether a form is a word, or part of one that has several."""
        return self.is_local(form) or form in self._phrase_parts or bool(self.entries(form))

    def continues(self, form: str) -> bool:
        return form in self._phrase_starts or bool(self.lexicon and self.lexicon.continues(form))

    @cached_property
    def clitics(self) -> list[str]:
        """The grammar's words that may be written against the word before, longest first."""
        forms = (*filter(self.is_own, self.grammar.entries), *sorted(self._terminals))
        return sorted((f for f in forms if "'" in f[:2] and " " not in f), key=len, reverse=True)

    def words(self, form: str, context: frozenset[str] | None = None) -> Sequence[Word]:
        """The words spelt exactly `form`, less those that need a word which `context` lacks."""
        return (*self.local_words(form), *self._usable(form, self.entries(form), context))

    def guesses(self, form: str, first: bool, context: frozenset[str]) -> Sequence[Word]:
        guesses = self.lexicon.guesses(form, first) if self.lexicon else ()
        return self._usable(form, guesses, context)

    def words_of_entry(self, form: str, entry: Entry) -> Sequence[Word]:
        """The words that a dictionary's entry would give, whether or not the dictionary has it."""
        return self._dictionary_words(form, (entry,))

    def near(self, form: str) -> list[str]:
        """A few known words that are spelt nearly like `form`."""
        from rapidfuzz.distance import OSA
        from rapidfuzz.process import extract

        forms = [*self.grammar.entries, *sorted(self._terminals)]
        forms += self.lexicon.near(form) if self.lexicon else ()
        most = 1 if len(form) < 5 else 2
        found = extract(
            form,
            dict.fromkeys(forms).keys(),
            scorer=OSA.distance,
            processor=str.lower,
            score_cutoff=most,
        )
        return [near for near, _, _ in found if near != form]

    def structure(self, word: Word, senses: Iterable[int] | None = None) -> FeatureStructure:
        """A word's whole structure, with `senses` in place of its own if they are given."""
        additions: list[tuple[Path, Term]] = list(word.additions)
        if numbers := word.senses if senses is None else set(senses):
            additions.append((self.grammar.parameters.sense_path, one_of(map(str, numbers))))
        if not additions:
            return word.base
        unifier = Unifier()
        root = unifier.add(word.base)
        for path, value in additions:
            # What the grammar's templates say of these paths stands.
            with suppress(UnificationError):
                trial = unifier.copy()
                root, unifier = trial.unify(root, under(path, value)), trial
        return unifier.freeze(root)

    def chart_structure(self, word: Word, restrictor: frozenset[str]) -> FeatureStructure:
        paths = [path for path, _ in word.additions]
        paths += [self.grammar.parameters.sense_path] * bool(word.frames)
        if all(restrictor.intersection(p) and word.base.term_at(p) is None for p in paths):
            return self._restricted(word.base, restrictor)
        return self._restricted(self.structure(word), restrictor)

    def entry_of(self, word: Word) -> WordEntry:
        """The statement that a word was made from; a dictionary's is put in the grammar's terms."""
        source = word.source
        return (
            source
            if isinstance(source, WordEntry)
            else as_word_entry(self.grammar, word.form, source)
        )

    def words_from(self, entries: Iterable[WordEntry]) -> list[Word]:
        """The words that entries in the grammar's own terms stand for."""
        words = [
            Word(
                entry.form,
                self._category(structure, entry),
                structure,
                entry,
                cost=read_label(entry.reading).cost,
            )
            for entry in entries
            for structure in entry_structures(self.grammar, entry, self._warn)
        ]
        return self._apart_where_named(_merged(self._with_lexemes(words)))

    def _warn(self, warning: SourceError) -> None:
        if all(warning.place != known.place for known in self.warnings):
            self.warnings.append(warning)

    def _category(self, structure: FeatureStructure, entry: WordEntry | Entry) -> str:
        return structure.atom(self.grammar.parameters.category_feature) or entry.category or ANY

    def _local_words(self, form: str) -> list[Word]:
        entries = self.grammar.entries.get(form, [])
        if form in self._terminals:
            entries = [
                *entries,
                WordEntry(form, (), self.grammar.roots[0].place, terminal_category(form)),
            ]
        return self.words_from(entries)

    def _with_lexemes(self, words: list[Word]) -> Iterator[Word]:
        """Treat the paper's `w_sense` entries as a dictionary's senses."""
        parameters = self.grammar.parameters

        def senses(word: Word) -> list[int]:
            if not isinstance(word.source, WordEntry) or word.source.reading is None:
                return []
            atoms = word.base.atoms(*parameters.sense_path)
            return sorted(int(atom) for atom in atoms if atom.isdecimal() and len(atom) < 10)

        def headword(word: Word) -> tuple[str, str]:
            return word.base.atom(*parameters.pred_path) or word.form, word.category.lower()

        every: dict[tuple[str, str], set[int]] = {}
        for word in words:
            every.setdefault(headword(word), set()).update(senses(word))
        disjuncts: Counter[int] = Counter()
        for word in words:
            if not senses(word) or not isinstance(entry := word.source, WordEntry):
                yield word
                continue
            numbers = tuple(sorted(every[headword(word)]))
            lexeme = Lexeme(*headword(word), PurePath(entry.place.file).name, numbers)
            disjuncts[id(entry)] += 1
            label = read_label(entry.reading).reading
            meaning = word.base.atom(*parameters.pred_path) or word.form.lower()
            unifier = Unifier()
            base = changed(unifier, unifier.add(word.base), parameters.sense_path, lambda _: EMPTY)
            yield replace(
                word,
                base=unifier.freeze(base),
                lexeme=lexeme,
                frames=tuple((n, label) for n in senses(word)),
                reading=(meaning, label, word.category, disjuncts[id(entry)]) if label else None,
            )

    def _entries(self, form: str) -> tuple[Entry, ...]:
        """The dictionary's entries that the grammar has templates for, and does not hide."""
        if self.lexicon is None:
            return ()
        hidden = {word.category for word in self.local_words(form)}
        if path := self.grammar.parameters.hiding_path:
            hidden.update(*(word.base.atoms(*path) for word in self.local_words(form)))
        defined = self.grammar.templates
        return tuple(
            entry
            for entry in self.lexicon.entries(form)
            if entry.category not in hidden and all(name in defined for name in entry.requires)
        )

    def _usable(
        self, form: str, entries: Iterable[Entry], context: frozenset[str] | None
    ) -> list[Word]:
        wanted = tuple(e for e in entries if context is None or context.issuperset(e.needs))
        return self._words_of(form, wanted) if wanted else []

    def _dictionary_words(self, form: str, entries: tuple[Entry, ...]) -> list[Word]:
        parameters = self.grammar.parameters
        words = []
        for entry in entries:
            additions: list[tuple[Path, str]] = [((parameters.lexical_feature,), form)]
            if entry.pred is not None:
                additions.append((parameters.pred_path, entry.pred))
            shape = Entry(entry.category, entry.templates, entry.requires, entry.features)
            for disjunct, base in enumerate(self._bases(shape)):
                allowed = base.atoms(*parameters.sense_path)
                senses = [n for n in sorted(entry.senses) if not allowed or str(n) in allowed]
                if senses or not entry.senses:
                    category = self._category(base, entry)
                    reading = (entry.lexeme, entry.reading, category, disjunct)
                    frames = tuple((n, entry.frame) for n in senses)
                    words.append(
                        Word(
                            form,
                            category,
                            base,
                            entry,
                            tuple(additions),
                            entry.lexeme,
                            frames,
                            reading if entry.lexeme else None,
                            entry.cost,
                        )
                    )
        return self._apart_where_named(_merged(words))

    def _apart_where_named(self, words: list[Word]) -> list[Word]:
        """Give each sense that the grammar asks for a word of its own, so that the forest shows
        which survive. The words keep one reading, and so still make one analysis."""
        named = self.grammar.senses_named
        result = []
        for word in words:
            apart = {sense for sense in word.senses if str(sense) in named}
            groups = [
                group for group in (*({n} for n in sorted(apart)), word.senses - apart) if group
            ]
            whole = replace(word, reading=word.reading or word)
            result += [whole.narrowed(group) for group in groups] if len(groups) > 1 else [word]
        return result


def _merged(words: Iterable[Word]) -> list[Word]:
    """One word for the senses of a lexeme that this grammar gives the same structure."""
    merged: dict[Hashable, Word] = {}
    for word in words:
        by_dictionary = word.lexeme or isinstance(word.source, Entry)
        key = (word.lexeme, word.base, word.additions, word.last_resort) if by_dictionary else word
        if (known := merged.get(key)) is None:
            merged[key] = word
        else:
            frames = tuple(dict.fromkeys(known.frames + word.frames))
            merged[key] = replace(known, frames=frames, cost=min(known.cost, word.cost))
    return list(merged.values())
