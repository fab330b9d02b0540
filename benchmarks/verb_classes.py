"""Raising and equi classes of the built-in dictionary, against two other lexicons.

One is the appendix of Boguraev and Briscoe (1987), and the other is VerbNet 3.4. Neither numbers
its senses as WordNet does, so a verb agrees when any of its senses has the class.
"""

import argparse
import csv
import tarfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from lxml import etree

from ldoce_bridge.dictionaries import open_dictionary
from ldoce_bridge.frames import sense_types
from ldoce_bridge.layers import SUPPLEMENT_ORIGIN
from ldoce_bridge.senses import Dictionary, Sense
from patr.files import read_source

SUITES = Path(__file__).resolve().parents[2] / "shared" / "suites"
APPENDIX = SUITES / "verbs" / "ldoce-classes.tsv"
VERBNET = SUITES / "dictionaries" / "verbnet-3.4.tar.gz"
DISPUTED = Path(__file__).with_name("verb_classes_disputed.tsv")
APPENDIX_FLOOR = 0.9
VERBNET_FLOOR = 0.7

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
    print(f"{'':26}{'verbs':>6}{'frames alone':>16}{'with supplement':>18}{'senses in class':>18}")
    for title, claims in groups.items():
        found = score(claims, dictionary)
        before, after = (f"{n} {n / (found.claims or 1):6.1%}" for n in (found.before, found.after))
        share = found.classed / (found.senses or 1)
        print(f"{title:26}{found.claims:6}{before:>16}{after:>18}{share:18.0%}")


def print_verdict(found: Score, floor: float) -> None:
    share = found.after / found.claims
    print(
        f"Agreement {share:.1%}; the floor of {floor:.0%} is", "met" if share >= floor else "MISSED"
    )


def report_appendix(dictionary: Dictionary) -> None:
    claims = read_appendix(APPENDIX)
    names = sorted({name for _, name in claims})
    print("The paper's appendix, one-word verbs")
    by_class = {name: [claim for claim in claims if claim[1] == name] for name in names}
    print_table({**by_class, "all": claims}, dictionary)
    found = score(claims, dictionary)
    print_verdict(found, APPENDIX_FLOOR)
    reasons = {(row["verb"], row["class"]): row["reason"] for row in read_rows(DISPUTED)}
    print("\nThe rest; * marks those where the paper is wrong")
    for verb, name in found.missed:
        senses = dictionary.senses(verb, "v")
        ours = ", ".join(sorted({kind for sense in senses for kind in sense_types(sense)}))
        reason = reasons.get((verb, name), "")
        here = (ours or "no class") if senses else "not in WordNet"
        print(f"{'*' if reason else ' '} {verb:13}{name:10}here: {here}. {reason}".rstrip())


def report_verbnet(dictionary: Dictionary, list_misses: bool) -> None:
    by_label = {
        label: {claim for claim in claims if dictionary.senses(claim[0], "v")}
        for label, claims in read_verbnet(VERBNET).items()
    }
    every = {claim for claims in by_label.values() for claim in claims}
    groups = {
        f"{label} ({name})": by_label.get(label, ()) for label, name in VERBNET_CLASSES.items()
    }
    infinitives = [c for label, claims in by_label.items() if "_ing" not in label for c in claims]
    print("\nVerbNet's control classes, one-word verbs that WordNet has")
    print_table({**groups, "all infinitives": infinitives, "all": every}, dictionary)
    found = score(every, dictionary)
    print_verdict(found, VERBNET_FLOOR)
    if list_misses:
        print(*(f"{verb}\t{name}" for verb, name in found.missed), sep="\n")


def main(arguments: Sequence[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--verbnet-misses",
        action="store_true",
        help="list them; codes added from this list make VerbNet no independent measure",
    )
    options = parser.parse_args(arguments)
    if not (APPENDIX.is_file() and VERBNET.is_file()):
        print(f"Skipped: the verb lists are not under {SUITES}")
        return
    dictionary = open_dictionary()
    report_appendix(dictionary)
    report_verbnet(dictionary, options.verbnet_misses)


if __name__ == "__main__":
    main()
