"""Why a sentence has no analysis."""

from dataclasses import dataclass
from typing import Any

from patr.parsing.result import Parse


@dataclass(frozen=True)
class Explanation:
    lines: list[str]

    def __str__(self) -> str:
        return "\n".join(self.lines)

    def data(self) -> dict[str, Any]:
        return {"summary": str(self)}


def why_not(parse: Parse) -> Explanation:
    lines = []
    for word in parse.unknown:
        near = parse.parser.vocabulary.near(word)
        hint = f" Near spellings: {', '.join(near)}." if near else ""
        lines.append(f'The word "{word}" is unknown.{hint}')
    return Explanation(lines or ["The grammar does not join these words."])
