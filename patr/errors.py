"""The errors that a user can cause, and the places in files that they point to."""

from dataclasses import dataclass

_SHOWN_COLUMNS = 100


@dataclass(frozen=True, slots=True)
class Place:
    """A position in a file. Lines and columns count from 1; 0 means unknown."""

    file: str
    line: int = 0
    column: int = 0

    def __str__(self) -> str:
        return ":".join(str(part) for part in (self.file, self.line, self.column) if part)


class PatrError(Exception):
    """The base of every error that bad input raises."""


class SourceError(PatrError):
    """A mistake at a place in a file; `text` is the line that holds it."""

    def __init__(self, message: str, place: Place, text: str = "") -> None:
        super().__init__(message, place, text)
        self.message = message
        self.place = place
        self.text = text

    def __str__(self) -> str:
        heading = f"{self.place}: {self.message}"
        if not self.text.strip():
            return heading
        start = max(0, self.place.column - _SHOWN_COLUMNS + 20)
        shown = self.text.replace("\t", " ")[start : start + _SHOWN_COLUMNS].rstrip()
        if not self.place.column:
            return f"{heading}\n    {shown}"
        return f"{heading}\n    {shown}\n    {' ' * (self.place.column - 1 - start)}^"


class EncodingDoubt(UserWarning):
    """A file was read in an encoding that may not be its own."""


class LimitError(PatrError):
    """Input past one of the limits in `patr.limits`."""
