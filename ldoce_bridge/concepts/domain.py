"""A domain file: concept types, the frame of slots of each, and clue words (Martin 1992)."""

from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path

from ldoce_bridge.data import GRAMMARS
from ldoce_bridge.definitions.notation import Form, phrases, read_forms, suggestion
from patr.errors import PatrError
from patr.files import StrPath

DOMAINS = GRAMMARS / "concepts"
DEFAULT_DOMAIN = "disease"
ANY = "any"
# The slot that takes a phrase so that nothing further up does, and records no relation.
SILENT = "-"
POSITIONS = HEAD, MODIFIER, SUBJECT, OBJECT = "<head>", "<modifier>", "<subject>", "<object>"
_NOUN_CLUE = "/n"
_MEMBERS = ("under", "words", "endings", "every")


@dataclass(frozen=True, slots=True)
class Root:
    """A word of the taxonomy; `number` is a sense of the built-in dictionary, or 0 for all."""

    word: str
    number: int
    form: Form | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True, slots=True)
class Slot:
    """One way to fill a slot. A filler that fits only as `any` takes the first of `types`."""

    name: str
    types: tuple[str, ...]
    takes_any: bool
    excluded: frozenset[str]


@dataclass(frozen=True, slots=True)
class Derivation:
    """A modifier and a head that together have another type; unless `always`, beside their own."""

    result: str
    modifiers: frozenset[str]
    heads: frozenset[str]
    always: bool


@dataclass
class Domain:
    name: str = ""  # also the type of the terms
    head_types: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)
    roots: dict[Root, str] = field(default_factory=dict)
    words: dict[str, str] = field(default_factory=dict)
    endings: dict[str, str] = field(default_factory=dict)
    every: dict[str, str] = field(default_factory=dict)  # by part of speech
    frames: dict[str, dict[str, list[Slot]]] = field(default_factory=dict)  # by type and clue
    derivations: list[Derivation] = field(default_factory=list)
    empty: set[str] = field(default_factory=set)
    ignored: set[str] = field(default_factory=set)
    generic: set[str] = field(default_factory=set)
    covers: dict[str, set[str]] = field(default_factory=dict)
    clues: set[str] = field(default_factory=set)
    slots: dict[str, None] = field(default_factory=dict)  # the names, in order

    def slots_for(self, concept_type: str, clue: str) -> list[Slot]:
        return self.frames.get(concept_type, {}).get(clue, [])


def noun_clue(noun: str) -> str:
    return noun + _NOUN_CLUE


def domain_names() -> list[str]:
    return sorted(path.stem for path in DOMAINS.glob("*.domain"))


def load_domain(name_or_file: StrPath = DEFAULT_DOMAIN) -> Domain:
    """One of our domains by its name, or a domain file."""
    path, names = Path(name_or_file), domain_names()
    if name_or_file in names:
        path = DOMAINS / f"{name_or_file}.domain"
    elif path.name == str(name_or_file) and not path.suffix and path not in Path().iterdir():
        raise PatrError(
            f"there is no domain or file called {str(path)!r}; the domains are {', '.join(names)}"
        )
    return _Reader(path).domain


