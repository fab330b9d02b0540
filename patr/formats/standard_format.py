"""SIL's standard format: records of fields, each begun by a backslash marker."""

import re
from collections.abc import Iterator
from typing import NamedTuple

_MARKER = re.compile(r"^[ \t]*\\(\S+)", re.MULTILINE)


class Field(NamedTuple):
    marker: str
    text: str
    offset: int  # of the text

    @property
    def words(self) -> str:
        return " ".join(self.text.split())


def records(text: str, first_marker: str) -> Iterator[list[Field]]:
    """The records that begin with `first_marker`. Whatever comes before the first is a header."""
    markers = list(_MARKER.finditer(text))
    ends = [match.start() for match in markers[1:]] + [len(text)]
    record: list[Field] = []
    for match, end in zip(markers, ends, strict=False):
        field = Field(match[1], text[match.end() : end], match.end())
        if field.marker == first_marker:
            if record:
                yield record
            record = [field]
        elif record:
            record.append(field)
    if record:
        yield record
