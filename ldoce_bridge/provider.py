"""The lexicon that the parser asks for words: Boguraev and Briscoe (1987), section 5."""

import math
import re
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import lru_cache

from ldoce_bridge import usage
from ldoce_bridge.dictionaries import UnknownDictionaryError, open_dictionary
from ldoce_bridge.frames import Frame
from ldoce_bridge.morphology import (
    BASE,
    derivations,
    function_words,
    numeral_templates,
    tags,
    unaccented,
)
from ldoce_bridge.senses import Dictionary, Sense
from ldoce_bridge.spelling import near_spellings
from ldoce_bridge.templates import (
    CATEGORIES,
    NAME,
    frame_templates,
    mark_templates,
    required_templates,
)
from ldoce_bridge.uses import Use, Uses
from patr.errors import PatrError
from patr.grammar.grammar import Grammar
from patr.lexicon import Amendment, Entry, Lexeme, LexiconRequest, UnusedFrame
from patr.parsing.selection import Selector
from patr.ranking.scorer import Scorer

FeaturePath = tuple[str, ...]
Parameters = Mapping[str, tuple[str | tuple[str, ...], ...]]

_PATHS = {
    "preposition path": ("prep",),
    "particle path": ("particle",),
    "ref path": ("head", "trans", "ref"),
    "qualia path": ("head", "qualia"),
    "subject qualia path": ("head", "subj", "qualia"),
    "object qualia path": ("comp1", "head", "qualia"),
}
_WORD = re.compile(r"[^\W\d_]\w*(?:[-&]\w+|['’]\w{3,})*|(?:[^\W\d_]\.){2,}")
_COMPOUND = re.compile(r"\w+(?:-\w+)+")
# What a sense that no corpus has counted is worth, in occurrences, if it is the first.
_UNSEEN = 0.5
_GUESS_COST = 3.0
_OTHER_CASE_COST = 2.0
# A phrasal verb is tried only where its other words are, and is then likelier than its share says.
_PARTICLE_BONUS = 3.0
_PREPOSITION_BONUS = 2.0
# A complement that a wider one includes gives the same analysis: "to be" is an infinitive.
_WIDER = {"AuxInf": "Inf", "PWh": "PP"}
_PLAIN_KINDS = {"n": "U", "adj": "B", "adv": ""}


def open_lexicon(request: LexiconRequest) -> "DictionaryLexicon | None":
    """The provider that `patr` finds by entry point."""
    try:
        dictionary = open_dictionary(request.names, request.corrections)
    except UnknownDictionaryError:
        return None
    return DictionaryLexicon(dictionary, request.parameters)


def lexicon_for(dictionary: Dictionary, grammar: Grammar | None) -> "DictionaryLexicon":
    """A dictionary's entries, with their features at the paths that a grammar asks for."""
    statements = grammar.parameters.statements if grammar else {}
    return DictionaryLexicon(dictionary, {name: s.values for name, s in statements.items()})


