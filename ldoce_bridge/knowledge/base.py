"""The lexical knowledge base of Copestake (1992), filled from a dictionary on demand."""

import os
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache
from pathlib import Path

from ldoce_bridge.dictionaries import open_dictionary
from ldoce_bridge.knowledge import settings
from ldoce_bridge.knowledge.acquisition import Acquirer
from ldoce_bridge.knowledge.entries import KnowledgeEntry
from ldoce_bridge.knowledge.names import ENTRY_NAME, sense_named
from ldoce_bridge.knowledge.statements import Statements
from ldoce_bridge.senses import Dictionary, Sense
from patr.errors import PatrError, Place, SourceError
from patr.features.structure import FeatureStructure
from patr.files import StrPath, data_folder, read_source
from patr.grammar.loading import load_types
from patr.typed.hierarchy import did_you_mean
from patr.typed.lexical_rules import apply_rule
from patr.typed.psorts import Psort, Psorts


def users_psorts() -> Path:
    """The file of corrections that is always read, if it exists."""
    return data_folder() / "knowledge.psorts"


class KnowledgeBase:
    """Typed entries for the senses of a dictionary, by default the built-in one.

    `psorts` are files that correct entries and psorts or add others. `types` is a grammar whose
    types take the place of ours; it will usually include ours and add to them.
    """

    def __init__(
        self,
        dictionary: Dictionary | None = None,
        psorts: Sequence[StrPath] = (),
        types: StrPath | None = None,
    ) -> None:
        self.dictionary = dictionary or open_dictionary()
        self.types = load_types(types or settings.TYPES)
        stored = [users_psorts()] if users_psorts().is_file() else []
        sources = [read_source(file) for file in (settings.PSORTS, *stored, *psorts)]
        self.statements = Statements(self.types, sources)
        self.acquirer = Acquirer(self.dictionary, self.statements)
        self._others: dict[str, Acquirer] = {}
        self._psorts = Psorts(self.types, self._define)
        self._find = lru_cache(1024)(self._found)
        # What is stated to no effect.
        self.warnings: list[SourceError] = []
        self._check_names(sources[0].name)

    @property
    def dictionaries(self) -> list[Dictionary]:
        """Its own dictionary, and then those that it is linked to."""
        return [self.dictionary, *(other.dictionary for other in self._others.values())]

    def entries(self, word: str, pos: str = "n") -> list[KnowledgeEntry]:
        """The entries for the senses of a headword."""
        return [self.entry(sense) for sense in self.dictionary.senses(word, pos)]

    def entry(self, which: Sense | str) -> KnowledgeEntry:
        """The entry for a sense, or the entry or psort of a name such as `book_n_1`."""
        if isinstance(which, Sense):
            return KnowledgeEntry(
                which, self._psorts.expand(self.acquirer.name(which)), self._psorts
            )
        found = self._find(which)
        name = found[0].name(found[1]) if found else which
        return KnowledgeEntry(found and found[1], self._psorts.expand(name), self._psorts)

    def has(self, name: str) -> bool:
        return name in self.statements.psorts or self._find(name) is not None

    def derived(self, entry: KnowledgeEntry) -> dict[str, FeatureStructure]:
        """What each lexical rule that applies makes of an entry."""
        outputs = {
            name: apply_rule(self._psorts.expand(rule.name).structure, entry.features)
            for name, rule in self.statements.rules.items()
        }
        return {name: output for name, output in outputs.items() if output is not None}

    def forget(self) -> None:
        """Drop the expanded entries that are kept. No result changes."""
        self._psorts.forget()
        self.acquirer.forget()

    def _define(self, name: str) -> Psort | None:
        if name in self.statements.psorts:
            return self.statements.psorts[name]
        if name.startswith("rule/"):
            return self.statements.rules.get(name.removeprefix("rule/"))
        found = self._find(name)
        return found and replace(found[0].psort(found[1]), name=name)

    def _found(self, name: str) -> tuple[Acquirer, Sense] | None:
        if sense := sense_named(self.dictionary, name):
            return self.acquirer, sense
        lexicon, _, rest = name.rpartition(":")
        other = self._others.get(lexicon)
        sense = sense_named(other.dictionary, rest) if other else None
        return (other, sense) if other and sense else None

    def _check_names(self, ours: str) -> None:
        """Open the other lexicons that are named, and find the names that mean nothing."""
        used = {name for s in self.statements.all for name in s.psort.parents}
        used.update(settings.tops().values())
        for kind, psort, scope, place, target in self.statements.all:
            if place.file == ours or kind == "dictionary":
                continue
            mentions = [(p.name, link.place) for link in psort.links for p in link.parents]
            mentions += [(target, place)] * bool(target)
            if ENTRY_NAME.fullmatch(psort.name) or target:
                if scope.dictionary and not self._is_in_use(scope.dictionary):
                    continue
                mentions.append((psort.name, place))
            elif kind == "psort" and psort.name not in used and self.dictionary.senses(psort.name):
                hint = f"to correct the word, write {psort.name}_n_1 or another sense's number"
                message = f"nothing inherits from the psort {psort.name}; {hint}"
                self.warnings.append(self.statements.error(message, place))
            for name, at in mentions:
                self._check_name(name, at)

    def _is_in_use(self, dictionary: str) -> bool:
        return Path(dictionary).name in self.dictionary.name.split("+")

    def _check_name(self, name: str, place: Place) -> None:
        lexicon = name.rpartition(":")[0]
        if lexicon and lexicon not in self._others and not sense_named(self.dictionary, name):
            beside = Path(place.file).parent / lexicon
            try:
                dictionary = open_dictionary([beside if os.path.isfile(beside) else lexicon])  # noqa: PTH113
            except SourceError:
                raise
            except (PatrError, ValueError) as error:
                raise self.statements.error(str(error), place) from None
            self._others[lexicon] = Acquirer(dictionary, self.statements, f"{lexicon}:")
        if not self.has(name):
            hint = did_you_mean(name, self.statements.psorts)
            if self.dictionary.senses(name, "n"):
                hint = f"; an entry's name is like {name}_n_1"
            raise self.statements.error(f"there is no entry or psort called {name}{hint}", place)
