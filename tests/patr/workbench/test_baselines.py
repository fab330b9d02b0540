from dataclasses import replace
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from patr import PatrError, SourceError
from patr.files import Source, clean_text
from patr.workbench.baselines import (
    baseline_in,
    baseline_of,
    baseline_text,
    changes,
    read_baseline,
    write_baseline,
)
from patr.workbench.outcomes import DETAILS, Outcome, in_order, on_one_line

SAMPLE = Path(__file__).parents[2] / "samples" / "baseline-v1.baseline"
TEXT = SAMPLE.read_text(encoding="utf-8")
HEADING = "patr baseline, version 1\n"


def test_the_first_version_always_opens():
    cafe, none, fragment, error = read_baseline(SAMPLE).values()
    assert (cafe.sentence, cafe.count) == ("the café hoots", 2)
    assert cafe.lines("form") == ["hoot(café(det: the))", "hoot(café)"]
    assert cafe.lines("senses") == ["word 3, hoot v 1 2"]
    assert none == Outcome("owl hoot")
    assert (fragment.sentence, fragment.fragment) == ("hoot: twice", True)
    assert fragment.lines("features") == ["[cat: VP n: pl]"]
    assert error.error.startswith("past the limit")


def test_however_it_was_saved(variant, tmp_path):
    (tmp_path / "b").write_bytes(variant(TEXT))
    assert read_baseline(tmp_path / "b") == read_baseline(SAMPLE)


@pytest.mark.parametrize(
    ("text", "line", "cause"),
    [
        ("", 1, "not a baseline"),
        ("\n1: owl hoots", 2, "not a baseline"),
        ("patr baseline, version 2", 1, "newer version"),
        (HEADING + "count: 1", 2, "after a `sentence:`"),
        (HEADING + "sentence: a\n  cuont: 1", 3, "expected `count:`"),
        (HEADING + "sentence: a\n  count: many", 3, "whole number"),
        (HEADING + "sentence: a\nsentence: b\ncount: 1", 2, "one `count:`"),
        (HEADING + "sentence: a\n<<<<<<< ours", 3, "merge"),
        (HEADING + "sentence: a\ncount: 1\nsentence: a\ncount: 2", 4, "twice"),
    ],
)
def test_mistakes_are_placed(text, line, cause):
    with pytest.raises(SourceError, match=cause) as caught:
        baseline_in(Source("b", text))
    assert caught.value.place.line == line


@pytest.mark.parametrize("text", ["patr baseline, version 2\nnew: thing\n", "My thesis.\n"])
def test_saving_leaves_what_it_does_not_know(text, tmp_path):
    (tmp_path / "b").write_text(text)
    with pytest.raises(PatrError, match="left as it is"):
        write_baseline(tmp_path / "b", {})
    assert (tmp_path / "b").read_text() == text


LINES = st.text(max_size=12).map(on_one_line)


@given(LINES, st.integers(0, 10**30), st.lists(st.tuples(st.sampled_from(DETAILS), LINES)), LINES)
def test_what_is_written_is_read_back(sentence, count, details, error):
    baseline = baseline_of([Outcome(sentence, count, count % 2 == 1, in_order(details), error)])
    assert baseline_in(Source("b", clean_text(baseline_text(baseline)))) == baseline


@given(st.lists(st.sampled_from(TEXT.splitlines()) | st.text(max_size=9), max_size=8))
def test_any_text_gives_a_baseline_or_a_placed_error(lines):
    try:
        baseline = baseline_in(Source("b", HEADING + "\n".join(lines)))
    except SourceError as error:
        assert error.place.line > 1
    else:
        assert all(sentence == outcome.sentence for sentence, outcome in baseline.items())


BEFORE = Outcome("s", 2, details=(("form", "f(a)"), ("senses", "f v 1")))


@pytest.mark.parametrize(
    ("after", "kinds"),
    [
        (BEFORE, []),
        (Outcome("another sentence"), []),
        (Outcome("s"), [["lost"]]),
        (replace(BEFORE, count=3), [["count"]]),
        (replace(BEFORE, fragment=True), [["fragment"]]),
        (replace(BEFORE, details=(("form", "f(b)"), ("senses", "f v 1"))), [["form"]]),
        (replace(BEFORE, count=1, details=(("form", "f(a)"),)), [["count", "senses"]]),
    ],
)
def test_kinds_of_change(after, kinds):
    assert [c.kinds for c in changes(baseline_of([BEFORE]), baseline_of([after]))] == kinds
