"""The terms by which a search finds a sense: its effective codes, frames and semantic types.

A store keeps them for each distinct coding, with a stamp of the rules that made them.
"""

import hashlib
from collections.abc import Iterable, Iterator
from dataclasses import replace
from functools import cache, lru_cache
from pathlib import Path

from ldoce_bridge.codes import Code, sense_codes, with_default
from ldoce_bridge.data import GRAMMARS
from ldoce_bridge.frames import Frame, sense_frames, sense_types
from ldoce_bridge.senses import Coding, Sense
from ldoce_bridge.store.draft import DRAFT_ID, Draft
from ldoce_bridge.store.reader import read_coding
from ldoce_bridge.templates import frame_templates

_RULES = ("codes", "code_table", "classification", "frames", "templates", "tables", "store/terms")


def digest(paths: Iterable[Path]) -> str:
    total = hashlib.sha256()
    for path in sorted(paths, key=lambda path: path.name):
        total.update(path.name.encode() + b"\0" + path.read_bytes())
    return total.hexdigest()[:16]


@cache
def terms_stamp() -> str:
    package = Path(__file__).resolve().parents[1]
    paths = [*(package / f"{name}.py" for name in _RULES), GRAMMARS / "bridge" / "codes.txt"]
    return digest(path for path in paths if path.is_file())


def term(kind: str, value: str) -> str:
    """A term as it stands in the text that `coding_terms` gives."""
    return f"|{kind[0]}:{' '.join(value.lower().replace('|', '/').split())}|"


def code_terms(code: Code) -> Iterator[str]:
    """The terms that a sense needs in order to have this code."""
    name = f"{code.left}+" * bool(code.left) + code.name
    yield term("code", name)
    # A caret tells a particle from the preposition that is spelt like it.
    particles = (f"^{particle}" for particle in code.particles)
    for word in (*code.prepositions, *particles, *["to be"] * code.to_be):
        yield term("code", f"{name}({word})")


@lru_cache(maxsize=16384)
def coding_terms(pos: str, phrasal: str, head: str, codings: tuple[Coding, ...]) -> str:
    sense = Sense(f"verb {phrasal}".strip(), pos, 1, "", "", codings, head, phrasal)
    found = {term("type", name) for name in sense_types(sense)}
    for code in with_default(sense_codes(sense).codes, pos):
        found.update(_covering_terms(code))
    for frame in sense_frames(sense):
        found.update(term("frame", name) for name in _frame_names(frame))
    return "".join(sorted(found)).replace("||", "|")


def _frame_names(frame: Frame) -> Iterator[str]:
    """Its templates, and the frame as a look-up shows it, with less and less detail."""
    yield from frame_templates(frame)
    yield " ".join(frame.takes)
    for control in {frame.control, None}:
        for prepositions in {frame.prepositions, (), *((word,) for word in frame.prepositions)}:
            yield str(replace(frame, control=control, prepositions=prepositions, particle=""))


@lru_cache(maxsize=4096)
def _covering_terms(code: Code) -> frozenset[str]:
    """A search for `T` or `T5` finds `T5a`, and one for `I5` finds `it+I5`."""
    return frozenset(
        found
        for left in {"", code.left}
        for number, small in {("", ""), (code.number, ""), (code.number, code.small)}
        for found in code_terms(replace(code, left=left, number=number, small=small))
    )


def index_terms(draft: Draft) -> None:
    rows = draft.query("SELECT id, json FROM codings").fetchall()
    draft.connection.executemany(
        f"UPDATE codings SET terms = ? WHERE dictionary = {DRAFT_ID} AND id = ?",
        [(coding_terms(*read_coding(text)), identity) for identity, text in rows],
    )
