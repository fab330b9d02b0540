"""The concept types of words, read off the dictionary's taxonomy: Martin's lexicon."""

from collections.abc import Sequence
from functools import lru_cache

from ldoce_bridge.concepts.domain import Domain, Root
from ldoce_bridge.definitions import Analyser
from ldoce_bridge.dictionaries import BUILTIN_FILE, open_builtin
from ldoce_bridge.senses import Sense
from ldoce_bridge.store.imports import BUILTIN

# Only a word's commoner senses are likely in a definition. A second type must be commoner still.
_SENSES, _SECOND_TYPE_SENSES = 4, 2
_LONGEST_CHAIN = 8
_REMEMBERED = 50_000
_UP = ("hypernym", "instance_hypernym")


class Taxonomy:
    """A sense has the type of its nearest ancestor that the domain names.

    The built-in dictionary's links give ancestors. A sense from any other dictionary leads there
    by its own links if it has them, and otherwise by the genus of its definition.
    """

    def __init__(self, domain: Domain, analyser: Analyser, glossary: Sequence[Sense]) -> None:
        self._glossary: dict[str, list[Sense]] = {}
        for entry in glossary:
            self._glossary.setdefault(entry.lemma.lower(), []).append(entry)
        self._domain = domain
        self._analyser = analyser
        self._own = analyser.dictionary
        self._builtin = self._own
        if self._own.name != BUILTIN and BUILTIN_FILE.is_file():
            self._builtin = open_builtin()
        self.types = lru_cache(_REMEMBERED)(self._types)
        self.noun_of = lru_cache(_REMEMBERED)(self._noun_of)
        self.ancestors = lru_cache(_REMEMBERED)(self._ancestors)
        self._by_synset: dict[str, tuple[int, str]] = {}
        for root in domain.roots:
            self._check(root)

    def _check(self, root: Root) -> None:
        sources = [self._builtin] if root.number else [self._builtin, self._own]
        numbers = {sense.number for each in sources for sense in each.senses(root.word, "n")}
        if root.form and not (root.number in numbers or (numbers and not root.number)):
            sense = f"sense {root.number} of the " if numbers else ""
            raise root.form.error(f"{sources[-1].name} has no {sense}noun {root.word!r}")

    def is_listed(self, noun: str) -> bool:
        lists = self._analyser.vocabulary.lists
        if noun in self._domain.words or noun in self._glossary:
            return True
        return lists(noun, "n") or lists(noun.replace("-", ""), "n")

    def base_form(self, words: str) -> str:
        """A filler as a user may type it, in the form that frames hold: *joints* is *joint*."""
        *modifiers, last = words.split()
        readings = self._analyser.vocabulary.readings(last)
        plurals = (token.lemma for token, _ in readings if token.tag == "pl")
        singular = " ".join([*modifiers, next(plurals, last)])
        return words if any(self.types(words)) and not any(self.types(singular)) else singular

    def sense_types(self, sense: Sense, depth: int = _LONGEST_CHAIN) -> tuple[str, ...]:
        if sense.source == BUILTIN and sense.synset:
            return tuple(filter(None, [self._nearest(sense)[1]]))
        for parent in self._parents(sense) if depth else ():
            if parent != sense.lemma.lower() and (found := self.types(parent, depth - 1)):
                return found
        return ()

    def _types(self, noun: str, depth: int = _LONGEST_CHAIN) -> tuple[str, ...]:
        """The types that a noun may have. The first is empty if its commonest sense has none."""
        domain = self._domain
        if stated := domain.words.get(noun) or domain.roots.get(Root(noun, 0)):
            return (stated,)
        found: list[str] = []
        for rank, sense in enumerate(self._senses(noun)):
            types = self.sense_types(sense, depth)
            if not any(found) or rank < _SECOND_TYPE_SENSES or domain.name in types:
                found += types or [""]
        if not any(found):
            found = [name for ending, name in domain.endings.items() if noun.endswith(ending)]
        return tuple(dict.fromkeys(found))

    def _senses(self, noun: str) -> Sequence[Sense]:
        builtin = self._builtin.senses(noun, "n") or self._builtin.senses(
            noun.replace("-", ""), "n"
        )
        # "Begin" the statesman is no sense of "begin".
        builtin = [sense for sense in builtin if sense.lemma.islower()] or builtin
        own: Sequence[Sense] = () if self._own is self._builtin else self._own.senses(noun, "n")
        # Another wordnet would only repeat the built-in one.
        own = [sense for sense in own if not (sense.synset and builtin)]
        return [*self._glossary.get(noun, ()), *own, *builtin][:_SENSES]

    def _parents(self, sense: Sense) -> list[str]:
        relations = _UP if sense.synset else ()
        linked = [above.lemma.lower() for up in relations for above in self._own.related(sense, up)]
        if linked:
            return linked
        analysis = self._analyser.analyse_sense(sense)
        return list(filter(None, [analysis.structure.get("compound"), analysis.head]))

    def _nearest(self, sense: Sense) -> tuple[int, str]:
        """How many links above a built-in sense its type is named, and that type."""
        if sense.synset not in self._by_synset:
            self._by_synset[sense.synset] = (0, "")  # WordNet has a loop or two.
            self._by_synset[sense.synset] = self._find_nearest(sense)
        return self._by_synset[sense.synset]

    def _find_nearest(self, sense: Sense) -> tuple[int, str]:
        roots, related = self._domain.roots, self._builtin.related
        for member in (sense, *related(sense, "synonym")):
            word = member.lemma.lower()
            if name := roots.get(Root(word, member.number)) or roots.get(Root(word, 0)):
                return 0, name
        above = [self._nearest(parent) for up in _UP for parent in related(sense, up)]
        return min(((links + 1, name) for links, name in above if name), default=(0, ""))

    def _noun_of(self, adjective: str) -> tuple[str, tuple[str, ...]]:
        """The noun that an adjective pertains to, such as *kidney* for *renal*, and its types."""
        for sense in self._builtin.senses(adjective.replace("-", ""), "adj")[:_SECOND_TYPE_SENSES]:
            for noun in self._builtin.related(sense, "pertainym"):
                word = noun.lemma.lower()
                types = self.types(word) if word in self._domain.words else self.sense_types(noun)
                if noun.pos == "n" and types:
                    return word, types
        return "", ()

    def _ancestors(self, noun: str, depth: int = _LONGEST_CHAIN) -> frozenset[str]:
        """The noun, its synonyms and every word above it, in the senses that have its types."""
        words, seen, types = {noun}, set(), self.types(noun)
        senses = self._senses(noun)
        waiting = [s for s in senses if set(self.sense_types(s)) & set(types)] or list(senses[:1])
        while waiting:
            sense = waiting.pop()
            if sense.source != BUILTIN or not sense.synset:
                for parent in self._parents(sense) if depth else ():
                    words |= self.ancestors(parent, depth - 1)
            elif sense.synset not in seen:
                seen.add(sense.synset)
                members = (sense, *self._builtin.related(sense, "synonym"))
                words.update(member.lemma.lower() for member in members)
                waiting += [above for up in _UP for above in self._builtin.related(sense, up)]
        return frozenset(words)
