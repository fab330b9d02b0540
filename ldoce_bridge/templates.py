"""From frames to PATR-II template names: Boguraev and Briscoe (1987), figures 11 to 13."""

from typing import Any

from ldoce_bridge import code_table
from ldoce_bridge.classification import TOUGH, UNCONTROLLED
from ldoce_bridge.frames import Frame

CATEGORIES = {"v": "V", "n": "N", "adj": "Adj", "adv": "Adv"}
NAME = "Name"
NO_COMPLEMENT = "NoComplement"
_PREFIXES = {"v": "Takes", "n": "NounTakes", "adj": "AdjTakes"}
_ARITIES = ("Niladic", "Monadic", "Dyadic", "Triadic")
_CONTROL = {
    "SRaising": "SubjectRaising",
    "SEqui": "SubjectControl",
    "ORaising": "ObjectRaising",
    "OEqui": "ObjectControl",
    UNCONTROLLED: "NoControl",
    TOUGH: "ObjectGap",
}
# A grammar that ignored these would use the word where it cannot stand.
_REQUIRED = frozenset({NAME, "Vocative", "TakesParticle", "ObjectGap"})


def takes_template(frame: Frame) -> str | None:
    """The template that says what the frame takes, if it takes anything."""
    if frame.complements:
        return _PREFIXES[frame.pos] + frame.dummy_subject + "".join(frame.complements)
    return f"TakesIntrans{frame.takes[0]}" if frame.pos == "v" else None


def frame_templates(frame: Frame) -> tuple[str, ...]:
    """The category and templates of a frame, as in the paper: `V TakesNP Dyadic`."""
    names = [CATEGORIES[frame.pos]]
    if frame.kind:
        names += code_table.letters()[frame.kind].templates
    if frame.pos != "adv":
        names.append(takes_template(frame) or NO_COMPLEMENT)
    if frame.dummy_subject == "It" and frame.complements:
        names.append("Extraposition")
    elif frame.control:
        names.append(_CONTROL[frame.control])
    if frame.pos in ("v", "adj"):
        names.append(_ARITIES[frame.arity])
    if frame.particle:
        names.append("TakesParticle")
    return tuple(names)


def mark_templates(frame: Frame) -> tuple[str, ...]:
    """The templates that narrow how a frame is used, and leave its meaning alone."""
    names = [code_table.marks()[mark] for mark in frame.marks]
    if frame.needs_that:
        names.append("NeedsThat")
    if frame.particle_place:
        names.append(f"Particle{frame.particle_place.title()}")
    if frame.pos == "v" and not frame.particle:
        names.append("NoParticle")
    return tuple(dict.fromkeys(names))


def required_templates(frame: Frame) -> tuple[str, ...]:
    """The templates that a grammar must define for the frame to be used."""
    takes = takes_template(frame)
    return tuple(name for name in frame_templates(frame) if name == takes or name in _REQUIRED)


def frame_json(frame: Frame) -> dict[str, Any]:
    details = {
        "prep": list(frame.prepositions),
        "particle": frame.particle,
        "marks": list(mark_templates(frame)),
        "codes": [str(code) for code in frame.codes],
    }
    return {
        "takes": list(frame.takes),
        "arity": frame.arity,
        "type": frame.type,
        "templates": list(frame_templates(frame)),
        **{key: value for key, value in details.items() if value},
    }
