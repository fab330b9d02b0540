"""The feature structure: immutable and interned, so that equal structures are one object."""

from collections.abc import Iterator, Mapping

from patr.features.terms import (
    EMPTY,
    Default,
    InternTable,
    Node,
    Path,
    Term,
    interned_node,
)


class FeatureStructure:
    """A term, and the values of its variables, numbered in the order that a walk meets them.

    Make one with `freeze`, or from plain data with `patr.feature_structure`.
    """

    __slots__ = ("__weakref__", "root", "shared")

    def __init__(self, root: Term, shared: tuple[Term, ...]) -> None:
        self.root = root
        self.shared = shared

    def value(self, term: Term) -> Term:
        """A term of this structure, with a variable replaced by its value."""
        return self.shared[term] if type(term) is int else term

    def term_at(self, path: Path) -> Term | None:
        term: Term | None = self.root
        for feature in path:
            holder = None if term is None else self.value(term)
            term = holder.arcs.get(feature) if type(holder) is Node else None
        return term

    def get(self, *path: str) -> "FeatureStructure | None":
        """The structure at the end of a path, if the path exists."""
        term = self.term_at(path)
        return None if term is None else freeze(term, dict(enumerate(self.shared)))

    def atom(self, *path: str) -> str | None:
        """The atom at the end of a path, if that is what is there."""
        term = self.term_at(path)
        value = None if term is None else self.value(term)
        if isinstance(value, Default):
            return value.atom
        return value if isinstance(value, str) else None

    def atoms(self, *path: str) -> frozenset[str]:
        """The atoms that the end of a path may be: none, if it is not atomic."""
        term = self.term_at(path)
        if term is not None and isinstance(value := self.value(term), frozenset):
            return value
        atom = self.atom(*path)
        return frozenset() if atom is None else frozenset([atom])

    def paths(self) -> Iterator[tuple[Path, Term]]:
        """Each path with its term, in order. A shared value is entered by its first path only."""
        entered: set[int] = set()
        stack: list[tuple[Path, Term]] = [((), self.root)]
        while stack:
            path, term = stack.pop()
            yield path, term
            if type(term) is int:
                if term in entered:
                    continue
                entered.add(term)
            if type(value := self.value(term)) is Node:
                stack.extend(((*path, f), v) for f, v in reversed(value.arcs.items()))

    def _repr_svg_(self) -> str:
        from patr.render.svg import matrix_svg

        return matrix_svg(self)

    def __repr__(self) -> str:
        from patr.render.matrix import one_line

        return one_line(self)


_structures: InternTable[FeatureStructure] = InternTable()


def freeze(root: Term, values: Mapping[int, Term]) -> FeatureStructure:
    """The structure that `root` stands for when its variables have `values`."""
    if type(root) is int or (type(root) is Node and root.open):
        is_shared: dict[int, bool] = {}
        _find_shared(root, values, is_shared)
        numbered: list[Term] = []
        root = _renumber(root, values, is_shared, {}, numbered)
        shared = tuple(numbered)
    else:
        shared = ()
    key = (root, shared)
    found = _structures.refs.get(key)
    if found is not None and (known := found()) is not None:
        return known
    return _structures.add(key, FeatureStructure(root, shared))


def _find_shared(term: Term, values: Mapping[int, Term], is_shared: dict[int, bool]) -> None:
    if type(term) is int:
        variable = term
        while type(term := values[variable]) is int:
            variable = term
        if variable in is_shared:
            # An atom cannot change, so sharing one says no more than repeating it.
            is_shared[variable] = type(term) is not str
            return
        is_shared[variable] = False
    if type(term) is Node:
        arcs = term.arcs
        for feature in term.open:
            _find_shared(arcs[feature], values, is_shared)


def _renumber(
    term: Term,
    values: Mapping[int, Term],
    is_shared: dict[int, bool],
    numbers: dict[int, int],
    numbered: list[Term],
) -> Term:
    if type(term) is int:
        variable = term
        while type(term := values[variable]) is int:
            variable = term
        if is_shared[variable]:
            number = numbers.get(variable)
            if number is None:
                number = numbers[variable] = len(numbered)
                numbered.append(term)
                if type(term) is Node and term.open:
                    numbered[number] = _renumber(term, values, is_shared, numbers, numbered)
            return number
    if type(term) is not Node or not term.open:
        return term
    arcs = term.arcs.copy()
    for feature in term.open:
        arcs[feature] = _renumber(arcs[feature], values, is_shared, numbers, numbered)
    return interned_node(arcs, term.type)


ANYTHING = freeze(EMPTY, {})
