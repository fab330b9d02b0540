"""Alshawi's analyser on WordNet: heads against the hypernyms, coverage, judgements and speed."""

import argparse
import json
import random
import re
import time
import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cache
from itertools import islice
from pathlib import Path

from benchmarks.support import Row, report
from ldoce_bridge.definitions import Analyser, Structure, format_structure
from ldoce_bridge.definitions.statistics import (
    distinct_definitions,
    has_more_than_head,
    sample_senses,
)
from ldoce_bridge.dictionaries import open_builtin
from ldoce_bridge.morphology import Morphology
from ldoce_bridge.senses import Dictionary, Sense

# The patterns were tuned on these samples of seed 1, which the figures leave out. Those for a
# verb's head were revised with every definition in view, so that figure takes them all.
TUNED_ON = (("n", 4500), ("v", 4500), ("v", 5000), (None, 3000))
SEED, JUDGED_SEED = 1987, 1989
JUDGEMENTS = Path(__file__).with_name("labels") / "definition-structures.tsv"


@cache
def held_out() -> list[Sense]:
    dictionary = open_builtin()
    seen = {s.synset for pos, size in TUNED_ON for s in sample_senses(dictionary, size, 1, pos)}
    return [s for s in distinct_definitions(dictionary.all_senses()) if s.synset not in seen]


def shuffled(seed: int, pos: str | None = None) -> list[Sense]:
    senses = [sense for sense in held_out() if pos in (None, sense.pos)]
    random.Random(seed).shuffle(senses)
    return senses


def ancestor_words(dictionary: Dictionary, sense: Sense) -> set[str]:
    words, seen, waiting = set(), set(), [sense]
    while waiting:
        below = waiting.pop()
        for relation in ("hypernym", "instance_hypernym"):
            for above in dictionary.related(below, relation):
                words.add(above.lemma.lower())
                if above.synset not in seen:
                    seen.add(above.synset)
                    waiting.append(above)
    return words


def heads(senses: Iterable[Sense], pos: str, name: str, floor: int, size: int = 0) -> Iterator[Row]:
    """A definition counts if it has a word of an ancestor synset, as that is listed."""
    dictionary = open_builtin()
    analyser, morphology = Analyser(dictionary), Morphology(dictionary)
    listed: Counter[str] = Counter()
    any_form: Counter[str] = Counter()
    for sense in senses:
        above = ancestor_words(dictionary, sense)
        words = re.findall(r"[a-z'-]+", sense.definition.lower())
        right = int(analyser.analyse(sense.definition, pos).head in above)
        lemmas = {item.lemma for w in words for item in morphology.analyse(w) if item.pos == pos}
        has_phrase = any(f" {each} " in f" {' '.join(words)} " for each in above)
        if has_phrase or above & lemmas:
            any_form.update(all=1, right=right)
        if above.intersection(words):
            first = next((word for word in words if dictionary.senses(word, pos)), "")
            listed.update(all=1, right=right, first=int(first in above))
            if listed["all"] == size:
                break
    total = listed["all"]
    yield Row(f"{name} heads right, of {total:,}", 100 * listed["right"] / total, "%", least=floor)
    if pos == "v":
        yield Row("  the first verb, on the same definitions", 100 * listed["first"] / total, "%")
    share = 100 * any_form["right"] / any_form["all"]
    yield Row(
        f"  of the {any_form['all']:,} that have one inflected or of several words", share, "%"
    )


def coverage_and_speed(size: int, seed: int) -> Iterator[Row]:
    senses, analyser = shuffled(seed)[:size], Analyser(open_builtin())
    for state in ("no word looked up before", "every word looked up before"):
        began = time.process_time()
        more = [has_more_than_head(analyser.analyse(s.definition, s.pos).structure) for s in senses]
        rate = len(senses) / (time.process_time() - began)
        yield Row(f"definitions a second, {state}", rate, least=1000)
    yield Row(f"more than the head, of {len(more):,}", 100 * sum(more) / len(more), "%", least=70)


def judged_sample(analyser: Analyser) -> list[Sense]:
    """Fresh definitions that give more than the head: enough for 100 whose head is right."""
    recovered = (
        sense
        for sense in shuffled(JUDGED_SEED)
        if has_more_than_head(analyser.analyse(sense.definition, sense.pos).structure)
    )
    return list(islice(recovered, 110))


def digest(analyser: Analyser, sense: Sense) -> str:
    """Ties a judgement to the structure that was judged, without holding any of its words."""
    structure = analyser.analyse(sense.definition, sense.pos).structure
    return f"{zlib.crc32(json.dumps(structure, sort_keys=True).encode()):08x}"


def judgements(dictionary: Dictionary) -> Iterator[Row]:
    """As in the paper, only what has the right head is judged. What has changed since is wrong."""
    analyser = Analyser(dictionary)
    lines = JUDGEMENTS.read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    counts: Counter[str] = Counter()
    for key, judged, verdict in (row for row in rows if row[2] != "head"):
        sense = sense_by_key(dictionary, key)
        parts = len(differentiae(analyser.analyse(sense.definition, sense.pos).structure))
        changed = digest(analyser, sense) != judged
        wrong = parts if changed else int(verdict)
        counts.update(all=1, right=int(not wrong), changed=int(changed), parts=parts, wrong=wrong)
    share = 100 * counts["right"] / counts["all"]
    yield Row(f"all beyond the head right, of {counts['all']} model-labelled", share, "%", least=88)
    share = 100 - 100 * counts["wrong"] / counts["parts"]
    yield Row(f"  of their {counts['parts']} differentiae, each judged whole", share, "%")
    yield Row("  structures that have changed since they were judged", counts["changed"])


def differentiae(structure: Structure) -> list[object]:
    """Each value at the top of a structure, other than the head."""
    values = (value for label, value in structure.items() if has_more_than_head({label: value}))
    return [part for value in values for part in (value if isinstance(value, list) else [value])]


def sense_by_key(dictionary: Dictionary, key: str) -> Sense:
    headword = key.partition("%")[0].replace("_", " ")
    return next(sense for sense in dictionary.senses(headword) if sense.key == key)


def measures(size: int, seed: int) -> Iterator[Row]:
    yield from coverage_and_speed(size, seed)
    yield from heads(shuffled(seed, "n"), "n", "noun", 82, size)
    yield from heads(distinct_definitions(open_builtin().all_senses("v")), "v", "verb", 88)
    yield from judgements(open_builtin())


def main(argv: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=SEED)
    parser.add_argument("--to-judge", action="store_true", help="print the structures to judge")
    options = parser.parse_args(argv)
    if not options.to_judge:
        return report(measures(options.size, options.seed))
    analyser = Analyser(open_builtin())
    for sense in judged_sample(analyser):
        print(f"{sense.key}\t{digest(analyser, sense)}\t{sense.definition}")
        print(format_structure(analyser.analyse(sense.definition, sense.pos).structure) + "\n")
    return 0


if __name__ == "__main__":
    raise SystemExit(main())
