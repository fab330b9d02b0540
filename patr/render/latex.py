"""Trees for LaTeX's package `forest`, and attribute-value matrices for `langsci-avm`."""

import re
from collections.abc import Iterable, Iterator, Sequence
from textwrap import indent

from patr.features.structure import FeatureStructure
from patr.grammar.statements import is_terminal
from patr.limits import deep_recursion
from patr.parsing.trees import Tree
from patr.render.boxes import DIFFERENCE_LIST, Box, boxes
from patr.render.markup import SIGNATURE, printable

__all__ = ["latex_document", "matrix_latex", "tree_latex"]

_PREAMBLE = rf"""% {SIGNATURE}
\documentclass[multi=drawing, border=8pt]{{standalone}}
\usepackage{{iftex}}
\ifPDFTeX
  \usepackage[T1]{{fontenc}}
  \usepackage{{lmodern}}
\else
  % For another script, name a font that has it with \setmainfont.
  \usepackage{{fontspec}}
\fi
\usepackage[linguistics]{{forest}}
\usepackage{{langsci-avm}}
\newenvironment{{drawing}}{{}}{{}}
\begin{{document}}
"""
_ESCAPES = str.maketrans(
    {character: f"\\{character}" for character in "#$%&_"}
    # langsci-avm takes these for its own, even inside braces.
    | {character: f"\\symbol{{{ord(character)}}}" for character in "[]()!"}
    | {
        character: f"\\{name}{{}}"
        for character, name in {
            "\\": "textbackslash",
            "{": "textbraceleft",
            "}": "textbraceright",
            "^": "textasciicircum",
            "~": "textasciitilde",
            "<": "textless",
            ">": "textgreater",
            "|": "textbar",
            '"': "textquotedbl",
            "`": "textasciigrave",
        }.items()
    }
)
# TeX would join these pairs into a dash or a quotation mark.
_LIGATURE = re.compile(r"([-,'])(?=\1)")


def latex_text(text: str) -> str:
    """Text that LaTeX prints as it is."""
    return _LIGATURE.sub(r"\1\\kern0pt", printable(text).translate(_ESCAPES))


def tree_latex(tree: Tree, glosses: bool = False) -> str:
    """A `forest` environment, with the words along the bottom."""
    with deep_recursion():
        return "\n".join([r"\begin{forest}", *_tree_lines(tree, glosses), r"\end{forest}"])


def _tree_lines(tree: Tree, glosses: bool) -> Iterator[str]:
    label = f"{{{latex_text(tree.category)}}}"
    if tree.children:
        lines = [f"  {line}" for child in tree.children for line in _tree_lines(child, glosses)]
        yield from [f"[{label}", *lines[:-1], f"{lines[-1]}]"]
        return
    word = r"$\emptyset$" if tree.word is None else rf"\textit{{{latex_text(tree.word)}}}"
    word += rf"\\{{\small {latex_text(tree.gloss)}}}" if glosses and tree.gloss else ""
    leaf = f"[{{{word}}}, tier=word]"
    yield leaf if tree.word is not None and is_terminal(tree.category) else f"[{label} {leaf}]"


def matrix_latex(structure: FeatureStructure, order: Sequence[str] = ()) -> str:
    """An `\\avm` command, with the features in `order` first."""
    with deep_recursion():
        return f"\\avm{{{_box_latex(boxes(structure, order))}}}"


def _box_latex(box: Box) -> str:
    parts = [rf"\tag{{{box.tag}}}"] * bool(box.tag)
    if box.kind:
        inside = ", ".join(map(_box_latex, box.items))
        inside += f" . {_box_latex(box.tail)}" if box.tail else ""
        mark = latex_text("!") * (box.kind == DIFFERENCE_LIST)
        parts.append(rf"< {{\normalfont\itshape {mark} {inside} {mark}}} >")
    elif box.rows:
        rows = [rf"\type*{{{latex_text(box.text)}}}"] * bool(box.text)
        rows += [f"{{{latex_text(feature)}}} & {_box_latex(inner)}" for feature, inner in box.rows]
        parts.append("[\n" + indent(" \\\\\n".join(rows), "  ") + " ]")
    elif box.text or not box.tag:
        parts.append(f"{{{latex_text(box.text or '[ ]')}}}")
    return " ".join(parts)


def lines_latex(text: str) -> str:
    """Lines of text, indented as they are."""
    rows = (
        r"\quad" * ((len(line) - len(line.lstrip())) // 2) + f"{{{latex_text(line.strip())}}}"
        for line in text.split("\n")
    )
    return "\\begin{tabular}{@{}l@{}}\n" + " \\\\\n".join(rows) + "\n\\end{tabular}"


def latex_document(drawings: Iterable[str]) -> str:
    """A whole document, with each drawing on a page of its own size."""
    pages = (f"\n\\begin{{drawing}}\n{drawing}\n\\end{{drawing}}\n" for drawing in drawings)
    return f"{_PREAMBLE}{''.join(pages)}\n\\end{{document}}"
