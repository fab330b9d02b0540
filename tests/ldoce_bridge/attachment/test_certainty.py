import pytest
from hypothesis import given
from hypothesis import strategies as st

from ldoce_bridge.attachment.certainty import (
    combine,
    cumul,
    cumulf,
    factor_of,
    format_solution,
    normalize,
    plausibility,
    weight_of,
)

factors = st.integers(-99, 99).map(lambda n: n / 100)


@pytest.mark.parametrize(
    ("first", "second", "both"),
    [
        (0.5, 0.5, 0.75),
        (-0.7, -0.7, -0.91),
        (0.3, -0.3, 0),
        (0.75, -0.5, 0.5),
        (1, -0.9, 1),
        (1, -1, -1),
    ],
)
def test_cumulf(first, second, both):
    assert cumulf(first, second) == cumulf(second, first) == pytest.approx(both)


@given(factors, factors, factors)
def test_evidence_stays_in_range_and_its_order_does_not_matter(a, b, c):
    assert -1 < cumulf(a, b) < 1 and cumulf(a, 0) == a
    assert cumulf(cumulf(a, b), c) == pytest.approx(cumulf(a, cumulf(b, c)))
    assert factor_of(weight_of(a) + weight_of(b)) == pytest.approx(cumulf(a, b))


def test_all_is_spread_over_the_answers_and_becomes_others():
    assert normalize({"A": 0.5, "ALL": 0.5}) == {"A": 0.75, "OTHERS": 0.5}


def test_others_stands_for_the_answers_that_only_one_solution_names():
    both = cumul({"A": 0.5, "ALL": 0.5}, {"B": 0.5})
    assert both == {"A": 0.75, "B": 0.75, "OTHERS": 0.5}
    assert plausibility(cumul({"A": -1}, {"B": -0.3})) == -0.3


def test_a_conclusion_is_weakened_by_its_subgoal():
    assert (
        format_solution(combine({"A": 0.7, "B": -1}, {"X": 0.7, "Y": -0.7})) == "((A 0.49) (B -1))"
    )
