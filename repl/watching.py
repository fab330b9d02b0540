"""Noticing that a file has been saved."""

import os
from collections.abc import Iterable
from pathlib import Path

from patr import Parser, PatrError, SourceError
from repl.setup import Setup

# How often files are looked at. A look is a `stat` for each of a few files.
POLL_SECONDS = 0.25

_Stamp = tuple[int, int, int] | None


class Watch:
    """Some files, as they were when they were last read."""

    def __init__(self, files: Iterable[str] = ()) -> None:
        self._read: dict[str, _Stamp] = {}
        self._last_look: dict[str, _Stamp] = {}
        self.add(files)

    def add(self, files: Iterable[str]) -> None:
        self._read |= {file: _stamp(file) for file in files if file not in self._read}

    def keep_to(self, files: Iterable[str]) -> None:
        self._read = {file: self._read.get(file) or _stamp(file) for file in files}

    def add_cause(self, error: PatrError) -> None:
        """Watch the file that a mistake is in, which may be one that has never loaded."""
        if isinstance(error, SourceError):
            self.add([error.place.file])

    def mark_read(self) -> None:
        """Call this before the files are read, so that a save during the reading is not missed."""
        self._read = {file: _stamp(file) for file in self._read}

    def changed(self) -> list[str]:
        return [file for file, stamp in self._read.items() if _stamp(file) != stamp]

    def saved(self) -> list[str]:
        """The changed files, once two looks in a row agree: an editor may save in several steps."""
        look = {file: _stamp(file) for file in self.changed()}
        is_settled, self._last_look = look == self._last_look, look
        return list(look) if is_settled else []


def files_of(setup: Setup, parser: Parser | None = None) -> list[str]:
    """The files that answers depend on: the grammar's, its lexicons, dictionaries, corrections."""
    names = [setup.grammar_file or "", *setup.lexicons, *setup.dictionaries, *setup.corrections]
    if parser is not None:
        names += [*parser.grammar.sources, *parser.dictionaries]
    # os.path.isfile, since Path.is_file raises on a name that is too long.
    return [name for name in dict.fromkeys(names) if os.path.isfile(name)]  # noqa: PTH113


def _stamp(file: str) -> _Stamp:
    try:
        status = Path(file).stat()
    except (OSError, ValueError):
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
