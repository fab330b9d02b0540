"""Types and the knowledge base's entries as the user sees them."""

from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path as FilePath
from typing import Any

from ldoce_bridge.knowledge import KnowledgeBase, KnowledgeEntry
from ldoce_bridge.knowledge.entries import features_data, known_values
from ldoce_bridge.knowledge.index import Record
from ldoce_bridge.spelling import near_spellings
from ldoce_bridge.uses import Uses
from patr import PatrError, Place
from patr.limits import deep_recursion
from patr.render.matrix import matrix
from patr.render.widths import shortened
from patr.typed.drawing import hierarchy_text, type_parents
from patr.typed.hierarchy import Type, did_you_mean
from patr.typed.system import TypeSystem
from repl.output import screen, styled

# What the heading of an entry shows already.
_IN_THE_HEADING = ("orth", "sense-id", "count")


def entries_named(knowledge: KnowledgeBase, text: str) -> list[KnowledgeEntry]:
    """The entries for a noun in any form, for `book 2`, or for a name such as `book_n_2`."""
    word, _, number = text.rpartition(" ")
    if entries := knowledge.entries(text):
        return entries
    if knowledge.has(text):
        return [knowledge.entry(text)]
    if number.isdecimal() and (entries := knowledge.entries(word.removesuffix(" n"))):
        if chosen := [e for e in entries if e.sense and str(e.sense.number) == number]:
            return chosen
        raise PatrError(f"{word} has no noun sense {number}")
    senses = (use.sense for use in Uses(knowledge.dictionary).of_form(text))
    return [knowledge.entry(sense) for sense in dict.fromkeys(senses) if sense.pos == "n"]


def no_noun_text(knowledge: KnowledgeBase, word: str) -> str:
    near = near_spellings(word, Uses(knowledge.dictionary))
    nouns = [other for other in near if other != word and knowledge.dictionary.senses(other, "n")]
    hint = f" Did you mean {' or '.join(nouns[:3])}?" if nouns else ""
    return f"{word}: the dictionary has no such noun.{hint}"


def entry_data(knowledge: KnowledgeBase, entry: KnowledgeEntry) -> dict[str, Any]:
    derived = knowledge.derived(entry).items()
    return entry.to_json() | {
        "derived": [
            {"rule": name, "features": features_data(s, knowledge.types)} for name, s in derived
        ]
    }


def entry_text(knowledge: KnowledgeBase, entry: KnowledgeEntry, whole: bool = False) -> str:
    width = screen().columns
    values = entry.values()
    about = [values.get(("sense-id", feature)) for feature in ("dictionary", "language")]
    name = entry.name + (f" ({', '.join(filter(None, about))})" if any(about) else "")
    definition = shortened(entry.definition, max(width - len(name) - 2, 20))
    lines = [f"{styled(name, 'strong')}  {definition}".rstrip()]
    if entry.ancestors:
        lines.append(
            styled(shortened("  < " + " < ".join(_lineage(knowledge, entry)), width), "faint")
        )
    if whole:
        order = list(knowledge.types.introducers)
        lines += ["  " + line for line in matrix(entry.features, order, width - 2).split("\n")]
    else:
        shown = [p for p in values if p and p[0] not in _IN_THE_HEADING]
        lines += _columns([_path(p), values[p], _origin_text(entry, p)] for p in shown)
    lines += [f"  {styled(p.kind + ':', 'bad')} {p.message}" for p in entry.problems]
    for rule, output in knowledge.derived(entry).items():
        known = dict(known_values(output, knowledge.types))
        new = [(p, v) for p, v in known.items() if p and values.get(p) != v and p[0] == "rqs"]
        told = "; ".join(f"{' '.join(path[1:])} {value}".strip() for path, value in new)
        lines.append(f"  {styled(f'by the rule {rule}:', 'note')} {known[()]}; {told}")
    return "\n".join(lines)


def _direct_parents(entry: KnowledgeEntry) -> list[str]:
    ancestors = entry.ancestors
    return [parent for parent in entry.parents if parent in ancestors]


def _lineage(knowledge: KnowledgeBase, entry: KnowledgeEntry) -> Iterator[str]:
    """The ancestors, as far as they are a single line."""
    while len(parents := _direct_parents(entry)) == 1:
        yield parents[0]
        entry = knowledge.entry(parents[0])
    if parents:
        yield ", ".join(parents)


def _path(path: Sequence[str]) -> str:
    return f"<{' '.join(path)}>"


def _origin_text(entry: KnowledgeEntry, path: tuple[str, ...]) -> str:
    psort, place, type_ = entry.origin(*path)
    if type_:
        return "inferred" if type_ == entry.values()[path] else f"the type {type_}"
    where = _short(place)
    return where if psort == entry.name else f"{psort}: {where}"


def _short(place: Place) -> str:
    return f"{FilePath(place.file).name}:{place.line}" if place.line else place.file


def _columns(rows: Iterable[list[str]]) -> list[str]:
    table = list(rows)
    paths, values = (min(max((len(r[n]) for r in table), default=0), 30) for n in (0, 1))
    return [
        f"  {path:<{paths}}  {styled(f'{value:<{values}}', 'name')}  {styled(origin, 'faint')}"
        for path, value, origin in table
    ]


def record_text(record: Record, problems: bool) -> str:
    if problems:
        return "\n".join(f"{record.name}: {p['kind']}: {p['message']}" for p in record.problems)
    line = f"{record.name}  {record.type}  "
    return line + styled(
        shortened(record.definition, max(screen().columns - len(line), 20)), "faint"
    )


def inheritance(knowledge: KnowledgeBase, names: Iterable[str]) -> dict[str, list[str]]:
    """The entries and all their ancestors, each with those that it inherits from directly."""
    parents = {}
    for name in names:
        for each in reversed([name, *knowledge.entry(name).ancestors]):
            parents[each] = _direct_parents(knowledge.entry(each))
    return parents


def inheritance_text(knowledge: KnowledgeBase, parents: dict[str, list[str]]) -> str:
    notes = {name: styled(knowledge.entry(name).type.name, "faint") for name in parents}
    return hierarchy_text(parents, notes)


def type_named(types: TypeSystem, name: str) -> Type:
    for spelling in (name, name.lower()):
        if spelling in types.hierarchy:
            return types.hierarchy[spelling]
    raise PatrError(
        f"there is no type {name}{did_you_mean(name, (t.name for t in types.hierarchy))}"
    )


def types_text(types: TypeSystem, under: Type | None = None) -> str:
    """The hierarchy, each type with the features that it introduces."""
    introduced: dict[str, list[str]] = {}
    for feature, type_ in types.introducers.items():
        introduced.setdefault(type_.name, []).append(feature)
    notes = {name: styled(f"[{' '.join(some)}]", "faint") for name, some in introduced.items()}
    return hierarchy_text(type_parents(types, under), notes)


def type_text(types: TypeSystem, type_: Type) -> str:
    above = f" isa {' '.join(parent.name for parent in type_.parents)}" * bool(type_.parents)
    heading = [f"{styled(type_.name, 'strong')}{above}  {styled(_short(type_.place), 'faint')}"]
    heading += [type_.documentation] * bool(type_.documentation)
    parts = ["\n".join(heading)]
    if types.appropriate_features(type_):
        with deep_recursion():
            parts.append(matrix(type_.constraint, list(types.introducers), screen().columns))
    parts += [types_text(types, type_)] * bool(type_.children)
    return "\n\n".join(parts)
