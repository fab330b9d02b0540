"""Why a sentence has no analysis: the least that would have to change for it to have one."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from patr.errors import PatrError, Place
from patr.grammar.statements import Root
from patr.lexicon import Amendment, Entry
from patr.limits import deep_recursion
from patr.memory import collector_paused
from patr.parsing.lattice import Lattice
from patr.parsing.result import Parse
from patr.parsing.vocabulary import Word
from patr.workbench.diagnosis.bench import Bench, bench_of
from patr.workbench.diagnosis.causes import Cause, Describer
from patr.workbench.diagnosis.lenient import Clash
from patr.workbench.diagnosis.pieces import pieces_cause
from patr.workbench.diagnosis.search import Attempt, Invention, Search, outline
from patr.workbench.diagnosis.words import (
    dictionary_entries,
    frame_cause,
    inventions,
    unknown_cause,
)
from patr.workbench.wording import place_data

__all__ = ["Explanation", "why_not"]

_MOST_TREES = 24
_SHOWN_ALTERNATIVES = 2
# A word that rules another out is likelier to be the fault than a rule that does not suit it.
_RULE_VALUE = 0.12
# With more than this against its best tree, the pieces of a sentence tell more.
_FAR = 4.0


@dataclass(frozen=True)
class Explanation:
    """`causes` must all go for the sentence to parse; so would those of any one alternative."""

    causes: Sequence[Cause]
    alternatives: Sequence[Sequence[Cause]] = ()
    # False if the search was cut short, so that a smaller set of causes may exist.
    is_complete: bool = True

    def text(self, everything: bool = False) -> str:
        """With `everything`, each alternative in full, and the equations that carry each value."""
        lines = [line for cause in self.causes for line in cause.lines(everything)]
        for causes in self.alternatives if everything else self._shown_alternatives:
            for number, cause in enumerate(causes):
                first, *rest = cause.lines(True) if everything else [cause.brief]
                lines += [f"{'and' if number else 'Or:'} {first}", *rest]
        return "\n".join(lines)

    def __str__(self) -> str:
        return self.text()

    @property
    def _shown_alternatives(self) -> Sequence[Sequence[Cause]]:
        return self.alternatives[: _SHOWN_ALTERNATIVES if len(self.causes) == 1 else 0]

    @property
    def places(self) -> list[Place]:
        """The lines that the text names."""
        places = [place for cause in self.causes for place in cause.places]
        places += [p for causes in self._shown_alternatives for c in causes for p in c.brief_places]
        return list(dict.fromkeys(Place(place.file, place.line) for place in places))

    def data(self) -> dict[str, Any]:
        return {
            "summary": str(self),
            "causes": [cause.data() for cause in self.causes],
            "alternatives": [[cause.data() for cause in causes] for causes in self.alternatives],
            "places": [place_data(place) for place in self.places],
            "complete": self.is_complete,
        }


def why_not(parse: Parse) -> Explanation:
    """Explain a parse that has no analysis, or only those of a fragment."""
    if parse.analysis(0) is not None and not parse.fragment:
        return Explanation([Cause("The sentence has an analysis.", facts={"kind": "none"})])
    if not parse.lattice.tokens:
        return Explanation([Cause("There are no words.", facts={"kind": "none"})])
    try:
        with deep_recursion(), collector_paused():
            return _explain(parse)
    except PatrError as error:
        # The search goes where the parser did not, and may meet a limit there.
        cause = Cause(
            "The grammar does not join these words.", [str(error)], facts={"kind": "limit"}
        )
        return Explanation([cause], is_complete=False)


def _explain(parse: Parse) -> Explanation:
    vocabulary, grammar = parse.parser.vocabulary, parse.parser.grammar
    unknown = [unknown_cause(vocabulary, token) for token in parse.unknown]
    if not all(dictionary_entries(vocabulary, token) for token in parse.unknown):
        return Explanation(unknown)
    # If the chart has a tree, what failed is among the features that it leaves out.
    bench = bench_of(parse.parser, whole=bool(parse.forest.top.ways) and not parse.fragment)
    roots = list(grammar.roots)
    if (fragment := grammar.parameters.fragment_symbol) and not parse.count:
        roots.append(Root(fragment, (), grammar.parameters.statements["fragment symbol"].place))
    explanation = _diagnose(bench, parse.lattice, roots, inventions(vocabulary, parse.lattice))
    if unknown and not any(cause.facts["kind"] == "frame" for cause in explanation.causes):
        return Explanation(unknown)
    return explanation


def _diagnose(
    bench: Bench, lattice: Lattice, roots: Sequence[Root], invented: Mapping[Invention, Amendment]
) -> Explanation:
    """What keeps these words from being one of the roots."""
    goals = [root.category for root in roots]
    headline = "No rules join these words."
    search = None
    if bench.has_features:
        backbone = bench.backbone(outline(lattice, list(invented)), goals)
        if backbone is not None and backbone.is_empty:
            headline = "No rules join these words, even without their features."
        else:
            search = Search(bench, lattice, roots, backbone, list(invented))
            trees = [(cost, tree) for cost, tree in search.trees() if tree.penalty <= _FAR]
            if trees:
                best, *others = _readings(bench, lattice, trees, invented)
                return Explanation(best, others, search.is_complete)
            headline = "No small change to the features would join these words."
            if not search.is_complete:
                headline = "No small change was found that would join these words."
            search = search if backbone is None else None
    is_complete = headline != "No small change was found that would join these words."
    search = search or Search(bench, lattice)
    cause = pieces_cause(bench, lattice, search.constituents(), headline)
    return Explanation([cause], is_complete=is_complete and search.is_complete)


def _readings(
    bench: Bench,
    lattice: Lattice,
    trees: Sequence[tuple[float, Attempt]],
    invented: Mapping[Invention, Amendment],
) -> list[list[Cause]]:
    """The different sets of causes that the trees have, the likeliest first."""
    describer = Describer(bench, lattice.tokens)
    amendments = {(i.start, i.entry): amendment for i, amendment in invented.items()}
    found: dict[Hashable, tuple[float, list[Cause]]] = {}
    seen = set()
    for cost, tree in trees:
        sites = tuple(e for e in tree.steps() if e.faults or (e.penalty and e.right is None))
        clashes = (fault for edge in sites for fault in edge.faults if isinstance(fault, Clash))
        if (faults := (*((id(e.step), e.start, e.right or e) for e in sites), *clashes)) in seen:
            continue
        seen.add(faults)
        causes = [
            frame_cause(bench.vocabulary, lattice.text(edge.start, edge.end), amendment)
            for edge in sites
            if isinstance(edge.step, Word) and isinstance(edge.step.source, Entry)
            if (amendment := amendments.get((edge.start, edge.step.source)))
        ]
        causes = list({c.key: c for c in (*causes, *describer.causes(tree))}.values())
        cost += sum(_RULE_VALUE * (2 - cause.lexical) for cause in causes)
        found.setdefault(frozenset(cause.key for cause in causes), (cost, causes))
        if len(seen) == _MOST_TREES:
            break
    best, *others = (causes for _, causes in sorted(found.values(), key=lambda pair: pair[0]))
    return [best, *(causes for causes in others if _is_worth_telling(causes, best))]


def _is_worth_telling(other: Sequence[Cause], best: Sequence[Cause]) -> bool:
    """Beside a plain fault, a large grammar always has some rule that nearly fits by chance."""
    if len(other) > len(best) or any(c.is_structural for c in other) > best[0].is_structural:
        return False
    return best[0].lexical < 2 or all(c.lexical == 2 or c.site == best[0].site for c in other)
