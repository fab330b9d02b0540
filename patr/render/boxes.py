"""An attribute-value matrix as nested boxes, which text, SVG and LaTeX then draw."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from patr.features.plain import ordered_features
from patr.features.structure import FeatureStructure
from patr.features.terms import EMPTY, Default, Node, Term, in_order
from patr.features.unifier import members
from patr.limits import deep_recursion

LIST, DIFFERENCE_LIST = "list", "difference list"
_NUMBER = re.compile("[1-9][0-9]{0,8}")
_EMPTY_LISTS = ("*null*", "null")


class Box(NamedTuple):
    """A value. One that is shared has a tag, and is written out only where it is first met."""

    tag: int | None = None
    text: str = ""  # its atoms or its type
    rows: "Sequence[tuple[str, Box]]" = ()
    # A typed list is shown as the LKB shows it. `tail` is what ends it, unless that is null.
    kind: str = ""
    items: "Sequence[Box]" = ()
    tail: "Box | None" = None


def in_brief(term: Term) -> str:
    """A value in a few characters: its atoms, its type, or the names of its features."""
    if isinstance(term, Default):
        return f"!{term.atom}"
    if not isinstance(term, Node):
        return "|".join(_with_ranges(in_order(members(term)))) or "[]"
    if term.type:
        return term.type.name
    return "[" + " ".join(f"{feature}: …" for feature in list(term.arcs)[:3]) + "]"


def _with_ranges(atoms: list[str]) -> Iterator[str]:
    """The atoms, with a long run of numbers as `7..26`: a verb may keep dozens of senses."""

    def run_of(pair: tuple[int, str]) -> int | str:
        place, atom = pair
        return int(atom) - place if _NUMBER.fullmatch(atom) else atom

    for _, pairs in groupby(enumerate(atoms), run_of):
        run = [atom for _, atom in pairs]
        yield from [f"{run[0]}..{run[-1]}"] if len(run) > 4 else run


def boxes(structure: FeatureStructure, order: Sequence[str] = ()) -> Box:
    with deep_recursion():
        return _Boxer(structure, order).box(structure.root)


def _has(term: Term, *features: str) -> bool:
    return type(term) is Node and term.type is not None and tuple(term.arcs) == features


class _Boxer:
    def __init__(self, structure: FeatureStructure, order: Sequence[str]) -> None:
        self._structure = structure
        self._order = order
        self._tags: dict[int, int] = {}

    @cached_property
    def _mentions(self) -> Counter[Term]:
        return Counter(term for _, term in self._structure.paths() if type(term) is int)

    def box(self, term: Term) -> Box:
        tag = None
        if type(term) is int:
            if term in self._tags:
                return Box(self._tags[term])
            tag = self._tags[term] = len(self._tags) + 1
        value = self._structure.value(term)
        if type(value) is not Node:
            return Box(tag, in_brief(value))
        if (listed := self._list(value)) is not None:
            return listed._replace(tag=tag)
        features = ordered_features(value.arcs, self._order)
        rows = [(f, self.box(value.arcs[f])) for f in features if value.arcs[f] is not EMPTY]
        return Box(tag, value.type.name if value.type else "", rows)

    def _list(self, value: Node) -> Box | None:
        is_difference = _has(value, "LAST", "LIST")
        if not is_difference and not _has(value, "FIRST", "REST"):
            return None
        elements: list[Term] = []
        end = value.arcs["LIST"] if is_difference else value
        while type(end) is Node and _has(end, "FIRST", "REST"):
            elements.append(end.arcs["FIRST"])
            end = end.arcs["REST"]
        if is_difference:
            last = self._structure.value(end)
            # The short form has no place for a tail that says or shares anything more.
            is_plain = self._mentions[end] == 2 and type(last) is Node and not last.arcs
            if end != value.arcs["LAST"] or not is_plain:
                return None
            return Box(kind=DIFFERENCE_LIST, items=[self.box(each) for each in elements])
        items = [self.box(each) for each in elements]
        is_closed = type(end) is Node and in_brief(end) in _EMPTY_LISTS
        return Box(kind=LIST, items=items, tail=None if is_closed else self.box(end))
