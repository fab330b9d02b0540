"""The one reader of users' text files, the one writer, and the folders that we store in."""

import codecs
import os
import re
import unicodedata
import warnings
from bisect import bisect_right
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

from patr.errors import EncodingDoubt, PatrError, Place, SourceError
from patr.limits import current_limits

StrPath = str | os.PathLike[str]

# UTF-32's marks come first, since one of them begins like UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ODD_SPACES = re.compile("[\u00a0\u2007\u202f\f\v]")
# What other code pages look like as Windows-1252: a run of accented letters, a sign inside a word,
# or a UTF-8 sequence in a file that is only partly UTF-8.
_SIGN = "[‚ƒ„†‡ˆ‰‹›•˜™¢£¤¥¦§¨©¬¯±²³µ¶¸¹¼½¾×÷]"
_NOT_WESTERN = re.compile(
    rf"[À-ÿ]{{3,}}|[a-z](?:{_SIGN}[a-z]|[‚ƒ¤¦¨¸])|[¿¡][à-ÿ]{_SIGN}|[ÂÃ][\xa1-\xbf]|â€."
)
_encoding: ContextVar[str | None] = ContextVar("encoding", default=None)


@dataclass(frozen=True)
class Source:
    """The clean text of a file, able to turn an offset into a place."""

    name: str
    text: str

    @cached_property
    def _line_starts(self) -> list[int]:
        return [0, *(match.end() for match in re.finditer("\n", self.text))]

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number."""
        return enumerate(self.text.split("\n"), 1)

    def line(self, number: int) -> str:
        if not 0 < number <= len(self._line_starts):
            return ""
        start = self._line_starts[number - 1]
        end = self.text.find("\n", start)
        return self.text[start : end if end >= 0 else None]

    def place(self, offset: int) -> Place:
        line = bisect_right(self._line_starts, offset)
        return Place(self.name, line, offset - self._line_starts[line - 1] + 1)

    def error(self, message: str, line: int, column: int = 0) -> SourceError:
        return SourceError(message, Place(self.name, line, column), self.line(line))

    def error_at(self, message: str, offset: int) -> SourceError:
        place = self.place(offset)
        return self.error(message, place.line, place.column)


@contextmanager
def using_encoding(encoding: str | None) -> Iterator[None]:
    """Inside the block, read files that are neither marked nor UTF-8 as `encoding`."""
    if encoding is not None:
        try:
            b"a".decode(encoding, "ignore")
        except LookupError:
            raise PatrError(f"there is no text encoding called {encoding!r}") from None
    token = _encoding.set(encoding)
    try:
        yield
    finally:
        _encoding.reset(token)


def current_encoding() -> str | None:
    return _encoding.get()


def read_source(path: StrPath) -> Source:
    """Read a text file however it was saved."""
    name = os.fspath(path)
    limits = current_limits()
    most = limits.file_size * 1_000_000
    try:
        with Path(path).open("rb") as file:
            size = os.fstat(file.fileno()).st_size
            data = b"" if size > most else file.read() if size else file.read(most + 1)
    except OSError as error:
        raise PatrError(f"{name}: cannot read it: {error.strerror}") from None
    if max(size, len(data)) > most:
        raise limits.exceeded("file_size", Place(name))
    return decode_source(data, name)


def decode_source(data: bytes, name: str) -> Source:
    return Source(name, clean_text(_decode(data, name)))


def clean_text(text: str) -> str:
    """Composed accents, plain spaces and line ends, and no DOS end mark."""
    text = text.replace("\r\n", "\n").replace("\r", "\n").replace("\x1a", "")
    if text.isascii() and "\f" not in text:
        return text
    return unicodedata.normalize("NFC", _ODD_SPACES.sub(" ", text).replace("\ufeff", ""))


def _decode(data: bytes, name: str) -> str:
    encoding = next((e for mark, e in _MARKS if data.startswith(mark)), None) or _utf16_order(data)
    if encoding is None:
        with suppress(UnicodeDecodeError):
            return data.decode("utf-8")
        encoding = _encoding.get() or _presumed_encoding(data, name)
    try:
        return data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        message = f"the text is not {encoding}; name its encoding with --encoding"
        raise SourceError(message, Place(name, line)) from None


def _presumed_encoding(data: bytes, name: str) -> str:
    """Windows-1252, with a warning if the text then looks like no language's."""
    text = data.decode("cp1252", "ignore")
    if odd := _NOT_WESTERN.search(text):
        place = Place(name, clean_text(text[: odd.start()]).count("\n") + 1)
        message = (
            f"{place}: the file is not Unicode, and as Windows-1252 it has {odd[0]!r}; "
            "if that is wrong, name its encoding with --encoding, such as cp1251 or cp850"
        )
        warnings.warn(message, EncodingDoubt, stacklevel=1)
    return "cp1252"


def _utf16_order(data: bytes) -> str | None:
    """UTF-16 without a mark shows as zero bytes in every other place."""
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if max(even, odd) * 8 <= len(data[:2000]):
        return None
    return "utf-16-be" if even > odd else "utf-16-le"


def write_text(path: StrPath, text: str | Iterable[str]) -> None:
    """Write UTF-8 so that the file holds either all of `text` or what it held before."""
    pieces = [text] if isinstance(text, str) else text
    target = Path(os.path.realpath(path))
    draft = target.with_name(f".{target.name}.{os.urandom(4).hex()}.tmp")
    try:
        if Path(path).exists() and not Path(path).is_file():
            # A pipe or a device must not be replaced by a file.
            with Path(path).open("w", encoding="utf-8", newline="\n") as stream:
                stream.writelines(pieces)
            return
        target.parent.mkdir(parents=True, exist_ok=True)
        with draft.open("x", encoding="utf-8", newline="\n") as file:
            file.writelines(pieces)
            file.flush()
            os.fsync(file.fileno())
        with suppress(FileNotFoundError):
            draft.chmod(target.stat().st_mode)
        draft.replace(target)
    except OSError as error:
        raise PatrError(f"{os.fspath(path)}: cannot write it: {error.strerror}") from None
    finally:
        with suppress(OSError):
            draft.unlink()


def data_folder() -> Path:
    """Where imports, corrections and history are kept."""
    if home := os.environ.get("PATR_HOME"):
        return Path(home)
    from platformdirs import user_data_path

    return user_data_path("patr", appauthor=False)


def cache_folder() -> Path:
    """Where things that can be rebuilt are kept."""
    if home := os.environ.get("PATR_HOME"):
        return Path(home) / "cache"
    from platformdirs import user_cache_path

    return user_cache_path("patr", appauthor=False)
