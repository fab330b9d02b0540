"""What an inspection gives: text to read, and the same as plain data."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from patr.features.structure import FeatureStructure
from patr.grammar.grammar import Grammar
from patr.render.matrix import matrix

WIDTH = 80


@dataclass(frozen=True)
class Report:
    lines: Sequence[str]
    facts: Mapping[str, Any]

    def __str__(self) -> str:
        return "\n".join(self.lines)

    def data(self) -> dict[str, Any]:
        return dict(self.facts)


def matrix_lines(
    grammar: Grammar, structure: FeatureStructure, order: Sequence[str] = ()
) -> list[str]:
    text = matrix(structure, (*order, *grammar.parameters.attribute_order), WIDTH)
    return [f"  {line}" for line in text.split("\n")]
