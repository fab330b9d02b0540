"""Trees as text: drawn from the top down if there is room, and otherwise indented."""

from collections.abc import Callable, Iterator
from typing import NamedTuple

from patr.limits import deep_recursion
from patr.parsing.trees import Tree
from patr.render.widths import shortened, width_of

Label = Callable[[Tree], str]
_Leaf = Callable[[Tree], list[str]]


class _Block(NamedTuple):
    lines: list[str]  # all of one width
    width: int
    middle: int  # the column of the top label's centre


def tree_text(
    tree: Tree,
    width: int = 80,
    glosses: bool = False,
    label: Label = lambda node: node.category,
    word: Callable[[str], str] = str,
) -> str:
    """`label` gives the text of a node, and `word` may set a word off from the labels."""

    def leaf(node: Tree) -> list[str]:
        return [word(node.word or "∅"), *([node.gloss] if glosses and node.gloss else [])]

    with deep_recursion():
        block = _block(tree, leaf, label)
        lines = block.lines if block.width <= width else list(_indented(tree, leaf, label))
    return "\n".join(line.rstrip() for line in lines)


def _block(tree: Tree, leaf: _Leaf, label: Label) -> _Block:
    if not tree.children:
        texts = [label(tree), *leaf(tree)]
        width = max(map(width_of, texts))
        middle = (width - 1) // 2
        return _Block([_centred(text, middle, width) for text in texts], width, middle)
    blocks = [_block(child, leaf, label) for child in tree.children]
    text = label(tree)
    size = width_of(text)
    gap = 1
    # Widened until the label fits on its bar, clear of the corners.
    while True:
        middles, width = [], -gap
        for block in blocks:
            middles.append(width + gap + block.middle)
            width += gap + block.width
        if len(blocks) == 1 or middles[-1] - middles[0] > size + 2:
            break
        gap += 1
    middle = (middles[0] + middles[-1]) // 2
    margin = max(0, (size - 1) // 2 - middle)
    total = max(width, middle + size // 2 + 1) + margin
    rows = [
        " " * margin
        + (" " * gap).join(b.lines[n] if n < len(b.lines) else " " * b.width for b in blocks)
        + " " * (total - width - margin)
        for n in range(max(len(block.lines) for block in blocks))
    ]
    if len(blocks) == 1:
        return _Block([_centred(text, middle + margin, total), *rows], total, middle + margin)
    bar = [" "] * middles[0] + ["─"] * (middles[-1] - middles[0] + 1)
    bar += [" "] * (total - len(bar))
    for column in middles:
        bar[column] = "┌" if column == middles[0] else "┐" if column == middles[-1] else "┬"
    start = middle - (size - 1) // 2
    if "┬" in bar[start - 1 : start + size + 1]:
        return _Block([_centred(text, middle, total), "".join(bar), *rows], total, middle)
    return _Block(["".join([*bar[:start], text, *bar[start + size :]]), *rows], total, middle)


def _centred(text: str, middle: int, width: int) -> str:
    size = width_of(text)
    before = min(max(0, middle - (size - 1) // 2), width - size)
    return " " * before + text + " " * (width - before - size)


def _indented(tree: Tree, leaf: _Leaf, label: Label) -> Iterator[str]:
    labels = [label(tree)]
    while len(tree.children) == 1:
        tree = tree.children[0]
        labels.append(label(tree))
    words = [] if tree.children else leaf(tree)
    yield "  ".join([" › ".join(labels), *words])
    for child in tree.children:
        last = child is tree.children[-1]
        first, *rest = _indented(child, leaf, label)
        yield ("└ " if last else "├ ") + first
        yield from (("  " if last else "│ ") + line for line in rest)


def outline_text(
    tree: Tree,
    width: int,
    height: int,
    label: Label = lambda node: node.category,
    word: Callable[[str], str] = str,
) -> str:
    """The top of a tree in so many lines: the longest phrases are opened, the rest just quoted."""

    def phrase(node: Tree) -> Tree:
        """The lowest node over the same words."""
        while len(node.children) == 1:
            node = node.children[0]
        return node

    opened, closed, lines = set[Tree](), [phrase(tree)], 1
    while fitting := [n for n in closed if n.children and lines + len(n.children) <= height]:
        longest = max(fitting, key=lambda node: node.end - node.start)
        opened.add(longest)
        closed = [*(n for n in closed if n is not longest), *map(phrase, longest.children)]
        lines += len(longest.children)

    def draw(node: Tree, lead: str, indent: str) -> Iterator[str]:
        start = lead + label(node)
        if (node := phrase(node)) not in opened:
            words = " ".join(leaf.word for leaf in node.nodes() if leaf.word) or "∅"
            yield f"{start}  {word(shortened(words, max(width - width_of(start) - 2, 4)))}"
            return
        yield start
        for child in node.children:
            branch, under = ("└ ", "  ") if child is node.children[-1] else ("├ ", "│ ")
            yield from draw(child, indent + branch, indent + under)

    with deep_recursion():
        return "\n".join(draw(tree, "", ""))
