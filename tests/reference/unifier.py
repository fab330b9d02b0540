"""The textbook unifier: graphs of mutable nodes, merged by forwarding pointers.

It is slow and plain, and shares no code with the one that it checks. An equation is
`(path, value)`, where the value is an atom, a set of atoms or another path.
"""

import copy


class Clash(Exception):
    pass


class Node:
    def __init__(self, atoms=None):
        self.forward = None
        self.atoms = atoms
        self.arcs = {}

    def found(self):
        return self.forward.found() if self.forward else self

    def at(self, path):
        """The node at the end of a path, which is made if need be."""
        if not path:
            return self.found()
        if self.found().atoms:
            raise Clash
        return self.found().arcs.setdefault(path[0], Node()).at(path[1:])


def merge(left, right):
    left, right = left.found(), right.found()
    if left is right:
        return
    right.forward = left
    if left.atoms and right.atoms:
        left.atoms &= right.atoms
        if not left.atoms:
            raise Clash
    left.atoms = left.atoms or right.atoms
    if left.atoms and (left.arcs or right.arcs):
        raise Clash
    # All arcs are moved before any value is merged, so that a cycle finds them in place.
    pairs = [(left.arcs.setdefault(f, value), value) for f, value in right.arcs.items()]
    for pair in pairs:
        merge(*pair)


def equate(root, equations):
    for path, value in equations:
        atoms = frozenset([value]) if isinstance(value, str) else value
        merge(root.at(path), root.at(value) if isinstance(value, tuple) else Node(atoms))
    return root


def unified(left, right):
    left, right = copy.deepcopy(left), copy.deepcopy(right)
    merge(left, right)
    return left


def canonical(root):
    """A value that is equal for equal graphs. Sharing one atom is the same as repeating it."""
    numbers = {}

    def walk(node):
        node = node.found()
        if node.atoms and len(node.atoms) == 1:
            return min(node.atoms)
        if node in numbers:
            return numbers[node]
        numbers[node] = len(numbers)
        if node.atoms:
            return "|".join(sorted(node.atoms))
        return tuple((feature, walk(node.arcs[feature])) for feature in sorted(node.arcs))

    return walk(root)


def graph_of(structure):
    """One of our feature structures as a graph of the nodes above."""
    shared = {}

    def build(term):
        if isinstance(term, int):
            if term not in shared:
                shared[term] = Node()
                merge(shared[term], build(structure.shared[term]))
            return shared[term]
        if isinstance(term, str | frozenset):
            return Node(frozenset([term]) if isinstance(term, str) else term)
        node = Node()
        node.arcs = {feature: build(value) for feature, value in term.arcs.items()}
        return node

    return build(structure.root)


def as_text(equations):
    """Equations as a grammar file has them."""

    def value_text(value):
        if isinstance(value, tuple):
            return f"<{' '.join(value)}>"
        return value if isinstance(value, str) else "|".join(sorted(value))

    return " ".join(f"{value_text(path)} = {value_text(value)}" for path, value in equations)
