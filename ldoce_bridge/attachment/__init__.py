"""Prepositional phrase attachment, decided by the dictionary (Jensen and Binot 1987)."""

from ldoce_bridge.attachment.attacher import Attacher, Decision

__all__ = ["Attacher", "Decision"]
