"""PC-PATR's lexicon files."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from patr.errors import SourceError
from patr.files import Source
from patr.formats.scanning import comment_character, without_comments
from patr.formats.standard_format import Field, records
from patr.grammar.statements import Condition, Use, WordEntry

if TYPE_CHECKING:
    from patr.formats.patr_ii import PatrReader

# A word that is itself the comment character would otherwise be lost.
_BARE_MARK = re.compile(r"^(\\[wg][ \t]+)([;|])[ \t]*$", re.MULTILINE)
_LOST_MARKER = re.compile(r"\n[ \t]*(/?[wcgf][ \t]|.*<[^<>]*>\s*=)")


def lexicon_comment_character(source: Source, otherwise: str) -> str:
    return comment_character(_BARE_MARK.sub("", source.text), otherwise)


def read_lexicon(source: Source, comment: str, reader: "PatrReader") -> Iterator[WordEntry]:
    text = _uncommented(source, comment)
    empty = True
    for record in records(text, "w"):
        empty = False
        fields = {field.marker: field.words for field in reversed(record)}
        start = record[0].offset - 2
        if not fields["w"]:
            raise source.error_at(r"this record's \w field has no word", start)
        if not fields.get("c"):
            raise source.error_at(rf"the record for {fields['w']} has no category (\c)", start)
        conditions = tuple(
            condition
            for field in record
            if field.marker == "f"
            for condition in _conditions(field, source, reader)
        )
        yield WordEntry(
            fields["w"],
            conditions,
            source.place(start),
            fields["c"],
            fields.get("g", ""),
            fields.get("r", ""),
            fields.get("reading"),
        )
    if empty and (stray := re.search(r"\S", text)) and stray[0] != "\\":
        raise source.error_at(r"expected a record that begins with \w", stray.start())


def stray_fields(source: Source, comment: str) -> Iterator[SourceError]:
    """What PC-PATR passes over in silence, though it was surely meant to count."""
    for record in records(_uncommented(source, comment), "w"):
        has_category = False
        for marker, text, offset in record:
            start = offset - len(marker) - 1
            if marker == "c" and has_category:
                message = f"a second \\c for {record[0].words} is not read; is a \\w line missing?"
                yield source.error_at(message, start)
            elif marker in ("W", "C", "G", "F"):
                message = f"the field \\{marker} is not read; did you mean \\{marker.lower()}?"
                yield source.error_at(message, start)
            elif marker in ("w", "c", "g") and (lost := _LOST_MARKER.search(text)):
                message = f"this line is read as more of the \\{marker} field; is its marker wrong?"
                yield source.error_at(message, offset + lost.start(1))
            has_category = has_category or marker == "c"


def _uncommented(source: Source, comment: str) -> str:
    characters = list(without_comments(source.text, comment))
    for match in _BARE_MARK.finditer(source.text):
        characters[match.start(2)] = match[2]
    return "".join(characters)


def _conditions(field: Field, source: Source, reader: "PatrReader") -> tuple[Condition, ...]:
    if re.search(r"[<>\[\]{}]", field.text):
        return reader.conditions(field.text, source, field.offset)
    return template_names(field, source)


def template_names(field: Field, source: Source) -> tuple[Use, ...]:
    names = re.finditer(r"[^\s=]+", field.text)
    return tuple(Use(name[0], (), source.place(field.offset + name.start())) for name in names)
