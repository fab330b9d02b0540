"""The bridge from a dictionary with Longman-style codes to a PATR-II lexicon."""
