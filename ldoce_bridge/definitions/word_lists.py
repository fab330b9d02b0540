"""The `.words` and `.tags` files: closed classes, lexical features and the costs of tags."""

from collections import defaultdict
from collections.abc import Callable, Sequence
from pathlib import Path

from ldoce_bridge.definitions.notation import Form, phrases, read_forms, suggestion
from ldoce_bridge.definitions.rules import ANY_WORD
from ldoce_bridge.senses import PARTS_OF_SPEECH

GOVERNED, CAPITAL = "governed", "capital"
# A verb with the first of these makes an idiom with any particle that lacks the second.
IDIOMATIC, LITERAL = "idiomatic", "literal"
END = "end"
# Tags that the tokeniser gives, whatever the files say.
_OWN_TAGS = {END, "stop", "open", "close", "comma", "such", "num", "poss", "particle", "name"}


class WordLists:
    def __init__(self, paths: Sequence[Path]) -> None:
        self.discarded: set[str] = set()
        self.specifiers: set[str] = set()
        self.labels: set[str] = set()
        self.phrasal: set[str] = set()
        self.restrictors: set[str] = set()
        self.references: dict[str, list[str]] = {"anywhere": [], "alone": []}
        self.closed: dict[str, dict[str, float]] = {}
        self.open: dict[str, dict[str, float]] = {}
        self.lemmas: dict[str, str] = {}
        self.word_features: dict[str, set[str]] = defaultdict(set)
        self.ending_features: dict[str, set[str]] = defaultdict(set)
        self.tag_features: dict[str, set[str]] = defaultdict(set)
        self.feature_tags: dict[str, str] = {}
        self.exceptions: dict[str, tuple[str, set[str]]] = {}
        self.governors: dict[str, tuple[set[str], tuple[str, ...]]] = {}
        self.retags: dict[tuple[str, str], str] = {}
        self.derivations: list[tuple[str, str, str, str]] = []
        self.guesses: dict[str, list[str]] = {}
        self.readings: dict[tuple[str, str], dict[str, float]] = {}
        self.after: dict[str, dict[str, float]] = defaultdict(dict)
        self.unlisted = 12.0
        self.compound = 0.0
        self.parallel = (0.0, 0.0, 0.0)
        self._likes: dict[str, str] = {}
        self._used_tags: list[Form] = []
        for path in paths:
            for form in read_forms(path):
                self._read(form)
        for new, old in self._likes.items():
            self.after[new] = self.after[old] | self.after[new]
            for row in self.after.values():
                if old in row:
                    row.setdefault(new, row[old])
        self.tags = {*self.after, *_OWN_TAGS}
        for form in self._used_tags:
            if form.word not in self.tags:
                hint = suggestion(form.word, self.tags)
                raise form.error(f"the tag {form.word} has no (after {form.word} ...){hint}")

    @property
    def features(self) -> set[str]:
        """All that a pattern may ask of a word."""
        tables = (self.word_features, self.ending_features, self.tag_features)
        named = {feature for table in tables for found in table.values() for feature in found}
        return {*named, *self.tags, *self.exceptions, ANY_WORD, GOVERNED, CAPITAL}

    def _read(self, form: Form) -> None:
        name, rest = form.split("a declaration, such as (feature NAME word ...),")
        sets = {
            "discard": self.discarded,
            "specifier": self.specifiers,
            "label": self.labels,
            "phrasal": self.phrasal,
            "restrictor": self.restrictors,
        }
        if name in sets:
            sets[name].update(phrases(rest))
        elif name in _DECLARATIONS:
            reader, shape = _DECLARATIONS[name]
            wanted = len(shape.removesuffix(" ...").split())
            if len(rest) < wanted or (len(rest) > wanted and not shape.endswith("...")):
                raise form.error(f"expected ({name} {shape})")
            reader(self, name, rest)
        else:
            hint = suggestion(name, [*sets, *_DECLARATIONS])
            raise form.error(f"there is no declaration called {name}{hint}")

    def _tag(self, form: Form) -> str:
        self._used_tags.append(form)
        return form.atom("a tag")

    def _read_words(self, name: str, rest: list[Form]) -> None:
        table = self.closed if name == "closed" else self.open
        tag, cost = self._tag(rest[0]), rest[1].number()
        for word in phrases(rest[2:]):
            table.setdefault(word, {})[tag] = cost

    def _read_reference(self, _: str, rest: list[Form]) -> None:
        if rest[0].word not in self.references:
            raise rest[0].error("expected anywhere or alone here")
        self.references[rest[0].word] += phrases(rest[1:])

    def _read_lemma(self, _: str, rest: list[Form]) -> None:
        lemma, *forms = phrases(rest)
        self.lemmas.update(dict.fromkeys(forms, lemma))

    def _read_feature(self, _: str, rest: list[Form]) -> None:
        feature, _, needed = rest[0].atom().partition(":")
        if needed:
            self.feature_tags[feature] = needed
        for word in phrases(rest[1:]):
            table = self.ending_features if word[0] == "-" else self.word_features
            table[word.removeprefix("-")].add(feature)

    def _read_all_but(self, _: str, rest: list[Form]) -> None:
        self.exceptions[rest[0].atom()] = (rest[1].atom("a tag or class"), set(phrases(rest[2:])))

    def _read_class(self, _: str, rest: list[Form]) -> None:
        for item in rest[1:]:
            self.tag_features[self._tag(item)].add(rest[0].atom())

    def _read_governs(self, _: str, rest: list[Form]) -> None:
        word, *heads = phrases(rest)
        known, endings = self.governors.get(word, (set(), ()))
        more = [head[1:] for head in heads if head[0] == "-"]
        self.governors[word] = (known | set(heads), (*endings, *more))

    def _read_retag(self, _: str, rest: list[Form]) -> None:
        old, new = self._tag(rest[0]), rest[1].atom("a tag")
        self._likes[new] = old
        self.retags.update({(old, lemma): new for lemma in phrases(rest[2:])})

    def _read_derived(self, _: str, rest: list[Form]) -> None:
        ending, replacement = phrases(rest[:2])
        self.derivations.append((ending, replacement.strip("-"), _pos(rest[2]), _pos(rest[3])))

    def _read_guess(self, _: str, rest: list[Form]) -> None:
        self.guesses[rest[0].atom().strip("-")] = [_pos(item) for item in rest[1:]]

    def _read_reading(self, _: str, rest: list[Form]) -> None:
        costs = self.readings.setdefault((_pos(rest[0]), rest[1].atom()), {})
        for item in rest[2:]:
            if len(item.items) != 2:
                raise item.error("expected (tag cost) here")
            costs[self._tag(item.items[0])] = item.items[1].number()

    def _read_after(self, _: str, rest: list[Form]) -> None:
        row = self.after[rest[0].atom("a tag")]
        for item in rest[1:]:
            if len(item.items) < 2:
                raise item.error("expected (cost tag ...) here")
            row.update(dict.fromkeys(map(self._tag, item.items[1:]), item.items[0].number()))

    def _read_costs(self, name: str, rest: list[Form]) -> None:
        if name == "unlisted":
            self.unlisted = rest[0].number()
        elif name == "compound":
            self.compound = rest[0].number()
        else:
            self.parallel = (rest[0].number(), rest[1].number(), rest[2].number())


