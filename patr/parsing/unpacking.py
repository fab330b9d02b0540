"""From a derivation to its analysis, with the features that the packing restrictor left out."""

from collections.abc import Container, Hashable
from dataclasses import dataclass, replace
from typing import NamedTuple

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
from patr.ranking.attachments import Sites


@dataclass(frozen=True, slots=True)
class Goal:
    """The step from a constituent to the top of the forest: what a whole sentence must be."""

    structure: FeatureStructure
    cost: float = 0.0


class _Unpacked(NamedTuple):
    """One tree, or a rule's first daughters, each with its structure; and the words they use."""

    trees: tuple[Tree, ...] = ()
    structures: tuple[FeatureStructure, ...] = ()
    used: tuple[Occurrence, ...] = ()


_NOTHING = _Unpacked()


class Unpacker:
    def __init__(
        self, lattice: Lattice, vocabulary: Vocabulary, options: Options, sites: Sites | None = None
    ) -> None:
        self._lattice = lattice
        self._vocabulary = vocabulary
        self._parameters = vocabulary.grammar.parameters
        self._options = options
        self._sites = sites
        # The analyses of one sentence have most of their subtrees in common. Each derivation is
        # kept beside its result so that its id is not given to another.
        self._known: dict[Hashable, tuple[Derivation, _Unpacked]] = {}

    def analysis(self, derivation: Derivation) -> Analysis | None:
        """The analysis, or None if the features that were left out of the chart do not unify."""
        try:
            [tree], _, used = self._unpacked(derivation, None, None)
        except UnificationError:
            return None
        guessed = [self._lattice.text(start, end) for start, end, word in used if word.guessed]
        return Analysis(
            replace(tree),
            word_senses(used, self._lattice),
            list(dict.fromkeys(guessed)),
            derivation.cost,
            self._vocabulary.grammar,
            derivation,
            self._sites,
        )

    def _below(
        self, derivation: Derivation | None, side: int, ways: list[Way], way: Way
    ) -> _Unpacked:
        if derivation is None:
            return _NOTHING
        possible, chosen = frozenset(w[side] for w in ways), way[:2][side]
        key = (id(derivation), possible, chosen)
        if key not in self._known:
            self._known[key] = derivation, self._unpacked(derivation, possible, chosen)
        return self._known[key][1]

    def _unpacked(
        self, derivation: Derivation, possible: Container[object] | None, chosen: Edge | None
    ) -> _Unpacked:
        """A merged edge stands for several of the chart's. `possible` holds those that fit the rest
        of the analysis, whose senses are all kept, and `chosen` the one whose features are shown.
        """
        edge, ways, way = derivation.edge, [derivation.way], derivation.way
        if isinstance(way[2], Alike):
            ways = [w for built, w in way[2].ways if possible is None or built in possible]
            own = [(built, w) for built, w in way[2].ways if chosen in (None, built)]
            edge, way = min(own, key=lambda pair: pair[1][2].cost)
        step = way[2]
        if isinstance(step, Word):
            return self._leaf(edge, step, ways)
        left = self._below(derivation.left, 0, ways, way)
        right = self._below(derivation.right, 1, ways, way)
        trees, structures = left.trees + right.trees, left.structures + right.structures
        used = left.used + right.used
        if isinstance(step, Goal) and self._options.unification:
            [tree] = trees
            local = unify(tree.local, step.structure, (MOTHER,) if tree.word is None else ())
            trees = (replace(tree, local=local),)
        if not isinstance(step, Production) or len(trees) < len(step.expansion.daughters):
            return _Unpacked(trees, structures, used)
        local, mother = self._applied(step, *structures)
        category = mother.atom(self._parameters.category_feature) or edge.sign.category
        category = category or step.rule.mother.name.partition("_")[0]
        category = self._vocabulary.grammar.label(mother, category)
        return _Unpacked((Tree(category, *edge.span, trees, local, step),), (mother,), used)

    def _leaf(self, edge: Edge, word: Word, ways: list[Way]) -> _Unpacked:
        words = [step for _, _, step in ways if isinstance(step, Word)]
        senses = frozenset().union(*(each.senses for each in words))
        structure = self._vocabulary.structure(word, senses)
        text = self._lattice.text(*edge.span)
        gloss = structure.atom(self._parameters.gloss_feature)
        category = self._vocabulary.grammar.label(structure, word.category or "X")
        tree = Tree(category, *edge.span, (), structure, word, text, gloss)
        used = tuple(Occurrence(*edge.span, each) for each in words if each.lexeme or each.guessed)
        return _Unpacked((tree,), (structure,), used)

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
