"""Why a sentence that should fail does not: a word is silent on what its fellows state."""

from collections.abc import Iterator, Sequence
from itertools import islice

from patr.features.terms import EMPTY, Node, Path
from patr.grammar.productions import MOTHER
from patr.grammar.statements import WordEntry
from patr.parsing.parser import Parser
from patr.parsing.trees import Analysis, Tree
from patr.parsing.vocabulary import Vocabulary, Word
from patr.render.matrix import in_brief
from patr.workbench.diagnosis.bench import bench_of
from patr.workbench.diagnosis.causes import Cause, Describer
from patr.workbench.diagnosis.facts import is_definite, path_text, shallow
from patr.workbench.diagnosis.origins import parts_of
from patr.workbench.wording import place_data, where

_MOST_FELLOWS, _MOST_LOOKED_AT = 60, 600
_MOST_SHOWN = 4
# The share of a word's fellows that must state a feature for its silence to be worth a mention.
_USUAL = 0.4
# With fewer fellows than this, any other word stands in for them.
_FEW = 3


def left_open(parser: Parser, analysis: Analysis, tokens: Sequence[str]) -> list[Cause]:
    """The values that an analysis puts into its words, where other words have their own."""
    if not parser.options.unification:
        return []
    bench = bench_of(parser)
    describer, parts = Describer(bench, tokens), parts_of(analysis.tree)
    found = []
    for leaf, part in parts.items():
        if not isinstance(word := leaf.step, Word) or not isinstance(word.source, WordEntry):
            continue
        for share, path in _silences(parser.vocabulary, leaf, word):
            term = leaf.features.term_at(path)
            value = shallow(EMPTY if term is None else leaf.features.value(term))
            origin = bench.tracer.origin(part, (MOTHER, *path), value)
            if origin is None or origin.part is part:
                continue
            place, theirs = word.source.place, describer.places(origin)
            headline = (
                f'"{leaf.word}" ({where(place)}) says nothing of {path_text(path)}, and gets '
                f"{in_brief(value)} from {describer.name(origin.part)}"
            )
            facts = {
                "word": leaf.word,
                "path": list(path),
                **place_data(place),
                "source": describer.origin_data(value, origin),
            }
            ending = f" ({where(*theirs)})." if theirs else "."
            cause = Cause(headline + ending, places=[place, *theirs], facts=facts)
            found.append((-share, leaf.start, cause))
    return [cause for _, _, cause in sorted(found, key=lambda item: item[:2])[:_MOST_SHOWN]]


def _silences(vocabulary: Vocabulary, leaf: Tree, word: Word) -> Iterator[tuple[float, Path]]:
    """The paths that the sentence fills in, with the share of like words that state them."""
    features = leaf.features
    filled = [
        path
        for path, term in features.paths()
        if is_definite(features.value(term)) and _is_silent(word, path)
    ]
    if not filled:
        return
    forms = islice(vocabulary.grammar.entries, _MOST_LOOKED_AT)
    others = [
        o for form in forms for o in vocabulary.local_words(form) if o.source is not word.source
    ]
    kind = _kind(vocabulary, word)
    fellows = list(islice((o for o in others if _kind(vocabulary, o) == kind), _MOST_FELLOWS))
    for path in filled:
        stated = sum(not _is_silent(other, path) for other in fellows)
        if len(fellows) < _FEW and any(not _is_silent(other, path) for other in others):
            yield _USUAL, path
        elif stated and stated >= _USUAL * len(fellows):
            yield stated / len(fellows), path


def _kind(vocabulary: Vocabulary, word: Word) -> str:
    return vocabulary.grammar.label(word.base, word.category)


def _is_silent(word: Word, path: Path) -> bool:
    """Whether a word leaves a path open: it has no value there, or only a type with subtypes."""
    term = word.base.term_at(path)
    own = EMPTY if term is None else word.base.value(term)
    if type(own) is not Node or own.arcs:
        return False
    return own.type is None or len(own.type.leaves) > 1
