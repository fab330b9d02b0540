"""Martin's parser against model-labelled relations of 60 of WordNet's disease definitions."""

import argparse
import random
import time
from collections.abc import Iterator, Sequence
from pathlib import Path

from benchmarks.definitions import sense_by_key
from benchmarks.support import Row, report
from ldoce_bridge.concepts import ConceptParser, Relation
from ldoce_bridge.dictionaries import open_builtin
from ldoce_bridge.morphology import Morphology
from ldoce_bridge.senses import Dictionary, Sense

LABELS = Path(__file__).with_name("labels") / "disease-relations.tsv"
# The first 60 of this order are labelled. The domain was developed on those from the 121st on.
SEED, LABELLED = 1992, 60


def diseases(dictionary: Dictionary) -> list[Sense]:
    """One sense of each synset below *disease*, in the seeded order."""
    found: dict[str, Sense] = {}
    waiting = [dictionary.senses("disease", "n")[0]]
    while waiting:
        for below in dictionary.related(waiting.pop(), "hyponym"):
            if below.synset not in found:
                found[below.synset] = below
                waiting.append(below)
    senses = [found[synset] for synset in sorted(found)]
    random.Random(SEED).shuffle(senses)
    return senses


def read_labels() -> dict[str, list[Relation]]:
    lines = LABELS.read_text(encoding="utf-8").splitlines()
    rows = (line.split("\t") for line in lines if not line.startswith("#"))
    return {key: [Relation(*cell.split(",")) for cell in cells] for key, *cells in rows}


class Scorer:
    """Slots must be equal. Words agree in number or not: *bacteria* is *bacterium*."""

    def __init__(self, dictionary: Dictionary) -> None:
        self._morphology = Morphology(dictionary)

    def _forms(self, words: str) -> set[str]:
        return {words, *(item.lemma for item in self._morphology.analyse(words) if item.pos == "n")}

    def _agree(self, found: str, label: str, whole: bool) -> bool:
        """Unless `whole`, a compound agrees with its own last words: *wood tick* with *tick*."""
        return any(
            a == b or (not whole and (a.endswith(f" {b}") or b.endswith(f" {a}")))
            for a in self._forms(found)
            for b in self._forms(label)
        )

    def right(self, found: Sequence[Relation], labels: Sequence[Relation], whole: bool) -> int:
        """How many relations pair off with labels, one to one."""
        unused = list(labels)
        for relation in found:
            for label in unused:
                if (
                    relation.slot == label.slot
                    and self._agree(relation.concept, label.concept, whole)
                    and self._agree(relation.filler, label.filler, whole)
                ):
                    unused.remove(label)
                    break
        return len(labels) - len(unused)


def accuracy(dictionary: Dictionary) -> Iterator[Row]:
    labels, parser, scorer = read_labels(), ConceptParser(dictionary), Scorer(dictionary)
    if list(labels) != [sense.key for sense in diseases(dictionary)[:LABELLED]]:
        raise SystemExit(f"{LABELS} does not hold the senses that the seed draws")
    found = {
        key: parser.parse(sense_by_key(dictionary, key).definition).relations for key in labels
    }
    given, wanted = sum(map(len, found.values())), sum(map(len, labels.values()))
    right = sum(scorer.right(found[key], labels[key], whole=False) for key in labels)
    yield Row(f"precision, of {given} relations", 100 * right / given, "%", least=85)
    yield Row(f"recall, of {wanted} model-labelled relations", 100 * right / wanted, "%", least=65)
    right = sum(scorer.right(found[key], labels[key], whole=True) for key in labels)
    yield Row("precision, if a compound must agree in every word", 100 * right / given, "%")
    yield Row("recall, likewise", 100 * right / wanted, "%")


def speed(dictionary: Dictionary) -> Iterator[Row]:
    texts, parser = [sense.definition for sense in diseases(dictionary)], ConceptParser(dictionary)
    for state in ("no word looked up before", "every word looked up before"):
        began = time.process_time()
        for text in texts:
            parser.parse(text)
        yield Row(
            f"disease definitions a second, {state}", len(texts) / (time.process_time() - began)
        )


def main(argv: list[str] | None = None) -> int:
    argparse.ArgumentParser(description=__doc__).parse_args(argv)
    return report(row for measure in (speed, accuracy) for row in measure(open_builtin()))


if __name__ == "__main__":
    raise SystemExit(main())
