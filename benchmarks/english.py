"""The English grammar on WordNet's verb examples and on the CSLI test suite.

An example shows one sense of a verb. The grammar should find an analysis, keep that sense and drop
the verb's others. Keeping and dropping pull against each other, so both are always given. A
sentence that counts as a fragment has an analysis, and so a starred one is not refused.

The grammar was developed on the even lines of both files. `--half odd` gives the rest.
"""

import argparse
import csv
import random
import statistics
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from time import process_time
from typing import NamedTuple, TypeVar

from benchmarks.support import Row, report, suites
from ldoce_bridge.data import ENGLISH
from ldoce_bridge.dictionaries import open_dictionary
from ldoce_bridge.frames import sense_frames
from patr import Entry, LimitError, Parse, Parser, load_grammar
from patr.files import read_source
from patr.formats.suite import SuiteItem, read_suite
from patr.parsing.lattice import Lattice, Occurrence
from patr.parsing.vocabulary import Word

Item = TypeVar("Item")

SHOWN = 3
# Between them these verbs have all the common frames.
VERSATILE_FORMS = (
    *("get", "gets", "got", "gotten", "getting"),
    *("make", "makes", "made", "making"),
    *("tell", "tells", "told", "telling"),
    *("know", "knows", "knew", "known", "knowing"),
)
LONG_SENTENCES = (
    "The young teacher who moved here from the city last year told her students that they should "
    "try to read two books every month before summer",
    "When the storm finally ended, the farmers walked across the fields and found that the river "
    "had carried most of their fences into the dark woods",
    "I saw the man with the dog in the park near the river on the hill behind the church by the "
    "road to the old town",
    "Which of the reports did the new manager say that she wanted us to send to the office in "
    "Boston before the end of the week?",
)


class Example(NamedTuple):
    line: int
    lemma: str
    sense: int
    sentence: str


@dataclass(frozen=True)
class Outcome:
    example: Example
    analyses: int
    # The verb's senses. Both are empty if no analysis reads the word as that verb.
    kept: frozenset[int]
    dropped: frozenset[int]
    frames: tuple[str, ...]
    seconds: float
    # Why there is no analysis, or why the sense is lost; "" if all is well.
    cause: str


class Judge:
    def __init__(self) -> None:
        self.parser = Parser(load_grammar(ENGLISH))
        self._dictionary = open_dictionary(["builtin"], ())

    def timed(self, sentence: str) -> tuple[Parse | None, float]:
        """The parse, unless it meets a limit, and the processor time to its first analysis."""
        start = process_time()
        try:
            parse = self.parser.parse(sentence)
            parse.analysis(0)
        except LimitError:
            return None, process_time() - start
        return parse, process_time() - start

    def outcome(self, example: Example) -> Outcome:
        parse, seconds = self.timed(example.sentence)
        if parse is None or not parse.count:
            cause = self._why_no_analysis(parse, example.lemma)
            return Outcome(example, 0, frozenset(), frozenset(), (), seconds, cause)
        rows = [w for w in parse.words if (w.lexeme.lemma, w.lexeme.pos) == (example.lemma, "v")]
        kept = frozenset(sense for row in rows for sense in row.kept)
        dropped = frozenset(sense for row in rows for sense in row.dropped) - kept
        frames = tuple(sorted({f for row in rows for names in row.frames.values() for f in names}))
        if example.sense in kept:
            cause = ""
        elif rows:
            cause = f"the sense has no frame {' or '.join(frames)}"
        else:
            cause = self._how_else_read(parse, example.lemma)
        return Outcome(example, parse.count, kept, dropped, frames, seconds, cause)

    def frames_of(self, example: Example) -> list[str]:
        senses = self._dictionary.senses(example.lemma.lower())
        own = (s for s in senses if (s.pos, s.number) == ("v", example.sense))
        return [str(frame) for sense in own for frame in sense_frames(sense)]

    def _how_else_read(self, parse: Parse, lemma: str) -> str:
        places = {o.start for o in _occurrences(self.parser.lattice(parse.sentence), lemma)}
        if not places:
            return "no word is a form of the verb"
        others = {word.lexeme.pos for word in parse.words if word.start in places}
        if "v" in others:
            return "read as another verb, such as a phrasal one"
        return "read as another part of speech"

    def _why_no_analysis(self, parse: Parse | None, lemma: str) -> str:
        if parse is None:
            return "a limit was met"
        if parse.unknown:
            return "an unknown word"
        lattice = parse.lattice
        lent = [
            Occurrence(start, start + 1, word)
            for start, inflection in {
                (o.start, _inflection(o.word)) for o in _occurrences(lattice, lemma)
            }
            for word in self._versatile_words
            if _inflection(word) == inflection
        ]
        richer = Lattice(lattice.tokens, [*lattice.occurrences, *lent])
        if lent and self.parser.parse_lattice(parse.sentence, richer).count:
            return "no sense of the verb has the frame"
        if not all(token.replace("'", "").isalpha() for token in lattice.tokens):
            return "a construction or another word's entry, with punctuation or digits"
        return "a construction or another word's entry"

    @cached_property
    def _versatile_words(self) -> list[Word]:
        vocabulary = self.parser.vocabulary
        words = (word for form in VERSATILE_FORMS for word in vocabulary.words(form, frozenset()))
        return [word for word in words if word.category == "V"]


