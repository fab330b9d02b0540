"""Trees and attribute-value matrices as SVG.

No font is at hand to measure, so widths are estimated, generously, for the usual sans-serif ones.
Colours are attributes and not a style sheet, which would leak into a notebook or a page.
"""

import unicodedata
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from patr.features.structure import FeatureStructure
from patr.grammar.statements import is_terminal
from patr.limits import deep_recursion
from patr.parsing.trees import Tree
from patr.render.boxes import DIFFERENCE_LIST, Box, boxes
from patr.render.markup import SIGNATURE, escaped, printable
from patr.render.widths import width_of

__all__ = ["matrix_svg", "tree_svg"]

_FONTS = "Helvetica, Arial, 'Liberation Sans', sans-serif"
_INK, _FAINT, _ACCENT = "#1f2430", "#7c8598", "#2456b3"
_SIZE, _SMALL = 15, 12
_LEVEL, _ROW, _GAP, _MARGIN = 44, 20, 14, 12
_NARROW, _WIDE = frozenset(" .,:;!|'`ijlftrI()[]-/"), frozenset("mwMW%@…")


class Drawing(NamedTuple):
    width: float
    height: float
    elements: str

    def at(self, x: float, y: float) -> str:
        return f'<g transform="translate({x:.0f} {y:.0f})">{self.elements}</g>'


def tree_svg(tree: Tree, glosses: bool = False) -> str:
    """A tree as an SVG image, with its words along the bottom."""
    return svg_image([tree_drawing(tree, glosses)], repr(tree))


def matrix_svg(structure: FeatureStructure, order: Sequence[str] = ()) -> str:
    """A feature structure as an SVG image, with the features in `order` first."""
    return svg_image([matrix_drawing(structure, order)], "a feature structure")


def svg_image(drawings: Iterable[Drawing], title: str) -> str:
    """An image of drawings, one under another."""
    parts, width, top = [], 0.0, float(_MARGIN)
    for drawing in drawings:
        parts.append(drawing.at(_MARGIN, top))
        width, top = max(width, drawing.width), top + drawing.height + 2 * _MARGIN
    width, height = round(width + 2 * _MARGIN), round(max(top - _MARGIN, 2 * _MARGIN))
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}" '
        f'viewBox="0 0 {width} {height}" font-family="{_FONTS}" font-size="{_SIZE}" '
        f'fill="{_INK}" aria-label="{escaped(title[:500])}"><!-- {SIGNATURE} -->\n'
        '<rect class="paper" width="100%" height="100%" fill="#fff"/>\n'
        + "".join(f"{part}\n" for part in parts)
        + "</svg>"
    )


def _text_width(text: str, size: float = _SIZE) -> float:
    def ems(character: str) -> float:
        if not character.isascii() and width_of(character) != 1:
            return 0.52 * width_of(character)
        letter = unicodedata.normalize("NFD", character)[0]
        if letter in _NARROW or letter in _WIDE:
            return 0.34 if letter in _NARROW else 0.96
        return 0.74 if letter.isupper() else 0.58 if letter.isascii() else 0.68

    return size * sum(map(ems, printable(text)))


def _text(text: str, x: float, y: float, attributes: str = "") -> str:
    return f'<text x="{x:.0f}" y="{y:.0f}"{attributes}>{escaped(text)}</text>'


def text_drawing(text: str) -> Drawing:
    """Lines of text, indented as they are."""
    lines = [(8 * (len(line) - len(line.lstrip())), line.strip()) for line in text.split("\n")]
    colour = f' fill="{_ACCENT}"'
    texts = (_text(line, x, _ROW * n + _SIZE, colour) for n, (x, line) in enumerate(lines))
    width = max(x + _text_width(line) for x, line in lines)
    return Drawing(width, _ROW * len(lines), "".join(texts))


class _Placed(NamedTuple):
    """A subtree, measured. `middle` and each daughter's offset count from its left edge."""

    node: Tree
    width: float
    middle: float
    levels: int
    daughters: "list[tuple[float, _Placed]]"


def _placed(node: Tree, glosses: bool) -> _Placed:
    own = _text_width(_label(node)) * 1.08 + _GAP
    if not node.children:
        gloss = _text_width(node.gloss or "", _SMALL) * glosses
        width = max(own, _text_width(node.word or "∅") + _GAP, gloss + _GAP)
        return _Placed(node, width, width / 2, 1, [])
    daughters, width = [], 0.0
    for child in node.children:
        daughters.append((width, _placed(child, glosses)))
        width += daughters[-1][1].width
    middle = sum(left + each.middle for left, each in (daughters[0], daughters[-1])) / 2
    margin = max(0.0, own / 2 - middle)
    return _Placed(
        node,
        max(width, middle + own / 2) + margin,
        middle + margin,
        1 + max(each.levels for _, each in daughters),
        [(left + margin, each) for left, each in daughters],
    )


def _label(node: Tree) -> str:
    return "" if node.word is not None and is_terminal(node.category) else node.category


