"""Statements that contradict themselves, and rules that nothing can satisfy."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from patr.errors import Place
from patr.features.structure import ANYTHING, FeatureStructure
from patr.features.unifier import UnificationError, unify
from patr.grammar.descriptions import first_failure, solve
from patr.grammar.entries import entry_conditions
from patr.grammar.grammar import Grammar
from patr.grammar.productions import MOTHER, Expansion, Production
from patr.grammar.statements import (
    ANY,
    Condition,
    Disjunction,
    Equation,
    Use,
    leaf_equations,
    simple_conditions,
)
from patr.parsing.parser import Parser
from patr.parsing.prediction import built_category
from patr.render.matrix import in_brief
from patr.workbench.checks.categories import derived_categories, word_categories
from patr.workbench.checks.findings import Finding, line_of
from patr.workbench.diagnosis.facts import path_text, production_facts
from patr.workbench.wording import listed, rule_title


def contradictions(grammar: Grammar) -> Iterator[Finding]:
    for mistake in grammar.mistakes:
        yield Finding("never-unifies", mistake.place, mistake.message)
    for stray in grammar.stray_fields:
        yield Finding("stray-field", stray.place, stray.message)
    dead = {name for name in grammar.templates if not grammar.template(name)}

    def finding(what: str, conditions: Sequence[Condition], names: dict[str, str]) -> list[Finding]:
        # A template that fails is told of once, and not wherever it is used.
        if any(isinstance(c, Use) and c.name in dead for c in simple_conditions(conditions)):
            return []
        return [_contradiction(grammar, what, conditions, names)]

    for name, template in grammar.templates.items():
        if name in dead:
            yield from finding(f"the template {name}", template.conditions, {})
    for expansions in _by_rule(grammar):
        if not any(expansion.productions for expansion in expansions):
            first = expansions[0]
            names = {number: name for name, number in reversed(first.roots.items())}
            yield from finding(rule_title(first.rule), first.conditions, names)
    # NLTK's notation cannot give a path twice.
    for entries in grammar.entries.values() if grammar.format == "patr" else ():
        for entry in entries:
            conditions = entry_conditions(grammar, entry)
            if not solve(conditions, grammar.template):
                yield from finding(f"the entry for {entry.form}", conditions, {})


def _by_rule(grammar: Grammar) -> list[list[Expansion]]:
    groups: dict[int, list[Expansion]] = defaultdict(list)
    for expansion in grammar.expansions:
        groups[id(expansion.rule)].append(expansion)
    return list(groups.values())


def _contradiction(
    grammar: Grammar, what: str, conditions: Sequence[Condition], names: dict[str, str]
) -> Finding:
    leaves = [
        leaf for c in conditions for leaf in (leaf_equations(c) if type(c) is Equation else [c])
    ]
    index, clash = first_failure(leaves, grammar.template)
    culprit, needed = leaves[index], leaves[:index]
    for at in reversed(range(index)):
        if not solve([*needed[:at], *needed[at + 1 :], culprit], grammar.template):
            del needed[at]
    place = culprit.place
    detail = "no alternative fits" if isinstance(culprit, Disjunction) else "this does not fit"
    if clash is not None:
        clash.path = (*(names.get(f, f) for f in clash.path[:1]), *clash.path[1:])
        detail = str(clash)
    related = tuple(c.place for c in needed if c.place.line and c.place.line != place.line)
    others = f", with {listed(line_of(other, place) for other in related)}" if related else ""
    return Finding("never-unifies", place, f"{what} can never unify: {detail}{others}", "", related)


def unmet_daughters(parser: Parser) -> Iterator[Finding]:
    """Looks only at the categories that rules alone build, since a lexicon may yet grow."""
    grammar = parser.grammar
    feature = grammar.parameters.category_feature
    if grammar.format == "tdl" or any(
        built_category(e, feature) == ANY for e in grammar.expansions
    ):
        return
    lexical = {*word_categories(grammar), *(derived_categories(parser) or ())}
    mothers: dict[str, dict[FeatureStructure, None]] = defaultdict(dict)
    for expansion in grammar.expansions:
        for production in expansion.productions:
            # A priority union may undo whatever the equations say.
            mother = ANYTHING if expansion.unions else production.structure.get(MOTHER)
            mothers[expansion.mother][mother or ANYTHING] = None
    # A category that is made only of itself is told of as such.
    founded = {e.mother for e in grammar.expansions if e.mother not in e.daughters}
    phrasal = {c: list(each) for c, each in mothers.items() if c in founded and c not in lexical}
    for expansions in _by_rule(grammar):
        unmet = []
        for production in (p for expansion in expansions for p in expansion.productions):
            if (finding := _unmet(grammar, production, phrasal)) is None:
                break
            unmet.append(finding)
        else:
            yield from unmet[:1]


def _unmet(
    grammar: Grammar, production: Production, phrasal: dict[str, list[FeatureStructure]]
) -> Finding | None:
    for number, symbol in enumerate(production.expansion.symbols, 1):
        wanted = production.structure.get(str(number)) or ANYTHING
        clashes = []
        for mother in phrasal.get(symbol.category, ()):
            try:
                unify(wanted, mother)
                break
            except UnificationError as clash:
                clashes.append(clash)
        else:
            if clashes:
                return _unmet_finding(grammar, production, number, clashes)
    return None


def _unmet_finding(
    grammar: Grammar, production: Production, number: int, clashes: Sequence[UnificationError]
) -> Finding:
    symbol, place = production.expansion.symbols[number - 1], production.rule.place
    wanted = {(str(number), *clash.path): clash.left for clash in clashes}
    places: list[Place] = [
        f.place for f in production_facts(grammar, production) if f.path in wanted
    ]
    needs = listed(
        (f"{path_text((symbol.name, *path[1:]))} = {in_brief(v)}" for path, v in wanted.items()),
        most=2,
    )
    message = (
        f"{rule_title(production.rule)} needs {needs}, which no rule for {symbol.category} allows"
    )
    return Finding("never-applies", places[0] if places else place, message)