def _occurrences(lattice: Lattice, lemma: str) -> Iterator[Occurrence]:
    for occurrence in lattice.occurrences:
        lexeme = occurrence.word.lexeme
        if lexeme and (lexeme.lemma, lexeme.pos) == (lemma, "v"):
            yield occurrence


def _inflection(word: Word) -> str:
    return word.source.templates[-1] if isinstance(word.source, Entry) else ""


def read_examples() -> list[Example]:
    lines = read_source(suites() / "english" / "verb-examples.tsv").text.splitlines()
    rows = csv.DictReader(lines, delimiter="\t", quoting=csv.QUOTE_NONE)
    return [Example(rows.line_num, r["lemma"], int(r["sense"]), r["sentence"]) for r in rows]


def chosen(items: Iterable[tuple[int, Item]], half: str | None, sample: int | None) -> list[Item]:
    """The items on the even or odd lines of their file, or a seeded sample of those."""
    kept = [item for line, item in items if half in (None, "odd" if line % 2 else "even")]
    if sample is None or sample >= len(kept):
        return kept
    return [kept[n] for n in sorted(random.Random(0).sample(range(len(kept)), sample))]


def _share(part: int, whole: int) -> float:
    return 100 * part / whole if whole else 0.0


def example_rows(outcomes: Sequence[Outcome]) -> list[Row]:
    parsed = [o for o in outcomes if o.analyses]
    kept = [o for o in parsed if o.example.sense in o.kept]
    # A sentence that loses its own sense earns nothing for the rivals that go with it.
    rivals = sum(len(o.kept | o.dropped) - 1 for o in kept)
    dropped = sum(len(o.dropped) for o in kept)
    return [
        Row(
            f"Verb examples with an analysis, of {len(outcomes)}",
            _share(len(parsed), len(outcomes)),
            "%",
            80,
        ),
        Row("  of those, the illustrated sense is kept", _share(len(kept), len(parsed)), "%", 90),
        Row(
            "  in those, the verb's other senses that are dropped", _share(dropped, rivals), "%", 30
        ),
        Row(
            "  analyses of a sentence, median",
            statistics.median([o.analyses for o in parsed] or [0]),
        ),
    ]


def suite_rows(judged: Sequence[tuple[SuiteItem, bool]]) -> list[Row]:
    good = [accepted for item, accepted in judged if item.expected != 0]
    starred = [not accepted for item, accepted in judged if item.expected == 0]
    return [
        Row(f"CSLI good sentences accepted, of {len(good)}", _share(sum(good), len(good)), "%", 80),
        Row(
            f"CSLI starred sentences refused, of {len(starred)}",
            _share(sum(starred), len(starred)),
            "%",
            80,
        ),
    ]


