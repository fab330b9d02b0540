"""The definition analyser of Alshawi (1987), "Processing dictionary definitions with phrasal
pattern hierarchies".
"""

from dataclasses import dataclass, field, replace
from functools import lru_cache
from pathlib import Path
from typing import Any

from ldoce_bridge.data import GRAMMARS
from ldoce_bridge.definitions.building import Builder
from ldoce_bridge.definitions.matching import Attempt, Match, Matcher
from ldoce_bridge.definitions.rules import PatternGrammar
from ldoce_bridge.definitions.structures import PREVIOUS_SENSE, Structure, head_of
from ldoce_bridge.definitions.tagging import Tagger
from ldoce_bridge.definitions.text import Reference, Words
from ldoce_bridge.definitions.vocabulary import Token, Vocabulary
from ldoce_bridge.definitions.word_lists import WordLists
from ldoce_bridge.senses import PARTS_OF_SPEECH, Dictionary, Sense
from patr.errors import PatrError
from patr.files import StrPath

PATTERNS = GRAMMARS / "definitions"
_KINDS = (".patterns", ".structures", ".words", ".tags")
# How many senses deep a cross-reference or a previous sense is opened.
_OPENED = 3


@dataclass(frozen=True, slots=True)
class Analysis:
    """What was recovered from one definition. Treat `structure` as read-only."""

    text: str
    pos: str
    structure: Structure
    tokens: list[Token] = field(default_factory=list, repr=False)
    match: Match | None = field(default=None, repr=False)
    attempts: list[Attempt] = field(default_factory=list, repr=False)
    references: list[Reference] = field(default_factory=list, repr=False)

    @property
    def head(self) -> str:
        """The semantic head as a lemma; empty if there is none, as for most adverbs."""
        return head_of(self.structure)

    @property
    def rule(self) -> str:
        return self.match.rule.name if self.match else ""

    def to_json(self) -> dict[str, Any]:
        result: dict[str, Any] = {
            "pos": self.pos,
            "definition": self.text,
            "head": self.head or None,
            "structure": self.structure,
            "rule": self.rule or None,
        }
        if not self.structure:
            result["note"] = self.note
        return result

    @property
    def note(self) -> str:
        """Why the structure is empty, if it is."""
        if self.structure:
            return ""
        return "no pattern matches this definition" if self.text.strip() else "no definition"


