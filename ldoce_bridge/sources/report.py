"""What an import read and skipped."""

from collections import Counter
from dataclasses import dataclass, field

from patr.errors import PatrError

_KEPT_PROBLEMS = 1000


@dataclass
class ImportReport:
    name: str = ""
    format: str = ""
    title: str = ""
    headwords: int = 0
    senses: int = 0
    skipped: int = 0  # broken entries
    problems: list[PatrError] = field(default_factory=list)  # the first thousand of them
    # Sound material that has no place here, such as prepositions, counted by its kind.
    left_out: Counter[str] = field(default_factory=Counter)

    def skip(self, problem: PatrError) -> None:
        self.skipped += 1
        if len(self.problems) < _KEPT_PROBLEMS:
            self.problems.append(problem.with_traceback(None))
