"""The entries of an XML file, streamed through lxml with no entities, DTD or network.

A parser cannot go on after a mistake, so the text is fed to it an entry at a time. When one is
broken, a new parser is given the start tags that were open and takes over at the next entry.
"""

import codecs
import json
import re
from collections import deque
from collections.abc import Collection, Generator, Iterator
from contextlib import nullcontext
from typing import Any, NamedTuple
from xml.sax.saxutils import quoteattr

from lxml import etree

from ldoce_bridge.sources.inputs import Member
from ldoce_bridge.sources.report import ImportReport
from patr.errors import PatrError, Place, SourceError
from patr.files import decode_source, using_encoding
from patr.limits import current_limits

Element = etree._Element

_BLOCK = 1 << 18
_DECLARATION = re.compile(r"\A\s*<\?xml\s[^>]*\?>")
_QUOTED = "\"[^\"]*\"|'[^']*'"
_DOCTYPE = re.compile(
    rf"""<!DOCTYPE(?:{_QUOTED}|[^[>"'])*+(?:\[(?:<!--.*?-->|{_QUOTED}|[^]"'])*+\]\s*)?>""",
    re.DOTALL,
)
_BARE_AMPERSAND = re.compile(r"(?s)(<!\[CDATA\[.*?(?:]]>|$)|<!--.*?(?:-->|$))|&(?![#\w.:-]+;)")
_DECLARED_ENCODING = re.compile(rb"""\s*<\?xml\s[^>]*encoding\s*=\s*["']([\w.-]+)""")


class BrokenEntryError(Exception):
    """What a reader raises for an entry that it cannot use."""


class Record(NamedTuple):
    name: str  # the tag, without its namespace
    element: Element
    place: Place

    def error(self, cause: object) -> SourceError:
        return SourceError(f"broken {self.name}: {cause}", self.place)


class _Piece(NamedTuple):
    line: int
    text: str


def local_name(element: Element) -> str:
    return element.tag.rpartition("}")[2] if isinstance(element.tag, str) else ""


def text_of(element: Element | None) -> str:
    if element is None:
        return ""
    text = "".join(map(str, element.itertext())) if len(element) else element.text or ""
    return " ".join(text.split())


def read_records(
    member: Member, names: Collection[str], report: ImportReport, inner: Collection[str] = ()
) -> Iterator[Record]:
    """Each outermost element with one of `names`, valid until the next is asked for.

    Those of them that `inner` names may also stand inside another.
    """
    pieces = _pieces(_blocks(member), names, member.name)
    again: deque[_Piece] = deque()
    parser = _Parser(member.name, names, inner)
    reported: set[str] = set()
    owed = 0  # end tags still to come of broken records that hold others
    while True:
        piece = again.popleft() if again else next(pieces, None)
        problem = yield from parser.feed(piece)
        if problem is None:
            if piece is None:
                return
            continue
        if not parser.open_tags and not parser.records:
            raise problem
        unclosed = _unclosed(parser.pending[0].text, names) if inner and parser.pending else 0
        is_debris = owed > 0 and (unclosed < 0 or (unclosed == 0 and not parser.has_begun))
        owed = max(0, owed + unclosed)
        if not is_debris and str(problem) not in reported:
            reported.add(str(problem))
            report.skip(problem)
        again.extendleft(reversed(parser.pending[1:]))
        if not again and (following := next(pieces, None)):
            again.append(following)
        if not again:
            return
        parser = parser.successor()


def _unclosed(text: str, names: Collection[str]) -> int:
    """By how many the start tags of records outnumber their end tags."""
    tags = re.findall(rf"<(/?){_tag_names(names)}(?:\s[^<>]*)?(?<!/)>", text)
    return sum(-1 if slash else 1 for slash in tags)


def _tag_names(names: Collection[str]) -> str:
    return rf"(?:[\w.-]+:)?(?:{'|'.join(names)})"


