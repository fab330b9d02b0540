"""A rule, a template or a word, with its templates, options and disjunctions worked out."""

from collections.abc import Iterable
from pathlib import PurePath
from typing import Any

from patr.errors import PatrError
from patr.features.plain import to_data
from patr.features.structure import FeatureStructure, freeze
from patr.features.terms import node
from patr.grammar.grammar import Grammar
from patr.grammar.productions import Expansion, slots_of
from patr.grammar.statements import Equation, Rule
from patr.limits import deep_recursion
from patr.parsing.parser import Parser
from patr.parsing.tokens import spellings
from patr.workbench.checks.typos import likely
from patr.workbench.diagnosis.facts import equation_text, path_text
from patr.workbench.diagnosis.words import unknown_cause
from patr.workbench.inspection.report import Report, matrix_lines
from patr.workbench.wording import cited, formula_text, listed, place_data, rule_data, rule_title

# Text shows this many rules, or forms of one rule; data has them all.
_MOST_SHOWN = 6


def rules_named(grammar: Grammar, text: str) -> list[Rule]:
    """The rules with this name, shape (`S -> NP VP`), line (`12`, `verbs.patr:12`) or mother.

    Failing those, the rules whose names hold the text.
    """
    name = " ".join(text.strip().removeprefix("{").removesuffix("}").split())
    file, _, line = name.rpartition(":")

    def shape(rule: str) -> list[str]:
        return [symbol.partition("~")[0] for symbol in rule.replace("->", " -> ").split()]

    def at_line(rule: Rule) -> bool:
        stated = (*rule.conditions, *rule.unions, *rule.constraints)
        last = max([rule.place.line, *(part.place.line for part in stated)])
        is_there = not file or PurePath(rule.place.file).match(file)
        return (
            line.isdecimal()
            and len(line) < 12
            and is_there
            and rule.place.line <= int(line) <= last
        )

    for fits in (
        lambda rule: (
            name.lower() == rule.name.lower() or name == rule.mother.name == rule_title(rule)
        ),
        lambda rule: shape(text) in (shape(str(rule)), shape(rule.title)),
        at_line,
        lambda rule: name == rule.mother.category,
        lambda rule: name.lower() in rule.name.lower(),
    ):
        if name and (rules := list(filter(fits, grammar.rules))):
            return rules
    names = [rule.name or rule.mother.name for rule in grammar.rules]
    hint = (
        f"did you mean {near}?"
        if (near := likely(name, names))
        else "give its name, line or mother"
    )
    raise PatrError(f"there is no rule {name}; {hint}")


def expansions_of(grammar: Grammar, rules: Iterable[Rule]) -> list[Expansion]:
    wanted = set(map(id, rules))
    return [expansion for expansion in grammar.expansions if id(expansion.rule) in wanted]


def symbol_names(expansion: Expansion) -> list[str]:
    """A name for the mother and each daughter, each unlike the others."""
    names = [symbol.name for symbol in (expansion.rule.mother, *expansion.symbols)]
    return [f"{name}~{n}" if name in names[:n] else name for n, name in enumerate(names)]


def _by_symbol(expansion: Expansion, structure: FeatureStructure) -> FeatureStructure:
    slots = slots_of(structure.root)
    arcs = {name: slots[str(n)] for n, name in enumerate(symbol_names(expansion))}
    return freeze(node(arcs), dict(enumerate(structure.shared)))


def expand_rule(grammar: Grammar, name: str) -> Report:
    rules = rules_named(grammar, name)
    lines: list[str] = []
    data = []
    with deep_recursion():
        for rule in rules:
            own, productions = _rule_lines(grammar, rule)
            lines += [
                cited(rule_title(rule), rule.place),
                *(own if len(rules) <= _MOST_SHOWN else ()),
            ]
            data.append({**rule_data(rule), "productions": productions})
    if len(rules) > _MOST_SHOWN:
        lines.append("Name one, or give its line, to see it expanded.")
    return Report(lines, {"rule": name, "rules": data})


