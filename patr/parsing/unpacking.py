"""From a derivation to its analysis, with the features that the packing restrictor left out."""

from dataclasses import dataclass
from functools import lru_cache

from patr.features.structure import FeatureStructure
from patr.features.terms import node
from patr.features.unifier import UnificationError, Unifier, unify
from patr.grammar.descriptions import structure_of
from patr.grammar.productions import MOTHER, Production, slots_of
from patr.parsing.enumeration import Derivation
from patr.parsing.forest import Edge, Way
from patr.parsing.lattice import Lattice, Occurrence
from patr.parsing.merging import Alike
from patr.parsing.options import Options
from patr.parsing.senses import word_senses
from patr.parsing.trees import Analysis, Tree
from patr.parsing.vocabulary import Vocabulary, Word


@dataclass(frozen=True, slots=True)
class Goal:
    """The step from a constituent to the top of the forest: what a whole sentence must be."""

    structure: FeatureStructure
    cost: float = 0.0


class Unpacker:
    def __init__(self, lattice: Lattice, vocabulary: Vocabulary, options: Options) -> None:
        self._lattice = lattice
        self._vocabulary = vocabulary
        self._parameters = vocabulary.grammar.parameters
        self._options = options
        self._used: list[Occurrence] = []
        # The analyses of one sentence have most of their subtrees in common.
        self._apply = lru_cache(20_000)(self._applied)
        self._structure = lru_cache(2_000)(vocabulary.structure)

    def analysis(self, derivation: Derivation) -> Analysis | None:
        """The analysis, or None if the features that were left out of the chart do not unify."""
        self._used = []
        try:
            [(tree, _)] = self._trees(derivation, None, None)
        except UnificationError:
            return None
        guessed = [
            self._lattice.text(start, end) for start, end, word in self._used if word.guessed
        ]
        return Analysis(
            tree,
            word_senses(self._used, self._lattice),
            list(dict.fromkeys(guessed)),
            derivation.cost,
            self._vocabulary.grammar,
            derivation,
        )

    def _trees(
        self, derivation: Derivation | None, possible: set[Edge | None] | None, chosen: Edge | None
    ) -> list[tuple[Tree, FeatureStructure]]:
        """The trees of a derivation, with their structures: one, or a rule's first daughters.

        A merged edge stands for several of the chart's. `possible` holds those that fit the rest of
        the analysis, whose senses are all kept, and `chosen` the one whose features are shown.
        """
        if derivation is None:
            return []
        edge, ways, way = derivation.edge, [derivation.way], derivation.way
        if isinstance(way[2], Alike):
            ways = [w for built, w in way[2].ways if possible is None or built in possible]
            own = [(built, w) for built, w in way[2].ways if chosen in (None, built)]
            edge, way = min(own, key=lambda pair: pair[1][2].cost)
        step = way[2]
        if isinstance(step, Word):
            return [self._leaf(edge, step, ways)]
        parts = self._trees(derivation.left, {w[0] for w in ways}, way[0])
        parts += self._trees(derivation.right, {w[1] for w in ways}, way[1])
        if isinstance(step, Goal) and self._options.unification:
            tree = parts[0][0]
            tree.local = unify(tree.local, step.structure, (MOTHER,) if tree.word is None else ())
        if not isinstance(step, Production) or len(parts) < len(step.expansion.daughters):
            return parts
        local, mother = self._apply(step, *(structure for _, structure in parts))
        category = mother.atom(self._parameters.category_feature) or edge.sign.category
        category = category or step.rule.mother.name.partition("_")[0]
        return [
            (Tree(category, edge.start, edge.end, tuple(t for t, _ in parts), local, step), mother)
        ]

    def _leaf(self, edge: Edge, word: Word, ways: list[Way]) -> tuple[Tree, FeatureStructure]:
        words = [step for _, _, step in ways if isinstance(step, Word)]
        self._used += [Occurrence(edge.start, edge.end, each) for each in words]
        structure = self._structure(word, frozenset().union(*(each.senses for each in words)))
        text = self._lattice.text(edge.start, edge.end)
        gloss = structure.atom(self._parameters.gloss_feature)
        tree = Tree(word.category or "X", edge.start, edge.end, (), structure, word, text, gloss)
        return tree, structure

    def _applied(
        self, production: Production, *daughters: FeatureStructure
    ) -> tuple[FeatureStructure, FeatureStructure]:
        """A production's structure with its daughters unified in, and the mother's alone."""
        expansion = production.expansion
        if not self._options.unification:
            mother = structure_of({self._parameters.category_feature: expansion.mother or "X"})
            return structure_of({MOTHER: mother}), mother
        unifier = Unifier()
        root = unifier.add(production.structure)
        found = node({str(n): unifier.add(daughter) for n, daughter in enumerate(daughters, 1)})
        root = unifier.unify(root, found)
        if (finished := expansion.finish(unifier, root)) is None:
            raise UnificationError(root, found)
        return unifier.freeze(finished), unifier.freeze(slots_of(finished)[MOTHER])
