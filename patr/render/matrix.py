"""Feature structures as text: the attribute-value matrix."""

from collections.abc import Sequence

from patr.features.structure import FeatureStructure
from patr.limits import deep_recursion
from patr.render.boxes import LIST, Box, boxes
from patr.render.boxes import in_brief as in_brief
from patr.render.widths import width_of


def matrix(structure: FeatureStructure, order: Sequence[str] = (), width: int = 80) -> str:
    """The structure in PATR-II's brackets, with `$1` marking what is shared.

    If the columns of the matrix would not fit the width, each level is merely indented.
    """
    box = boxes(structure, order)
    with deep_recursion():
        lines = _lines(box, width, hanging=True)
        if max(map(width_of, lines)) > width:
            lines = _lines(box, width, hanging=False)
    return "\n".join(lines)


def one_line(structure: FeatureStructure, order: Sequence[str] = ()) -> str:
    with deep_recursion():
        return " ".join(line.strip() for line in _lines(boxes(structure, order), 1 << 30, True))


def _is_flat(box: Box) -> bool:
    """Whether a box holds no matrix, and so may stand on one line."""
    return not any(inner.rows for inner in (*box.items, *(value for _, value in box.rows)))


def _lines(box: Box, width: int, hanging: bool) -> list[str]:
    tag = f"${box.tag} " if box.tag else ""
    if box.kind:
        opening, closing = ("< ", " >") if box.kind == LIST else ("<! ", " !>")
        values = [*box.items, *([box.tail] if box.tail else [])]
        labels = [". " * (n == len(box.items)) for n in range(len(values))]
        if not values:
            return [f"{tag}<! !>"]
    elif box.rows:
        opening, closing = f"{box.text} [".lstrip(), "]"
        labels, values = [f"{f}: " for f, _ in box.rows], [inner for _, inner in box.rows]
    else:
        return [(tag + box.text).rstrip() if tag else box.text or "[]"]
    opening = tag + opening
    margin = width_of(opening) if hanging else 2
    lines: list[str] = []
    for number, (label, value) in enumerate(zip(labels, values, strict=True), 1):
        step = width_of(label) if hanging else 0
        room = width - margin - (width_of(label) if _is_flat(value) else step)
        first, *rest = _lines(value, room, hanging)
        lines += [label + first, *(" " * step + line for line in rest)]
        lines[-1] += "," * (number < len(box.items))
    is_flat = len(lines) == len(values) and _is_flat(box)
    if is_flat and width_of(flat := opening + " ".join(lines) + closing) <= width:
        return [flat]
    lines[-1] += closing
    indented = [" " * margin + line for line in lines]
    return [opening + lines[0], *indented[1:]] if hanging else [opening.rstrip(), *indented]
