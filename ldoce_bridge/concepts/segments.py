"""Martin's minimal syntax: cut a tagged definition into word groups and the words between them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ldoce_bridge.concepts.domain import Domain
from ldoce_bridge.definitions import Analyser
from ldoce_bridge.definitions.text import Words
from ldoce_bridge.definitions.vocabulary import Token

_BRACKETS = re.compile(r"\(([^()]*)\)")
_MOST_CLAUSES = 50


@dataclass(slots=True)
class Segment:
    """A group of words with its head last, and what links it to the words before."""

    words: list[Token] = field(default_factory=list)
    kind: str = "n"  # "v" for a verb that is no clue, "adj" for adjectives with no noun
    opens: bool = False  # a sentence, or what follows a semicolon
    joint: str = ""  # "conj" or "comma"
    verb: str = ""  # a clue word: a verb, or an adjective such as *secondary*
    preposition: str = ""
    partitive: bool = False  # the preposition is *of*
    copula: bool = False
    negated: bool = False
    determined: bool = False
    subordinate: bool = False  # it is the subject of a clause after *when* or *in which*
    describes: bool = False  # and that clause is a relative one
    forms: list[str] = field(default_factory=list)

    @property
    def clue(self) -> str:
        return f"{self.verb} {self.preposition}".strip()

    @property
    def is_linked(self) -> bool:
        return bool(self.verb or self.preposition or self.copula)


class Segmenter:
    def __init__(self, domain: Domain, analyser: Analyser) -> None:
        self._clues = domain.clues
        self._clue_words = {clue.split()[0] for clue in domain.clues}
        self._tagger = analyser.tagger
        self._vocabulary = analyser.vocabulary

    def segments(self, text: str) -> list[Segment]:
        text, _ = self._tagger.splitter.references(text, "n")
        found: list[Segment] = []
        for clause in list(self._clauses(text))[:_MOST_CLAUSES]:
            tokens = self._tagger.tag(self._tagger.with_names(clause), "n")
            tokens = [token for token in tokens if token.tag != "stop"]
            found += self._cut([self._as_concept(tokens, at) for at in range(len(tokens))])
        return found

    def without_question_words(self, text: str) -> str:
        words = text.split()
        while words and any(
            token.features & {"interrogative", "be"}
            for token, _ in self._vocabulary.readings(words[0].lower())
        ):
            del words[0]
        return " ".join(words)

    def _clauses(self, text: str) -> Iterator[Words]:
        """Each stretch between full stops and semicolons, less the brackets that are asides."""
        words = self._tagger.splitter.split(_BRACKETS.sub(self._bracketed, text))
        clause = Words()
        for index, form in enumerate([*words.forms, "."]):
            if form in (".", ";"):
                if clause.forms not in ([], [";"]):
                    yield clause
                clause = Words([";"])  # For the tagger, a later clause may begin with a verb.
            elif form not in ("(", ")"):
                if index in words.specified:
                    clause.specified.add(len(clause.forms))
                clause.forms.append("," if form == ":" else form)

    def _as_concept(self, tokens: list[Token], index: int) -> Token:
        """*Wheezing* names a concept, so does *cough* in a list, and *fungi* is a plural."""
        token, wanted = tokens[index], ""
        if token.tag == "pred" or (token.tag == "sg" and not token.form.endswith("s")):
            wanted = "ing" if token.tag == "pred" else "pl"
        elif token.tag == "base" and index > 1 and "head" in tokens[index - 2].features:
            around = [tokens[index - 1], *tokens[index + 1 : index + 2]]
            wanted = "sg" if all("joint" in other.features for other in around) else ""
        others = (reading for reading, _ in self._vocabulary.readings(token.form))
        return next((other for other in others if other.tag == wanted), token)

    def _bracketed(self, found: re.Match[str]) -> str:
        """Keep (especially cattle) and (usually of the skin)."""
        words = self._tagger.splitter.split(found[1])
        if not words.forms:
            return " "
        tags = {token.tag for token, _ in self._vocabulary.readings(words.forms[0])}
        is_place = "prep" in tags and "wh" not in tags
        return f" {found[1]} " if is_place or 0 in words.specified else " "

    def _cut(self, tokens: list[Token]) -> list[Segment]:
        segments = [Segment(opens=True)]
        for index, token in enumerate(tokens):
            segment, features = segments[-1], token.features
            clue = self._clue(tokens, index, segment)
            exemplifies = "exemplify" in features
            kind = "" if clue or exemplifies else _kind(token, segment, tokens[index + 1 :][:1])
            if segment.words and not (kind and _continues(segment, kind, token)):
                segments.append(segment := Segment())
            segment.forms.append(token.form)
            if clue:
                segment.verb, segment.preposition = clue, ""
            elif kind:
                segment.words.append(token)
                segment.kind = kind
            elif "joint" in features or "such" in features or exemplifies:
                segment.joint = "comma" if "comma" in (segment.joint, token.tag) else "conj"
                segment.subordinate |= token.tag == "such" and not exemplifies
            elif features & {"preposition", "to", "particle"}:
                segment.preposition, segment.partitive = token.form, "partitive-link" in features
            elif token.tag == "rel" and not segment.preposition:
                segment.preposition = token.lemma
            segment.copula |= token.tag == "be"
            segment.negated |= token.tag == "not" or bool(features & {"negative", "no"})
            segment.determined |= token.tag == "det"
            segment.subordinate |= token.tag == "wh"
            segment.describes |= "relative-adverb" in features
        return [segment for segment in segments if segment.words]

    def _clue(self, tokens: list[Token], index: int, segment: Segment) -> str:
        """The clue that this word is. The tagger may have taken *causes* for a noun."""
        token = tokens[index]
        if not token.pos and token.tag != "aux":
            return ""
        inside_group = index and tokens[index - 1].features & {"det", "adj", "num", "poss", "prep"}
        if inside_group and "verb" not in token.features:
            return ""
        later = [other for other in tokens[index + 1 : index + 4] if other.tag != "adv"]
        if not later:
            return ""
        for reading, _ in self._vocabulary.readings(token.form):
            if reading.lemma not in self._clue_words or reading.pos == "n":
                continue
            if f"{reading.lemma} {later[0].form}" in self._clues:
                return reading.lemma
            is_verb = "verb" in token.features or not segment.words
            is_active = "active" in reading.features and not later[0].features & {"prep", "be"}
            if (
                reading.lemma in self._clues
                and is_verb
                and is_active
                and token.tag not in ("ed", "adj")
            ):
                return reading.lemma
        # "transmitted accidentally from rats by fleas": the preposition may yet come.
        return token.lemma if "vtrans" in token.features and token.lemma in self._clue_words else ""


def _kind(token: Token, segment: Segment, following: list[Token]) -> str:
    """The kind of group that a word belongs in, or nothing if it stands between groups."""
    features = token.features
    inside = segment.words and "head" not in segment.words[-1].features and segment.kind == "n"
    if token.tag == "pred":
        return "adj"
    if "verb" in features:
        # "a newly discovered virus"
        before_noun = any(word.features & {"noun", "adj"} for word in following)
        opens = inside or (segment.determined and not segment.words)
        return "n" if opens and before_noun else "v"
    if "head" in features or ("premod" in features and token.tag != "adv"):
        return "n"
    return "n" if token.tag == "adv" and inside else ""


def _continues(segment: Segment, kind: str, token: Token) -> bool:
    last = segment.words[-1]
    return kind == segment.kind == "n" and ("head" not in last.features or token.tag == "name")


def format_segments(segments: list[Segment]) -> str:
    """The groups between bars, as in the paper; a double bar is a boundary."""
    parts = (f"{'||' if s.opens else '|'} {' '.join(s.forms)}" for s in segments)
    return " ".join(parts).removeprefix("|| ")
