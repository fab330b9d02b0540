"""SOLVE and CHOOSE (Jensen and Binot 1987, section 6), with the trace of their appendix 1."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from typing import NamedTuple

from ldoce_bridge.attachment.certainty import (
    ALL,
    Solution,
    combine,
    cumul,
    format_solution,
    plausibility,
)
from ldoce_bridge.attachment.facts import Facts
from ldoce_bridge.attachment.goals import PREF, Finding, Goal, Ground
from ldoce_bridge.attachment.heuristics import TERM, Heuristic, Heuristics
from patr.errors import PatrError


class Step(NamedTuple):
    """One heuristic's solution, with the subgoals that it tried on the way."""

    heuristic: str
    evidence: str
    solution: Solution
    grounds: tuple[Ground, ...] = ()
    subgoals: "tuple[Solved, ...]" = ()


class Solved(NamedTuple):
    goal: Goal
    steps: tuple[Step, ...]
    solution: Solution

    @property
    def plausibility(self) -> float:
        # Rounded, so that the order of the evidence cannot break a tie.
        return round(plausibility(self.solution), 12)

    def with_step(self, step: Step) -> "Solved":
        return Solved(self.goal, (*self.steps, step), cumul(self.solution, step.solution))

    def trace(self, indent: str = "") -> Iterator[str]:
        yield f"{indent}solving problem: {self.goal}"
        for step in self.steps:
            for subgoal in step.subgoals:
                yield from subgoal.trace(indent + "    ")
            solution = format_solution(step.solution)
            yield f"{indent}  solution for heuristic {step.heuristic}: {solution}"
            for sense, note in step.grounds if self.goal.kind != PREF else ():
                name = f"{sense.lemma} {sense.pos} {sense.number}"
                yield f"{indent}    {name} ({note}): {sense.definition}"
        yield f"{indent}problem solution: {format_solution(self.solution)}"


class Solver:
    def __init__(self, heuristics: Heuristics, facts: Facts) -> None:
        self.heuristics = heuristics
        self.facts = facts

    def choose(self, goals: Sequence[Goal]) -> list[Solved]:
        """The goals, the most plausible first. Equals keep their order."""
        return in_order(map(self.solve, goals))

    def solve(self, goal: Goal) -> Solved:
        applied = (self._apply(each, goal) for each in self.heuristics.by_goal.get(goal.kind, ()))
        steps = tuple(step for step in applied if step is not None)
        nothing: Solution = {}
        return Solved(goal, steps, reduce(cumul, (step.solution for step in steps), nothing))

    def _apply(self, heuristic: Heuristic, goal: Goal) -> Step | None:
        attempt = _Attempt(self, goal)
        for condition, answer, factor in heuristic.clauses:
            found = condition(attempt, goal)
            if found.certainty > 0:
                solution: Solution = {str(goal.complement) if answer == TERM else answer: factor}
                if found.certainty < 1:
                    solution = combine(solution, {ALL: found.certainty})
                subgoals = tuple(attempt.subgoals)
                return Step(heuristic.name, heuristic.evidence, solution, found.grounds, subgoals)
        return None


def in_order(solved: Iterable[Solved]) -> list[Solved]:
    return sorted(solved, key=lambda each: -each.plausibility)


class _Attempt:
    """What conditions see of the solver while one heuristic is applied."""

    def __init__(self, solver: Solver, goal: Goal) -> None:
        self._solver = solver
        self._goal = goal
        self.facts = solver.facts
        self.subgoals: list[Solved] = []

    def subgoal(self, goal: Goal) -> Finding:
        if self._goal.kind == PREF:
            raise PatrError("a heuristic for the goal pref cannot itself use (pref …)")
        self.subgoals.append(solved := self._solver.solve(goal))
        grounds = tuple(ground for step in solved.steps for ground in step.grounds)
        return Finding(solved.plausibility, grounds)
