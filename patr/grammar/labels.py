"""The label of a `w_sense`, in which an exported lexicon keeps what the dictionary knew.

`w_sense {NP NP Past, cost 1.5, guessed, last resort}` is a reading and then any of three notes.
Each means what the field of that name means in `patr.lexicon.Entry`.
"""

import re
from functools import lru_cache
from typing import NamedTuple

_COST = re.compile(r"cost (\d{1,9}(?:\.\d+)?)")


class Label(NamedTuple):
    reading: str = ""
    cost: float = 0.0
    guessed: bool = False
    last_resort: bool = False

    def __str__(self) -> str:
        notes = {
            self.reading: self.reading,
            f"cost {self.cost:.3f}".rstrip("0").rstrip("."): self.cost,
            "guessed": self.guessed,
            "last resort": self.last_resort,
        }
        return ", ".join(text for text, holds in notes.items() if holds)


@lru_cache(maxsize=4096)
def read_label(text: str | None) -> Label:
    parts = [" ".join(part.split()) for part in (text or "").split(",")]
    cost = next(filter(None, map(_COST.fullmatch, parts)), None)
    notes = ("guessed", "last resort", cost[0] if cost else "")
    return Label(
        ", ".join(part for part in parts if part not in notes),
        float(cost[1]) if cost else 0.0,
        "guessed" in parts,
        "last resort" in parts,
    )
