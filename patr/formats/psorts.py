"""Files of psorts, in the path notation of Copestake (1992).

    Psort dictionary_n_1:  <rqs> < book_n_1 <rqs>  <rqs telic> == refer_v_1 <sem>.

The other statements are `Rule`, for a lexical rule; `Link`, to an entry of another lexicon; and
`Dictionary`, which says whose entries the statements after it name.
"""

import re
from typing import NamedTuple

from patr.errors import Place, SourceError
from patr.features.terms import Path, one_of
from patr.files import Source
from patr.formats.scanning import QUOTED, unquoted
from patr.grammar.statements import Equation, Reference, Value
from patr.limits import current_limits
from patr.typed.lexical_rules import INPUT, OUTPUT
from patr.typed.psorts import Inheritance, Parent, Psort
from patr.typed.system import TypeSystem
from patr.typed.typed_grammar import with_line

VERSION = 1
NO_PARENT = "none"

_LETTER = r'[^\s<>=:;./|"]'
_NAME = rf"{_LETTER}(?:{_LETTER}|[.:/]+(?={_LETTER}))*+"
_TOKEN = re.compile(rf";.*|(?P<path><[^<>=;\n]*>)|(?P<name>{QUOTED}|{_NAME})|==|\S")


class Scope(NamedTuple):
    """The dictionary that a statement is about; with no name, whichever is in use."""

    dictionary: str = ""
    language: str = ""


class PsortStatement(NamedTuple):
    """`kind` is psort, rule, link or dictionary. A link has the other entry as `target`."""

    kind: str
    psort: Psort
    scope: Scope
    place: Place
    target: str = ""


def read_psorts(source: Source, types: TypeSystem) -> list[PsortStatement]:
    """A file's statements. Each equation is checked against the types."""
    try:
        return _Reader(source, types).statements()
    except SourceError as error:
        raise with_line(error, {source.name: source}) from None


class _Reader:
    def __init__(self, source: Source, types: TypeSystem) -> None:
        self._source = source
        self._types = types
        self._tokens = [m for m in _TOKEN.finditer(source.text) if not m[0].startswith(";")]
        self._next = 0
        self._scope = Scope()

    def statements(self) -> list[PsortStatement]:
        if self._accept("format"):
            place, version = self._place, self._name("a version")
            if version != str(VERSION):
                message = f"this file is version {version}, and this release reads version"
                raise SourceError(f"{message} {VERSION}; upgrade to use it", place)
            self._expect(".", "a full stop")
        statements = []
        while self._next < len(self._tokens):
            statements.append(self._statement())
        return statements

    def _statement(self) -> PsortStatement:
        place, target = self._place, ""
        kind = next((k for k in ("psort", "rule", "link", "dictionary") if self._accept(k)), None)
        if kind is None:
            raise self._expected("Psort, Rule, Link or Dictionary")
        psort = Psort(self._name("a name"))
        if kind == "dictionary":
            language = self._name("a language") if self._accept("language") else ""
            self._scope = Scope(psort.name, language)
        elif kind == "link":
            target = self._name("the entry to link to")
        else:
            psort = self._body(psort.name)
        self._expect(".", "a path or a full stop" if kind in ("psort", "rule") else "a full stop")
        if kind == "rule":
            sides = {path[0] for path in _paths_of(psort)}
            if sides != {INPUT, OUTPUT}:
                raise SourceError("a lexical rule describes <in …> and <out …>, and no more", place)
        return PsortStatement(kind, psort, self._scope, place, target)

    def _body(self, name: str) -> Psort:
        documentation = self._name("") if self._peek().startswith('"') else ""
        self._expect(":", "a colon after the name (a name is written like see_off_v_1)")
        equations, links = [], []
        while self._is("path"):
            place, path = self._place, self._path()
            if self._accept("="):
                equations.append(Equation(path, self._value(path), place))
            elif (operator := self._peek()) in ("<", "=="):
                self._next += 1
                links.append(Inheritance(path, self._parents(path), operator == "<", place))
            else:
                raise self._expected("=, < or ==")
        self._types.describe(equations, name)
        return Psort(name, tuple(equations), tuple(links), (), documentation)

    def _value(self, path: Path) -> Value:
        if self._is("path"):
            return Reference(self._path())
        atoms = [self._name("a type, a string or a path")]
        while self._accept("|"):
            atoms.append(self._name("a type"))
        return one_of(atoms)

    def _parents(self, path: Path) -> tuple[Parent, ...]:
        if self._accept(NO_PARENT):
            return ()
        parents: list[Parent] = []
        while not parents or self._accept("/"):
            name = self._name("the name of an entry or a psort")
            # A path after the name is the parent's, unless it begins the next line of the entry.
            has_path = self._is("path") and self._peek(1) not in ("=", "==", "<")
            parents.append(Parent(name, self._path() if has_path else path))
        return tuple(parents)

    def _path(self) -> Path:
        place = self._place
        path = tuple(self._peek()[1:-1].replace(":", " ").split())
        if not path:
            raise SourceError("a path is one or more features between < and >", place)
        if len(path) > current_limits().nesting:
            raise current_limits().exceeded("nesting", place)
        self._types.describe([Equation(path, {}, place)], "this path")
        self._next += 1
        return path

    @property
    def _place(self) -> Place:
        if self._next < len(self._tokens):
            return self._source.place(self._tokens[self._next].start())
        return self._source.place(self._tokens[-1].end())

    def _peek(self, ahead: int = 0) -> str:
        index = self._next + ahead
        return self._tokens[index][0] if index < len(self._tokens) else ""

    def _is(self, kind: str) -> bool:
        return self._next < len(self._tokens) and self._tokens[self._next].lastgroup == kind

    def _accept(self, text: str) -> bool:
        found = self._peek().lower() == text
        self._next += found
        return found

    def _expect(self, text: str, what: str) -> None:
        if not self._accept(text):
            raise self._expected(what)

    def _name(self, what: str) -> str:
        if not self._is("name"):
            raise self._expected(what)
        self._next += 1
        return unquoted(self._peek(-1))

    def _expected(self, what: str) -> SourceError:
        found = repr(self._peek()[:30]) if self._peek() else "nothing more"
        return SourceError(f"expected {what}, but found {found}", self._place)


def _paths_of(psort: Psort) -> list[Path]:
    shared = (e.value.path for e in psort.equations if isinstance(e.value, Reference))
    return [*(e.path for e in psort.equations), *shared, *(link.path for link in psort.links)]
