"""From TDL definitions to a grammar, by the LKB's conventions (Copestake 2002).

A rule is one structure: the mother, with its daughters in the list under `ARGS`. A word is the
string under `ORTH`. A sentence is what unifies with the instance `start`.
"""

import re
from collections.abc import Iterator, Sequence
from pathlib import Path as FilePath

from patr.errors import PatrError, Place, SourceError
from patr.features.editing import restricted
from patr.features.structure import FeatureStructure
from patr.features.terms import Path
from patr.files import Source
from patr.formats.tdl import EMPTY_LIST, LIST, TOP, Definition
from patr.grammar.grammar import Grammar
from patr.grammar.statements import (
    ANY,
    LEXICAL,
    Condition,
    Equation,
    Parameter,
    Reference,
    Root,
    Rule,
    Statement,
    Symbol,
    TypeDeclaration,
    Use,
    WordEntry,
    simple_conditions,
)
from patr.typed.system import TypeSystem
from patr.typed.tdl_files import ENTRY, LABEL, LEXICAL_RULE, ROOT, RULE, TYPE, TdlFiles
from patr.typed.typed_grammar import with_line

ARGS, FIRST, REST = "ARGS", "FIRST", "REST"


def load_tdl(grammar: FilePath | Source, lexicons: Sequence[Source] = ()) -> Grammar:
    files = _files(grammar)
    for lexicon in lexicons:
        if not lexicon.name.lower().endswith(".tdl"):
            raise PatrError(f"{lexicon.name}: a TDL grammar takes only .tdl lexicons")
        files.add(lexicon, ENTRY)
    try:
        return _Builder(files).grammar({lexicon.name for lexicon in lexicons})
    except SourceError as error:
        raise with_line(error, files.sources) from None


def load_tdl_types(path: FilePath) -> TypeSystem:
    """The types alone, which is all that some of the book's exercises have."""
    files = _files(path)
    try:
        return _Builder(files).types
    except SourceError as error:
        raise with_line(error, files.sources) from None


def _files(grammar: FilePath | Source) -> TdlFiles:
    files = TdlFiles()
    if isinstance(grammar, Source):
        files.add(grammar, "")
    else:
        files.add_grammar(grammar)
    return files


