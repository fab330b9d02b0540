"""The operations that take information away: restriction, assignment and priority union."""

from collections.abc import Callable, Collection

from patr.features.structure import FeatureStructure, freeze
from patr.features.terms import EMPTY, Default, Node, Path, Term, node
from patr.features.unifier import Unifier


def restricted(structure: FeatureStructure, features: Collection[str]) -> FeatureStructure:
    """The structure without the named features, at whatever depth (Shieber 1985)."""
    if not features:
        return structure

    def prune(term: Term) -> Term:
        if type(term) is not Node or not term.arcs:
            return term
        return node({f: prune(v) for f, v in term.arcs.items() if f not in features}, term.type)

    return freeze(prune(structure.root), dict(enumerate(map(prune, structure.shared))))


def with_defaults_fixed(structure: FeatureStructure) -> FeatureStructure:
    """The structure with each default that nothing has overridden made an ordinary atom."""

    def fix(term: Term) -> Term:
        if type(term) is Node and term.arcs:
            return node({f: fix(v) for f, v in term.arcs.items()}, term.type)
        return term.atom if isinstance(term, Default) else term

    return freeze(fix(structure.root), dict(enumerate(map(fix, structure.shared))))


def changed(unifier: Unifier, root: Term, path: Path, change: Callable[[Term], Term]) -> Term:
    """Point the last arc of `path` at `change(its value)`, making the path if need be.

    Whatever shares a node on the way sees the change; whatever shares only the old value keeps it.
    """
    if not path:
        return change(root)
    if type(root) is int:
        variable = unifier.find(root)
        unifier.values[variable] = changed(unifier, unifier.values[variable], path, change)
        return variable
    holder = root if type(root) is Node else EMPTY
    value = changed(unifier, holder.arcs.get(path[0], EMPTY), path[1:], change)
    return node({**holder.arcs, path[0]: value}, holder.type)


def shared_at(unifier: Unifier, root: Term, path: Path) -> tuple[Term, int]:
    """Put a variable at a path that exists, so that its value can stand elsewhere too."""
    term = unifier.term_at(root, path)
    if type(term) is int:
        return root, term
    variable = unifier.variable(EMPTY if term is None else term)
    return changed(unifier, root, path, lambda _: variable), variable


def priority_union(unifier: Unifier, root: Term, target: Path, source: Path | str) -> Term:
    """PC-PATR's `<target> <= source`: the source wins conflicts, and only the target changes."""
    if isinstance(source, str):
        return changed(unifier, root, target, lambda _: source)
    winner = unifier.term_at(root, source)
    if winner is None or unifier.value(winner) is EMPTY:
        return root
    loser = unifier.term_at(root, target)
    if loser is not None and _is_complex(unifier, loser):
        loser, winner = (unifier.add(unifier.freeze(term)) for term in (loser, winner))
        value = _override(unifier, loser, winner, set())
    else:
        root, value = shared_at(unifier, root, source)
    return changed(unifier, root, target, lambda _: value)


def _is_complex(unifier: Unifier, term: Term) -> bool:
    value = unifier.value(term)
    return type(value) is Node and bool(value.arcs)


def _override(unifier: Unifier, loser: Term, winner: Term, entered: set[int]) -> Term:
    old, new = unifier.value(loser), unifier.value(winner)
    if new is EMPTY:
        return loser
    if type(old) is not Node or type(new) is not Node or not old.arcs:
        return winner
    if type(loser) is int:
        variable = unifier.find(loser)
        if variable not in entered:
            unifier.values[variable] = _override(unifier, old, new, entered | {variable})
        return variable
    arcs = old.arcs.copy()
    for feature, value in new.arcs.items():
        kept = arcs.get(feature)
        arcs[feature] = value if kept is None else _override(unifier, kept, value, entered)
    return node(arcs, new.type or old.type)
