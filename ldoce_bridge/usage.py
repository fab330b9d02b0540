"""Templates for what no grammar code says: who a noun names, and how a word is usually used."""

import re
from collections.abc import Sequence
from functools import cache, lru_cache

from ldoce_bridge import tables
from ldoce_bridge.frames import sense_frames
from ldoce_bridge.senses import CLASS_BOX, Sense

HUMAN, INANIMATE = "Human", "Inanimate"
RARE, EXPECTS_INFINITIVE, ALSO_AUXILIARY = "Rare", "ExpectsInf", "AlsoAux"
# The genus and what stands before it. What follows says what a person has to do with.
_OPENING = re.compile(
    r"(?:\(.*?\) )?(.*?)(?:[;,(]| (?:who|whom|whose|that|which|with|in|to|for|by|of)\b|$)"
)
# A word is rare if it has this share of a form that has been counted often enough to tell.
_RARE_SHARE, _ENOUGH_TO_TELL = 0.03, 15
_USUAL_SHARE = 0.4


def template_names() -> list[str]:
    return [*dict.fromkeys(_by_class().values()), RARE, EXPECTS_INFINITIVE, ALSO_AUXILIARY]


def noun_templates(sense: Sense, commonest: Sense) -> tuple[str, ...]:
    """What a sense of a common noun names."""
    own = _kind(sense)
    if own != INANIMATE and sense.lemma in tables.words("usage", "either"):
        return ()
    if own in ("", HUMAN) and (usual := _kind(commonest)) not in ("", HUMAN, INANIMATE):
        own = usual
    return (own,) if own else ()


def word_templates(senses: Sequence[Sense], weight: float, total: float) -> tuple[str, ...]:
    """What holds of a word in all its senses. Its part of speech has `weight` of a form's uses."""
    if senses[0].pos != "v":
        return (RARE,) * (total >= _ENOUGH_TO_TELL and weight < _RARE_SHARE * total)
    is_auxiliary = senses[0].lemma in tables.words("usage", "auxiliaries")
    return (EXPECTS_INFINITIVE,) * _expects_infinitive(senses) + (ALSO_AUXILIARY,) * is_auxiliary


def _expects_infinitive(senses: Sequence[Sense]) -> bool:
    """After *urge her* an infinitive is the verb's own, in whichever sense."""
    counts = [(sense.frequency, _takes_object_and_infinitive(sense)) for sense in senses]
    expecting = sum(count for count, takes in counts if takes)
    return expecting > _USUAL_SHARE * sum(count for count, _ in counts)


def _takes_object_and_infinitive(sense: Sense) -> bool:
    return any(frame.takes[::2] == ("NP", "Inf") for frame in sense_frames(sense))


def _kind(sense: Sense) -> str:
    kinds = _by_class()
    kind = kinds.get(sense.box_codes[CLASS_BOX]) or kinds.get(sense.lexical_class)
    return (_sex(sense.definition) or kind) if kind == HUMAN else kind or ""


@lru_cache(maxsize=4096)
def _sex(definition: str) -> str:
    opening = _OPENING.match(definition)
    words = set(opening[1].split() if opening else ())
    found = [name for name, marks in tables.rows("usage", "sexes", 2) if words & set(marks.split())]
    # "A man or woman" and "a person or boy" say nothing.
    return found[0] if len(found) == 1 and "or" not in words else ""


@cache
def _by_class() -> dict[str, str]:
    return {
        code: name for name, codes in tables.rows("usage", "nouns", 2) for code in codes.split()
    }
