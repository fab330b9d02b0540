"""A logical form as a formula: `persuade(uther, gwen, marry(gwen, cornwall))`."""

import re
from collections.abc import Collection, Iterator, Sequence
from typing import TYPE_CHECKING, NamedTuple

from patr.features.plain import ordered_features
from patr.features.structure import FeatureStructure
from patr.features.terms import EMPTY, Node, Term
from patr.features.unifier import members
from patr.limits import deep_recursion
from patr.render.matrix import in_brief
from patr.render.widths import width_of

if TYPE_CHECKING:
    from patr.parsing.trees import Analysis

_ARGUMENT = re.compile(r"arg[1-9]")
_CELL = {"first", "rest"}


class _Part(NamedTuple):
    text: str
    inner: "Sequence[_Part]" = ()
    close: str = ""

    def flat(self) -> str:
        return self.text + ", ".join(part.flat() for part in self.inner) + self.close

    def lines(self, width: int) -> list[str]:
        if not self.inner or width_of(self.flat()) <= width:
            return [self.flat()]
        lines = [self.text]
        for number, part in enumerate(self.inner, 1):
            own = part.lines(max(width - 3, 20))
            own[-1] += "," if number < len(self.inner) else self.close
            fits = len(own) == 1 and width_of(lines[-1] + own[0]) < width
            if fits and (number == 1 or len(lines) == 1):
                lines[-1] += " " * (number > 1) + own[0]
            else:
                lines += ["  " + line for line in own]
        return lines


def formula(
    structure: FeatureStructure,
    order: Sequence[str] = (),
    width: int = 1 << 30,
    hidden: Collection[str] = ("sense-no",),
    heads: Sequence[str] = ("pred", "ref"),
) -> str:
    """Each node is named by the first of `heads` that it has, and its arguments follow in order.

    Other features are named. A shared node is written out once, and then by its name.
    A chain of `first` and `rest` is a list, and a list of one is its element.
    """
    written: set[int] = set()

    def is_shown(term: Term) -> bool:
        value = structure.value(term)
        return type(value) is not Node or bool(value.arcs or value.type)

    def elements(cell: Term) -> Iterator[Term]:
        """The elements of a list, and whatever ends it if that is more than an atom."""
        met: set[Node] = set()
        while type(cell) is Node and "first" in cell.arcs and cell.arcs.keys() <= _CELL:
            if cell in met:
                yield "…"
                return
            met.add(cell)
            yield cell.arcs["first"]
            cell = structure.value(rest := cell.arcs.get("rest", EMPTY))
        if type(cell) is Node and cell.arcs:
            yield rest

    def part(term: Term) -> _Part:
        value = structure.value(term)
        if type(value) is not Node or not value.arcs:
            return _Part(in_brief(value) if is_shown(value) else "_")
        head = next(
            (f for f in heads if f in value.arcs and members(structure.value(value.arcs[f]))), None
        )
        name = in_brief(structure.value(value.arcs[head])) if head else ""
        if type(term) is int:
            if term in written:
                # A bare "and" or "part" would read as a word of its own.
                return _Part(f"{name}(…)" if name and "arg1" in value.arcs else name or "…")
            written.add(term)
        if "first" in value.arcs and value.arcs.keys() <= _CELL:
            items = [part(element) for element in elements(value)]
            return items[0] if len(items) == 1 else _Part("[", items, "]")
        features = [f for f in ordered_features(value.arcs, order) if f != head and f not in hidden]
        last = max((int(f[3:]) for f in features if _ARGUMENT.fullmatch(f)), default=0)
        inner = [part(value.arcs.get(f"arg{n}", "_")) for n in range(1, last + 1)]
        for feature in features:
            if not _ARGUMENT.fullmatch(feature) and is_shown(value.arcs[feature]):
                own = part(value.arcs[feature])
                inner.append(own._replace(text=f"{feature}: {own.text}"))
        if name:
            return _Part(f"{name}(", inner, ")") if inner else _Part(name)
        return _Part("[", inner, "]")

    with deep_recursion():
        return "\n".join(part(structure.root).lines(width))


def logical_form_text(analysis: "Analysis", width: int = 1 << 30) -> str | None:
    """An analysis's logical form as a formula, if its grammar builds one."""
    if (form := analysis.logical_form) is None:
        return None
    parameters = analysis.grammar.parameters
    heads = (parameters.pred_path[-1], "ref")
    return formula(form, parameters.attribute_order, width, parameters.sense_path[-1:], heads)
