"""Unification that goes on past a clash, and keeps the score (after Douglas and Dale 1992)."""

from collections.abc import Hashable
from dataclasses import replace
from math import inf
from typing import NamedTuple

from patr.features.editing import changed, priority_union
from patr.features.structure import FeatureStructure, freeze
from patr.features.terms import EMPTY, Default, Node, Path, Term, node
from patr.features.unifier import CycleError, UnificationError, Unifier, members
from patr.grammar.grammar import Grammar
from patr.grammar.logic import holds
from patr.grammar.productions import MOTHER, slots_of
from patr.grammar.statements import LogicalConstraint
from patr.parsing.items import Items, Sign, State
from patr.parsing.options import Options

# What it costs to overlook a clash. The more it changes, the less likely it is to be the fault.
VALUE, CONSTRAINT, SHAPE, CATEGORY = 1.0, 1.05, 1.6, 2.2
# Added to a clash of categories for each of the first two clashes that come with it.
BESIDES = 0.3
# Past this a list of clashes tells less than the pieces do.
MOST = 5.5
_FRESH_VARIABLES = 1 << 21
_PROFILE_DEPTH, _PROFILE_SIZE = 6, 250


class Clash(NamedTuple):
    """What a rule wanted and what it found, at a path that starts with a daughter's number."""

    path: Path
    wanted: Term
    found: Term
    weight: float


class Breach(NamedTuple):
    """A logical constraint that does not hold of `value`."""

    constraint: LogicalConstraint
    value: FeatureStructure
    weight: float = CONSTRAINT


class Cycle(NamedTuple):
    """A typed value that would be part of itself."""

    path: Path
    weight: float = SHAPE


Fault = Clash | Breach | Cycle


class _HopelessError(Exception):
    pass


class LenientUnifier(Unifier):
    """Leaves no value where two clash, so that one fault is not counted again higher up."""

    __slots__ = ("_category_feature", "_most", "faults", "path")

    def __init__(self, values: dict[int, Term], category_feature: str, most: float = MOST) -> None:
        super().__init__(values, _FRESH_VARIABLES)
        self._category_feature = category_feature
        self._most = most
        self.path: list[str] = []
        self.faults: list[Fault] = []

    def unify(self, left: Term, right: Term) -> Term:
        try:
            return super().unify(left, right)
        except UnificationError:
            left, right = self.value(left), self.value(right)
            self._note(Clash(tuple(self.path), left, right, self._weight(left, right)))
            if type(left) is Node and type(right) is Node:
                # Two types clash, and what is under them may clash as well.
                self._merge(node(left.arcs), node(right.arcs))
            return EMPTY

    def _note(self, fault: Fault) -> None:
        self.faults.append(fault)
        if sum(fault.weight for fault in self.faults) > self._most:
            raise _HopelessError from None

    def _refuse_cycle(self, variable: int, value: Node) -> None:
        try:
            super()._refuse_cycle(variable, value)
        except CycleError:
            self.values[variable] = EMPTY
            self._note(Cycle(tuple(self.path)))

    def _weight(self, left: Term, right: Term) -> float:
        if len(self.path) == 1 or self.path[-1] == self._category_feature:
            return CATEGORY
        has_features = any(type(term) is Node and term.arcs for term in (left, right))
        return SHAPE if has_features else VALUE

    def _merge(self, left: Node, right: Node) -> Term:
        if left.type and right.type and left.type.meet(right.type) is None:
            raise UnificationError(left, right)
        arcs = {**right.arcs, **left.arcs}
        for feature, other in right.arcs.items():
            if arcs[feature] is not other:
                self.path.append(feature)
                arcs[feature] = self.unify(arcs[feature], other)
                self.path.pop()
        if left.type is right.type:
            return node(arcs, left.type)
        return super()._merge(node(arcs, left.type), node({}, right.type))


class Profile(NamedTuple):
    """A structure's paths, and its values at them, as bits. They give a guess at the clashes."""

    paths: int
    values: int
    size: int
    # Those that it allows, if it says.
    categories: frozenset[str]


Outcome = tuple[State | Sign, tuple[Fault, ...]]


