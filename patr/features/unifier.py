"""Unification (Shieber 1986, *An Introduction to Unification-Based Approaches to Grammar*).

Terms are never changed. A `Unifier` holds the values of the variables while structures are
combined, and `freeze` reads the result off; only the open parts of a structure are ever copied.
"""

from patr.errors import PatrError
from patr.features.structure import FeatureStructure, freeze
from patr.features.terms import EMPTY, Default, Node, Path, Term, node, one_of, under


class UnificationError(PatrError):
    """Two values that do not unify, and the path at which they met."""

    def __init__(self, left: Term, right: Term) -> None:
        self.left = left
        self.right = right
        self.path: Path = ()

    def __str__(self) -> str:
        from patr.render.matrix import in_brief

        return f"<{' '.join(self.path)}>: {in_brief(self.left)} against {in_brief(self.right)}"


class CycleError(UnificationError):
    """A typed structure that would be part of itself, which Copestake (1992) disallows."""

    def __str__(self) -> str:
        return f"<{' '.join(self.path)}>: the value would contain itself"


def renamed(structure: FeatureStructure, first: int) -> tuple[Term, dict[int, Term]]:
    """The root and the variables' values, with the variables numbered from `first`."""
    if not first or not structure.shared:
        return structure.root, dict(enumerate(structure.shared))
    values = {n: _shift(value, first) for n, value in enumerate(structure.shared, first)}
    return _shift(structure.root, first), values


def _shift(term: Term, by: int) -> Term:
    if type(term) is int:
        return term + by
    if type(term) is not Node or not term.open:
        return term
    arcs = term.arcs.copy()
    for feature in term.open:
        arcs[feature] = _shift(arcs[feature], by)
    return Node(arcs, term.type, term.open)


class Unifier:
    """Variables and their values. After a `UnificationError` it is of no further use."""

    __slots__ = ("_unused", "values")

    def __init__(self, values: dict[int, Term] | None = None, unused: int = 0) -> None:
        self.values = {} if values is None else values
        self._unused = unused

    def copy(self) -> "Unifier":
        return Unifier(self.values.copy(), self._unused)

    def variable(self, value: Term = EMPTY) -> int:
        self.values[self._unused] = value
        self._unused += 1
        return self._unused - 1

    def add(self, structure: FeatureStructure) -> Term:
        """A term for a fresh copy of `structure`."""
        root, values = renamed(structure, self._unused)
        self.values.update(values)
        self._unused += len(values)
        return root

    def find(self, variable: int) -> int:
        """The variable that holds the value of this one."""
        while type(value := self.values[variable]) is int:
            variable = value
        return variable

    def value(self, term: Term) -> Term:
        return self.values[self.find(term)] if type(term) is int else term

    def term_at(self, term: Term, path: Path) -> Term | None:
        for feature in path:
            holder = self.value(term)
            if type(holder) is not Node or feature not in holder.arcs:
                return None
            term = holder.arcs[feature]
        return term

    def freeze(self, term: Term) -> FeatureStructure:
        return freeze(term, self.values)

    def unify(self, left: Term, right: Term) -> Term:
        """The term that takes the place of both."""
        if type(left) is int:
            return self._bind(left, right, True)
        if type(right) is int:
            return self._bind(right, left, False)
        if left is right or right is EMPTY:
            return left
        if left is EMPTY:
            return right
        if type(left) is Node and type(right) is Node:
            return self._merge(left, right)
        return _unify_atomic(left, right)

    def match(self, left: Term, right: Term) -> None:
        """Unify for the sake of the variables alone, when the result itself is not wanted."""
        if type(left) is not Node or type(right) is not Node or left.type is not right.type:
            self.unify(left, right)
            return
        others = right.arcs
        for feature, value in left.arcs.items():
            other = others.get(feature)
            if other is not None and other is not value:
                self.match(value, other)

    def _bind(self, variable: int, term: Term, on_left: bool) -> int:
        values = self.values
        while type(held := values[variable]) is int:
            variable = held
        if type(term) is int:
            other = self.find(term)
            if other == variable:
                return variable
            term = values[other]
            values[other] = variable
        while held is not EMPTY:
            # Emptied meanwhile, so that a cycle that leads back here ends; whatever
            # the cycle leaves in the variable is unified in on the next turn.
            values[variable] = EMPTY
            term = self.unify(held, term) if on_left else self.unify(term, held)
            while type(held := values[variable]) is int:
                variable = held
        values[variable] = term
        if type(term) is Node and term.type and term.open:
            self._refuse_cycle(variable, term)
        return variable

    def _refuse_cycle(self, variable: int, value: Node) -> None:
        values, stack, seen = self.values, [value], set()
        while stack:
            holder = stack.pop()
            for feature in holder.open:
                term = holder.arcs[feature]
                while type(term) is int and term not in seen:
                    if term == variable:
                        raise CycleError(value, value)
                    seen.add(term)
                    term = values[term]
                if type(term) is Node and term.open:
                    stack.append(term)

    def _merge(self, left: Node, right: Node) -> Term:
        type_ = left.type or right.type
        if left.type and right.type and left.type is not right.type:
            type_ = left.type.meet(right.type)
            if type_ is None:
                raise UnificationError(left, right)
        arcs = left.arcs.copy()
        for feature, other in right.arcs.items():
            value = arcs.get(feature)
            if value is None:
                arcs[feature] = other
            elif value is not other:
                try:
                    arcs[feature] = self.unify(value, other)
                except UnificationError as error:
                    error.path = (feature, *error.path)
                    raise
        merged = node(arcs, type_)
        if type_ is None or type_ is left.type or type_ is right.type:
            return merged
        return self.unify(merged, self.add(type_.constraint))


def _unify_atomic(left: Term, right: Term) -> Term:
    if left == right:
        return left
    if type(left) is str and type(right) is str:
        raise UnificationError(left, right)
    if isinstance(left, Default):
        # Defaults that disagree cancel out, as in PC-PATR.
        return EMPTY if isinstance(right, Default) else _over(left, right)
    if isinstance(right, Default):
        return _over(right, left)
    atomic, other = (right, left) if type(left) is Node else (left, right)
    if common := [atom for atom in members(atomic) if allows(other, atom)]:
        return one_of(common)
    raise UnificationError(left, right)


def _over(default: Default, value: Term) -> Term:
    """A value overrides a default, unless it is only a type that the default is of."""
    return default if type(value) is Node and allows(value, default.atom) else value


def members(term: Term) -> frozenset[str]:
    """The atoms that a term may be: none, if it is not atomic."""
    if isinstance(term, Default):
        term = term.atom
    if isinstance(term, str):
        return frozenset([term])
    return term if isinstance(term, frozenset) else frozenset()


def allows(term: Term, atom: str) -> bool:
    """Whether `atom` is one of the things that `term`, which is not a variable, may be."""
    if type(term) is Node:
        return not term.arcs and (term.type is None or term.type.admits(atom))
    return atom in members(term)


def unify(left: FeatureStructure, right: FeatureStructure, at: Path = ()) -> FeatureStructure:
    """Unify `right` into `left` at a path, or raise `UnificationError`."""
    unifier = Unifier()
    return unifier.freeze(unifier.unify(unifier.add(left), under(at, unifier.add(right))))
