"""A parse as plain data, with the keys that `patr parse --format json` promises."""

from typing import Any

from patr.features.plain import to_data
from patr.limits import deep_recursion
from patr.parsing.result import Parse
from patr.parsing.senses import WordSenses
from patr.parsing.trees import Analysis, Tree


def parse_data(parse: Parse, most: int | None = None) -> dict[str, Any]:
    """The count, the senses and the best analyses: at most `most`. With 0, no `why` is sought."""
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
    if not parse.count and most != 0:
        from patr.workbench.why_not import why_not

        data["why"] = why_not(parse).data()
    return data


def analysis_data(analysis: Analysis) -> dict[str, Any]:
    with deep_recursion():
        return {
            "tree": tree_data(analysis.tree),
            "features": to_data(analysis.features, analysis.grammar.parameters.attribute_order),
            "words": [word_data(word) for word in analysis.words],
        }


def tree_data(tree: Tree) -> dict[str, Any]:
    if tree.word is None:
        return {"cat": tree.category, "children": [tree_data(child) for child in tree.children]}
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
        "span": [word.start, word.end],
        "frames": sorted({frame for frames in word.frames.values() for frame in frames}),
    }
