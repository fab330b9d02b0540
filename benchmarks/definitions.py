"""Alshawi's analyser on WordNet: heads against the hypernyms, coverage, judgements and speed."""

import argparse
import json
import re
import time
import zlib
from collections import Counter
from collections.abc import Iterator
from pathlib import Path

from ldoce_bridge.definitions import Analyser
from ldoce_bridge.definitions.statistics import has_more_than_head, sample_senses
from ldoce_bridge.dictionaries import open_builtin
from ldoce_bridge.morphology import Morphology
from ldoce_bridge.senses import Dictionary, Sense

# The patterns were written while looking at the samples of seed 1.
REPORTED_SEED = 1987
JUDGED_SEED = 1988
JUDGEMENTS = Path(__file__).with_name("labels") / "definition-structures.tsv"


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


def with_ancestor_in_text(
    dictionary: Dictionary, pos: str, size: int, seed: int
) -> Iterator[tuple[Sense, set[str]]]:
    """Definitions that contain, in any inflection, a word or phrase of an ancestor synset."""
    morphology = Morphology(dictionary)
    found = 0
    for sense in sample_senses(dictionary, size * 3, seed, pos):
        above = ancestor_words(dictionary, sense)
        words = re.findall(r"[\w'-]+", sense.definition.lower())
        phrases = (" ".join(words[i : i + n]) for n in (1, 2, 3) for i in range(len(words)))
        if any(
            lemma in above
            for phrase in phrases
            for lemma, lemma_pos, _ in morphology.candidates(phrase)
            if lemma_pos == pos
        ):
            yield sense, above
            found += 1
            if found == size:
                return


def measure_heads(dictionary: Dictionary, size: int, seed: int) -> None:
    analyser = Analyser(dictionary)
    for pos, name in (("n", "noun"), ("v", "verb")):
        counts: Counter[str] = Counter()
        for sense, above in with_ancestor_in_text(dictionary, pos, size, seed):
            analysis = analyser.analyse(sense.definition, pos)
            right = analysis.head in above
            either = right or analysis.structure.get("compound") in above
            counts.update(all=1, right=int(right), either=int(either))
        print(
            f"{name} heads right: {counts['right'] / counts['all']:.1%} of {counts['all']}"
            f" ({counts['either'] / counts['all']:.1%} if the head's compound counts too)"
        )


def measure_coverage_and_speed(size: int, seed: int) -> None:
    senses = sample_senses(open_builtin(), size, seed)
    began = time.process_time()
    analyser = Analyser(open_builtin())
    print(f"loading the patterns: {(time.process_time() - began) * 1000:.0f} ms")
    for state in ("no word looked up before", "every word looked up before"):
        began = time.process_time()
        more = [has_more_than_head(analyser.analyse(s.definition, s.pos).structure) for s in senses]
        rate = len(senses) / (time.process_time() - began)
        print(f"definitions a second of CPU time, {state}: {rate:,.0f}")
    print(f"more than the head: {sum(more) / len(more):.1%} of {len(more)}")
    for pos in ("n", "v", "adj", "adv"):
        own = [found for found, sense in zip(more, senses, strict=True) if sense.pos == pos]
        print(f"  {pos}: {sum(own) / max(len(own), 1):.1%} of {len(own)}")


def judged_sample(analyser: Analyser) -> list[Sense]:
    """The first 100 definitions of a fresh sample from which more than the head is recovered."""
    senses = sample_senses(analyser.dictionary, 200, JUDGED_SEED)
    return [
        sense
        for sense in senses
        if has_more_than_head(analyser.analyse(sense.definition, sense.pos).structure)
    ][:100]


def digest(analyser: Analyser, sense: Sense) -> str:
    """Ties a judgement to the structure that was judged, without holding any of its words."""
    structure = analyser.analyse(sense.definition, sense.pos).structure
    return f"{zlib.crc32(json.dumps(structure, sort_keys=True).encode()):08x}"


def report_judgements(dictionary: Dictionary) -> None:
    analyser = Analyser(dictionary)
    lines = JUDGEMENTS.read_text(encoding="utf-8").splitlines()
    rows = [line.split("\t") for line in lines if not line.startswith("#")]
    right = sum(verdict == "right" for _, _, verdict, *_ in rows)
    changed = sum(digest(analyser, sense_by_key(dictionary, row[0])) != row[1] for row in rows)
    print(f"model-labelled as right beyond the head: {right} of {len(rows)}")
    print(f"  structures that have changed since they were judged: {changed}")


def sense_by_key(dictionary: Dictionary, key: str) -> Sense:
    headword = key.partition("%")[0].replace("_", " ")
    return next(sense for sense in dictionary.senses(headword) if sense.key == key)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=3000)
    parser.add_argument("--seed", type=int, default=REPORTED_SEED)
    options = parser.parse_args()
    measure_coverage_and_speed(options.size, options.seed)
    measure_heads(open_builtin(), options.size, options.seed)
    report_judgements(open_builtin())


if __name__ == "__main__":
    main()