def time_rows(seconds: Sequence[float]) -> list[Row]:
    # A new parser for each, so that nothing is remembered from another sentence.
    longest = max(Judge().timed(sentence)[1] for sentence in LONG_SENTENCES)
    return [
        Row("Median sentence, processor time", 1000 * statistics.median(seconds), "ms", most=50),
        Row("Slowest sentence", max(seconds), "s"),
        Row(
            f"Slowest of {len(LONG_SENTENCES)} sentences of 25 words or more", longest, "s", most=2
        ),
    ]


def print_causes(title: str, failures: Iterable[tuple[str, str]], most: int | None) -> None:
    """Failures by cause, the largest first, each with up to `most` of its sentences."""
    by_cause: dict[str, list[str]] = defaultdict(list)
    for cause, text in failures:
        by_cause[cause].append(text)
    sizes = Counter({cause: len(texts) for cause, texts in by_cause.items()})
    print(f"\n{title}: {sizes.total()}")
    shown = sizes.most_common(None if most is None else 8)
    for cause, size in shown:
        print(f"{size:>6}  {cause}")
        for text in by_cause[cause][:most]:
            print(f"          {text}")
    if rest := sizes.total() - sum(size for _, size in shown):
        print(f"{rest:>6}  {len(sizes) - len(shown)} smaller causes")


def _suite_cause(item: SuiteItem, parse: Parse | None) -> str:
    if parse is None:
        return "a limit was met"
    if item.expected != 0:
        return "good, with an unknown word" if parse.unknown else "good, with no analysis"
    return "starred, accepted as a fragment" if parse.fragment else "starred, accepted"


def _arguments(argv: list[str] | None) -> argparse.Namespace:
    reader = argparse.ArgumentParser(prog="python -m benchmarks.english", description=__doc__)
    reader.add_argument("--half", choices=("even", "odd"), help="only those lines of each file")
    reader.add_argument("--sample", type=int, metavar="N", help="at most N sentences of each file")
    reader.add_argument("--only", choices=("examples", "csli"), help="one of the two files")
    reader.add_argument("--failures", action="store_true", help="list every failure")
    reader.add_argument("--lost", action="store_true", help="list each lost sense and its frames")
    arguments = reader.parse_args(argv)
    if arguments.sample is not None and arguments.sample < 1:
        reader.error("--sample takes a number, 1 or more")
    return arguments


def main(argv: list[str] | None = None) -> int:
    arguments = _arguments(argv)
    half, sample = arguments.half, arguments.sample
    most = None if arguments.failures else SHOWN
    judge = Judge()
    rows: list[Row] = []
    seconds: list[float] = []
    if arguments.only != "csli":
        examples = chosen(((e.line, e) for e in read_examples()), half, sample)
        outcomes = [judge.outcome(example) for example in examples]
        rows += example_rows(outcomes)
        seconds += [outcome.seconds for outcome in outcomes]
        unparsed = [
            (o.cause, f"{o.example.lemma}: {o.example.sentence}")
            for o in outcomes
            if not o.analyses
        ]
        print_causes("Verb examples with no analysis", unparsed, most)
        lost = [
            (o.cause, f"{e.lemma} {e.sense} [{' | '.join(judge.frames_of(e))}]: {e.sentence}")
            for o in outcomes
            if o.analyses and o.cause and (e := o.example)
        ]
        print_causes("Senses lost", lost, None if arguments.lost else most)
    if arguments.only != "examples":
        suite = read_suite(suites() / "english" / "csli.txt")
        items = chosen(((item.place.line, item) for item in suite), half, sample)
        parses = [(item, *judge.timed(item.sentence)) for item in items]
        rows += suite_rows([(item, bool(parse and parse.count)) for item, parse, _ in parses])
        seconds += [time for _, _, time in parses]
        wrong = [
            (_suite_cause(item, parse), item.sentence)
            for item, parse, _ in parses
            if not item.is_met_by(parse.count if parse else 0)
        ]
        print_causes("CSLI sentences judged wrongly", wrong, most)
    print()
    return report([*rows, *time_rows(seconds)])


if __name__ == "__main__":
    raise SystemExit(main())
