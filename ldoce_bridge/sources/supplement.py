"""The supplement's lines, which number WordNet 3.0's senses, refiled under their sense keys."""

from collections.abc import Iterable
from pathlib import Path

from ldoce_bridge.dict_file import read_senses
from ldoce_bridge.layers import SUPPLEMENT_ORIGIN
from ldoce_bridge.store import schema
from ldoce_bridge.store.draft import DRAFT_ID, Draft
from patr.files import read_source


def read_supplement(paths: Iterable[Path], wordnet: Draft) -> schema.Amendments:
    """A line that is broken, or that names no sense of `wordnet`, is an error."""
    found: dict[str, list[schema.Amendment]] = {}
    for path in paths:
        source = read_source(path)
        for line, sense in read_senses(source, SUPPLEMENT_ORIGIN):
            headword = schema.headword_of(sense.lemma)
            keys = dict(
                wordnet.query(
                    "SELECT number, key FROM senses INDEXED BY senses_by_headword"
                    " WHERE dictionary = ? AND headword = ? AND pos = ?",
                    (DRAFT_ID, headword, sense.pos),
                )
            )
            if sense.number not in keys:
                has = f"its senses end at {max(keys)}" if keys else "it lacks the word"
                label = f"{sense.lemma} {sense.pos} {sense.number}"
                raise source.error(f"WordNet 3.0 has no {label}: {has}", line, 1)
            key = schema.key_prefix(headword) + keys[sense.number]
            found.setdefault(key, []).append(schema.Amendment(sense.codings[0], sense.phrasal))
    return found
