"""A parse as plain data, with the keys that `patr parse --format json` promises."""

from collections.abc import Sequence
from itertools import accumulate, islice, product
from math import prod
from typing import Any

from patr.features.plain import to_data
from patr.grammar.descriptions import structure_of
from patr.limits import deep_recursion
from patr.memory import collector_paused
from patr.parsing.result import Parse
from patr.parsing.senses import WordSenses
from patr.parsing.trees import Analysis, Tree


def parse_data(parse: Parse, most: int | None = None) -> dict[str, Any]:
    """The count, the senses and the best analyses: at most `most`. With 0, no `why` is sought."""
    with collector_paused():
        analyses = [analysis_data(analysis) for analysis in parse.analyses(most)]
    data = {
        "sentence": parse.sentence,
        "count": parse.count,
        "exact": parse.exact,
        "fragment": parse.fragment,
        "unknown": parse.unknown,
        "guessed": parse.guessed,
        "words": [word_data(word) for word in parse.words],
        "analyses": analyses,
    }
    if parse.by_syntax is not None:
        data["selection"] = "violated" if parse.by_syntax is parse else "applied"
    if not parse.count and most != 0:
        from patr.workbench.why_not import why_not

        data["why"] = why_not(parse).data()
    return data


def line_data(line: str, parses: Sequence[Parse], most: int | None = None) -> dict[str, Any]:
    """A line as one object. With several sentences, an analysis is a choice of one for each."""
    if len(parses) == 1:
        return parse_data(parses[0], most)
    sentences = [parse_data(parse, most) for parse in parses]
    choices = islice(product(*(parse.analyses(most) for parse in parses)), most)
    offsets = list(accumulate((len(parse.lattice.tokens) for parse in parses[:-1]), initial=0))

    def words(parts: Sequence[Parse | Analysis]) -> list[dict[str, Any]]:
        return [
            word_data(word) | {"span": [word.start + offset, word.end + offset]}
            for part, offset in zip(parts, offsets, strict=True)
            for word in part.words
        ]

    def joined(analyses: Sequence[Analysis]) -> dict[str, Any]:
        features = structure_of({str(n): each.features for n, each in enumerate(analyses, 1)})
        return {
            "tree": {"cat": "Text", "children": [tree_data(each.tree) for each in analyses]},
            "features": to_data(features, parses[0].parser.grammar.parameters.attribute_order),
            "words": words(analyses),
        }

    with deep_recursion():
        return {
            "sentence": line,
            "count": prod(parse.count for parse in parses),
            "exact": all(parse.exact for parse in parses),
            "fragment": any(parse.fragment for parse in parses),
            "unknown": list(dict.fromkeys(word for parse in parses for word in parse.unknown)),
            "guessed": list(dict.fromkeys(word for parse in parses for word in parse.guessed)),
            "words": words(parses),
            "analyses": [joined(choice) for choice in choices],
            **next(({"why": each["why"]} for each in sentences if "why" in each), {}),
            "sentences": sentences,
        }


def analysis_data(analysis: Analysis) -> dict[str, Any]:
    with deep_recursion():
        return {
            "tree": tree_data(analysis.tree),
            "features": to_data(analysis.features, analysis.grammar.parameters.attribute_order),
            "words": [word_data(word) for word in analysis.words],
            **(
                {"attachments": [a.to_json() for a in analysis.attachments]}
                if analysis.sites
                else {}
            ),
        }


def tree_data(tree: Tree) -> dict[str, Any]:
    if tree.word is None:
        return {"cat": tree.category, "children": [tree_data(child) for child in tree.parts]}
    return {
        "cat": tree.category,
        "word": tree.word,
        **({"gloss": tree.gloss} if tree.gloss else {}),
    }


def word_data(word: WordSenses) -> dict[str, Any]:
    return {
        "form": word.form,
        "lemma": word.lexeme.lemma,
        "pos": word.lexeme.pos,
        "source": word.lexeme.source,
        "kept": list(word.kept),
        "dropped": list(word.dropped),
        **({} if word.unselected is None else {"dropped_by": _dropped_by(word, word.unselected)}),
        "span": [word.start, word.end],
        "frames": sorted({frame for frames in word.frames.values() for frame in frames}),
    }


def _dropped_by(word: WordSenses, unselected: Sequence[int]) -> dict[str, list[int]]:
    syntax = [sense for sense in word.dropped if sense not in unselected]
    return {"syntax": syntax, "selection": list(unselected)}
