"""One structure for a whole tree, in which it shows what the nodes share with one another."""

from contextlib import suppress

from patr.features.structure import ANYTHING, FeatureStructure
from patr.features.terms import node
from patr.features.unifier import UnificationError, Unifier
from patr.grammar.productions import MOTHER
from patr.limits import deep_recursion
from patr.parsing.trees import Tree


def whole_structure(tree: Tree) -> FeatureStructure:
    """The `features` of every node, each under its place in `Tree.nodes`, counting from 0."""
    with deep_recursion():
        unifier = Unifier()
        variables = {each: unifier.variable(unifier.add(each.features)) for each in tree.nodes()}
        whole = node({str(number): variable for number, variable in enumerate(variables.values())})
        linked = unifier.copy()
        with suppress(UnificationError):
            for each in variables:
                _link(linked, each, variables)
            if all(
                linked.freeze(variable) is each.features for each, variable in variables.items()
            ):
                return linked.freeze(whole)
        # A priority union has overridden something: link only where that changes no node.
        for each in variables:
            linked = unifier.copy()
            with suppress(UnificationError):
                _link(linked, each, variables)
                family = (each, *each.children)
                if all(linked.freeze(variables[member]) is member.features for member in family):
                    unifier = linked
        return unifier.freeze(whole)


def _link(unifier: Unifier, mother: Tree, variables: dict[Tree, int]) -> None:
    if mother.children and mother.local is not ANYTHING:
        daughters = {str(n): variables[child] for n, child in enumerate(mother.children, 1)}
        unifier.unify(unifier.add(mother.local), node({MOTHER: variables[mother], **daughters}))
