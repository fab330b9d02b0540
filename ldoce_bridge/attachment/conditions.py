"""The conditions that a heuristic's clauses can test. `docs/attachment.md` lists them."""

from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import Protocol

from ldoce_bridge.attachment.certainty import combinef
from ldoce_bridge.attachment.facts import QUALIA, Facts, Shares, base_of
from ldoce_bridge.attachment.goals import FAILS, HOLDS, PREF, Finding, Goal, Ground, Term
from ldoce_bridge.attachment.patterns import Pattern, search_parse
from ldoce_bridge.definitions.notation import Form, phrases, suggestion
from ldoce_bridge.senses import Sense


class Reasoner(Protocol):
    @property
    def facts(self) -> Facts: ...

    def subgoal(self, goal: Goal) -> Finding: ...


Condition = Callable[[Reasoner, Goal], Finding]
Role = Callable[[Goal], Term]
# The terms that the dictionary offers for a goal, each with where it was found.
Terms = Callable[[Facts, Goal], Iterable[tuple[str, Ground]]]

# A word is not in a class for the sake of senses that make up less than this share of its use.
_RARE = 0.2
_ROLES: dict[str, Role] = {"head": lambda g: g.head, "complement": lambda g: g.complement}
_SORTS: dict[str, Callable[[Term], bool]] = {
    "verb": lambda term: term.pos == "v",
    "noun": lambda term: term.pos == "n",
    "adjective": lambda term: term.pos == "adj",
    "name": lambda term: term.is_name,
    "number": lambda term: term.is_number,
    "year": lambda term: term.is_year,
}


