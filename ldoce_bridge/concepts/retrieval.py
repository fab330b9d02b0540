"""From concepts back to terms (Martin 1992, section 8): which disease affects the liver?"""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ldoce_bridge.concepts.domain import HEAD
from ldoce_bridge.concepts.filling import Relation
from ldoce_bridge.concepts.parser import ConceptFrame, ConceptParser
from ldoce_bridge.definitions.notation import suggestion
from ldoce_bridge.definitions.statistics import distinct_definitions
from ldoce_bridge.senses import Sense
from ldoce_bridge.store.imports import BUILTIN
from patr.errors import PatrError

_LONGEST_INHERITANCE = 5


class Condition(NamedTuple):
    slot: str
    filler: str


@dataclass(frozen=True, slots=True)
class Term:
    """A term that meets every condition. `evidence` has, for each, a relation and whose it is."""

    sense: Sense
    evidence: tuple[tuple[Relation, str], ...]

    def to_json(self) -> dict[str, Any]:
        return {
            "term": self.sense.lemma,
            "sense": self.sense.number or None,
            "definition": self.sense.definition,
            "evidence": [{"relation": list(found), "from": term} for found, term in self.evidence],
        }


def read_question(parser: ConceptParser, question: str) -> list[Condition]:
    """The conditions in `caused_by=virus, g_affects=liver`, or in a question put in words."""
    if "=" not in question:
        frame = parser.parse(parser.statement(question), is_term=True)
        if not frame.relations:
            slots = ", ".join(parser.domain.slots)
            raise PatrError(f"nothing in {question!r} fills a slot; write SLOT=FILLER with {slots}")
        return list(dict.fromkeys(Condition(slot, filler) for _, slot, filler in frame.relations))
    before, *parts = re.split(r"(?<![\w-])([\w-]+)\s*=", question)
    if before.strip() or not parts:
        raise PatrError(f"expected SLOT=FILLER at the start of {question!r}")
    conditions = []
    for slot, words in zip(parts[::2], parts[1::2], strict=True):
        if slot not in parser.domain.slots:
            known = list(parser.domain.slots)
            hint = suggestion(slot, known) or f"; the slots are {', '.join(known)}"
            raise PatrError(f"the {parser.domain.name} domain has no slot {slot}{hint}")
        filler = " ".join(words.strip(" ,;").lower().replace("_", " ").split())
        if not filler:
            raise PatrError(f"{slot}= needs a filler")
        conditions.append(Condition(slot, parser.taxonomy.base_form(filler)))
    return conditions


class TermIndex:
    """The frames of a glossary's senses or, by default, of the dictionary's terms in the domain."""

    def __init__(self, parser: ConceptParser, senses: Iterable[Sense] | None = None) -> None:
        self._parser = parser
        chosen = domain_terms(parser) if senses is None else senses
        self._frames = [(sense, parser.parse_sense(sense)) for sense in chosen]
        self._by_term: dict[str, list[ConceptFrame]] = {}
        for sense, frame in self._frames:
            self._by_term.setdefault(sense.lemma.lower(), []).append(frame)
        head_slots = parser.domain.slots_for(parser.domain.name, HEAD)
        self._subtype_slots = {slot.name for slot in head_slots}

    def __len__(self) -> int:
        return len(self._frames)

    def find(self, conditions: Sequence[Condition]) -> list[Term]:
        """The terms that meet them all, by their own relations or by those that they inherit."""
        terms = []
        for sense, frame in self._frames:
            relations = list(self._inherited(sense.lemma, frame))
            evidence = [
                next((pair for pair in relations if self._meets(pair[0], condition)), None)
                for condition in conditions
            ]
            if all(evidence):
                terms.append(Term(sense, tuple(filter(None, evidence))))
        return sorted(terms, key=lambda term: (term.sense.lemma.lower(), term.sense.number))

    def _inherited(self, term: str, frame: ConceptFrame) -> Iterator[tuple[Relation, str]]:
        """A term's relations, and then those of its genus for the slots that it leaves open."""
        filled: set[str] = set()
        seen = {term.lower()}
        for _ in range(_LONGEST_INHERITANCE):
            yield from ((found, term) for found in frame.relations if found.slot not in filled)
            filled |= {found.slot for found in frame.relations} - self._subtype_slots
            term = frame.head
            if term in seen or term in self._parser.domain.generic or term not in self._by_term:
                return
            seen.add(term)
            frame = self._by_term[term][0]

    def _meets(self, relation: Relation, condition: Condition) -> bool:
        """A filler will do for a more general one: *flavivirus* for *virus*."""
        covered = self._parser.domain.covers.get(condition.slot, ())
        if relation.slot != condition.slot and relation.slot not in covered:
            return False
        if f" {relation.filler}".endswith(f" {condition.filler}"):
            return True
        return condition.filler in self._parser.taxonomy.ancestors(relation.filler)


def domain_terms(parser: ConceptParser) -> Iterator[Sense]:
    """The senses that the taxonomy puts in the domain; synonyms count once."""
    dictionary, domain = parser.dictionary, parser.domain
    if dictionary.name != BUILTIN:
        senses = distinct_definitions(dictionary.all_senses("n"))
        yield from (sense for sense in senses if parser.is_term(sense))
        return
    # Going down from the domain's roots spares reading every noun.
    waiting = [
        sense
        for root in domain.roots
        for sense in dictionary.senses(root.word, "n")
        if root.number in (0, sense.number) and domain.roots[root] in domain.head_types
    ]
    seen = set()
    for sense in waiting:
        if sense.synset not in seen:
            seen.add(sense.synset)
            waiting += dictionary.related(sense, "hyponym")
            if parser.is_term(sense):
                yield sense
