"""The terms that feature structures are made of.

A term is a tree. A value that several paths share is written as a variable, an `int`, whose value
is kept beside the tree. A subtree with no variable in it is *closed*: nothing else can change it,
so unification passes it on without looking inside, and equal closed trees are one object.
"""

from collections.abc import Hashable, Iterable
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Generic, Protocol, TypeAlias, TypeVar
from weakref import ref

if TYPE_CHECKING:
    from patr.features.structure import FeatureStructure

Path: TypeAlias = tuple[str, ...]


class Type(Hashable, Protocol):
    """What the unifier needs to know of a type. Each type must be a single object."""

    @property
    def name(self) -> str: ...

    @property
    def constraint(self) -> "FeatureStructure":
        """What holds of every structure of this type."""

    def meet(self, other: Any) -> "Type | None":
        """The greatest lower bound, if there is one."""

    def is_a(self, name: str) -> bool:
        """Whether this is the type of that name, or is under it."""

    def admits(self, atom: str) -> bool:
        """Whether an atom, such as a string, is of this type."""

    @property
    def leaves(self) -> "tuple[Type, ...]":
        """The types at or under this one that have no subtypes."""


@dataclass(frozen=True, slots=True)
class Default:
    """An atom that gives way to any other value."""

    atom: str


class Node:
    """Features in sorted order with their values. `open` lists those that hold a variable."""

    __slots__ = ("__weakref__", "arcs", "open", "type")

    def __init__(self, arcs: "dict[str, Term]", type_: Type | None, open_: list[str]) -> None:
        self.arcs = arcs
        self.type = type_
        self.open = open_


Atomic: TypeAlias = str | frozenset[str] | Default
Term: TypeAlias = Atomic | int | Node

_T = TypeVar("_T")


class InternTable(Generic[_T]):
    """Finds the live object with a given key, and forgets the objects that nothing else holds.

    A `WeakValueDictionary` would do the same with a Python call at each look-up and each death.
    """

    _SMALLEST = 20_000

    def __init__(self) -> None:
        self.refs: dict[object, ref[_T]] = {}
        self._sweep_at = self._SMALLEST

    def add(self, key: object, value: _T) -> _T:
        self.refs[key] = ref(value)
        if len(self.refs) > self._sweep_at:
            self._sweep()
        return value

    def _sweep(self) -> None:
        # Newest first: a dead key holds older objects, which die with it.
        keys = list(self.refs)
        while keys:
            key = keys.pop()
            if self.refs[key]() is None:
                del self.refs[key]
        self._sweep_at = max(self._SMALLEST, 2 * len(self.refs))


_nodes: InternTable[Node] = InternTable()


def _open_features(arcs: dict[str, Term]) -> list[str]:
    return [f for f, v in arcs.items() if type(v) is int or (type(v) is Node and v.open)]


def interned_node(arcs: dict[str, Term], type_: Type | None = None) -> Node:
    """The one node with these arcs, which are sorted and hold only interned nodes."""
    key = (type_, *arcs, *arcs.values())
    found = _nodes.refs.get(key)
    if found is not None and (known := found()) is not None:
        return known
    return _nodes.add(key, Node(arcs, type_, _open_features(arcs)))


def node(arcs: dict[str, Term], type_: Type | None = None) -> Node:
    """A node with these arcs. An open one is not interned until its variables are numbered."""
    if len(arcs) > 1:
        arcs = {feature: arcs[feature] for feature in sorted(arcs)}
    open_ = _open_features(arcs)
    return Node(arcs, type_, open_) if open_ else interned_node(arcs, type_)


EMPTY = interned_node({})


def under(path: Path, term: Term) -> Term:
    """The least term that has `term` at `path`."""
    for feature in reversed(path):
        term = node({feature: term})
    return term


def one_of(atoms: Iterable[str]) -> str | frozenset[str]:
    """A set of atoms, or the atom itself when there is only one."""
    members = frozenset(atoms)
    return next(iter(members)) if len(members) == 1 else members


def in_order(atoms: Iterable[str]) -> list[str]:
    """Atoms sorted for reading, with 2 before 10."""
    return sorted(atoms, key=lambda atom: (len(atom) if atom.isdigit() else 0, atom))
