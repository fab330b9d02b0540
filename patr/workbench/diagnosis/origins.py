"""Where a value in a tree came from: the shortest chain of equations to one that states it."""

from collections import deque
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from patr.errors import Place
from patr.features.terms import Path, Term
from patr.grammar.entries import entry_conditions
from patr.grammar.productions import MOTHER, Production
from patr.grammar.statements import Equation, Reference, Root
from patr.parsing.trees import Tree
from patr.parsing.vocabulary import Vocabulary, Word
from patr.workbench.diagnosis.facts import (
    COMPLEX,
    Fact,
    Facts,
    conflict,
    entry_facts,
    production_facts,
    structure_facts,
)

Step = Production | Word | Root
_MOST_STEPS = 1000
_MOST_PATHS = 2500
_LONGEST_PATH = 16


@dataclass(eq=False)
class Part:
    """A node of a tree that need not unify, with the daughters that it has so far."""

    step: Step
    start: int
    end: int
    children: "Sequence[Part]" = ()
    parent: "Part | None" = field(default=None, init=False)
    # The spans of the daughters that are still to come.
    later: Sequence[tuple[int, int]] = ()

    @property
    def spans(self) -> list[tuple[int, int]]:
        return [*((child.start, child.end) for child in self.children), *self.later]

    def __post_init__(self) -> None:
        for child in self.children:
            child.parent = self


def parts_of(tree: Tree) -> dict[Tree, Part]:
    parts: dict[Tree, Part] = {}
    for node in reversed(list(tree.nodes())):
        parts[node] = Part(node.step, node.start, node.end, [parts[c] for c in node.children])
    return parts


class Origin(NamedTuple):
    part: Part
    fact: Fact
    # The path, in `part`, of the value itself; the fact may be about something under it.
    path: Path
    # The equations that carry the value, beginning where it was asked for.
    chain: tuple[tuple[Part, Fact], ...]


class Tracer:
    def __init__(self, vocabulary: Vocabulary) -> None:
        self._vocabulary = vocabulary
        self._grammar = vocabulary.grammar
        self._known: dict[tuple[int, bool, bool], tuple[Step, Facts]] = {}

    def facts(self, step: Step, whole: bool = False, unions: bool = True) -> Facts:
        key = (id(step), whole, unions)
        if key not in self._known:
            if len(self._known) > _MOST_STEPS:
                self._known.clear()
            self._known[key] = (step, self._facts(step, whole, unions))
        return self._known[key][1]

    def place_of(self, step: Step) -> Place:
        if isinstance(step, Word):
            return self._vocabulary.entry_of(step).place
        return step.place if isinstance(step, Root) else step.rule.place

    def origin(
        self, part: Part, path: Path, value: Term, rival: Term | None = None, unions: bool = True
    ) -> Origin | None:
        """What gave `path` its shallow value; if several things did, one that rules out `rival`.

        Without `unions`, those of `part` itself have yet to be made.
        """

        def agrees(stated: Term) -> bool:
            return not conflict(stated, value)

        def decides(stated: Term) -> bool:
            return agrees(stated) and (conflict(stated, rival) if rival else stated == value)

        searches = ((decides, False), (decides, True), (agrees, False))
        found = (next(self._origins(part, path, *search, unions), None) for search in searches)
        return next(filter(None, found), None)

    def statements(self, part: Part, path: Path) -> Iterator[Origin]:
        """Each equation that gives a value to `path`, by whatever name; the nearest first."""
        return self._origins(part, path, lambda value: value is not COMPLEX, False, True)

    def _origins(
        self, part: Part, path: Path, wanted: Callable[[Term], bool], whole: bool, unions: bool
    ) -> Iterator[Origin]:
        queue: deque[tuple[Part, Path, tuple[tuple[Part, Fact], ...]]] = deque([(part, path, ())])
        seen, first = {(part, path)}, part
        has_features = wanted(COMPLEX)
        # An equation that only shares something under the path says less than one with a value.
        weaker: list[Origin] = []
        while queue and len(seen) < _MOST_PATHS:
            part, path, chain = queue.popleft()
            facts = self.facts(part.step, whole, unions or part is not first)
            for fact in facts.values.get(path, ()):
                if fact.value is not None and wanted(fact.value):
                    yield Origin(part, fact, path, chain)
            if has_features and (below := facts.under.get(path)):
                if below.value is None:
                    weaker.append(Origin(part, below, path, chain))
                else:
                    yield Origin(part, below, path, chain)
            for other, longer, link in _neighbours(part, path, facts):
                if (other, longer) not in seen and len(longer) <= _LONGEST_PATH:
                    seen.add((other, longer))
                    if link is None:
                        queue.appendleft((other, longer, chain))
                    else:
                        queue.append((other, longer, (*chain, (part, link))))
        yield from weaker

    def _facts(self, step: Step, whole: bool, unions: bool) -> Facts:
        """With `whole`, what no equation accounts for is put down to the statement itself."""
        grammar, place = self._grammar, self.place_of(step)
        feature = grammar.parameters.category_feature
        if isinstance(step, Production):
            facts = [f for f in production_facts(grammar, step) if unions or not f.is_union]
            if whole:
                symbols = {number: name for name, number in reversed(step.expansion.roots.items())}
                for fact in structure_facts(step.structure, (), place):
                    path, other = (
                        (*(symbols.get(f, f) for f in p[:1]), *p[1:])
                        for p in (fact.path, fact.other or ())
                    )
                    value = Reference(other) if other else fact.written.value
                    facts.append(fact._replace(written=Equation(path, value, place)))
            return Facts(facts, feature)
        if isinstance(step, Root):
            facts = [
                f._replace(path=_under_top(f.path), other=f.other and _under_top(f.other))
                for f in entry_facts(grammar, step.conditions, None)
            ]
            return Facts(facts, feature)
        structure = self._vocabulary.structure(step)
        conditions = entry_conditions(grammar, self._vocabulary.entry_of(step))
        facts = list(entry_facts(grammar, conditions, structure))
        rest = structure_facts(structure, (MOTHER,), place)
        facts += [fact for fact in rest if whole or fact.path == (MOTHER, feature)]
        return Facts(facts, feature)


def _under_top(path: Path) -> Path:
    return ("1", *path[1:]) if path[0] == MOTHER else path


def _neighbours(part: Part, path: Path, facts: Facts) -> Iterator[tuple[Part, Path, Fact | None]]:
    """The other names of a value: as a mother or a daughter, and through one equation."""
    if path[0] == MOTHER and part.parent is not None:
        number = str(part.parent.children.index(part) + 1)
        yield part.parent, (number, *path[1:]), None
    elif path[0].isdecimal() and 0 < int(path[0]) <= len(part.children):
        yield part.children[int(path[0]) - 1], (MOTHER, *path[1:]), None
    for end in range(len(path), 0, -1):
        for other, fact in facts.links.get(path[:end], ()):
            yield part, other + path[end:], fact
