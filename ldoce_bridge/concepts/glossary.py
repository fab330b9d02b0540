"""Glossaries: terms and definitions in a CSV or TSV file, as a spreadsheet or a person saves it."""

import csv
import html
import io
import re
from collections import Counter
from functools import cache
from pathlib import Path

from ldoce_bridge.concepts.domain import DOMAINS
from ldoce_bridge.definitions.notation import phrases, read_forms
from ldoce_bridge.senses import Sense
from patr.errors import PatrError
from patr.files import Source, StrPath, read_source

_SEPARATORS = "\t;,|"
_DECLARED = re.compile(r'\A"?sep=(.)"?[^\w\n]*(?=\n)', re.IGNORECASE)
_QUOTED = re.compile(r'(?m)(?<![^\n\t;,| ])"(?:[^"]|"")*"')
_FENCE = re.compile(r"(?m)^```\w*$")
_MARKUP = re.compile(r"</?[a-zA-Z]+\d?(?: [^<>]*)?/?>")
_ROWS_ABOVE_HEADER = 10

# The number of its first line, and its cells.
_Row = tuple[int, list[str]]


def read_glossary(path: StrPath) -> list[Sense]:
    """The entries in order, each as a noun sense. A header, if any, says which column is which."""
    source = read_source(path)
    text = _FENCE.sub("", source.text)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text)
    rows = [row for row in _rows(source, text, separator) if any(map(str.strip, row[1]))]
    start, term, definition, width = _layout([cells for _, cells in rows])
    senses, numbers = [], Counter[str]()
    for line, cells in rows[start:]:
        if len(cells) > width and any(map(str.strip, cells[width:])):
            if definition != width - 1:
                message = (
                    f"this row has more than {width} cells; quote those that hold {separator!r}"
                )
                raise source.error(message, line)
            cells[definition:] = [f"{separator} ".join(filter(str.strip, cells[definition:]))]
        name, meaning = (_plain("".join(cells[i : i + 1])) for i in (term, definition))
        if not name:
            raise source.error("this row has no term", line)
        numbers[name] += 1
        senses.append(Sense(name, "n", numbers[name], Path(path).name, meaning))
    if not any(sense.definition for sense in senses):
        raise PatrError(
            f"{source.name}: expected rows of a term and its definition, with a tab, comma,"
            " semicolon or bar between them"
        )
    return senses


def _plain(cell: str) -> str:
    """A cell on one line, less the markup that a web page may have left in it."""
    return " ".join(html.unescape(_MARKUP.sub(" ", cell)).split())


def _separator(text: str) -> str:
    """That of the header; or else the mark that most often ends the first cell."""
    lines = list(filter(str.strip, _QUOTED.sub(_without_marks, text[:100_000]).split("\n")))
    for line in lines[:_ROWS_ABOVE_HEADER]:
        for separator in _SEPARATORS:
            if _columns(line.split(separator)):
                return separator
    votes: Counter[str] = Counter()
    for line in lines:
        # A term may hold a comma, but never a tab or a bar.
        if found := re.search("[\t|]", line.strip()) or re.search("[;,]", line):
            votes[found[0]] += 1
    return max(_SEPARATORS, key=lambda separator: votes[separator])


def _without_marks(quoted: re.Match[str]) -> str:
    return re.sub(r'[\t;,|\n"]', " ", quoted[0])


def _rows(source: Source, text: str, separator: str) -> list[_Row]:
    if separator == "\t" and not _has_quoted_cells(text):
        return [(n, line.split("\t")) for n, line in enumerate(text.split("\n"), 1)]
    # Spaces may follow a closing quote, but a quote that is never closed must not swallow rows.
    text = re.sub(rf'" +(?={re.escape(separator)}|\n|\Z)', '"', re.sub(r'"\t+\n', '"\n', text))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True, strict=True)
    rows, line = [], 1
    try:
        for cells in reader:
            rows.append((line, cells))
            line = reader.line_num + 1
    except csv.Error as error:
        cause = "a cell is too long" if "limit" in str(error) else "a quoted cell does not end well"
        raise source.error(f'{cause}; close it with " and double any " inside it', line) from None
    return rows


def _has_quoted_cells(text: str) -> bool:
    """In a tab-separated file, quotation marks may be mere text."""
    return bool(re.search(r'(?m)(?:^|\t)"(?:[^"]|"")*" *(?:\t|$)', text))


def _layout(rows: list[list[str]]) -> tuple[int, int, int, int]:
    """Where the entries start, the columns of term and definition, and how many there are."""
    for index, cells in enumerate(rows[:_ROWS_ABOVE_HEADER]):
        if columns := _columns(cells):
            return index + 1, *columns, _width(cells)
    # With no header, a title is a row of one cell before the first entry.
    start = next((i for i, cells in enumerate(rows) if sum(map(bool, cells)) > 1), 0)
    entries = rows[start:]
    width = min((_width(cells) for cells in entries if _width(cells) > 1), default=2)
    columns_of_words = [
        column
        for column in range(width)
        if any(re.search(r"[^\W\d]", "".join(cells[column : column + 1])) for cells in entries)
    ]
    if len(columns_of_words) < 2:
        return start, 0, 1, width
    term, *others = columns_of_words
    lengths = {c: sum(len("".join(cells[c : c + 1])) for cells in entries) for c in others}
    # A short column, such as a part of speech, may stand before the definition; what follows it
    # may be the rest of a definition that was not quoted.
    definition = next(c for c in others if lengths[c] * 4 >= max(lengths.values()))
    is_ragged = any(_width(cells) > width for cells in entries)
    return start, term, definition, definition + 1 if is_ragged else width


def _width(cells: list[str]) -> int:
    return max((index + 1 for index, cell in enumerate(cells) if cell.strip()), default=0)


def _columns(cells: list[str]) -> tuple[int, int] | None:
    """The columns of the term and the definition, if this row is a header."""
    names = [" ".join(cell.strip(" \t:#").lower().replace("_", " ").split()) for cell in cells]
    terms, definitions = (
        [names.index(word) for word in _header_words()[kind] if word in names]
        for kind in ("term", "definition")
    )
    if not definitions:
        return None
    others = [index for index, name in enumerate(names) if name and index not in definitions]
    return ((terms or others)[0], definitions[0]) if others else None


@cache
def _header_words() -> dict[str, list[str]]:
    forms = read_forms(DOMAINS / "glossary.headers")
    return {form.items[0].word: phrases(form.items[1:]) for form in forms}
