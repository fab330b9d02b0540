"""Answers for a grammar writer: why not, why so, what is wrong and what changed."""
