"""Constraints, appropriate features and well-formedness (Copestake 1992, section 3.1).

A type is used as a template is: `Use(name, path)` unifies in its constraint. `typed` adds to a
description the uses that its features imply, so that the ordinary solver, which knows nothing of
types, builds only well-formed structures, and each value can be traced to a line.
"""

from collections.abc import Collection, Iterable, Iterator, Sequence

from patr.errors import Place, SourceError
from patr.features.structure import ANYTHING, FeatureStructure, freeze
from patr.features.subsumption import subsumes
from patr.features.terms import EMPTY, Default, Node, Path, Term, node
from patr.features.unifier import Unifier, members
from patr.grammar.descriptions import Templates, first_failure, solve
from patr.grammar.statements import (
    Condition,
    Disjunction,
    Equation,
    Reference,
    Template,
    TypeDeclaration,
    Use,
    Value,
    simple_conditions,
)
from patr.typed.hierarchy import Hierarchy, Type, did_you_mean

TOP = "top"


class UnknownFeatureError(SourceError):
    """A feature that no type introduces."""

    feature = ""


class TypeSystem:
    """A hierarchy in which each type has a constraint, and each feature is introduced by one.

    With `add_meets`, a missing greatest lower bound is added in place of being an error. With
    `bare_names`, an atom that names a type is that type, unless its feature takes only strings.
    """

    def __init__(
        self,
        declarations: Sequence[TypeDeclaration],
        *,
        top: str = TOP,
        add_meets: bool = False,
        bare_names: bool = True,
    ) -> None:
        self.hierarchy = Hierarchy(declarations, top, add_meets, self._constraint_of)
        self._bare_names = bare_names
        self._stated = {d.name: d.conditions for d in declarations}
        # The type that introduces each feature.
        self.introducers = self._find_introducers(declarations)
        self._expanding: list[Type] = []
        # Each type as a template: its parents, and then what it says itself.
        self.templates: dict[str, Template] = {}
        for type_ in self.hierarchy:
            _ = type_.constraint

    def template(self, name: str) -> Sequence[FeatureStructure] | None:
        """A type's constraint, for the solver."""
        return [self.hierarchy[name].constraint] if name in self.hierarchy else None

    def type_of(self, structure: FeatureStructure, path: Path = ()) -> Type:
        """The type at the end of a path. A string's is `string`, and a missing path's the top."""
        term = structure.term_at(path)
        value = EMPTY if term is None else structure.value(term)
        if type(value) is not Node:
            return self.hierarchy.string
        return value.type if isinstance(value.type, Type) else self.hierarchy.top

    def value_type(self, feature: str) -> Type:
        """The most general value that a feature can have: the paper's Maxappval."""
        return self.type_of(self.introducers[feature].constraint, (feature,))

    def appropriate_features(self, type_: Type) -> list[str]:
        return [f for f, introducer in self.introducers.items() if introducer.subsumes(type_)]

    def is_atomic(self, type_: Type) -> bool:
        """Whether neither the type nor any under it has features."""
        return not any(type_.meet(introducer) for introducer in self.introducers.values())

    def typed(
        self, conditions: Iterable[Condition], skip: int = 0, free: Collection[str] = ()
    ) -> tuple[Condition, ...]:
        """The conditions with their types inferred. An unknown feature is an error.

        The first `skip` steps of each path are a rule's symbol. The features in `free` may stand
        first in a path without implying any type.
        """
        return tuple(self._typed(conditions, skip, free, []))

    def describe(
        self,
        conditions: Iterable[Condition],
        what: str = "this",
        skip: int = 0,
        given: FeatureStructure = ANYTHING,
    ) -> FeatureStructure:
        """The most general well-formed structure that fits, or an error at the failing line."""
        return self.solved(self.typed(conditions, skip), what, self.template, given)[0]

    def solved(
        self,
        conditions: Sequence[Condition],
        what: str,
        templates: Templates,
        given: FeatureStructure = ANYTHING,
    ) -> list[FeatureStructure]:
        """The solutions of conditions that are already typed; to have none is an error."""
        if solutions := solve(conditions, templates, [given]):
            return solutions
        raise self.ill_typed(conditions, what, templates, given)

    def ill_typed(
        self,
        conditions: Sequence[Condition],
        what: str,
        templates: Templates,
        given: FeatureStructure = ANYTHING,
    ) -> SourceError:
        """Why some typed conditions have no solution."""
        index, clash = first_failure(conditions, templates, given)
        failed = conditions[index]
        cause = str(clash) if clash else "none of the alternatives fits"
        if isinstance(failed, Use) and clash and clash.path == failed.path:
            later = (c for c in simple_conditions(conditions[index:]) if c.place == failed.place)
            depth = len(failed.path)
            for feature in (f for c in later for f in c.path[depth : depth + 1]):
                if feature in self.introducers and self.introducers[feature].name == failed.name:
                    cause += f", the type that introduces {feature}"
                    break
        return SourceError(f"{what} is ill-typed: {cause}", failed.place)

    def well_formed(self, structure: FeatureStructure) -> FeatureStructure:
        """The structure with each node given its most general type, and that type's constraint.

        Raises `UnificationError` if there is none. A feature of no type is left as it is.
        """
        unifier = Unifier()
        variables: dict[int, int] = {}

        def build(term: Term) -> Term:
            if type(term) is int:
                if term not in variables:
                    variables[term] = unifier.variable()
                    unifier.unify(variables[term], build(structure.shared[term]))
                return variables[term]
            if type(term) is not Node:
                return term
            result = unifier.add(term.type.constraint) if term.type else EMPTY
            for feature, value in term.arcs.items():
                result = unifier.unify(result, self.under(unifier, (feature,), build(value)))
            return result

        return unifier.freeze(build(structure.root))

    def under(self, unifier: Unifier, path: Path, term: Term) -> Term:
        """The most general well-formed term that has `term` at `path`."""
        for feature in reversed(path):
            term = node({feature: term})
            if introducer := self.introducers.get(feature):
                term = unifier.unify(unifier.add(introducer.constraint), term)
        return term

    def is_well_formed(self, structure: FeatureStructure) -> bool:
        """The paper's definition 2: each node meets its constraint, with no other features."""
        for path, term in structure.paths():
            if type(value := structure.value(term)) is Node:
                type_ = self.type_of(structure, path)
                inside = structure.get(*path) or ANYTHING
                if set(value.arcs) != set(self.appropriate_features(type_)):
                    return False
                if not subsumes(type_.constraint, inside):
                    return False
        return True

    def check_feature(self, feature: str, place: Place) -> None:
        if feature not in self.introducers:
            hint = did_you_mean(feature, self.introducers)
            error = UnknownFeatureError(f"no type has the feature {feature}{hint}", place)
            error.feature = feature
            raise error

    def typed_value(self, feature: str | None, value: Value, place: Place) -> Value:
        """A value as it is, or the constraint of the type or the disjunction that it names."""
        type_ = self._type_named(feature, value, place)
        return value if type_ is None else type_.constraint

    def _find_introducers(self, declarations: Sequence[TypeDeclaration]) -> dict[str, Type]:
        mentions: dict[str, dict[Type, Place]] = {}
        for declaration in declarations:
            for condition in declaration.conditions:
                if isinstance(condition, Disjunction):
                    message = "a type has one constraint; for a choice of atomic types, write a|b"
                    raise SourceError(message, condition.place)
                for path in _paths(condition):
                    for feature in path[:1]:
                        types = mentions.setdefault(feature, {})
                        types.setdefault(self.hierarchy[declaration.name], condition.place)
        introducers = {}
        for feature, types in mentions.items():
            highest = max(types, key=lambda type_: type_.code.bit_count())
            for type_, place in types.items():
                if not highest.subsumes(type_):
                    raise SourceError(
                        f"the feature {feature} is introduced at both {highest.name} and"
                        f" {type_.name}; introduce it at one type that is above both",
                        place,
                    )
            introducers[feature] = highest
        return introducers

    def _constraint_of(self, type_: Type) -> FeatureStructure:
        if type_ is self.hierarchy.top:
            return ANYTHING
        bare = freeze(node({}, type_), {})
        if type_.name not in self.hierarchy:
            return bare
        if type_ in self._expanding:
            circle = [*self._expanding[self._expanding.index(type_) :], type_]
            names = " -> ".join(each.name for each in circle)
            message = f"a type's constraint contains that type, and so never ends: {names}"
            raise SourceError(message, self._expanding[-1].place)
        self._expanding.append(type_)
        own = [feature for feature, t in self.introducers.items() if t is type_]
        parents = [Use(parent.name, (), type_.place) for parent in type_.parents]
        stated = self._stated.get(type_.name, ())
        for use in stated:
            if isinstance(use, Use):
                self.hierarchy.named(use.name, use.place)
        conditions = (Equation((), bare, type_.place), *self.typed([*parents, *stated], 0, own))
        constraint = self.solved(conditions, f"the type {type_.name}", self.template)[0]
        if self.type_of(constraint) is not type_:
            raise SourceError(f"{type_.name} cannot be its own subtype", type_.place)
        self._expanding.pop()
        self.templates[type_.name] = Template(type_.name, conditions, type_.place)
        return constraint

    def _typed(
        self, conditions: Iterable[Condition], skip: int, free: Collection[str], used: list[Use]
    ) -> Iterator[Condition]:
        for condition in conditions:
            place = condition.place
            if isinstance(condition, Disjunction):
                each = (self._typed(a, skip, free, used.copy()) for a in condition.alternatives)
                yield Disjunction(tuple(map(tuple, each)), place)
                continue
            for path in _paths(condition):
                yield from self._inferred(path, skip, free, used, place)
            path = condition.path
            feature = path[-1] if len(path) > skip else None
            is_label = len(path) == skip + 1 and feature not in self.introducers
            if isinstance(condition, Equation) and not is_label:
                type_ = self._type_named(feature, condition.value, place)
                if type_ is not None and type_.name in self.hierarchy:
                    condition = Use(type_.name, path, place)
                elif type_ is not None:
                    condition = Equation(path, type_.constraint, place)
            if isinstance(condition, Use) and condition.name == self.hierarchy.top.name:
                condition = Equation(path, {}, place)
            if isinstance(condition, Use) and condition.name in self.hierarchy:
                used.append(condition)
            if path or not isinstance(condition, Equation) or condition.value != {}:
                yield condition

    def _inferred(
        self, path: Path, skip: int, free: Collection[str], used: list[Use], place: Place
    ) -> Iterator[Use]:
        """The types that a path's features call for, less those that earlier uses provide."""
        for depth in range(skip, len(path)):
            if depth == skip and path[depth] in free:
                continue
            self.check_feature(path[depth], place)
            if not any(self._provides(use, path[: depth + 1]) for use in reversed(used)):
                used.append(Use(self.introducers[path[depth]].name, path[:depth], place))
                yield used[-1]

    def _provides(self, use: Use, path: Path) -> bool:
        depth = len(use.path)
        if depth >= len(path) or path[:depth] != use.path:
            return False
        return self.hierarchy[use.name].constraint.term_at(path[depth:]) is not None

    def _type_named(self, feature: str | None, value: Value, place: Place) -> Type | None:
        if not self._bare_names or not isinstance(value, str | frozenset | Default):
            return None
        names = members(value)
        wanted = self.hierarchy.top
        # Where a feature is introduced its value is not yet known, and must name a type.
        is_new = self.introducers.get(feature or "") in self._expanding
        if feature in self.introducers and not is_new:
            wanted = self.value_type(feature)
        types = [self.hierarchy[name] for name in sorted(names) if name in self.hierarchy]
        if wanted.admits("") and not is_new:
            if len(types) < len(names) or not all(map(wanted.meet, types)):
                return None
        else:
            types = [self.hierarchy.named(name, place) for name in sorted(names)]
        if isinstance(value, Default):
            raise SourceError(f"a default must be a string, and {value.atom} is a type", place)
        for type_ in types if len(types) > 1 else ():
            if not self.is_atomic(type_):
                message = (
                    f"only atomic types can be joined by |, and {type_.name} can have features"
                )
                raise SourceError(message, place)
        return self.hierarchy.either(types)


def _paths(condition: Equation | Use) -> list[Path]:
    if isinstance(condition, Equation) and isinstance(condition.value, Reference):
        return [condition.path, condition.value.path]
    return [condition.path]
