"""What a grammar makes of a sentence, in a form that can be stored and compared."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from math import prod
from typing import Any, NamedTuple

from patr.errors import Place
from patr.files import clean_text
from patr.grammar.productions import Production
from patr.grammar.statements import Rule
from patr.limits import deep_recursion
from patr.parsing.result import Parse
from patr.parsing.senses import WordSenses
from patr.parsing.trees import Analysis
from patr.render.formula import logical_form_text
from patr.render.matrix import one_line

# The analyses of one sentence that are built and recorded.
MOST_ANALYSES = 50
# The parts of an outcome that are lists of lines, by the names that a baseline gives them.
DETAILS = ("form", "tree", "features", "senses")


class RuleName(NamedTuple):
    place: Place
    title: str

    @classmethod
    def of(cls, rule: Rule) -> "RuleName":
        return cls(rule.place, rule.title)


@dataclass(frozen=True)
class Outcome:
    sentence: str
    count: int = 0
    fragment: bool = False
    # Sorted pairs of one of DETAILS and a line of text, so that order never counts as a change.
    details: tuple[tuple[str, str], ...] = ()
    error: str = ""
    # What follows is not kept in a baseline.
    exact: bool = field(default=True, compare=False)
    unknown: tuple[str, ...] = field(default=(), compare=False)
    rules: frozenset[RuleName] = field(default=frozenset(), compare=False)

    def lines(self, detail: str) -> list[str]:
        return [text for name, text in self.details if name == detail]

    def data(self) -> dict[str, Any]:
        return {
            "sentence": self.sentence,
            "count": self.count,
            "exact": self.exact,
            "fragment": self.fragment,
            "unknown": list(self.unknown),
            **({"error": self.error} if self.error else {}),
        }


def on_one_line(text: str) -> str:
    """Text as it will be when it is read back from a file."""
    return " ".join(clean_text(text).split())


def in_order(details: Iterable[tuple[str, str]]) -> tuple[tuple[str, str], ...]:
    return tuple(sorted(set(details), key=lambda pair: (DETAILS.index(pair[0]), pair[1])))


def outcome_of(parse: Parse, details: bool = True) -> Outcome:
    """The count and the rules used; with `details`, the meanings and senses too."""
    # Only building an analysis shows whether the features left out of the chart unify.
    must_build = details or bool(parse.parser.grammar.restrictor)
    analyses = parse.analyses(MOST_ANALYSES) if must_build else []
    lines: list[tuple[str, str]] = []
    if details:
        with deep_recursion():
            lines += (pair for analysis in analyses for pair in _described(analysis))
        lines += (("senses", _senses_text(word)) for word in parse.words)
    return Outcome(
        on_one_line(parse.sentence),
        parse.count,
        parse.fragment and parse.count > 0,
        in_order((name, on_one_line(text)) for name, text in lines),
        exact=parse.exact,
        unknown=tuple(parse.unknown),
        rules=_rules_used(parse),
    )


def outcome_of_line(line: str, parses: Sequence[Parse], details: bool = True) -> Outcome:
    """A line of several sentences has an analysis for each choice of one for each of them."""
    parts = [outcome_of(parse, details) for parse in parses]
    count = prod(part.count for part in parts)
    used = parts if count else []
    return Outcome(
        on_one_line(line),
        count,
        any(part.fragment for part in used),
        in_order(pair for part in used for pair in part.details),
        exact=all(part.exact for part in used),
        unknown=tuple(dict.fromkeys(word for part in parts for word in part.unknown)),
        rules=frozenset(rule for part in used for rule in part.rules),
    )


def _described(analysis: Analysis) -> Iterator[tuple[str, str]]:
    """The logical form; for a grammar that builds none, the tree and the root's features."""
    if (form := logical_form_text(analysis)) is not None:
        yield "form", form
        return
    yield "tree", repr(analysis.tree)
    features = one_line(analysis.features, analysis.grammar.parameters.attribute_order)
    if features.count(":") > 1:
        yield "features", features


def _senses_text(word: WordSenses) -> str:
    kept = " ".join(map(str, sorted(word.kept)))
    return f"word {word.start + 1}, {word.lexeme.lemma} {word.lexeme.pos} {kept}"


def _rules_used(parse: Parse) -> frozenset[RuleName]:
    steps = {way[2] for edge in parse.forest.edges for way in edge.ways} if parse.count else ()
    return frozenset(RuleName.of(step.rule) for step in steps if isinstance(step, Production))
