"""Correcting a sense, by command and at the prompt."""

import re
from collections.abc import Sequence
from itertools import groupby

from ldoce_bridge import code_table
from ldoce_bridge.codes import decompact
from ldoce_bridge.corrections import Correction, Corrections
from ldoce_bridge.lookup import explain_sense, find_sense
from ldoce_bridge.senses import Dictionary
from patr import PatrError
from repl.output import styled
from repl.setup import Setup
from repl.word_views import coded_lines

EXAMPLES = {"add": "hate v 1 V4", "remove": "persuade v 2 T1", "type": "promise v 1 V3:SEqui"}
# A headword may hold a number, so one that follows a part of speech is looked for first.
_PARTINGS = (
    re.compile(r"(.+? (?:n|v|adj|adv|prep) [0-9]+) (.+)"),
    re.compile(r"(.+? [0-9]+) (.+)"),
    re.compile(r"(.+?) ((?:[-+\[{A-Z]|[a-z]+\+|none$).*)"),
)


def corrections_of(setup: Setup) -> list[Corrections]:
    """The files in force. Changes go to the last, which has the last word."""
    return [Corrections(file) for file in setup.corrections] or [Corrections()]


def correct(file: Corrections, dictionary: Dictionary, action: str, text: str) -> Correction:
    """Carry out add, remove or type. `text` is a sense and then its codes or type."""
    text = " ".join(text.split())
    parts = next(filter(None, (pattern.fullmatch(text) for pattern in _PARTINGS)), None)
    if parts is None:
        what = "its type" if action == "type" else "the codes"
        raise PatrError(f"name a sense and then {what}, as in: {action} {EXAMPLES[action]}")
    name, change = parts[1].strip('"'), parts[2].strip('"')
    if action == "type":
        return file.set_type(find_sense(name, dictionary, ("v", "adj")), change)
    letters = code_table.letters()
    likely = {pos for c in decompact(change).codes for pos in letters[c.letter].parts_of_speech}
    sense = find_sense(name, dictionary, likely)
    return (file.add_codes if action == "add" else file.remove_codes)(sense, change)


def numbered(files: Sequence[Corrections], number: str) -> tuple[Corrections, Correction]:
    """The correction with this number in the listing, and its file."""
    every = [(file, correction) for file in files for correction in file.read()]
    places = {str(place): pair for place, pair in enumerate(every, 1)}
    if number not in places:
        raise PatrError(f"there is no correction {number}; there are {len(every)}")
    return places[number]


def listing(files: Sequence[Corrections]) -> str:
    every = [correction for file in files for correction in file.read()]
    if not every:
        return f"There are no corrections in {' or '.join(str(file.path) for file in files)}."
    lines = []
    for file, group in groupby(enumerate(every, 1), lambda pair: pair[1].place.file):
        lines.append(styled(file, "strong"))
        lines += [
            f"{number:>4} {one}" + styled(f"  ({one.dictionary or 'any dictionary'})", "faint")
            for number, one in group
        ]
    return "\n".join(lines)


def outcome(verb: str, correction: Correction, dictionary: Dictionary, width: int) -> str:
    """What was done, and the sense as `dictionary` now has it."""
    lines = [f"{verb} {styled(str(correction), 'strong')}"]
    for sense in dictionary.senses(correction.sense.lemma, correction.sense.pos):
        if correction.fits(sense):
            lines += [sense.definition] * bool(sense.definition)
            lines += coded_lines(explain_sense(sense), width - 2)
    return "\n  ".join(lines)
