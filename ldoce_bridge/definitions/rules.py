"""The rule language of Alshawi (1987), "Processing dictionary definitions with phrasal pattern
hierarchies": analysis rules, subsidiary patterns and structure-building rules.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from ldoce_bridge.definitions.notation import Form, read_forms, suggestion
from ldoce_bridge.senses import PARTS_OF_SPEECH
from patr.errors import PatrError

ONE, MANY, GAP, SUBSIDIARY, NEXT = range(5)
PROCEDURES = ("negation", "lexicalise")
_ELEMENT = re.compile(r"([+&*?])(0?)([^\W\d][\w-]*?)\d*")


@dataclass(slots=True, eq=False)
class Group:
    """The subsidiary patterns of one `*name`, in order of preference."""

    name: str
    rules: list["Rule"] = field(default_factory=list)
    first: frozenset[str] = frozenset()


@dataclass(slots=True, eq=False)
class Element:
    form: Form
    kind: int
    optional: bool  # it may cover no words
    feature: str  # a literal word is the feature `"word`
    group: Group | None = None


@dataclass(slots=True)
class Variable:
    """A pattern element in a template; `only` keeps the words with one feature."""

    index: int
    only: str = ""


@dataclass(slots=True)
class Entry:
    """`(label item ...)` in a template; an item that is a string is a constant."""

    label: str
    items: list["Entry | Variable | str"]
    variables: tuple[int, ...]


@dataclass(slots=True, eq=False)
class Rule:
    form: Form
    name: str
    pos: str  # empty in a subsidiary pattern
    elements: list[Element]
    daughters: list["Rule"] = field(default_factory=list)
    template: list[Entry | Variable] | None = None
    first: frozenset[str] = frozenset()  # a match begins with one of these features

    @property
    def pattern(self) -> str:
        return f"({' '.join(filter(None, [self.pos, *(e.form.word for e in self.elements)]))})"


ANY_WORD = "word"


class PatternGrammar:
    """A checked hierarchy of analysis rules, each with its structure-building rule."""

    def __init__(
        self, patterns: Sequence[Path], structures: Sequence[Path], features: set[str]
    ) -> None:
        self.rules: dict[str, Rule] = {}
        self.groups: dict[str, Group] = {}
        self.procedures: dict[str, set[str]] = {name: set() for name in PROCEDURES}
        self._features = features
        for path in patterns:
            for form in read_forms(path):
                self._read_pattern(form)
        if not self.rules:
            raise PatrError(f"{patterns[0]}: there are no analysis rules in it")
        self._link()
        self.roots = self._roots()
        self._find_first_features()
        for path in structures:
            for form in read_forms(path):
                self._read_structure(form)
        for rule in self.rules.values():
            if rule.template is None:
                raise rule.form.error(f"{rule.name} has no structure-building rule")

    def hierarchy(self, pos: str | None = None) -> Iterator[tuple[int, Rule]]:
        """The analysis rules from the top down, each once, with its depth."""
        waiting = [(0, rule) for rule in reversed(self.roots) if pos in (None, rule.pos)]
        seen = set()
        while waiting:
            depth, rule = waiting.pop()
            if rule not in seen:
                seen.add(rule)
                yield depth, rule
                waiting.extend((depth + 1, daughter) for daughter in reversed(rule.daughters))

    def _read_pattern(self, form: Form) -> None:
        name, rest = form.split("(identifier (pattern) daughter ...) or (*name pattern ...)")
        if not name.startswith("*"):
            self._add_rule(form, subsidiary=False)
            return
        if not rest:
            raise form.error(f"{name} needs at least one (identifier (pattern))")
        group = self.groups.setdefault(name[1:], Group(name[1:]))
        group.rules.extend(self._add_rule(item, subsidiary=True) for item in rest)

    def _add_rule(self, form: Form, *, subsidiary: bool) -> Rule:
        name, rest = form.split("(identifier (pattern))")
        if name in self.rules:
            earlier = self.rules[name].form
            raise form.error(f"{name} is already defined at {earlier.source.place(earlier.offset)}")
        if not rest or not rest[0].items:
            raise form.error(f"{name} needs a pattern in brackets")
        items, pos = rest[0].items, ""
        if subsidiary and len(rest) > 1:
            raise rest[1].error("a subsidiary pattern has no daughters")
        if not subsidiary:
            pos = items[0].word
            if pos not in PARTS_OF_SPEECH:
                raise items[0].error(f"a pattern begins with one of {', '.join(PARTS_OF_SPEECH)}")
            items = items[1:]
        rule = self.rules[name] = Rule(form, name, pos, [self._element(item) for item in items])
        if subsidiary and all(element.optional for element in rule.elements):
            raise form.error(f"{name} could match no words; make the element that uses it *0...")
        return rule

    def _element(self, form: Form) -> Element:
        text = form.atom("a pattern element")
        if text == "&&":
            return Element(form, GAP, True, ANY_WORD)
        if text[0] not in "+&*?":
            return Element(form, ONE, False, '"' + text.lower().replace("_", " "))
        found = _ELEMENT.fullmatch(text)
        if not found or text.startswith("?0"):
            raise form.error(f"{text} is not one of word, +x, +0x, &x, &0x, &&, *x, *0x and ?x")
        sign, zero, name = found.groups()
        if sign != "*":
            self._check_feature(name, form)
        kind = {"+": ONE, "&": MANY, "*": SUBSIDIARY, "?": NEXT}[sign]
        return Element(form, kind, bool(zero) or kind == NEXT, name)

    def _check_feature(self, name: str, form: Form) -> None:
        if name not in self._features:
            raise form.error(f"no word has the feature {name}{suggestion(name, self._features)}")

    def _link(self) -> None:
        for rule in self.rules.values():
            for element in rule.elements:
                if element.kind == SUBSIDIARY:
                    element.group = self.groups.get(element.feature)
                    if element.group is None:
                        hint = suggestion(element.feature, set(self.groups))
                        raise element.form.error(f"*{element.feature} has no patterns{hint}")
            for item in rule.form.items[2:]:
                daughter = self._rule(item.atom("a daughter's identifier"), item)
                if daughter.pos != rule.pos:
                    raise item.error(f"{daughter.name} is not a rule for {rule.pos} definitions")
                rule.daughters.append(daughter)

    def _rule(self, name: str, form: Form) -> Rule:
        if name not in self.rules:
            raise form.error(f"there is no rule {name}{suggestion(name, set(self.rules))}")
        return self.rules[name]

    def _roots(self) -> list[Rule]:
        _in_order({rule: rule.daughters for rule in self.rules.values()}, "is its own descendant")
        daughters = {daughter for rule in self.rules.values() for daughter in rule.daughters}
        return [rule for rule in self.rules.values() if rule.pos and rule not in daughters]

    def _find_first_features(self) -> None:
        leading = {rule: _leading(rule) for rule in self.rules.values()}
        needs = {
            rule: [first for element in elements if element.group for first in element.group.rules]
            for rule, elements in leading.items()
        }
        for rule in _in_order(needs, "can begin with itself (left recursion)"):
            own = {element.feature for element in leading[rule] if not element.group}
            rule.first = frozenset(own.union(*(other.first for other in needs[rule])))
            if rule.elements and rule.elements[0].kind == NEXT:
                rule.first = frozenset({rule.elements[0].feature})
        for group in self.groups.values():
            group.first = frozenset().union(*(rule.first for rule in group.rules))

    def _read_structure(self, form: Form) -> None:
        name, rest = form.split("(identifier (template)) or (attach procedure label ...)")
        if name == "attach":
            if not rest or rest[0].word not in PROCEDURES:
                raise form.error(f"attach takes one of {', '.join(PROCEDURES)}, and then labels")
            self.procedures[rest[0].word].update(item.atom("a label") for item in rest[1:])
            return
        rule = self._rule(name, form)
        if rule.template is not None:
            raise form.error(f"{name} already has a structure-building rule")
        if len(rest) != 1 or rest[0].word:
            raise form.error(f"{name} needs one template in brackets")
        rule.template = []
        for item in rest[0].items:
            part = self._template_item(item, rule)
            if isinstance(part, str) or (
                isinstance(part, Variable) and not rule.elements[part.index].group
            ):
                raise item.error(f"{item.word} needs a label, as in (class {item.word})")
            rule.template.append(part)

    def _template_item(self, form: Form, rule: Rule) -> Entry | Variable | str:
        if not form.word:
            label, rest = form.split("(label item ...)")
            if not rest or label[0] in "+&*":
                raise form.error("expected (label item ...) here")
            items = [self._template_item(item, rule) for item in rest]
            own = [item.index for item in items if isinstance(item, Variable)]
            inner = [i for item in items if isinstance(item, Entry) for i in item.variables]
            return Entry(label, items, (*own, *inner))
        if form.word[0] not in "+&*" or form.word.endswith("*"):
            return form.word.replace("_", " ")
        name, _, only = form.word.partition(":")
        places = [i for i, element in enumerate(rule.elements) if element.form.word == name]
        if not places:
            raise form.error(f"{name} is not in the pattern of {rule.name}, {rule.pattern}")
        if len(places) > 1:
            raise form.error(f"{name} is twice in {rule.name}; end one of them with a digit")
        if only and only != "form":
            self._check_feature(only, form)
        return Variable(places[0], only)


def _leading(rule: Rule) -> list[Element]:
    """The elements that can match the first word."""
    for index, element in enumerate(rule.elements):
        if not element.optional:
            return rule.elements[: index + 1]
    return rule.elements


def _in_order(needs: Mapping[Rule, Sequence[Rule]], complaint: str) -> list[Rule]:
    from graphlib import CycleError, TopologicalSorter

    try:
        return list(TopologicalSorter(needs).static_order())
    except CycleError as error:
        cycle: list[Rule] = error.args[1][::-1]
        path = " > ".join(rule.name for rule in cycle)
        raise cycle[0].form.error(f"{cycle[0].name} {complaint}: {path}") from None
