"""Feature structures: their representation, unification and subsumption."""
