"""The concepts that a word group names: its head, its modifiers, and their types."""

from dataclasses import dataclass, replace

from ldoce_bridge.concepts.domain import Domain, Slot
from ldoce_bridge.concepts.segments import Segment
from ldoce_bridge.concepts.taxonomy import Taxonomy
from ldoce_bridge.definitions.vocabulary import Token
from ldoce_bridge.definitions.word_lists import CAPITAL

_LONGEST_COMPOUND = 4


@dataclass(frozen=True, slots=True)
class Concept:
    """A reading of a word or compound. One that is not `nominal` never fits as `any`."""

    name: str
    types: tuple[str, ...]
    nominal: bool = True
    last_resort: bool = False  # it fills only a slot that takes `any`


@dataclass(frozen=True, slots=True)
class Group:
    """`head` and each modifier have their readings, the best first."""

    head: tuple[Concept, ...]
    modifiers: tuple[tuple[Concept, ...], ...] = ()
    word: str = ""  # the lemma of the last word


@dataclass(frozen=True, slots=True)
class Fit:
    slot: Slot
    name: str
    type: str
    exact: bool  # by its own type, and not as `any`


def fit(readings: tuple[Concept, ...], slots: list[Slot]) -> Fit | None:
    """Fitting, in Martin's sense: the concept's type is one that a slot calls for."""
    for concept in readings:
        for own in concept.types:
            for slot in slots:
                if own in slot.types and not concept.last_resort:
                    return Fit(slot, concept.name, own, exact=True)
    for concept in sorted(readings, key=lambda concept: not concept.last_resort):
        for slot in slots:
            if concept.nominal and slot.takes_any and slot.excluded.isdisjoint(concept.types[:1]):
                return Fit(slot, concept.name, slot.types[0] if slot.types else "", exact=False)
    return None


class Grouper:
    def __init__(self, domain: Domain, taxonomy: Taxonomy) -> None:
        self._domain = domain
        self._taxonomy = taxonomy

    def group(self, segment: Segment) -> Group:
        last = segment.words[-1]
        if segment.kind == "v":
            return Group(self._verb(last), word=last.lemma)
        if "head" not in last.features and last.pos != "n":
            units = [self._adjective(word) for word in segment.words if word.pos == "adj"]
            return Group(units[-1] if units else (), tuple(units[:-1]), last.lemma)
        *modifiers, head = self._units(segment.words)
        group = self._derived(Group(head, tuple(filter(None, modifiers)), last.lemma))
        size = len(head[0].name.split()) if head else 0
        inner = self._inner_modifiers(segment.words[-size:-1]) if size > 1 else ()
        return replace(group, modifiers=(*group.modifiers, *inner))

    def _inner_modifiers(self, words: list[Token]) -> list[tuple[Concept, ...]]:
        """*Viral hepatitis* is viral, but *yellow fever* is not yellow."""
        domain = self._domain
        units = (
            tuple(concept for concept in unit if concept.nominal or concept.name in domain.words)
            for unit in self._units(words)
        )
        return list(filter(None, units))

    def _units(self, words: list[Token]) -> list[tuple[Concept, ...]]:
        """From the right, each longest compound that the dictionary lists, or else a word."""
        units: list[tuple[Concept, ...]] = []
        end = len(words)
        while end:
            last = words[end - 1]
            for start in range(max(0, end - _LONGEST_COMPOUND), end):
                name = " ".join([*(word.form for word in words[start : end - 1]), last.lemma])
                if start == end - 1 or self._is_compound(name, words[start:end]):
                    break
            if start < end - 1 or last.pos == "n":
                types = self._taxonomy.types(name)
                types = types if any(types) else self._taxonomy.types(last.lemma)
                units.append((Concept(name, types),))
            else:
                units.append(self._adjective(last) if last.pos == "adj" else ())
            end = start
        return units[::-1]

    def _is_compound(self, name: str, words: list[Token]) -> bool:
        taxonomy = self._taxonomy
        if words[-1].lemma in self._domain.generic:
            return False  # "skin disease" says what is affected.
        if taxonomy.is_listed(name):
            return True
        # A Latin binomial, or a name with a letter: Yersinia pestis, vitamin D.
        unknown = words[-1].pos == "n" and not taxonomy.is_listed(words[-1].lemma)
        return len(words) == 2 and (
            len(words[1].form) == 1 or (unknown and CAPITAL in words[0].features)
        )

    def _adjective(self, word: Token) -> tuple[Concept, ...]:
        """The noun that it pertains to or is spelt as, and the adjective itself."""
        domain, taxonomy = self._domain, self._taxonomy
        if word.form in domain.ignored or word.lemma in domain.ignored:
            return ()
        if stated := domain.words.get(word.lemma):
            return (Concept(word.lemma, (stated,), nominal=False),)
        itself = Concept(word.lemma, self._every("adj"), nominal=False)
        noun, types = taxonomy.noun_of(word.lemma)
        return (Concept(noun, types), itself) if noun else (itself,)

    def _verb(self, word: Token) -> tuple[Concept, ...]:
        if word.lemma in self._domain.ignored or "vtrans" in word.features:
            return ()
        action = Concept(word.lemma, self._every("v"), nominal=False)
        if "participle" not in word.features:
            return (action,)
        return action, Concept(word.form, self._taxonomy.types(word.form))

    def _every(self, pos: str) -> tuple[str, ...]:
        return (self._domain.every[pos],) if pos in self._domain.every else ()

    def _derived(self, group: Group) -> Group:
        """Conceptual calculation: *throat* is anatomy, but *sore throat* is a finding."""
        if not group.head or not group.modifiers:
            return group
        head, modifier = group.head[0], group.modifiers[-1][-1]
        for rule in self._domain.derivations:
            if rule.heads & set(head.types) and rule.modifiers & set(modifier.types):
                derived = Concept(
                    f"{modifier.name} {head.name}", (rule.result,), True, not rule.always
                )
                if rule.always:
                    return Group((derived,), group.modifiers[:-1], group.word)
                return replace(group, head=(*group.head, derived))
        return group
