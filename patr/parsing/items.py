"""What an edge holds, apart from its place in the sentence, and how two such things combine.

A `Sign` is a finished constituent and a `State` a rule part of the way through. Equal ones are one
object, which lets the chart pack edges by identity and each state remember what it has been given.
"""

from collections.abc import Hashable

from patr.features.editing import restricted
from patr.features.structure import ANYTHING, FeatureStructure, freeze
from patr.features.terms import EMPTY, Node, Term
from patr.features.unifier import UnificationError, Unifier, renamed
from patr.grammar.grammar import Grammar
from patr.grammar.productions import MOTHER, Expansion, Production, slots_of
from patr.grammar.statements import ANY, AS_WRITTEN, LogicalConstraint
from patr.parsing.options import Options
from patr.parsing.quick_check import QuickCheck, TypedQuickCheck

# A sign's variables are numbered from here, so that they never meet a state's.
_SIGN_VARIABLES = 1 << 20
_FRESH_VARIABLES = 1 << 21


class Sign:
    __slots__ = ("category", "constraints", "has", "paths", "root", "structure", "values")

    def __init__(
        self, category: str, structure: FeatureStructure, constraints: tuple[LogicalConstraint, ...]
    ) -> None:
        self.category = category
        self.structure = structure
        # PC-PATR tests a rule's constraints on its mother again in the rule above.
        self.constraints = constraints
        self.root, self.values = renamed(structure, _SIGN_VARIABLES)
        self.has = 0
        self.paths = 0


class State:
    __slots__ = (
        "constraints",
        "forbids",
        "found",
        "memo",
        "mother",
        "need",
        "production",
        "structure",
        "values",
        "wanted",
    )

    def __init__(
        self,
        production: Production,
        found: int,
        structure: FeatureStructure,
        constraints: tuple[LogicalConstraint, ...],
    ) -> None:
        self.production = production
        self.found = found  # daughters
        self.structure = structure
        self.constraints = constraints
        self.mother = production.expansion.mother
        self.need = production.expansion.daughters[found]
        self.wanted = slots_of(structure.root).get(str(found + 1), EMPTY)
        self.values = dict(enumerate(structure.shared))
        self.forbids = 0
        self.memo: dict[Sign, State | Sign | None] = {}


class Items:
    """Makes and combines the signs and states of one grammar."""

    def __init__(self, grammar: Grammar, options: Options) -> None:
        self.options = options
        self.restrictor = grammar.restrictor if options.packing_restrictor else frozenset()
        self._category_feature = grammar.parameters.category_feature
        check = QuickCheck if grammar.types is None else TypedQuickCheck
        self._quick_check = check() if options.quick_check else None
        self._signs: dict[Hashable, Sign] = {}
        self._states: dict[Hashable, State] = {}
        self._initial: dict[Expansion, list[State]] = {}
        self._attempts = 0
        self._retested = {
            rule.mother.category
            for rule in grammar.rules
            if any(constraint.path[0] == rule.mother.category for constraint in rule.constraints)
        }
        self._categories_are_fixed = all(rule.mother.category for rule in grammar.rules)

    @property
    def size(self) -> int:
        """A measure of the memory that is held."""
        return len(self._signs) + len(self._states) + self._attempts // 20

    def forget(self) -> None:
        """Drop what states remember. It can lead in circles, which would put off freeing them."""
        for state in self._states.values():
            state.memo.clear()

    def sign(
        self,
        category: str,
        structure: FeatureStructure,
        constraints: tuple[LogicalConstraint, ...] = (),
        as_written: FeatureStructure | None = None,
    ) -> Sign:
        if not self.options.unification:
            structure, constraints = ANYTHING, ()
        key = (category, structure, as_written, *map(id, constraints))
        sign = self._signs.get(key)
        if sign is None:
            sign = self._signs[key] = Sign(category, structure, constraints)
        return sign

    def mask(self, sign: Sign) -> int:
        """The quick check's bits for a sign."""
        check = self._quick_check
        if check is not None and sign.paths != check.paths:
            sign.has, sign.paths = check.had(sign.structure), check.paths
        return sign.has

    def initial(self, expansion: Expansion) -> list[State]:
        """The states of a rule that has daughters, before it has found any."""
        states = self._initial.get(expansion)
        if states is None:
            states = self._initial[expansion] = [
                self._state(production, 0, self._chart_structure(production), ())
                for production in expansion.productions
            ]
        return states

    def empty(self, production: Production) -> Sign | None:
        """The sign that a rule with no daughters makes."""
        unifier = Unifier()
        return self._finished(
            production, unifier, unifier.add(self._chart_structure(production)), ()
        )

    def advance(self, state: State, sign: Sign) -> State | Sign | None:
        """What a state becomes with `sign` as its next daughter, if they unify."""
        try:
            result = self._advanced(state, sign)
        except UnificationError:
            result = None
        if self.options.memoise:
            state.memo[sign] = result
            self._attempts += 1
        return result

    def _advanced(self, state: State, sign: Sign) -> State | Sign | None:
        expansion = state.production.expansion
        unifier = Unifier({**state.values, **sign.values}, _FRESH_VARIABLES)
        slots = slots_of(state.structure.root).copy()
        found = state.found + 1
        constraints = state.constraints
        if self._looks_back(expansion):
            slots[str(found)] = unifier.unify(state.wanted, sign.root)
            constraints += sign.constraints
        else:
            unifier.match(slots.pop(str(found), EMPTY), sign.root)
        root = Node(slots, None, list(slots))
        if found == len(expansion.daughters):
            return self._finished(state.production, unifier, root, constraints)
        structure = freeze(root if slots else EMPTY, unifier.values)
        return self._state(state.production, found, structure, constraints)

    def _looks_back(self, expansion: Expansion) -> bool:
        """Whether the rule needs its daughters to the end, or may drop each once it is found."""
        rule = expansion.rule
        if not self.options.unification:
            return False
        if rule.unions or rule.constraints:
            return True
        return bool(self._retested) and not self._retested.isdisjoint(expansion.roots)

    def _finished(
        self,
        production: Production,
        unifier: Unifier,
        root: Term,
        inherited: tuple[LogicalConstraint, ...],
    ) -> Sign | None:
        expansion = production.expansion
        own: tuple[LogicalConstraint, ...] = ()
        if self._looks_back(expansion):
            if (finished := expansion.finish(unifier, root, inherited)) is None:
                return None
            root = finished
            own = tuple(c for c in expansion.rule.constraints if c.path[0] == expansion.mother)
        slots = slots_of(root)
        structure = freeze(slots.get(MOTHER, EMPTY), unifier.values)
        category = expansion.mother
        if not category or expansion.rule.unions:
            category = structure.atom(self._category_feature) or category
        as_written = unifier.freeze(slots[AS_WRITTEN]) if AS_WRITTEN in slots else None
        return self.sign(category, structure, own, as_written)

    def _state(
        self,
        production: Production,
        found: int,
        structure: FeatureStructure,
        constraints: tuple[LogicalConstraint, ...],
    ) -> State:
        key = (production, found, structure, *map(id, constraints))
        state = self._states.get(key)
        if state is None:
            state = self._states[key] = State(production, found, structure, constraints)
            if state.need == ANY and self._categories_are_fixed and found:
                state.need = structure.atom(str(found + 1), self._category_feature) or ANY
            if self._quick_check is not None:
                state.forbids = self._quick_check.forbidden(structure, state.wanted)
        return state

    def _chart_structure(self, production: Production) -> FeatureStructure:
        if not self.options.unification:
            return ANYTHING
        return restricted(production.structure, self.restrictor)
