"""Psorts: structures that inherit by default from others (Copestake 1992, section 4)."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import lru_cache, reduce
from typing import NamedTuple

from patr.errors import PatrError, Place, SourceError
from patr.features.structure import ANYTHING, FeatureStructure
from patr.features.subsumption import subsumes
from patr.features.terms import Node, Path, Term, node
from patr.features.unifier import UnificationError, Unifier, unify
from patr.grammar.statements import Equation, Reference
from patr.limits import deep_recursion
from patr.render.matrix import in_brief
from patr.typed.defaults import default_unify, generalise
from patr.typed.system import TypeSystem

ILL_TYPED, CONFLICT, CIRCULAR, UNKNOWN = "ill-typed", "conflict", "circular", "unknown"
# Expanded psorts that are kept. Past this they are all dropped, so memory stays flat.
_REMEMBERED = 20_000


class Parent(NamedTuple):
    name: str
    path: Path


class Inheritance(NamedTuple):
    """`<path> < parent <path>`, or `==` if not by default. Of several, what they have in common."""

    path: Path
    parents: tuple[Parent, ...]
    by_default: bool
    place: Place


class Tentative(NamedTuple):
    """An equation that holds if the rest and the parents' types allow it, and imply `given`."""

    equation: Equation
    given: Equation | None = None


@dataclass(frozen=True, slots=True)
class Psort:
    name: str
    equations: tuple[Equation, ...] = ()
    links: tuple[Inheritance, ...] = ()
    tentative: tuple[Tentative, ...] = ()
    documentation: str = ""

    @property
    def parents(self) -> list[str]:
        return list(dict.fromkeys(p.name for link in self.links for p in link.parents))

    def corrected_by(self, other: "Psort") -> "Psort":
        """All that `other` says, and whatever of this it leaves room for."""
        replaced = {link.path for link in other.links}
        return Psort(
            self.name,
            other.equations,
            (*other.links, *(link for link in self.links if link.path not in replaced)),
            (*other.tentative, *map(Tentative, self.equations), *self.tentative),
            other.documentation or self.documentation,
        )


class Problem(NamedTuple):
    kind: str
    message: str
    place: Place


@dataclass(frozen=True, slots=True)
class Expanded:
    """A psort with all that it inherits. Whatever has a problem is left out of `structure`."""

    psort: Psort
    structure: FeatureStructure
    # The equations and links that took effect.
    equations: tuple[Equation, ...]
    links: tuple[Inheritance, ...]
    problems: tuple[Problem, ...]


class Origin(NamedTuple):
    """The psort that states a value, and where; or the one whose type implies it."""

    psort: str
    place: Place
    type: str = ""


