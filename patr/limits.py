"""The limits that keep a runaway input from taking the machine."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field, fields

from patr.errors import LimitError, Place


def _limit(default: int, unit: str) -> int:
    return field(default=default, metadata={"unit": unit})


@dataclass(frozen=True)
class Limits:
    """Each field `name` is set on the command line by `--max-name`."""

    file_size: int = _limit(200, "megabytes in one text file")
    nesting: int = _limit(100, "levels of nesting")
    includes: int = _limit(20, "levels of included files")
    expansions: int = _limit(10_000, "expansions of one rule or entry")
    nodes: int = _limit(50_000, "nodes in the structure of one template")
    words: int = _limit(500, "words in one sentence")
    edges: int = _limit(300_000, "edges for one sentence")
    stacked_edges: int = _limit(200, "edges built one on another over the same words")
    seconds: int = _limit(30, "seconds for one sentence")

    def exceeded(self, name: str, place: Place | None = None, cause: str = "") -> LimitError:
        """The error for going past the limit `name`, with the option that raises it."""
        unit = next(f.metadata["unit"] for f in fields(self) if f.name == name)
        return LimitError(
            (f"{place}: " if place else "")
            + f"past the limit of {getattr(self, name):,} {unit}"
            + (f": {cause}" if cause else "")
            + f" (--max-{name.replace('_', '-')} raises the limit)"
        )


_DEFAULTS = Limits()
_current: ContextVar[Limits] = ContextVar("limits", default=_DEFAULTS)


def current_limits() -> Limits:
    return _current.get()


@contextmanager
def using_limits(limits: Limits) -> Iterator[None]:
    """Apply `limits` to all that is read and parsed inside the block."""
    token = _current.set(limits)
    try:
        yield
    finally:
        _current.reset(token)


@contextmanager
def deep_recursion() -> Iterator[None]:
    """Room for the deepest trees and structures that the limits let through."""
    before = sys.getrecursionlimit()
    sys.setrecursionlimit(max(before, 20_000))
    try:
        yield
    except RecursionError:
        raise LimitError("a structure is nested too deeply to work with") from None
    finally:
        sys.setrecursionlimit(before)
