"""Lexicons for PATR-II: `Word` entries (Boguraev and Briscoe's figures 12 and 13) and `.lex`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ldoce_bridge.export.selection import Exporter, Selection
from patr import Entry
from patr.features.terms import Node, Path, in_order
from patr.formats.scanning import quoted
from patr.parsing.vocabulary import Word


@dataclass(frozen=True, slots=True)
class _Item:
    """One entry of a form, as text. An item with a reading stands for a dictionary's senses."""

    category: str
    equations: tuple[str, ...]
    templates: tuple[str, ...] = ()
    senses: frozenset[int] = frozenset()
    reading: str | None = None
    note: str = ""


def write_words(selection: Selection) -> Iterator[str]:
    yield selection.heading(";")
    sense_path = selection.exporter.parser.grammar.parameters.sense_path
    for form, items in _items(selection):
        lines = []
        word = f"Word {quoted(form)}:"
        for item in items:
            if item.reading is None:
                body = "\n    ".join([" ".join(item.templates), *item.equations]).strip()
                lines.append(f"{word} ; {item.note}\n    {body}.\n")
        senses = [
            f"    w_sense {{{item.reading}}} =>\n        "
            + "\n        ".join(
                [*_senses(sense_path, item), *item.equations, " ".join(item.templates)]
            ).rstrip()
            for item in items
            if item.reading is not None
        ]
        if senses:
            lines.append("\n".join([word, *senses]) + ".\n")
        yield "".join(lines) + "\n"


def write_lex(selection: Selection) -> Iterator[str]:
    yield selection.heading(";")
    sense_path = selection.exporter.parser.grammar.parameters.sense_path
    for form, items in _items(selection):
        for item in items:
            parts = [" ".join(item.templates[1:]), *item.equations, *_senses(sense_path, item)]
            features = "\n   ".join(filter(None, parts))
            reading = "" if item.reading is None else f"\\reading {item.reading}\n"
            yield f"\\w {form}\n\\c {item.category}\n\\f {features}\n{reading}\n"


def _items(selection: Selection) -> Iterator[tuple[str, list[_Item]]]:
    exporter = selection.exporter
    copied: set[str] = set()
    for form, entries in selection.forms():
        own: Sequence[Word] = () if form in copied else exporter.own_words(form)
        if own:
            copied.add(form)
        # Entries that differ only in what this grammar leaves undefined are one.
        merged: dict[_Item, _Item] = {}
        for item in (_dictionary_item(exporter, entry) for entry in entries):
            known = merged.setdefault(key := replace(item, senses=frozenset(), reading=""), item)
            merged[key] = replace(known, senses=known.senses | item.senses)
        yield form, [*(_own_item(exporter, word) for word in own), *merged.values()]


def _dictionary_item(exporter: Exporter, entry: Entry) -> _Item:
    grammar = exporter.grammar
    names = [n for n in entry.templates[1:] if not grammar or n in grammar.templates]
    if grammar:
        names += [name for name in entry.templates if name in grammar.lexical_rules]
    equations = [_equation(path, _atoms(value)) for path, value in entry.features]
    if entry.pred is not None:
        pred_path = exporter.parser.grammar.parameters.pred_path
        # What the grammar's templates say of the predicate stands.
        if not (grammar and any(s.atom(*pred_path) for s in exporter.structures(entry))):
            equations.insert(0, _equation(pred_path, quoted(entry.pred)))
    return _Item(
        entry.category,
        tuple(equations),
        (entry.category, *names),
        entry.senses,
        entry.reading if entry.lexeme else None,
        "guessed" if entry.guessed else "not from the dictionary",
    )


def _own_item(exporter: Exporter, word: Word) -> _Item:
    """One of the grammar's own words, written out in full."""
    structure = exporter.parser.vocabulary.structure(word)
    first_paths: dict[int, Path] = {}
    equations = []
    for path, term in structure.paths():
        value = structure.value(term)
        if type(term) is int and first_paths.setdefault(term, path) != path:
            equations.append(_equation(path, _path(first_paths[term])))
        elif not isinstance(value, Node):
            equations.append(_equation(path, _atoms(structure.atoms(*path))))
        elif not value.arcs and path and type(term) is not int:
            equations.append(_equation(path, "[]"))
    reading = (word.frames[0][1] or None) if word.frames else None
    return _Item(word.category, tuple(equations), reading=reading, note="the grammar's own")


def _senses(path: Path, item: _Item) -> list[str]:
    return [_equation(path, "|".join(map(str, sorted(item.senses))))] if item.senses else []


def _atoms(value: str | frozenset[str]) -> str:
    return "|".join(map(quoted, [value] if isinstance(value, str) else in_order(value)))


def _path(path: Path) -> str:
    return f"<{' '.join(path)}>"


def _equation(path: Path, value: str) -> str:
    return f"{_path(path)} = {value}"
