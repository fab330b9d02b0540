"""Semantic structures: Alshawi's nested feature lists as plain dictionaries.

A label's value always has the same shape. Those in `WORD_LABELS` hold one word, those in
`LIST_LABELS` a list of words, and all others a list of structures.
"""

from collections.abc import Iterator
from typing import Any

Structure = dict[str, Any]

WORD_LABELS = frozenset(
    {"class", "compound", "particle", "collective", "support", "case", "derived-from"}
)
LIST_LABELS = frozenset(
    {"other-classes", "other-cases", "properties", "noun-mods", "compound-class"}
)
PREVIOUS_SENSE = "*previous-sense*"


def head_of(structure: Structure) -> str:
    """The semantic head, or nothing."""
    if "class" in structure:
        return str(structure["class"])
    if "compound-class" in structure:
        return str(structure["compound-class"][-1])
    return head_of(structure["not"][0]) if "not" in structure else ""


def classes(structure: Structure) -> list[str]:
    """The class and the classes coordinated with it; none if the structure is negated."""
    own = [structure["class"]] if "class" in structure else []
    return own + list(structure.get("other-classes", ()))


def follow(structure: Structure, *labels: str) -> list[Structure]:
    """The structures at the end of a path, such as `follow(s, "purpose", "predication")`."""
    reached = [structure]
    for label in labels:
        reached = [value for part in reached for value in part.get(label, ())]
    return reached


def walk(structure: Structure) -> Iterator[tuple[tuple[str, ...], Structure]]:
    """The structure and each one inside it, with the labels that lead there."""
    waiting: list[tuple[tuple[str, ...], Structure]] = [((), structure)]
    while waiting:
        path, part = waiting.pop()
        yield path, part
        for label, values in reversed(part.items()):
            if label not in WORD_LABELS and label not in LIST_LABELS:
                waiting.extend(((*path, label), value) for value in reversed(values))


def words_under(structure: Structure, label: str) -> set[str]:
    """Every word that stands at any depth below `label`."""
    found: set[str] = set()
    for path, part in walk(structure):
        for key, value in part.items():
            if key == label or label in path:
                if key in WORD_LABELS:
                    found.add(value)
                elif key in LIST_LABELS:
                    found.update(value)
    return found


def format_structure(structure: Structure) -> str:
    """The structure as an indented outline."""
    return "\n".join(_outline(structure))


def _outline(structure: Structure) -> list[str]:
    lines = []
    for label, value in structure.items():
        if label in WORD_LABELS:
            lines.append(f"{label}: {value}")
        elif label in LIST_LABELS:
            lines.append(f"{label}: {', '.join(value)}")
        else:
            for part in value:
                if list(part) == ["class"]:
                    lines.append(f"{label}: {part['class']}")
                else:
                    lines += [f"{label}:", *(f"  {line}" for line in _outline(part))]
    return lines
