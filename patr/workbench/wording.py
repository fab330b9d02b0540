"""The phrases that explanations, checks and inspections have in common."""

from collections.abc import Iterable, Sequence
from pathlib import PurePath
from typing import Any

from patr.errors import Place
from patr.grammar.statements import ANY, Formula, Rule, Symbol, Value, Variable

_LONGEST_PHRASE = 6
_LONGEST_RULE = 70


def where(*places: Place) -> str:
    """Files and lines, each once and without the folder: `words.lex:3, 8`."""
    parts: list[str] = []
    file = None
    for place in dict.fromkeys((p.file, p.line) for p in places if p.line):
        parts.append(str(place[1]) if place[0] == file else f"{PurePath(place[0]).name}:{place[1]}")
        file = place[0]
    return ", ".join(parts)


def cited(text: str, *places: Place) -> str:
    return f"{text}  ({at})" if (at := where(*places)) else text


def place_data(place: Place) -> dict[str, Any]:
    return {"file": place.file, "line": place.line}


def rule_data(rule: Rule) -> dict[str, Any]:
    return {"name": rule.name, "text": str(rule), **place_data(rule.place)}


def rule_title(rule: Rule) -> str:
    """A rule's name and shape, or one of them where both would be long or say nothing."""
    if rule.mother.category and all(
        d == Symbol(f"ARG{n}", ANY) for n, d in enumerate(rule.daughters, 1)
    ):
        return rule.mother.name if rule.daughters else rule.title
    if rule.name and (len(rule.title) > _LONGEST_RULE or not rule.mother.category):
        return f"{{{rule.name}}}"
    return rule.title


def phrase(tokens: Sequence[str], start: int, end: int) -> str:
    words = list(tokens[start:end])
    if len(words) > _LONGEST_PHRASE:
        words[3:-2] = ["…"]
    return " ".join(words) or "∅"


def listed(items: Iterable[str], last: str = "and", most: int = 100) -> str:
    """`a, b and c`; past `most`, the rest are counted."""
    words = list(dict.fromkeys(items))
    if len(words) > most + 1:
        words[most:] = [f"{len(words) - most} more"]
    return f" {last} ".join(filter(None, (", ".join(words[:-1]), *words[-1:])))


def counted(number: int, one: str, several: str = "") -> str:
    return f"{number:,} {one if number == 1 else several or one + 's'}"


def formula_text(formula: Formula | Value, is_inner: bool = False) -> str:
    """A logical constraint's expression, as it is written."""
    if isinstance(formula, dict):
        return f"[{' '.join(f'{f}:{formula_text(v)}' for f, v in formula.items())}]"
    if not isinstance(formula, Formula):
        return formula.name if isinstance(formula, Variable) else str(formula)
    operands = [formula_text(operand, True) for operand in formula.operands]
    if len(operands) == 1:
        return "~" * (formula.operator == "~") + operands[0]
    text = f" {formula.operator} ".join(operands)
    return f"({text})" if is_inner else text
