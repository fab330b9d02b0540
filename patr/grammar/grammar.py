"""A grammar: its statements by kind, with templates and rules expanded on demand."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from patr.errors import PatrError, Place, SourceError
from patr.features.structure import FeatureStructure
from patr.features.subsumption import subsumes
from patr.files import Source
from patr.grammar.descriptions import check_nodes, solve
from patr.grammar.logic import features_tested, with_names_expanded
from patr.grammar.parameters import Parameters
from patr.grammar.productions import Expansion, runs_of
from patr.grammar.statements import (
    AS_WRITTEN,
    LEXICAL,
    Equation,
    LexicalRule,
    NamedConstraint,
    Parameter,
    Reference,
    Root,
    Rule,
    Statement,
    Template,
    TypeDeclaration,
    Use,
    WordEntry,
    simple_conditions,
    symbols_of,
)
from patr.limits import current_limits

if TYPE_CHECKING:
    from patr.typed.system import TypeSystem

Format = Literal["patr", "nltk", "tdl"]


class Grammar:
    """Make one with `load_grammar` or `read_grammar`."""

    def __init__(
        self,
        statements: Iterable[Statement],
        sources: Mapping[str, Source],
        format: Format = "patr",
        types: "TypeSystem | None" = None,
        dropped: Collection[str] = (),
    ) -> None:
        self.statements = list(statements)
        # The files that it was read from, by the names that places have; the grammar's own first.
        self.sources = sources
        self.format = format
        # What a user should know of how it was loaded.
        self.notes: list[str] = []
        self.mistakes: list[SourceError] = []
        self.stray_fields: list[SourceError] = []
        # The type system, if it declares types. Each type is then one of `templates` too.
        self.types = types
        # The features that a finished phrase loses: TDL's ARGS, where nothing can miss them.
        self.dropped = frozenset(dropped)
        # What to call a node that a structure subsumes, the first that fits: TDL's parse nodes.
        self.labels: list[tuple[str, FeatureStructure]] = []
        if types is None and any(type(s) is TypeDeclaration for s in self.statements):
            self._infer_types()
        self.templates = {s.name: s for s in self.statements if isinstance(s, Template)}
        self.lexical_rules = {s.name: s for s in self.statements if isinstance(s, LexicalRule)}
        self.entries: dict[str, list[WordEntry]] = {}
        for statement in self.statements:
            if isinstance(statement, WordEntry):
                self.entries.setdefault(statement.form, []).append(statement)
        self._solved: dict[str, list[FeatureStructure]] = {}
        try:
            self.parameters = Parameters(s for s in self.statements if isinstance(s, Parameter))
            self.rules = self._rules()
            self._check_templates()
        except SourceError as error:
            raise self.error(error.message, error.place) from None
        feature = "" if format == "tdl" else self.parameters.category_feature
        self.expansions = [
            Expansion(rule, run, self.template, feature, self.dropped)
            for rule in self.rules
            for run in runs_of(rule.daughters, rule.place)
        ]
        self.roots = self._roots()
        if self.types is not None:
            self._check_typing(self.types)

    @property
    def name(self) -> str:
        return next(iter(self.sources), "the grammar")

    def error(self, message: str, place: Place) -> SourceError:
        """An error that shows the line at `place`."""
        source = self.sources.get(place.file)
        return SourceError(message, place, source.line(place.line) if source else "")

    def template(self, name: str) -> Sequence[FeatureStructure] | None:
        """The structures that a template stands for: several, if it is disjunctive."""
        if name not in self.templates:
            return None
        if name not in self._solved:
            solutions = solve(self.templates[name].conditions, self.template)
            check_nodes(solutions, self.templates[name].place)
            self._solved[name] = list(dict.fromkeys(solutions))
        return self._solved[name]

    def label(self, structure: FeatureStructure, category: str) -> str:
        """What a tree calls a constituent. In TDL that is its parse node, or else its type."""
        if self.format != "tdl" or self.types is None:
            return category
        fitting = (name for name, general in self.labels if subsumes(general, structure))
        return next(fitting, "") or (
            self.types.type_of(structure).name if category == LEXICAL else category
        )

    @cached_property
    def categories(self) -> frozenset[str]:
        """The categories that the rules name."""
        symbols = (s for rule in self.rules for s in (rule.mother, *symbols_of(rule.daughters)))
        return frozenset(symbol.category for symbol in symbols if symbol.category)

    @cached_property
    def has_senses(self) -> bool:
        """Whether any of its own entries is a `w_sense`."""
        return any(e.reading is not None for entries in self.entries.values() for e in entries)

    @cached_property
    def has_twin_rules(self) -> bool:
        last = (rule.conditions[-1] for rule in self.rules if rule.conditions)
        return any(isinstance(c, Equation) and c.path == (AS_WRITTEN,) for c in last)

    @cached_property
    def senses_named(self) -> frozenset[str]:
        """The sense numbers that the grammar demands of other words than the one described."""
        own_path = self.parameters.sense_path
        named: set[str] = set()
        for statement in self.statements:
            if isinstance(statement, Rule | Template | WordEntry):
                for condition in simple_conditions(statement.conditions):
                    path = condition.path
                    if (
                        isinstance(condition, Equation)
                        and path != own_path
                        and own_path[-1] in path
                    ):
                        value = condition.value
                        named.update([value] if isinstance(value, str) else ())
                        named.update(value if isinstance(value, frozenset) else ())
        return frozenset(named)

    @cached_property
    def restrictor(self) -> frozenset[str]:
        """The packing restrictor, less the features that decide more than unification can undo."""
        features = set(self.parameters.packing_restrictor)
        if features and self.senses_named:
            features -= set(self.parameters.sense_path)
        for rule in self.rules:
            for constraint in rule.constraints:
                features -= {*constraint.path, *features_tested(constraint.formula)}
            for path, value, _ in rule.unions:
                source = value.path if isinstance(value, Reference) else ()
                if features.isdisjoint(path):
                    features -= set(source)
        return frozenset(features)

    def warnings(self) -> Iterator[SourceError]:
        """The mistakes that do not stop the grammar from running."""
        ignored = self.parameters.words("ignored warnings")
        yield from () if "never-unifies" in ignored else self.mistakes
        yield from () if "stray-field" in ignored else self.stray_fields
        for error in () if "unknown-parameter" in ignored else self.parameters.unknown():
            yield self.error(error.message, error.place)
        for use in () if "undefined-template" in ignored else self.undefined_uses():
            yield self.error(f"the template {use.name} is not defined, and adds nothing", use.place)

    def undefined_uses(self) -> Iterator[Use]:
        """The first use of each name that is no template, lexical rule or category."""
        known = {*self.templates, *self.lexical_rules, *self.categories}
        for statement in self.statements:
            if isinstance(statement, Rule | Template | WordEntry):
                for use in simple_conditions(statement.conditions):
                    if isinstance(use, Use) and use.name not in known:
                        if isinstance(statement, WordEntry) and use.name == self.category_named(
                            statement
                        ):
                            continue
                        known.add(use.name)
                        yield use

    def category_named(self, entry: WordEntry) -> str:
        """An entry's category field, or the bare name that does for one: `V TakesNP Dyadic`."""
        if entry.category or self.format != "patr":
            return entry.category
        names = [c.name for c in entry.conditions if isinstance(c, Use)]
        for name in names:
            if name in self.categories:
                return name
        # A category that only `X` ever stands for is named by no rule.
        path = (self.parameters.category_feature,)
        if names and names[0] not in self.templates and names[0] not in self.lexical_rules:
            solutions = solve(entry.conditions, self.template)
            if solutions and solutions[0].term_at(path) is None:
                return names[0]
        return ""

    def _infer_types(self) -> None:
        from patr.typed.system import TypeSystem
        from patr.typed.typed_grammar import typed_statements, with_line

        try:
            declarations = [s for s in self.statements if isinstance(s, TypeDeclaration)]
            self.types = TypeSystem(declarations)
            parameters = Parameters(s for s in self.statements if isinstance(s, Parameter))
            self.statements = list(typed_statements(self.statements, self.types, parameters))
        except SourceError as error:
            raise with_line(error, self.sources) from None

    def _check_typing(self, types: "TypeSystem") -> None:
        from patr.typed.typed_grammar import check_typing

        self.templates |= types.templates
        self._solved |= {name: [types.hierarchy[name].constraint] for name in types.templates}
        try:
            check_typing(self, types)
        except SourceError as error:
            raise self.error(error.message, error.place) from None

    def _rules(self) -> list[Rule]:
        named = {s.name: s for s in self.statements if isinstance(s, NamedConstraint)}
        return [
            s._replace(constraints=tuple(with_names_expanded(c, named) for c in s.constraints))
            if s.constraints
            else s
            for s in self.statements
            if isinstance(s, Rule)
        ]

    def _roots(self) -> list[Root]:
        if roots := [s for s in self.statements if isinstance(s, Root)]:
            return roots
        if self.parameters.start_symbol:
            place = self.parameters.statements["start symbol"].place
            return [Root(self.parameters.start_symbol, (), place)]
        if not self.rules:
            hint = "; a lexicon goes with a grammar: -g x.grm -l y.lex, or :load x.grm y.lex"
            raise PatrError(f"{self.name}: the grammar has no rules{hint * bool(self.entries)}")
        return [Root(self.rules[0].mother.category, (), self.rules[0].place)]

    def _check_templates(self) -> None:
        limits = current_limits()
        depths: dict[str, int] = {}

        def depth(name: str, within: tuple[str, ...]) -> int:
            if name not in depths:
                deepest = 0
                for use in simple_conditions(self.templates[name].conditions):
                    if not isinstance(use, Use) or use.name not in self.templates:
                        continue
                    if use.name in within:
                        circle = " -> ".join((*within[within.index(use.name) :], use.name))
                        raise SourceError(f"a template refers to itself: {circle}", use.place)
                    if len(within) + depths.get(use.name, 0) > limits.nesting:
                        raise limits.exceeded("nesting", use.place)
                    deepest = max(deepest, depth(use.name, (*within, use.name)))
                depths[name] = deepest + 1
            return depths[name]

        for name in self.templates:
            depth(name, (name,))
