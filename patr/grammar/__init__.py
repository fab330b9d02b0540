"""Grammars: their statements, and how these become feature structures."""
