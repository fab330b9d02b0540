"""The parser's speed: start-up, heavy ambiguity, a field grammar and a very large one."""

import json
import sys
from collections.abc import Callable, Iterator
from math import log
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import process_time
from typing import TypeVar

from benchmarks.inputs import context_free_grammar, stacked_phrases
from benchmarks.support import PATR, Row, Run, report, run, suites
from patr import Parser, load_grammar
from patr.files import read_source
from patr.formats.suite import read_suite

RESTRICTOR = "\nParameter Packing restrictor is trans mods.\n"
_T = TypeVar("_T")


def _timed(work: Callable[[], _T]) -> tuple[_T, float]:
    start = process_time()
    return work(), process_time() - start


def _parse(home: Path, *arguments: str | Path) -> Run:
    done = run([*PATR, "parse", "--format", "json", *arguments], "", {"PATR_HOME": str(home)})
    if done.status > 1:
        raise SystemExit(done.err)
    return done


def _start_up(folder: Path) -> Iterator[Row]:
    sentence = "uther might persuade gwen to marry cornwall\n"
    # A new home each time: a user's very first run is the one that is measured.
    runs = [run(PATR, sentence, {"PATR_HOME": str(folder / f"new{n}")}) for n in range(7)]
    yield Row("start-up: runs with no analysis", sum(each.status != 0 for each in runs), most=0)
    yield Row("start-up to the first answer", median(r.seconds for r in runs), "s", most=0.6)
    yield Row("start-up: peak memory", max(r.megabytes for r in runs), "MB", most=150)


def _attachment(folder: Path) -> Iterator[Row]:
    grammar = suites() / "pcpatr/attach.grm"
    parser = Parser(load_grammar(grammar))
    analyses, seconds = _timed(lambda: parser.parse(stacked_phrases(8)).analyses())
    forms = {analysis.tree.children[1].inside for analysis in analyses}
    yield Row(
        "attach, 8 phrases: different meanings of the verb phrase", len(forms), "", 4862, 4862
    )
    yield Row("attach, 8 phrases: all of them built, no restrictor", seconds, "s", most=3)

    packed = folder / "attach.grm"
    packed.write_text(read_source(grammar).text + RESTRICTOR)
    files = ("-g", packed, "-l", grammar.with_suffix(".lex"))
    done = _parse(folder, *files, "--max", "1", stacked_phrases(20))
    count = json.loads(done.out)["count"]
    yield Row("attach, 20 phrases: count less 24,466,267,020", count - 24_466_267_020, "", 0, 0)
    yield Row("attach, 20 phrases: process start to the first analysis", done.seconds, "s", most=1)

    parser = Parser(load_grammar(packed, [grammar.with_suffix(".lex")]))
    short, long = stacked_phrases(40), stacked_phrases(160)
    times = [min(_timed(lambda s=s: parser.parse(s))[1] for _ in range(3)) for s in (short, long)]  # type: ignore[misc]
    power = log(times[1] / times[0], len(long.split()) / len(short.split()))
    yield Row("attach, 125 to 485 words: time grows as length to the power", power, most=3)


def _field_grammar(folder: Path) -> Iterator[Row]:
    paws = suites() / "paws"
    files = ("-g", paws / "Invoker.grm", "-l", paws / "words.lex")
    cold, cached = (_parse(folder / "paws", *files, "") for _ in range(2))
    yield Row("Invoker.grm: process start to loaded, cold", cold.seconds, "s", most=4)
    yield Row("Invoker.grm: process start to loaded, cached", cached.seconds, "s", most=0.5)
    parser = Parser(load_grammar(paws / "Invoker.grm", [paws / "words.lex"]))
    items = read_suite(paws / "sentences.txt")
    _, seconds = _timed(lambda: [parser.parse(item.sentence).analyses(1) for item in items])
    yield Row("Invoker.grm: a sentence, mean", seconds / len(items), "s", most=0.15)


def _large_grammar(folder: Path) -> Iterator[Row]:
    text, sentences = context_free_grammar(30_000)
    (folder / "large.cfg").write_text(text)
    parser, load = _timed(lambda: Parser(load_grammar(folder / "large.cfg", cache=False)))
    counts, seconds = _timed(lambda: [parser.parse(sentence).count for sentence in sentences])
    yield Row("30,000 context-free rules: load, cold", load, "s")
    yield Row("30,000 context-free rules: a sentence, mean", seconds / len(counts), "s")
    yield Row("30,000 context-free rules: own sentences refused", counts.count(0), most=0)


def main(argv: list[str] | None = None) -> int:
    with TemporaryDirectory() as folder:
        parts = (_start_up, _attachment, _field_grammar, _large_grammar)
        return report(row for part in parts for row in part(Path(folder)))


if __name__ == "__main__":
    sys.exit(main())