class Analyser:
    """Analyses definitions with the patterns in a folder or file; by default, those for English.

    The dictionary gives parts of speech and frequencies, and the entries that a definition
    refers to. Its links between senses are never read.
    """

    def __init__(self, dictionary: Dictionary, patterns: StrPath | None = None) -> None:
        files = grammar_files(patterns)
        lists = WordLists([*files[".tags"], *files[".words"]])
        self.dictionary = dictionary
        self.grammar = PatternGrammar(files[".patterns"], files[".structures"], lists.features)
        self.vocabulary = Vocabulary(lists, dictionary)
        self.tagger = Tagger(lists, self.vocabulary)
        self._remembered = lru_cache(maxsize=1024)(self._analyse_sense)

    def analyse(self, text: str, pos: str) -> Analysis:
        """Analyse the text of a definition of a noun, verb, adjective or adverb."""
        if pos not in PARTS_OF_SPEECH:
            raise PatrError(f"{pos!r} is not a part of speech; use {', '.join(PARTS_OF_SPEECH)}")
        proper, references = self.tagger.splitter.references(text, pos)
        words = self.tagger.splitter.split(proper)
        capitals = [word for word in words.forms if word[:2].isupper() and not proper.isupper()]
        analysis = self._match(words, pos)
        if pos == "adv" and not analysis.structure:
            # What is a hedge elsewhere may be all there is here: "not often".
            analysis = self._match(self.tagger.splitter.split(proper, hedges=True), pos)
        structure = analysis.structure
        if references and not structure:
            structure["class"] = references[0].word
        references += map(Reference, filter(None, map(self.vocabulary.referent, capitals)))
        references = list(dict.fromkeys(references))
        if references:
            structure["cross-reference"] = [{"class": found.word} for found in references]
        return replace(analysis, text=text, references=references)

    def _match(self, words: Words, pos: str) -> Analysis:
        words = self.tagger.with_names(self.tagger.without_asides(words, pos))
        tokens = self.tagger.tag(words, pos)
        while True:
            try:
                match, attempts = Matcher(tokens).descend(self.grammar, pos)
                builder = Builder(self.grammar, self.vocabulary, tokens)
                return Analysis(
                    "", pos, builder.build(match) if match else {}, tokens, match, attempts
                )
            except RecursionError:
                # A list too long for the stack: its first half still gives the head.
                if not tokens:
                    raise
                tokens = tokens[: len(tokens) // 2]

    def analyse_sense(self, sense: Sense) -> Analysis:
        """Analyse a sense's definition, and open the senses that it leans on under `means`."""
        return self._remembered(sense, _OPENED)

    def _analyse_sense(self, sense: Sense, depth: int) -> Analysis:
        analysis = self.analyse(sense.definition, sense.pos)
        structure = analysis.structure
        if not sense.definition.strip() and (root := self.vocabulary.root(sense.lemma, sense.pos)):
            structure["derived-from"] = root
        related = structure.get("related-to")
        if related and related[0].get("class") == PREVIOUS_SENSE:
            previous = self._previous(sense)
            if previous is None and sense.source:
                del related[0]
                if not related:
                    del structure["related-to"]
            elif previous and depth:
                related[0]["means"] = [self._remembered(previous, depth - 1).structure]
        for reference, part in zip(
            analysis.references, structure.get("cross-reference", ()), strict=True
        ):
            target = self._referred(reference, sense)
            if target and depth and (meaning := self._remembered(target, depth - 1).structure):
                part["means"] = [meaning]
        if analysis.references and not analysis.match:
            # A definition that only points elsewhere means what that entry means.
            pointers = structure["cross-reference"]
            if "means" in pointers[0]:
                structure = {**pointers[0].pop("means")[0], "cross-reference": pointers}
        return replace(analysis, structure=structure)

    def _previous(self, sense: Sense) -> Sense | None:
        # A wordnet's senses are in order of frequency, and none leans on its neighbour.
        if sense.synset:
            return None
        earlier = [
            other
            for other in self.dictionary.senses(sense.lemma, sense.pos)
            if other.homograph == sense.homograph and other.number < sense.number
        ]
        return earlier[-1] if earlier else None

    def _referred(self, reference: Reference, sense: Sense) -> Sense | None:
        senses = self.dictionary.senses(reference.word)
        fitting = (s for s in senses if s != sense and reference.number in (0, s.number))
        return min(fitting, key=lambda other: other.pos != sense.pos, default=None)


def unlisted_sense(definition: str, pos: str = "n", lemma: str = "") -> Sense:
    """A sense for a definition that is in no dictionary, so that it can be placed under a genus."""
    return Sense(lemma, pos, 0, "", definition)


def grammar_files(patterns: StrPath | None = None) -> dict[str, list[Path]]:
    """The files of each kind: those of the folder or stem that is named, or else our own."""
    own = {kind: sorted(PATTERNS.glob(f"*{kind}")) for kind in _KINDS}
    if patterns is None:
        return own
    path = Path(patterns)
    try:
        beside = sorted(path.iterdir() if path.is_dir() else path.parent.iterdir())
        if not path.is_dir():
            path.stat()
            beside = [file for file in beside if file.stem == path.stem]
    except OSError as error:
        raise PatrError(f"{path}: cannot read it: {error.strerror}") from None
    given = {kind: [file for file in beside if file.suffix.lower() == kind] for kind in _KINDS}
    if not any(given.values()):
        raise PatrError(f"{path}: expected files that end in {', '.join(_KINDS)}")
    return {kind: given[kind] or own[kind] for kind in _KINDS}
