"""Default unification and generalisation (Copestake 1992, sections 4 and 5.3)."""

from collections.abc import Hashable, Iterator
from contextlib import suppress
from itertools import combinations
from typing import NamedTuple

from patr.features.structure import FeatureStructure
from patr.features.terms import EMPTY, Node, Path, Term, node, one_of, under
from patr.features.unifier import UnificationError, Unifier, allows, members, unify
from patr.typed.hierarchy import Type
from patr.typed.system import TypeSystem


class _Component(NamedTuple):
    """One piece of information: that some paths have one value, and what it is."""

    paths: tuple[Path, ...]
    value: Term


def default_unify(
    strict: FeatureStructure, default: FeatureStructure, types: TypeSystem | None = None
) -> FeatureStructure:
    """`strict` with all that `default` says and it does not contradict. This never fails.

    The default's sharings are added first, and then its values, so a value that overrides one of
    two shared paths stands at both. Two pieces that each fit, but not together, are both left out.
    """
    with suppress(UnificationError):
        return unify(strict, default)
    places: dict[int, list[Path]] = {}
    values = []
    for path, term in _every_path(default, default.root, (), ()):
        if type(term) is int:
            places.setdefault(term, []).append(path)
        value = default.value(term)
        values.append(_Component((path,), node({}, value.type) if type(value) is Node else value))
    sharings = [
        _Component(two, EMPTY) for paths in places.values() for two in combinations(paths, 2)
    ]
    result = _with_those_that_fit(strict, sharings, types)
    return _with_those_that_fit(result, [c for c in values if not _has(result, c)], types)


def _every_path(
    structure: FeatureStructure, term: Term, path: Path, within: tuple[int, ...]
) -> Iterator[tuple[Path, Term]]:
    yield path, term
    if type(term) is int:
        if term in within:
            return
        within += (term,)
    if type(value := structure.value(term)) is Node:
        for feature, inner in value.arcs.items():
            yield from _every_path(structure, inner, (*path, feature), within)


def _has(structure: FeatureStructure, component: _Component) -> bool:
    if (term := structure.term_at(component.paths[0])) is None:
        return False
    own, value = structure.value(term), component.value
    if type(own) is Node and type(value) is Node:
        return value.type is None or bool(own.type and own.type.meet(value.type) is own.type)
    return own == value


def _with_those_that_fit(
    structure: FeatureStructure, components: list[_Component], types: TypeSystem | None
) -> FeatureStructure:
    def adding(base: FeatureStructure, *some: _Component) -> FeatureStructure | None:
        unifier = Unifier()
        root = unifier.add(base)
        try:
            for paths, value in some:
                if type(value) is Node and value.type:
                    value = unifier.add(value.type.constraint)
                variable = unifier.variable(value)
                for path in paths:
                    term = types.under(unifier, path, variable) if types else under(path, variable)
                    root = unifier.unify(root, term)
        except UnificationError:
            return None
        return unifier.freeze(root)

    fitting = [component for component in components if adding(structure, component)]
    if result := adding(structure, *fitting):
        return result
    rivals = {c for two in combinations(fitting, 2) if not adding(structure, *two) for c in two}
    # What is left can still clash three or more at a time; then the earlier path wins.
    for component in fitting:
        if component not in rivals:
            structure = adding(structure, component) or structure
    return structure


def generalise(
    one: FeatureStructure, other: FeatureStructure, types: TypeSystem | None = None
) -> FeatureStructure:
    """What two structures have in common: *person or animal* is a creature."""
    unifier = Unifier()
    made: dict[tuple[Hashable, Hashable], int] = {}

    def common(left: Term, right: Term, left_place: Hashable, right_place: Hashable) -> Term:
        # A value's identity is its variable or atom, or else the arc that leads to it.
        key = (
            left if isinstance(left, int | str) else left_place,
            right if isinstance(right, int | str) else right_place,
        )
        if key not in made:
            made[key] = unifier.variable()
            unifier.values[made[key]] = value(one.value(left), other.value(right), *key)
        return made[key]

    def value(left: Term, right: Term, left_place: Hashable, right_place: Hashable) -> Term:
        if type(left) is not Node and type(right) is not Node:
            if left == right or types is None:
                return left if left == right else one_of(members(left) | members(right))
            return node({}, types.hierarchy.string)
        if type(left) is not Node or type(right) is not Node:
            atomic, general = (right, left) if type(left) is Node else (left, right)
            return general if all(allows(general, atom) for atom in members(atomic)) else EMPTY
        arcs = {
            f: common(left.arcs[f], right.arcs[f], (left_place, f), (right_place, f))
            for f in left.arcs
            if f in right.arcs
        }
        if types is None or not isinstance(left.type, Type) or not isinstance(right.type, Type):
            return node(arcs)
        join = types.hierarchy.join(left.type, right.type)
        return node(arcs, None if join is types.hierarchy.top else join)

    return unifier.freeze(common(one.root, other.root, None, None))
