"""TDL, the language of the LKB's grammars (Copestake 2002), as PyDelphin reads it.

Types are put in lower case and features in upper case, since TDL does not tell the cases apart.
"""

import re
import warnings
from collections.abc import Iterator
from pathlib import Path as FilePath
from tempfile import TemporaryDirectory
from typing import Any, NamedTuple

from patr.errors import Place, SourceError
from patr.features.terms import Path
from patr.files import Source
from patr.grammar.statements import Condition, Equation, Use, Variable
from patr.limits import current_limits

TOP = "*top*"
LIST, EMPTY_LIST = "*list*", "*null*"
FULL_GRAMMAR = "belongs to a full DELPH-IN grammar, which patr does not run: use the LKB or ACE"

_NAME = r"""[^\s!"#$%&'(),./:;<=>\[\]^|]+"""
_TOKEN = re.compile(
    r'(?P<comment>;[^\n]*|\#\|[\s\S]*?\|\#|"""[\s\S]*?""")'
    rf'|"(?:[^"\\\n]|\\.)*"|[#\'%]?{_NAME}|:[=<+]|<!|!>|\S'
)
_SPELLING = (
    "this is a spelling rule, and patr does not run spelling rules: take them out, and give each"
    " inflected form an entry of its own"
)
_UNSUPPORTED = {
    "%": _SPELLING,
    "%suffix": _SPELLING,
    "%prefix": _SPELLING,
    "^": f"a regular expression {FULL_GRAMMAR}",
    "/": "patr does not read TDL's default values; for inheritance by default it has psorts",
}


class Definition(NamedTuple):
    """A type or an instance. `status` is what an enclosing `:begin` says of it, if anything."""

    name: str  # as written
    conditions: tuple[Condition, ...]
    place: Place
    documentation: str
    status: str
    is_addendum: bool


class Inclusion(NamedTuple):
    file: str
    status: str
    place: Place


def read_tdl(source: Source) -> list[Definition | Inclusion]:
    from delphin import tdl

    tokens = [m for m in _TOKEN.finditer(source.text) if not m["comment"]]
    _check(source, tokens)
    events = _events(source, _as_pydelphin_wants(source.text, tokens))
    starts = [n - 1 for n, token in enumerate(tokens) if token[0] in (":=", ":<", ":+")]
    spans = iter(zip(starts, [*starts[1:], len(tokens)], strict=False))
    statuses = [""]
    items: list[Definition | Inclusion] = []
    for event, item, line in events:
        place = Place(source.name, line)
        if event == "BeginEnvironment":
            if not isinstance(item, tdl.TypeEnvironment | tdl.InstanceEnvironment):
                raise source.error(f"a configuration {FULL_GRAMMAR}", line)
            statuses.append(getattr(item, "status", "type").lower())
        elif event == "EndEnvironment" and len(statuses) > 1:
            statuses.pop()
        elif event == "FileInclude":
            items.append(Inclusion(item.value, statuses[-1], place))
        elif isinstance(item, tdl.TypeDefinition):
            start, end = next(spans, (0, 0))
            body = _Body(source, tokens[start:end], place)
            items.append(
                Definition(
                    str(item.identifier),
                    tuple(body.conditions(item.conjunction, ())),
                    body.place,
                    " ".join((item.documentation() or "").split()),
                    statuses[-1],
                    isinstance(item, tdl.TypeAddendum),
                )
            )
    return items


def _check(source: Source, tokens: list[re.Match[str]]) -> None:
    """Find what we do not run, and the bracket that PyDelphin would miss much later."""
    closers = {"[": "]", "<": ">", "<!": "!>"}
    opened: list[re.Match[str]] = []
    limits = current_limits()
    for token in tokens:
        text = token[0]
        if text in _UNSUPPORTED:
            raise source.error_at(_UNSUPPORTED[text], token.start())
        if text in closers:
            opened.append(token)
            if len(opened) > limits.nesting:
                raise limits.exceeded("nesting", source.place(token.start()))
        elif text in closers.values():
            if not opened:
                raise source.error_at(f"this {text} closes nothing", token.start())
            if closers[(opener := opened.pop())[0]] != text:
                line = source.place(opener.start()).line
                message = f"expected {closers[opener[0]]}, to close the {opener[0]} of line {line}"
                raise source.error_at(message, token.start())
        elif text == ":=" and opened:
            break
    if opened:
        raise source.error_at(f"this {opened[-1][0]} is never closed", opened[-1].start())


