"""Heuristics, read from files and indexed by the goals that they solve (Jensen and Binot, 6)."""

from collections.abc import Iterable
from copy import copy
from typing import NamedTuple

from ldoce_bridge.attachment.conditions import Condition, ConditionReader
from ldoce_bridge.attachment.goals import PREF
from ldoce_bridge.attachment.patterns import Pattern, read_pattern
from ldoce_bridge.definitions.notation import Form, read_forms
from patr.files import StrPath

# As an answer, the term that a PREF goal asks about.
TERM = "TERM"


class Clause(NamedTuple):
    condition: Condition
    answer: str
    factor: float


class Heuristic(NamedTuple):
    """The first clause whose condition holds gives the solution; with none, it is silent."""

    name: str
    goals: frozenset[str]
    evidence: str  # the kind of information that it draws on
    clauses: list[Clause]


class Heuristics:
    """Files are read in order, and a heuristic replaces an earlier one of its name."""

    def __init__(self, files: Iterable[StrPath]) -> None:
        self.lists: dict[str, list[str]] = {}
        self._patterns: dict[str, list[Pattern]] = {}
        self._conditions = ConditionReader(self.lists, self._patterns)
        named: dict[str, Heuristic] = {}
        for form in (form for file in files for form in read_forms(file)):
            keyword, parts = form.split("(heuristic …), (pattern …) or (words …)")
            if keyword not in ("heuristic", "pattern", "words") or len(parts) < 2:
                raise form.error("expected heuristic, pattern or words, then a name and a body")
            name = parts[0].atom("a name")
            if keyword == "words":
                self.lists[name.lower()] = self._conditions.words(parts[1:])
            elif keyword == "pattern":
                self._patterns.setdefault(name, []).append(read_pattern(parts[1:]))
            else:
                named[name] = self._heuristic(form, name, parts[1:])
        self.kinds = list(dict.fromkeys(heuristic.evidence for heuristic in named.values()))
        self.by_goal: dict[str, list[Heuristic]] = {}
        for heuristic in named.values():
            for goal in heuristic.goals:
                self.by_goal.setdefault(goal, []).append(heuristic)

    def without(self, kinds: Iterable[str]) -> "Heuristics":
        """The same, less some kinds of evidence. Words are still linked in the same way."""
        fewer, dropped = copy(self), set(kinds)
        fewer.by_goal = {
            goal: [h for h in heuristics if goal == PREF or h.evidence not in dropped]
            for goal, heuristics in self.by_goal.items()
        }
        return fewer

    def _heuristic(self, form: Form, name: str, parts: list[Form]) -> Heuristic:
        heading = [part.split("(goal …) and (evidence …)") for part in parts[:2]]
        if [(keyword, bool(rest)) for keyword, rest in heading] != [
            ("goal", True),
            ("evidence", True),
        ]:
            raise form.error("a heuristic has a name, (goal …), (evidence …) and then its clauses")
        goals, evidence = self._conditions.words(heading[0][1]), heading[1][1][0].atom()
        goals = [PREF if goal == PREF.lower() else goal for goal in goals]
        return Heuristic(name, frozenset(goals), evidence, [self._clause(p) for p in parts[2:]])

    def _clause(self, form: Form) -> Clause:
        if len(form.items) != 3:
            raise form.error("a clause is (condition ANSWER factor)")
        condition, answer, factor = form.items
        if abs(factor.number()) > 1:
            raise factor.error("a certainty factor is between -1 and 1")
        return Clause(self._conditions.read(condition), answer.atom().upper(), factor.number())
