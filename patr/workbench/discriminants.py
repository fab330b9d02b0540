"""What tells a sentence's analyses apart (Carter 1997), found and counted in the packed forest.

Every analysis takes each word in one way, and closes each gap between two words by one rule. Those
choices are the questions; where they leave analyses alike, the rules over a span are asked about.
"""

from collections import defaultdict
from collections.abc import Collection, Hashable, Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from patr.grammar.productions import Production
from patr.parsing.enumeration import Derivation, derivations
from patr.parsing.forest import Edge, Forest, Step, Way
from patr.parsing.items import State
from patr.parsing.merging import Alike
from patr.parsing.result import Parse
from patr.parsing.vocabulary import Word

WORD, GAP, SPAN = range(3)
# The questions are chosen to tell this many analyses apart. More come up as answers are given.
_SAMPLE = 200


class Topic(NamedTuple):
    kind: int
    start: int
    end: int


Marks = Collection[tuple[Edge, Way]]


def step_of(way: Way) -> Step:
    """A way's word or production; of several that count as one, the likeliest."""
    step = way[2]
    return (
        min((w[2] for _, w in step.ways), key=lambda s: s.cost) if isinstance(step, Alike) else step
    )


def _answers(edge: Edge, way: Way) -> Iterator[tuple[Topic, Hashable]]:
    left, right, _ = way
    step = step_of(way)
    if isinstance(step, Word):
        for position in range(edge.start, edge.end):
            yield Topic(WORD, position, position + 1), (edge.span, way[2])
    elif isinstance(step, Production):
        if left and right and edge.start < right.start < edge.end:
            yield Topic(GAP, right.start, right.start), (edge.start, step.rule.place)
        if not isinstance(edge.item, State):
            yield Topic(SPAN, edge.start, edge.end), step


def _ways(derivation: Derivation) -> Iterator[tuple[Edge, Way]]:
    stack = [derivation]
    while stack:
        derivation = stack.pop()
        yield derivation.edge, derivation.way
        stack += [part for part in (derivation.left, derivation.right) if part is not None]


def questions(forest: Forest) -> dict[Topic, list[Marks]]:
    """Few questions that tell the analyses apart. An answer is the ways that give it."""
    sample: list[dict[Topic, frozenset[Hashable]]] = []
    ranks: dict[tuple[Topic, Hashable], int] = {}
    for derivation in islice(derivations(forest), _SAMPLE):
        given: dict[Topic, set[Hashable]] = defaultdict(set)
        for edge, way in _ways(derivation):
            for topic, answer in _answers(edge, way):
                given[topic].add(answer)
                ranks.setdefault((topic, answer), len(sample))
        sample.append({topic: frozenset(answers) for topic, answers in given.items()})

    def kinds(topics: Sequence[Topic]) -> int:
        return len({tuple(each.get(topic) for topic in topics) for each in sample})

    chosen: list[Topic] = []
    told = 1
    for topic in sorted({t for t, _ in ranks}, key=lambda t: (t.kind, t.end - t.start, t.start)):
        if kinds([topic]) > 1 and (more := kinds([*chosen, topic])) > told:
            chosen.append(topic)
            told = more
    for topic in reversed(chosen.copy()):
        if topic.kind != WORD and kinds([other for other in chosen if other != topic]) == told:
            chosen.remove(topic)
    marks: dict[Topic, dict[Hashable, set[tuple[Edge, Way]]]] = {t: {} for t in chosen}
    for edge in forest.edges:
        for way in edge.ways:
            for topic, answer in _answers(edge, way):
                if topic in marks:
                    marks[topic].setdefault(answer, set()).add((edge, way))
    return {
        topic: [
            marks[topic][answer]
            for answer in sorted(marks[topic], key=lambda a: ranks.get((topic, a), _SAMPLE))
        ]
        for topic in sorted(chosen, key=lambda topic: (topic.start, topic.kind != GAP))
    }


def count_without(forest: Forest, marks: Marks) -> int:
    counts: dict[Edge | None, int] = {None: 1}
    marked = {edge for edge, _ in marks}
    for edge in forest.edges:
        ways = [w for w in edge.ways if (edge, w) not in marks] if edge in marked else edge.ways
        counts[edge] = sum([counts[left] * counts[right] for left, right, _ in ways])
    return counts[forest.top]


def narrowed(forest: Forest, conditions: Sequence[tuple[Marks, bool]]) -> Forest:
    """The trees that use one of each set of ways that is wanted, and none of the others."""
    # Each edge is split by which of the wanted sets its trees have used.
    versions: dict[Edge | None, dict[int, Edge | None]] = {None: {0: None}}
    for edge in forest.edges:
        built: dict[int, Edge] = {}
        for way in edge.ways:
            met = [n for n, (marks, _) in enumerate(conditions) if (edge, way) in marks]
            if not all(conditions[n][1] for n in met):
                continue
            own = sum(1 << n for n in met)
            for on_left, left in versions[way[0]].items():
                for on_right, right in versions[way[1]].items():
                    if (used := own | on_left | on_right) not in built:
                        built[used] = Edge(edge.start, edge.end, edge.item, [])
                    built[used].ways.append((left, right, way[2]))
        versions[edge] = dict(built)
    every = sum(1 << n for n, (_, wanted) in enumerate(conditions) if wanted)
    return Forest(versions[forest.top].get(every) or Edge(*forest.top.span, None, []))


def with_forest(parse: Parse, distinct: Forest) -> Parse:
    """The parse with only these analyses, and so only the senses that they keep."""
    forest = distinct
    if parse.distinct is not parse.forest:
        kept = {
            pair
            for edge in distinct.edges
            for _, _, step in edge.ways
            if isinstance(step, Alike)
            for pair in step.ways
        }
        forest = _with_ways(parse.forest, kept)
    return Parse(parse.parser, parse.sentence, parse.lattice, forest, distinct, parse.fragment)


def _with_ways(forest: Forest, kept: Marks) -> Forest:
    """A forest less the steps that are not kept. It may be one that was narrowed before."""
    steps = {(edge.span, way[2]) for edge, way in kept}
    lost = {(e, way) for e in forest.edges for way in e.ways if (e.span, way[2]) not in steps}
    return narrowed(forest, [(lost, False)])
