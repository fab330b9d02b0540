"""A parse as the user sees it: the tree, the logical form and the senses."""

import re
import sys
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import groupby

from patr import Analysis, Parse, Tree, WordSenses
from patr.render.captions import count_caption
from patr.render.formula import logical_form_text
from patr.render.matrix import matrix
from patr.render.tree import Label, outline_text, tree_text
from patr.render.widths import shortened, width_of
from repl.attaching import attachment_line
from repl.output import screen, styled

_TREE_LINES = re.compile("[┌┐┬└├│─›]+")
# Unless all are asked for, so many of a word's kept senses are defined, and so many dropped ones.
_MOST_DEFINED = 3


@dataclass(frozen=True)
class View:
    width: int
    # The lines that one analysis may take; None lets it take what it needs.
    height: int | None = None
    glosses: bool = False
    # The root's whole structure, in place of the logical form.
    features: bool = False


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'s' * (number != 1)}"


def count_text(parse: Parse) -> str:
    if not parse.count:
        return styled("No analysis.", "bad")
    text = styled(count_caption(parse), "strong")
    if parse.fragment:
        text += styled(", as a fragment and not a sentence", "note")
    if parse.by_syntax is parse:
        text += styled(", by syntax alone: selection would leave none", "note")
    return text


def failure_text(parse: Parse) -> str:
    from patr.workbench.why_not import why_not

    lines = str(why_not(parse)).split("\n")
    # A terminal would break a long line in the middle of a word; a pipe's reader wants it whole.
    if sys.stdout.isatty():
        lines = [part for line in lines for part in _wrapped(line, screen().columns)]
    return "\n".join([count_text(parse), *lines])


def _wrapped(line: str, width: int) -> list[str]:
    from textwrap import wrap

    indent = " " * (len(line) - len(line.lstrip()) + 2)
    return wrap(line, max(width, 20), subsequent_indent=indent, break_on_hyphens=False) or [""]


def analysis_text(parse: Parse, analysis: Analysis, view: View) -> str:
    # As in Jensen and Binot's figure 1, a question mark shows where else a phrase could attach.
    other_sites = {node for each in analysis.attachments for node in each.other_sites}

    def label(node: Tree) -> str:
        return node.category + "?" * (node in other_sites)

    tree = styled_tree(analysis.tree, view, label).split("\n")
    meaning = _meaning_lines(analysis, view)
    attachments = [attachment_line(each, view.width) for each in analysis.attachments]
    guessed = [styled(f"Guessed: {', '.join(analysis.guessed)}", "note")] * bool(analysis.guessed)
    words = analysis.words
    room = 4 * len(words) + 2
    if view.height is not None:
        room = view.height - len(tree + meaning + attachments + guessed) - len(words)
    if room >= 2:
        senses = sense_lines(parse, words, view.width, room - 2)
        parts = (tree, meaning + attachments, senses + guessed)
        return "\n\n".join("\n".join(part) for part in parts if part)
    if room >= 0:
        return "\n".join(
            tree + meaning + attachments + sense_lines(parse, words, view.width, 0) + guessed
        )
    crowded = replace(view, height=(view.height or 0) - len(guessed))
    return "\n".join(_crowded_lines(parse, analysis, crowded, label, attachments) + guessed)


