"""The parser: a grammar, a dictionary, and all that they remember from sentence to sentence."""

import os
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache
from pathlib import Path
from time import monotonic

from patr.errors import LimitError, PatrError
from patr.features.editing import restricted
from patr.features.structure import FeatureStructure
from patr.features.unifier import UnificationError, unify
from patr.files import StrPath
from patr.formats.ana import AnalysedWord
from patr.grammar.descriptions import solve
from patr.grammar.grammar import Grammar
from patr.grammar.statements import ANY, Root
from patr.lexicon import Lexicon, LexiconRequest, open_lexicon
from patr.limits import current_limits, deep_recursion
from patr.memory import collector_paused
from patr.parsing.chart import Chart
from patr.parsing.cycles import unrolled
from patr.parsing.forest import Edge, Forest, Way
from patr.parsing.items import Items
from patr.parsing.last_resorts import least_cost, least_cost_of_words, without_needless_rules
from patr.parsing.lattice import Lattice, Occurrence, look_up
from patr.parsing.merging import by_reading, by_rule_as_written, merged
from patr.parsing.options import Options
from patr.parsing.prediction import Prediction
from patr.parsing.result import Parse
from patr.parsing.selection import HasSelector, Selector, productions_of, selective_lattice
from patr.parsing.sentences import split_sentences
from patr.parsing.tokens import tokenize
from patr.parsing.unpacking import Goal
from patr.parsing.vocabulary import Vocabulary
from patr.ranking.attachments import Sites
from patr.ranking.scorer import HasScorer, Scorer

# Signs and states kept between sentences. Past this they are all dropped, so memory stays flat.
_MOST_ITEMS = 40_000


