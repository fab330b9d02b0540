"""The files of an import, whether they come loose, in a folder, compressed or in an archive.

Nothing is unpacked to disk, so the names inside an archive are only ever labels.
"""

import bz2
import gzip
import io
import json
import lzma
import os
import tarfile
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import IO, Any, cast

from patr.errors import PatrError, Place
from patr.files import Source, clean_text, decode_source
from patr.limits import current_limits

_COMPRESSIONS: dict[bytes, Callable[[IO[bytes]], Any]] = {
    b"\x1f\x8b": gzip.open,
    b"BZh": bz2.open,
    b"\xfd7zXZ": lzma.open,
}
_PACKED_SUFFIXES = (".gz", ".bz2", ".xz")
_DAMAGE = (EOFError, zlib.error, lzma.LZMAError, tarfile.TarError, zipfile.BadZipFile)
_HEAD = 65536


@contextmanager
def _reading(name: str) -> Iterator[None]:
    try:
        yield
    except (*_DAMAGE, gzip.BadGzipFile) as error:
        raise PatrError(f"{name}: it is damaged or cut short ({error})") from None
    except OSError as error:
        raise PatrError(f"{name}: cannot read it: {error.strerror or error}") from None


class _Counted(io.RawIOBase):
    """Tells a progress bar how many stored bytes have been read."""

    def __init__(self, stream: IO[bytes], advance: Callable[[int], None]) -> None:
        self._stream = stream
        self._advance = advance

    def readable(self) -> bool:
        return True

    def readinto(self, buffer: Any) -> int:
        data = self._stream.read(len(buffer))
        buffer[: len(data)] = data
        self._advance(len(data))
        return len(data)


@dataclass
class Member:
    """One file of the input."""

    name: str
    size: int
    _open: Callable[[], IO[bytes]]
    advance: Callable[[int], None] = lambda _count: None

    @property
    def basename(self) -> str:
        """The file's own name, in lower case and without a suffix of compression."""
        path = Path(self.name.lower())
        return path.stem if path.suffix in _PACKED_SUFFIXES else path.name

    @contextmanager
    def stream(self) -> Iterator[IO[bytes]]:
        with _reading(self.name), self._open() as stored:
            stream = io.BufferedReader(_Counted(stored, self.advance), _HEAD)
            start = stream.peek(8)
            unpack = next((f for mark, f in _COMPRESSIONS.items() if start.startswith(mark)), None)
            yield unpack(stream) if unpack else stream

    def head(self) -> str:
        """The start of the text, roughly decoded: enough to tell its format."""
        with self.stream() as stream:
            data = stream.read(_HEAD)
        # The cut may fall inside a character, and the encoding may be wrong or unknown.
        return clean_text(data.decode(json.detect_encoding(data), "replace")).replace("\ufffd", " ")

    def source(self) -> Source:
        limits = current_limits()
        blocks: list[bytes] = []
        with self.stream() as stream:
            while block := stream.read(1_000_000):
                if len(blocks) >= limits.file_size:
                    raise limits.exceeded("file_size", Place(self.name))
                blocks.append(block)
        return decode_source(b"".join(blocks), self.name)


@contextmanager
def open_members(path: Path) -> Iterator[list[Member]]:
    """The files at `path`, in a fixed order, without hidden ones."""
    with ExitStack() as stack:
        with _reading(str(path)):
            members = list(_members(path, stack))
        yield members


def _members(path: Path, stack: ExitStack) -> Iterator[Member]:
    if path.is_dir():
        for folder, folders, names in os.walk(path):
            folders[:] = sorted(name for name in folders if not _hidden(name))
            files = (Path(folder, name) for name in sorted(names) if not _hidden(name))
            yield from (_file(file) for file in files if file.is_file())
        return
    if path.exists() and not path.is_file():
        raise PatrError(f"{path}: an import reads its input twice, so it needs a file or folder")
    whole = _file(path)
    with whole.stream() as stream:
        start = stream.read(512)
    if start.startswith(b"PK\x03\x04"):
        archive = stack.enter_context(zipfile.ZipFile(path))
        for item in archive.infolist():
            if not item.is_dir() and not _hidden(item.filename):
                opener = partial(_open_zipped, archive, item)
                yield Member(f"{path}/{item.filename}", item.file_size, opener)
    elif start[257:262] == b"ustar":
        tar = stack.enter_context(tarfile.open(path))  # noqa: SIM115
        for entry in tar:
            if entry.isfile() and not _hidden(entry.name):
                extract = cast("Callable[[], IO[bytes]]", partial(tar.extractfile, entry))
                yield Member(f"{path}/{entry.name}", entry.size, extract)
    else:
        yield whole


def _file(path: Path) -> Member:
    return Member(str(path), path.stat().st_size, lambda: path.open("rb"))


def _open_zipped(archive: zipfile.ZipFile, item: zipfile.ZipInfo) -> IO[bytes]:
    try:
        return archive.open(item)
    except RuntimeError:  # Encrypted, or compressed in a way that Python lacks.
        raise PatrError(f"{archive.filename}: cannot unpack it; unpack it first") from None


def _hidden(name: str) -> bool:
    parts = (part for part in name.split("/") if part not in (".", ".."))
    return any(part.startswith((".", "__MACOSX")) for part in parts)
