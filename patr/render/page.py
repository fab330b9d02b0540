"""Parses as one web page that needs no network. page.js draws it from the data made here."""

import json
from base64 import b64encode
from collections.abc import Iterable, Sequence
from hashlib import sha256
from pathlib import Path, PurePath
from typing import Any

from patr.features.plain import ordered_features
from patr.features.structure import FeatureStructure
from patr.features.terms import EMPTY, Node, Term
from patr.limits import deep_recursion
from patr.parsing.result import Parse
from patr.parsing.senses import WordSenses
from patr.parsing.trees import Analysis, Tree
from patr.render.boxes import in_brief
from patr.render.captions import count_caption, grammar_caption
from patr.render.formula import logical_form_text
from patr.render.markup import SIGNATURE, escaped
from patr.render.sharing import whole_structure
from patr.render.svg import tree_svg

__all__ = ["html_page"]

MOST_ANALYSES = 50
_FORMULA_WIDTH = 64

Section = dict[str, Any]


def html_page(parses: Iterable[Parse], most: int = MOST_ANALYSES, glosses: bool = False) -> str:
    """A page on which to look through the best analyses of some sentences."""
    return page_of([section(parse, most, glosses) for parse in parses])


def page_of(sections: Sequence[Section], first_analysis: int = 0) -> str:
    script, style = (Path(__file__).with_suffix(s).read_text("utf-8") for s in (".js", ".css"))
    digest = b64encode(sha256(script.encode()).digest()).decode()
    # Whatever a word may hold, the browser will run no other script and fetch nothing.
    policy = f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'"
    data = json.dumps({"sentences": sections, "first": first_analysis}, separators=(",", ":"))
    data = data.replace("<", "\\u003c")
    title = sections[0]["sentence"] if len(sections) == 1 else f"{len(sections)} sentences"
    return f"""<!DOCTYPE html>
<!-- {SIGNATURE} -->
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{escaped(title)}</title>
<style>{style}</style>
</head>
<body>
<noscript>This page needs JavaScript. <code>--format svg</code> gives plain pictures.</noscript>
<script type="application/json" id="data">{data}</script>
<script>{script}</script>
</body>
</html>"""


def failed_section(sentence: str, why: str) -> Section:
    return {"sentence": sentence, "count": "No analysis", "why": why, "analyses": []}


def section(parse: Parse, most: int = MOST_ANALYSES, glosses: bool = False) -> Section:
    """All that the page shows of one sentence, as plain data."""
    analyses = parse.analyses(most)
    grammar = parse.parser.grammar
    if not parse.count:
        from patr.workbench.why_not import why_not

        failed = failed_section(parse.sentence, str(why_not(parse)))
        return failed | {"grammar": grammar_caption(grammar)}
    values = _Values(grammar.parameters.attribute_order)
    words = {_key(word): number for number, word in enumerate(parse.words)}
    with deep_recursion():
        return {
            "sentence": parse.sentence,
            "grammar": grammar_caption(grammar),
            "count": count_caption(parse) + ", as a fragment" * parse.fragment,
            "more": parse.count > len(analyses),
            "tokens": list(parse.lattice.tokens),
            "words": [_word(parse, word) for word in parse.words],
            "analyses": [_analysis(each, values, words, glosses) for each in analyses],
            "values": values.table,
        }


class _Values:
    """A table of the complex values of a sentence's analyses, which have most of them in common.

    A term is text for atoms, `n` for row `n` of the table, and `~n` for shared value `n`.
    """

    def __init__(self, order: Sequence[str]) -> None:
        self._order = order
        self._rows: dict[Node, int] = {}
        self.table: list[tuple[str, list[tuple[str, int | str]]]] = []

    def term(self, term: Term) -> int | str:
        if type(term) is int:
            return ~term
        if type(term) is not Node:
            return in_brief(term)
        if term not in self._rows:
            features = ordered_features(term.arcs, self._order)
            arcs = [(f, self.term(term.arcs[f])) for f in features if term.arcs[f] is not EMPTY]
            self._rows[term] = len(self.table)
            self.table.append((term.type.name if term.type else "", arcs))
        return self._rows[term]

    def of_node(self, whole: FeatureStructure, number: int) -> int | str:
        return self.term(EMPTY if (term := whole.term_at((str(number),))) is None else term)


def _key(word: WordSenses) -> tuple[object, ...]:
    return word.start, word.end, word.lexeme


def _analysis(
    analysis: Analysis, values: _Values, words: dict[tuple[object, ...], int], glosses: bool
) -> dict[str, Any]:
    whole = whole_structure(analysis.tree)
    return {
        "svg": tree_svg(analysis.tree, glosses),
        "form": logical_form_text(analysis, _FORMULA_WIDTH),
        "guessed": analysis.guessed,
        "attachments": [
            {
                "phrase": each.text,
                "site": each.link.site.form,
                "verdict": f"{each.judgement.relation} {each.judgement.certainty:.2f}",
                "rivals": [rival.site.form for rival in each.rivals],
            }
            for each in analysis.attachments
        ],
        "nodes": [
            _node(node) | {"value": values.of_node(whole, number)}
            for number, node in enumerate(analysis.tree.nodes())
        ],
        "shared": [values.term(term) for term in whole.shared],
        "words": [
            {"word": words[_key(word)], "kept": [[n, word.frames[n]] for n in word.kept]}
            for word in analysis.words
        ],
    }


def _node(node: Tree) -> dict[str, Any]:
    rule = node.rule
    origin = f"{rule.title}, {PurePath(rule.place.file).name}:{rule.place.line}" if rule else ""
    return {"category": node.category, "span": [node.start, node.end], "rule": origin}


def _word(parse: Parse, word: WordSenses) -> dict[str, Any]:
    lexicon, lexeme = parse.parser.lexicon, word.lexeme
    return {
        "lemma": lexeme.lemma,
        "pos": lexeme.pos,
        "source": lexeme.source,
        "span": [word.start, word.end],
        "senses": [
            {
                "number": sense,
                "definition": lexicon.definition(lexeme, sense) if lexicon else "",
                "frames": parse.frames_of(word, sense),
            }
            for sense in lexeme.senses
        ],
    }
