"""Alshawi's definition analyser: from the text of a definition to a semantic structure."""

from ldoce_bridge.definitions.analyser import Analyser, Analysis, unlisted_sense
from ldoce_bridge.definitions.genus import GenusChain, genus_chain, genus_senses
from ldoce_bridge.definitions.structures import Structure, classes, follow, format_structure, walk

__all__ = [
    "Analyser",
    "Analysis",
    "GenusChain",
    "Structure",
    "classes",
    "follow",
    "format_structure",
    "genus_chain",
    "genus_senses",
    "unlisted_sense",
    "walk",
]
