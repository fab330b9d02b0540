"""An attribute-value matrix as nested boxes, which SVG and LaTeX then draw."""

from collections.abc import Sequence
from typing import NamedTuple

from patr.features.plain import ordered_features
from patr.features.structure import FeatureStructure
from patr.features.terms import EMPTY, Node, Term
from patr.limits import deep_recursion
from patr.render.matrix import in_brief


class Box(NamedTuple):
    """A value. One that is shared has a tag, and is written out only where it is first met."""

    tag: int | None = None
    text: str = ""  # its atoms or its type
    rows: "Sequence[tuple[str, Box]]" = ()


def boxes(structure: FeatureStructure, order: Sequence[str] = ()) -> Box:
    tags: dict[int, int] = {}

    def box(term: Term) -> Box:
        tag = None
        if type(term) is int:
            if term in tags:
                return Box(tags[term])
            tag = tags[term] = len(tags) + 1
        value = structure.value(term)
        if type(value) is not Node:
            return Box(tag, in_brief(value))
        features = (f for f in ordered_features(value.arcs, order) if value.arcs[f] is not EMPTY)
        rows = [(feature, box(value.arcs[feature])) for feature in features]
        return Box(tag, value.type.name if value.type else "", rows)

    with deep_recursion():
        return box(structure.root)
