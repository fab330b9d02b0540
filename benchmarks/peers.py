"""Our parser beside NLTK's, on the same sentences in the same run.

Each side runs in a fresh process, so that its load time and peak memory are its own.
"""

import argparse
import json
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from time import process_time
from typing import Any

from benchmarks.support import Row, report, run, suites
from patr import Parser, load_grammar
from patr.files import read_source
from patr.formats.suite import read_suite

# The least ratio of NLTK's time to ours, and every how many sentences the quick mode takes.
GRAMMARS = {"atis.cfg": (4, 1), "alvey.fcfg": (100, 12)}

# Gives a sentence's count, and the seconds of the work that is compared.
Counter = Callable[[str], tuple[int, float]]


def _ours(file: Path) -> Counter:
    parser = Parser(load_grammar(file))

    def count(sentence: str) -> tuple[int, float]:
        start = process_time()
        return parser.parse(sentence).count, process_time() - start

    return count


def _nltk(file: Path) -> Counter:
    import nltk

    text = read_source(file).text
    if file.suffix == ".cfg":
        grammar, kind = nltk.CFG.fromstring(text), nltk.parse.chart.LeftCornerChartParser
    else:
        grammar, kind = nltk.grammar.FeatureGrammar.fromstring(text), nltk.FeatureChartParser
    parser = kind(grammar, max_time=None)

    def count(sentence: str) -> tuple[int, float]:
        start = process_time()
        try:
            grammar.check_coverage(sentence.split())
        except ValueError:
            return 0, process_time() - start
        chart = parser.chart_parse(sentence.split())
        # NLTK must build every tree to count them. We need not, so that is not held against it.
        seconds = process_time() - start
        return sum(1 for _ in chart.parses(grammar.start())), seconds

    return count


def _one_side(side: str, file: Path, step: int) -> None:
    start = process_time()
    count = (_ours if side == "patr" else _nltk)(file)
    load = process_time() - start
    results = [count(item.sentence) for item in read_suite(file.with_suffix(".txt"))[::step]]
    counts, seconds = zip(*results, strict=True)
    print(json.dumps({"load": load, "parse": sum(seconds), "counts": counts}))


def _measured(side: str, file: Path, step: int, home: str) -> dict[str, Any]:
    command = [sys.executable, "-m", "benchmarks.peers", "--side", side, str(file), str(step)]
    done = run(command, environment={"PATR_HOME": home})
    if done.status:
        raise SystemExit(done.err)
    return {**json.loads(done.out), "megabytes": done.megabytes}


def _rows(name: str, full: bool) -> Iterator[Row]:
    file = suites() / "nltk" / name
    least, step = GRAMMARS[name]
    step = 1 if full else step
    with TemporaryDirectory() as home:
        cold, ours, peer = (_measured(side, file, step, home) for side in ("patr", "patr", "nltk"))
    recorded = [item.expected for item in read_suite(file.with_suffix(".txt"))[::step]]
    differing = sum(
        len(set(n)) > 1 for n in zip(ours["counts"], peer["counts"], recorded, strict=True)
    )
    yield Row(f"{name}: of {len(recorded)} sentences, counts that differ", differing, most=0)
    yield Row(f"{name}: load, NLTK", peer["load"], "s")
    yield Row(f"{name}: load, cold", cold["load"], "s")
    yield Row(f"{name}: load, cached", ours["load"], "s")
    yield Row(f"{name}: parsing, NLTK", peer["parse"], "s")
    yield Row(f"{name}: parsing", ours["parse"], "s")
    # A sample pays for solving the rules, which the whole suite pays for only once.
    floor = least if step == 1 else None
    yield Row(f"{name}: NLTK's time over ours", peer["parse"] / ours["parse"], "times", floor)
    yield Row(f"{name}: peak memory, NLTK", peer["megabytes"], "MB")
    yield Row(f"{name}: peak memory", cold["megabytes"], "MB", most=500)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--full", action="store_true", help="all of Alvey: 20 minutes for NLTK")
    parser.add_argument("--side", nargs=3, help=argparse.SUPPRESS)
    arguments = parser.parse_args(argv)
    if arguments.side:
        side, file, step = arguments.side
        _one_side(side, Path(file), int(step))
        return 0
    return report(row for name in GRAMMARS for row in _rows(name, arguments.full))


if __name__ == "__main__":
    sys.exit(main())
