"""The names of entries, after the paper's `book_L_1_1`: headword, part of speech and sense."""

import re

from ldoce_bridge.senses import PARTS_OF_SPEECH, Dictionary, Sense

ENTRY_NAME = re.compile(rf"(.+)_({'|'.join(PARTS_OF_SPEECH)})_([0-9]{{1,6}})")


def entry_name(sense: Sense) -> str:
    """`see_off_v_1`"""
    return f"{sense.lemma.lower().replace(' ', '_')}_{sense.pos}_{sense.number}"


def sense_named(dictionary: Dictionary, name: str) -> Sense | None:
    if not (parts := ENTRY_NAME.fullmatch(name)):
        return None
    lemmas = dict.fromkeys((parts[1].replace("_", " "), parts[1]))
    senses = (sense for lemma in lemmas for sense in dictionary.senses(lemma, parts[2]))
    return next((sense for sense in senses if sense.number == int(parts[3])), None)