class _Builder:
    def __init__(self, files: TdlFiles) -> None:
        self._files = files
        self._settings = files.settings
        self._mistakes: list[tuple[str, Place]] = []
        definitions = _with_type_files_found(files.definitions)
        declared = {d.name.lower() for d in definitions if d.status == TYPE}
        usual = {TOP: ["top"], EMPTY_LIST: ["null", "e-list"], LIST: ["list"]}
        usual[EMPTY_LIST][:0] = self._settings.get("empty-list-type", [])
        self._names = {name: TOP for name in usual.pop(TOP) if name not in declared}
        self._names |= {
            name: TOP for name in self._settings.get("toptype", []) if name not in declared
        }
        for name, others in usual.items():
            self._names[name] = next((n for n in (name, *others) if n in declared), name)
        definitions = [self._with_own_names(definition) for definition in definitions]
        self._declarations = _declarations([d for d in definitions if d.status == TYPE])
        self.types = TypeSystem(self._declarations, top=TOP, add_meets=True, bare_names=False)
        self._instances = [d for d in definitions if d.status != TYPE]
        self._orth = self._path("orth-path") or (("ORTH",) if self._has("ORTH") else ("STEM",))

    def grammar(self, added_lexicons: set[str]) -> Grammar:
        by_status: dict[str, list[Definition]] = {s: [] for s in (ENTRY, RULE, LEXICAL_RULE, ROOT)}
        labels, latest = [], {}
        for instance in self._instances:
            if (status := self._status(instance)) == LABEL:
                labels.append(instance)
            else:
                latest[status, instance.name.lower()] = instance
        for (status, _), instance in latest.items():
            by_status[status].append(instance)
        entries = [entry for definition in by_status[ENTRY] for entry in self._entry(definition)]
        replaced = {entry.form for entry in entries if entry.place.file in added_lexicons}
        entries = [e for e in entries if e.form not in replaced or e.place.file in added_lexicons]
        rules = [self._rule(d, False) for d in by_status[RULE]]
        rules += [self._rule(d, True) for d in by_status[LEXICAL_RULE]]
        name = FilePath(next(iter(self._files.sources))).parent
        if not rules:
            raise PatrError(f"{name}: the grammar has no rules; `patr types` shows its types")
        if not (roots := self._roots([*by_status[ROOT], *labels], len(by_status[ROOT]))):
            raise PatrError(f"{name}: there is no instance `start` to say what a sentence is")
        dropped = set(self._path("deleted-daughter-features"))
        if self._daughters_are_never_read(rules, entries, roots):
            dropped.add(ARGS)
        statements: list[Statement] = [*self._declarations, *self._parameters(), *rules, *roots]
        grammar = Grammar([*statements, *entries], self._files.sources, "tdl", self.types, dropped)
        kept = set(map(id, latest.values())) | set(map(id, labels))
        for instance in self._instances:
            if id(instance) not in kept and not added_lexicons:
                message = f"{instance.name} is defined again later, so this is not used"
                self._mistakes.append((message, instance.place))
        grammar.labels += [(n, restricted(s, dropped)) for n, s in self._labels(labels)]
        grammar.mistakes += [grammar.error(message, place) for message, place in self._mistakes]
        return grammar

    def _has(self, feature: str) -> bool:
        return feature in self.types.introducers

    def _path(self, setting: str) -> Path:
        return tuple(step.upper() for step in self._settings.get(setting, ()) if step != "nil")

    def _with_own_names(self, definition: Definition) -> Definition:
        """The top type and the list types go by other names in some grammars."""
        conditions = (
            c._replace(name=self._names.get(c.name, c.name)) if isinstance(c, Use) else c
            for c in definition.conditions
        )
        return definition._replace(conditions=tuple(conditions))

    def _typed(self, definition: Definition) -> tuple[Condition, ...]:
        if definition.is_addendum:
            raise SourceError("only a type can be added to with :+", definition.place)
        for use in definition.conditions:
            if isinstance(use, Use):
                self.types.hierarchy.named(use.name, use.place)
        return self.types.typed(definition.conditions)

    def _structure(self, definition: Definition) -> FeatureStructure:
        return self.types.solved(self._typed(definition), definition.name, self.types.template)[0]

    def _status(self, definition: Definition) -> str:
        if definition.status in (ENTRY, RULE, LEXICAL_RULE, ROOT, LABEL):
            return definition.status
        if definition.name.lower() in self._settings.get("start-symbol", ("start", "root")):
            return ROOT
        stated = (c for c in definition.conditions if isinstance(c, Equation))
        if any(c.path[:1] == self._orth[:1] and isinstance(c.value, str) for c in stated):
            return ENTRY
        structure = self._structure(definition)
        if self._form(structure):
            return ENTRY
        if structure.term_at((ARGS, FIRST)) is not None:
            is_lexical = re.search(r"[-_]([li]rule|lr|lex-rule)$", definition.name, re.I)
            return LEXICAL_RULE if is_lexical else RULE
        return RULE if "rule" in FilePath(definition.place.file).stem.lower() else LABEL

    def _form(self, structure: FeatureStructure) -> str:
        """The string under ORTH, or the strings of a list or a difference list there."""
        path = self._orth[: -1 if self._orth[-1] == FIRST else None]
        if (atom := structure.atom(*path)) is not None:
            return atom
        path += ("LIST",) * (structure.term_at((*path, "LIST")) is not None)
        words = []
        while (word := structure.atom(*path, FIRST)) is not None:
            words.append(word)
            path += (REST,)
        return " ".join(words)

    def _entry(self, definition: Definition) -> list[WordEntry]:
        """As in the LKB, an entry that is ill-typed is reported, and the rest are used."""
        conditions = self._typed(definition)
        try:
            [structure] = self.types.solved(conditions, definition.name, self.types.template)
        except SourceError as error:
            self._mistakes.append((f"{error.message}; the entry is left out", error.place))
            return []
        form = " ".join(self._form(structure).lower().split())
        if not form:
            message = f"the entry {definition.name} has no string under {self._orth[0]}"
            raise SourceError(message, definition.place)
        return [WordEntry(form, conditions, definition.place, LEXICAL)]

    def _rule(self, definition: Definition, is_lexical: bool) -> Rule:
        structure, name, place = self._structure(definition), definition.name, definition.place
        paths: list[Path] = []
        while structure.term_at(path := (ARGS, *[REST] * len(paths), FIRST)) is not None:
            paths.append(path)
        if not paths or (is_lexical and len(paths) > 1):
            need = "one daughter" if is_lexical else "its daughters"
            raise SourceError(f"the rule {name} must have {need} in a list under ARGS", place)
        category = LEXICAL if is_lexical else ANY
        daughters = tuple(Symbol(f"ARG{n}", category) for n in range(1, len(paths) + 1))
        conditions = [
            c._replace(path=(name, *c.path)) for c in simple_conditions(self._typed(definition))
        ]
        conditions += [
            Equation((name, *path), Reference((daughter.name,)), place)
            for path, daughter in zip(paths, daughters, strict=True)
        ]
        mother = Symbol(name, LEXICAL if is_lexical else name)
        return Rule("", mother, daughters, tuple(conditions), place)

    def _roots(self, instances: list[Definition], declared: int) -> list[Root]:
        """The instances that the settings name, or `start`, or all those of the file of roots."""
        by_name = {d.name.lower(): d for d in reversed(instances)}
        for names in (self._settings.get("start-symbol", []), ["start"], ["root"]):
            if chosen := [by_name[name] for name in names if name in by_name]:
                break
        else:
            chosen = instances[:declared]
        for definition in chosen:
            self._structure(definition)
        if chosen:
            return [Root(ANY, self._typed(d), d.place) for d in chosen]
        names = self._settings.get("start-symbol", ["start", "root"])
        types = [self.types.hierarchy[name] for name in names if name in self.types.hierarchy]
        return [Root(ANY, (Use(t.name, (), t.place),), t.place) for t in types]

    def _parameters(self) -> Iterator[Parameter]:
        place = self.types.hierarchy.top.place
        if self.types.introducers:
            yield Parameter("attribute order", tuple(self.types.introducers), place)
        if restrictor := self._path("packing-restrictor"):
            yield Parameter("packing restrictor", restrictor, place)

    def _labels(self, labels: list[Definition]) -> Iterator[tuple[str, FeatureStructure]]:
        for label in labels:
            try:
                yield label.name.upper(), self._structure(label)
            except SourceError as error:
                message = f"the label {label.name} is not used: {error.message}"
                self._mistakes.append((message, error.place))

    def _daughters_are_never_read(
        self, rules: list[Rule], entries: list[WordEntry], roots: list[Root]
    ) -> bool:
        """Whether a finished phrase can lose its ARGS, and so be packed, with no change of count.

        It can if nothing looks into a constituent's ARGS, whether by naming the feature or by
        giving the constituent a more specific type, whose constraint might.
        """
        wanted, built = set(), set()
        described = [(t.conditions, 0) for t in self.types.templates.values()]
        described += [(entry.conditions, 0) for entry in entries]
        described += [(rule.conditions, 1) for rule in rules]
        described += [(root.conditions, -1) for root in roots]
        for conditions, depth in described:
            for condition in simple_conditions(conditions):
                if ARGS in condition.path[depth + 1 :]:
                    return False
                if isinstance(condition, Use) and len(condition.path) > depth:
                    wanted.add(self.types.hierarchy[condition.name])
        signs: list[Rule | WordEntry] = [*rules, *entries]
        for sign in signs:
            type_ = self.types.hierarchy.top
            for use in sign.conditions:
                if isinstance(use, Use) and len(use.path) == isinstance(sign, Rule):
                    type_ = type_.meet(self.types.hierarchy[use.name]) or type_
            built.add(type_)
        return all(type_.meet(other) in (None, type_) for type_ in built for other in wanted)


