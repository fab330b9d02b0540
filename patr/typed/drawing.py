"""A hierarchy, of types or of psorts, as text and in Graphviz's language."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from patr.features.plain import to_data
from patr.typed.hierarchy import Type
from patr.typed.system import TypeSystem

# Each name with the names that it is directly under.
Parents = Mapping[str, Sequence[str]]


def type_parents(types: TypeSystem, under: Type | None = None) -> dict[str, list[str]]:
    shown = [type_ for type_ in types.hierarchy if under is None or under.subsumes(type_)]
    return {t.name: [p.name for p in t.parents if p in shown] for t in shown}


def type_data(types: TypeSystem, type_: Type) -> dict[str, Any]:
    return {
        "type": type_.name,
        "documentation": type_.documentation,
        "place": str(type_.place),
        "parents": [parent.name for parent in type_.parents],
        "children": [child.name for child in type_.children],
        "introduces": [f for f, introducer in types.introducers.items() if introducer is type_],
        "features": types.appropriate_features(type_),
        "constraint": to_data(type_.constraint, list(types.introducers)),
    }


def hierarchy_text(parents: Parents, notes: Mapping[str, str]) -> str:
    """The most general at the top. What has several parents is drawn in full under the first."""
    children: dict[str, list[str]] = {name: [] for name in parents}
    for name, above in parents.items():
        for parent in above:
            children[parent].append(name)

    def lines() -> Iterator[str]:
        drawn: set[str] = set()
        stack = [(name, "", "") for name in reversed(list(parents)) if not parents[name]]
        while stack:
            name, branch, indent = stack.pop()
            if name in drawn:
                yield f"{branch}{name} (above)"
                continue
            drawn.add(name)
            yield f"{branch}{name}  {notes.get(name, '')}".rstrip()
            for number, child in enumerate(reversed(children[name])):
                twig, bar = ("├ ", "│ ") if number else ("└ ", "  ")
                stack.append((child, indent + twig, indent + bar))

    return "\n".join(lines())


def hierarchy_dot(parents: Parents) -> str:
    def quoted(name: str) -> str:
        return '"' + name.replace("\\", "\\\\").replace('"', '\\"') + '"'

    lines = ["digraph {", "  node [shape=plaintext]", "  edge [arrowhead=none]"]
    for name, above in parents.items():
        lines += [f"  {quoted(parent)} -> {quoted(name)}" for parent in above] or [
            f"  {quoted(name)}"
        ]
    return "\n".join([*lines, "}"])
