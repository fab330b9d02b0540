"""Lexicons for PATR-II: `Word` entries (Boguraev and Briscoe's figures 12 and 13) and `.lex`."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace

from ldoce_bridge.export.selection import Exporter, Selection
from patr import Entry
from patr.features.terms import Path, in_order
from patr.formats.scanning import quoted
from patr.grammar.labels import Label


@dataclass(frozen=True, slots=True)
class _Item:
    """One entry of a form, as text. Its first template is its category."""

    templates: tuple[str, ...]
    equations: tuple[str, ...]
    senses: frozenset[int]
    label: Label

    def all_equations(self, sense_path: Path) -> list[str]:
        numbers = "|".join(map(str, sorted(self.senses)))
        return [*[_equation(sense_path, numbers)] * bool(numbers), *self.equations]


def write_words(selection: Selection) -> Iterator[str]:
    yield selection.heading(";")
    sense_path = selection.exporter.parser.grammar.parameters.sense_path
    for form, entries in selection.forms():
        lines = [f"Word {quoted(form)}:"]
        for item in _items(selection, entries):
            lines.append(f"    w_sense {{{item.label}}} =>")
            lines += [f"        {equation}" for equation in item.all_equations(sense_path)]
            lines.append(f"        {' '.join(item.templates)}")
        yield "\n".join(lines) + ".\n\n"


def write_lex(selection: Selection) -> Iterator[str]:
    yield selection.heading(";")
    sense_path = selection.exporter.parser.grammar.parameters.sense_path
    for form, entries in selection.forms():
        for item in _items(selection, entries):
            category, *names = item.templates
            features = "\n   ".join(
                filter(None, [" ".join(names), *item.all_equations(sense_path)])
            )
            yield f"\\w {form}\n\\c {category}\n\\f {features}\n\\reading {item.label}\n\n"


def _items(selection: Selection, entries: Sequence[Entry]) -> list[_Item]:
    """Entries that differ only in what this grammar leaves undefined are one."""
    merged: dict[Hashable, _Item] = {}
    for entry in sorted(entries, key=lambda entry: entry.last_resort):
        item = _item(selection.exporter, entry)
        apart = item.senses if selection.keeps_senses_apart else None
        key = (item.templates, item.equations, item.label.guessed, apart)
        known = merged.setdefault(key, item)
        merged[key] = replace(known, senses=known.senses | item.senses)
    return list(merged.values())


def _item(exporter: Exporter, entry: Entry) -> _Item:
    grammar = exporter.grammar
    names = [
        name
        for name in entry.templates[1:]
        if not grammar or name in grammar.templates or name in grammar.lexical_rules
    ]
    equations = [_equation(path, _atoms(value)) for path, value in entry.features]
    if entry.pred is not None:
        pred_path = exporter.parser.grammar.parameters.pred_path
        # What the grammar's templates say of the predicate stands.
        if not (grammar and any(s.atom(*pred_path) for s in exporter.structures(entry))):
            equations.insert(0, _equation(pred_path, quoted(entry.pred)))
    label = Label(entry.reading or entry.frame, entry.cost, entry.guessed, entry.last_resort)
    return _Item((entry.category, *names), tuple(equations), entry.senses, label)


def _atoms(value: str | frozenset[str]) -> str:
    return "|".join(map(quoted, [value] if isinstance(value, str) else in_order(value)))


def _equation(path: Path, value: str) -> str:
    return f"<{' '.join(path)}> = {value}"
