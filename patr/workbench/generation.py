"""Sentences from a grammar, so that its writer sees what it lets through.

Candidates come from `random_phrases` or from a chart over every word at once. The parser has the
last word on each, so whatever is generated parses.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from random import Random

from patr.errors import LimitError, PatrError
from patr.features.editing import restricted
from patr.features.structure import ANYTHING, FeatureStructure
from patr.features.unifier import UnificationError, unify
from patr.grammar.descriptions import solve
from patr.grammar.grammar import Grammar
from patr.grammar.statements import ANY, is_terminal
from patr.limits import current_limits
from patr.parsing.cycles import unrolled
from patr.parsing.forest import Edge, Forest, Way
from patr.parsing.items import Sign
from patr.parsing.lattice import Lattice, Occurrence
from patr.parsing.parser import Parser
from patr.parsing.result import Parse
from patr.parsing.tokens import spellings
from patr.parsing.unpacking import Goal
from patr.parsing.vocabulary import Word
from patr.workbench.random_phrases import Phrase, PhrasePool

__all__ = ["all_sentences", "own_words", "random_sentences"]

# Random generation gives up after this many draws in a row that bring no new sentence.
_PATIENCE = 10_000
# A round has about two draws for each rule, and the first rounds only fill the pool.
_FEWEST_DRAWS, _MOST_DRAWS, _WARM_UP = 300, 1000, 6
# The sentences that are taken from one round: the likeliest, and the least like those before.
_PER_ROUND = 3

# Edges with the ways that are still open to them, each after all that it is built from.
_Ways = dict[Edge, list[Way]]


def own_words(grammar: Grammar) -> list[str]:
    """The forms that the grammar's own entries and rules have."""
    terminals = sorted(name[1:-1] for name in grammar.categories if is_terminal(name))
    return list(dict.fromkeys([*grammar.entries, *terminals]))


def random_sentences(
    parser: Parser, *, seed: int = 0, longest: int = 10, words: Iterable[str] | None = None
) -> Iterator[Parse]:
    """Parses of different random sentences, for as long as new ones can be found.

    A sentence has at most `longest` words, taken from `words`: by default, the grammar's own.
    """
    longest = min(longest, current_limits().words)
    grammar, random = parser.grammar, Random(seed)
    usable = _words(parser, words)
    likely = {word.form for word in usable if not word.last_resort}
    usable = [word for word in usable if not (word.last_resort and word.form in likely)]
    pool = PhrasePool(parser, usable, longest, random)
    goals = _goals(parser)
    draws = min(max(2 * len(grammar.rules), _FEWEST_DRAWS), _MOST_DRAWS)
    pool.grow(_WARM_UP * draws)
    lone_words = [word for word in pool.words if _meets(word.sign, goals)]
    seen: set[tuple[str, ...]] = {()}
    # How often each word and each pair of words has been shown.
    shown: Counter[tuple[str, ...]] = Counter()

    def staleness(phrase: Phrase) -> float:
        repeats = sum(min(shown[part], 3) * len(part) for part in _parts(phrase.forms))
        return (1 + phrase.cost + repeats) / len(phrase.forms) + random.random()

    fruitless = 0
    while fruitless < _PATIENCE:
        fruitless += draws
        phrases = (p for p in (*lone_words, *pool.grow(draws)) if p.forms not in seen)
        new = {phrase.forms: phrase for phrase in phrases if _meets(phrase.sign, goals)}
        for _ in range(min(len(new), _PER_ROUND)):
            forms = new.pop(min(new.values(), key=staleness).forms).forms
            seen.add(forms)
            if (parse := _parsed(parser, " ".join(forms))) is not None:
                fruitless = 0
                shown.update(_parts(forms))
                yield parse


def _parts(forms: tuple[str, ...]) -> list[tuple[str, ...]]:
    return [*((form,) for form in forms), *pairwise(forms)]


def _meets(sign: Sign, goals: Iterable[tuple[str, FeatureStructure]]) -> bool:
    for category, goal in goals:
        with suppress(UnificationError):
            if category in (ANY, sign.category) and unify(sign.structure, goal):
                return True
    return False


