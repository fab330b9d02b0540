"""Test suites: `N: sentence` expects N analyses, `*sentence` none, and a bare sentence some."""

import re
from typing import NamedTuple

from patr.errors import Place
from patr.files import Source, StrPath, read_source

_LINE = re.compile(r"\s*(?:(\d{1,200})\s*:(?!\d)|(\*))?\s*(.*?)\s*")


class SuiteItem(NamedTuple):
    sentence: str
    expected: int | None  # None is "at least one"
    place: Place

    def is_met_by(self, count: int) -> bool:
        return count > 0 if self.expected is None else count == self.expected


def read_suite(path: StrPath) -> list[SuiteItem]:
    """The items of a suite. A line that begins with `#` or `;` is a comment."""
    return suite_items(read_source(path))


def suite_items(source: Source) -> list[SuiteItem]:
    items = []
    for number, line in source.lines():
        match = _LINE.fullmatch(line.strip())
        if match and line.strip() and line.lstrip()[0] not in "#;":
            expected = int(match[1]) if match[1] else 0 if match[2] else None
            items.append(SuiteItem(match[3], expected, Place(source.name, number)))
    return items
