"""Patterns over the parsed structure of a definition (Jensen and Binot 1987, section 5).

`(pattern NAME CONSTRAINT ...)` takes the class words of each node that meets the constraints.
Several patterns may have one name.
"""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from ldoce_bridge.definitions import Structure, classes
from ldoce_bridge.definitions.notation import Form, phrases, suggestion
from ldoce_bridge.definitions.structures import LIST_LABELS, WORD_LABELS

# Stands, in `(case …)`, for the preposition that is being attached.
_THE_PREPOSITION = "*"


class Node(NamedTuple):
    structure: Structure
    label: str
    parent: "Node | None"

    def children(self) -> Iterator["Node"]:
        for label, parts in self.structure.items():
            if label not in WORD_LABELS and label not in LIST_LABELS and label != "not":
                yield from (Node(part, label, self) for part in parts)

    def descendants(self) -> Iterator["Node"]:
        for child in self.children():
            yield child
            yield from child.descendants()

    def ancestors(self) -> Iterator["Node"]:
        if self.parent is not None:
            yield self.parent
            yield from self.parent.ancestors()

    def cases(self) -> list[str]:
        return [self.structure.get("case", ""), *self.structure.get("other-cases", ())]


# Takes a node and the preposition.
Pattern = Callable[[Node, str], bool]

_VALUES: dict[str, Callable[[Node], list[str]]] = {
    "label": lambda node: [node.label],
    "class": lambda node: classes(node.structure),
    "case": Node.cases,
}
_NEIGHBOURS: dict[str, Callable[[Node], Iterator[Node]]] = {
    "has": Node.children,
    "in": lambda node: iter([node.parent] if node.parent else ()),
    "within": Node.ancestors,
}


def read_pattern(constraints: list[Form]) -> Pattern:
    tests = [_read_constraint(form) for form in constraints]
    return lambda node, preposition: all(test(node, preposition) for test in tests)


def _read_constraint(form: Form) -> Pattern:
    name, arguments = form.split("a constraint such as (label purpose)")
    if name in _VALUES:
        values, words = _VALUES[name], set(phrases(arguments))
        if _THE_PREPOSITION in words:
            return lambda node, preposition: not {*words, preposition}.isdisjoint(values(node))
        return lambda node, _: not words.isdisjoint(values(node))
    if name in _NEIGHBOURS:
        neighbours, inner = _NEIGHBOURS[name], read_pattern(arguments)
        return lambda node, preposition: any(inner(n, preposition) for n in neighbours(node))
    if name == "not":
        inner = read_pattern(arguments)
        return lambda node, preposition: not inner(node, preposition)
    if name == "top":
        return lambda node, _: node.parent is None
    known = [*_VALUES, *_NEIGHBOURS, "not", "top"]
    raise form.error(f"there is no constraint {name}{suggestion(name, known)}")


def search_parse(patterns: list[Pattern], structure: Structure, preposition: str) -> list[str]:
    """The terms that any of the patterns points to in a definition."""
    top = Node(structure, "", None)
    nodes = (n for n in (top, *top.descendants()) if any(p(n, preposition) for p in patterns))
    return list(dict.fromkeys(word for node in nodes for word in classes(node.structure)))
