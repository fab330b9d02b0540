"""How often `patr check` or an explanation points at a fault that is planted in a grammar.

One fault is planted at a time, in a copy of the grammar's text. It counts if it changes a result
of the suite: a count, the best logical form, or the senses kept. It is found if its line is named
by a new finding of the check, by the error that stops the grammar from loading, or by the text that
`patr why` prints for one of the first three sentences that changed.
"""

import argparse
import shutil
import sys
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from random import Random
from statistics import mean
from tempfile import TemporaryDirectory
from time import process_time
from typing import NamedTuple

from benchmarks.planting import KINDS, Fault, Line, Planter
from benchmarks.support import ROOT, SUITES, Row, report
from patr import Parse, Parser, PatrError, Place, SourceError, load_grammar
from patr.formats.suite import read_suite
from patr.render.formula import logical_form_text
from patr.workbench.checks import check_grammar
from patr.workbench.diagnosis.bench import bench_of
from patr.workbench.why_not import why_not
from patr.workbench.why_so import why_so

_EXPLAINED = 3
# Sites tried for each fault wanted, since most faults change nothing.
_TRIES = 12
_LONGEST = 12


class Subject(NamedTuple):
    name: str
    folder: Path
    grammar: str
    suites: str
    lexicon: str = ""
    # For a large grammar, how many sentences are drawn from its suites.
    sample: int = 0


def subjects() -> Iterator[Subject]:
    ours = ROOT / "grammars"
    yield Subject("english", ours / "english", "english.patr", "suites/*.txt", sample=50)
    for file in sorted((ours / "teaching").glob("*.patr")):
        if file.with_suffix(".txt").is_file():
            yield Subject(file.stem, file.parent, file.name, f"{file.stem}.txt")
    if not SUITES.is_dir():
        return
    for folder, pattern in (("pcpatr", "*.grm"), ("nltk", "*.fcfg"), ("lkb", "*/")):
        for file in sorted(f for f in (SUITES / folder).glob(pattern) if f.suffix != ".txt"):
            if file.with_suffix(".txt").is_file():
                sample = 20 * (file.stem == "alvey")
                yield Subject(file.stem, file.parent, file.name, f"{file.stem}.txt", "", sample)
    yield Subject("paws", SUITES / "paws", "Invoker.grm", "sentences.txt", "words.lex", 16)


@dataclass
class Trial:
    subject: str
    fault: Fault
    changes_count: bool
    by_check: bool
    # For each sentence explained, the lines that the text names.
    named: list[set[Line]]
    sentences: Sequence[str] = ()

    def is_found(self, sentences: int = _EXPLAINED) -> bool:
        return self.by_check or any(self.fault.lines & lines for lines in self.named[:sentences])


def _lines(places: Sequence[Place]) -> set[Line]:
    return {(place.file, place.line) for place in places}


def _result(parse: Parse) -> tuple[object, ...]:
    if (best := parse.analysis(0)) is None:
        return (0, False)
    return parse.count, parse.fragment, logical_form_text(best), [w.kept for w in parse.words]


def _named(parse: Parse) -> set[Line]:
    is_parsed = parse.analysis(0) is not None and not parse.fragment
    return _lines((why_so(parse) if is_parsed else why_not(parse)).places)


class Field:
    """A copy of a grammar, with its results before any fault."""

    def __init__(self, subject: Subject, copy: Path, random: Random) -> None:
        shutil.copytree(subject.folder, copy, dirs_exist_ok=True, copy_function=shutil.copyfile)
        self._subject, self._copy, self._random = subject, copy, random
        items = [item for file in sorted(copy.glob(subject.suites)) for item in read_suite(file)]
        self._sentences = list(dict.fromkeys(item.sentence for item in items))
        if subject.sample:
            short = [s for s in self._sentences if len(s.split()) <= _LONGEST]
            self._sentences = random.sample(short, min(subject.sample, len(short)))
        self._clean = self._parser()
        parses = [self._clean.parse(sentence) for sentence in self._sentences]
        self._results = list(map(_result, parses))
        self._findings = {str(f) for f in check_grammar(self._clean)}
        self._planter = Planter(self._clean.grammar)
        self._sites = self._planter.sites
        if subject.sample:
            used = self._statements_used(parses)
            self._sites = [s for s in self._sites if (s.statement.file, s.statement.line) in used]

    def _parser(self) -> Parser:
        lexicons = [self._copy / self._subject.lexicon] if self._subject.lexicon else []
        return Parser(load_grammar(self._copy / self._subject.grammar, lexicons))

    def _statements_used(self, parses: Sequence[Parse]) -> set[Line]:
        """Those of the best analyses, and those that keep the starred sentences from one."""
        tracer, templates = bench_of(self._clean).tracer, self._clean.grammar.templates
        places, blocking = [], set()
        for parse in parses:
            blocking |= set() if parse.analysis(0) else _named(parse)
            for node in (n for analysis in parse.analyses(3) for n in analysis.tree.nodes()):
                places.append(tracer.place_of(node.step))
                uses = (use for fact in tracer.facts(node.step).all for use in fact.via)
                places += [templates[use.name].place for use in uses]
        sites = self._planter.sites
        places += [s.statement for s in sites if (s.place.file, s.place.line) in blocking]
        return _lines(places)

    def trials(self, kind: str, wanted: int) -> Iterator[Trial]:
        sites = [site for site in self._sites if site.kind == kind]
        self._random.shuffle(sites)
        faults = filter(None, (self._planter.plant(site, self._random) for site in sites))
        yield from islice(filter(None, map(self._trial, islice(faults, _TRIES * wanted))), wanted)

    def _trial(self, fault: Fault) -> Trial | None:
        file = Path(fault.file)
        original = file.read_bytes()
        file.write_text(fault.text, encoding="utf-8")
        try:
            return self._judged(fault, self._parser())
        except SourceError as error:
            is_named = bool(fault.lines & _lines([error.place]))
            return Trial(self._subject.name, fault, True, is_named, [], [str(error)])
        finally:
            file.write_bytes(original)

    def _judged(self, fault: Fault, parser: Parser) -> Trial | None:
        changed = []
        for sentence, before in zip(self._sentences, self._results, strict=True):
            try:
                parse = parser.parse(sentence)
            except PatrError:
                continue
            if (after := _result(parse)) != before:
                changed.append((parse, after[:2] != before[:2]))
                if len(changed) == _EXPLAINED:
                    break
        if not changed:
            return None
        findings = check_grammar(parser, () if fault.lost_template else ["unused-frame"])
        by_check = any(
            fault.lines & _lines([finding.place, *finding.related])
            or (fault.lost_template and f"template {fault.lost_template} " in finding.message)
            for finding in findings
            if str(finding) not in self._findings
        )
        parses = [parse for parse, _ in changed]
        return Trial(
            self._subject.name,
            fault,
            any(is_count for _, is_count in changed),
            by_check,
            list(map(_named, parses)),
            [f"{parse.count}: {parse.sentence}" for parse in parses],
        )


