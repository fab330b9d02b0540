"""From the rest of a definition to qualia: purpose, origin, parts, material, form and sex."""

import re
from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from ldoce_bridge.definitions import Structure, classes
from ldoce_bridge.knowledge.settings import acquisition
from patr.errors import Place
from patr.features.terms import Path
from patr.grammar.statements import Equation
from patr.typed.psorts import Tentative

DEFINITION = Place("the definition")
# Several words in one value: the parts of a knife are "blade, handle".
AND = ", "

_Step = tuple[str, frozenset[str]]


class _Differentia(NamedTuple):
    path: Path
    routes: list[list[_Step]]
    given: Equation | None
    several: bool
    values: dict[str, str]
    passed_over: frozenset[str]


@cache
def _differentiae() -> list[_Differentia]:
    def steps(route: str) -> list[_Step]:
        found = re.findall(r"([\w-]+)(?:\[(.*?)\])?", route)
        return [(label, frozenset(filter(None, kept.split("|")))) for label, kept in found]

    return [
        _Differentia(
            path := tuple(row["path"].split()),
            [steps(route) for route in row["routes"]],
            Equation(path[:1], row["given"], DEFINITION) if "given" in row else None,
            row.get("several", False),
            row.get("values", {}),
            frozenset(row.get("except", "").split()),
        )
        for row in acquisition()["differentia"]
    ]


@cache
def listing_paths() -> frozenset[Path]:
    """The paths whose value is a list of words."""
    return frozenset(each.path for each in _differentiae() if each.several)


def qualia_equations(structure: Structure) -> Iterator[Tentative]:
    for each in _differentiae():
        for route in each.routes:
            words = [each.values.get(w, w) for w in _reached(structure, route)]
            if words := [word for word in dict.fromkeys(words) if word not in each.passed_over]:
                value = AND.join(words) if each.several else words[0]
                yield Tentative(Equation(each.path, value, DEFINITION), each.given)
                break


def _reached(part: Structure, route: list[_Step]) -> Iterator[str]:
    if not route:
        yield from [part["compound"]] if "compound" in part else classes(part)
        return
    (label, kept), *rest = route
    values = part.get(label, ())
    for value in [values] if isinstance(values, str) else values:
        if not isinstance(value, str):
            marks = {value.get("case"), value.get("class"), *(f"+{key}" for key in value)}
            if not kept or not kept.isdisjoint(marks):
                yield from _reached(value, rest)
        elif not kept or value in kept:
            # A word has no parts: the rest of the route goes on from the structure that holds it.
            yield from _reached(part, rest) if rest else [value]
