"""Input past each limit, at its default: how soon it is refused, and in how much memory."""

import sys
from collections.abc import Iterator
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import NamedTuple

from benchmarks.support import PATR, Row, report, run

MOST_SECONDS, MOST_MEGABYTES = 15, 1000
PLAIN = "Rule S -> A. Word a: A.\n"


class Refusal(NamedTuple):
    name: str
    files: dict[str, str]  # The first is the grammar.
    sentence: str
    message: str


def _templates(count: int, body: str) -> str:
    return "".join(f"Let T{n} be {body.format(next=f'T{n + 1}')}.\n" for n in range(count))


REFUSALS = [
    Refusal(
        "50,000 nested brackets",
        {"g.patr": PLAIN + "Let T be " + "[f: " * 50_000},
        "a",
        "--max-nesting",
    ),
    Refusal("the same in a .fcfg", {"g.fcfg": "S" + "[F=" * 50_000}, "a", "--max-nesting"),
    Refusal(
        "the same in a .lex",
        {"g.grm": PLAIN, "g.lex": "\\w a\n\\c A\n\\f " + "{" * 50_000},
        "a",
        "--max-nesting",
    ),
    Refusal(
        "50,000 negations", {"g.patr": "Rule S -> A <A> == " + "~ " * 50_000}, "a", "--max-nesting"
    ),
    Refusal(
        "60 disjunctions in an entry",
        {"g.patr": PLAIN + "Word b: A" + "".join(f" <f{n}> = {{x y}}" for n in range(60))},
        "b",
        "--max-expansions",
    ),
    Refusal(
        "60 optional constituents",
        {"g.patr": PLAIN + "Rule S ->" + "".join(f" (A_{n})" for n in range(60))},
        "a",
        "--max-expansions",
    ),
    Refusal(
        "5,000 templates in a chain",
        {"g.patr": PLAIN + _templates(5000, "{next}")},
        "a",
        "--max-nesting",
    ),
    Refusal(
        "a template that refers to itself",
        {"g.patr": PLAIN + "Let T be [f: [T]]."},
        "a",
        "refers to itself",
    ),
    Refusal(
        "a file that includes itself", {"g.patr": PLAIN + "Include g.patr."}, "a", "includes itself"
    ),
    Refusal(
        "100 files included in a chain",
        {f"{n}.patr": f"{PLAIN}Include {n + 1}.patr." for n in range(100)},
        "a",
        "--max-includes",
    ),
    Refusal("20,000 words", {"g.patr": PLAIN}, "a " * 20_000, "--max-words"),
    Refusal(
        "a rule that builds ever larger structures",
        {"g.patr": PLAIN + "Rule {grow} A -> A_1 <A f g> = <A_1 f>."},
        "a",
        "{grow}",
    ),
    Refusal(
        "a rule that doubles its structure",
        {"g.patr": PLAIN + "Rule {grow} A -> A_1 <A f l> = <A_1 f> <A f r> = <A_1 f> <A_1 g> = x."},
        "a",
        "{grow}",
    ),
    Refusal(
        "an empty rule that feeds itself",
        {"g.patr": PLAIN + "Rule A -> . Rule {grow} A -> A_1 A_2 <A l> = <A_1> <A r> = <A_2>."},
        "a",
        "{grow}",
    ),
    Refusal(
        "every bracketing of 30 words, with no restrictor",
        {"g.patr": PLAIN + "Rule {pair} A -> A_1 A_2 <A l> = <A_1> <A r> = <A_2>."},
        "a " * 30,
        "--max-edges",
    ),
    Refusal(
        "templates that double in size 60 times",
        {
            "g.patr": PLAIN
            + _templates(60, "[l: [{next}] r: [{next}]]")
            + "Let T60 be <x> = <y>. Word b: A T0."
        },
        "b",
        "--max-nodes",
    ),
]


def _rows() -> Iterator[Row]:
    wrong = 0
    for name, files, sentence, message in [
        *REFUSALS,
        Refusal("a 1 GB file", {"g.patr": ""}, "a", "--max-file-size"),
    ]:
        with TemporaryDirectory() as folder:
            for file, text in files.items():
                with Path(folder, file).open("w") as written:
                    written.write(text)
                    written.truncate(None if text else 10**9)
            command = [*PATR, "parse", "-g", str(Path(folder, next(iter(files)))), "-f", "-"]
            done = run(command, sentence, {"PATR_HOME": folder})
        if done.status != 2 or message not in done.err:
            wrong += 1
            print(f"{name}: status {done.status}: {done.err[-300:]}", file=sys.stderr)
        yield Row(name, done.seconds, "s", most=MOST_SECONDS)
        yield Row("", done.megabytes, "MB", most=MOST_MEGABYTES)
    yield Row("not refused with the right message", wrong, most=0)


def main(argv: list[str] | None = None) -> int:
    return report(_rows())


if __name__ == "__main__":
    sys.exit(main())
