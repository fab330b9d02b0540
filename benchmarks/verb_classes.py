"""Raising and equi classes of the built-in dictionary, against two other lexicons.

One is the appendix of Boguraev and Briscoe (1987), and the other is VerbNet 3.4. Neither numbers
its senses as WordNet does throughout, so a verb agrees when any of its senses has the class.
Coding every sense would win that measure, so the share of senses in the class stands beside it.
"""

import argparse
import csv
import tarfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lxml import etree

from benchmarks.support import Row, report, suites
from ldoce_bridge.classification import TYPES
from ldoce_bridge.dictionaries import open_dictionary
from ldoce_bridge.frames import sense_types
from ldoce_bridge.layers import SUPPLEMENT_ORIGIN
from ldoce_bridge.senses import Dictionary, Sense
from patr.files import read_source

DISPUTED = Path(__file__).with_name("verb_classes_disputed.tsv")
APPENDIX_FLOOR = 90
VERBNET_FLOOR = 70

# VerbNet's labels that say whose subject a complement has. Those for arbitrary control and for
# wh-infinitives say no such thing.
VERBNET_CLASSES = {
    "rs_to_inf": "SRaising",
    "sc_to_inf": "SEqui",
    "sc_ing": "SEqui",
    "be_sc_ing": "SEqui",
    "oc_to_inf": "OEqui",
    "oc_bare_inf": "OEqui",
    "oc_ing": "OEqui",
    "np_to_inf": "ORaising",
    "to_be": "ORaising",
}

Claim = tuple[str, str]  # a verb and a class


@dataclass(frozen=True)
class Score:
    claims: int
    before: int  # those met without the supplement
    after: int
    senses: int  # all the senses of the verbs that agree
    classed: int  # those of them that have the class
    missed: tuple[Claim, ...]

    def rows(self, measure: str, floor: int | None = None) -> list[Row]:
        claims = self.claims or 1
        return [
            Row(f"{measure}, without the supplement", 100 * self.before / claims, "%"),
            Row(measure, 100 * self.after / claims, "%", least=floor),
        ]


def without_supplement(sense: Sense) -> Sense:
    return replace(sense, codings=tuple(c for c in sense.codings if c.origin != SUPPLEMENT_ORIGIN))


def has_class(sense: Sense, name: str) -> bool:
    """The appendix's class `Equi` is that of a sense with both kinds of equi."""
    return set(sense_types(sense)) >= ({"SEqui", "OEqui"} if name == "Equi" else {name})


def score(claims: Iterable[Claim], dictionary: Dictionary) -> Score:
    unique = sorted(set(claims))
    before = senses = classed = 0
    missed = []
    for verb, name in unique:
        found = dictionary.senses(verb, "v")
        before += any(has_class(without_supplement(sense), name) for sense in found)
        if agreeing := sum(has_class(sense, name) for sense in found):
            senses += len(found)
            classed += agreeing
        else:
            missed.append((verb, name))
    return Score(len(unique), before, len(unique) - len(missed), senses, classed, tuple(missed))


def read_rows(path: Path) -> Iterator[dict[str, str]]:
    lines = (line for line in read_source(path).text.splitlines() if not line.startswith("#"))
    return csv.DictReader(lines, delimiter="\t")


def read_appendix(path: Path) -> set[Claim]:
    return {(row["verb"], row["class"]) for row in read_rows(path) if " " not in row["verb"]}


def read_verbnet(path: Path) -> dict[str, set[Claim]]:
    """The claims about one-word verbs, by label. A subclass has its parents' frames too."""
    claims: dict[str, set[Claim]] = defaultdict(set)
    parser = etree.XMLParser(resolve_entities=False, no_network=True)
    with tarfile.open(path) as archive:
        for member in archive:
            if not member.name.endswith(".xml") or not (file := archive.extractfile(member)):
                continue
            for group in etree.fromstring(file.read(), parser).iter("VNCLASS", "VNSUBCLASS"):
                verbs = [verb.get("name", "") for verb in group.iter("MEMBER")]
                for restriction in group.iterfind("FRAMES//SYNRESTR[@Value='+']"):
                    label = restriction.get("type", "")
                    if name := VERBNET_CLASSES.get(label):
                        claims[label] |= {(verb, name) for verb in verbs if verb.isalpha()}
    return claims


def print_table(groups: Mapping[str, Iterable[Claim]], dictionary: Dictionary) -> None:
    print(f"{'':26}{'verbs':>6}{'no supplement':>16}{'with supplement':>18}{'senses in class':>18}")
    for title, claims in groups.items():
        found = score(claims, dictionary)
        before, after = (f"{n} {n / (found.claims or 1):6.1%}" for n in (found.before, found.after))
        share = found.classed / (found.senses or 1)
        print(f"{title:26}{found.claims:6}{before:>16}{after:>18}{share:18.0%}")


def print_misses(missed: Iterable[Claim], dictionary: Dictionary) -> None:
    disputed = {(row["verb"], row["class"]): row for row in read_rows(DISPUTED)}
    print("\nThe rest. The appendix is wrong: ** by the paper's own account, * model-labelled")
    for verb, name in missed:
        senses = dictionary.senses(verb, "v")
        ours = ", ".join(sorted({kind for sense in senses for kind in sense_types(sense)}))
        here = (ours or "no class") if senses else "not in WordNet"
        row = disputed.get((verb, name))
        mark = "" if row is None else "**" if row["judge"] == "paper" else "*"
        print(f"{mark:3}{verb:13}{name:10}here: {here:28}{row['reason'] if row else ''}".rstrip())


def measure_appendix(path: Path, dictionary: Dictionary) -> list[Row]:
    """The floor is for the four classes: the list `Equi` repeats verbs from two of them."""
    claims = read_appendix(path)
    groups = {name: [claim for claim in claims if claim[1] == name] for name in (*TYPES, "Equi")}
    four = claims.difference(groups["Equi"])
    print("The paper's appendix, one-word verbs")
    print_table({**groups, "the four classes": four, "all five lists": claims}, dictionary)
    every = score(claims, dictionary)
    print_misses(every.missed, dictionary)
    return [
        *score(four, dictionary).rows("appendix, four classes", APPENDIX_FLOOR),
        *every.rows("appendix, all five lists"),
    ]


def measure_verbnet(path: Path, dictionary: Dictionary, list_misses: bool) -> list[Row]:
    by_label = {
        label: {claim for claim in claims if dictionary.senses(claim[0], "v")}
        for label, claims in read_verbnet(path).items()
    }
    every = {claim for claims in by_label.values() for claim in claims}
    groups = {
        f"{label} ({name})": by_label.get(label, ()) for label, name in VERBNET_CLASSES.items()
    }
    print("\nVerbNet's control classes, one-word verbs that WordNet has")
    print_table({**groups, "all": every}, dictionary)
    found = score(every, dictionary)
    if list_misses:
        print(*(f"{verb}\t{name}" for verb, name in found.missed), sep="\n")
    return found.rows("VerbNet", VERBNET_FLOOR)


def main(arguments: Sequence[str] | None = None) -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--verbnet-misses",
        action="store_true",
        help="list them; codes added from this list make VerbNet no independent measure",
    )
    options = parser.parse_args(arguments)
    appendix = suites() / "verbs" / "ldoce-classes.tsv"
    verbnet = suites() / "dictionaries" / "verbnet-3.4.tar.gz"
    dictionary = open_dictionary()
    rows = measure_appendix(appendix, dictionary)
    rows += measure_verbnet(verbnet, dictionary, options.verbnet_misses)
    print()
    return report(rows)


if __name__ == "__main__":
    raise SystemExit(main())
