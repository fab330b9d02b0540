"""From a lexical entry, the grammar's own or a dictionary's, to its feature structures."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress

from patr.errors import Place, SourceError
from patr.features.editing import changed, shared_at, with_defaults_fixed
from patr.features.structure import ANYTHING, FeatureStructure
from patr.features.terms import Default, Path, Term
from patr.features.unifier import UnificationError, Unifier
from patr.grammar.descriptions import check_expansions, solve, structure_of
from patr.grammar.grammar import Grammar
from patr.grammar.statements import (
    Condition,
    Equation,
    LexicalRule,
    Reference,
    Use,
    WordEntry,
    simple_conditions,
)
from patr.lexicon import Entry

Warn = Callable[[SourceError], None]
DICTIONARY = Place("the dictionary")


def entry_conditions(grammar: Grammar, entry: WordEntry) -> list[Condition]:
    """All that is said of an entry: its category's template, its own text and its fields."""
    parameters, place = grammar.parameters, entry.place
    if grammar.format == "tdl":
        return list(entry.conditions)
    category = grammar.category_named(entry)
    conditions: list[Condition] = [Use(category, (), place), *entry.conditions]
    if grammar.format != "patr":
        return conditions
    fields = (
        (parameters.lexical_feature, entry.form),
        (parameters.gloss_feature, entry.gloss),
        (parameters.root_gloss_feature, entry.root_gloss),
    )
    conditions += [Equation((f,), Default(value), place) for f, value in fields if value]
    # A labelled sense is an exported one, which says all that it means: a name has no predicate.
    if entry.reading == "":
        conditions.append(Equation(parameters.pred_path, Default(entry.form), place))
    return conditions


def entry_structures(
    grammar: Grammar, entry: WordEntry, warn: Warn = lambda _: None
) -> list[FeatureStructure]:
    """One structure for each disjunct of an entry and for each output of its lexical rules."""
    conditions = entry_conditions(grammar, entry)
    structures = solve(conditions, grammar.template)
    if grammar.types is not None and not structures:
        what = f"the entry for {entry.form}"
        error = grammar.types.ill_typed(conditions, what, grammar.template)
        warn(grammar.error(f"{error.message}; it is left out", error.place))
    if grammar.format == "tdl":
        return structures
    if grammar.types is None and not structures:
        structures = _what_unifies(grammar, entry, conditions, warn)
    structures = _with_category(grammar, structures, grammar.category_named(entry), entry.place)
    for rule in _lexical_rules_named(grammar, entry.conditions, set()):
        outputs = [_with_fields_of(grammar, _apply(rule, s), s) for s in structures]
        structures += _well_formed(grammar, outputs)
        check_expansions(len(structures), entry.place)
    return list(dict.fromkeys(map(with_defaults_fixed, structures)))


def _well_formed(grammar: Grammar, outputs: list[FeatureStructure]) -> list[FeatureStructure]:
    """Where there are types, a lexical rule applies only if its output can be well-formed."""
    if grammar.types is None:
        return outputs
    kept = []
    for output in outputs:
        with suppress(UnificationError):
            kept.append(grammar.types.well_formed(output))
    return kept


def _lexical_rules_named(
    grammar: Grammar, conditions: Sequence[Condition], entered: set[str]
) -> Iterator[LexicalRule]:
    for use in simple_conditions(conditions if grammar.lexical_rules else ()):
        if isinstance(use, Use) and use.name not in entered:
            entered.add(use.name)
            if use.name in grammar.lexical_rules:
                yield grammar.lexical_rules[use.name]
            elif template := grammar.templates.get(use.name):
                yield from _lexical_rules_named(grammar, template.conditions, entered)


def _what_unifies(
    grammar: Grammar, entry: WordEntry, conditions: Sequence[Condition], warn: Warn
) -> list[FeatureStructure]:
    """As PC-PATR does, leave out each condition that contradicts those before it."""
    structures = [ANYTHING]
    for condition in conditions:
        if solutions := solve([condition], grammar.template, structures):
            structures = solutions
        else:
            message = f"this contradicts the rest of the entry for {entry.form}, and is left out"
            warn(grammar.error(message, condition.place))
    return structures


def _with_category(
    grammar: Grammar, structures: Sequence[FeatureStructure], category: str, place: Place
) -> list[FeatureStructure]:
    feature = grammar.parameters.category_feature
    results = []
    for structure in structures:
        stated = structure.atom(feature)
        if category:
            missing = () if stated else (Equation((feature,), category, place),)
            results += solve(missing, grammar.template, [structure])
        else:
            results += solve([Use(stated or "", (), place)], grammar.template, [structure]) or [
                structure
            ]
    return results


def _apply(rule: LexicalRule, structure: FeatureStructure) -> FeatureStructure:
    unifier = Unifier()
    source = unifier.add(structure)
    # Each value is taken from the input before any assignment can change it.
    values: list[tuple[Path, Term]] = []
    for path, value, _ in rule.assignments:
        if not isinstance(value, Reference):
            values.append((path[1:], unifier.add(structure_of(value))))
        elif unifier.term_at(source, value.path[1:]) is not None:
            source, variable = shared_at(unifier, source, value.path[1:])
            values.append((path[1:], variable))
    output = unifier.add(ANYTHING)
    for path, term in values:
        output = changed(unifier, output, path, lambda _, term=term: term)  # type: ignore[misc]
    return unifier.freeze(output)


def _with_fields_of(
    grammar: Grammar, output: FeatureStructure, source: FeatureStructure
) -> FeatureStructure:
    """A lexical rule's output keeps the category, form and gloss that the rule does not set."""
    p = grammar.parameters
    features = (p.category_feature, p.lexical_feature, p.gloss_feature, p.root_gloss_feature)
    kept = [
        Equation((feature,), atom, DICTIONARY)
        for feature in features
        if (atom := source.atom(feature)) and output.term_at((feature,)) is None
    ]
    return next(iter(solve(kept, grammar.template, [output])), output)


def as_word_entry(grammar: Grammar, form: str, entry: Entry) -> WordEntry:
    """A dictionary's entry as the grammar writer would have written it, less its senses."""
    conditions = _dictionary_conditions(grammar, entry)
    if grammar.types is not None:
        from patr.typed.typed_grammar import typed_for_dictionary

        conditions = typed_for_dictionary(conditions, grammar.types, grammar.parameters)
    return WordEntry(form, tuple(conditions), DICTIONARY, entry.category)


def _dictionary_conditions(grammar: Grammar, entry: Entry) -> Iterator[Condition]:
    for name in dict.fromkeys((*entry.requires, *entry.templates)):
        if name != entry.category:
            yield Use(name, (), DICTIONARY)
    for path, value in entry.features:
        yield Equation(path, value, DICTIONARY)
    if entry.pred is not None:
        yield Equation(grammar.parameters.pred_path, Default(entry.pred), DICTIONARY)


def dictionary_structures(grammar: Grammar, form: str, entry: Entry) -> list[FeatureStructure]:
    """The structures of a dictionary's entry: none, if the grammar cannot use it."""
    if not all(name in grammar.templates for name in entry.requires):
        return []
    contradicted: list[SourceError] = []
    structures = entry_structures(grammar, as_word_entry(grammar, form, entry), contradicted.append)
    return [] if contradicted else structures
