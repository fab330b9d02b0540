"""Typed feature structures and default inheritance (Copestake 1992)."""