class DictionaryLexicon:
    """Makes entries on demand, word by word."""

    def __init__(self, dictionary: Dictionary, parameters: Parameters | None = None) -> None:
        self.dictionary = dictionary
        self.uses = Uses(dictionary)
        self._paths = {name: _path(parameters or {}, name) for name in _PATHS}
        self._entries = lru_cache(maxsize=2048)(self._make_entries)
        self._begins = lru_cache(maxsize=8192)(self._begins_headword)

    def entries(self, form: str) -> Sequence[Entry]:
        return self._entries(form)

    def continues(self, form: str) -> bool:
        candidates = self.uses.morphology.candidates(form.lower())
        return any(self._begins(lemma) for lemma in dict.fromkeys(c[0] for c in candidates))

    def guesses(self, form: str, first: bool) -> Sequence[Entry]:
        lower = form.lower()
        if templates := numeral_templates(lower):
            kind = templates[0]
            return [Entry("Num", ("Num", *templates), (kind,), pred=lower, frame=kind.lower())]
        if lower in function_words():
            return []
        known = [*self.entries(form), *self.entries(lower)]
        found = [] if known else self._derived(lower)
        named = any(NAME in entry.templates for entry in self.entries(form))
        if first and _is_no_name(known):
            return found
        if _WORD.fullmatch(form) and not named and (form != lower or not known):
            # Every sentence begins with a capital, and a derived word is seldom a name.
            doubtful = bool(known or found) and (first or form == lower)
            found.append(replace(self._name(form), last_resort=doubtful))
        return found

    def near(self, form: str) -> Sequence[str]:
        return near_spellings(form, self.uses)

    def completions(self, prefix: str) -> Iterable[str]:
        return self.dictionary.headwords(prefix)

    def definition(self, lexeme: Lexeme, sense: int) -> str:
        return next((s.definition for s in self.lexeme_senses(lexeme) if s.number == sense), "")

    def scorer(self) -> Scorer:
        from ldoce_bridge.attachment.attacher import Attacher
        from ldoce_bridge.attachment.scorer import DictionaryScorer

        return DictionaryScorer(Attacher(self.dictionary))

    def selector(self) -> Selector:
        from ldoce_bridge.knowledge import KnowledgeBase
        from ldoce_bridge.knowledge.selection import KnowledgeSelector

        return KnowledgeSelector(KnowledgeBase(self.dictionary), self._paths)

    def amendments(self, form: str, following: Sequence[str]) -> Iterable[Amendment]:
        from ldoce_bridge.advice import amendments

        return amendments(self.uses.of_form(form), self.entries(form), following, self._entry)

    def categories(self) -> Sequence[str]:
        return [*CATEGORIES.values(), "Num"]

    def templates(self) -> Sequence[str]:
        from ldoce_bridge.advice import template_names

        return template_names()

    def unused_frames(self, defined: Container[str]) -> Iterable[UnusedFrame]:
        from ldoce_bridge.advice import unused_frames

        return unused_frames(self.dictionary, defined)

    def lexeme_senses(self, lexeme: Lexeme) -> list[Sense]:
        return self._senses_of(lexeme.lemma, lexeme.pos, lexeme.source)

    def _senses_of(self, lemma: str, pos: str, source: str) -> list[Sense]:
        senses = self.uses.senses(lemma.lower())
        return [s for s in senses if (s.lemma, s.pos, s.source) == (lemma, pos, source)]

    def _begins_headword(self, words: str) -> bool:
        return next(iter(self.dictionary.headwords(f"{words} ")), None) is not None

    def _make_entries(self, form: str) -> tuple[Entry, ...]:
        uses = self.uses.of_form(form)
        if not uses and not form.isascii() and (plain := unaccented(form)).isascii():
            return tuple(self.entries(plain))  # WordNet spells "café" without its accent.
        exact = [use for use in uses if use.form == form]
        # Costs are shares of all that the letters may spell, so that cases can be compared.
        total = _total(uses)
        entries = list(self._grouped(exact, total))
        if form == form.lower() and form not in function_words():
            entries += (
                replace(
                    entry,
                    # A name refers as it was typed: "cornwall" in figure 14.
                    features=tuple((path, str(value).lower()) for path, value in entry.features),
                    cost=entry.cost + _OTHER_CASE_COST,
                    last_resort=bool(exact),
                )
                for entry in self._grouped([use for use in uses if use.form != form], total)
            )
        if numeral_templates(form.lower()):
            # A wordnet lists some numbers as nouns and adjectives, which would only repeat Num.
            entries = [replace(entry, last_resort=True) for entry in entries]
        return tuple(sorted(entries, key=lambda entry: entry.cost))

    def _grouped(self, uses: Sequence[Use], total: float) -> Iterator[Entry]:
        """One entry for all the senses of a lexeme that share a frame, preposition and usage."""
        by_word: dict[tuple[str, str, str], list[Use]] = {}
        for use in uses:
            by_word.setdefault((use.sense.lemma, use.sense.pos, use.sense.source), []).append(use)
        for word, own in by_word.items():
            senses = sorted(self._senses_of(*word), key=lambda s: (-s.frequency, s.number))
            lexeme = Lexeme(*word, tuple(dict.fromkeys(s.number for s in senses)))
            of_its_class = _total(use for use in uses if use.sense.pos == lexeme.pos)
            of_word = usage.word_templates(senses, of_its_class, total)
            groups: dict[tuple[str, Frame], dict[tuple[str, ...], dict[int, float]]] = {}
            for use in own:
                more = () if use.frame.kind == "R" else of_word
                if lexeme.pos == "n" and use.frame.kind != "R":
                    more += usage.noun_templates(use.sense, senses[0])
                for frame in _by_preposition(use.frame):
                    parts = groups.setdefault((use.tag, frame), {})
                    parts.setdefault(more, {})[use.sense.number] = _weight(use)
            for (tag, frame), parts in groups.items():
                weight = sum(sum(weights.values()) for weights in parts.values())
                cost = _cost(lexeme.lemma, frame, weight / total)
                for more, weights in parts.items():
                    numbers = frozenset(weights)
                    yield self._entry(lexeme.lemma, frame, tag, lexeme, numbers, cost, more)

    def _entry(
        self,
        lemma: str,
        frame: Frame,
        tag: str,
        lexeme: Lexeme | None = None,
        senses: frozenset[int] = frozenset(),
        cost: float = _GUESS_COST,
        by_usage: tuple[str, ...] = (),
    ) -> Entry:
        templates, requires, shown, reading = _describe(frame, tag, by_usage)
        named = NAME in requires
        values = {
            "preposition path": "".join(frame.prepositions),
            "particle path": frame.particle,
            "ref path": lemma if named else "",
        }
        return Entry(
            CATEGORIES[frame.pos],
            templates,
            requires,
            tuple((self._paths[name], value) for name, value in values.items() if value),
            None if named else lemma,
            lexeme,
            senses,
            shown,
            reading,
            tuple(" ".join((frame.particle, *frame.prepositions)).lower().split()),
            cost,
            guessed=lexeme is None,
        )

    def _name(self, form: str) -> Entry:
        return self._entry(form, Frame("n", kind="R"), BASE)

    def _derived(self, form: str) -> list[Entry]:
        """Entries for an unknown word that take after its base, or its last part."""
        found = []
        if _COMPOUND.fullmatch(form):
            last = form.rpartition("-")[2]
            found += self._prefixed(form, last, tuple(CATEGORIES))
            if not any(entry.category == CATEGORIES["adj"] for entry in found):
                found.append(self._plain(form, "adj"))
            return found
        for rule in derivations(form):
            if not rule.pos:
                found += self._prefixed(form, rule.base, rule.base_pos)
            elif any(sense.pos in rule.base_pos for sense in self.uses.senses(rule.base)):
                found.append(self._plain(form, rule.pos))
        return list(dict.fromkeys(found))

    def _prefixed(self, form: str, base: str, parts_of_speech: Sequence[str]) -> list[Entry]:
        prefix = form.removesuffix(base)
        return [
            replace(entry, pred=prefix + entry.pred, cost=entry.cost + _GUESS_COST, guessed=True)
            for entry in self.entries(base)
            if entry.lexeme and entry.lexeme.pos in parts_of_speech and not entry.last_resort
            if entry.pred and " " not in entry.pred
        ]

    def _plain(self, form: str, pos: str) -> Entry:
        takes = ("NP",) if pos == "adj" else ()
        return self._entry(form, Frame(pos, takes, len(takes), kind=_PLAIN_KINDS[pos]), BASE)


