"""The lexical knowledge base: typed entries that inherit from their genus (Copestake 1992).

>>> KnowledgeBase().entries("fork")[0].qualia.purpose
'serve'
"""

from ldoce_bridge.knowledge.base import KnowledgeBase
from ldoce_bridge.knowledge.entries import KnowledgeEntry, Qualia

__all__ = ["KnowledgeBase", "KnowledgeEntry", "Qualia"]
