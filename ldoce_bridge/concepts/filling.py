"""Fill the frame of a definition's head, and the frames of its fillers (Martin 1992, section 7.6).

Concepts that can still take a subhead form a path down from the head. Each new group goes to the
nearest of them with a slot that it fits, which settles both prepositional phrases and coordination.
"""

from dataclasses import dataclass, field
from typing import NamedTuple

from ldoce_bridge.concepts.domain import (
    HEAD,
    MODIFIER,
    OBJECT,
    SILENT,
    SUBJECT,
    Domain,
    Slot,
    noun_clue,
)
from ldoce_bridge.concepts.groups import Fit, Group, fit
from ldoce_bridge.concepts.segments import Segment


class Relation(NamedTuple):
    concept: str
    slot: str
    filler: str


@dataclass(slots=True, eq=False)
class _Node:
    """A concept in the frame. One that fitted nowhere keeps its subheads to itself."""

    name: str
    type: str = ""
    parent: "_Node | None" = None
    slots: list[Slot] = field(default_factory=list)  # those that its clue opened in the parent
    verb: str = ""  # the clue word in force
    slot: str = ""  # the one that it fills; none if it fitted nowhere
    is_verb: bool = False
    shares_with: "_Node | None" = None  # "inflammation" in "inflammation and swelling of ..."
    bare: bool = True

    def upward(self) -> list["_Node"]:
        nodes = [self]
        while nodes[-1].parent:
            nodes.append(nodes[-1].parent)
        return nodes


