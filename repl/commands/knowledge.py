"""`patr knowledge`"""

import sys
from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import TYPE_CHECKING

import click

from patr import PatrError
from repl.options import Inputs, dictionary_options, format_option, input_options
from repl.output import DONE, NEGATIVE, Answer, answer_each, note, progress, say, say_json, warn
from repl.setup import Setup

if TYPE_CHECKING:
    from ldoce_bridge.knowledge import KnowledgeBase, KnowledgeEntry
    from ldoce_bridge.knowledge.index import Record

# With no terminal for a bar, a line is written after so many entries.
_ENTRIES_A_LINE = 20_000


@click.command()
@input_options("WORD", unless=("types", "values", "ancestors", "check", "hierarchy"))
@dictionary_options
@format_option("dot")
@click.option("--psorts", multiple=True, metavar="FILE", help="Correct entries and psorts.")
@click.option("--type-system", metavar="FILE", help="Use the types of this file.")
@click.option("--features", is_flag=True, help="Show each entry's whole structure.")
@click.option("--type", "types", multiple=True, metavar="TYPE", help="Find entries of a type.")
@click.option(
    "--value",
    "values",
    multiple=True,
    metavar="PATH=VALUE",
    help="Find entries with a value: 'telic pred=read'.",
)
@click.option(
    "--ancestor",
    "ancestors",
    multiple=True,
    metavar="NAME",
    help="Find the entries under a word, an entry or a psort.",
)
@click.option("--check", is_flag=True, help="List the ill-formed entries.")
@click.option(
    "--hierarchy", is_flag=True, help="Draw what the entries inherit from; alone, the types."
)
@click.option(
    "--max", "most", type=click.IntRange(min=1), metavar="N", help="Stop after finding N."
)
@click.option("--fresh", is_flag=True, help="Expand every entry again, though there is an index.")
def command(
    inputs: Inputs,
    setup: Setup,
    format_: str,
    psorts: tuple[str, ...],
    type_system: str | None,
    features: bool,
    types: tuple[str, ...],
    values: tuple[str, ...],
    ancestors: tuple[str, ...],
    check: bool,
    hierarchy: bool,
    most: int | None,
    fresh: bool,
) -> int:
    """Show a noun's typed entries, which inherit from their genus; or search or check them all.

    A search or a check takes in every noun, unless words are given.
    """
    from ldoce_bridge.knowledge import KnowledgeBase
    from ldoce_bridge.knowledge.index import Query, Record, search
    from repl import knowledge_views as views

    knowledge = KnowledgeBase(setup.dictionary(), psorts, type_system)
    for warning in knowledge.warnings:
        warn(warning)
    query = Query(types, values, ancestors, check)
    hierarchy = hierarchy or format_ == "dot"
    if not query and not hierarchy:
        return answer_each(
            inputs, lambda w: _answer(knowledge, w, format_, features), format_, "word"
        )
    records: Iterable[Record] = _every_record(knowledge, fresh)
    if inputs.arguments or inputs.files:
        records = (Record.of(entry) for word in inputs for entry in _entries(knowledge, word))
    elif not query:
        return _draw_types(knowledge, format_)
    found = islice(search(knowledge, query, records), most)
    if hierarchy:
        return _draw(knowledge, [record.name for record in found], format_)
    kinds: Counter[str] = Counter()
    count = 0
    for record in found:
        count += 1
        kinds.update({problem["kind"] for problem in record.problems})
        if format_ == "json":
            say_json(record._asdict())
        else:
            say(views.record_text(record, check))
    entries = f"{count:,} {'entry' if count == 1 else 'entries'}"
    if not check:
        note(f"{entries} found")
        return DONE if count else NEGATIVE
    by_kind = ", ".join(f"{number:,} {kind}" for kind, number in kinds.most_common())
    note(f"{entries} ill-formed: {by_kind}" if count else "Every entry is well-formed.")
    return NEGATIVE if count else DONE


def _entries(knowledge: "KnowledgeBase", word: str) -> "list[KnowledgeEntry]":
    from repl.knowledge_views import entries_named, no_noun_text

    if entries := entries_named(knowledge, word):
        return entries
    raise PatrError(no_noun_text(knowledge, word))


def _answer(knowledge: "KnowledgeBase", word: str, format_: str, whole: bool) -> Answer:
    from repl.knowledge_views import entries_named, entry_data, entry_text, no_noun_text

    entries = entries_named(knowledge, word)
    status = DONE if entries else NEGATIVE
    if format_ == "json":
        return Answer({"word": word, "senses": [entry_data(knowledge, e) for e in entries]}, status)
    text = "\n\n".join(entry_text(knowledge, entry, whole) for entry in entries)
    return Answer(text + "\n" if entries else no_noun_text(knowledge, word), status)


def _every_record(knowledge: "KnowledgeBase", fresh: bool) -> "Iterator[Record]":
    from ldoce_bridge.knowledge.index import Index

    index = Index(knowledge)
    is_slow = (fresh or not index.is_stored) and index.size > _ENTRIES_A_LINE
    if is_slow:
        note(f"Expanding {index.size:,} entries. The index that this makes serves later searches.")
    with progress("Expanding entries", index.size) as advance:
        for count, record in enumerate(index.records(advance, fresh), 1):
            if is_slow and not count % _ENTRIES_A_LINE and not sys.stderr.isatty():
                note(f"{count:,} of {index.size:,}")
            yield record


def _draw_types(knowledge: "KnowledgeBase", format_: str) -> int:
    from patr.typed.drawing import hierarchy_dot, type_parents
    from repl.knowledge_views import types_text

    parents = type_parents(knowledge.types)
    if format_ == "json":
        say_json({"parents": parents})
    else:
        say(hierarchy_dot(parents) if format_ == "dot" else types_text(knowledge.types))
    return DONE


def _draw(knowledge: "KnowledgeBase", names: list[str], format_: str) -> int:
    from patr.typed.drawing import hierarchy_dot
    from repl.knowledge_views import inheritance, inheritance_text

    parents = inheritance(knowledge, names)
    if format_ == "json":
        say_json({"parents": parents})
    else:
        say(hierarchy_dot(parents) if format_ == "dot" else inheritance_text(knowledge, parents))
    return DONE if names else NEGATIVE
