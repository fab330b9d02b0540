"""Rejecting most pairs that cannot unify with one `&` (after Kiefer and others 1999).

Each path that some rule tests has a byte in a bit mask, and each value seen there a code with four
of the eight bits set. Two different codes always have a bit that the other lacks, so a constituent
that *has* a bit which a rule *forbids* must clash with it. Values that share a code pass unchecked.
"""

from collections.abc import Hashable
from itertools import combinations

from patr.features.structure import FeatureStructure
from patr.features.terms import Node, Term

_CODES = [sum(1 << bit for bit in bits) for bits in combinations(range(8), 4)]
_MOST_PATHS = 320
_DEEPEST = 6
# Stands for any value that has features, which clashes with every atom.
_COMPLEX = None


class _Path:
    __slots__ = ("bits", "codes", "longer", "shift")

    def __init__(self, number: int) -> None:
        self.shift = 8 * number
        self.bits = 0xFF << self.shift
        self.codes: dict[Hashable, int] = {}
        self.longer: dict[str, _Path] = {}

    def code(self, value: Hashable) -> int:
        code = self.codes.get(value)
        if code is None:
            code = self.codes[value] = _CODES[len(self.codes) % len(_CODES)] << self.shift
        return code


class QuickCheck:
    def __init__(self) -> None:
        self._root = _Path(0)
        # Grows as rules are first used. A mask made earlier is weaker than it might be, not wrong.
        self.paths = 1

    def forbidden(self, structure: FeatureStructure, term: Term) -> int:
        """The bits that no constituent can have if it is to unify with `term`."""
        return self._forbidden(structure.shared, term, self._root, 0)

    def had(self, structure: FeatureStructure) -> int:
        return self._had(structure.shared, structure.root, self._root)

    def _forbidden(self, shared: tuple[Term, ...], term: Term, path: _Path, depth: int) -> int:
        if type(term) is int:
            term = shared[term]
        if type(term) is str:
            return path.bits ^ path.code(term)
        if type(term) is frozenset:
            allowed = 0
            for atom in term:
                allowed |= path.code(atom)
            return path.bits ^ allowed
        if type(term) is not Node or not term.arcs:
            return 0
        bits = path.bits ^ path.code(_COMPLEX)
        for feature, value in term.arcs.items():
            longer = path.longer.get(feature)
            if longer is None:
                held = shared[value] if type(value) is int else value
                if (
                    (type(held) is Node and not held.arcs)
                    or depth == _DEEPEST
                    or self.paths == _MOST_PATHS
                ):
                    continue
                longer = path.longer[feature] = _Path(self.paths)
                self.paths += 1
            bits |= self._forbidden(shared, value, longer, depth + 1)
        return bits

    def _had(self, shared: tuple[Term, ...], term: Term, path: _Path) -> int:
        if type(term) is int:
            term = shared[term]
        if type(term) is str:
            return path.code(term)
        if type(term) is not Node or not term.arcs:
            return 0
        bits = path.code(_COMPLEX)
        known = path.longer
        for feature, value in term.arcs.items():
            longer = known.get(feature)
            if longer is not None:
                bits |= self._had(shared, value, longer)
        return bits


class TypedQuickCheck(QuickCheck):
    """For a grammar with types. The values are strings and the types that have no subtypes."""

    def _forbidden(self, shared: tuple[Term, ...], term: Term, path: _Path, depth: int) -> int:
        if type(term) is int:
            term = shared[term]
        if type(term) is not Node:
            return super()._forbidden(shared, term, path, depth)
        bits = 0
        if term.type and not term.type.admits(""):
            bits = path.bits
            for leaf in term.type.leaves:
                bits &= ~path.code(leaf)
        for feature, value in term.arcs.items():
            if feature not in path.longer and depth < _DEEPEST and self.paths < _MOST_PATHS:
                path.longer[feature] = _Path(self.paths)
                self.paths += 1
            if feature in path.longer:
                bits |= self._forbidden(shared, value, path.longer[feature], depth + 1)
        return bits

    def _had(self, shared: tuple[Term, ...], term: Term, path: _Path) -> int:
        if type(term) is int:
            term = shared[term]
        if type(term) is not Node:
            return super()._had(shared, term, path)
        bits = 0
        if term.type and term.type.leaves == (term.type,) and not term.type.admits(""):
            bits = path.code(term.type)
        for feature, value in term.arcs.items():
            if feature in path.longer:
                bits |= self._had(shared, value, path.longer[feature])
        return bits
