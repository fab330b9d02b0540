"""The switches of a parser."""

from dataclasses import dataclass

SPEED_UPS = ("packing_restrictor", "quick_check", "memoise", "rule_index", "left_corner")


@dataclass(frozen=True, kw_only=True)
class Options:
    """The speed-ups change how long a parse takes, and never its analyses."""

    # Off, the rules' categories alone decide, as with PC-PATR's `set unification off`.
    unification: bool = True
    # One analysis for each choice of senses, in place of one with sets of senses.
    expand_senses: bool = False
    # On, a verb's selectional restrictions narrow its senses and its arguments'.
    selection: bool = False
    # Off, the grammar's costs alone order the analyses.
    ranking: bool = True
    packing_restrictor: bool = True
    quick_check: bool = True
    memoise: bool = True
    rule_index: bool = True
    left_corner: bool = True
