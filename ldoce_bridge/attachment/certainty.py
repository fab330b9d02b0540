"""Certainty factors, and solutions made of them (Jensen and Binot 1987, appendix 2).

A factor runs from -1, certainly not, through 0, no idea, to 1. A solution gives a factor to each
answer. `ALL` adds its factor to every answer, and `OTHERS` stands for those that are not named.
"""

from collections.abc import Mapping
from math import copysign, expm1, log1p

Solution = Mapping[str, float]
ALL, OTHERS = "ALL", "OTHERS"
_NEARLY_CERTAIN = 1 - 1e-9


def cumulf(first: float, second: float) -> float:
    """Two pieces of evidence as one, by MYCIN's full rule.

    The paper uses the formula for two positive factors throughout, which takes -0.7 and -0.7 to
    -1.89. The full rule stays in range, and does not depend on the order of the evidence.
    """
    if -1 in (first, second):
        return -1.0
    if 1 in (first, second):
        return 1.0
    if first * second < 0:
        return (first + second) / (1 - min(abs(first), abs(second)))
    return first + second - copysign(first * second, first + second)


def combinef(first: float, second: float) -> float:
    """A conclusion's factor, given that of the subgoal that it rests on."""
    return -1.0 if -1 in (first, second) else first * second


def normalize(solution: Solution) -> Solution:
    if ALL not in solution:
        return solution
    named = {OTHERS: 0.0, **solution}
    shared = named.pop(ALL)
    return {answer: cumulf(factor, shared) for answer, factor in named.items()}


def cumul(first: Solution, second: Solution) -> Solution:
    """Two solutions of one goal as one."""
    first, second = normalize(first), normalize(second)
    others = first.get(OTHERS, 0.0), second.get(OTHERS, 0.0)
    return {
        answer: cumulf(first.get(answer, others[0]), second.get(answer, others[1]))
        for answer in {**first, **second}
    }


def combine(solution: Solution, subgoal: Solution) -> Solution:
    """A solution, weakened by the doubt in a subgoal's."""
    certainty = plausibility(subgoal)
    return {answer: combinef(factor, certainty) for answer, factor in normalize(solution).items()}


def ranked(solution: Solution) -> list[tuple[str, float]]:
    """The answers, the likeliest first. `OTHERS` goes before an answer that is no likelier."""
    return sorted(normalize(solution).items(), key=lambda pair: (-pair[1], pair[0] != OTHERS))


def plausibility(solution: Solution) -> float:
    return max(normalize(solution).values(), default=0.0)


def weight_of(factor: float) -> float:
    """A factor on the scale where `cumulf` is addition, as it is for log odds."""
    return copysign(log1p(-min(abs(factor), _NEARLY_CERTAIN)), factor)


def factor_of(weight: float) -> float:
    return copysign(min(-expm1(-abs(weight)), _NEARLY_CERTAIN), weight)


def format_solution(solution: Solution) -> str:
    """As the paper prints it: `((INSTRUMENT 0.49) (OTHERS 0))`."""
    pairs = solution.items() if ALL in solution else ranked(solution)
    return f"({' '.join(f'({answer} {round(factor, 2) + 0:g})' for answer, factor in pairs)})"