class Filler:
    """Works through one definition. `steps` says what became of each group."""

    def __init__(self, domain: Domain, segments: list[Segment], groups: list[Group]) -> None:
        self._domain = domain
        self._segments = segments
        self._groups = groups
        self._root = self._last = _Node(domain.name, domain.name)
        self._next = 0
        self._aside = False  # the clause has a subject other than the term
        self._last_was_exact = False
        self.head = ""
        self.relations: dict[Relation, None] = {}
        # Without a head: some concept could be one, or a clue word and a filler's type agree.
        self.has_evidence = any(
            own in domain.head_types
            for group in groups
            for readings in (group.head, *group.modifiers)
            for concept in readings
            for own in concept.types[:1]
        )
        self.steps: list[str] = []

    def fill(self) -> None:
        if self._segments:
            self._find_head()
        while self._next < len(self._segments):
            segment, group = self._segments[self._next], self._groups[self._next]
            self._next += 1
            if segment.opens:
                self._last, self._aside = self._root, False
                self._root.verb = ""
            self._place(segment, group)

    def _find_head(self) -> None:
        """The rightmost noun before the first delimiter, unless conceptual knowledge rejects it."""
        if self._segments[0].is_linked:
            return
        passed: list[Group] = []
        for index, group in enumerate(self._groups):
            shifts, is_empty = self._hands_on(index), group.word in self._domain.empty
            if self._is_head(group) and not (shifts and is_empty):
                self._next = index + 1
                self._take_head([*passed, group])
                return
            if self._is_conjunct(index + 1):  # "human or animal diseases"
                passed.append(Group((), (*group.modifiers, group.head)))
            elif shifts and (is_empty or self._segments[index].kind == "v"):
                passed.append(group)
            elif not shifts or self._fits_head(self._groups[index + 1], self._segments[index + 1]):
                break
            self.steps.append(f"{group.word}: rejected as the head")
        if self._segments[0].kind == "n":
            self._next = 1
            if self._is_head(self._groups[0]):  # "a piece of metal"
                self._take_head(self._groups[:1])
            else:
                self._modify(self._root, self._groups[0])

    def _is_conjunct(self, index: int) -> bool:
        return any(s.joint and not (s.is_linked or s.opens) for s in self._segments[index:][:1])

    def _fits_head(self, group: Group, segment: Segment) -> bool:
        return bool(fit(group.head, self._domain.slots_for(self._root.type, segment.preposition)))

    def _is_head(self, group: Group) -> bool:
        types = {own for concept in group.head if concept.nominal for own in concept.types}
        return group.word in self._domain.generic or not types.isdisjoint(self._domain.head_types)

    def _take_head(self, groups: list[Group]) -> None:
        head = groups[-1]
        self.head = head.head[0].name if head.head else head.word
        self.steps.append(f"{self.head}: the head")
        found = fit(head.head, self._domain.slots_for(self._root.type, HEAD))
        if found and head.word not in self._domain.generic:
            self._record(self._root, found)
        for group in groups:
            self._modify(self._root, group)

    def _hands_on(self, index: int) -> bool:
        """Whether the group after this one is its complement, and could stand in for it."""
        if index + 1 == len(self._segments):
            return False
        after = self._segments[index + 1]
        if after.opens or after.verb or after.joint or after.kind != "n":
            return False
        if self._segments[index].kind == "v":
            return not after.preposition
        pair = f"{self._groups[index].word} {after.preposition}"
        return after.partitive or pair in self._domain.empty

    def _place(self, segment: Segment, group: Group) -> None:
        if segment.describes and not segment.negated:
            self._take_subject(segment, group)
        elif segment.subordinate or segment.negated:
            self._leave(segment, group, self._last)
        elif segment.verb or (segment.is_linked and not self._aside):
            self._attach(segment, group)
        elif segment.opens:
            self._open_clause(segment, group)
        elif self._aside and not (segment.joint and self._last.slot and not segment.is_linked):
            self._leave(segment, group, self._root)
        elif (segment.joint or segment.kind != "n") and not self._awaits_filler:
            self._coordinate(segment, group)
        else:
            self._attach(segment, group)

    @property
    def _awaits_filler(self) -> bool:
        """The clause so far is a clue, such as "the symptoms"."""
        return bool(self._root.verb) and self._last is self._root

    def _open_clause(self, segment: Segment, group: Group) -> None:
        """A subject is the term itself, a clue such as *symptoms*, or something else."""
        clue = noun_clue(group.word)
        if segment.kind == "adj":
            self._qualify(segment, group)
        elif self._domain.slots_for(self._root.type, clue):
            self._root.verb = clue
        elif segment.kind == "v":
            self._leave(segment, group, self._root)
        elif "anaphor" not in segment.words[-1].features and not (
            segment.determined and group.word in (self.head, *self._domain.generic)
        ):
            self._aside = True
            self._take_subject(segment, group)

    def _take_subject(self, segment: Segment, group: Group) -> None:
        """In "a disease in which the gums bleed", the subject alone is understood."""
        if not self._try(
            self._root, self._domain.slots_for(self._root.type, SUBJECT), segment, group
        ):
            self._leave(segment, group, self._root)

    def _qualify(self, segment: Segment, group: Group) -> None:
        """An adjective on its own tells of the term, unless a phrase completes it."""
        after = self._segments[self._next : self._next + 1]
        if after and after[0].preposition and not (after[0].opens or after[0].verb):
            self._leave(segment, group, self._root)
        else:
            self._modify(self._root, Group((), (*group.modifiers, group.head)))
            self._last = self._root

    def _attach(self, segment: Segment, group: Group) -> None:
        if segment.kind == "adj" and not segment.verb and self._last is self._root:
            self._qualify(segment, group)
            return
        own_slots = self._domain.slots_for(self._root.type, noun_clue(group.word))
        if own_slots and group.modifiers:  # "of allergic origin"
            for modifier in group.modifiers:
                if found := fit(modifier, own_slots):
                    self._record(self._root, found)
            self._last = self._root
            return
        nodes = self._last.upward()
        for node, clue in self._sites(segment, nodes):
            if self._try(node, self._domain.slots_for(node.type, clue), segment, group):
                self.has_evidence |= clue != segment.preposition and self._last_was_exact
                return
        if segment.verb:
            # Its later phrases may still fit: "transmitted from rats by fleas".
            self._leave(segment, group, self._root)
            self._last.slots = self._domain.slots_for(self._root.type, segment.clue)
        else:
            self._leave(segment, group, self._last)

    def _sites(self, segment: Segment, nodes: list[_Node]) -> list[tuple[_Node, str]]:
        """Where a group may go and by which clue, in order of preference."""
        if self._awaits_filler and not segment.preposition:
            return [(self._root, self._root.verb)]
        if segment.verb:
            return [(node, segment.clue) for node in nodes]
        if not segment.preposition:
            return [(nodes[0], OBJECT)]
        sites = []
        for node in nodes:
            if not (segment.joint and node is nodes[0] and len(nodes) > 1):
                sites.append((node, segment.preposition))
            if node.verb and node.parent:
                sites.append((node.parent, f"{node.verb} {segment.preposition}"))
            is_closed = not node.slot or (node.slot == SILENT and segment.partitive)
            if is_closed and not segment.joint:
                break
        return sites

    def _try(self, node: _Node, slots: list[Slot], segment: Segment, group: Group) -> bool:
        """Put the group in one of the slots; or, if it is an empty word, the group after it."""
        index, found = self._next - 1, fit(group.head, slots)
        while slots and self._hands_on(index):
            word, after = self._groups[index].word, self._segments[index + 1]
            is_empty = not self._domain.empty.isdisjoint((word, f"{word} {after.preposition}"))
            if not is_empty and (found or _is_typed(self._groups[index])):
                break
            index += 1
            shifted = fit(self._groups[index].head, slots)
            if shifted and (shifted.slot.name != SILENT or not found):
                self.steps.append(f"{word}: hands on to {shifted.name}")
                found, group, self._next = shifted, self._groups[index], index + 1
        if group.word in self._domain.empty and group.modifiers:  # "the neck region"
            inner = fit(group.modifiers[-1], slots)
            if inner and inner.exact:
                found, group = inner, Group(group.modifiers[-1], group.modifiers[:-1])
        if not found:
            return False
        self._record(node, found)
        if node.shares_with and segment.preposition:
            sister = node.shares_with
            if shared := fit(group.head, self._domain.slots_for(sister.type, segment.preposition)):
                self._record(sister, shared)
        node.bare, self._last_was_exact = False, found.exact
        own_type = "" if found.slot.name == SILENT else found.type
        self._last = _Node(found.name, own_type, node, slots, segment.verb or self._verb_at(node))
        self._last.slot, self._last.is_verb = found.slot.name, segment.kind == "v"
        self._modify(self._last, group)
        return True

    def _verb_at(self, parent: _Node) -> str:
        """The clue word of the last filler of `parent`, which a conjunct has too."""
        return next((node.verb for node in self._last.upward() if node.parent is parent), "")

    def _coordinate(self, segment: Segment, group: Group) -> None:
        """Join the nearest concept of the same type, or else the nearest whose slot it fits."""
        nodes = self._last.upward()
        if segment.kind == "adj" and (len(nodes) == 1 or (segment.joint and nodes[0].slot)):
            self._qualify(segment, group)
            return
        if not segment.joint:
            self._leave(segment, group, self._root)
            return
        if len(nodes) == 1 and self._is_head(group) and self.head:
            self._take_head([group])
            return
        if segment.kind == "v" and not any(concept.nominal for concept in group.head):
            nodes = [node for node in nodes if node.is_verb]
        sister = self._sister(nodes, segment, group)
        if sister is None or sister.parent is None:
            self._leave(segment, group, self._last.parent or self._root)
            return
        is_close = sister is self._last and sister.bare and segment.joint == "conj"
        if self._try(sister.parent, sister.slots, segment, group):
            if is_close and not (segment.determined or group.modifiers):
                self._last.shares_with = sister
            if (other := sister.parent.shares_with) and self._last.type:
                self._share(other, sister, self._last)

    def _sister(self, nodes: list[_Node], segment: Segment, group: Group) -> _Node | None:
        best: tuple[tuple[bool, bool], _Node] | None = None
        for node in nodes:
            found = fit(group.head, node.slots)
            if found is None:
                # A noun that fitted nowhere keeps a conjunct too, unless that has a type.
                if not (node.slot or node.is_verb or segment.determined or _is_typed(group)):
                    break
                continue
            if found.slot.name == SILENT and (node.slot != SILENT or segment.determined):
                continue
            rank = (not found.exact, found.slot.name != node.slot)
            if best is None or rank < best[0]:
                best = rank, node
        return best[1] if best else None

    def _share(self, other: _Node, first: _Node, second: _Node) -> None:
        """In "inflammation and swelling of hands and feet", both findings have both places."""
        for concept, slot, filler in list(self.relations):
            if (concept, filler) == (other.name, first.name) and first.type == second.type:
                self.relations[Relation(concept, slot, second.name)] = None

    def _modify(self, node: _Node, group: Group) -> None:
        slots = self._domain.slots_for(node.type, MODIFIER)
        for modifier in group.modifiers:
            if found := fit(modifier, slots):
                self._record(node, found)
                node.bare = False

    def _leave(self, segment: Segment, group: Group, parent: _Node) -> None:
        self.steps.append(f"{group.word}: fits nowhere")
        verb = "" if segment.negated else segment.verb
        self._last = _Node(group.word, "", parent, verb=verb, is_verb=segment.kind == "v")

    def _record(self, node: _Node, found: Fit) -> None:
        if found.slot.name != SILENT and found.name != node.name:
            self.relations[Relation(node.name, found.slot.name, found.name)] = None
            why = found.type if found.exact else "by its clue"
            self.steps.append(f"{found.name} ({why}): fills {found.slot.name} of {node.name}")


def _is_typed(group: Group) -> bool:
    return any(any(concept.types[:1]) for concept in group.head if concept.nominal)
