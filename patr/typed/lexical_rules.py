"""Lexical rules over typed entries. A rule is one structure, with its input and output as parts."""

from patr.features.structure import FeatureStructure
from patr.features.subsumption import subsumes
from patr.features.unifier import UnificationError, unify

INPUT, OUTPUT = "in", "out"


def apply_rule(rule: FeatureStructure, entry: FeatureStructure) -> FeatureStructure | None:
    """The entry that a rule makes of another, if it applies.

    The entry must already be what the rule asks for. Merely to unify is not enough, or a rule for
    animals would apply to everything of which too little is known.
    """
    wanted = rule.get(INPUT)
    if wanted is None or not subsumes(wanted, entry):
        return None
    try:
        return unify(rule, entry, (INPUT,)).get(OUTPUT)
    except UnificationError:
        return None
