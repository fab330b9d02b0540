"""A parse as the user sees it: the tree, the logical form and the senses."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import groupby

from patr import Analysis, Parse, Tree, WordSenses
from patr.render.captions import count_caption
from patr.render.formula import logical_form_text
from patr.render.matrix import matrix
from patr.render.tree import Label, tree_text
from patr.render.widths import shortened, width_of
from repl.attaching import attachment_line
from repl.output import styled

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
    return text


def failure_text(parse: Parse) -> str:
    from patr.workbench.why_not import why_not

    return f"{count_text(parse)}\n{why_not(parse)}"


def analysis_text(parse: Parse, analysis: Analysis, view: View) -> str:
    # As in Jensen and Binot's figure 1, a question mark shows where else a phrase could attach.
    other_sites = {node for each in analysis.attachments for node in each.other_sites}
    drawn = styled_tree(analysis.tree, view, lambda n: n.category + "?" * (n in other_sites))
    tree = drawn.split("\n")
    meaning = _meaning_lines(analysis, view)
    meaning += [attachment_line(each, view.width) for each in analysis.attachments]
    guessed = [styled(f"Guessed: {', '.join(analysis.guessed)}", "note")] * bool(analysis.guessed)
    if view.height is None:
        senses = sense_lines(parse, analysis.words, view.width, 4 * len(analysis.words))
    else:
        # Each part is cut in turn: definitions first, then the meaning, then the tree.
        room = view.height - len(analysis.words) - len(guessed)
        tree = _cut(tree, room - min(len(meaning), 3), ":tree")
        meaning = _cut(meaning, room - len(tree), ":features")
        room -= len(tree) + len(meaning)
        senses = sense_lines(parse, analysis.words, view.width, room - 2)
        if room < 2:
            return "\n".join(tree + meaning + senses + guessed)
    return "\n\n".join("\n".join(part) for part in (tree, meaning, senses + guessed) if part)


def styled_tree(tree: Tree, view: View, label: Label = lambda node: node.category) -> str:
    """A tree with faint lines and strong words."""
    text = tree_text(tree, view.width, view.glosses, label, lambda word: styled(word, "strong"))
    return _TREE_LINES.sub(lambda match: styled(match[0], "faint"), text)


def _meaning_lines(analysis: Analysis, view: View) -> list[str]:
    if not view.features and (form := logical_form_text(analysis, view.width)) is not None:
        return [styled(line, "name") for line in form.split("\n")]
    text = matrix(analysis.features, analysis.grammar.parameters.attribute_order, view.width)
    # A bare category is in the tree already.
    return [] if text.count(":") < 2 else text.split("\n")


def _cut(lines: list[str], room: int, command: str) -> list[str]:
    room = max(room, 3)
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
    text += f"; drops {_ranges(word.dropped)}" if word.dropped else ""
    if width_of(name + text) > width:
        text = f"{before}: keeps {len(word.kept)} of its {len(word.lexeme.senses)} senses"
    return styled(name, "strong") + shortened(text, max(width - width_of(name), 8))


def _sense_line(parse: Parse, word: WordSenses, sense: int, width: int, whole: bool) -> str:
    lexicon = parse.parser.lexicon
    definition = lexicon.definition(word.lexeme, sense) if lexicon else ""
    if sense in word.kept:
        mark, frames = styled(f"  ✓ {sense:>2} ", "good"), ""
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
