"""What the benchmarks share: the suites' folder, fresh processes, and the table of floors."""

import os
import subprocess
import sys
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[1]
SUITES = ROOT.parent / "shared" / "suites"
PATR = (sys.executable, "-m", "repl")
# A process inherits its parent's peak memory, so a small one stands between us and the command.
_LAUNCHER = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[1], sys.argv[1:], os.environ), 0)
seconds = time.perf_counter() - start
sys.stderr.write(f"\\n{os.waitstatus_to_exitcode(status)} {seconds} {usage.ru_maxrss}")
"""


def suites() -> Path:
    """Other people's grammars and data. Without them a benchmark stops and says why."""
    if not SUITES.is_dir():
        print("skipped: the shared suites are not beside this checkout", file=sys.stderr)
        raise SystemExit(0)
    return SUITES


class Row(NamedTuple):
    """A figure, with the least or the most that it may be."""

    measure: str
    figure: float
    unit: str = ""
    least: float | None = None
    most: float | None = None

    @property
    def holds(self) -> bool:
        too_low = self.least is not None and self.figure < self.least
        return not too_low and (self.most is None or self.figure <= self.most)


def report(rows: Iterable[Row]) -> int:
    """Print the rows as they come, and give the exit status: 1 if a floor is missed."""
    status = 0
    for row in rows:
        figure = f"{row.figure:,.0f}" if row.figure >= 1000 else f"{row.figure:.3g}"
        bounds = (("at least", row.least), ("at most", row.most))
        floor = ", ".join(f"{words} {bound:,}" for words, bound in bounds if bound is not None)
        verdict = "" if row.holds else "  MISSED"
        print(f"{row.measure:<64}{figure:>9} {row.unit:<6}{floor}{verdict}".rstrip(), flush=True)
        status |= not row.holds
    return status


class Run(NamedTuple):
    status: int
    out: str
    err: str
    seconds: float
    megabytes: float


def run(
    command: Sequence[str | Path], stdin: str = "", environment: Mapping[str, str] | None = None
) -> Run:
    """Run a fresh process to its end, with its wall time and peak memory. Needs Linux or macOS."""
    done = subprocess.run(
        [sys.executable, "-S", "-c", _LAUNCHER, *command],
        input=stdin,
        capture_output=True,
        encoding="utf-8",
        env={**os.environ, **(environment or {})},
        check=True,
    )
    err, _, figures = done.stderr.rpartition("\n")
    status, seconds, peak = figures.split()
    megabytes = int(peak) / (1e6 if sys.platform == "darwin" else 1e3)
    return Run(int(status), done.stdout, err, float(seconds), megabytes)