def _with_type_files_found(definitions: list[Definition]) -> list[Definition]:
    """A file of unknown use holds types if one of its names is used as a type anywhere."""
    uses = (c for d in definitions for c in d.conditions if isinstance(c, Use))
    missing = {use.name for use in uses} - {d.name.lower() for d in definitions if d.status == TYPE}
    unknown = [d for d in definitions if not d.status]
    files = {d.place.file for d in unknown if d.is_addendum or d.name.lower() in missing}
    # Where one file holds everything, an instance is what nothing names and looks like one.
    is_mixed = all(d.place.file in files for d in definitions)

    def is_found_type(definition: Definition) -> bool:
        if definition.status or definition.place.file not in files:
            return False
        is_named = definition.name.lower() in missing
        return not is_mixed or is_named or not _looks_like_instance(definition)

    return [d._replace(status=TYPE) if is_found_type(d) else d for d in definitions]


def _looks_like_instance(definition: Definition) -> bool:
    stated = list(simple_conditions(definition.conditions))
    has_string = any(isinstance(c, Equation) and isinstance(c.value, str) for c in stated)
    has_daughter = any(c.path[:2] == (ARGS, FIRST) for c in stated)
    is_root = definition.name.lower() in ("start", "root")
    return not definition.is_addendum and (has_string or has_daughter or is_root)


def _declarations(definitions: list[Definition]) -> list[TypeDeclaration]:
    declarations: list[TypeDeclaration] = []
    positions: dict[str, int] = {}
    for definition in sorted(definitions, key=lambda d: d.is_addendum):
        name = definition.name.lower()
        above = [c for c in definition.conditions if isinstance(c, Use) and not c.path]
        parents = tuple(use.name for use in above)
        own = tuple(c for c in definition.conditions if c not in above)
        if not definition.is_addendum:
            positions[name] = len(declarations)
            text = definition.documentation
            declarations.append(TypeDeclaration(name, parents, own, definition.place, text))
        elif name in positions:
            known = declarations[positions[name]]
            declarations[positions[name]] = known._replace(
                parents=known.parents + parents,
                conditions=known.conditions + own,
                documentation=f"{known.documentation} {definition.documentation}".strip(),
            )
        else:
            raise SourceError(f"there is no type {name} to add to", definition.place)
    return declarations
