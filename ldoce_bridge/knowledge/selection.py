"""What nouns are and what verbs ask for, in a form that an untyped grammar can unify.

A type is written as the set of the most specific types under it. Two such sets have a member in
common exactly when the types have a meet.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from functools import lru_cache

from ldoce_bridge.knowledge.base import KnowledgeBase
from ldoce_bridge.knowledge.settings import acquisition
from ldoce_bridge.senses import Sense
from patr.features.structure import FeatureStructure
from patr.features.terms import Path, one_of
from patr.features.unifier import UnificationError, unify
from patr.lexicon import Lexeme
from patr.parsing.selection import Features

# The grammar's parameters for where these go.
NOUN, SUBJECT, OBJECT = "qualia path", "subject qualia path", "object qualia path"
# "Somebody ----s something to somebody": the subject, and the object if there is one.
_WORDNET_FRAME = re.compile(r"(\w+)(?: is)? ----(?:s|ing)(?: (somebody|something)\b)?")


class KnowledgeSelector:
    def __init__(self, knowledge: KnowledgeBase, paths: Mapping[str, Path]) -> None:
        self._knowledge = knowledge
        self._paths = paths
        self._settings = acquisition()["selection"]
        self._leaves = knowledge.types.value_type("rqs").leaves
        self._kinds = lru_cache(4096)(self._kinds_of)
        self._of_sense = lru_cache(20_000)(self._sense_features)

    def of_sense(self, lexeme: Lexeme, sense: int, frame: str) -> Features:
        return self._of_sense(lexeme, sense, frame if lexeme.pos == "v" else "")

    def of_word(self, form: str, category: str) -> Features:
        if category in self._settings["pronoun_categories"]:
            for psort, words in self._settings["pronouns"].items():
                if form.lower() in words.split():
                    return self._features(NOUN, self._knowledge.entry(psort).features.get("rqs"))
        return ()

    def _sense_features(self, lexeme: Lexeme, number: int, frame: str) -> Features:
        senses = self._knowledge.dictionary.senses(lexeme.lemma, lexeme.pos)
        sense = next((s for s in senses if (s.number, s.source) == (number, lexeme.source)), None)
        if sense is None or sense.pos not in ("n", "v"):
            return ()
        entry = self._knowledge.entry(sense).features
        if sense.pos == "n":
            return self._features(NOUN, entry.get("rqs"))
        takes = [part for part in frame.split() if not part.isupper() or part in ("NP", "PP", "AP")]
        has_object = takes[1:2] == ["NP"]
        subjects, objects = self._by_wordnet(sense, has_object)
        features: Features = ()
        # A raised phrase is not the verb's own argument, and a dummy is none at all.
        if takes[:1] == ["NP"] and "(SRaising)" not in takes:
            features += self._features(SUBJECT, entry.get("subject"), subjects)
        if has_object and "(ORaising)" not in takes:
            features += self._features(OBJECT, entry.get("object"), objects)
        return features

    def _by_wordnet(self, sense: Sense, has_object: bool) -> tuple[list[str], list[str]]:
        """The words for the subject and the object in the sense's frames of this kind."""
        matches = map(_WORDNET_FRAME.match, sense.details.get("wordnet_frames", ()))
        frames = [(m[1].lower(), m[2]) for m in matches if m]
        alike = [(subject, object_) for subject, object_ in frames if bool(object_) == has_object]
        return [subject for subject, _ in alike], [object_ for _, object_ in alike if object_]

    def _features(
        self, role: str, qualia: FeatureStructure | None, words: Sequence[str] = ()
    ) -> Features:
        if qualia is None:
            return ()
        kinds, path = self._kinds(qualia), self._paths[role]
        # What a box code or a correction states is used in place of WordNet's words.
        if words and len(kinds) == len(self._leaves):
            kinds = frozenset(kind for word in words for kind in self._meant_by(role, word))
        features = [((*path, "type"), one_of(kinds))] if 0 < len(kinds) < len(self._leaves) else []
        types = self._knowledge.types
        for feature in self._settings["features"]:
            value = types.type_of(qualia, (feature,))
            if qualia.term_at((feature,)) is not None and value is not types.value_type(feature):
                features.append(((*path, feature), one_of(leaf.name for leaf in value.leaves)))
        return tuple(features)

    def _meant_by(self, role: str, word: str) -> Iterator[str]:
        names = self._settings["subject" if role == SUBJECT else "object"].get(word, "top").split()
        return (leaf.name for leaf in self._leaves if any(map(leaf.is_a, names)))

    def _kinds_of(self, qualia: FeatureStructure) -> frozenset[str]:
        kinds = []
        for leaf in self._leaves:
            with suppress(UnificationError):
                unify(qualia, leaf.constraint)
                kinds.append(leaf.name)
        return frozenset(kinds)