class _Parser:
    def __init__(self, file: str, names: Collection[str], inner: Collection[str]) -> None:
        self.file = file
        self.names = names
        self.inner = inner
        self.pending: list[_Piece] = []  # what has been fed since the last whole record began
        self.open_tags: list[str] = []  # those around the records
        self.records = 0
        self._is_first = True
        self._offset: int | None = None  # from the parser's line numbers to the file's
        self._depth = 0  # within a record
        self._line = 0
        self._settled = True  # whether all of `pending` has been dealt with
        self._lxml: Any = etree.XMLPullParser(
            events=("start", "end"),
            resolve_entities=False,
            load_dtd=False,
            no_network=True,
            remove_comments=True,
            remove_pis=True,
            collect_ids=False,
        )

    @property
    def has_begun(self) -> bool:
        """Whether the text that is pending begins a record."""
        start = rf"<{_tag_names(self.names)}[\s/>]"
        return any(re.match(start, piece.text) for piece in self.pending[:1])

    def successor(self) -> "_Parser":
        parser = _Parser(self.file, self.names, self.inner)
        parser.open_tags = list(self.open_tags or ["<rest>"])
        parser._lxml.feed("".join(parser.open_tags) + " ")
        deque(parser._lxml.read_events(), maxlen=0)
        parser._is_first = False
        parser.records = self.records
        return parser

    def feed(self, piece: _Piece | None) -> Generator[Record, None, PatrError | None]:
        """Yield the records that a piece completes, and return its mistake. None is the end."""
        problem = None
        try:
            if piece is None:
                self._lxml.close()
            else:
                self._send(piece)
        except etree.XMLSyntaxError as error:
            problem = self._syntax_error(error.lineno or 1, error.msg)
        # lxml lets an undeclared entity pass in silence, although it stops the parser.
        for entry in self._lxml.feed_error_log.filter_from_fatals():
            problem = self._syntax_error(entry.line, entry.message)
            break
        if mistake := (yield from self._events(is_sound=problem is None)):
            return mistake
        if problem and self.has_begun and not self._settled:
            # What is left open shows only where the list of records ends, or the file does.
            place = Place(self.file, self.pending[0].line)
            if self._depth and self._closes_outer(problem):
                return SourceError("this entry is not closed", place)
            if piece is None and (self._depth or problem.place.line > self.pending[-1].line):
                return SourceError(f"this entry is not closed ({problem.message})", place)
        return problem

    def _closes_outer(self, problem: SourceError) -> bool:
        tag = re.search(r"mismatch: \S+ and (\S+)$", problem.message)
        outer = self.open_tags[-1].strip("<>").split()[0] if self.open_tags else ""
        return tag is not None and tag[1].rpartition(":")[2] == outer.rpartition(":")[2]

    def _send(self, piece: _Piece) -> None:
        if self._settled:
            self.pending.clear()
        self.pending.append(piece)
        self._settled = False
        text = piece.text
        if not (self.open_tags or self.records or self._depth):
            # With no DOCTYPE there is nothing to expand or fetch, whatever libxml2 would do.
            text = _DOCTYPE.sub(_line_ends, text, count=1)
            if "<!DOCTYPE" in text:
                raise SourceError(
                    "cannot read the DOCTYPE; take it out", Place(self.file, piece.line)
                )
        if self._offset is None:
            self._offset = piece.line - 1
        if "&" in text:
            # libxml2 would wait for a semicolon, and report the mistake entries later.
            text = _BARE_AMPERSAND.sub(lambda match: match[1] or "&;", text)
        self._lxml.feed(text)

    def _events(self, is_sound: bool) -> Generator[Record, None, PatrError | None]:
        """libxml2 goes on after some mistakes, so only a sound piece can end a record."""
        limits = current_limits()
        for event, element in self._lxml.read_events():
            # Outside records, an unsound piece is trusted only for the tags that open the file.
            if not is_sound and not self._depth:
                is_opening = self._is_first and not self.records and not self.has_begun
                if event == "end" or not is_opening:
                    break
            if event == "start":
                is_record = local_name(element) in self.names
                if self._depth and is_record and local_name(element) not in self.inner:
                    return SourceError("this entry is not closed", Place(self.file, self._line))
                if not self._depth and is_record:
                    del self.pending[:-1]
                    self._line = self.pending[-1].line if self.pending else 0
                if self._depth or is_record:
                    self._depth += 1
                elif len(self.open_tags) < limits.nesting:
                    self.open_tags.append(_start_tag(element))
                else:
                    raise limits.exceeded("nesting", Place(self.file, self.pending[-1].line))
                if self._depth + len(self.open_tags) > limits.nesting:
                    return limits.exceeded("nesting", Place(self.file, self._line))
                continue
            if self._depth > 1:
                self._depth -= 1
                continue
            if self._depth and not is_sound:
                self._depth = 0
                break
            if self._depth:
                self._depth, self._settled = 0, True
                self.records += 1
                del self.pending[:-1]
                yield Record(local_name(element), element, Place(self.file, self._line))
            else:
                self.open_tags.pop()
            element.clear()
            while (parent := element.getparent()) is not None and parent[0] is not element:
                del parent[0]
        return None

    def _syntax_error(self, line: int, message: str) -> SourceError:
        if message.startswith("Excessive depth"):  # libxml2's own limit, which is above ours.
            message = str(current_limits().exceeded("nesting"))
        cause = re.sub(r",? line \d+(, column \d+)?", "", message).strip()
        cause = re.sub(
            r"Entity '(.*)' not defined", r"entities such as &\1; are not expanded", cause
        )
        cause = cause.replace("xmlParseEntityRef: no name", "an ampersand must be written &amp;")
        line += self._offset or 0
        first = self.pending[0] if self.pending else _Piece(line, "")
        lines = "".join(piece.text for piece in self.pending).split("\n")
        text = lines[line - first.line] if 0 <= line - first.line < len(lines) else ""
        return SourceError(f"broken XML: {cause}", Place(self.file, line), text.strip())


