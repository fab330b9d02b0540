"""What parsing one sentence gives."""

from collections.abc import Iterator
from functools import cached_property
from itertools import count
from time import monotonic
from typing import TYPE_CHECKING

from patr.limits import current_limits, deep_recursion
from patr.memory import collector_paused
from patr.parsing.enumeration import Derivation, derivations
from patr.parsing.forest import Forest
from patr.parsing.lattice import Lattice, Occurrence
from patr.parsing.senses import WordSenses, word_senses
from patr.parsing.tokens import spellings
from patr.parsing.trees import Analysis
from patr.parsing.unpacking import Unpacker
from patr.parsing.vocabulary import Word

if TYPE_CHECKING:
    from patr.parsing.parser import Parser


class Parse:
    """The analyses of a sentence, packed. Iterate over it to build them, the best first."""

    def __init__(
        self,
        parser: "Parser",
        sentence: str,
        lattice: Lattice,
        forest: Forest,
        distinct: Forest,
        fragment: bool,
    ) -> None:
        self.parser = parser
        self.sentence = sentence
        self.lattice = lattice
        # The chart's own edges that some analysis uses, and the forest with one tree an analysis.
        self.forest = forest
        self.distinct = distinct
        # Whether the analyses are of the fragment symbol, there being none of the start symbol.
        self.fragment = fragment
        # With selection on: the parse by syntax alone, which is this one if selection left nothing.
        self.by_syntax: Parse | None = None
        self._packed_count = distinct.count()
        self._failed = 0
        self._built: list[Analysis] = []
        self._sites = parser.sites(distinct, lattice)
        self._unpacker = Unpacker(lattice, parser.vocabulary, parser.options, self._sites)

    @cached_property
    def _derivations(self) -> Iterator[Derivation]:
        return derivations(self.distinct, self._sites.costs() if self._sites else {})

    @property
    def count(self) -> int:
        """The number of analyses: at most this, unless `exact`."""
        return self._packed_count - self._failed

    @property
    def exact(self) -> bool:
        """False once an analysis has failed on a feature of the packing restrictor."""
        return not self._failed or not self.count

    @property
    def words(self) -> list[WordSenses]:
        """The senses kept and dropped of each dictionary word, over all analyses."""
        return word_senses(self._used if self.count else (), self.lattice, of_all_analyses=True)

    @property
    def guessed(self) -> list[str]:
        """The words that were guessed at: those that an analysis uses, if there is one."""
        if not self.count:
            missing = self.lattice.uncovered(guesses=True)
            return [
                token for token in self.lattice.uncovered(guesses=False) if token not in missing
            ]
        spans = sorted({(start, end) for start, end, word in self._used if word.guessed})
        return list(dict.fromkeys(self.lattice.text(*span) for span in spans))

    @property
    def unknown(self) -> list[str]:
        """The words that no lexicon has. One in lower case counts if guessing did not help."""
        if self.count:
            return []
        missing = self.lattice.uncovered(guesses=True)
        return [t for t in self.lattice.uncovered(guesses=False) if t in missing or t.islower()]

    def frames_of(self, word: WordSenses, sense: int) -> list[str]:
        """Every frame that the grammar has for a sense, whether or not this sentence fits it."""
        vocabulary = self.parser.vocabulary
        words = (each for form in spellings(word.form) for each in vocabulary.words(form))
        pairs = (pair for each in words if each.lexeme == word.lexeme for pair in each.frames)
        return list(dict.fromkeys(frame for number, frame in pairs if number == sense and frame))

    @cached_property
    def _used(self) -> list[Occurrence]:
        return [
            Occurrence(edge.start, edge.end, step)
            for edge in self.forest.edges
            for _, _, step in edge.ways
            if isinstance(step, Word)
        ]

    def analysis(self, index: int) -> Analysis | None:
        """The analysis of that rank, counting from 0, or None if there are not so many."""
        if index < self.count:
            self._build(index + 1)
        return self._built[index] if 0 <= index < len(self._built) else None

    def _build(self, wanted: int) -> None:
        limits = current_limits()
        deadline = monotonic() + limits.seconds
        with deep_recursion(), collector_paused():
            while len(self._built) < min(wanted, self.count):
                analysis = self._unpacker.analysis(next(self._derivations))
                if analysis is None:
                    self._failed += 1
                else:
                    self._built.append(analysis)
                if monotonic() > deadline:
                    raise limits.exceeded("seconds", cause="while building analyses")

    def analyses(self, most: int | None = None) -> list[Analysis]:
        """The best analyses: all of them, or at most so many."""
        self._build(self.count if most is None else most)
        return self._built[:most]

    def __iter__(self) -> Iterator[Analysis]:
        for index in count():
            if (analysis := self.analysis(index)) is None:
                return
            yield analysis

    def _repr_html_(self) -> str:
        from patr.render.notebook import parse_html

        return parse_html(self)

    def __repr__(self) -> str:
        return f"<Parse of {self.sentence!r}: {self.count} analyses>"