def _crowded_lines(
    parse: Parse, analysis: Analysis, view: View, label: Label, attachments: list[str]
) -> list[str]:
    """Senses and meaning are each sure of a third of the screen, and the tree has the rest."""
    height, width = view.height or 0, view.width
    tree = styled_tree(analysis.tree, view, label).split("\n")
    brief = _senses_in_brief(parse, analysis.words, width, 0)
    for_senses = min(len(brief), max(height // 3, 2))
    meaning = _meaning_lines(analysis, view, compact=True) + attachments
    meaning = _cut(meaning, max(height // 3, height - for_senses - len(tree)), ":features")
    if len(tree) > (for_tree := height - for_senses - len(meaning)):
        outline = outline_text(analysis.tree, width, for_tree - 1, label, _strong)
        tree = [*_with_faint_lines(outline).split("\n"), styled("… in full: :tree", "faint")]
    room = height - len(tree) - len(meaning)
    senses = _senses_in_brief(parse, analysis.words, width, room - len(brief))
    return tree + meaning + _cut(senses, room, ":senses")


def styled_tree(tree: Tree, view: View, label: Label = lambda node: node.category) -> str:
    """A tree with faint lines and strong words."""
    return _with_faint_lines(tree_text(tree, view.width, view.glosses, label, _strong))


def _strong(text: str) -> str:
    return styled(text, "strong")


def _with_faint_lines(text: str) -> str:
    return _TREE_LINES.sub(lambda match: styled(match[0], "faint"), text)


def _senses_in_brief(
    parse: Parse, words: Sequence[WordSenses], width: int, definitions: int
) -> list[str]:
    """A line for each word that drops a sense, and one for all the others."""
    whole = ", ".join(
        f"{word.lexeme.lemma} {word.lexeme.pos}" for word in words if not word.dropped
    )
    lines = sense_lines(parse, [word for word in words if word.dropped], width, definitions)
    return lines + [shortened(f"No sense dropped: {whole}", width)] * bool(whole)


def _meaning_lines(analysis: Analysis, view: View, compact: bool = False) -> list[str]:
    form = logical_form_text(analysis) if compact else logical_form_text(analysis, view.width)
    if form is not None and not view.features:
        lines = _wrapped(form, view.width) if compact else form.split("\n")
        return [styled(line, "name") for line in lines]
    text = matrix(analysis.features, analysis.grammar.parameters.attribute_order, view.width)
    # A bare category is in the tree already.
    return [] if text.count(":") < 2 else text.split("\n")


def _cut(lines: list[str], room: int, command: str) -> list[str]:
    room = max(room, 2)
    if len(lines) <= room:
        return lines
    more = f"… {len(lines) - room + 1} more lines: {command}"
    return [*lines[: room - 1], styled(more, "faint")]


def sense_lines(
    parse: Parse, words: Sequence[WordSenses], width: int, definitions: int | None = None
) -> list[str]:
    """A line for each word, and under them at most so many senses with their definitions."""
    # Turn about: each word's first kept sense, its first dropped one, its second kept one, ...
    turns = sorted(
        (2 * rank + (sense in word.dropped), not word.dropped, number, sense)
        for number, word in enumerate(words)
        for senses in (word.kept, word.dropped)
        for rank, sense in enumerate(senses if definitions is None else senses[:_MOST_DEFINED])
    )
    shown = {turn[2:] for turn in (turns if definitions is None else turns[: max(definitions, 0)])}
    lines = []
    for number, word in enumerate(words):
        lines.append(_word_line(word, width))
        senses = [sense for sense in (*word.kept, *word.dropped) if (number, sense) in shown]
        lines += [_sense_line(parse, word, sense, width, definitions is None) for sense in senses]
    return lines


def _word_line(word: WordSenses, width: int) -> str:
    name = f"{word.lexeme.lemma} {word.lexeme.pos}"
    frames = sorted({frame for frames in word.frames.values() for frame in frames})
    before = f" ({word.lexeme.source})" + (f" as {' or '.join(frames)}" if frames else "")
    text = f"{before}: keeps {_ranges(word.kept)}"
    by_syntax = [sense for sense in word.dropped if sense not in (word.unselected or ())]
    if by_syntax:
        text += f"; {'syntax ' * (word.unselected is not None)}drops {_ranges(by_syntax)}"
    text += f"; selection drops {_ranges(word.unselected)}" if word.unselected else ""
    if width_of(name + text) > width:
        text = f"{before}: keeps {len(word.kept)} of its {len(word.lexeme.senses)} senses"
    return styled(name, "strong") + shortened(text, max(width - width_of(name), 8))


def _sense_line(parse: Parse, word: WordSenses, sense: int, width: int, whole: bool) -> str:
    lexicon = parse.parser.lexicon
    definition = lexicon.definition(word.lexeme, sense) if lexicon else ""
    if sense in word.kept:
        mark, frames = styled(f"  ✓ {sense:>2} ", "good"), ""
    elif sense in (word.unselected or ()):
        mark, frames = styled(f"  ✗ {sense:>2} ", "bad"), "selection"
    else:
        mark, frames = styled(f"  ✗ {sense:>2} ", "bad"), " | ".join(parse.frames_of(word, sense))
        frames = frames or "no frame in this grammar" * bool(lexicon)
    if whole:
        return mark + definition + (styled(f"  [{frames}]", "faint") if frames else "")
    room = max(width // 3, width - 12 - width_of(definition))
    frames = f"  [{shortened(frames, room)}]" if frames else ""
    return mark + shortened(definition, max(width - 8 - len(frames), 8)) + styled(frames, "faint")


def _ranges(numbers: Iterable[int]) -> str:
    """1, 3-6, 9"""
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda p: p[1] - p[0])]
    return ", ".join(f"{r[0]}-{r[-1]}" if len(r) > 2 else ", ".join(map(str, r)) for r in runs)
