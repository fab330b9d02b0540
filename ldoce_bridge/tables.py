"""The bridge's data files, under `grammars/bridge/`: rows of cells, in named sections."""

from functools import cache

from ldoce_bridge.data import GRAMMARS
from patr.files import read_source

Row = tuple[str, ...]


@cache
def _sections(name: str) -> dict[str, list[Row]]:
    source = read_source(GRAMMARS / "bridge" / f"{name}.txt")
    sections: dict[str, list[Row]] = {}
    current: list[Row] | None = None
    for number, line in source.lines():
        text = line.partition("#")[0].strip()
        if text.startswith("[") and text.endswith("]") and "|" not in text:
            current = sections.setdefault(text[1:-1], [])
        elif text and current is None:
            raise source.error("expected a [section] before the first row", number, 1)
        elif text and current is not None:
            current.append(tuple(cell.strip() for cell in text.split("|")))
    return sections


def rows(name: str, section: str, width: int) -> list[Row]:
    """The rows of a section, each padded with empty cells to `width`."""
    return [(*row, *[""] * width)[:width] for row in _sections(name).get(section, [])]


@cache
def words(name: str, section: str) -> frozenset[str]:
    """The words of a section that is a plain list."""
    return frozenset(word for (cell,) in rows(name, section, 1) for word in cell.split())
