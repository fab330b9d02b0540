"""Categories that nothing can be, and categories that no sentence can hold."""

from collections import Counter
from collections.abc import Iterator

from patr.errors import Place
from patr.features.unifier import members
from patr.grammar.entries import entry_conditions
from patr.grammar.grammar import Grammar
from patr.grammar.statements import (
    ANY,
    Equation,
    LexicalRule,
    Rule,
    Template,
    WordEntry,
    is_terminal,
    leaf_equations,
    simple_conditions,
)
from patr.lexicon import Adviser
from patr.parsing.parser import Parser
from patr.parsing.prediction import built_category
from patr.workbench.checks.findings import Finding
from patr.workbench.checks.typos import likely
from patr.workbench.diagnosis.facts import flattened
from patr.workbench.wording import counted


def categories(parser: Parser) -> Iterator[Finding]:
    grammar = parser.grammar
    # In TDL a category is only the name of a rule.
    if grammar.format != "tdl":
        words = word_categories(grammar)
        yield from _unbuildable(parser, words)
        yield from _unreachable(grammar, words)


def word_categories(grammar: Grammar) -> dict[str, list[WordEntry]]:
    """The entries that each category may have."""
    path = (grammar.parameters.category_feature,)
    found: dict[str, list[WordEntry]] = {}
    for entry in (entry for entries in grammar.entries.values() for entry in entries):
        stated: set[str] = set()
        if grammar.format == "patr":
            for fact in flattened(grammar, entry_conditions(grammar, entry)):
                stated |= members(fact.value) if fact.value and fact.path[1:] == path else set()
        for category in sorted(stated) or [grammar.category_named(entry)]:
            found.setdefault(category, []).append(entry)
    return found


def derived_categories(parser: Parser) -> set[str] | None:
    """Those that the dictionary and the lexical rules give words; None if there is no telling."""
    grammar, lexicon = parser.grammar, parser.lexicon
    if not isinstance(lexicon, Adviser) and (lexicon is not None or not grammar.entries):
        return None
    path = ("out", grammar.parameters.category_feature)
    steps = (step for rule in grammar.lexical_rules.values() for step in rule.assignments)
    found = {step.value for step in steps if step.path == path and isinstance(step.value, str)}
    if isinstance(lexicon, Adviser):
        # A template may give a dictionary's word another category: a name may be an NP.
        own = (grammar.template(name) or () for name in lexicon.templates())
        found |= {atom for each in own for s in each for atom in s.atoms(*path[1:])}
        found |= set(lexicon.categories())
    return found


def _unbuildable(parser: Parser, words: dict[str, list[WordEntry]]) -> Iterator[Finding]:
    grammar = parser.grammar
    feature = grammar.parameters.category_feature
    if any(
        built_category(e, feature) == ANY and ANY not in e.daughters for e in grammar.expansions
    ):
        return
    derived = derived_categories(parser)
    mothers = {rule.mother.category: rule for rule in reversed(grammar.rules)}
    defined = {*words, *mothers, *(derived or ()), ANY}
    needs = [(root.category, root.place) for root in grammar.roots]
    needs += [(d, e.rule.place) for e in grammar.expansions for d in e.daughters]
    missing = {c: place for c, place in reversed(needs) if c not in defined}
    for category, place in missing.items():
        if derived is not None and not is_terminal(category):
            near = likely(category, sorted(defined - {c for c, _ in needs}))
            if len({at for need, at in needs if need == category}) == 1 and len(category) > 2:
                near = near or likely(category, sorted(defined))
            yield Finding("unbuildable-category", place, f"no rule or word is {category}", near)
    # What fails only for want of those is not told again.
    built = {*words, *missing, *(derived or ()), ANY}
    while more := {e.mother for e in grammar.expansions if built.issuperset(e.daughters)} - built:
        built |= more
    for category, rule in mothers.items():
        if category not in built and derived is not None:
            own = [e for e in grammar.expansions if e.mother == category]
            if category in _below({d for e in own for d in e.daughters} - built, grammar, built):
                message = f"every rule for {category} needs, in the end, another {category}"
                yield Finding("unbuildable-category", rule.place, message)


def _below(categories: set[str], grammar: Grammar, skipped: set[str]) -> set[str]:
    """The categories, and all that they can be made of."""
    found = set(categories)
    while more := {
        daughter
        for expansion in grammar.expansions
        if expansion.mother in found
        for daughter in expansion.daughters
        if daughter not in found and daughter not in skipped
    }:
        found |= more
    return found


def _unreachable(grammar: Grammar, words: dict[str, list[WordEntry]]) -> Iterator[Finding]:
    goals = {root.category for root in grammar.roots} | {grammar.parameters.fragment_symbol or ANY}
    if any(root.category == ANY for root in grammar.roots):
        return
    # A rule for any category may be of use anywhere.
    reached = _below(goals | {ANY}, grammar, set())
    if any(ANY in e.daughters and e.mother in reached - {ANY} for e in grammar.expansions):
        if not (selected := set(_selected(grammar))):
            return
        reached = _below(reached | selected, grammar, set())
    lost: dict[str, tuple[Place, str]] = {}
    for category, entries in words.items():
        lost[category] = (entries[0].place, counted(len(entries), "word"))
    rules = Counter(rule.mother.category for rule in grammar.rules)
    for rule in reversed(grammar.rules):
        lost[rule.mother.category] = (rule.place, counted(rules[rule.mother.category], "rule"))
    lost = {category: what for category, what in lost.items() if category not in reached}
    told: set[str] = set()
    below = {category: _below({category}, grammar, reached) for category in lost}
    # The highest first: what only they are made of is lost with them.
    for category in sorted(lost, key=lambda category: -len(below[category])):
        if category not in told:
            told |= below[category]
            place, users = lost[category]
            message = f"{category} ({users}) can be no part of a sentence"
            near = likely(category, sorted(reached)) if len(category) > 2 else ""
            yield Finding("unreachable-category", place, message, near if users[:2] == "1 " else "")


def _selected(grammar: Grammar) -> Iterator[str]:
    """The categories that equations ask of something else, which an X may then be."""
    feature = grammar.parameters.category_feature
    for statement in grammar.statements:
        equations = []
        if isinstance(statement, Rule | Template | WordEntry):
            equations = [c for c in simple_conditions(statement.conditions) if type(c) is Equation]
        elif isinstance(statement, LexicalRule):
            equations = [Equation(*assignment) for assignment in statement.assignments]
        for path, value, _ in (leaf for e in equations for leaf in leaf_equations(e)):
            is_other = len(path) > 1 or isinstance(statement, Template)
            if path[-1:] == (feature,) and is_other and isinstance(value, str | frozenset):
                yield from members(value)
