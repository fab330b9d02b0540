"""From a rule to its productions: one for each choice of constituents and of disjuncts.

The choices of constituents (*expansions*) are cheap and are listed at once. Their equations are
solved only when a sentence first needs them, which most of a large grammar's never are.
"""

from collections.abc import Collection, Iterable
from dataclasses import dataclass
from functools import cached_property

from patr.errors import Place
from patr.features.editing import priority_union, restricted
from patr.features.structure import FeatureStructure
from patr.features.terms import Node, Path, Term
from patr.features.unifier import Unifier
from patr.grammar.descriptions import Templates, check_expansions, rerooted, rerooted_path, solve
from patr.grammar.logic import holds
from patr.grammar.statements import (
    AS_WRITTEN,
    Choice,
    Condition,
    Equation,
    LogicalConstraint,
    Reference,
    Rule,
    Symbol,
)

# A production's structure has the mother under "0" and the daughters under "1", "2", and so on.
MOTHER = "0"


class Expansion:
    """A rule with one choice of its optional and alternative constituents."""

    def __init__(
        self,
        rule: Rule,
        symbols: tuple[Symbol, ...],
        templates: Templates,
        category_feature: str,
        dropped: Collection[str] = (),
    ) -> None:
        self.rule = rule
        self.symbols = symbols
        self.mother = rule.mother.category
        self.daughters = tuple(symbol.category for symbol in symbols)
        self._templates = templates
        # Empty where categories are no part of the structures, as in TDL.
        self._category_feature = category_feature
        self._dropped = dropped

    @cached_property
    def roots(self) -> dict[str, str]:
        """Where each symbol is in the structure. The first of several with one name has it."""
        roots = {self.rule.mother.name: MOTHER, AS_WRITTEN: AS_WRITTEN}
        for number, symbol in enumerate(self.symbols, 1):
            roots.setdefault(symbol.name, str(number))
        # PC-PATR lets <VP f> stand for <VP_1 f> when VP_1 is the mother.
        roots.setdefault(self.rule.mother.name.partition("_")[0], MOTHER)
        return roots

    @cached_property
    def conditions(self) -> tuple[Condition, ...]:
        """The rule's conditions that apply to this expansion, with numbers for its symbols."""
        slots = Equation((), {str(n): {} for n in range(len(self.symbols) + 1)}, self.rule.place)
        category = Equation((MOTHER, self._category_feature), self.mother, self.rule.place)
        given = (slots, category) if self.mother and self._category_feature else (slots,)
        return (*given, *rerooted(self.rule.conditions, self.roots))

    @cached_property
    def productions(self) -> "list[Production]":
        structures = solve(self.conditions, self._templates)
        return [Production(self, restricted(s, self._dropped)) for s in structures]

    @cached_property
    def unions(self) -> list[tuple[Path, Path | str]]:
        unions = []
        for path, value, _ in self.rule.unions:
            target = rerooted_path(path, self.roots)
            source = (
                rerooted_path(value.path, self.roots) if isinstance(value, Reference) else value
            )
            if target and isinstance(source, str | tuple):
                unions.append((target, source))
        return unions  # type: ignore[return-value]

    @cached_property
    def constraints(self) -> list[LogicalConstraint]:
        return self.placed(self.rule.constraints)

    def placed(self, constraints: Iterable[LogicalConstraint]) -> list[LogicalConstraint]:
        """Those of the constraints that name a symbol of this expansion, with its number."""
        paths = ((rerooted_path(c.path, self.roots), c) for c in constraints)
        return [constraint._replace(path=path) for path, constraint in paths if path]

    def finish(
        self, unifier: Unifier, root: Term, inherited: Iterable[LogicalConstraint] = ()
    ) -> Term | None:
        """Apply what comes after unification: the priority unions, then the logical constraints."""
        for target, source in self.unions:
            root = priority_union(unifier, root, target, source)
        constraints = (*self.constraints, *self.placed(inherited))
        return root if all(holds(c, unifier, root) for c in constraints) else None


@dataclass(frozen=True, eq=False, slots=True)
class Production:
    expansion: Expansion
    structure: FeatureStructure

    @property
    def rule(self) -> Rule:
        return self.expansion.rule

    @property
    def cost(self) -> float:
        return self.expansion.rule.cost


def slots_of(term: Term) -> dict[str, Term]:
    """The mother and daughters of a production's structure, by number."""
    assert type(term) is Node
    return term.arcs


def runs_of(elements: Iterable[Symbol | Choice], place: Place) -> list[tuple[Symbol, ...]]:
    """Each sequence of symbols that a right-hand side stands for."""
    runs: list[tuple[Symbol, ...]] = [()]
    for element in elements:
        if isinstance(element, Symbol):
            endings: list[tuple[Symbol, ...]] = [(element,)]
        else:
            endings = [run for a in element.alternatives for run in runs_of(a, place)]
            check_expansions(len(runs) * len(endings), place)
        runs = [run + ending for run in runs for ending in endings]
    return runs
