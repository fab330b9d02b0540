"""From process start to the first answer at a real terminal, line editor and all."""

import os
import pty
import subprocess
import sys
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter

from benchmarks.support import PATR, Row, report

# What the terminal answers when it is asked where the cursor is, and then what the user types.
_KEYS = b"\x1b[2;1Ruther might persuade gwen to marry cornwall\r"


def _first_answer(home: str) -> tuple[float, float]:
    """Seconds until the prompt shows, and until a sentence typed at that moment is answered."""
    ours, theirs = pty.openpty()
    variables = {**os.environ, "PATR_HOME": home, "TERM": "xterm"}
    start = perf_counter()
    with subprocess.Popen(PATR, stdin=theirs, stdout=theirs, stderr=theirs, env=variables) as child:
        os.close(theirs)
        try:
            _read_until(ours, b"parse>")
            prompted = perf_counter() - start
            os.write(ours, _KEYS)
            _read_until(ours, b"keeps 2")
            return prompted, perf_counter() - start
        finally:
            child.kill()
            os.close(ours)


def _read_until(terminal: int, wanted: bytes) -> None:
    shown = b""
    while wanted not in shown:
        shown += os.read(terminal, 65536)
        if b"No analysis" in shown or b"error:" in shown:
            raise SystemExit(shown.decode(errors="replace"))


def main(argv: list[str] | None = None) -> int:
    with TemporaryDirectory() as folder:
        prompted, answered = zip(*(_first_answer(f"{folder}/{n}") for n in range(7)), strict=True)
    return report(
        [
            Row("at a terminal: process start to the prompt", median(prompted), "s"),
            Row(
                "at a terminal: process start to the first answer", median(answered), "s", most=0.6
            ),
        ]
    )


if __name__ == "__main__":
    sys.exit(main())