class Psorts:
    """Expands psorts on demand, from the top down. `define` gives a psort by name, or None."""

    def __init__(self, types: TypeSystem, define: Callable[[str], Psort | None]) -> None:
        self.types = types
        self._define = define
        self._expanded: dict[str, Expanded | None] = {}
        self._described = lru_cache(4096)(lambda equation: types.describe([equation]))
        self._placed = lru_cache(4096)(self._at)
        self._with_defaults = lru_cache(4096)(lambda a, b: default_unify(a, b, types))

    def expand(self, name: str) -> Expanded:
        if name not in self._expanded:
            if len(self._expanded) > _REMEMBERED:
                self.forget()
            with deep_recursion():
                self._visit(name, {}, [])
        if (expanded := self._expanded[name]) is None:
            raise PatrError(f"there is no entry or psort called {name}")
        return expanded

    def forget(self) -> None:
        """Drop the expansions that are kept. No result changes."""
        self._expanded.clear()

    def ancestors(self, name: str) -> list[str]:
        """The psorts that one inherits from, the nearest first."""
        found = [name]
        for each in found:
            names = (p.name for link in self.expand(each).links for p in link.parents)
            found += [parent for parent in dict.fromkeys(names) if parent not in found]
        return found[1:]

    def origin(self, name: str, path: Path) -> Origin:
        """Where the value at a path comes from."""
        expanded = self.expand(name)
        value = _shallow(expanded.structure, path)
        for equation in expanded.equations:
            other = equation.value.path if isinstance(equation.value, Reference) else None
            if other is None and _shallow(self._described(equation), path) == value:
                if equation.path == path or type(value) is not Node or path == equation.path[:-1]:
                    return Origin(name, equation.place)
            elif other is not None and path in (equation.path, other):
                return Origin(name, equation.place)
        for link in expanded.links:
            if path[: len(link.path)] == link.path:
                for parent in link.parents:
                    there = (*parent.path, *path[len(link.path) :])
                    if _shallow(self.expand(parent.name).structure, there) == value:
                        found = self.origin(parent.name, there)
                        if not found.type:
                            return found
        type_ = self.types.type_of(expanded.structure, path)
        for depth in reversed(range(len(path))):
            holder = self.types.type_of(expanded.structure, path[:depth])
            giving = (t for t in self.types.hierarchy if t.subsumes(holder))
            if found_type := next(
                (t for t in giving if _shallow(t.constraint, path[depth:]) == value), None
            ):
                return Origin(name, found_type.place, found_type.name)
        return Origin(name, type_.place, type_.name)

    def _visit(self, name: str, numbers: dict[str, int], stack: list[Psort]) -> int:
        """Expand a psort after all its ancestors. Tarjan's method finds the circles whole, so
        that the result is the same wherever one is entered."""
        numbers[name] = lowest = len(numbers)
        if (psort := self._define(name)) is None:
            self._expanded[name] = None
            return lowest
        height = len(stack)
        stack.append(psort)
        for parent in psort.parents:
            if parent not in self._expanded:
                reached = (
                    numbers[parent] if parent in numbers else self._visit(parent, numbers, stack)
                )
                lowest = min(lowest, reached)
        if lowest == numbers[name]:
            circle = {member.name: member for member in stack[height:]}
            del stack[height:]
            self._expanded |= {n: self._inheriting(member, circle) for n, member in circle.items()}
        return lowest

    def _inheriting(self, psort: Psort, circle: dict[str, Psort]) -> Expanded:
        draft = _Draft(psort)
        for equation in psort.equations:
            self._state(draft, equation, True)
        defaults = ANYTHING
        for link in psort.links:
            if (value := self._inherited(draft, link, circle)) is None:
                continue
            names = " or ".join(parent.name for parent in link.parents)
            # A psort is never of a more general type than its parent, whatever else it overrides.
            type_ = self.types.type_of(value)
            binding = type_.constraint if link.by_default else value
            try:
                typed = unify(draft.structure, self._placed(link.path, binding))
            except UnificationError as clash:
                cause = self._blame(draft, clash)
                draft.report(
                    ILL_TYPED, f"{cause}, but {names} has {in_brief(clash.right)}", link.place
                )
                continue
            try:
                if link.by_default:
                    defaults = unify(defaults, self._placed(link.path, value))
            except UnificationError as clash:
                others = [p.name for each in draft.links if each.by_default for p in each.parents]
                message = f"its parents {' and '.join([*others, names])} disagree at {clash}"
                draft.report(CONFLICT, message, link.place)
                continue
            draft.structure = typed
            draft.links.append(link)
        for equation, given in psort.tentative:
            if given is None or subsumes(self._described(given), draft.structure):
                self._state(draft, equation, False)
        structure = self._with_defaults(draft.structure, defaults)
        return Expanded(
            psort, structure, tuple(draft.equations), tuple(draft.links), tuple(draft.problems)
        )

    def _state(self, draft: "_Draft", equation: Equation, is_firm: bool) -> None:
        try:
            draft.structure = unify(draft.structure, self._described(equation))
            draft.equations.append(equation)
        except SourceError as error:
            if is_firm:
                draft.report(ILL_TYPED, error.message, equation.place)
        except UnificationError as clash:
            if is_firm:
                needs = f"{_text(equation)} ({equation.place}) needs {in_brief(clash.right)}"
                draft.report(ILL_TYPED, f"{self._blame(draft, clash)}, but {needs}", equation.place)

    def _blame(self, draft: "_Draft", clash: UnificationError) -> str:
        """What stands at the path of a clash, and the equation that put it there."""
        text = f"<{' '.join(clash.path)}> is {in_brief(clash.left)}"
        for equation in draft.equations:
            stated = _shallow(self._described(equation), clash.path)
            try:
                if stated is not None:
                    Unifier().unify(stated, _without_arcs(clash.right))
            except UnificationError:
                cause = "" if equation.path == clash.path else f" because {_text(equation)}"
                return f"{text}{cause} ({equation.place})"
        return text

    def _inherited(
        self, draft: "_Draft", link: Inheritance, circle: dict[str, Psort]
    ) -> FeatureStructure | None:
        values = []
        for name, path in link.parents:
            if name in circle:
                route = " < ".join(_route(draft.psort.name, name, circle))
                draft.report(CIRCULAR, f"it inherits from itself: {route}", link.place)
            elif (parent := self._expanded[name]) is None:
                draft.report(UNKNOWN, f"there is no entry or psort called {name}", link.place)
            elif (value := parent.structure.get(*path)) is None:
                draft.report(UNKNOWN, f"{name} has no <{' '.join(path)}>", link.place)
            else:
                values.append(value)
        if not values or len(values) < len(link.parents):
            return None
        return reduce(lambda one, other: generalise(one, other, self.types), values)

    def _at(self, path: Path, structure: FeatureStructure) -> FeatureStructure:
        unifier = Unifier()
        return unifier.freeze(self.types.under(unifier, path, unifier.add(structure)))


@dataclass
class _Draft:
    psort: Psort
    structure: FeatureStructure = ANYTHING
    equations: list[Equation] = field(default_factory=list)
    links: list[Inheritance] = field(default_factory=list)
    problems: list[Problem] = field(default_factory=list)

    def report(self, kind: str, message: str, place: Place) -> None:
        self.problems.append(Problem(kind, message, place))


def _without_arcs(value: Term) -> Term:
    return node({}, value.type) if type(value) is Node else value


def _shallow(structure: FeatureStructure, path: Path) -> Term | None:
    """The atom or the bare type at a path."""
    term = structure.term_at(path)
    return None if term is None else _without_arcs(structure.value(term))


def _text(equation: Equation) -> str:
    value = equation.value
    if isinstance(value, Reference):
        shown = f"<{' '.join(value.path)}>"
    elif isinstance(value, FeatureStructure):
        shown = in_brief(value.root)
    else:
        shown = in_brief(value) if isinstance(value, str | frozenset) else "[]"
    return f"<{' '.join(equation.path)}> = {shown}"


def _route(start: str, parent: str, circle: dict[str, Psort]) -> Sequence[str]:
    """The shortest way round a circle, from a psort through one of its parents."""
    routes = [[start, parent]]
    seen = {parent}
    for route in routes:
        if route[-1] == start:
            break
        onward = [name for name in circle[route[-1]].parents if name in circle and name not in seen]
        seen.update(onward)
        routes += ([*route, name] for name in onward)
    return route
