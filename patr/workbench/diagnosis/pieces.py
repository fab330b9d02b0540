"""For a sentence that is far from any tree: its largest phrases, and where reading it stops."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from patr.grammar.productions import Expansion
from patr.grammar.statements import ANY, is_terminal
from patr.parsing.chart import Chart
from patr.parsing.items import Sign
from patr.parsing.lattice import Lattice
from patr.parsing.vocabulary import Word
from patr.workbench.diagnosis.bench import Bench
from patr.workbench.diagnosis.causes import Cause
from patr.workbench.diagnosis.search import Attempt
from patr.workbench.wording import cited, listed, phrase, rule_data, rule_title

_MOST_CATEGORIES = 2
_MOST_EXPECTED = 6
_MOST_PIECES = 12


class Piece(NamedTuple):
    start: int
    end: int
    categories: list[str]


def largest_pieces(constituents: Sequence[Attempt], length: int) -> list[Piece]:
    """The fewest constituents that cover the sentence; of those, the likeliest."""
    by_span: dict[tuple[int, int], list[Attempt]] = defaultdict(list)
    for edge in sorted(constituents, key=lambda edge: edge.cost):
        if edge.start < edge.end:
            by_span[edge.start, edge.end].append(edge)
    best: list[tuple[int, float, list[Piece]]] = [(0, 0.0, [])]
    for end in range(1, length + 1):
        count, cost, pieces = best[-1]
        choices = [(count + 1, float("inf"), [*pieces, Piece(end - 1, end, [])])]
        for start in range(end):
            if edges := by_span.get((start, end)):
                count, cost, pieces = best[start]
                piece = Piece(start, end, _labels(edges))
                choices.append((count + 1, cost + edges[0].cost, [*pieces, piece]))
        best.append(min(choices, key=lambda choice: choice[:2]))
    return best[-1][2]


def _labels(edges: Sequence[Attempt]) -> list[str]:
    """What the words are in themselves, before rules with one daughter rename them."""

    def is_renamed(edge: Attempt) -> bool:
        spans = [(d.start, d.end) for d in edge.daughters() if not _is_terminal(d)]
        return (edge.start, edge.end) in spans

    named = [edge for edge in edges if not _is_terminal(edge)]
    own = [edge for edge in named if not is_renamed(edge)] or named
    return list(dict.fromkeys(filter(None, map(_label, own))))[:_MOST_CATEGORIES]


def _is_terminal(edge: Attempt) -> bool:
    return isinstance(edge.item, Sign) and is_terminal(edge.item.category)


def _label(edge: Attempt) -> str:
    return edge.item.category if isinstance(edge.item, Sign) else ""


def pieces_cause(
    bench: Bench, lattice: Lattice, constituents: Sequence[Attempt], headline: str
) -> Cause:
    tokens = lattice.tokens
    pieces = largest_pieces(constituents, len(tokens))
    shown = [_piece_text(tokens, piece) for piece in pieces[:_MOST_PIECES]]
    details = [f"The largest pieces: {' '.join(shown)}{' …' * (len(pieces) > _MOST_PIECES)}"]
    facts: dict[str, Any] = {
        "kind": "pieces",
        "pieces": [
            {"span": [start, end], "words": " ".join(tokens[start:end]), "categories": labels}
            for start, end, labels in pieces
        ],
    }
    places = []
    if (stop := _stop(bench, lattice)) is not None:
        position, expected = stop
        words = [word for start, _, word in lattice.occurrences if start == position]
        places = [p for word in words[:2] if (p := bench.tracer.place_of(word)).line]
        places = [] if any(is_terminal(word.category) for word in words) else places
        details.append(cited(_stop_text(bench, tokens, position, expected, words), *places))
        facts["stop"] = {"position": position, "expected": expected}
    for expansion in _impossible(bench, constituents):
        rule = expansion.rule
        details.append(cited(f"{rule_title(rule)} never applies: its equations clash", rule.place))
        places.append(rule.place)
        facts.setdefault("impossible", []).append(rule_data(rule))
    return Cause(headline, details, places, facts, headline)


def _piece_text(tokens: Sequence[str], piece: Piece) -> str:
    words = phrase(tokens, piece.start, piece.end)
    labels = "|".join(label for label in piece.categories if label != words)
    return f"[{labels} {words}]" if labels else f"[{words}]"


def _stop(bench: Bench, lattice: Lattice) -> tuple[int, list[str]] | None:
    """How many words could begin a sentence, and the categories that could come next."""
    goals = [root.category for root in bench.grammar.roots]
    if (chart := bench.open_chart(lattice, goals)) is None:
        return None
    position = max((edge.end for edge in chart.constituents() if edge.start < edge.end), default=0)
    if position == 0:
        return 0, []
    if position < len(lattice.tokens):
        words = [word for word in lattice.occurrences if word.end <= position]
        chart = bench.open_chart(Lattice(lattice.tokens[:position], words), goals)
    return None if chart is None else (position, _expected(chart))


def _expected(chart: Chart) -> list[str]:
    """The categories that the longest unfinished phrases need come first."""
    starts = {
        need: min(edge.start for edges in states.values() for edge in edges)
        for need, states in chart.waiting[-1].items()
    }
    end = len(chart.lattice.tokens)
    needs = sorted((start, need) for need, start in starts.items() if start < end and need != ANY)
    return [need for _, need in needs]


def _stop_text(
    bench: Bench, tokens: Sequence[str], position: int, expected: list[str], words: Sequence[Word]
) -> str:
    wanted = listed(expected, "or", _MOST_EXPECTED)
    if position == len(tokens):
        goals = listed((root.category for root in bench.grammar.roots if root.category), "or")
        ending = f"; the grammar could go on with {wanted}" if wanted else ""
        return f"The words end before they make {goals or 'a sentence'}{ending}."
    categories = [word.category for word in words if not is_terminal(word.category)]
    kinds = listed(filter(None, categories), "or", 3)
    word = f'"{tokens[position]}"' + (f" ({kinds})" if kinds else "")
    if not position:
        return f"No sentence begins with {word}."
    ending = f"; there the grammar expects {wanted}" if wanted else ""
    return f'{word} cannot follow "{phrase(tokens, 0, position)}"{ending}.'


def _impossible(bench: Bench, constituents: Sequence[Attempt]) -> Iterator[Expansion]:
    """The rules that would join some of the pieces, if they could be applied at all."""
    ends: dict[tuple[str, int], set[int]] = defaultdict(set)
    for edge in constituents:
        for category in (_label(edge), ANY):
            ends[category, edge.start].add(edge.end)
    starts = {start for _, start in ends}
    reported = set()
    for expansion in bench.grammar.expansions if bench.has_features else ():
        reached = starts
        for daughter in expansion.daughters:
            reached = {end for start in reached for end in ends.get((daughter, start), ())}
        if reached and not expansion.productions and expansion.rule.place not in reported:
            reported.add(expansion.rule.place)
            yield expansion
