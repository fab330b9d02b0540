"""Martin's concept-oriented parser: from definitions to frames of concepts, and back to terms."""

from ldoce_bridge.concepts.domain import domain_names
from ldoce_bridge.concepts.filling import Relation
from ldoce_bridge.concepts.glossary import read_glossary
from ldoce_bridge.concepts.parser import ConceptFrame, ConceptParser
from ldoce_bridge.concepts.retrieval import Condition, TermIndex, read_question

__all__ = [
    "ConceptFrame",
    "ConceptParser",
    "Condition",
    "Relation",
    "TermIndex",
    "domain_names",
    "read_glossary",
    "read_question",
]
