"""Importing, looking up and searching: `python -m benchmarks.dictionary [--entries N]`.

Growth is measured on made-up dictionaries of N entries and of a tenth as many.
"""

import argparse
import json
import os
import random
import sys
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter
from unittest.mock import patch

from benchmarks.support import PATR, Row, Run, report, run, suites
from ldoce_bridge.dictionaries import open_dictionary
from ldoce_bridge.search import Query, search

SENTENCE = "uther might persuade gwen to marry cornwall"
LONGMAN_ENTRIES = 60_000
_CODES = ("T1", "I0", "T1 !; I0", "T1 !, 5a !; V3", "D1 (*46 to *44)", "X9")


def _import(path: Path, name: str) -> Run:
    done = run([*PATR, "dictionary", "import", path, "--name", name, "--format", "json"])
    if done.status:
        raise SystemExit(done.err)
    return done


def _seconds(job: Callable[..., object], *arguments: object) -> float:
    start = perf_counter()
    job(*arguments)
    return perf_counter() - start


def _cold_look_up(name: str) -> float:
    """The median milliseconds of a first look-up, each on a connection that has read nothing."""
    words = random.Random(0).sample(list(open_dictionary([name]).headwords()), 300)
    return 1000 * median(_seconds(open_dictionary([name]).senses, word) for word in words)


def _search(name: str, code: str, build: bool) -> float:
    """The median seconds of a search on a new connection, with every sense built or only found."""

    def job() -> None:
        found = search(open_dictionary([name]), Query(codes=(code,)))
        list(found if build else found[:50])

    return median(_seconds(job) for _ in range(5))


def _kept(name: str, grammar: list[str | Path], sentence: str, lemma: str) -> list[int]:
    done = run([*PATR, "parse", *grammar, "-d", name, "--format", "json", sentence])
    words = json.loads(done.out).get("words", ())
    return [n for w in words if (w["lemma"], w["pos"]) == (lemma, "v") for n in w["kept"]]


def real_dictionaries() -> Iterator[Row]:
    folder = suites()
    _import(folder / "papers" / "tape.lisp", "tape")
    is_right = _kept("tape", [], SENTENCE, "marry") == [1, 2]
    yield Row("tape: the paper's sentence keeps marry 1 and 2 alone", is_right, least=1)
    done = _import(folder / "dictionaries" / "english-wordnet.xml.gz", "oewn")
    yield Row("import Open English WordNet", done.seconds, "s", most=90)
    yield Row("  its peak memory", done.megabytes, "MB", most=400)
    yield Row("  its broken entries", json.loads(done.out)["skipped"], most=0)
    kept = _kept("oewn", [], SENTENCE, "persuade")
    yield Row("  senses of persuade kept in the paper's sentence", len(kept), least=1)
    done = _import(folder / "dictionaries" / "verbnet-3.4.tar.gz", "verbnet")
    yield Row("import VerbNet", done.seconds, "s")
    for name in ("builtin", "oewn", "verbnet"):
        yield Row(f"{name}: cold look-up, median", _cold_look_up(name), "ms", most=2)
        yield Row(
            f"{name}: search for V3, every sense built", _search(name, "V3", True), "s", most=0.2
        )
        for code in ("T1", "C"):
            seconds = _search(name, code, False)
            yield Row(f"{name}: search for {code}, the count and 50 senses", seconds, "s", most=0.2)
    command = [*PATR, "dictionary", "search", "--code", "V3"]
    seconds = median(run(command).seconds for _ in range(3))
    yield Row("patr dictionary search --code V3, from process start", seconds, "s")


def _made_up(entries: int) -> Iterator[tuple[str, list[tuple[str, str]]]]:
    """Headwords, each with the codes and text of two senses."""
    draw = random.Random(0)
    words = ["".join(draw.choices("abdeiklmnoprstu", k=5)) for _ in range(2000)]
    for number in range(entries):
        senses = [(draw.choice(_CODES), " ".join(draw.choices(words, k=12))) for _ in range(2)]
        yield f"{draw.choice(words)}{number}", senses


def _tape(entries: int) -> Iterator[str]:
    for word, senses in _made_up(entries):
        yield f"(({word})\n (1 A{word} !< {word})\n (5 v !<)"
        for number, (codes, text) in enumerate(senses, 1):
            yield f"\n (7 {number}00 !< {codes} !< ---- !< ....H)\n (8 {text} : *46 {word} it)"
        yield ")\n"


def _tei(entries: int) -> Iterator[str]:
    yield '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>\n'
    for word, senses in _made_up(entries):
        yield f'<entry><form type="lemma"><orth>{word}</orth></form>'
        for codes, text in senses:
            yield f"<sense><gramGrp><subc>{codes[:2]}</subc></gramGrp><def>{text}</def></sense>"
        yield "</entry>\n"
    yield "</body></text></TEI>\n"


def growth(folder: Path, entries: int) -> Iterator[Row]:
    for kind, write in (("tape", _tape), ("tei", _tei)):
        seconds = []
        for size in (entries // 10, entries):
            name, path = f"{kind}-{size}", folder / "made-up"
            with path.open("w", encoding="utf-8") as file:
                file.writelines(write(size))
            done = _import(path, name)
            seconds.append(done.seconds)
            label = f"{kind}, {size:,} entries ({path.stat().st_size / 1e6:.0f} MB)"
            yield Row(f"{label}: import", done.seconds, "s")
            yield Row("  peak memory", done.megabytes, "MB")
            yield Row("  cold look-up, median", _cold_look_up(name), "ms", most=2)
            yield Row("  search for D1, the count and 50 senses", _search(name, "D1", False), "s")
        yield Row(
            f"{kind}: import time at ten times the size", seconds[1] / seconds[0], "x", most=15
        )


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--entries", type=int, default=LONGMAN_ENTRIES, help="0 skips growth")
    entries = parser.parse_args(argv).entries
    with TemporaryDirectory() as folder, patch.dict(os.environ, PATR_HOME=folder):
        status = report(real_dictionaries())
        return status | (report(growth(Path(folder), max(entries, 3000))) if entries else 0)


if __name__ == "__main__":
    sys.exit(main())
