"""Names that refer to nothing, and templates that nothing refers to."""

from collections import Counter
from collections.abc import Iterator

from patr.errors import Place
from patr.grammar.grammar import Grammar
from patr.grammar.statements import (
    AS_WRITTEN,
    Equation,
    Reference,
    Root,
    Rule,
    Template,
    Use,
    WordEntry,
    leaf_equations,
    simple_conditions,
    symbols_of,
)
from patr.lexicon import Adviser, Lexicon
from patr.workbench.checks.findings import Finding
from patr.workbench.checks.typos import is_slip, likely
from patr.workbench.wording import listed, rule_title


def symbols(grammar: Grammar) -> Iterator[Finding]:
    repeated: dict[Place, set[str]] = {}
    for expansion in grammar.expansions:
        counts = Counter(symbol.name for symbol in (expansion.rule.mother, *expansion.symbols))
        twice = (name for name, count in counts.items() if count > 1)
        repeated.setdefault(expansion.rule.place, set()).update(twice)
    for rule in grammar.rules:
        names = [symbol.name for symbol in (rule.mother, *symbols_of(rule.daughters))]
        told = {AS_WRITTEN}
        for name, place in _symbols_named(rule):
            if name in told:
                continue
            if name in repeated.get(rule.place, ()):
                told.add(name)
                message = f"{name} is twice in {rule}, and this means the first; write {name}_1"
                yield Finding("repeated-symbol", place, f"{message} and {name}_2")
            elif name not in names and name != rule.mother.name.partition("_")[0]:
                told.add(name)
                kin = [
                    other for other in names if other.partition("_")[0] == name.partition("_")[0]
                ]
                message = f"{name} is not in {rule_title(rule)}, so this is left out"
                yield Finding(
                    "unknown-symbol", place, message, listed(kin, "or") or likely(name, names)
                )


def _symbols_named(rule: Rule) -> Iterator[tuple[str, Place]]:
    for condition in (*simple_conditions(rule.conditions), *rule.unions, *rule.constraints):
        yield from ((name, condition.place) for name in condition.path[:1])
    equations = (c for c in simple_conditions(rule.conditions) if isinstance(c, Equation))
    for equation in (*equations, *(Equation(*union) for union in rule.unions)):
        for _, value, place in leaf_equations(equation):
            if isinstance(value, Reference):
                yield from ((name, place) for name in value.path[:1])


def templates(grammar: Grammar, lexicon: Lexicon | None) -> Iterator[Finding]:
    types = grammar.types.hierarchy if grammar.types else ()
    defined = {
        n: t for n, t in (grammar.templates | grammar.lexical_rules).items() if n not in types
    }
    uses = Counter(
        use.name
        for statement in grammar.statements
        if isinstance(statement, Rule | Template | WordEntry | Root)
        for use in simple_conditions(statement.conditions)
        if isinstance(use, Use)
    )
    meant = set()
    for use in grammar.undefined_uses():
        others = f" ({uses[use.name]} uses)" if uses[use.name] > 1 else ""
        message = f"the template {use.name} is not defined, and adds nothing{others}"
        meant.add(near := likely(use.name, [*defined, *grammar.categories]))
        yield Finding("undefined-template", use.place, message, near)
    # Without words, or with a lexicon that does not say what it names, any may be wanted.
    if not isinstance(lexicon, Adviser) and (lexicon is not None or not grammar.entries):
        return
    offered: set[str] = set(lexicon.templates()) if isinstance(lexicon, Adviser) else set()
    named = {*uses, *offered, *meant, *grammar.categories}
    named.update(entry.category for entries in grammar.entries.values() for entry in entries)
    for name, statement in defined.items():
        if name not in named:
            near = next((n for n in sorted(offered - defined.keys()) if is_slip(name, n)), "")
            kind = "template" if isinstance(statement, Template) else "lexical rule"
            yield Finding(
                "unused-template", statement.place, f"nothing names the {kind} {name}", near
            )