def _pos(form: Form) -> str:
    if form.word not in PARTS_OF_SPEECH:
        raise form.error(f"expected one of {', '.join(PARTS_OF_SPEECH)} here")
    return form.word


_DECLARATIONS: dict[str, tuple[Callable[[WordLists, str, list[Form]], None], str]] = {
    "closed": (WordLists._read_words, "TAG COST word ..."),
    "open": (WordLists._read_words, "TAG COST word ..."),
    "reference": (WordLists._read_reference, "WHERE marker ..."),
    "lemma": (WordLists._read_lemma, "LEMMA form ..."),
    "feature": (WordLists._read_feature, "NAME word ..."),
    "all-but": (WordLists._read_all_but, "NAME TAG word ..."),
    "class": (WordLists._read_class, "NAME tag ..."),
    "governs": (WordLists._read_governs, "WORD head ..."),
    "retag": (WordLists._read_retag, "OLD NEW lemma ..."),
    "derived": (WordLists._read_derived, "ENDING REPLACEMENT ROOT-POS POS"),
    "guess": (WordLists._read_guess, "ENDING POS ..."),
    "reading": (WordLists._read_reading, "POS INFLECTION (tag-and-cost) ..."),
    "after": (WordLists._read_after, "TAG (cost-and-tags) ..."),
    "unlisted": (WordLists._read_costs, "COST"),
    "compound": (WordLists._read_costs, "BONUS"),
    "parallel": (WordLists._read_costs, "NEIGHBOUR VERB OPENING"),
}
