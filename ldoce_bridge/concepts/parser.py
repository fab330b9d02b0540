"""The concept-oriented parser of Martin (1992), "On the parsing of definitions"."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any

from ldoce_bridge.concepts.domain import DEFAULT_DOMAIN, load_domain
from ldoce_bridge.concepts.filling import Filler, Relation
from ldoce_bridge.concepts.groups import Grouper
from ldoce_bridge.concepts.segments import Segmenter, format_segments
from ldoce_bridge.concepts.taxonomy import Taxonomy
from ldoce_bridge.definitions import Analyser
from ldoce_bridge.senses import Dictionary, Sense
from patr.files import StrPath


@dataclass(frozen=True, slots=True)
class ConceptFrame:
    """The relations in one definition. If there are none, `note` says why."""

    text: str
    head: str
    relations: tuple[Relation, ...]
    note: str = ""
    steps: tuple[str, ...] = field(default=(), repr=False)  # the segments, and what each became

    def to_json(self) -> dict[str, Any]:
        data = {
            "definition": self.text,
            "head": self.head or None,
            "relations": [list(relation) for relation in self.relations],
        }
        return data | ({"note": self.note} if self.note else {})


class ConceptParser:
    """Fills the frames of one domain, given by its name or as a file.

    The terms of a `glossary` join the lexicon, each with the type of its own genus.
    """

    def __init__(
        self,
        dictionary: Dictionary,
        domain: StrPath = DEFAULT_DOMAIN,
        glossary: Sequence[Sense] = (),
    ) -> None:
        self.dictionary = dictionary
        self.domain = load_domain(domain)
        analyser = Analyser(dictionary)
        self.taxonomy = Taxonomy(self.domain, analyser, glossary)
        self._segmenter = Segmenter(self.domain, analyser)
        self._grouper = Grouper(self.domain, self.taxonomy)

    def parse(self, text: str, *, is_term: bool = False) -> ConceptFrame:
        """Parse a definition. Unless it `is_term` of the domain, its words must show that it is."""
        segments = self._segmenter.segments(text)
        filler = Filler(self.domain, segments, [self._grouper.group(s) for s in segments])
        filler.fill()
        steps = (format_segments(segments), *filler.steps)
        name, relations, note = self.domain.name, tuple(filler.relations), ""
        if not text.strip():
            note = "no definition"
        elif not (is_term or filler.head or filler.has_evidence):
            relations, note = (), f"nothing in this definition matches the {name} domain"
        elif not relations:
            note = f"nothing in this definition fills a slot of the {name} frame"
        return ConceptFrame(text, filler.head, relations, note, steps)

    def statement(self, question: str) -> str:
        """A question as a definition: "which disease affects ..." less its first word."""
        return self._segmenter.without_question_words(question)

    def parse_sense(self, sense: Sense) -> ConceptFrame:
        if sense.pos != "n":
            return ConceptFrame(sense.definition, "", (), "only nouns are terms")
        is_term = self.is_term(sense)
        frame = self.parse(sense.definition, is_term=is_term)
        if sense.synset and not (is_term or frame.head):
            note = f"this sense is outside the {self.domain.name} domain; choose another domain"
            return replace(frame, relations=(), note=note)
        return frame

    def is_term(self, sense: Sense) -> bool:
        """Whether the dictionary's taxonomy puts a sense in the domain."""
        return any(own in self.domain.head_types for own in self.taxonomy.sense_types(sense))