def all_sentences(
    parser: Parser, longest: int, *, words: Iterable[str] | None = None
) -> Iterator[Parse]:
    """Parses of every sentence of at most `longest` words: the shortest first, then by spelling.

    Words are taken from `words`: by default, the grammar's own.
    """
    if longest > current_limits().words:
        raise current_limits().exceeded("words")
    usable = _words(parser, words)
    seen: set[str] = set()
    for length in range(1, longest + 1):
        anything = [Occurrence(n, n + 1, word) for n in range(length) for word in usable]
        if (ways := _forest(parser, Lattice(["_"] * length, anything))) is None:
            continue
        for forms in _strings(ways, 0, length):
            if (sentence := " ".join(forms)) not in seen:
                seen.add(sentence)
                if (parse := _parsed(parser, sentence)) is not None:
                    yield parse


def _forest(parser: Parser, lattice: Lattice) -> _Ways | None:
    """The trees over a lattice. Last resorts are all kept, since some string may need them."""
    goals, length = _goals(parser), len(lattice.tokens)
    try:
        chart = parser.chart(lattice, [category for category, _ in goals])
    except LimitError as error:
        advice = f"No more sentences could be listed, from those of {length} words on."
        raise LimitError(f"{error}\n{advice} Fewer words to choose from may help.") from None
    roots = [edge for edge in chart.spanning() if _meets(edge.sign, goals)]
    forest = Forest(Edge(0, length, None, [(None, root, Goal(ANYTHING)) for root in roots]))
    if forest.is_cyclic:
        forest = unrolled(forest, empty_may_recur=parser.grammar.format != "patr")
    return {edge: edge.ways for edge in forest.edges} if roots else None


def _goals(parser: Parser) -> list[tuple[str, FeatureStructure]]:
    """What a sentence may be, less the features that the chart leaves out."""
    grammar = parser.grammar
    return [
        (root.category, restricted(goal, grammar.restrictor))
        for root in grammar.roots
        for goal in solve(root.conditions, grammar.template)
    ]


def _words(parser: Parser, forms: Iterable[str] | None) -> list[Word]:
    vocabulary = parser.vocabulary
    chosen = list(dict.fromkeys(own_words(parser.grammar) if forms is None else forms))
    context = frozenset(part for form in chosen for part in form.lower().split())
    words: list[Word] = []
    for form in chosen:
        known = (vocabulary.words(spelling, context) for spelling in spellings(form))
        found = next(filter(None, known), ()) or vocabulary.guesses(form, False, context)
        if not found and not vocabulary.knows(form):
            raise PatrError(f'the word "{form}" is unknown')
        words += found
    if not words:
        raise PatrError("there are no words to make sentences of")
    return words


def _parsed(parser: Parser, sentence: str) -> Parse | None:
    parse = parser.parse(sentence)
    return parse if not parse.fragment and parse.analysis(0) is not None else None


def _strings(ways: _Ways, position: int, length: int) -> Iterator[Sequence[str]]:
    """The words of each tree from `position` on, each string once, by choosing a word at a time."""
    leaves: dict[str, set[Edge]] = defaultdict(set)
    for edge, own in ways.items():
        if edge.span == (position, position + 1):
            for _, _, step in own:
                if isinstance(step, Word):
                    leaves[step.form].add(edge)
    # Forms that build the same edges are followed by the same strings.
    narrowed: dict[frozenset[Edge], _Ways] = {}
    for form in sorted(leaves, key=lambda form: (form.lower(), form)):
        if position + 1 == length:
            yield [form]
            continue
        edges = frozenset(leaves[form])
        if edges not in narrowed:
            narrowed[edges] = _narrowed(ways, position, edges)
        yield from ([form, *rest] for rest in _strings(narrowed[edges], position + 1, length))


def _narrowed(ways: _Ways, position: int, leaves: frozenset[Edge]) -> _Ways:
    """What remains of a forest when the word at `position` must be one that builds `leaves`."""
    built: _Ways = {}
    for edge, own in ways.items():
        if not edge.start <= position < edge.end:
            built[edge] = own
            continue
        possible = [
            way
            for way in own
            if (edge in leaves if isinstance(way[2], Word) else _is_built(way, built))
        ]
        if possible:
            built[edge] = possible
    used: set[Edge | None] = {next(reversed(built))}
    for edge in reversed(built):
        if edge in used:
            used.update(daughter for way in built[edge] for daughter in way[:2])
    return {edge: own for edge, own in built.items() if edge in used}


def _is_built(way: Way, built: _Ways) -> bool:
    left, right, _ = way
    return (left is None or left in built) and (right is None or right in built)
