"""What types add to a grammar: inference in each statement, and checks when it is loaded."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from typing import TYPE_CHECKING

from patr.errors import Place, SourceError
from patr.files import Source
from patr.grammar.descriptions import solve
from patr.grammar.logic import features_tested
from patr.grammar.parameters import Parameters
from patr.grammar.statements import (
    Assignment,
    Condition,
    Equation,
    LexicalRule,
    Reference,
    Root,
    Rule,
    Statement,
    Template,
    WordEntry,
)
from patr.typed.system import TypeSystem, UnknownFeatureError

if TYPE_CHECKING:
    from patr.grammar.grammar import Grammar


def parsers_features(types: TypeSystem, parameters: Parameters) -> set[str]:
    """The features that the parser itself puts on a sign. They need no declaration."""
    p = parameters
    own = {p.category_feature, p.lexical_feature, p.gloss_feature, p.root_gloss_feature}
    for feature in sorted(own & types.introducers.keys()):
        if types.value_type(feature) is not types.hierarchy.string:
            message = f"the parser puts strings at <{feature}>, so its value must be string"
            raise SourceError(message, types.introducers[feature].place)
    return own - types.introducers.keys()


def typed_statements(
    statements: Iterable[Statement], types: TypeSystem, parameters: Parameters
) -> Iterator[Statement]:
    free = parsers_features(types, parameters)
    for statement in statements:
        if isinstance(statement, Template) and statement.name in types.hierarchy:
            raise SourceError(f"{statement.name} is already a type", statement.place)
        if isinstance(statement, Rule):
            _check_rule(statement, types, free)
            yield statement._replace(conditions=types.typed(statement.conditions, 1, free))
        elif isinstance(statement, Template | WordEntry | Root):
            yield statement._replace(conditions=types.typed(statement.conditions, 0, free))
        elif isinstance(statement, LexicalRule):
            steps = (_typed_step(step, types, free) for step in statement.assignments)
            yield statement._replace(assignments=tuple(steps))
        else:
            yield statement


def typed_for_dictionary(
    conditions: Iterable[Condition], types: TypeSystem, parameters: Parameters
) -> Iterator[Condition]:
    """A dictionary's conditions, less the equations that the grammar's types have no place for."""
    free = parsers_features(types, parameters)
    for condition in conditions:
        try:
            yield from types.typed([condition], 0, free)
        except SourceError:
            continue


def check_typing(grammar: "Grammar", types: TypeSystem) -> None:
    """Raise an error for a rule or a template that no well-formed structure satisfies."""
    for statement in grammar.statements:
        if isinstance(statement, Template):
            types.solved(statement.conditions, f"the template {statement.name}", grammar.template)
    possible = {id(e.rule) for e in grammar.expansions if e.productions}
    for expansion in grammar.expansions:
        rule = expansion.rule
        if id(rule) not in possible:
            # With its own symbols the rule reads as it was written.
            as_written = not solve(rule.conditions, grammar.template)
            conditions = rule.conditions if as_written else expansion.conditions
            raise types.ill_typed(conditions, f"the rule {rule.title}", grammar.template)


def with_line(error: SourceError, sources: Mapping[str, Source]) -> SourceError:
    """The error with its line of text, pointing at the feature if that is what is wrong."""
    source, place = sources.get(error.place.file), error.place
    if source is None:
        return error
    if isinstance(error, UnknownFeatureError):
        word = re.compile(rf"(?<![^\s<\[,.]){re.escape(error.feature)}(?![^\s>\[<:.#\"])", re.I)
        for line in range(place.line, max(0, place.line - 50), -1):
            if found := word.search(source.line(line).partition(";")[0]):
                place = Place(place.file, line, found.start() + 1)
                break
    return source.error(error.message, place.line, place.column)


def _check_rule(rule: Rule, types: TypeSystem, free: Collection[str]) -> None:
    for union in rule.unions:
        message = "<= can undo a type's constraint, so a grammar with types cannot use it"
        raise SourceError(message, union.place)
    for constraint in rule.constraints:
        for feature in (*constraint.path[1:], *features_tested(constraint.formula)):
            if feature not in free:
                types.check_feature(feature, constraint.place)


def _typed_step(step: Assignment, types: TypeSystem, free: Collection[str]) -> Assignment:
    types.typed([Equation(*step)], 1, free)
    if isinstance(step.value, Reference) or step.path[-1] in free:
        return step
    feature = step.path[-1] if len(step.path) > 1 else None
    return step._replace(value=types.typed_value(feature, step.value, step.place))
