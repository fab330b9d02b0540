"""The knowledge base on WordNet's nouns: the genus's sense, speed, memory, and selection.

A genus is given the right sense if that sense is a hypernym of the word, at any height, by
WordNet's links, which the knowledge base never reads. Only the cases with a choice count: the genus
word has several senses, and one of them is such a hypernym. The weights were set on the synsets
with an even offset, and the others are held out.
"""

import argparse
import random
import statistics
from collections.abc import Iterator, Sequence
from time import process_time

from benchmarks.english import Judge, chosen, example_rows, read_examples
from benchmarks.support import PATR, Row, report, run
from ldoce_bridge.definitions import genus_senses
from ldoce_bridge.knowledge import KnowledgeBase
from ldoce_bridge.senses import Dictionary, Sense
from patr import Options, Parser


def hypernyms(dictionary: Dictionary, sense: Sense) -> set[str]:
    """The synsets above a sense."""
    found: dict[str, Sense] = {}
    waiting = [sense]
    for below in waiting:
        for relation in ("hypernym", "instance_hypernym"):
            for above in dictionary.related(below, relation):
                if found.setdefault(above.synset, above) is above:
                    waiting.append(above)
    return set(found)


def is_held_out(sense: Sense) -> bool:
    return int(sense.synset[:8]) % 2 == 1


def genus_rows(knowledge: KnowledgeBase, senses: Sequence[Sense], name: str) -> Iterator[Row]:
    ours, first, reachable = [], [], 0
    for sense in senses:
        candidates = genus_senses(knowledge.acquirer.analyser, sense)
        above = hypernyms(knowledge.dictionary, sense)
        if any(candidate.synset in above for candidate in candidates):
            reachable += 1
            if len(candidates) > 1:
                ours.append(knowledge.acquirer.genus(sense, candidates).synset in above)
                first.append(candidates[0].synset in above)
    baseline = round(100 * statistics.mean(first), 1)
    yield Row(
        f"Genus given the right sense, of {len(ours)} {name}",
        100 * statistics.mean(ours),
        "%",
        baseline,
    )
    yield Row("  by taking the first sense", baseline, "%")
    yield Row(
        f"  some sense of the genus is a hypernym, of {len(senses)}",
        100 * reachable / len(senses),
        "%",
    )


def expansion_rows(dictionary: Dictionary, senses: Sequence[Sense]) -> Iterator[Row]:
    def milliseconds(knowledge: KnowledgeBase, sense: Sense) -> float:
        start = process_time()
        knowledge.entry(sense)
        return 1000 * (process_time() - start)

    knowledge = KnowledgeBase(dictionary)
    times = [milliseconds(knowledge, sense) for sense in senses[:300]]
    yield Row(
        "Expanding an entry, median of a session's first 300",
        statistics.median(times),
        "ms",
        most=10,
    )
    times = []
    for sense in senses[:100]:
        knowledge.forget()
        times.append(milliseconds(knowledge, sense))
    yield Row("  with none of its ancestors expanded yet", statistics.median(times), "ms", most=10)


def selection_rows(half: str, sample: int) -> Iterator[Row]:
    """The sense filter's three figures on WordNet's verb examples. Their floors are for "off"."""
    examples = chosen(((example.line, example) for example in read_examples()), half, sample)
    judge = Judge()
    for selection in (False, True):
        judge.parser = Parser(judge.parser.grammar, options=Options(selection=selection))
        parsed, *others = example_rows([judge.outcome(example) for example in examples])[:3]
        heading = (
            f"Selection {'on' if selection else 'off'}, {half} lines: {parsed.measure.lower()}"
        )
        yield Row(heading, parsed.figure, "%")
        yield from (row._replace(least=None) for row in others)


def check_rows() -> Iterator[Row]:
    result = run([*PATR, "knowledge", "--check", "--fresh"])
    print(result.err.strip())
    yield Row("Checking every noun sense", result.seconds, "s", most=600)
    yield Row("  peak memory", result.megabytes, "MB", most=500)


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--sample", type=int, default=4000, help="synsets from each half")
    parser.add_argument("--sentences", type=int, default=500, help="verb examples")
    parser.add_argument("--half", choices=["even", "odd"], default="odd", help="of their lines")
    parser.add_argument("--check", action="store_true", help="also check every noun sense")
    arguments = parser.parse_args(argv)
    knowledge = KnowledgeBase()
    senses = list({sense.synset: sense for sense in knowledge.dictionary.all_senses("n")}.values())
    random.Random(0).shuffle(senses)
    status = report(expansion_rows(knowledge.dictionary, senses))
    for name, held_out in (("tuned on", False), ("held out", True)):
        half = [sense for sense in senses if is_held_out(sense) == held_out]
        status |= report(genus_rows(knowledge, half[: arguments.sample], name))
    status |= report(selection_rows(arguments.half, arguments.sentences))
    return status | report(check_rows() if arguments.check else ())


if __name__ == "__main__":
    raise SystemExit(main())