@lru_cache(maxsize=4096)
def _describe(
    frame: Frame, tag: str, by_usage: tuple[str, ...]
) -> tuple[tuple[str, ...], tuple[str, ...], str, str]:
    """An entry's templates, those of them that are required, its frame in words, its reading."""
    inflection = tags(frame.pos)[tag].template
    takes = [_WIDER.get(complement, complement) for complement in frame.takes]
    # Of a noun's kinds, only a name's changes its meaning.
    reading = (*takes, frame.control, *frame.prepositions, frame.particle.upper())
    return (
        (*frame_templates(frame), *mark_templates(frame), *by_usage, inflection),
        required_templates(frame),
        str(frame),
        " ".join(filter(None, (*reading, NAME * (frame.kind == "R"), inflection))),
    )


def _by_preposition(frame: Frame) -> list[Frame]:
    if len(frame.prepositions) < 2:
        return [frame]
    return [replace(frame, prepositions=(preposition,)) for preposition in frame.prepositions]


def _cost(lemma: str, frame: Frame, share: float) -> float:
    bonus = _PARTICLE_BONUS * bool(frame.particle)
    bonus += _PREPOSITION_BONUS * any(lemma.endswith(f" {p}") for p in frame.prepositions)
    return round(max(0.0, -math.log(share) - bonus), 3)


def _weight(use: Use) -> float:
    """Roughly how often the sense occurs in this inflection."""
    count = use.sense.frequency + _UNSEEN / max(use.sense.number, 1)
    return count * tags(use.sense.pos)[use.tag].share


def _total(uses: Iterable[Use]) -> float:
    """The weight of some uses, counting a sense once however many frames it has."""
    return sum({(id(use.sense), use.tag): _weight(use) for use in uses}.values())


def _is_no_name(known: Sequence[Entry]) -> bool:
    """Whether a sentence's first word has readings that explain it: *Dogs*, *Evidently*."""
    likely = [(e.lexeme.pos, e.templates[-1]) for e in known if e.lexeme and not e.last_resort]
    inflected = [inflection != tags(pos)[BASE].template for pos, inflection in likely]
    return any(pos == "adv" for pos, _ in likely) or (bool(likely) and all(inflected))


def _path(parameters: Parameters, name: str) -> FeaturePath:
    value = parameters.get(name)
    if not value:
        return _PATHS[name]
    if len(value) > 1 and not all(isinstance(part, str) for part in value):
        raise PatrError(f"the parameter {name.capitalize()!r} takes one path, such as <head prep>")
    return tuple(f for part in value for f in ((part,) if isinstance(part, str) else part))
