"""Why no analysis keeps a sense: its frames, and what the sentence lacks for each."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from patr.errors import PatrError
from patr.grammar.statements import ANY, Root
from patr.lexicon import Entry
from patr.limits import deep_recursion
from patr.parsing.lattice import Lattice, Occurrence
from patr.parsing.result import Parse
from patr.parsing.senses import WordSenses
from patr.parsing.tokens import spellings
from patr.parsing.vocabulary import Word
from patr.workbench.diagnosis.bench import Backbone, bench_of
from patr.workbench.diagnosis.causes import Cause, Describer
from patr.workbench.diagnosis.search import Search
from patr.workbench.diagnosis.words import dictionary_entries, undefined_templates
from patr.workbench.wording import listed

__all__ = ["DroppedSenses", "why_dropped"]

# Each takes a search, and a word like "take" has dozens.
_MOST_DIAGNOSED = 16
_MOST_TREES = 5


@dataclass(frozen=True)
class DroppedSenses:
    word: WordSenses
    # For each sense asked about, its frames; and for each frame, what is missing.
    frames: dict[int, list[str]]
    reasons: dict[str, str]
    definitions: dict[int, str]

    def __str__(self) -> str:
        word = self.word
        used = listed((f for frames in word.frames.values() for f in frames), "or")
        name = f"{word.lexeme.lemma} {word.lexeme.pos}"
        lines = [f'"{word.form}" is {name}' + (f", as {used}." if used else ".")]
        if not self.frames:
            return f"{lines[0]} It keeps every sense."
        for sense, frames in self.frames.items():
            if len(self.frames) == 1 and self.definitions[sense]:
                lines.append(f"Sense {sense} is: {self.definitions[sense]}")
            if not frames:
                lines.append(f'Sense {sense} has no frame in the form "{word.form}".')
        for frame, reason in self.reasons.items():
            senses = [str(sense) for sense, frames in self.frames.items() if frame in frames]
            subject = (
                f"Sense {senses[0]} has" if len(senses) == 1 else f"Senses {listed(senses)} have"
            )
            lines += [f"{subject} {frame or 'another entry'}:", f"  {reason}"]
        return "\n".join(lines)

    def data(self) -> dict[str, Any]:
        lexeme = self.word.lexeme
        return {
            "form": self.word.form,
            "span": [self.word.start, self.word.end],
            "lemma": lexeme.lemma,
            "pos": lexeme.pos,
            "summary": str(self),
            "dropped": [
                {
                    "sense": sense,
                    "definition": self.definitions[sense],
                    "frames": [{"frame": frame, "lacks": self.reasons[frame]} for frame in frames],
                }
                for sense, frames in self.frames.items()
            ],
        }


def why_dropped(parse: Parse, word: str, sense: int | None = None) -> list[DroppedSenses]:
    """Explain one dropped sense of a word, or all of them, at each place where the word is."""
    rows = [
        row for row in parse.words if word.lower() in (row.form.lower(), row.lexeme.lemma.lower())
    ]
    if not rows:
        raise PatrError(f"no analysis takes {word} from a dictionary")
    if sense is not None:
        if not any(sense in row.lexeme.senses for row in rows):
            raise PatrError(f"{word} has no sense {sense}")
        if not (rows := [row for row in rows if sense in row.dropped]):
            raise PatrError(f"sense {sense} of {word} is kept")
    with deep_recursion():
        return [_explain(parse, row, row.dropped if sense is None else [sense]) for row in rows]


def _explain(parse: Parse, row: WordSenses, senses: Sequence[int]) -> DroppedSenses:
    vocabulary, lexicon = parse.parser.vocabulary, parse.parser.lexicon
    entries = [e for e in dictionary_entries(vocabulary, row.form) if e.lexeme == row.lexeme]
    words = [w for f in spellings(row.form) for w in vocabulary.words(f) if w.lexeme == row.lexeme]
    pairs = [(n, e.frame) for e in entries for n in e.senses] + [p for w in words for p in w.frames]
    frames = {sense: list(dict.fromkeys(f for n, f in pairs if n == sense)) for sense in senses}
    reasons: dict[str, str] = {}
    searches = 0
    for frame in dict.fromkeys(frame for each in frames.values() for frame in each):
        wanted = [sense for sense in senses if frame in frames[sense]]
        present = [
            word.narrowed(wanted)
            for start, end, word in parse.lattice.occurrences
            if (start, end, word.lexeme) == (row.start, row.end, row.lexeme)
            and any((sense, frame) in word.frames for sense in wanted)
        ]
        if not present:
            reasons[frame] = _absence(parse, [entry for entry in entries if entry.frame == frame])
        elif (searches := searches + 1) <= _MOST_DIAGNOSED:
            reasons[frame] = _misfit(parse, row, present)
        else:
            reasons[frame] = "It does not fit; ask about one sense to see why."
    definitions = {n: lexicon.definition(row.lexeme, n) if lexicon else "" for n in senses}
    return DroppedSenses(row, frames, reasons, definitions)


def _absence(parse: Parse, entries: Sequence[Entry]) -> str:
    """Why a frame was never tried."""
    if templates := undefined_templates(parse.parser.vocabulary, entries):
        return f"The grammar defines no {listed(templates, 'or')}."
    tokens = {token.lower() for token in parse.lattice.tokens}
    if missing := [f'"{word}"' for entry in entries for word in entry.needs if word not in tokens]:
        return f"The sentence has no {listed(missing, 'or')}."
    if entries and all(entry.last_resort for entry in entries):
        return "It is a last resort, and the sentence has an analysis without it."
    return "The grammar's templates for it contradict each other."


def _misfit(parse: Parse, row: WordSenses, words: Sequence[Word]) -> str:
    """What goes wrong when a word must have one frame, in the trees that the sentence has."""
    others = [o for o in parse.lattice.occurrences if o.end <= row.start or o.start >= row.end]
    own = [Occurrence(row.start, row.end, word) for word in words]
    parser, lattice = parse.parser, Lattice(parse.lattice.tokens, [*others, *own])
    if parser.parse_lattice(parse.sentence, lattice).analysis(0) is not None:
        return "It fits only an analysis that is set aside: one less likely, or not chosen."
    bench = bench_of(parser)
    roots = (
        [Root(ANY, (), parser.grammar.roots[0].place)] if parse.fragment else parser.grammar.roots
    )
    describer = Describer(bench, lattice.tokens)
    for _, tree in Search(bench, lattice, roots, Backbone(parse.forest)).trees()[:_MOST_TREES]:
        for cause in sorted(describer.causes(tree), key=lambda cause: not cause.is_structural):
            sides = [side for side in cause.facts.get("values", ()) if "equation" in side]
            sides.sort(key=lambda side: side["span"] != [row.start, row.end] or bool(side["rule"]))
            if len(sides) == 2 and sides[0]["span"] == [row.start, row.end]:
                return _contrast(cause, *sides)
    return "The words around it do not fit that."


def _contrast(cause: Cause, ours: dict[str, Any], theirs: dict[str, Any]) -> str:
    if theirs["span"][0] <= ours["span"][0] < theirs["span"][1]:
        phrase = " ".join(f"[{words}]" for words in cause.facts["words"])
        return f"It has {ours['equation']['text']}, which does not fit {phrase}."
    found = f'"{theirs["words"]}"' if theirs["words"] else "the gap"
    if cause.is_structural:
        return f"It wants {ours['value']}, but {found} is {theirs['value']}."
    feature = cause.facts["path"][-1]
    return f"It wants {feature} {ours['value']}, but {found} has {theirs['value']}."
