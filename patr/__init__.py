"""The PATR-II formalism: feature structures, grammars and the chart parser.

    >>> parser = Parser(read_grammar("Rule S -> N V.  Word kim: N.  Word sleeps: V."))
    >>> parser.parse("kim sleeps").analyses()
    [<Analysis (S (N kim) (V sleeps))>]

The names in `__all__` are the public API.
"""

from patr.errors import LimitError, PatrError, Place, SourceError
from patr.features.plain import feature_structure, to_data
from patr.features.structure import FeatureStructure
from patr.features.subsumption import subsumes
from patr.features.unifier import UnificationError, unify
from patr.grammar.grammar import Grammar
from patr.grammar.loading import load_grammar, read_grammar
from patr.lexicon import Entry, Lexeme, Lexicon, LexiconRequest
from patr.limits import Limits, using_limits
from patr.parsing.options import Options
from patr.parsing.parser import Parser
from patr.parsing.result import Parse
from patr.parsing.senses import WordSenses
from patr.parsing.trees import Analysis, Tree
from patr.ranking.scorer import Link, Scorer
from patr.version import __version__

__all__ = [
    "Analysis",
    "Entry",
    "FeatureStructure",
    "Grammar",
    "Lexeme",
    "Lexicon",
    "LexiconRequest",
    "LimitError",
    "Limits",
    "Link",
    "Options",
    "Parse",
    "Parser",
    "PatrError",
    "Place",
    "Scorer",
    "SourceError",
    "Tree",
    "UnificationError",
    "WordSenses",
    "__version__",
    "feature_structure",
    "load_grammar",
    "read_grammar",
    "subsumes",
    "to_data",
    "unify",
    "using_limits",
]
