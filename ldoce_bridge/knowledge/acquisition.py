"""From a sense of a dictionary to its unexpanded entry (Copestake 1992, sections 2 and 5.2)."""

from collections.abc import Iterator, Sequence
from functools import cached_property, lru_cache

from ldoce_bridge.definitions import Analyser, Analysis, classes, genus_senses
from ldoce_bridge.frames import sense_frames
from ldoce_bridge.knowledge.differentia import DEFINITION, qualia_equations
from ldoce_bridge.knowledge.disambiguation import GenusChooser, Hints
from ldoce_bridge.knowledge.names import entry_name, sense_named
from ldoce_bridge.knowledge.settings import LANGUAGE, genus_words, tops
from ldoce_bridge.knowledge.statements import Statements
from ldoce_bridge.senses import CLASS_BOX, OBJECT_BOX, Dictionary, Sense
from patr.errors import Place, SourceError
from patr.features.structure import FeatureStructure
from patr.features.terms import Path
from patr.grammar.statements import Equation
from patr.typed.psorts import Inheritance, Parent, Psort, Tentative

RQS: Path = ("rqs",)
HEADWORD = Place("the headword")
_COUNT_TYPES = {"C": "lex-count-noun", "U": "lex-uncount-noun"}
_MOST_SYNSETS = 120_000

# The names of a sense's parents, and its differentia.
_Acquired = tuple[tuple[str, ...], tuple[Tentative, ...]]


