"""Baselines: what a grammar made of some sentences, kept as text, and what has changed since."""

import re
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from patr.errors import PatrError
from patr.files import Source, StrPath, read_source, write_text
from patr.workbench.outcomes import DETAILS, Outcome, in_order, on_one_line

__all__ = ["Change", "changes", "read_baseline", "write_baseline"]

VERSION = 1
_HEADING = re.compile(r"patr baseline, version ([0-9]{1,9})")
_COUNT = re.compile(r"([0-9]{1,2000})(, as a fragment)?")
_KEYS = ("sentence", "count", "error", *DETAILS)

# Outcomes by their sentences.
Baseline = Mapping[str, Outcome]


@dataclass(frozen=True)
class Change:
    before: Outcome
    after: Outcome

    @property
    def kinds(self) -> list[str]:
        """`gained` or `lost` alone, or any of `error`, `count`, `fragment` and the details."""
        before, after = self.before, self.after
        if bool(before.count) != bool(after.count):
            return ["gained" if after.count else "lost"]
        differs = {
            "error": bool(before.error) != bool(after.error),
            "count": before.count != after.count,
            "fragment": before.fragment != after.fragment,
            **{name: before.lines(name) != after.lines(name) for name in DETAILS},
        }
        return [kind for kind, is_so in differs.items() if is_so]

    @property
    def removed(self) -> list[tuple[str, str]]:
        return [pair for pair in self.before.details if pair not in self.after.details]

    @property
    def added(self) -> list[tuple[str, str]]:
        return [pair for pair in self.after.details if pair not in self.before.details]

    def data(self) -> dict[str, Any]:
        return {
            "sentence": self.after.sentence,
            "kinds": self.kinds,
            "before": self.before.count,
            "after": self.after.count,
            "removed": [{name: text} for name, text in self.removed],
            "added": [{name: text} for name, text in self.added],
        }


def baseline_of(outcomes: Iterable[Outcome]) -> Baseline:
    return {outcome.sentence: outcome for outcome in outcomes}


def changes(before: Baseline, after: Baseline) -> list[Change]:
    """How the sentences that both have differ, in the order of `after`."""
    pairs = (Change(before[s], outcome) for s, outcome in after.items() if s in before)
    return [change for change in pairs if change.kinds]


def baseline_text(baseline: Baseline) -> str:
    lines = [f"patr baseline, version {VERSION}"]
    for outcome in baseline.values():
        lines += ["", f"sentence: {outcome.sentence}".rstrip()]
        lines += [f"  count: {outcome.count}{', as a fragment' * outcome.fragment}"]
        lines += [f"  error: {outcome.error}"] * bool(outcome.error)
        lines += [f"  {name}: {text}" for name, text in outcome.details]
    return "\n".join(lines) + "\n"


def write_baseline(path: StrPath, baseline: Baseline) -> None:
    """Save a baseline. A file that is there already must be a baseline of a version we know."""
    if Path(path).is_file() and Path(path).stat().st_size:
        try:
            _after_heading(read_source(path))
        except PatrError as error:
            raise PatrError(f"{error}\nThe file is left as it is.") from None
    write_text(path, baseline_text(baseline))


def read_baseline(path: StrPath) -> Baseline:
    return baseline_in(read_source(path))


def baseline_in(source: Source) -> Baseline:
    records: list[list[tuple[int, str, str]]] = []
    for number, line in _after_heading(source):
        key, colon, value = (part.strip() for part in line.partition(":"))
        if line.startswith(("<<<<<<<", "=======", ">>>>>>>")):
            raise source.error("a merge is unfinished here; mend it, or save again", number)
        if not colon or key not in _KEYS:
            near = get_close_matches(key, _KEYS, 1) or _KEYS
            raise source.error(f"expected {' or '.join(f'`{k}:`' for k in near)}", number)
        if key == "sentence":
            records.append([])
        elif not records:
            raise source.error(f"`{key}:` must come after a `sentence:`", number)
        records[-1].append((number, key, value))
    baseline: dict[str, Outcome] = {}
    for record in records:
        outcome = _outcome(source, record)
        if baseline.setdefault(outcome.sentence, outcome) != outcome:
            raise source.error("this sentence is recorded twice, differently", record[0][0])
    return baseline


def _after_heading(source: Source) -> Iterator[tuple[int, str]]:
    tidy = ((number, on_one_line(line)) for number, line in source.lines())
    lines = ((number, line) for number, line in tidy if line and line[0] != "#")
    number, first = next(lines, (1, ""))
    if not (heading := _HEADING.fullmatch(first)):
        message = f"this is not a baseline, which begins `patr baseline, version {VERSION}`"
        raise source.error(message, number)
    if int(heading[1]) > VERSION:
        message = f"this baseline is of a newer version than {VERSION}; upgrade patr to use it"
        raise source.error(message, number)
    return lines


def _outcome(source: Source, record: list[tuple[int, str, str]]) -> Outcome:
    (first, _, sentence), *rest = record
    counts = [(number, value) for number, key, value in rest if key == "count"]
    if len(counts) != 1:
        raise source.error("a sentence must have one `count:`", counts[-1][0] if counts else first)
    if not (count := _COUNT.fullmatch(counts[0][1])):
        raise source.error("the count must be a whole number", counts[0][0])
    details = in_order((key, value) for _, key, value in rest if key in DETAILS)
    outcome = Outcome(sentence, int(count[1]), bool(count[2]), details)
    return replace(outcome, error=next((value for _, key, value in rest if key == "error"), ""))
