"""Checking, indexing and searching every entry (Copestake 1992, section 5.1).

To expand all of WordNet's nouns takes minutes, so what is found is kept in the cache folder, under
a key made of everything that it depends on. The index is never needed: it can always be remade.
"""

import hashlib
import json
import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from ldoce_bridge.definitions.analyser import grammar_files
from ldoce_bridge.knowledge import settings
from ldoce_bridge.knowledge.base import KnowledgeBase
from ldoce_bridge.knowledge.differentia import AND
from ldoce_bridge.knowledge.entries import KnowledgeEntry, problem_data
from patr.errors import PatrError
from patr.files import cache_folder, read_source, write_text
from patr.typed.hierarchy import did_you_mean
from patr.version import __version__

FORMAT_VERSION = 1
_MOST_INDEXES = 4


class Record(NamedTuple):
    """What the index keeps of an entry. Paths are written with spaces."""

    name: str
    type: str
    definition: str
    parents: list[str]
    ancestors: list[str]
    values: dict[str, str]
    problems: list[dict[str, str]]

    @classmethod
    def of(cls, entry: KnowledgeEntry) -> "Record":
        return cls(
            entry.name,
            entry.type.name,
            entry.definition,
            entry.parents,
            entry.ancestors,
            {" ".join(path): value for path, value in entry.values().items() if path},
            [problem_data(problem) for problem in entry.problems],
        )


class Index:
    """A record for each stated psort and rule that has a problem, and for every noun sense."""

    def __init__(self, knowledge: KnowledgeBase) -> None:
        self._knowledge = knowledge

    @property
    def size(self) -> int:
        """The number of noun senses."""
        return self._survey[1]

    @property
    def is_stored(self) -> bool:
        return self._file.is_file()

    def records(
        self, advance: Callable[[], None] = lambda: None, fresh: bool = False
    ) -> Iterator[Record]:
        """The records, as they are read or made. `advance` is called for each noun sense."""
        knowledge = self._knowledge
        stated = [
            *knowledge.statements.psorts,
            *(r.name for r in knowledge.statements.rules.values()),
        ]
        yield from (Record.of(entry) for entry in map(knowledge.entry, stated) if entry.problems)
        if not fresh and (lines := self._stored()) is not None:
            for line in lines:
                advance()
                yield Record(*json.loads(line))
            return
        lines = []
        for sense in knowledge.dictionary.all_senses("n"):
            record = Record.of(knowledge.entry(sense))
            lines.append(json.dumps(record, separators=(",", ":")) + "\n")
            advance()
            yield record
        with suppress(PatrError, OSError):
            write_text(self._file, [_digest(lines) + "\n", *lines])
            files = sorted(self._file.parent.iterdir(), key=lambda file: file.stat().st_mtime)
            for old in files[:-_MOST_INDEXES]:
                old.unlink()

    def _stored(self) -> list[str] | None:
        with suppress(OSError, ValueError), self._file.open(encoding="ascii") as file:
            check, *lines = file
            if check.strip() == _digest(lines):
                return lines
        return None

    @property
    def _file(self) -> Path:
        return cache_folder() / "knowledge" / f"{self._survey[0]}.jsonl"

    @cached_property
    def _survey(self) -> tuple[str, int]:
        knowledge = self._knowledge
        data = [settings.ACQUISITION, *(f for files in grammar_files().values() for f in files)]
        texts = [f"{FORMAT_VERSION} {__version__}", *(read_source(file).text for file in data)]
        texts += [source.text for source in knowledge.statements.sources.values()]
        texts += [f"{t.parents} {t.constraint!r}" for t in knowledge.types.hierarchy]
        counts = []
        for dictionary in knowledge.dictionaries:
            nouns = [
                f"{s.source} {s.lemma} {s.number} {s.lexical_class} {s.box_codes} {s.subject_code}"
                f" {[coding.field for coding in s.codings]} {s.definition}"
                for s in dictionary.all_senses("n")
            ]
            counts.append(len(nouns))
            texts.append(_digest(nouns))
        return _digest(texts), counts[0]


def _digest(texts: Iterable[str]) -> str:
    digest = hashlib.sha256()
    for text in texts:
        digest.update(text.encode("utf-8", "surrogatepass") + b"\0")
    return digest.hexdigest()


@dataclass(frozen=True)
class Query:
    """An entry must meet all of these.

    A value is `path=value`, where the path may leave out its beginning: `telic pred=read`. An
    ancestor is the name of an entry or a psort, or a word for any of its senses.
    """

    types: Sequence[str] = ()
    values: Sequence[str] = ()
    ancestors: Sequence[str] = ()
    ill_formed: bool = False

    def __bool__(self) -> bool:
        return bool(self.types or self.values or self.ancestors or self.ill_formed)


def search(knowledge: KnowledgeBase, query: Query, records: Iterable[Record]) -> Iterator[Record]:
    """Those of the records that meet the query. A mistake in it is raised at once."""
    tests = [_type_test(knowledge, name) for name in query.types]
    tests += [_value_test(knowledge, text) for text in query.values]
    tests += [_ancestor_test(knowledge, name) for name in query.ancestors]
    tests += [lambda record: bool(record.problems)] * query.ill_formed
    return (record for record in records if all(test(record) for test in tests))


_Test = Callable[[Record], bool]


def _types_under(knowledge: KnowledgeBase, name: str) -> set[str]:
    hierarchy = knowledge.types.hierarchy
    if name not in hierarchy:
        raise PatrError(f"there is no type {name}{did_you_mean(name, (t.name for t in hierarchy))}")
    return {type_.name for type_ in hierarchy if type_.is_a(name)}


def _type_test(knowledge: KnowledgeBase, name: str) -> _Test:
    under = _types_under(knowledge, name)
    return lambda record: record.type in under


def _value_test(knowledge: KnowledgeBase, text: str) -> _Test:
    left, _, value = (part.strip() for part in text.partition("="))
    path = re.findall(r"[^\s<>.:]+", left)
    if not path or not value:
        raise PatrError(f"cannot read {text!r}; a value is written like 'telic pred=read'")
    for feature in path:
        if feature not in knowledge.types.introducers:
            hint = did_you_mean(feature, knowledge.types.introducers)
            raise PatrError(f"no type has the feature {feature}{hint}")
    takes = knowledge.types.value_type(path[-1])
    wanted = {value} if takes.admits(value) else _types_under(knowledge, value)
    if not takes.admits(value) and not takes.meet(knowledge.types.hierarchy[value]):
        raise PatrError(f"the value of {path[-1]} is a {takes.name}, which {value} is not")
    ending = " " + " ".join(path)
    return lambda record: any(
        f" {at}".endswith(ending) and not wanted.isdisjoint(found.split(AND))
        for at, found in record.values.items()
    )


def _ancestor_test(knowledge: KnowledgeBase, name: str) -> _Test:
    senses = list(knowledge.dictionary.senses(name, "n"))
    names = set()
    if knowledge.has(name):
        entry = knowledge.entry(name)
        names.add(entry.name)
        senses += [entry.sense] if entry.sense else []
    # To be under "someone" is to be under "person".
    senses += [s for sense in senses for s in knowledge.dictionary.related(sense, "synonym")]
    names.update(map(knowledge.acquirer.name, senses))
    if not names:
        raise PatrError(f"there is no noun, entry or psort called {name}")
    return lambda record: not names.isdisjoint(record.ancestors)
