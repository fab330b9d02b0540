"""Subsumption: whether one feature structure holds all the information of another."""

from collections.abc import Hashable

from patr.features.structure import FeatureStructure
from patr.features.terms import Node, Term
from patr.features.unifier import allows, members


def subsumes(general: FeatureStructure, specific: FeatureStructure) -> bool:
    """Whether `specific` has every path, value and sharing that `general` has."""
    images: dict[int, Hashable] = {}
    # A value's identity is its variable, or else the arc that leads to it.
    stack: list[tuple[Term, Term, Hashable]] = [(general.root, specific.root, None)]
    while stack:
        term, other, identity = stack.pop()
        if type(other) is int or type(other) is str:
            identity = other
        if type(term) is int:
            if term in images:
                if images[term] != identity:
                    return False
                continue
            images[term] = identity
        term, other = general.value(term), specific.value(other)
        if type(other) is not Node:
            if not all(allows(term, atom) for atom in members(other)):
                return False
        elif type(term) is Node and _covers(term, other):
            stack.extend((v, other.arcs[f], (identity, f)) for f, v in term.arcs.items())
        else:
            return False
    return True


def _covers(general: Node, specific: Node) -> bool:
    if general.type and not (specific.type and general.type.meet(specific.type) is specific.type):
        return False
    return general.arcs.keys() <= specific.arcs.keys()
