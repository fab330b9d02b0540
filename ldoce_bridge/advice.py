"""What an explanation asks of the dictionary: the frames that a word lacks, and those left unused.

Boguraev and Briscoe (1987), section 7, ask that a wrong entry be easy to find and correct.
"""

import shlex
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import product

from ldoce_bridge import code_table, tables, usage
from ldoce_bridge.classification import TOUGH, TYPES, UNCONTROLLED
from ldoce_bridge.codes import Code
from ldoce_bridge.frames import DUMMY_SUBJECTS, Frame, code_frames, sense_frames
from ldoce_bridge.morphology import tags
from ldoce_bridge.senses import PARTS_OF_SPEECH, Coding, Dictionary, Sense
from ldoce_bridge.templates import frame_templates, mark_templates, required_templates
from ldoce_bridge.uses import Use
from patr.lexicon import Amendment, Entry, Lexeme, UnusedFrame

# Makes an entry from a lemma, a frame, an inflection, a lexeme, its senses and a cost.
EntryMaker = Callable[[str, Frame, str, Lexeme, frozenset[int], float], Entry]
# Added for each place that a code is further down the list.
_RANK_COST = 0.05


@cache
def _listed(table: str, key: str) -> list[str]:
    rows = tables.rows("advice", table, 2)
    return [word for name, words in rows if name == key for word in words.split()]


def _codes(pos: str, following: Sequence[str]) -> Iterator[str]:
    for code in _listed("codes", pos):
        if not code.endswith(("(p)", "(P)")):
            yield code
            continue
        for word in dict.fromkeys(following):
            if word in _listed("words", code[-2]):
                yield f"{code[:-3]}({word if code[-2] == 'p' else word.upper()})"


@cache
def _frames_of(pos: str, code: str) -> tuple[Frame, ...]:
    frames = sense_frames(Sense("", pos, 1, "", codings=(Coding(code, ""),)))
    return tuple(f for f in frames if "(" not in code or f.prepositions or f.particle)


def amendments(
    uses: Sequence[Use], entries: Sequence[Entry], following: Sequence[str], make: EntryMaker
) -> Iterator[Amendment]:
    """The entries that a form with these uses and entries would gain by one more code."""
    done = set()
    for use in sorted(uses, key=lambda use: (-use.sense.frequency, use.sense.number)):
        sense = use.sense
        word = (sense.lemma, sense.pos, sense.source)
        if sense.phrasal or use.frame.kind == "R" or (word, use.tag) in done:
            continue
        done.add((word, use.tag))
        own = [e for e in entries if (x := e.lexeme) and (x.lemma, x.pos, x.source) == word]
        if not own or (lexeme := own[0].lexeme) is None:
            continue
        least = min(entry.cost for entry in own)
        frames = {entry.frame for entry in own}
        for rank, code in enumerate(_codes(sense.pos, following)):
            for frame in _frames_of(sense.pos, code):
                # A mass noun has no plural to be amended.
                if str(frame) in frames or (frame.kind == "U" and use.tag == "plural"):
                    continue
                frames.add(str(frame))
                cost = least + _RANK_COST * rank
                entry = make(sense.lemma, frame, use.tag, lexeme, frozenset([sense.number]), cost)
                label = f"{sense.lemma} {sense.pos} {sense.number}"
                commands = (
                    f":add {label} {code}",
                    f"patr corrections add {label} {shlex.quote(code)}",
                )
                yield Amendment(entry, code, commands)


def unused_frames(dictionary: Dictionary, defined: Container[str]) -> Iterator[UnusedFrame]:
    """Each template that some sense needs and the grammar lacks."""
    from ldoce_bridge.search import Query, search

    required = {name: frame for frame in _possible_frames() for name in required_templates(frame)}
    for template, frame in required.items():
        if template not in defined and (senses := search(dictionary, Query(frames=(template,)))):
            example = senses[len(senses) // 2]
            shown = (f for f in sense_frames(example) if template in required_templates(f))
            frame = replace(next(shown, frame), prepositions=())
            label = f"{example.lemma} {example.pos} {example.number}"
            yield UnusedFrame(template, str(frame), len(senses), label)


def template_names() -> list[str]:
    """Every template that a code or an inflection can give."""
    names = [n for f in _possible_frames() for n in (*frame_templates(f), *mark_templates(f))]
    names += [tag.template for pos in PARTS_OF_SPEECH for tag in tags(pos).values()]
    names += [name for _, row in tables.rows("morphology", "numerals", 2) for name in row.split()]
    return list(dict.fromkeys([*names, *code_table.marks().values(), *usage.template_names()]))


@cache
def _possible_frames() -> list[Frame]:
    word = (_listed("words", "p")[0],)
    frames: dict[Frame, None] = {}
    for letter, meaning in code_table.letters().items():
        for number, small in product(("", *"123456789"), ("", "a", "b")):
            if (small and not number) or not code_table.complements(letter, number, small):
                continue
            has_subject = meaning.parts_of_speech[0] in ("v", "adj")
            for left in ("", *DUMMY_SUBJECTS) if has_subject else ("",):
                code = Code(letter, number, small, left)
                qualified = (replace(code, prepositions=word), replace(code, particles=word))
                for each in (code, replace(code, to_be=True), *qualified):
                    frames |= dict.fromkeys(code_frames([each]))
    controlled = [frame for frame in frames if frame.control]
    return [
        *frames,
        *(replace(controlled[0], control=type_) for type_ in (*TYPES, TOUGH, UNCONTROLLED)),
    ]
