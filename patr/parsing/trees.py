"""An analysis: a tree whose nodes have their whole feature structures."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING, Any

from patr.errors import PatrError
from patr.features.structure import ANYTHING, FeatureStructure
from patr.features.unifier import UnificationError, unify
from patr.grammar.grammar import Grammar
from patr.grammar.productions import MOTHER, Production
from patr.grammar.statements import Rule, is_terminal
from patr.limits import deep_recursion
from patr.parsing.senses import WordSenses
from patr.parsing.vocabulary import Word

if TYPE_CHECKING:
    from patr.parsing.enumeration import Derivation
    from patr.ranking.attachments import Attachment, Sites


@dataclass(eq=False, repr=False)
class Tree:
    """A node over the tokens from `start` up to `end`. A leaf has `word`, the text as typed."""

    category: str
    start: int
    end: int
    # The daughters with no context, which many analyses can therefore share.
    parts: "tuple[Tree, ...]"
    # What is known from below: a word's structure, or a rule's with its daughters unified in.
    local: FeatureStructure
    step: Production | Word
    word: str | None = None
    gloss: str | None = None
    parent: "Tree | None" = None

    @cached_property
    def children(self) -> "tuple[Tree, ...]":
        return tuple(
            Tree(t.category, t.start, t.end, t.parts, t.local, t.step, t.word, t.gloss, self)
            for t in self.parts
        )

    @property
    def rule(self) -> Rule | None:
        return self.step.rule if isinstance(self.step, Production) else None

    @property
    def inside(self) -> FeatureStructure:
        """The node's structure as its own words and rules made it."""
        return self.local if self.word is not None else self.local.get(MOTHER) or ANYTHING

    @cached_property
    def features(self) -> FeatureStructure:
        """The node's structure with all that the rest of the analysis unified into it."""
        with deep_recursion():
            if self.parent is None:
                return self.inside
            slot = self.parent._in_context.get(str(self.parent.children.index(self) + 1))
            return self.inside if slot in (None, ANYTHING) else slot or ANYTHING

    @cached_property
    def _in_context(self) -> FeatureStructure:
        # A priority union above may have overridden what this node says; its daughters keep it.
        with suppress(UnificationError):
            return unify(self.local, self.features, (MOTHER,))
        return self.local

    def nodes(self) -> Iterator["Tree"]:
        """This node and all under it, each before its daughters."""
        stack = [self]
        while stack:
            yield (node := stack.pop())
            stack += reversed(node.children)

    def to_nltk(self) -> Any:
        """The same tree as an `nltk.Tree`, with categories for labels."""
        try:
            import nltk
        except ImportError:
            raise PatrError("this needs NLTK: pip install nltk") from None
        if self.word is None:
            return nltk.Tree(self.category, [child.to_nltk() for child in self.children])
        return self.word if is_terminal(self.category) else nltk.Tree(self.category, [self.word])

    def _repr_svg_(self) -> str:
        from patr.render.svg import tree_svg

        return tree_svg(self, glosses=True)

    def __repr__(self) -> str:
        if self.word is not None and is_terminal(self.category):
            return self.word
        parts = [self.word] if self.word is not None else [repr(c) for c in self.children]
        return f"({' '.join([self.category, *parts])})"


@dataclass(frozen=True, eq=False, repr=False)
class Analysis:
    tree: Tree
    words: list[WordSenses]
    guessed: list[str]
    cost: float
    grammar: Grammar
    derivation: "Derivation"
    sites: "Sites | None" = None  # None unless attachments are ranked

    @cached_property
    def attachments(self) -> "list[Attachment]":
        """The prepositional phrases that could go elsewhere, each with the case for its site."""
        with deep_recursion():
            return self.sites.attachments(self.tree) if self.sites else []

    @property
    def features(self) -> FeatureStructure:
        return self.tree.features

    @property
    def logical_form(self) -> FeatureStructure | None:
        """The structure at the grammar's translation path, by default `<head trans>`."""
        with deep_recursion():
            return self.features.get(*self.grammar.parameters.translation_path)

    def to_nltk(self) -> Any:
        return self.tree.to_nltk()

    def _repr_html_(self) -> str:
        from patr.render.notebook import analysis_html

        return analysis_html(self)

    def __repr__(self) -> str:
        return f"<Analysis {self.tree!r}>"
