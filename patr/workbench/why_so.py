"""Why a sentence has the analyses that it has: what tells them apart, and what nothing checked."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from patr.errors import PatrError, Place
from patr.features.structure import FeatureStructure
from patr.features.terms import Node, Path
from patr.grammar.productions import Production
from patr.limits import deep_recursion
from patr.parsing.forest import Edge, Way
from patr.parsing.merging import Alike
from patr.parsing.result import Parse
from patr.parsing.vocabulary import Word
from patr.render.matrix import in_brief
from patr.workbench import discriminants
from patr.workbench.diagnosis.agreements import agreements
from patr.workbench.diagnosis.causes import Cause
from patr.workbench.diagnosis.facts import path_text
from patr.workbench.diagnosis.openings import left_open
from patr.workbench.discriminants import GAP, WORD, Marks, Topic, step_of
from patr.workbench.wording import cited, listed, phrase, place_data, rule_title

__all__ = ["Account", "Answer", "Question", "why_so"]

_MOST_DIFFERENCES = 3


@dataclass(frozen=True)
class Answer:
    number: int
    text: str
    # The analyses that give it.
    count: int
    place: Place | None
    _condition: tuple[Marks, bool] = field(repr=False)

    def data(self) -> dict[str, Any]:
        where = place_data(self.place) if self.place else {}
        return {"number": self.number, "text": self.text, "count": self.count, **where}


@dataclass(frozen=True)
class Question:
    text: str
    span: tuple[int, int]
    answers: Sequence[Answer]

    def data(self) -> dict[str, Any]:
        return {
            "text": self.text,
            "span": list(self.span),
            "answers": [a.data() for a in self.answers],
        }


@dataclass(frozen=True)
class Account:
    parse: Parse
    questions: Sequence[Question]
    # Of the best analysis: what its words agree in, and what one of them says nothing of.
    agreements: Sequence[Cause] = ()
    left_open: Sequence[Cause] = ()

    def choose(self, wanted: Iterable[int] = (), unwanted: Iterable[int] = ()) -> Parse:
        """The parse with only the analyses that give the answers wanted, and none of the others."""
        answers = {a.number: a for question in self.questions for a in question.answers}
        conditions = []
        for number, is_wanted in (*((n, True) for n in wanted), *((n, False) for n in unwanted)):
            if number not in answers:
                last = f"they go up to {len(answers)}" if answers else "there is nothing to choose"
                raise PatrError(f"there is no answer {number}: {last}")
            marks, is_present = answers[number]._condition
            conditions.append((marks, is_present == is_wanted))
        forest = discriminants.narrowed(self.parse.distinct, conditions)
        parse = discriminants.with_forest(self.parse, forest)
        if parse.analysis(0) is None:
            raise PatrError("no analysis would be left")
        return parse

    @property
    def places(self) -> list[Place]:
        """The lines that the text names."""
        places = [a.place for question in self.questions for a in question.answers if a.place]
        return [
            *places,
            *(place for cause in (*self.agreements, *self.left_open) for place in cause.places),
        ]

    def __str__(self) -> str:
        lines = []
        answers = [answer for question in self.questions for answer in question.answers]
        width = len(str(len(answers)))
        for question in self.questions:
            lines.append(question.text)
            for answer in question.answers:
                text = cited(answer.text, *filter(None, [answer.place]))
                count = f"{answer.count:,} {'analysis' if answer.count == 1 else 'analyses'}"
                lines.append(f"  {answer.number:>{width}}. [{count}] {text}")
        for heading, causes in (
            ("These agree:", self.agreements),
            ("Left open, and so never checked:", self.left_open),
        ):
            lines += [heading] * bool(causes) + [f"  {cause.headline}" for cause in causes]
        return "\n".join(lines)

    def data(self) -> dict[str, Any]:
        return {
            "summary": str(self),
            "questions": [question.data() for question in self.questions],
            "agreements": [cause.data() for cause in self.agreements],
            "left_open": [cause.data() for cause in self.left_open],
        }


def why_so(parse: Parse, everything: bool = False) -> Account:
    """The few questions that tell the analyses apart; or, if there is one, what let it through.

    With `everything`, the second is told of the best of several too.
    """
    if (analysis := parse.analysis(0)) is None:
        raise PatrError("the sentence has no analysis")
    with deep_recursion():
        asked = list(_Asker(parse).questions()) if parse.count > 1 else []
        if asked and not everything:
            return Account(parse, asked)
        subject = (parse.parser, analysis, parse.lattice.tokens)
        return Account(parse, asked, agreements(*subject), left_open(*subject))


class _Asker:
    def __init__(self, parse: Parse) -> None:
        self._parse = parse
        self._vocabulary = parse.parser.vocabulary
        self._tokens = parse.lattice.tokens
        self._total = parse.distinct.count()
        self._numbered = 0

    def questions(self) -> Iterator[Question]:
        forest = self._parse.distinct
        for topic, choices in discriminants.questions(forest).items():
            varying = [(m, self._total - discriminants.count_without(forest, m)) for m in choices]
            varying = [(marks, count) for marks, count in varying if count < self._total]
            if not varying:
                continue
            examples = [min(marks, key=lambda pair: pair[0].end) for marks, _ in varying]
            span, text = self._heading(topic, [marks for marks, _ in varying])
            labels = self._labels(topic, span, examples)
            answers = [
                self._answer(label, count, self._place(example[1]), marks, True)
                for label, example, (marks, count) in zip(labels, examples, varying, strict=True)
            ]
            every = {pair for marks, _ in varying for pair in marks}
            if rest := discriminants.count_without(forest, every):
                none = "not so" if len(answers) == 1 else "none of these"
                answers.append(self._answer(none, rest, None, every, False))
            yield Question(text, span, answers)

    def _answer(
        self, text: str, count: int, place: Place | None, marks: Marks, has: bool
    ) -> Answer:
        self._numbered += 1
        return Answer(self._numbered, text, count, place, (marks, has))

    def _heading(self, topic: Topic, choices: Sequence[Marks]) -> tuple[tuple[int, int], str]:
        if topic.kind == GAP:
            ends = {edge.end for marks in choices for edge, _ in marks}
            words = phrase(self._tokens, topic.start, min(ends)) + " …" * (len(ends) > 1)
            return (topic.start, min(ends)), f'What does "{words}" join?'
        span = (topic.start, topic.end)
        if topic.start == topic.end:
            after = f'after "{self._tokens[topic.start - 1]}"' if topic.start else "at the start"
            return span, f"What is left out {after}?"
        verb = "What is" if topic.kind == WORD else "What builds"
        return span, f'{verb} "{phrase(self._tokens, *span)}"?'

    def _labels(
        self, topic: Topic, span: tuple[int, int], examples: Sequence[tuple[Edge, Way]]
    ) -> list[str]:
        """Where some answers would read alike, the features that differ are added."""
        labels = [self._label(topic, span, *example) for example in examples]
        steps = [step_of(way) for _, way in examples]
        for label in dict.fromkeys(labels):
            alike = [n for n, other in enumerate(labels) if other == label]
            if len(alike) > 1:
                found = _differences([self._values(steps[n]) for n in alike])
                for n, difference in zip(alike, found, strict=True):
                    labels[n] += f", {difference}" if difference else ""
        return labels

    def _label(self, topic: Topic, span: tuple[int, int], edge: Edge, way: Way) -> str:
        step = step_of(way)
        if isinstance(step, Production):
            if topic.kind == GAP:
                return (
                    f'"{phrase(self._tokens, edge.start, topic.start)}", by {rule_title(step.rule)}'
                )
            return rule_title(step.rule)
        assert isinstance(step, Word)
        category = self._vocabulary.grammar.label(step.base, step.category)
        words = [w[2] for _, w in way[2].ways] if isinstance(way[2], Alike) else [step]
        frames = (f for word in words if isinstance(word, Word) for _, f in word.frames if f)
        parts = [
            f'part of "{phrase(self._tokens, *edge.span)}"' * (edge.span != span),
            f"{step.lexeme.lemma} {step.lexeme.pos}" if step.lexeme else category,
            listed(frames, "or", 2),
            "guessed" * step.guessed,
        ]
        return ", ".join(filter(None, parts))

    def _place(self, way: Way) -> Place | None:
        step = step_of(way)
        if isinstance(step, Word):
            place = self._vocabulary.entry_of(step).place
            return place if place.line else None
        return step.rule.place if isinstance(step, Production) else None

    def _values(self, step: object) -> dict[Path, str]:
        if isinstance(step, Word):
            return _leaves(self._vocabulary.structure(step))
        assert isinstance(step, Production)
        names = {number: name for name, number in reversed(step.expansion.roots.items())}
        return {(names.get(p[0], p[0]), *p[1:]): v for p, v in _leaves(step.structure).items() if p}


def _leaves(structure: FeatureStructure) -> dict[Path, str]:
    values = ((path, structure.value(term)) for path, term in structure.paths())
    return {path: in_brief(v) for path, v in values if type(v) is not Node or v.type}


def _differences(structures: Sequence[dict[Path, str]]) -> list[str]:
    """For each structure, its values at a few paths that tell it from the others."""
    paths = sorted(
        {p for s in structures for p in s},
        key=lambda p: (sum(p not in s for s in structures), len(p), p),
    )
    chosen: list[Path] = []
    told = 1
    for path in paths:
        kinds = len({tuple(s.get(p) for p in (*chosen, path)) for s in structures})
        if kinds > told and len(chosen) < _MOST_DIFFERENCES:
            chosen.append(path)
            told = kinds
    return [
        ", ".join(f"{path_text(p)} = {s[p]}" if p in s else f"no {path_text(p)}" for p in chosen)
        for s in structures
    ]