class _Reader:
    def __init__(self, path: Path) -> None:
        self.domain = Domain()
        readers: dict[str, Callable[[Form, list[Form]], None]] = {
            "type": self._read_type,
            "domain": self._read_domain,
            "frame": self._read_frame,
            "derive": self._read_derivation,
            "covers": self._read_covers,
            "empty": lambda _, rest: self.domain.empty.update(phrases(rest)),
            "ignore": lambda _, rest: self.domain.ignored.update(phrases(rest)),
            "generic": lambda _, rest: self.domain.generic.update(phrases(rest)),
        }
        forms = read_forms(path)
        for form in forms:
            name, _ = form.split("a declaration, such as (type NAME ...),")
            if name not in readers:
                hint = suggestion(name, list(readers))
                raise form.error(f"there is no declaration called {name}{hint}")
        # Types come first and slots before `covers`, so that the file may have any order.
        for form in sorted(forms, key=lambda form: list(readers).index(form.items[0].word)):
            readers[form.items[0].word](form, form.items[1:])
        if not self.domain.name:
            raise PatrError(f"{path}: there is no (domain TYPE) to say what the terms are")
        if self.domain.name not in self.domain.frames:
            declaration = next(form for form in forms if form.items[0].word == "domain")
            raise declaration.error(f"there is no (frame {self.domain.name} ...)")

    def _type(self, form: Form, name: str = "") -> str:
        name = name or form.atom("a type")
        if name not in self.domain.types:
            raise form.error(f"there is no type {name}{suggestion(name, self.domain.types)}")
        return name

    def _types(self, form: Form) -> list[str]:
        if not form.items:
            raise form.error("expected (type ...) here")
        return [self._type(item) for item in form.items]

    def _read_domain(self, form: Form, rest: list[Form]) -> None:
        if self.domain.name:
            raise form.error("a file has only one (domain ...)")
        if not rest:
            raise form.error("expected (domain TYPE other-type-of-head ...)")
        self.domain.head_types = [self._type(item) for item in rest]
        self.domain.name = self.domain.head_types[0]

    def _read_type(self, form: Form, rest: list[Form]) -> None:
        if not rest:
            raise form.error("expected (type NAME (under word ...) ...)")
        domain, name = self.domain, rest[0].atom("a type's name")
        if name in domain.types or name == ANY:
            raise form.error(f"the type {name} is already defined")
        domain.types.append(name)
        for part in rest[1:]:
            kind, items = part.split("(under word ...)")
            if kind not in _MEMBERS:
                raise part.error(f"expected one of {', '.join(_MEMBERS)} here")
            for item, word in zip(items, phrases(items), strict=True):
                if kind == "under":
                    domain.roots[_root(item, word)] = name
                elif kind == "words":
                    domain.words[word] = name
                elif kind == "endings":
                    domain.endings[word.removeprefix("-")] = name
                elif word in ("adj", "v"):
                    domain.every[word] = name
                else:
                    raise item.error("expected adj or v here")

    def _read_frame(self, form: Form, rest: list[Form]) -> None:
        if len(rest) < 2:
            raise form.error("expected (frame TYPE (slot (type ...) clue ...) ...)")
        frame = self.domain.frames.setdefault(self._type(rest[0]), {})
        for line in rest[1:]:
            name, items = line.split("(slot (type ...) clue ...)")
            if len(items) < 2 or not items[0].items:
                raise line.error(f"expected ({name} (type ...) clue ...)")
            slot = self._slot(name, items[0].items)
            for item, clue in zip(items[1:], phrases(items[1:]), strict=True):
                if clue[0] == "<" and clue not in POSITIONS:
                    raise item.error(f"expected a word or one of {', '.join(POSITIONS)} here")
                frame.setdefault(clue, []).append(slot)
                self.domain.clues.add(clue)
            if name != SILENT:
                self.domain.slots[name] = None

    def _slot(self, name: str, fillers: list[Form]) -> Slot:
        words = [item.atom("a type") for item in fillers]
        types = [self._type(item) for item in fillers if item.word[0] != "-" and item.word != ANY]
        excluded = [self._type(item, item.word[1:]) for item in fillers if item.word[0] == "-"]
        return Slot(name, tuple(types), ANY in words, frozenset(excluded))

    def _read_derivation(self, form: Form, rest: list[Form]) -> None:
        if len(rest) < 3 or [item.word for item in rest[3:]] not in ([], ["if-needed"]):
            raise form.error("expected (derive TYPE (modifier-type ...) (head-type ...) if-needed)")
        modifiers, heads = (frozenset(self._types(item)) for item in rest[1:3])
        derivation = Derivation(self._type(rest[0]), modifiers, heads, always=len(rest) == 3)
        self.domain.derivations.append(derivation)

    def _read_covers(self, form: Form, rest: list[Form]) -> None:
        if len(rest) < 2:
            raise form.error("expected (covers SLOT slot ...)")
        for item in rest:
            if item.atom("a slot") not in self.domain.slots:
                hint = suggestion(item.word, list(self.domain.slots))
                raise item.error(f"there is no slot {item.word}{hint}")
        self.domain.covers.setdefault(rest[0].word, set()).update(item.word for item in rest[1:])


def _root(form: Form, text: str) -> Root:
    word, mark, number = text.partition("#")
    if mark and not (word and number.isascii() and number.isdecimal() and len(number) < 4):
        raise form.error("expected a word, or word#N with the number of a sense")
    return Root(word, int(number or 0), form)
