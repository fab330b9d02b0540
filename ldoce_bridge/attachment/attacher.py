"""Deciding where a prepositional phrase belongs, and saying why."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from ldoce_bridge.attachment.cases import NOUN, VERB, Case, read_case, read_labelled
from ldoce_bridge.attachment.certainty import (
    ALL,
    OTHERS,
    factor_of,
    format_solution,
    ranked,
    weight_of,
)
from ldoce_bridge.attachment.facts import Facts
from ldoce_bridge.attachment.goals import PREF, Goal, Term
from ldoce_bridge.attachment.heuristics import Heuristics
from ldoce_bridge.attachment.learning import Learned
from ldoce_bridge.attachment.solver import Solved, Solver, Step, in_order
from ldoce_bridge.data import GRAMMARS
from ldoce_bridge.senses import PARTS_OF_SPEECH, Dictionary
from patr.errors import PatrError
from patr.files import StrPath

_FOLDER = GRAMMARS / "attachment"
METHODS = {"full": ("paper", "english"), "paper": ("paper",)}
# The kind of evidence that needs no word but the preposition.
_DEFAULT = "default"
# These kinds read definitions, which is too slow for every line of a training file.
_SLOW = ("definitions", "qualia", "links")


@dataclass(frozen=True)
class Decision:
    """The possible sites, the chosen one first. With `unknown` words, the choice is the default."""

    sites: Sequence[Solved]
    unknown: Sequence[str] = ()

    @property
    def attach(self) -> str:
        return _letter(self.sites[0].goal.head)

    @property
    def relation(self) -> str:
        answers = ranked(self.sites[0].solution)
        return answers[0][0] if answers and not self.unknown else OTHERS

    @property
    def certainty(self) -> float:
        return 0.0 if self.unknown else _rounded(self.sites[0].plausibility)

    def trace(self) -> Iterator[str]:
        """The nearest site is tried first, as in the paper's appendix 1."""
        for site in sorted(self.sites, key=lambda site: site.goal.head.pos == "v"):
            yield from site.trace()
        for site in self.sites:
            yield f"({site.goal} {format_solution(site.solution)[1:-1]})"

    def to_json(self) -> dict[str, Any]:
        chosen = self.sites[0]
        favoured = (
            sense
            for step in _telling(chosen)
            if max(step.solution.values()) > 0
            for sense, _ in step.grounds
        )
        return {
            "attach": self.attach,
            "relation": self.relation,
            "certainty": self.certainty,
            "head": chosen.goal.head.lemma,
            "preposition": chosen.goal.kind,
            "complement": chosen.goal.complement.lemma,
            "unknown": list(self.unknown),
            "sites": [
                {
                    "attach": _letter(site.goal.head),
                    "head": site.goal.head.lemma,
                    "solution": {a: _rounded(f) for a, f in ranked(site.solution)},
                }
                for site in self.sites
            ],
            "evidence": [_evidence(site, step) for site in self.sites for step in _telling(site)],
            "senses": [
                {"lemma": s.lemma, "pos": s.pos, "sense": s.number, "source": s.source}
                for s in dict.fromkeys(favoured)
            ],
        }