def _as_pydelphin_wants(text: str, tokens: list[re.Match[str]]) -> str:
    """The LKB lets an instance name no type, and takes 'word for a string. No line moves."""
    pieces, done = [], 0
    for token, following in zip(tokens, [*tokens[1:], None], strict=False):
        if token[0] == ":=" and following and following[0][0] in "[#":
            replacement = f":= {TOP} &"
        elif token[0][0] == "'" and len(token[0]) > 1:
            replacement = f'"{token[0][1:]}"'
        else:
            continue
        pieces += [text[done : token.start()], replacement]
        done = token.end()
    return "".join([*pieces, text[done:], "\n"])


def _events(source: Source, text: str) -> list[tuple[str, Any, int]]:
    from delphin import tdl

    events: list[tuple[str, Any, int]] = []
    # PyDelphin reads only files, and the user's may be in any encoding.
    with TemporaryDirectory() as folder, warnings.catch_warnings(action="ignore"):
        file = FilePath(folder, "clean.tdl")
        file.write_text(text, encoding="utf-8", errors="replace")
        try:
            events.extend(tdl.iterparse(file))
        except Exception as error:  # it lets several kinds out on broken input
            raise _syntax_error(source, error, events[-1][2] if events else 0) from None
    return events


def _syntax_error(source: Source, error: Exception, last_good: int) -> SourceError:
    later = (n for n, line in source.lines() if n > last_good and re.match(r"[^;]*:[=<+]", line))
    line = getattr(error, "lineno", None) or next(later, max(last_good, 1))
    message = (
        str(getattr(error, "message", None) or "this is not TDL").rstrip(".").replace(":", "", 1)
    )
    if message.strip() == "expected":
        message = "expected a full stop at the end of this definition"
    return source.error(message.replace("a TDL conjunction term", "a value"), line)


class _Body:
    """Turns one definition's terms into conditions, each with the place where its value stands."""

    def __init__(self, source: Source, tokens: list[re.Match[str]], place: Place) -> None:
        self._source = source
        self._tokens = tokens[2:]
        self._texts = [token[0].lower() for token in self._tokens]
        self._next = 0
        self.place = self._last = source.place(tokens[0].start()) if tokens else place

    def _find(self, text: str) -> Place:
        """PyDelphin keeps no places, but gives the terms nearly in the order written."""
        for start in (self._next, 0):
            try:
                index = self._texts.index(text.lower(), start)
            except ValueError:
                continue
            self._next = index + 1
            self._last = self._source.place(self._tokens[index].start())
            break
        return self._last

    def conditions(self, term: Any, path: Path) -> Iterator[Equation | Use]:
        from delphin import tdl

        if len(path) > current_limits().nesting:
            raise current_limits().exceeded("nesting", self._last)
        if term is None:
            yield Use(EMPTY_LIST, path, self._last)
        elif isinstance(term, tdl.Conjunction):
            # Types first: they say best what a later feature clashes with.
            parts = [list(self.conditions(part, path)) for part in term.terms]
            for part in sorted(parts, key=lambda part: part[0].path != path):
                yield from part
        elif isinstance(term, tdl.String):
            yield Equation(path, re.sub(r"\\(.)", r"\1", str(term)), self._find(f'"{term}"'))
        elif isinstance(term, tdl.TypeIdentifier):
            yield Use(term.lower(), path, self._find(term))
        elif isinstance(term, tdl.Coreference):
            if term.identifier is None:
                yield Equation(path, Variable(f"end of list {id(term)}"), self._last)
            else:
                name = f"#{term.identifier}".lower()
                yield Equation(path, Variable(name), self._find(name))
        elif features := term.features():
            for dotted, value in features:
                steps = tuple(dotted.upper().split("."))
                if steps[0] not in ("FIRST", "REST", "LIST", "LAST"):
                    self._find(steps[0])
                yield from self.conditions(value, path + steps)
        elif isinstance(term, tdl.ConsList):
            yield Use(EMPTY_LIST if term.terminated else LIST, path, self._last)
        else:
            yield Equation(path, {}, self._last)