class Acquirer:
    """Writes the entries of one dictionary. `prefix` goes before its names: `builtin:`."""

    def __init__(self, dictionary: Dictionary, statements: Statements, prefix: str = "") -> None:
        self.dictionary = dictionary
        self.prefix = prefix
        self._statements = statements
        self._by_synset: dict[tuple[str, str], list[tuple[int, Psort]]] = {}
        for name in statements.entry_names:
            if (sense := sense_named(dictionary, name)) and sense.synset:
                corrections = self._by_synset.setdefault((sense.source, sense.synset), [])
                corrections += statements.corrections(sense.source, name)
        self._acquired: dict[str, _Acquired] = {}
        self._described = lru_cache(1024)(self._describe)
        self.chooser = GenusChooser(dictionary, self._stated)

    @cached_property
    def analyser(self) -> Analyser:
        return Analyser(self.dictionary)

    def forget(self) -> None:
        self._acquired.clear()

    def name(self, sense: Sense) -> str:
        return self.prefix + entry_name(sense)

    def psort(self, sense: Sense) -> Psort:
        """What the dictionary says of a sense, with the corrections laid over it."""
        language = self._statements.languages.get(sense.source, LANGUAGE)
        equations = list(self._identity(sense, language))
        links: tuple[Inheritance, ...] = ()
        tentative: tuple[Tentative, ...] = ()
        if sense.pos == "v":
            equations += [Equation(("sem", "pred"), sense.lemma, HEADWORD), *self._selects(sense)]
        elif sense.pos == "n":
            equations += self._coded(sense)
            if language == LANGUAGE:
                parents, tentative = self._from_definition(sense)
                above = tuple(Parent(name, RQS) for name in parents)
                links = (Inheritance(RQS, above, True, DEFINITION),) if above else ()
        psort = Psort(self.name(sense), tuple(equations), links, tentative)
        for correction in self._corrections(sense):
            psort = psort.corrected_by(correction)
        return psort

    def genus(self, sense: Sense, candidates: Sequence[Sense]) -> Sense:
        """The sense of its genus word that a definition means."""
        # The Longman tape can give the number outright.
        word = candidates[0].lemma.lower()
        for reference in self.analyser.analyse_sense(sense).references:
            named = (c for c in candidates if c.number == reference.number)
            if reference.word.lower() == word and (found := next(named, None)):
                return found
        return self.chooser.choose(sense, candidates, self.hints(sense, word))

    def hints(self, sense: Sense, genus: str) -> Hints:
        if sense.lexical_class:
            return Hints()
        usual = self._statements.psorts.get(tops().get(genus, ""))
        return Hints(
            self._described(_about_qualia(usual.equations)) if usual else None,
            "purpose" in self.analyser.analyse_sense(sense).structure,
        )

    def _from_definition(self, sense: Sense) -> _Acquired:
        """A definition is read once for all the synonyms that share it."""
        key = f"{sense.source} {sense.synset}"
        if key in self._acquired:
            return self._acquired[key]
        analysis = self.analyser.analyse_sense(sense)
        found = tuple(self._parents(sense, analysis)), tuple(qualia_equations(analysis.structure))
        if sense.synset and sense.lexical_class and len(self._acquired) < _MOST_SYNSETS:
            self._acquired[key] = found
        return found

    def _corrections(self, sense: Sense) -> list[Psort]:
        """A wordnet's synonyms are one thing: what is said of one's qualia is said of all."""
        own = dict(self._statements.corrections(sense.source, entry_name(sense)))
        for order, psort in self._by_synset.get((sense.source, sense.synset), ()):
            links = tuple(link for link in psort.links if link.path[:1] == RQS)
            own.setdefault(order, Psort(psort.name, _about_qualia(psort.equations), links))
        return [own[order] for order in sorted(own)]

    def _identity(self, sense: Sense, language: str) -> Iterator[Equation]:
        if sense.pos == "n":
            kinds = {frame.kind for frame in sense_frames(sense)}
            type_ = _COUNT_TYPES.get("".join(kinds), "lex-noun-sign")
            yield Equation((), type_, Place("the grammar codes"))
        yield Equation(("orth",), sense.lemma, HEADWORD)
        yield Equation(("sense-id", "language"), language, HEADWORD)
        yield Equation(("sense-id", "dictionary"), sense.source, HEADWORD)
        yield Equation(("sense-id", "sense-no"), str(sense.number), HEADWORD)
        if sense.homograph:
            yield Equation(("sense-id", "homonym-no"), str(sense.homograph), HEADWORD)

    def _coded(self, sense: Sense) -> tuple[Equation, ...]:
        by_class = self._meaning("class", sense.lexical_class, "the class")
        return (*by_class, *self._box(sense, CLASS_BOX))

    def _selects(self, sense: Sense) -> Iterator[Equation]:
        for role, position in (("subject", CLASS_BOX), ("object", OBJECT_BOX)):
            for equation in self._box(sense, position):
                yield equation._replace(path=(role, *equation.path[1:]))

    def _box(self, sense: Sense, position: slice) -> list[Equation]:
        return self._meaning("box", sense.box_codes[position], "the box code")

    def _meaning(self, kind: str, code: str, called: str) -> list[Equation]:
        psort = self._statements.psorts.get(f"{kind}/{code}")
        place = Place(f"{called} {code}")
        return [equation._replace(place=place) for equation in (psort.equations if psort else ())]

    def _stated(self, sense: Sense) -> FeatureStructure | None:
        """What a sense is known to be without reading its definition."""
        equations = self._coded(sense)
        for correction in self._corrections(sense):
            psorts = [
                correction,
                *filter(None, map(self._statements.psorts.get, correction.parents)),
            ]
            types = [e for psort in psorts for e in psort.equations if e.path == RQS]
            equations = tuple(types) or equations
        return self._described(equations)

    def _describe(self, equations: tuple[Equation, ...]) -> FeatureStructure | None:
        try:
            return self._statements.types.describe(equations) if equations else None
        except SourceError:
            return None

    def _parents(self, sense: Sense, analysis: Analysis) -> list[str]:
        """The genus; or, for *a person or animal that*, each of those that it may be."""
        if not sense.lexical_class and sense.number == 1 and sense.lemma in tops():
            return [tops()[sense.lemma]]
        head = analysis.head
        candidates = genus_senses(self.analyser, sense)
        if candidates and candidates[0].lemma.lower() != head:
            # A listed compound need not be meant: a bull is an "adult male", but no man.
            if not self.chooser.clashes(sense, self.genus(sense, candidates)):
                return self._parent(sense, candidates[0].lemma, candidates)
            candidates = self._senses(head, sense)
        if "not" in analysis.structure or head in genus_words("empty"):
            return []
        first = self._parent(sense, head, candidates)
        others = [
            self._parent(sense, word, self._senses(word, sense))
            for word in classes(analysis.structure)[1:]
            if word not in genus_words("empty")
        ]
        return list(dict.fromkeys(first + [name for names in others for name in names]))

    def _senses(self, word: str, of: Sense) -> list[Sense]:
        """The senses of a word that can be the parent of another, which its synonyms cannot."""
        senses = self.dictionary.senses(word, "n")
        return [s for s in senses if s != of and not (s.synset and s.synset == of.synset)]

    def _parent(self, sense: Sense, word: str, candidates: Sequence[Sense]) -> list[str]:
        if not candidates:
            return [tops()[word]] if word in tops() else []
        chosen = self.genus(sense, candidates)
        if word in genus_words("relational") and not self.chooser.is_alike(sense, chosen):
            return []
        return [self.name(chosen)]


def _about_qualia(equations: Sequence[Equation]) -> tuple[Equation, ...]:
    return tuple(equation for equation in equations if equation.path[:1] == RQS)
