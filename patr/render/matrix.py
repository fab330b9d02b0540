"""Feature structures as text: the attribute-value matrix, and the logical form as a formula."""

from collections.abc import Sequence

from patr.features.plain import ordered_features
from patr.features.structure import FeatureStructure
from patr.features.terms import EMPTY, Default, Node, Term, in_order
from patr.features.unifier import members


def in_brief(term: Term) -> str:
    """A value in a few characters: its atoms, its type, or the names of its features."""
    if isinstance(term, Default):
        return f"!{term.atom}"
    if not isinstance(term, Node):
        return "|".join(in_order(members(term))) or "[]"
    if term.type:
        return term.type.name
    return "[" + " ".join(f"{feature}: …" for feature in list(term.arcs)[:3]) + "]"


def matrix(structure: FeatureStructure, order: Sequence[str] = (), width: int = 80) -> str:
    """The structure in PATR-II's brackets, with `$1` marking what is shared."""
    return "\n".join(_Writer(structure, order).lines(structure.root, width))


def one_line(structure: FeatureStructure, order: Sequence[str] = ()) -> str:
    return " ".join(
        line.strip() for line in _Writer(structure, order).lines(structure.root, 1 << 30)
    )


class _Writer:
    def __init__(self, structure: FeatureStructure, order: Sequence[str]) -> None:
        self._structure = structure
        self._order = order
        self._tags: dict[int, int] = {}

    def lines(self, term: Term, width: int) -> list[str]:
        prefix = ""
        if type(term) is int:
            if term in self._tags:
                return [f"${self._tags[term]}"]
            self._tags[term] = len(self._tags) + 1
            prefix = f"${self._tags[term]} "
        value = self._structure.value(term)
        if type(value) is not Node or not value.arcs:
            return [prefix + in_brief(value)]
        prefix += f"{value.type.name} [" if value.type else "["
        lines = []
        flat = True
        for feature in ordered_features(value.arcs, self._order):
            inner = value.arcs[feature]
            if inner is EMPTY:
                continue
            first, *rest = self.lines(inner, width - len(prefix) - len(feature) - 2)
            flat = flat and not rest and "[" not in first
            lines += [f"{feature}: {first}", *(" " * (len(feature) + 2) + line for line in rest)]
        if flat and len(prefix) + sum(len(line) + 1 for line in lines) <= width:
            return [f"{prefix}{' '.join(lines)}]"]
        lines[-1:] = [f"{''.join(lines[-1:])}]"]
        return [prefix + lines[0], *(" " * len(prefix) + line for line in lines[1:])]