def tree_drawing(tree: Tree, glosses: bool = False) -> Drawing:
    """Each node is a group with `data-node`, its place in `Tree.nodes`."""
    glosses = glosses and any(node.gloss for node in tree.nodes())
    numbers = count()
    branches: list[str] = []
    stems: list[str] = []
    nodes: list[str] = []

    def draw(placed: _Placed, left: float, top: float) -> None:
        node, x = placed.node, left + placed.middle
        parts = _label_elements(_label(node), x, top)
        if not node.children:
            start = top + 24 if _label(node) else top - 2
            stems.append(f"M{x:.0f} {start:.0f}V{baseline - _SIZE - 1:.0f}")
            parts += _text(node.word or "∅", x, baseline, ' class="word" font-style="italic"')
            if glosses and node.gloss:
                small = f' class="gloss" font-size="{_SMALL}" fill="{_FAINT}"'
                parts += _text(node.gloss, x, baseline + 18, small)
        nodes.append(f'<g class="node" data-node="{next(numbers)}">{parts}</g>')
        for offset, daughter in placed.daughters:
            below = left + offset + daughter.middle
            branches.append(f"M{x:.0f} {top + 23:.0f}L{below:.0f} {top + _LEVEL - 1:.0f}")
            draw(daughter, left + offset, top + _LEVEL)

    with deep_recursion():
        whole = _placed(tree, glosses)
        baseline = whole.levels * _LEVEL + 10
        draw(whole, 0, 0)
    lines = f'class="lines" fill="none" stroke="{_FAINT}" stroke-linecap="round"'
    return Drawing(
        whole.width,
        baseline + 6 + 18 * glosses,
        f'<path {lines} d="{"".join(branches)}"/>'
        f'<path {lines} stroke-dasharray="1 3" d="{"".join(stems)}"/>'
        f'<g text-anchor="middle">{"".join(nodes)}</g>',
    )


def _label_elements(label: str, x: float, top: float) -> str:
    if not label:
        return ""
    width = _text_width(label) * 1.08 + 10
    place = f'x="{x - width / 2:.0f}" y="{top:.0f}" width="{width:.0f}" height="22" rx="6"'
    text = _text(label, x, top + 16, f' class="label" font-weight="bold" fill="{_ACCENT}"')
    return f'<rect {place} fill="none"/>{text}'


def matrix_drawing(structure: FeatureStructure, order: Sequence[str] = ()) -> Drawing:
    with deep_recursion():
        return _box_drawing(boxes(structure, order))


def _box_drawing(box: Box) -> Drawing:
    if box.kind:
        value = _listed(box)
    elif box.rows:
        value = _bracketed(box)
    else:
        text = box.text or ("" if box.tag else "[ ]")
        italic = _text(text, 0, _SIZE, ' font-style="italic"') if text else ""
        value = Drawing(_text_width(text), _ROW, italic)
    if box.tag is None:
        return value
    side, top = 7 * len(str(box.tag)) + 7, (value.height - _ROW) / 2
    frame = f'x="0.5" y="{top + 3:.0f}.5" width="{side}" height="14" rx="2"'
    style = f' font-size="11" text-anchor="middle" fill="{_ACCENT}"'
    tag = f'<rect {frame} fill="none" stroke="{_ACCENT}"/>'
    tag += _text(str(box.tag), side / 2 + 0.5, top + 14.5, style)
    return Drawing(side + 5 + value.width, value.height, tag + value.at(side + 5, 0))


def _bracketed(box: Box) -> Drawing:
    column = 7 + max(_text_width(feature, _SMALL + 1) for feature, _ in box.rows) + 8
    parts = [_text(box.text, 7, 3 + _SIZE, ' font-style="italic"')] * bool(box.text)
    width, top = 7 + _text_width(box.text), 3.0 + _ROW * bool(box.text)
    for feature, inner in box.rows:
        value = _box_drawing(inner)
        style = f' font-size="{_SMALL + 1}" fill="{_FAINT}"'
        parts += [_text(feature, 7, top + value.height / 2 + 5, style), value.at(column, top)]
        width, top = max(width, column + value.width), top + value.height
    right, bottom = round(width) + 5.5, round(top) + 1.5
    brackets = f"M5 2.5H0.5V{bottom}H5M{right - 4.5} 2.5H{right}V{bottom}H{right - 4.5}"
    parts.append(f'<path d="{brackets}" fill="none" stroke="{_INK}"/>')
    return Drawing(right + 1, bottom + 2.5, "".join(parts))


def _listed(box: Box) -> Drawing:
    def mark(text: str) -> Drawing:
        return Drawing(_text_width(text), _ROW, _text(text, 0, _SIZE))

    row = [part for item in box.items for part in (mark(","), _box_drawing(item))][1:]
    row += [mark("."), _box_drawing(box.tail)] if box.tail else []
    row = [mark("!"), *row, mark("!")] if box.kind == DIFFERENCE_LIST else row
    height = max(part.height for part in row)
    parts, left = [], 8.0
    for part in row:
        parts.append(part.at(left, (height - part.height) / 2))
        left += part.width + 3
    top, middle, bottom, right = 3, round(height / 2) + 1, round(height) - 1, round(left)
    angles = f"M5 {top}L1 {middle}L5 {bottom}M{right} {top}L{right + 4} {middle}L{right} {bottom}"
    parts.append(f'<path d="{angles}" fill="none" stroke="{_INK}"/>')
    return Drawing(right + 6, height, "".join(parts))
