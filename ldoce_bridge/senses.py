"""What every dictionary gives, whatever its source: senses with Longman codes."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, Protocol

PARTS_OF_SPEECH = ("n", "v", "adj", "adv")
# Of a Longman box code, counting from 0: a noun's class or a verb's subject, and a verb's object.
CLASS_BOX, OBJECT_BOX = slice(4, 5), slice(9, 10)


@dataclass(frozen=True, slots=True)
class Coding:
    """A code field and where it came from.

    A sense's codings apply in order. A field whose items are signed (`+V3;-T5`) amends the codes
    before it, and any other replaces them. `types` is a stated semantic type, as written between
    the braces of a `.dict` line.
    """

    field: str
    origin: str
    types: str = ""


@dataclass(frozen=True, slots=True)
class Sense:
    lemma: str  # in the dictionary's own case, with spaces between words
    pos: str  # one of PARTS_OF_SPEECH
    number: int
    source: str  # the dictionary that `number` belongs to
    definition: str = ""
    codings: tuple[Coding, ...] = ()
    head_codes: str = ""  # the codes at the head of the entry, which the first coding inherits
    phrasal: str = ""  # what follows "v" in the part of speech: "adv", "prep" or "adv prep"
    examples: tuple[str, ...] = ()
    frequency: int = 0
    homograph: int = 0
    pronunciation: str = ""
    subject_code: str = ""
    box_codes: str = ""
    key: str = ""  # a wordnet's sense key
    synset: str = ""
    lexical_class: str = ""  # a wordnet's lexicographer file, such as "noun.animal"
    # Whatever else the source holds, ready for JSON: sub-definitions, cross-references, labels.
    details: Mapping[str, Any] = field(default_factory=dict, compare=False)


@dataclass(frozen=True, slots=True)
class Inflection:
    """A listed form of a lemma.

    `tag` is plural, third, past, past-participle, ing, comparative or superlative.
    """

    form: str
    lemma: str
    pos: str
    tag: str


class Dictionary(Protocol):
    @property
    def name(self) -> str: ...

    def senses(self, headword: str, pos: str | None = None) -> Sequence[Sense]:
        """The senses of a headword, whatever its case, by part of speech and number."""

    def all_senses(self, pos: str | None = None) -> Iterator[Sense]:
        """Every sense, streamed in a fixed order."""

    def headwords(self, prefix: str = "", pos: str | None = None) -> Iterable[str]:
        """The headwords that begin with `prefix`, in lower case and in order."""

    def related(self, sense: Sense, relation: str) -> Sequence[Sense]:
        """The senses that a link of the dictionary leads to; none if it has no such links.

        Relations have WN-LMF's names (hypernym, instance_hypernym, hyponym, mero_part,
        mero_substance, derivation, pertainym, ...), with "synonym" for the rest of the synset.
        """

    def inflections(self, form: str) -> Sequence[Inflection]:
        """The listed inflections that are spelt `form`."""

    def forms(self, lemma: str, pos: str) -> Sequence[Inflection]:
        """The listed inflections of a lemma."""
