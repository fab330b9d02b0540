"""The type hierarchy (Copestake 1992, section 3).

Each type has a bit, and its *code* is the bits of itself and of all below it. The meet of two
types is then the `&` of their codes, and a disjunction their `|` (Aït-Kaci and others 1989).
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property, reduce
from graphlib import CycleError, TopologicalSorter
from operator import or_

from patr.errors import Place, SourceError
from patr.features.structure import FeatureStructure
from patr.grammar.statements import TypeDeclaration
from patr.limits import current_limits

STRING = "string"
_BUILT_IN = Place("the built-in types")


def did_you_mean(name: str, known: Iterable[str]) -> str:
    from difflib import get_close_matches

    near = get_close_matches(name, sorted(known), 1)
    return f"; did you mean {near[0]}?" if near else ""


class Type:
    """A declared type, an added greatest lower bound, or a disjunction of atomic types."""

    def __init__(
        self, hierarchy: "Hierarchy", name: str, place: Place, documentation: str = ""
    ) -> None:
        self.name = name
        self.place = place
        self.documentation = documentation
        self.parents: list[Type] = []
        self.children: list[Type] = []
        self.code = 0
        self._hierarchy = hierarchy

    @cached_property
    def constraint(self) -> FeatureStructure:
        """What holds of every structure of this type, inherited information included."""
        return self._hierarchy.constraint_of(self)

    def meet(self, other: "Type") -> "Type | None":
        """The greatest lower bound, if the types are consistent."""
        return self._hierarchy.coded(self.code & other.code)

    def subsumes(self, other: "Type") -> bool:
        return self.code & other.code == other.code

    def is_a(self, name: str) -> bool:
        return name in self._hierarchy and self._hierarchy[name].subsumes(self)

    def admits(self, atom: str) -> bool:
        """Every string is a subtype of `string`, without being declared."""
        return self.subsumes(self._hierarchy.string)

    @cached_property
    def leaves(self) -> "tuple[Type, ...]":
        """The types at or under this one that have no subtypes."""
        return tuple(t for t in self._hierarchy if not t.children and self.subsumes(t))

    def __repr__(self) -> str:
        return f"<Type {self.name}>"


class Hierarchy:
    """The types, each after its parents. Any two that are consistent have exactly one meet."""

    def __init__(
        self,
        declarations: Sequence[TypeDeclaration],
        top: str,
        add_meets: bool,
        constraint_of: Callable[[Type], FeatureStructure],
    ) -> None:
        self.constraint_of = constraint_of
        self.top = Type(self, top, _BUILT_IN, "Anything at all.")
        self._types = {top: self.top}
        self._declare(declarations)
        self.string = self._types[STRING]
        self._order()
        for bit, type_ in enumerate(reversed(self._types.values())):
            type_.code = reduce(or_, (child.code for child in type_.children), 1 << bit)
        self._by_code = {type_.code: type_ for type_ in self}
        self._complete(add_meets)

    def __iter__(self) -> Iterator[Type]:
        return iter(self._types.values())

    def __contains__(self, name: object) -> bool:
        return name in self._types

    def __getitem__(self, name: str) -> Type:
        return self._types[name]

    def named(self, name: str, place: Place) -> Type:
        if name not in self._types:
            raise SourceError(f"there is no type {name}{did_you_mean(name, self._types)}", place)
        return self._types[name]

    def coded(self, code: int) -> Type | None:
        """The type with a code. A code that no declared type has is a disjunction's."""
        if code and code not in self._by_code:
            members = _most_general([t for t in self if t.code & code == t.code])
            either = Type(self, "|".join(sorted(t.name for t in members)), _BUILT_IN)
            either.code = code
            self._by_code[code] = either
        return self._by_code.get(code)

    def either(self, types: Iterable[Type]) -> Type:
        """The disjunction of some atomic types."""
        return self.coded(reduce(or_, (type_.code for type_ in types))) or self.top

    def join(self, one: Type, other: Type) -> Type:
        """The most specific type that is above both: one of them, or else a declared one."""
        if one.subsumes(other) or other.subsumes(one):
            return one if one.subsumes(other) else other
        above = (t for t in self if t.subsumes(one) and t.subsumes(other))
        return min(above, key=lambda type_: type_.code.bit_count())

    def _declare(self, declarations: Sequence[TypeDeclaration]) -> None:
        for name, _, _, place, documentation in declarations:
            if known := self._types.get(name):
                where = "built in" if known is self.top else f"already declared at {known.place}"
                raise SourceError(f"the type {name} is {where}", place)
            self._types[name] = Type(self, name, place, documentation)
        if STRING not in self._types:
            self._types[STRING] = Type(self, STRING, _BUILT_IN, "Any string.")
            self._types[STRING].parents = [self.top]
        for declaration in declarations:
            parents = [self.named(name, declaration.place) for name in declaration.parents]
            self._types[declaration.name].parents = list(dict.fromkeys(parents)) or [self.top]

    def _order(self) -> None:
        """Put each type after its parents, and give it its children in the order declared."""
        for type_ in self:
            type_.children = []
        for type_ in self:
            for parent in type_.parents:
                parent.children.append(type_)
        try:
            ordered = list(TopologicalSorter({t: t.parents for t in self}).static_order())
        except CycleError as error:
            circle = error.args[1][::-1]
            names = " -> ".join(type_.name for type_ in circle)
            raise SourceError(f"a type is its own ancestor: {names}", circle[0].place) from None
        self._types = {type_.name: type_ for type_ in ordered}

    def _complete(self, add_meets: bool) -> None:
        # Only types over one that has several parents can lack a meet (the paper's footnote 3).
        joins = [type_.code for type_ in self if len(type_.parents) > 1]
        suspects = [t for t in self if t.children and any(t.code & j == j for j in joins)]
        declared = len(suspects)
        for number, one in enumerate(suspects):
            for other in suspects[:number]:
                code = one.code & other.code
                if code and code not in self._by_code:
                    if not add_meets:
                        raise self._no_meet(other, one)
                    if len(suspects) - declared >= current_limits().expansions:
                        raise current_limits().exceeded("expansions", one.place, "added types")
                    suspects.append(self._added_meet(other, one))
        added = suspects[declared:]
        for type_ in list(self) if added else ():
            if type_ in added or any(meet.subsumes(type_) for meet in added):
                above = [t for t in self if t is not type_ and t.subsumes(type_)]
                type_.parents = _most_specific(above)
        if added:
            self._order()

    def _added_meet(self, one: Type, other: Type) -> Type:
        number = 1
        while f"glbtype{number}" in self._types:
            number += 1
        text = f"Added as the greatest lower bound of {one.name} and {other.name}."
        meet = Type(self, f"glbtype{number}", one.place, text)
        meet.code = one.code & other.code
        self._types[meet.name] = self._by_code[meet.code] = meet
        return meet

    def _no_meet(self, one: Type, other: Type) -> SourceError:
        rivals = _most_general([t for t in self if one.subsumes(t) and other.subsumes(t)])
        names = " and ".join(type_.name for type_ in rivals)
        return SourceError(
            f"{one.name} and {other.name} have no greatest lower bound: {names} are each under"
            f" both. Declare a type under {one.name} and {other.name}, and put {names} under it",
            rivals[-1].place,
        )


def _most_general(types: Sequence[Type]) -> list[Type]:
    return [t for t in types if not any(o is not t and o.subsumes(t) for o in types)]


def _most_specific(types: Sequence[Type]) -> list[Type]:
    return [t for t in types if not any(o is not t and t.subsumes(o) for o in types)]
