"""The last stage of a look-up: the feature structures that a grammar makes of a sense's entries.

Boguraev and Briscoe (1987), figure 11.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from ldoce_bridge.morphology import tags
from ldoce_bridge.provider import lexicon_for
from ldoce_bridge.senses import Dictionary, Sense
from patr import Entry, FeatureStructure, Grammar, to_data
from patr.parsing.vocabulary import Vocabulary


@dataclass(frozen=True)
class Realised:
    """One entry under a grammar. If it has no structure, `unused` says why."""

    form: str
    entry: Entry
    structures: tuple[FeatureStructure, ...]
    unused: str = ""

    def to_json(self) -> dict[str, Any]:
        return {
            "form": self.form,
            "frame": self.entry.frame,
            "templates": list(self.entry.templates),
            "features": [to_data(structure) for structure in self.structures],
            **({"unused": self.unused} if self.unused else {}),
        }


class Realiser:
    """Builds the entries of single senses, as the parser would."""

    def __init__(self, dictionary: Dictionary, grammar: Grammar) -> None:
        self.grammar = grammar
        self._lexicon = lexicon_for(dictionary, grammar)
        self._vocabulary = Vocabulary(grammar, self._lexicon)

    def of_sense(self, sense: Sense, inflections: Sequence[str] = ()) -> list[Realised]:
        """The entry for each frame of a sense: in one of `inflections` if it has one."""
        uses = self._lexicon.uses.of_sense(sense)
        has = [tags(sense.pos)[use.tag].template for use in uses]
        inflection = next((name for name in (*inflections, *has) if name in has), "")
        order = list(dict.fromkeys(str(use.frame) for use in uses))
        found: dict[tuple[str, tuple[str, ...]], Realised] = {}
        for form in dict.fromkeys(use.form for use in uses):
            for entry in self._lexicon.entries(form):
                word = entry.lexeme
                is_mine = word and (word.lemma, word.pos) == (sense.lemma, sense.pos)
                if is_mine and sense.number in entry.senses and entry.templates[-1] == inflection:
                    key = (entry.frame, entry.templates)
                    found[key] = found.get(key) or self._realised(form, entry, sense.number)
        places = {frame: place for place, frame in enumerate(order)}
        return sorted(found.values(), key=lambda item: places.get(item.entry.frame, len(order)))

    def _realised(self, form: str, entry: Entry, number: int) -> Realised:
        vocabulary = self._vocabulary
        if missing := [name for name in entry.requires if name not in self.grammar.templates]:
            return Realised(form, entry, (), f"the grammar does not define {' or '.join(missing)}")
        if entry not in vocabulary.entries(form):
            return Realised(form, entry, (), f"the grammar's own {form!r} hides it")
        words = [word for word in vocabulary.words_of_entry(form, entry) if number in word.senses]
        structures = dict.fromkeys(vocabulary.structure(word, [number]) for word in words)
        unused = "" if structures else "its templates do not unify"
        return Realised(form, entry, tuple(structures), unused)
