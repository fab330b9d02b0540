"""Ordering analyses by where their prepositional phrases attach, as a scorer judges it."""