class ConditionReader:
    """Each method `_name` reads `(name …)`. Among words, `@name` is a list defined before."""

    def __init__(
        self, lists: Mapping[str, list[str]], patterns: Mapping[str, list[Pattern]]
    ) -> None:
        self._lists = lists
        self._patterns = patterns
        self._readers: dict[str, Callable[[Form, list[Form]], Condition]] = {
            "and": self._and,
            "or": self._or,
            "not": self._not,
            "is": self._is,
            "word": self._word,
            "preposition": self._preposition,
            "modifier": self._modifier,
            "class": self._class,
            "kind": self._kind,
            "frame": self._frame,
            "governs": self._governs,
            "exemplifies": self._exemplifies,
            "finds": self._finds,
            "pref": self._pref,
            "same-base": self._same_base,
            "genus": lambda form, roles: self._above(form, roles, lambda f, t: f.genera(t)),
            "hypernym": lambda form, roles: self._above(form, roles, lambda f, t: f.kinds(t)),
            "same-genus": self._same_genus,
            "synonym": self._synonym,
        }

    def read(self, form: Form) -> Condition:
        if form.word == "else":
            return lambda *_: HOLDS
        name, arguments = form.split("a condition such as (is head verb), or else")
        if name not in self._readers:
            raise form.error(f"there is no condition {name}{suggestion(name, [*self._readers])}")
        return self._readers[name](form, arguments)

    def words(self, forms: list[Form]) -> list[str]:
        words = []
        for form, word in zip(forms, phrases(forms), strict=True):
            if word[0] == "@" and word[1:] not in self._lists:
                raise form.error(f"no list is called {word}{suggestion(word[1:], [*self._lists])}")
            words += self._lists[word[1:]] if word[0] == "@" else [word]
        return words

    def _and(self, _: Form, arguments: list[Form]) -> Condition:
        parts = [self.read(argument) for argument in arguments]

        def test(reasoner: Reasoner, goal: Goal) -> Finding:
            certainty, grounds = HOLDS
            for part in parts:
                found = part(reasoner, goal)
                if found.certainty <= 0:
                    return FAILS
                certainty, grounds = combinef(certainty, found.certainty), grounds + found.grounds
            return Finding(certainty, grounds)

        return test

    def _or(self, _: Form, arguments: list[Form]) -> Condition:
        parts = [self.read(argument) for argument in arguments]
        return lambda reasoner, goal: _best(part(reasoner, goal) for part in parts)

    def _not(self, form: Form, arguments: list[Form]) -> Condition:
        inner = self._or(form, arguments)
        return lambda reasoner, goal: Finding(1 - inner(reasoner, goal).certainty)

    def _is(self, form: Form, arguments: list[Form]) -> Condition:
        role = _role(form, arguments)
        for sort in arguments[1:]:
            if sort.atom() not in _SORTS:
                raise sort.error(f"expected one of {', '.join(_SORTS)}")
        sorts = [_SORTS[sort.word] for sort in arguments[1:]]
        return lambda _, goal: _truth(any(sort(role(goal)) for sort in sorts))

    def _word(self, form: Form, arguments: list[Form]) -> Condition:
        role, words = _role(form, arguments), set(self.words(arguments[1:]))
        return lambda _, goal: _truth(role(goal).lemma in words or role(goal).form.lower() in words)

    def _preposition(self, _: Form, arguments: list[Form]) -> Condition:
        words = set(self.words(arguments))
        return lambda _, goal: _truth(goal.kind in words)

    def _modifier(self, _: Form, arguments: list[Form]) -> Condition:
        words = set(self.words(arguments))
        return lambda _, goal: _truth(not words.isdisjoint(goal.modifiers))

    def _class(self, form: Form, arguments: list[Form]) -> Condition:
        role, names = _role(form, arguments), [each.atom() for each in arguments[1:]]

        def test(reasoner: Reasoner, goal: Goal) -> Finding:
            shares = reasoner.facts.classes(role(goal))
            found = [shares[name] for name in names if name in shares]
            share = min(1.0, sum(each.certainty for each in found))
            return _if_usual(Finding(share, _best(found).grounds))

        return test

    def _kind(self, form: Form, arguments: list[Form]) -> Condition:
        role, words = _role(form, arguments), self.words(arguments[1:])
        return lambda reasoner, goal: _if_usual(_among(reasoner.facts.kinds(role(goal)), words))

    def _frame(self, form: Form, arguments: list[Form]) -> Condition:
        role, frame = _role(form, arguments), " ".join(each.atom() for each in arguments[1:])
        return lambda reasoner, goal: reasoner.facts.frames(role(goal)).get(frame, FAILS)

    def _governs(self, form: Form, arguments: list[Form]) -> Condition:
        role = _role(form, arguments)
        through = arguments[1].atom("a link such as synonym") if arguments[1:] else ""
        return lambda r, goal: r.facts.governed(role(goal), through).get(goal.kind, FAILS)

    def _exemplifies(self, form: Form, arguments: list[Form]) -> Condition:
        role = _role(form, arguments)
        return lambda r, goal: r.facts.exemplified(role(goal)).get(goal.kind, FAILS)

    def _finds(self, form: Form, arguments: list[Form]) -> Condition:
        sources = [self._terms(argument) for argument in arguments]

        def test(reasoner: Reasoner, goal: Goal) -> Finding:
            found = (ground for source in sources for _, ground in source(reasoner.facts, goal))
            return next((Finding(1.0, (ground,)) for ground in found), FAILS)

        return test

    def _pref(self, form: Form, arguments: list[Form]) -> Condition:
        role, sources = _role(form, arguments), [self._terms(a) for a in arguments[1:]]

        def test(reasoner: Reasoner, goal: Goal) -> Finding:
            word, facts = role(goal), reasoner.facts
            terms: dict[str, Ground] = {}
            for source in sources:
                for term, ground in source(facts, goal):
                    terms.setdefault(base_of(term, word.pos), ground)
            links = []
            for term, ground in terms.items():
                link = reasoner.subgoal(Goal(PREF, word, facts.headword(term, word.pos)))
                links.append(Finding(link.certainty, (ground, *link.grounds)))
            return _best(links)

        return test

    def _terms(self, form: Form) -> Terms:
        """`(terms ROLE PATTERN)`, `(linked ROLE LINK)` or `(qualia ROLE NAME)`."""
        source, arguments = form.split("(terms …), (linked …) or (qualia …)")
        role = _role(form, arguments)
        if len(arguments) != 2 or source not in ("terms", "linked", "qualia"):
            raise form.error(
                "expected (terms ROLE PATTERN), (linked ROLE LINK) or (qualia ROLE NAME)"
            )
        name = arguments[1].atom()
        if source == "terms" and name not in self._patterns:
            raise arguments[1].error(
                f"no pattern is called {name}{suggestion(name, [*self._patterns])}"
            )
        if source == "qualia" and name not in QUALIA:
            raise arguments[1].error(f"expected one of {', '.join(QUALIA)}")

        @lru_cache(1024)
        def terms(facts: Facts, term: Term, preposition: str) -> list[tuple[str, Ground]]:
            def words(sense: Sense) -> Iterable[str]:
                if source == "linked":
                    return (other.lemma.lower() for other in facts.related(sense, name))
                if source == "qualia":
                    return facts.qualia(sense, name)
                structure = facts.analyser.analyse_sense(sense).structure
                return search_parse(self._patterns[name], structure, preposition)

            senses = facts.common_senses(term)
            return [(w, Ground(sense, f"{name}: {w}")) for sense in senses for w in words(sense)]

        return lambda facts, goal: terms(facts, role(goal), goal.kind)

    def _same_base(self, _: Form, __: list[Form]) -> Condition:
        return lambda _, goal: _truth(goal.head.lemma == goal.complement.lemma)

    def _above(
        self, form: Form, roles: list[Form], above: Callable[[Facts, Term], Shares]
    ) -> Condition:
        upper, lower = _role(form, roles), _role(form, roles[1:])
        return lambda r, goal: _certain(above(r.facts, lower(goal)).get(upper(goal).lemma, FAILS))

    def _same_genus(self, _: Form, __: list[Form]) -> Condition:
        def test(reasoner: Reasoner, goal: Goal) -> Finding:
            one, other = (reasoner.facts.genera(term, 1) for term in (goal.head, goal.complement))
            both = (
                Finding(1.0, one[w].grounds[:1] + other[w].grounds[:1]) for w in one if w in other
            )
            return next(both, FAILS)

        return test

    def _synonym(self, _: Form, __: list[Form]) -> Condition:
        def test(reasoner: Reasoner, goal: Goal) -> Finding:
            meanings = {sense.synset for sense in reasoner.facts.common_senses(goal.complement)}
            for sense in reasoner.facts.common_senses(goal.head):
                if sense.synset and sense.synset in meanings:
                    return Finding(1.0, (Ground(sense, f"synonym: {goal.complement.lemma}"),))
            return FAILS

        return test


def _role(form: Form, arguments: list[Form]) -> Role:
    if not arguments or arguments[0].word not in _ROLES:
        raise (arguments[0] if arguments else form).error("expected head or complement")
    return _ROLES[arguments[0].word]


def _truth(holds: bool) -> Finding:
    return HOLDS if holds else FAILS


def _certain(finding: Finding) -> Finding:
    """A link holds if any sense has it."""
    return Finding(1.0, finding.grounds[:1]) if finding.certainty else FAILS


def _if_usual(finding: Finding) -> Finding:
    return Finding(finding.certainty, finding.grounds[:1]) if finding.certainty >= _RARE else FAILS


def _best(findings: Iterable[Finding]) -> Finding:
    return max([FAILS, *findings], key=lambda finding: finding.certainty)


def _among(shares: Shares, words: list[str]) -> Finding:
    return _best(shares[word] for word in words if word in shares)