class Attacher:
    """`method` is "full" or "paper". `heuristics` are further files, and `without` kinds of
    evidence to leave out. Given another's `facts` for a dictionary, it shares their look-ups."""

    def __init__(
        self,
        dictionary: Dictionary | Facts,
        method: str = "full",
        *,
        heuristics: Iterable[StrPath] = (),
        without: Iterable[str] = (),
    ) -> None:
        if method not in METHODS:
            raise PatrError(f"there is no method {method!r}; use {' or '.join(METHODS)}")
        files = [*(_FOLDER / f"{name}.heuristics" for name in METHODS[method]), *heuristics]
        self.facts = dictionary if isinstance(dictionary, Facts) else Facts(dictionary)
        self._all = Heuristics(files)
        self._solver = Solver(self._all.without(without), self.facts)
        self._defaults = Solver(self._all.without(set(self.kinds) - {_DEFAULT}), self.facts)
        self._prepositions = set(self._all.by_goal) - {PREF}
        self._learned: Learned | None = None

    @property
    def kinds(self) -> list[str]:
        """The kinds of evidence that the heuristics draw on."""
        return self._all.kinds

    def train(self, path: StrPath, advance: Callable[[], object] = lambda: None) -> int:
        """Add the evidence of a file of labelled cases, and say how many it had."""
        quick = Solver(self._solver.heuristics.without(_SLOW), self.facts)

        def margin(case: Case) -> float:
            advance()
            noun, verb = (weight_of(quick.solve(goal).plausibility) for goal in self._goals(case))
            return verb - noun

        cases = list(read_labelled(path, self._prepositions))
        self._learned = Learned(self.facts, cases, margin)
        return len(cases)

    def decide(self, case: str | Case) -> Decision:
        """Choose between the verb and the noun of such as "eat fish with fork"."""
        if isinstance(case, str):
            case = read_case(case, self._prepositions)
        goals = self._goals(case)
        if unknown := self.unknown(goals):
            return Decision(self._defaults.choose(goals), unknown)
        if self._learned is None:
            return Decision(self._solver.choose(goals))
        noun, verb = map(self._solver.solve, goals)
        half = self._learned.weight(case) / 2
        return Decision(in_order([_taught(noun, -half), _taught(verb, half)]))

    def solve(self, goal: Goal) -> Solved:
        return self._solver.solve(goal)

    def part_of_speech(self, category: str) -> str:
        """That of a grammar's own word, by the lists `v-categories` and the like; else a noun."""
        lists = self._all.lists
        found = (p for p in PARTS_OF_SPEECH if category.lower() in lists.get(f"{p}-categories", ()))
        return next(found, "n")

    def unknown(self, goals: Sequence[Goal]) -> list[str]:
        """The words that neither the dictionary, the heuristics nor the training cases have."""
        terms = [*(goal.head for goal in reversed(goals)), goals[0].complement]
        words = [
            t.form
            for t in terms
            if not (t.senses or t.is_name or t.is_number or self._is_word(t.form))
        ]
        words += [goals[0].kind] * (goals[0].kind not in self._prepositions)
        seen = self._learned.words if self._learned else ()
        return [word for word in words if word.lower() not in seen]

    def _is_word(self, form: str) -> bool:
        """Whether a form, or the last part of a compound, is a word of any kind."""
        last = form.lower().rpartition("-")[2]
        listed = any(last in words for words in self._all.lists.values())
        return listed or any(self.facts.term(last, pos).senses for pos in PARTS_OF_SPEECH)

    def _goals(self, case: Case) -> list[Goal]:
        """The nearest site first, so that it wins a tie."""
        term = self.facts.term
        heads, complement = (term(case.noun, "n"), term(case.verb, "v")), term(case.complement, "n")
        return [Goal(case.preposition, head, complement, case.modifiers) for head in heads]


def _taught(solved: Solved, weight: float) -> Solved:
    return solved.with_step(Step("training", "training", {ALL: factor_of(weight)}))


def _letter(head: Term) -> str:
    return VERB if head.pos in ("v", "adj") else NOUN


def _rounded(factor: float) -> float:
    return round(factor, 2) + 0.0


def _telling(site: Solved) -> list[Step]:
    return [step for step in site.steps if any(map(_rounded, step.solution.values()))]


def _evidence(site: Solved, step: Step) -> dict[str, Any]:
    [(answer, factor)] = step.solution.items()
    return {
        "attach": _letter(site.goal.head),
        "head": site.goal.head.lemma,
        "heuristic": step.heuristic,
        "kind": step.evidence,
        "relation": ALL if answer == OTHERS else answer,
        "factor": _rounded(factor),
        "grounds": [
            {
                "lemma": s.lemma,
                "pos": s.pos,
                "sense": s.number,
                "source": s.source,
                "definition": s.definition,
                "note": note,
            }
            for s, note in step.grounds
        ],
    }