def _line_ends(match: re.Match[str]) -> str:
    return "\n" * match[0].count("\n")


def _start_tag(element: Element) -> str:
    name = f"{element.prefix}:{local_name(element)}" if element.prefix else local_name(element)
    spaces = (
        f" xmlns{':' + prefix if prefix else ''}={quoteattr(uri)}"
        for prefix, uri in element.nsmap.items()
    )
    return f"<{name}{''.join(spaces)}>"


def _pieces(blocks: Iterator[str], names: Collection[str], file: str) -> Iterator[_Piece]:
    """The text, cut before each start tag of a record and before what else follows its end."""
    start = rf"<{_tag_names(names)}[\s/>]"
    cut = re.compile(rf"<(?:(?P<end>/{_tag_names(names)}\s*>(?!\s*{start}))|(?={start[1:]}))")
    limits = current_limits()
    line, size = 1, 0
    held: list[str] = []
    for number, block in enumerate(blocks):
        if not number:  # The text is decoded already, whatever encoding it declares.
            block = _DECLARATION.sub(_line_ends, block)
        at = 0
        for match in cut.finditer(block):
            place = match.end() if match["end"] else match.start()
            if text := "".join([*held, block[at:place]]):
                yield _Piece(line, text)
            line += text.count("\n")
            held, at, size = [], place, 0
        held.append(block[at:])
        size += len(block) - at
        if size > limits.file_size * 1_000_000:
            raise limits.exceeded("file_size", Place(file, line), "one entry is that long")
    yield _Piece(line, "".join(held))


def _blocks(member: Member) -> Iterator[str]:
    """The decoded text, in blocks that end where a tag does."""
    with member.stream() as stream:
        data = stream.read(_BLOCK)
        encoding = json.detect_encoding(data)  # It tells UTF-16 and UTF-32 from the rest.
        wide = None if encoding.startswith("utf-8") else codecs.getincrementaldecoder(encoding)()
        declared = _DECLARED_ENCODING.match(data)
        legacy = declared[1].decode() if declared else "utf"
        rest, lines = b"", 0
        while data or rest:
            try:
                rest += wide.decode(data, final=not data).encode() if wide else data
            except UnicodeError:
                raise SourceError(f"the text is not {encoding}", Place(member.name)) from None
            end = rest.rfind(b">") + 1 or rest.rfind(b" ") + 1
            block, rest = (rest[:end], rest[end:]) if data and end else (rest, b"")
            try:
                with nullcontext() if legacy.lower().startswith("utf") else using_encoding(legacy):
                    text = decode_source(block, member.name).text
            except SourceError as error:
                place = Place(member.name, lines + error.place.line)
                raise SourceError(error.message, place) from None
            except PatrError as error:
                raise SourceError(str(error), Place(member.name, 1)) from None
            lines += text.count("\n")
            yield text
            data = stream.read(_BLOCK)