class Parser:
    """Parses sentences with a grammar. One parser serves one thread.

    `dictionaries` are names or files, in place of the grammar's `Parameter Dictionary`; or give a
    `lexicon` of your own. No dictionaries, or the name "none", leave the grammar's words alone.
    A `scorer` ranks attachments in place of the lexicon's own.
    """

    def __init__(
        self,
        grammar: Grammar,
        *,
        dictionaries: Sequence[StrPath] | None = None,
        corrections: Sequence[StrPath] = (),
        lexicon: Lexicon | None = None,
        options: Options | None = None,
        scorer: Scorer | None = None,
    ) -> None:
        self.grammar = grammar
        self.options = options or Options()
        if dictionaries is None:
            self.dictionaries = dictionaries_named_by(grammar)
        else:
            self.dictionaries = tuple(os.fspath(name) for name in dictionaries if name != "none")
        if lexicon is None and self.dictionaries:
            parameters = {name: s.values for name, s in grammar.parameters.statements.items()}
            files = tuple(map(Path, corrections))
            lexicon = open_lexicon(LexiconRequest(self.dictionaries, files, parameters))
        self.lexicon = lexicon
        self.vocabulary = Vocabulary(grammar, lexicon)
        self._scorer: Callable[[], Scorer] | None = None
        if self.options.ranking and all(grammar.parameters.attachment_paths):
            own = cache(lexicon.scorer) if isinstance(lexicon, HasScorer) else None
            self._scorer = own if scorer is None else lambda: scorer
        self._selector: Callable[[], Selector] | None = None
        if self.options.selection:
            if not isinstance(lexicon, HasSelector):
                raise PatrError("selection needs a dictionary: name one, or turn it off")
            self._selector = cache(lexicon.selector)
        self._prediction = self._ordinary = Prediction(grammar, self.options)
        if (cost := grammar.parameters.last_resort_cost) is not None:
            self._ordinary = Prediction(grammar, self.options, below=cost)
        self._items = Items(grammar, self.options)

    def parse(self, sentence: str) -> Parse:
        with deep_recursion():
            return self.parse_lattice(sentence, self.lattice(sentence))

    def parse_line(self, line: str) -> list[Parse]:
        """Parse each sentence of a line, unless the grammar has full stops and takes it whole."""
        sentences = list(split_sentences(line, self.vocabulary))
        if len(sentences) > 1 and any(map(self.vocabulary.is_local, ".?!")):
            with suppress(LimitError):
                if (whole := self.parse(line)).count:
                    return [whole]
        if len(sentences) > current_limits().words:
            raise current_limits().exceeded("words")
        return [self.parse(sentence) for sentence in sentences]

    def parse_analysed(self, words: Sequence[AnalysedWord]) -> Parse:
        """Parse a sentence of an analysis file, whose words bring their own entries."""
        if len(words) > current_limits().words:
            raise current_limits().exceeded("words")
        occurrences = [
            Occurrence(position, position + 1, word)
            for position, analysed in enumerate(words)
            for word in self.vocabulary.words_from(analysed.entries)
        ]
        tokens = [word.form for word in words]
        return self.parse_lattice(" ".join(tokens), Lattice(tokens, occurrences))

    def lattice(self, sentence: str) -> Lattice:
        """The sentence's tokens, and the words that they may be."""
        return look_up(tokenize(sentence, self.vocabulary), self.vocabulary)

    def parse_lattice(self, sentence: str, lattice: Lattice) -> Parse:
        if self.options.expand_senses:
            lattice = _sense_by_sense(lattice)
        parse = self._parsed(sentence, lattice)
        if self._selector is None or not parse.count:
            return parse
        selected = self._parsed(sentence, selective_lattice(lattice, parse._used, self._selector()))
        # Selection chooses among the analyses, and does not call up a last resort.
        if not selected.count or productions_of(selected.forest) - productions_of(parse.forest):
            selected = parse
        selected.by_syntax = parse
        return selected

    def _parsed(self, sentence: str, lattice: Lattice) -> Parse:
        deadline = monotonic() + current_limits().seconds
        with deep_recursion(), collector_paused():
            for roots, words, last_resorts in self._attempts(lattice):
                forest = self._attempt(roots, words, last_resorts, deadline)
                if forest.top.ways:
                    is_fragment = roots is not self.grammar.roots
                    return Parse(self, sentence, words, forest, self._distinct(forest), is_fragment)
        nothing = Forest(Edge(0, len(lattice.tokens), None, []))
        return Parse(self, sentence, lattice, nothing, nothing, False)

    def chart(
        self,
        lattice: Lattice,
        goals: Sequence[str] = (ANY,),
        deadline: float | None = None,
        last_resort_rules: bool = True,
    ) -> Chart:
        """The edges that may lead to one of `goals`; with `left_corner` off, all edges."""
        if self._items.size > _MOST_ITEMS:
            self._items.forget()
            self._items = Items(self.grammar, self.options)
        deadline = deadline or monotonic() + current_limits().seconds
        prediction = self._prediction if last_resort_rules else self._ordinary
        with deep_recursion(), collector_paused():
            return Chart(lattice, goals, self.vocabulary, self._items, prediction, deadline)

    def sites(self, forest: Forest, lattice: Lattice) -> Sites | None:
        """Where the forest's prepositional phrases can attach, if this parser ranks that."""
        return self._scorer and Sites(forest, lattice, self.grammar.parameters, self._scorer)

    def _attempts(self, lattice: Lattice) -> Iterator[tuple[list[Root], Lattice, bool]]:
        """What to look for, with which words, and whether with last-resort rules, in turn."""
        if lattice.uncovered(guesses=True):
            return
        likely = lattice.without_last_resorts()
        lattices = [] if likely.uncovered(guesses=True) else [likely]
        lattices += [lattice] * (len(likely.occurrences) < len(lattice.occurrences))
        tiers = [True] if self._ordinary is self._prediction else [False, True]
        yield from ((self.grammar.roots, words, tier) for tier in tiers for words in lattices)
        if fragment := self.grammar.parameters.fragment_symbol:
            roots = [
                Root(fragment, (), self.grammar.parameters.statements["fragment symbol"].place)
            ]
            yield from ((roots, words, False) for words in lattices)

    def _attempt(
        self, roots: Sequence[Root], words: Lattice, last_resorts: bool, deadline: float
    ) -> Forest:
        """The forest of one attempt. Last-resort rules come in unasked if they lower its cost."""
        goals = [root.category for root in roots]
        forest = self._forest(self.chart(words, goals, deadline, last_resorts), roots)
        cost = self.grammar.parameters.last_resort_cost
        if cost is None or not forest.top.ways:
            return forest
        if not last_resorts:
            if least_cost(forest) <= least_cost_of_words(words) + cost:
                return forest
            forest = self._forest(self.chart(words, goals, deadline), roots)
        return without_needless_rules(forest, cost)

    def _forest(self, chart: Chart, roots: Sequence[Root]) -> Forest:
        goals = [(r.category, s) for r in roots for s in solve(r.conditions, self.grammar.template)]
        ways: list[Way] = []
        for edge in chart.spanning():
            for category, goal in goals:
                if category in (ANY, edge.sign.category) and self._unifies(
                    edge.sign.structure, goal
                ):
                    ways.append((None, edge, Goal(goal)))
                    break
        forest = Forest(Edge(0, len(chart.lattice.tokens), None, ways))
        if forest.is_cyclic:
            return unrolled(forest, empty_may_recur=self.grammar.format != "patr")
        return forest

    def _unifies(self, structure: FeatureStructure, goal: FeatureStructure) -> bool:
        with suppress(UnificationError):
            return bool(unify(structure, restricted(goal, self._items.restrictor)))
        return False

    def _distinct(self, forest: Forest) -> Forest:
        if self.grammar.has_twin_rules:
            return merged(forest, by_rule_as_written)
        if self.lexicon or self.grammar.has_senses:
            return merged(forest, by_reading)
        return forest


def dictionaries_named_by(grammar: Grammar) -> tuple[str, ...]:
    """The grammar's `Parameter Dictionary`. A file is looked for beside the file that names it."""
    names = grammar.parameters.dictionaries
    if not names:
        return ()
    folder = Path(grammar.parameters.statements["dictionary"].place.file).parent
    return tuple(str(folder / name) if (folder / name).is_file() else name for name in names)


def _sense_by_sense(lattice: Lattice) -> Lattice:
    occurrences = []
    for start, end, word in lattice.occurrences:
        each = [
            replace(word.narrowed([sense]), reading=(word.reading or word, sense))
            for sense in (word.lexeme.senses if word.lexeme else ())
            if sense in word.senses
        ]
        occurrences += [Occurrence(start, end, one) for one in each or [word]]
    return Lattice(lattice.tokens, occurrences)
