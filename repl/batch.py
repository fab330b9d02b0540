"""Answering a batch of sentences in order, on one core or several."""

import signal
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from itertools import islice
from typing import TYPE_CHECKING, Protocol, runtime_checkable

from patr import Limits, Parse, Parser, PatrError, using_limits
from patr.files import current_encoding, using_encoding
from patr.formats.ana import AnalysedWord
from patr.limits import current_limits
from repl.output import Answer, attempt, warn
from repl.setup import Setup

if TYPE_CHECKING:
    from concurrent.futures import Future

_CHUNK = 4


@dataclass(frozen=True)
class AnalysedSentence:
    words: list[AnalysedWord]

    def __str__(self) -> str:
        return " ".join(word.form for word in self.words)


Sentence = str | AnalysedSentence
# It is sent to other processes, so it must be a module's own function or an object of plain data.
Report = Callable[[Parse], Answer]


@runtime_checkable
class LineReport(Protocol):
    """A report that can also answer for a line of several sentences."""

    def several(self, line: str, parses: list[Parse]) -> Answer: ...


def parse_sentence(parser: Parser, sentence: Sentence) -> Parse:
    with _warning_of_entries(parser):
        if isinstance(sentence, str):
            return parser.parse(sentence)
        return parser.parse_analysed(sentence.words)


def parse_line(parser: Parser, line: str) -> list[Parse]:
    with _warning_of_entries(parser):
        return parser.parse_line(line)


@contextmanager
def _warning_of_entries(parser: Parser) -> Iterator[None]:
    """Pass on any warning about an entry that is used for the first time."""
    warned = len(parser.vocabulary.warnings)
    try:
        yield
    finally:
        for warning in parser.vocabulary.warnings[warned:]:
            warn(warning)


def answers(
    setup: Setup, sentences: Iterable[Sentence], report: Report, jobs: int = 1
) -> Iterator[Answer]:
    # Loaded here in any case, so that a mistake in the grammar is reported once.
    parser = setup.parser()
    if jobs == 1:
        return (_answer(parser, report, sentence) for sentence in sentences)
    return _in_parallel(setup, iter(sentences), report, jobs)


def _answer(parser: Parser, report: Report, sentence: Sentence) -> Answer:
    def answer(sentence: Sentence) -> Answer:
        if not isinstance(sentence, str) or not isinstance(report, LineReport):
            return report(parse_sentence(parser, sentence))
        parses = parse_line(parser, sentence)
        return report.several(sentence, parses) if len(parses) > 1 else report(parses[0])

    return attempt(answer, sentence, "sentence")


def _in_parallel(
    setup: Setup, sentences: Iterator[Sentence], report: Report, jobs: int
) -> Iterator[Answer]:
    from concurrent.futures import BrokenExecutor, ProcessPoolExecutor

    pool = ProcessPoolExecutor(
        jobs, initializer=_start_worker, initargs=(setup, current_limits(), current_encoding())
    )
    # Only so many are under way, so that a long batch takes no more memory than a short one.
    pending: deque[Future[list[Answer]]] = deque()
    try:
        while True:
            while len(pending) < 8 * jobs and (chunk := list(islice(sentences, _CHUNK))):
                pending.append(pool.submit(_work, report, chunk))
            if not pending:
                return
            yield from pending.popleft().result()
    except BrokenExecutor:
        raise PatrError("a worker process died, perhaps for want of memory") from None
    finally:
        pool.shutdown(wait=not pending, cancel_futures=True)


_worker_parser: list[Parser] = []
_worker_settings = ExitStack()


def _start_worker(setup: Setup, limits: Limits, encoding: str | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    _worker_settings.enter_context(using_limits(limits))
    _worker_settings.enter_context(using_encoding(encoding))
    _worker_parser[:] = [setup.parser(setup.grammar(quiet=True))]


def _work(report: Report, sentences: list[Sentence]) -> list[Answer]:
    return [_answer(_worker_parser[0], report, sentence) for sentence in sentences]
