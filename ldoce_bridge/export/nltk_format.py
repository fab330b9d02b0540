"""Lexical productions for NLTK's feature grammars."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache
from itertools import product
from math import prod

from ldoce_bridge import tables, usage
from ldoce_bridge.data import GRAMMARS
from ldoce_bridge.export.selection import Exporter, Selection
from patr import Entry, FeatureStructure, Place
from patr.features.terms import Node, Path, Term, in_order
from patr.files import read_source
from patr.limits import current_limits
from patr.parsing.vocabulary import Word


def write_fcfg(selection: Selection) -> Iterator[str]:
    """Flat features, or with a PATR-II grammar the structures that its templates build."""
    yield selection.heading("#")
    exporter = selection.exporter
    for form, entries in selection.forms():
        terminals = " ".join(map(_string, form.split()))
        if exporter.grammar:
            mothers = [m for entry in entries for m in _expanded(exporter, form, entry)]
        else:
            mothers = [_flat(entry) for entry in _by_codes_alone(entries)]
        yield "".join(f"{mother} -> {terminals}\n" for mother in dict.fromkeys(mothers))


def starter_rules() -> str:
    """A small grammar for the flat features, with its function words."""
    return read_source(GRAMMARS / "bridge" / "starter.fcfg").text + "\n"


@cache
def _features() -> dict[str, str]:
    return {row[0]: row[1] for row in tables.rows("nltk", "features", 2)}


def _by_codes_alone(entries: Iterable[Entry]) -> Iterable[Entry]:
    """NLTK counts each production as an analysis, so senses are not split by their usage."""
    of_usage = usage.template_names()
    merged: dict[Entry, frozenset[int]] = {}
    for entry in entries:
        templates = tuple(name for name in entry.templates if name not in of_usage)
        shape = replace(entry, templates=templates, senses=frozenset())
        merged[shape] = merged.get(shape, frozenset()) | entry.senses
    return (replace(shape, senses=senses) for shape, senses in merged.items())


def _flat(entry: Entry) -> str:
    features = [
        _features().get(name, f"SUBCAT={name}" if "Takes" in name else f"+{name}")
        for name in entry.templates[1:]
    ]
    features += [f"{_name(path[-1]).upper()}={_string(str(v))}" for path, v in entry.features]
    if entry.pred is not None:
        features.append(f"PRED={_string(entry.pred)}")
    if entry.senses:
        features.append(f"SENSES='{_sense_list(entry)}'")
    return f"{entry.category}[{', '.join(filter(None, features))}]"


def _sense_list(entry: Entry) -> str:
    return "|".join(map(str, sorted(entry.senses)))


def _expanded(exporter: Exporter, form: str, entry: Entry) -> Iterator[str]:
    parameters = exporter.parser.grammar.parameters
    # NLTK has no sets, so the senses are one string, and any other set multiplies productions.
    values = ((parameters.pred_path, entry.pred), (parameters.sense_path, _sense_list(entry)))
    additions = tuple((path, value) for path, value in values if value)
    for base in exporter.structures(entry):
        structure = exporter.parser.vocabulary.structure(Word(form, "", base, entry, additions))
        category = structure.atom(parameters.category_feature) or entry.category
        sets = {
            term if type(term) is int else path: in_order(value)
            for path, term in structure.paths()
            if isinstance(value := structure.value(term), frozenset)
        }
        if prod(map(len, sets.values())) > current_limits().expansions:
            raise current_limits().exceeded("expansions", Place(f"the entry for {form}"))
        for atoms in product(*sets.values()):
            text = _Writer(structure, dict(zip(sets, atoms, strict=True))).value(structure.root, ())
            yield _name(category) + text


class _Writer:
    """One structure in NLTK's notation, with one atom chosen from each set."""

    def __init__(self, structure: FeatureStructure, chosen: dict[int | Path, str]) -> None:
        self._structure = structure
        self._chosen = chosen
        self._written: set[int] = set()

    def value(self, term: Term, path: Path) -> str:
        """Empty for a value of which nothing is known, since NLTK's [] is no wild card."""
        value = self._structure.value(term)
        if not isinstance(value, Node):
            chosen = self._chosen.get(term if type(term) is int else path)
            return _string(chosen or self._structure.atom(*path) or "")
        tag = ""
        if type(term) is int:
            if not value.arcs:
                return f"?x{term}"
            if term in self._written:
                return f"->({term + 1})"
            self._written.add(term)
            tag = f"({term + 1})"
        values = ((f, self.value(inner, (*path, f))) for f, inner in value.arcs.items())
        arcs = [_name(f) + (v if v.startswith("->") else f"={v}") for f, v in values if v]
        return f"{tag}[{', '.join(arcs)}]" if arcs or tag else ""


def _name(name: str) -> str:
    """NLTK's names cannot hold hyphens: `sense_no`."""
    return re.sub(r"\W", "_", name)


def _string(text: str) -> str:
    # A terminal has no escapes, so a word with both kinds of quotation mark loses one.
    text = text.replace("\\", "/")
    return f"'{text}'" if "'" not in text else '"' + text.replace('"', "”") + '"'
