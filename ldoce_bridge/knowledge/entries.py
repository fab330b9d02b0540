"""An expanded entry of the knowledge base, and where each of its values comes from."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

from ldoce_bridge.knowledge.differentia import AND, listing_paths
from ldoce_bridge.knowledge.names import ENTRY_NAME
from ldoce_bridge.senses import Sense
from patr.features.plain import TYPE
from patr.features.structure import FeatureStructure
from patr.features.terms import Node, Path
from patr.render.matrix import in_brief
from patr.typed.hierarchy import Type
from patr.typed.psorts import Expanded, Origin, Problem, Psorts
from patr.typed.system import TypeSystem


class Qualia(NamedTuple):
    """What a noun sense is. What is not known is empty, or None."""

    type: str
    purpose: str
    origin: tuple[str, ...]
    parts: tuple[str, ...]
    material: tuple[str, ...]
    shape: tuple[str, ...]
    sex: str
    animate: bool | None
    physical: bool | None


def known_values(structure: FeatureStructure, types: TypeSystem) -> Iterator[tuple[Path, str]]:
    """Each path with its string or type, unless that is only the most general that it can be."""
    order = {feature: rank for rank, feature in enumerate(types.introducers)}

    def below(path: Path) -> Iterator[tuple[Path, str]]:
        term = structure.term_at(path)
        assert term is not None
        value = structure.value(term)
        if type(value) is not Node or not path or value.type is not types.value_type(path[-1]):
            yield path, in_brief(value)
        for feature in sorted(value.arcs, key=order.__getitem__) if type(value) is Node else ():
            yield from below((*path, feature))

    return below(())


def features_data(structure: FeatureStructure, types: TypeSystem) -> dict[str, Any]:
    """What is known, ready for JSON. A value that is several words is a list."""
    data: dict[str, Any] = {}
    for path, text in known_values(structure, types):
        term = structure.term_at(path)
        value = None if term is None else structure.value(term)
        if not path or (type(value) is Node and value.arcs):
            path = (*path, TYPE)
        holder = data
        for feature in path[:-1]:
            holder = holder.setdefault(feature, {})
        holder[path[-1]] = text.split(AND) if path in listing_paths() else text
    return data


def word_of(name: str) -> str:
    """The headword in an entry's name, or a psort's whole name."""
    parts = ENTRY_NAME.fullmatch(name)
    return (parts[1].rpartition(":")[2] if parts else name).replace("_", " ")


@dataclass(frozen=True, eq=False)
class KnowledgeEntry:
    """`sense` is None for a psort that is no word's sense."""

    sense: Sense | None
    _expanded: Expanded
    _psorts: Psorts

    @property
    def name(self) -> str:
        return self._expanded.psort.name

    @property
    def definition(self) -> str:
        return self.sense.definition if self.sense else self._expanded.psort.documentation

    @property
    def features(self) -> FeatureStructure:
        return self._expanded.structure

    @property
    def problems(self) -> tuple[Problem, ...]:
        """Why the entry is ill-formed, if it is. What is at fault is left out of `features`."""
        return self._expanded.problems

    @property
    def parents(self) -> list[str]:
        """The names of all that it is said to inherit from."""
        return self._expanded.psort.parents

    @property
    def ancestors(self) -> list[str]:
        """The names of all that it does inherit from, the nearest first."""
        return self._psorts.ancestors(self.name)

    @property
    def type(self) -> Type:
        """The type of its qualia, or of the whole entry if it has none."""
        path = ("rqs",) * (self.features.term_at(("rqs",)) is not None)
        return self._psorts.types.type_of(self.features, path)

    def is_a(self, type_name: str) -> bool:
        return self.type.is_a(type_name)

    def values(self) -> dict[Path, str]:
        return dict(known_values(self.features, self._psorts.types))

    def origin(self, *path: str) -> Origin:
        """The entry or psort that the value at a path comes from, and the place that states it."""
        return self._psorts.origin(self.name, path)

    @property
    def qualia(self) -> Qualia:
        known = {" ".join(path[1:]): v for path, v in self.values().items() if path[:1] == ("rqs",)}
        truth = {"true": True, "false": False}

        def words(path: str) -> tuple[str, ...]:
            return tuple(known[path].split(AND)) if path in known else ()

        return Qualia(
            self.type.name,
            known.get("telic pred", ""),
            words("origin"),
            words("constituency parts"),
            words("material"),
            words("form shape"),
            known.get("sex", ""),
            truth.get(known.get("animacy", "")),
            truth.get(known.get("physical", "")),
        )

    def to_json(self) -> dict[str, Any]:
        origins = {" ".join(path): self.origin(*path) for path in self.values() if path}
        return {
            "name": self.name,
            "lemma": self.sense.lemma if self.sense else None,
            "pos": self.sense.pos if self.sense else None,
            "sense": self.sense.number if self.sense else None,
            "source": self.sense.source if self.sense else None,
            "definition": self.definition,
            "type": self.type.name,
            "parent": word_of(self.parents[0]) if self.parents else None,
            "parents": self.parents,
            "ancestors": self.ancestors,
            "features": features_data(self.features, self._psorts.types),
            "origins": {
                path: {"from": psort, "place": str(place), "type": type_ or None}
                for path, (psort, place, type_) in origins.items()
            },
            "problems": [problem_data(problem) for problem in self.problems],
        }

    def __repr__(self) -> str:
        return f"<KnowledgeEntry {self.name}: {self.type.name}>"


def problem_data(problem: Problem) -> dict[str, str]:
    return {"kind": problem.kind, "message": problem.message, "place": str(problem.place)}
