"""AMPLE's analysis files, in which FieldWorks hands over text whose words are already analysed."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from patr.files import Source
from patr.formats.lex import template_names
from patr.formats.standard_format import Field, records
from patr.grammar.statements import WordEntry

_SENTENCE_END = re.compile(r"[.?!:;]")
_AMBIGUITY = re.compile(r"\s*([^\w\s<])(\d+)\1")
_ROOTS = re.compile(r"<\s+(.*?)\s+>")


class AnalysedWord(NamedTuple):
    form: str
    entries: tuple[WordEntry, ...]  # none, if the word's analysis failed


def read_analyses(source: Source) -> Iterator[list[AnalysedWord]]:
    """The sentences of an analysis file."""
    sentence: list[AnalysedWord] = []
    empty = True
    for record in records(source.text, "a"):
        empty = False
        fields = {field.marker: field for field in reversed(record)}
        sentence.append(_word(fields, source))
        if "n" in fields and _SENTENCE_END.search(fields["n"].text):
            yield sentence
            sentence = []
    if sentence:
        yield sentence
    if empty and source.text.strip():
        raise source.error(r"expected records that begin with \a", 1)


def _word(fields: dict[str, Field], source: Source) -> AnalysedWord:
    analyses = _alternatives(fields["a"], source)
    columns = {m: _alternatives(fields[m], source) for m in ("cat", "fd", "d") if m in fields}
    if "w" in fields and fields["w"].words:
        form = fields["w"].words
    elif columns.get("d"):
        form = columns["d"][0].words.replace("-", "")
    else:
        form = _AMBIGUITY.sub("", fields["a"].words).strip("%")
    for marker, column in columns.items():
        if analyses and len(column) not in (1, len(analyses)):
            message = rf"\{marker} has {len(column)} alternatives, but \a has {len(analyses)}"
            raise source.error_at(message, fields[marker].offset)
    entries = []
    for number, analysis in enumerate(analyses):
        own = {marker: column[number % len(column)] for marker, column in columns.items()}
        roots = " ".join(_ROOTS.findall(analysis.words)).split()
        categories = (own["cat"].words.split() if "cat" in own else []) or roots
        if not categories:
            raise source.error_at(rf"{form} has no category, in \cat or in \a", analysis.offset)
        gloss = _ROOTS.sub(lambda match: " ".join(match[1].split()[1::2]), analysis.words)
        entries.append(
            WordEntry(
                form,
                template_names(own["fd"], source) if "fd" in own else (),
                source.place(analysis.offset),
                categories[0],
                "-".join(gloss.split()),
                "-".join(roots[1::2]),
            )
        )
    return AnalysedWord(form, tuple(entries))


def _alternatives(field: Field, source: Source) -> list[Field]:
    """The parts of `%2%first%second%`; `%0%…%` has none."""
    if not (match := _AMBIGUITY.match(field.text)):
        return [field]
    if match[2].strip("0") == "":
        return []
    parts, offset = [], field.offset + match.end()
    for text in field.text[match.end() :].split(match[1])[:-1]:
        parts.append(Field(field.marker, text, offset))
        offset += len(text) + 1
    if str(len(parts)) != match[2]:
        message = rf"\{field.marker} promises {match[2]} alternatives, but has {len(parts)}"
        raise source.error_at(message, field.offset + match.start(1))
    return parts
