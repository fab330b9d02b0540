"""What a notebook shows of a parse or an analysis: plain HTML, since scripts may not run there."""

from patr.parsing.result import Parse
from patr.parsing.senses import WordSenses
from patr.parsing.trees import Analysis
from patr.render.captions import count_caption
from patr.render.formula import logical_form_text
from patr.render.markup import escaped
from patr.render.svg import matrix_svg, tree_svg

_MOST_ANALYSES = 5


def parse_html(parse: Parse) -> str:
    analyses = parse.analyses(_MOST_ANALYSES)
    count = count_caption(parse) + ", as a fragment" * parse.fragment
    parts = [f"<p><b>{escaped(parse.sentence)}</b><br>{count}</p>"]
    if not analyses:
        from patr.workbench.why_not import why_not

        return parts[0] + _lines(str(why_not(parse)))
    parts.append(analysis_html(analyses[0]))
    for number, analysis in enumerate(analyses[1:], 2):
        parts.append(_folded(f"Analysis {number}", analysis_html(analysis)))
    if parse.count > len(analyses):
        parts.append("<p>The method <code>analyses()</code> gives the rest.</p>")
    return "".join(parts)


def analysis_html(analysis: Analysis) -> str:
    form = logical_form_text(analysis, 100)
    features = matrix_svg(analysis.features, analysis.grammar.parameters.attribute_order)
    return (
        f'<div style="overflow-x:auto">{tree_svg(analysis.tree, glosses=True)}</div>'
        + (_lines(form) if form else "")
        + "".join(f"<div>{_senses(word)}</div>" for word in analysis.words)
        + _folded("Features", f'<div style="overflow-x:auto">{features}</div>')
    )


def _senses(word: WordSenses) -> str:
    text = f"<b>{escaped(word.lexeme.lemma)}</b> {escaped(word.lexeme.pos)}"
    text += f": keeps {', '.join(map(str, word.kept))}"
    return text + (f"; drops {', '.join(map(str, word.dropped))}" if word.dropped else "")


def _lines(text: str) -> str:
    return "<pre>" + "\n".join(map(escaped, text.split("\n"))) + "</pre>"


def _folded(title: str, content: str) -> str:
    return f"<details><summary>{title}</summary>{content}</details>"