class LenientItems(Items):
    def __init__(self, grammar: Grammar, options: Options) -> None:
        # The quick check learns from earlier sentences, and an explanation must not.
        super().__init__(grammar, replace(options, quick_check=False, memoise=True))
        self._outcomes: dict[tuple[State, Sign], Outcome | None] = {}
        self._profiles: dict[State | Sign, Profile] = {}
        self._path_bits: dict[Hashable, int] = {}
        self._value_bits: dict[Hashable, int] = {}

    @property
    def size(self) -> int:
        return super().size + len(self._outcomes) // 4

    def strictly(self, state: State, sign: Sign) -> State | Sign | None:
        return state.memo[sign] if sign in state.memo else self.advance(state, sign)

    def leniently(self, state: State, sign: Sign) -> Outcome | None:
        """What a state becomes with `sign` whatever clashes, unless too much does."""
        if (state, sign) not in self._outcomes:
            try:
                self._outcomes[state, sign] = self.overlooking(state, sign, MOST)
            except _HopelessError:
                self._outcomes[state, sign] = None
        return self._outcomes[state, sign]

    def overlooking(self, state: State, sign: Sign, most: float = inf) -> Outcome:
        production, found = state.production, state.found + 1
        expansion = production.expansion
        category = (str(found), self._category_feature)
        is_other = self.refuses(state, sign)
        unifier = LenientUnifier(
            {**state.values, **sign.values}, category[1], inf if is_other else most
        )
        unifier.path.append(str(found))
        slots = {**slots_of(state.structure.root)}
        slots[str(found)] = unifier.unify(state.wanted, sign.root)
        looks_back = self._looks_back(expansion)
        inherited = state.constraints + sign.constraints if looks_back else ()
        if not looks_back:
            del slots[str(found)]
        root = _without_copies(unifier, node(slots), production.structure)
        if is_other:
            # All else that clashes follows from its being the wrong category.
            weight = CATEGORY + BESIDES * min(len(unifier.faults) - 1, 2)
            unifier.faults = [
                f._replace(weight=weight)
                for f in unifier.faults
                if isinstance(f, Clash) and f.path == category
            ] or unifier.faults
        if found < len(expansion.daughters):
            structure = freeze(root, unifier.values)
            return self._state(production, found, structure, inherited), tuple(unifier.faults)
        if not looks_back:
            finished = self._finished(production, unifier, root, ())
            assert finished is not None
            return finished, tuple(unifier.faults)
        for target, source in expansion.unions:
            root = priority_union(unifier, root, target, source)
        own = []
        for constraint in (*expansion.constraints, *expansion.placed(inherited)):
            if not holds(constraint, unifier, root):
                value = unifier.term_at(root, constraint.path)
                unifier.faults.append(Breach(constraint, unifier.freeze(value or EMPTY)))
        breached = {f.constraint.place for f in unifier.faults if isinstance(f, Breach)}
        for constraint in expansion.rule.constraints:
            if constraint.path[0] == expansion.mother and constraint.place not in breached:
                own.append(constraint)
        mother = freeze(slots_of(root).get(MOTHER, EMPTY), unifier.values)
        built = mother.atom(self._category_feature) or expansion.mother
        return self.sign(built, mother, tuple(own)), tuple(unifier.faults)

    def refuses(self, state: State, sign: Sign) -> bool:
        """Whether the state's X has been narrowed to other categories than the sign's."""
        wanted = self.profile(state).categories
        return bool(wanted) and sign.category not in wanted

    def against(self, goal: FeatureStructure, sign: Sign) -> tuple[Fault, ...] | None:
        """The clashes between a constituent and what a whole sentence must be."""
        unifier = LenientUnifier(dict(sign.values), self._category_feature)
        unifier.path.append("1")
        try:
            unifier.unify(unifier.add(goal), sign.root)
        except _HopelessError:
            return None
        return tuple(unifier.faults)

    def profile(self, item: State | Sign) -> Profile:
        if (known := self._profiles.get(item)) is None:
            term = item.wanted if isinstance(item, State) else item.structure.root
            known = self._profiles[item] = self._profile(item.structure, term)
        return known

    def _profile(self, structure: FeatureStructure, root: Term) -> Profile:
        path_bits, value_bits = self._path_bits, self._value_bits
        paths = values = 0
        entered: set[int] = set()
        queue: list[tuple[Term, int, int]] = [(root, -1, 0)]
        for term, path, depth in queue:
            if type(term) is int:
                if term in entered:
                    continue
                entered.add(term)
                term = structure.shared[term]
            if type(term) is Node and term.arcs:
                if depth < _PROFILE_DEPTH and len(queue) < _PROFILE_SIZE:
                    for feature, value in term.arcs.items():
                        if value is not EMPTY:
                            longer = path_bits.setdefault((path, feature), len(path_bits))
                            queue.append((value, longer, depth + 1))
                term = ""
            if type(term) is str and path >= 0:
                paths |= 1 << path
                values |= 1 << value_bits.setdefault((path, term), len(value_bits))
        holder = structure.value(root)
        category = holder.arcs.get(self._category_feature, EMPTY) if type(holder) is Node else EMPTY
        value = structure.value(category)
        return Profile(
            paths, values, len(queue), members(EMPTY if type(value) is Default else value)
        )


def _without_copies(unifier: LenientUnifier, root: Term, rule: FeatureStructure) -> Term:
    """Take a clashing atom away from the other places that the rule has already passed it to."""
    shared = {rule.term_at(f.path) for f in unifier.faults if isinstance(f, Clash)}
    if any(type(term) is int for term in shared):
        for path, term in rule.paths():
            if type(term) is int and term in shared and type(unifier.term_at(root, path)) is str:
                root = changed(unifier, root, path, lambda _: EMPTY)
    return root
