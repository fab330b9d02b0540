"""A code field or a dictionary's word as the user sees it, stage by stage."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import groupby
from textwrap import wrap
from typing import Any

from ldoce_bridge.classification import write_types
from ldoce_bridge.codes import Code, sense_codes, write_field
from ldoce_bridge.frames import Frame
from ldoce_bridge.lookup import Coded, Found, explain_sense
from ldoce_bridge.senses import Sense
from ldoce_bridge.structures import Realiser
from ldoce_bridge.templates import frame_templates, mark_templates
from patr.render.matrix import matrix
from patr.render.widths import shortened, width_of
from repl.output import styled

_LABEL = 10  # the columns that the name of a stage takes
_INDENT = " " * 5
_MOST_COMPOUNDS = 8


def coded_lines(coded: Coded, width: int) -> list[str]:
    """Codes with their origins, the semantic type, and each frame with its templates."""
    return [
        *_stage("codes", _wrapped(_codes_text(coded.codes), width - _LABEL)),
        *_stage("type", _wrapped(_type_text(coded), width - _LABEL)),
        *_stage("frames", _frame_lines(coded.frames, width - _LABEL) or ["none"]),
        *_stage("warning", [styled(warning, "note") for warning in coded.warnings]),
    ]


def found_text(
    found: Found,
    width: int,
    brief: bool = False,
    realiser: Realiser | None = None,
    most: int | None = None,
) -> str:
    """Each sense under its headword: in a line if `brief`, and with `realiser` to its end.

    `most` limits the senses shown under each headword.
    """
    lines = []
    for (lemma, pos, source), group in groupby(found.senses, lambda s: (s.lemma, s.pos, s.source)):
        inflections = found.inflections.get((lemma, pos), [])
        form = f": {found.word} is {' or '.join(inflections)}" if inflections else ""
        lines.append(f"{styled(f'{lemma} {pos}', 'strong')} ({source}){form}")
        senses = list(group)
        for sense in senses[:most]:
            if brief:
                lines.append(_brief_line(sense, width))
                continue
            lines += _sense_lines(sense, width)
            if realiser:
                lines += _structure_lines(realiser, sense, inflections, width)
        if most is not None and len(senses) > most:
            rest = f"{_INDENT}… {len(senses) - most} more: :lookup {found.word} {pos}"
            lines.append(styled(rest, "faint"))
    if found.compounds:
        more = len(found.compounds) - _MOST_COMPOUNDS
        text = ", ".join(found.compounds[:_MOST_COMPOUNDS]) + f" and {more} more" * (more > 0)
        lines += [styled(line, "faint") for line in _wrapped(f"Compounds: {text}", width)]
    return "\n".join(lines)


def _brief_line(sense: Sense, width: int) -> str:
    codes = f"[{shortened(write_field(sense_codes(sense).codes), width // 2)}]"
    definition = shortened(sense.definition, max(width - width_of(codes) - 7, 8))
    return f"{sense.number:>4} {styled(codes, 'name')} {definition}".rstrip()


def _sense_lines(sense: Sense, width: int) -> list[str]:
    room = width - len(_INDENT)
    first, *rest = _wrapped(sense.definition, room) or [""]
    stages = [
        *(styled(line, "faint") for line in _wrapped(_examples(sense.examples[:2]), room)),
        *_stage("entry", _wrapped("; ".join(_facts(sense)), room - _LABEL)),
        *_stage("parts", list(_part_lines(sense.details, room - _LABEL))),
        *_stage("written", _wrapped(_written(sense), room - _LABEL)),
        *coded_lines(explain_sense(sense), room),
    ]
    number = styled(f"{sense.number:>4}", "strong")
    return [f"{number} {first}".rstrip(), *(_INDENT + line for line in (*rest, *stages))]


def _examples(examples: Iterable[str]) -> str:
    return "  ".join(f'"{example}"' for example in examples)


def _facts(sense: Sense) -> Iterator[str]:
    facts = {
        "v": sense.phrasal,
        "homograph": sense.homograph,
        "label": sense.details.get("label"),
        "pronounced": sense.pronunciation,
        "subject": sense.subject_code,
        "box": sense.box_codes,
    }
    yield from (f"{name} {value}" for name, value in facts.items() if value)
    yield from _pointers(sense.details)


def _pointers(part: Mapping[str, Any]) -> Iterator[str]:
    for pointer in part.get("cross_references", ()):
        homograph = f"({pointer['homograph']})" if pointer.get("homograph") else ""
        yield f"{pointer.get('type', 'see')} {pointer.get('lexical', '')}{homograph}"


def _part_lines(details: Mapping[str, Any], width: int) -> Iterator[str]:
    """The lettered sub-definitions of a printed dictionary."""
    for part in details.get("subdefinitions", ()):
        label, gloss = (f"({part[key]})" if key in part else "" for key in ("label", "gloss"))
        pointers = "; ".join(_pointers(part))
        words = (part.get("item"), label, part.get("definition"), gloss, pointers)
        yield from _wrapped(" ".join(filter(None, words)), width)


def _written(sense: Sense) -> str:
    """The fields as their sources have them, if they elide or remove anything."""
    items = ";".join(coding.field for coding in sense.codings).replace(" ", "").split(";")
    codes = {str(code).replace(" ", "") for code in sense_codes(sense).codes}
    if {item.removeprefix("+") for item in items if item} == codes:
        return ""
    fields = [f"[{sense.head_codes}] at the head"] * bool(sense.head_codes)
    for origin, group in groupby((c for c in sense.codings if c.field), lambda c: c.origin):
        fields.append(" ".join(f"[{coding.field}]" for coding in group) + f" in {origin}")
    return ", then ".join(fields)


def _codes_text(codes: Sequence[Code]) -> str:
    groups = (
        "; ".join(map(str, group)) + (f" from {origin}" if origin else "")
        for origin, group in groupby(codes, lambda code: code.origin)
    )
    return ", ".join(groups) or "none"


def _type_text(coded: Coded) -> str:
    classification = coded.classification
    ruled = f"{' and '.join(classification.ruled)}, by rule {classification.rule}"
    if not classification.stated:
        return ruled * bool(classification.rule)
    overruled = classification.rule and set(classification.ruled) != set(coded.types)
    return f"{write_types(classification.stated)}, as stated" + f" (else {ruled})" * bool(overruled)


def _frame_lines(frames: Sequence[Frame], width: int) -> list[str]:
    column = min(max((width_of(str(frame)) for frame in frames), default=0) + 2, width // 2)
    lines = []
    for frame in frames:
        marks = [name for name in mark_templates(frame) if name != "NoParticle"]
        names = wrap(" ".join((*frame_templates(frame), *marks)), max(width - column, 20))
        shown = [str(frame)] + [""] * len(names)
        if width_of(shown[0]) + 2 > column:
            lines.append(shown.pop(0))
        lines += [
            left + " " * (column - width_of(left)) + styled(right, "name")
            for left, right in zip(shown, names, strict=False)
        ]
    return lines


def _structure_lines(
    realiser: Realiser, sense: Sense, inflections: Sequence[str], width: int
) -> Iterator[str]:
    order = realiser.grammar.parameters.attribute_order
    for item in realiser.of_sense(sense, inflections):
        heading = f"{item.form} as {item.entry.frame}: "
        yield _INDENT + heading + styled(" ".join(item.entry.templates), "name")
        if item.unused:
            yield f"{_INDENT}  {styled(f'Not used: {item.unused}.', 'note')}"
        for structure in item.structures:
            text = matrix(structure, order, width - len(_INDENT) - 2)
            yield from (f"{_INDENT}  {line}" for line in text.split("\n"))


def _stage(name: str, lines: Sequence[str]) -> list[str]:
    first = [styled(name.ljust(_LABEL), "faint") + line for line in lines[:1]]
    return first + [" " * _LABEL + line for line in lines[1:]]


def _wrapped(text: str, width: int) -> list[str]:
    return wrap(text, max(width, 20), break_on_hyphens=False)
