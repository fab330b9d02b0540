"""Feature structures to and from plain data, as JSON has them.

An atom is a string, a set of atoms a list, and a structure an object. A shared structure is
written out at each place with the same `"#"` number, and a type stands under `"*type*"`.
"""

from collections.abc import Mapping, Sequence
from typing import Any

from patr.errors import PatrError
from patr.features.structure import FeatureStructure
from patr.features.terms import Node, Term, in_order, node, one_of
from patr.features.unifier import Unifier, members

TAG = "#"
TYPE = "*type*"
# Writing shared values out can take exponential room; past this, repeats are their tags alone.
_MOST_NODES = 100_000


def ordered_features(arcs: Mapping[str, Term], order: Sequence[str]) -> list[str]:
    """The features in `order` first, and then the rest."""
    return [f for f in dict.fromkeys(order) if f in arcs] + [f for f in arcs if f not in order]


def to_data(structure: FeatureStructure, order: Sequence[str] = ()) -> Any:
    tags: dict[int, int] = {}
    within: set[int] = set()
    written = 0

    def write(term: Term) -> Any:
        nonlocal written
        written += 1
        value = structure.value(term)
        if type(value) is not Node:
            atoms = in_order(members(value))
            return atoms if len(atoms) > 1 else atoms[0]
        if value.type and not value.arcs:
            return value.type.name
        data: dict[str, Any] = {}
        if type(term) is int:
            repeated = term in tags
            data[TAG] = tags.setdefault(term, len(tags) + 1)
            if term in within or (repeated and written > _MOST_NODES):
                return data
            within.add(term)
        if value.type:
            data[TYPE] = value.type.name
        for feature in ordered_features(value.arcs, order):
            data[feature] = write(value.arcs[feature])
        if type(term) is int:
            within.remove(term)
        return data

    return write(structure.root)


def feature_structure(data: Any) -> FeatureStructure:
    """The untyped structure that plain data describes."""
    unifier = Unifier()
    tagged: dict[object, int] = {}

    def read(item: Any) -> Term:
        if isinstance(item, Mapping):
            term = node({str(f): read(v) for f, v in item.items() if f != TAG})
            if TAG not in item:
                return term
            return unifier.unify(tagged.setdefault(item[TAG], unifier.variable()), term)
        if isinstance(item, str | int):
            return str(item)
        if isinstance(item, list | tuple | set | frozenset) and item:
            return one_of(map(str, item))
        raise PatrError(f"{item!r} is not an atom, a set of atoms or a mapping")

    return unifier.freeze(read(data))