def explanation_times() -> list[float]:
    """CPU seconds to explain each starred sentence of the English suites, and some long ones."""
    parser = Parser(load_grammar(ROOT / "grammars" / "english" / "english.patr"))
    files = sorted((ROOT / "grammars" / "english" / "suites").glob("*.txt"))
    items = [item for file in files for item in read_suite(file)]
    random = Random(0)
    starred = [item.sentence for item in items if item.expected == 0]
    good = [
        item.sentence.rstrip(".")
        for item in items
        if item.expected != 0 and item.sentence[-1] == "."
    ]
    sentences = random.sample(starred, min(100, len(starred)))
    for clauses in (1, 2, 3, 4):
        sentences += [
            " and ".join([*random.sample(good, clauses), random.choice(starred)]) for _ in range(5)
        ]
    times = []
    for parse in map(parser.parse, sentences):
        if parse.analysis(0) is None:
            began = process_time()
            why_not(parse)
            times.append(process_time() - began)
    return times


def _share(label: str, trials: Sequence[Trial], sentences: int = _EXPLAINED) -> Row:
    found = sum(trial.is_found(sentences) for trial in trials)
    return Row(f"{label} ({found} of {len(trials)})", 100 * found / max(len(trials), 1), "%")


def rows(trials: Sequence[Trial]) -> Iterator[Row]:
    yield _share("faults pointed at", trials)._replace(least=80)
    yield _share("  from the first changed sentence alone", trials, 1)
    yield _share("  by the check alone", trials, 0)
    yield _share("  of those that change a count", [t for t in trials if t.changes_count])
    for kind in KINDS:
        yield _share(f"  {kind}", [trial for trial in trials if trial.fault.kind == kind])
    for name in dict.fromkeys(trial.subject for trial in trials):
        yield _share(f"  in {name}", [trial for trial in trials if trial.subject == name])
    named = [len(lines) for trial in trials for lines in trial.named]
    yield Row("lines that one explanation names, on average", mean(named or [0]))


def main(argv: list[str] | None = None) -> int:
    options = argparse.ArgumentParser(prog="python -m benchmarks.faults", description=__doc__)
    options.add_argument("--seed", type=int, default=100)
    options.add_argument("--faults", type=int, default=4, help="of each kind in each grammar")
    options.add_argument("--only", nargs="+", metavar="GRAMMAR", help="such as english or feat0")
    options.add_argument("--misses", action="store_true", help="list the faults not pointed at")
    arguments = options.parse_args(argv)
    trials: list[Trial] = []
    for subject in subjects():
        if arguments.only is None or subject.name in arguments.only:
            with TemporaryDirectory() as folder:
                field = Field(subject, Path(folder), Random(f"{arguments.seed} {subject.name}"))
                trials += [
                    trial for kind in KINDS for trial in field.trials(kind, arguments.faults)
                ]
    for trial in trials if arguments.misses else ():
        if not trial.is_found():
            fault = trial.fault
            what = f"{Path(fault.file).name} {fault.description}"
            print(f"{fault.kind}: {what}: {' | '.join(trial.sentences)}", file=sys.stderr)
    status = report(rows(trials))
    if arguments.only is None:
        times = explanation_times()
        label = f"explaining {len(times)} English sentences"
        longest = Row(f"{label}, the longest", max(times), "s", most=1)
        status |= report([Row(f"{label}, on average", mean(times), "s"), longest])
    return status


if __name__ == "__main__":
    sys.exit(main())
