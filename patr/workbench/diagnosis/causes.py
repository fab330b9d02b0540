"""A tree's faults in a linguist's words: what clashes, where, and which line says so."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from patr.errors import Place
from patr.features.terms import EMPTY, Path, Term
from patr.grammar.productions import MOTHER, Production
from patr.grammar.statements import Formula, Root, Value
from patr.parsing.vocabulary import Word
from patr.render.matrix import in_brief
from patr.workbench.diagnosis.bench import Bench
from patr.workbench.diagnosis.facts import COMPLEX, Fact, path_text, shallow
from patr.workbench.diagnosis.lenient import VALUE, Breach, Clash, Cycle, Fault
from patr.workbench.diagnosis.origins import Origin, Part
from patr.workbench.diagnosis.search import Attempt
from patr.workbench.wording import (
    cited,
    formula_text,
    listed,
    phrase,
    place_data,
    rule_data,
    rule_title,
    where,
)

_MOST_LINKS = 2
_MOST_TESTED = 3


@dataclass(frozen=True)
class Cause:
    """One thing that stands in the way."""

    headline: str
    details: Sequence[str] = ()
    # The lines of the grammar that the text names.
    places: Sequence[Place] = ()
    facts: Mapping[str, Any] = field(default_factory=dict)
    # The same in one line, with the places that it names.
    brief: str = ""
    brief_places: Sequence[Place] = ()
    # The equations that carry the values to where they meet.
    chain: Sequence[str] = ()
    # Causes with one key are one cause, reached by different trees.
    key: Hashable = None
    # How many of the values that it is about are a word's.
    lexical: int = 0
    # Where it shows: the first word of the rule, and the rule.
    site: Hashable = None
    # Whether it is about which complements there are, rather than about a value of one.
    is_structural: bool = False

    def lines(self, chains: bool = False) -> list[str]:
        more = (*self.details, *(self.chain if chains else ()))
        return [self.headline, *(f"  {line}" for line in more)]

    def data(self) -> dict[str, Any]:
        return {**self.facts, "summary": self.headline}


def part_of(edge: Attempt) -> Part:
    return Part(edge.step, edge.start, edge.end, [part_of(d) for d in edge.daughters()])


class Describer:
    def __init__(self, bench: Bench, tokens: Sequence[str]) -> None:
        self._tracer = bench.tracer
        self._category_feature = bench.grammar.parameters.category_feature
        self._tokens = tokens

    def causes(self, tree: Attempt) -> Iterator[Cause]:
        steps = list(tree.steps())
        # A fault is in a rule's first daughters, but is told of the whole rule.
        whole: dict[Attempt, Attempt] = {}
        for edge in reversed(steps):
            whole.setdefault(edge, edge)
            if edge.left is not None:
                whole[edge.left] = whole[edge]
        for edge in steps:
            for fault in edge.faults:
                site = part_of(edge)
                site.later = [
                    (d.start, d.end) for d in whole[edge].daughters()[len(site.children) :]
                ]
                yield self.cause(site, fault)

    def cause(self, site: Part, fault: Fault) -> Cause:
        if isinstance(fault, Cycle):
            return self._cycle(site, fault)
        return self._clash(site, fault) if isinstance(fault, Clash) else self._breach(site, fault)

    def _clash(self, site: Part, clash: Clash) -> Cause:
        values = [shallow(clash.found), shallow(clash.wanted)]
        origins = [
            self._tracer.origin(site, clash.path, value, rival, unions=False)
            for value, rival in (values, values[::-1])
        ]
        sides = list(zip(values, origins, strict=True))
        # Words come before rules, and in the order of the sentence.
        sides.sort(key=lambda side: side[1].part.start if _is_word(side[1]) and side[1] else 1e9)
        names = [self._holder(origin, site) for _, origin in sides]
        shown = [value_text(*side) for side in sides]
        links = [fact for _, o in sides if o for part, fact in o.chain if part is site]
        links = list({fact.text: fact for fact in links}.values())[:_MOST_LINKS]
        path = _named(site, min([clash.path, *_paths_at(site, origins)], key=len))
        what = f"in {self._feature_text(path)}"
        if COMPLEX in values or len(path) < 2 or not is_telling(path[-1]):
            what = f"at {path_text(path)}"
        who = f"{names[0]} and {names[1]} clash"
        if (
            names[0] == names[1]
            and origins[0]
            and origins[1]
            and origins[0].part is origins[1].part
        ):
            who = f"{names[0]} clashes with itself"
        opening = f"{who[0].upper()}{who[1:]} {what}:"
        own = [self.places(origin) for _, origin in sides]
        meeting = [fact.place for fact in links] or [self._tracer.place_of(site.step)]
        details = [self.statement(origin) for _, origin in sides if origin]
        joining = f", by {listed(fact.text for fact in links)}" if links else ""
        details.append(cited(f"{self._site_text(site)}{joining}", *meeting))
        brief = [
            f"{text} ({where(*at)})" if where(*at) else text
            for text, at in zip(shown, own, strict=True)
        ]
        facts = {
            "kind": "clash",
            **self._site_data(site),
            "path": list(path),
            "equations": [_fact_data(fact) for fact in links],
            "values": [self.origin_data(*side) for side in sides],
        }
        return Cause(
            f"{opening} {shown[0]} against {shown[1]}.",
            details,
            [*own[0], *own[1], *meeting],
            facts,
            f"{opening} {brief[0]} against {brief[1]}.",
            [*own[0], *own[1]],
            [line for side in sides for line in self.chain_lines(*side)],
            frozenset((text, tuple(at)) for text, at in zip(shown, own, strict=True)),
            sum(map(_is_word, origins)),
            (site.start, self._tracer.place_of(site.step)),
            clash.weight > VALUE,
        )

    def _cycle(self, site: Part, cycle: Cycle) -> Cause:
        path, place = _named(site, cycle.path), self._tracer.place_of(site.step)
        opening = f'{path_text(path)} would contain itself in "{self._words(site.children[-1])}"'
        return Cause(
            f"{opening}, as when a list must be both empty and not.",
            [cited(self._site_text(site), place)],
            [place],
            {"kind": "cycle", **self._site_data(site), "path": list(path)},
            f"{opening} ({where(place)}).",
            [place],
            key=(place, path),
            is_structural=True,
        )

    def _words(self, part: Part) -> str:
        return phrase(self._tokens, part.start, part.end)

    def _feature_text(self, path: Path) -> str:
        return "category" if path[-1:] == (self._category_feature,) else "".join(path[-1:])

    def _breach(self, site: Part, breach: Breach) -> Cause:
        constraint = breach.constraint
        path = _named(site, constraint.path)
        text = f"{path_text(path)} == {formula_text(constraint.formula)}"
        tested = []
        for inner in dict.fromkeys(_tested_paths(constraint.formula, ())):
            if (term := breach.value.term_at(inner)) is not None:
                value = shallow(breach.value.value(term))
                if value is not EMPTY:
                    origin = self._tracer.origin(site, constraint.path + inner, value)
                    tested.append((inner, value, origin))
        tested = tested[:_MOST_TESTED]
        found = [f"{path_text(path + p)} is {value_text(v, None)}" for p, v, _ in tested]
        subject = f'"{self._words(site)}"'
        headline = f"{subject} breaks a constraint of {self.name(site)}"
        origins = [origin for _, _, origin in tested if origin]
        facts = {
            "kind": "constraint",
            **self._site_data(site),
            "path": list(path),
            "equations": [{"text": text, **place_data(constraint.place)}],
            "values": [
                {"path": list(path + inner), **self.origin_data(value, origin)}
                for inner, value, origin in tested
            ],
        }
        return Cause(
            f"{headline}: {listed(found) or 'what it asks for is missing'}.",
            [cited(text, constraint.place), *map(self.statement, origins)],
            [constraint.place, *(place for origin in origins for place in self.places(origin))],
            facts,
            f"{headline} ({where(constraint.place)}).",
            [constraint.place],
            [line for _, value, origin in tested for line in self.chain_lines(value, origin)],
            text,
        )

    def _holder(self, origin: Origin | None, site: Part) -> str:
        """What a rule says of its mother, it says of a phrase."""
        part = origin.part if origin else site
        if origin and part is not site and origin.path[0] == MOTHER and part.start < part.end:
            return f'"{self._words(part)}"'
        return self.name(part)

    def name(self, part: Part) -> str:
        if isinstance(part.step, Word):
            return f'"{self._words(part)}"'
        if isinstance(part.step, Root):
            return "the start symbol"
        return f"the rule {rule_title(part.step.rule)}"

    def _site_text(self, site: Part) -> str:
        found = " ".join(f"[{phrase(self._tokens, *span)}]" for span in site.spans)
        if not isinstance(site.step, Production):
            return f"when {found} is taken as a whole sentence"
        verb = "joins" if len(site.spans) > 1 else "takes"
        if len(site.spans) < len(site.step.expansion.daughters):
            verb = "begins with"
        return f"when {rule_title(site.step.rule)} {verb} {found}"

    def _site_data(self, site: Part) -> dict[str, Any]:
        return {
            "words": [" ".join(self._tokens[start:end]) for start, end in site.spans],
            "span": [site.start, site.spans[-1][1]],
            "rule": rule_data(site.step.rule) if isinstance(site.step, Production) else None,
        }

    def statement(self, origin: Origin, in_full: bool = False) -> str:
        """Who says what, and where. The topmost rule is named only `in_full`."""
        fact, step = origin.fact, origin.part.step
        name, verb = self.name(origin.part), "has"
        if isinstance(step, Word):
            if step.lexeme and not self._tracer.place_of(step).line:
                frames = listed((frame for _, frame in step.frames if frame), "or", 2)
                name += f" ({step.lexeme.lemma} {step.lexeme.pos}{f', {frames}' * bool(frames)})"
            elif step.guessed:
                name += " (guessed)"
        elif isinstance(step, Production):
            verb = "gives" if origin.path[0] == MOTHER else "needs"
            if origin.part.parent is None and not in_full:
                name = "the rule"
            else:
                name += f', over "{self._words(origin.part)}",'
        through = f", from {' > '.join(use.name for use in _ends(fact))}" if fact.via else ""
        return cited(f"{name} {verb} {fact.text}{through}", *self.places(origin))

    @staticmethod
    def places(origin: Origin | None) -> list[Place]:
        if origin is None:
            return []
        places = [*(use.place for use in origin.fact.via[:1]), origin.fact.place]
        return [place for place in places if place.line]

    def chain_lines(self, value: Term, origin: Origin | None) -> list[str]:
        if origin is None or not origin.chain:
            return []
        return [f"{value_text(value, origin)} is passed on by"] + [
            cited(f"  {fact.text}  in {self.name(part)}", fact.place)
            for part, fact in reversed(origin.chain)
        ]

    def origin_data(self, value: Term, origin: Origin | None) -> dict[str, Any]:
        if origin is None:
            return {"value": value_text(value, None)}
        part = origin.part
        return {
            "value": value_text(value, origin),
            "words": " ".join(self._tokens[part.start : part.end]),
            "span": [part.start, part.end],
            "rule": rule_data(part.step.rule) if isinstance(part.step, Production) else None,
            "equation": _fact_data(origin.fact),
            "chain": [_fact_data(fact) for _, fact in reversed(origin.chain)],
        }


def value_text(value: Term, origin: Origin | None) -> str:
    """A shallow value. One with features is shown by the equation that gave it some."""
    if value is not COMPLEX:
        return in_brief(value)
    if origin is None:
        return "a structure"
    fact = origin.fact
    longer = next(p for p in (fact.path, fact.other or ()) if p[: len(origin.path)] == origin.path)
    text = "…" if fact.value is None else in_brief(fact.value)
    for feature in reversed(longer[len(origin.path) :]):
        text = f"[{feature}: {text}]"
    return text


def is_telling(feature: str) -> bool:
    """The features of lists name a place in one, and say nothing without the path."""
    return feature.lower() not in ("first", "rest") and not feature.startswith("[")


def _is_word(origin: Origin | None) -> bool:
    return origin is not None and isinstance(origin.part.step, Word)


def _ends(fact: Fact) -> Sequence[Any]:
    """The template that the statement names, and the one that holds the equation."""
    return fact.via if len(fact.via) < 3 else (fact.via[0], fact.via[-1])


def _paths_at(site: Part, origins: Sequence[Origin | None]) -> list[Path]:
    return [o.path for o in origins if o and o.part is site and o.path[0].isdecimal()]


def _named(site: Part, path: Path) -> Path:
    """A path with the rule's own symbol in place of a number."""
    if not isinstance(site.step, Production):
        return path[1:]
    expansion = site.step.expansion
    symbols = (expansion.rule.mother, *expansion.symbols)
    return (symbols[int(path[0])].name, *path[1:])


def _fact_data(fact: Fact) -> dict[str, Any]:
    templates = [{"name": use.name, **place_data(use.place)} for use in fact.via]
    return {"text": fact.text, **place_data(fact.place), "templates": templates}


def _tested_paths(formula: Formula | Value, path: Path) -> Iterator[Path]:
    if isinstance(formula, Formula):
        for operand in formula.operands:
            yield from _tested_paths(operand, path)
    elif isinstance(formula, dict) and formula:
        for feature, value in formula.items():
            yield from _tested_paths(value, (*path, feature))
    else:
        yield path