def _rule_lines(grammar: Grammar, rule: Rule) -> tuple[list[str], list[dict[str, Any]]]:
    productions = [p for expansion in expansions_of(grammar, [rule]) for p in expansion.productions]
    lines, data = [], []
    for number, production in enumerate(productions, 1):
        mother, *daughters = names = symbol_names(production.expansion)
        structure = _by_symbol(production.expansion, production.structure)
        order = (*names, *grammar.parameters.attribute_order)
        data.append({"symbols": names, "features": to_data(structure, order)})
        if number <= _MOST_SHOWN:
            heading = f"{number} of {len(productions)}: {mother} -> {' '.join(daughters)}"
            lines += [heading] * (len(productions) > 1) + matrix_lines(grammar, structure, names)
    if len(productions) > _MOST_SHOWN:
        lines.append(f"and {len(productions) - _MOST_SHOWN:,} more")
    if not productions:
        lines.append("  Its equations contradict each other.")
    lines += [f"  then {equation_text(Equation(*union), '<=')}" for union in rule.unions]
    lines += [f"  then {path_text(c.path)} == {formula_text(c.formula)}" for c in rule.constraints]
    return lines, data


def expand_template(grammar: Grammar, name: str) -> Report:
    """A template or a type; or a lexical rule, as its steps."""
    if rule := grammar.lexical_rules.get(name):
        steps = [equation_text(Equation(*step)) for step in rule.assignments]
        lines = [cited(f"the lexical rule {name}", rule.place), *(f"  {step}" for step in steps)]
        return Report(lines, {"template": name, **place_data(rule.place), "steps": steps})
    if name not in grammar.templates:
        near = likely(name, [*grammar.templates, *grammar.lexical_rules])
        raise PatrError(f"there is no template {name}" + f"; did you mean {near}?" * bool(near))
    place = grammar.templates[name].place
    lines = [cited(name, place)]
    with deep_recursion():
        structures = grammar.template(name) or ()
        for number, structure in enumerate(structures):
            lines += ["or"] * bool(number) + matrix_lines(grammar, structure)
        data = [to_data(s, grammar.parameters.attribute_order) for s in structures]
    lines += [] if structures else ["  Its equations contradict each other."]
    return Report(lines, {"template": name, **place_data(place), "structures": data})


def expand_word(parser: Parser, form: str) -> Report:
    """Each structure that the parser has for a form, its own or the dictionary's."""
    grammar, vocabulary = parser.grammar, parser.vocabulary
    lines: list[str] = []
    data = []
    with deep_recursion():
        words = next(filter(None, map(vocabulary.words, spellings(" ".join(form.split())))), ())
        if not words:
            raise PatrError(
                " ".join(line.strip() for line in unknown_cause(vocabulary, form).lines())
            )
        for word in words:
            structure, place = vocabulary.structure(word), vocabulary.entry_of(word).place
            category = grammar.label(structure, word.category)
            frames = list(dict.fromkeys(frame for _, frame in word.frames if frame))
            heading = f"{word.form}: {category}"
            facts: dict[str, Any] = {
                "category": category,
                **(place_data(place) if place.line else {}),
            }
            if lexeme := word.lexeme:
                senses = sorted(word.senses)
                heading += f", {lexeme.lemma} {lexeme.pos} {listed(map(str, senses))}"
                heading += f", as {listed(frames, 'or')}" * bool(frames)
                facts |= {
                    "lemma": lexeme.lemma,
                    "pos": lexeme.pos,
                    "senses": senses,
                    "frames": frames,
                }
            lines += [cited(heading, place), *matrix_lines(grammar, structure)]
            data.append(
                {**facts, "features": to_data(structure, grammar.parameters.attribute_order)}
            )
    return Report(lines, {"word": form, "entries": data})
