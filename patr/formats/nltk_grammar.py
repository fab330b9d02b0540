"""NLTK's `.cfg` and `.fcfg` grammars.

These run to megabytes of one-character tokens, so regular expressions read them, not pyparsing.
"""

import re
from collections.abc import Hashable, Iterator
from typing import NoReturn

from patr.errors import Place
from patr.files import Source
from patr.grammar.statements import (
    ANY,
    AS_WRITTEN,
    Choice,
    Equation,
    Parameter,
    Root,
    Rule,
    Statement,
    Symbol,
    Tagged,
    Value,
    Variable,
    WordEntry,
    terminal_category,
)
from patr.limits import current_limits

TRUE, FALSE = "+", "-"

_SPACE = re.compile(r"(?:[^\S\n]+|\\[^\S\n]*\n)*")
_PLAIN_CATEGORY = re.compile(r"[\w/](?:(?!->\s)[\w/^<>-])*")
_PREFIX = re.compile(r"(?:\((\d+)\)\s*)?(\??(?:(?!->)[\w-])+)?(\[)?")
_OPENS = re.compile(r"(?:\(\d+\)\s*)?(?:\??[\w-]+)?\[")
_FEATURE = r"""[^\s()<>"'\-=\[\],\\]+"""
_ARC = re.compile(rf"([+-]?)({_FEATURE})")
# The usual arcs, each with its comma, in one match.
_SIMPLE_ARC = re.compile(
    rf"(?:([+-])({_FEATURE})|({_FEATURE})=(\??[A-Za-z_]\w*|0|[1-9]\d*))(?:, *|(?=\]))"
)
_STRING = re.compile(r""""([^"\n]*)"|'([^'\n]*)'""")
_WORD = re.compile(r"\??[^\W\d]\w*|-?\d+")
_TARGET = re.compile(r"->\s*\((\d+)\)")
_PROBABILITY = re.compile(r"\[[\d.]+\]")
_CONSTANTS = {"True": TRUE, "False": FALSE}
_REFUSALS = {
    "<": "lambda terms such as SEM=<...> are not supported; use nested features",
    "(": "tuple values are not supported; use nested features",
    "{": "set values are not supported; use nested features",
}

Structure = dict[str, Value]


def read_nltk(source: Source, features: bool) -> list[Statement]:
    statements = list(_Reader(source, features).statements())
    return _with_twins_marked(statements) if features else statements


def _with_twins_marked(statements: list[Statement]) -> list[Statement]:
    """Mark the rules that their variables can make the same as another rule."""
    alike: dict[tuple[Symbol | Choice, ...], list[tuple[int, Structure]]] = {}
    for number, rule in enumerate(statements):
        if isinstance(rule, Rule):
            written = {c.path[0]: c.value for c in rule.conditions if isinstance(c, Equation)}
            alike.setdefault((rule.mother, *rule.daughters), []).append((number, written))
    for rules in alike.values():
        for number, written in rules:
            rule = statements[number]
            twins = (n != number and _may_coincide(written, other) for n, other in rules)
            if isinstance(rule, Rule) and any(twins):
                copy = Equation((AS_WRITTEN,), written, rule.place)
                statements[number] = rule._replace(conditions=(*rule.conditions, copy))
    return statements


def _may_coincide(left: Value, right: Value) -> bool:
    if isinstance(left, dict) and isinstance(right, dict):
        return left.keys() == right.keys() and all(_may_coincide(left[f], right[f]) for f in left)
    return left == right or any(isinstance(side, Variable | Tagged) for side in (left, right))


def _in_any_order(value: Value) -> Hashable:
    if isinstance(value, dict):
        return frozenset((f, v if type(v) is str else _in_any_order(v)) for f, v in value.items())
    return _in_any_order(value.value) if isinstance(value, Tagged) else value


class _Reader:
    def __init__(self, source: Source, features: bool) -> None:
        self._source = source
        self._text = source.text + "\n"
        self._features = features
        self._at = 0
        self._tags: set[str] = set()
        self._scope = 0
        code = re.sub(r"""(?m)"[^"\n]*"|'[^'\n]*'|#.*""", "", source.text) if features else ""
        # NLTK's own names for these two stand in if the grammar has a use for the plain ones.
        self._cat = "*type*" if re.search(r"[\[,+-]\s*cat\b", code) else "cat"
        self._slash = "*slash*" if re.search(r"[\[,+-]\s*slash\b", code) else "slash"
        self._has_slashes = "/" in code or "*slash*" in code

    def statements(self) -> Iterator[Statement]:
        yield Parameter("category feature", (self._cat,), Place(self._source.name))
        root: Root | None = None
        # NLTK makes one edge of a production however often it is written.
        seen: set[Hashable] = set()
        while self._at < len(self._text):
            first = self._peek()
            place = self._source.place(self._at)
            if first == "%":
                root = self._start(place)
            elif first not in "#\n":
                mother, structure = self._nonterminal()
                root = root or Root(mother, (Equation((), structure, place),), place)
                if not self._take("->"):
                    self._fail("expected ->")
                for daughters in self._alternatives():
                    parts = [(mother, structure), *daughters]
                    key = tuple((name, f if f is None else _in_any_order(f)) for name, f in parts)
                    if key not in seen:
                        seen.add(key)
                        yield self._production(mother, structure, daughters, place)
            self._at = self._text.index("\n", self._at) + 1
        if root:
            yield root

    def _start(self, place: Place) -> Root:
        self._at += 1
        if not self._take("start"):
            self._fail("expected start, the only directive")
        category, structure = self._nonterminal()
        if self._peek() not in "#\n":
            self._fail("expected one category after %start")
        return Root(category, (Equation((), structure, place),), place)

    def _alternatives(self) -> Iterator[list[tuple[str, Structure | None]]]:
        """Each right-hand side of a line. A word has None in place of features."""
        daughters: list[tuple[str, Structure | None]] = []
        while (first := self._peek()) not in "#\n":
            if first == "|":
                self._at += 1
                yield daughters
                daughters = []
            elif first in "'\"":
                daughters.append((self._string(), None))
            elif _PROBABILITY.match(self._text, self._at):
                self._fail("probabilities are not read; remove them to parse with the plain rules")
            else:
                daughters.append(self._nonterminal())
        yield daughters

    def _production(
        self,
        mother: str,
        structure: Structure,
        daughters: list[tuple[str, Structure | None]],
        place: Place,
    ) -> Rule | WordEntry:
        if len(daughters) == 1 and daughters[0][1] is None:
            conditions = (Equation((), structure, place),) if structure else ()
            return WordEntry(daughters[0][0], conditions, place, mother)
        symbols: list[Symbol] = []
        equations = []
        for name, features in [(mother, structure), *daughters]:
            category = terminal_category(name) if features is None else name
            name = category or "X"
            if any(symbol.name == name for symbol in symbols):
                name = f"{name}~{len(symbols)}"
            symbols.append(Symbol(name, category))
            if features:
                equations.append(Equation((name,), features, place))
        return Rule("", symbols[0], tuple(symbols[1:]), tuple(equations), place)

    def _nonterminal(self) -> tuple[str, Structure]:
        self._peek()
        start = self._at
        if not self._features:
            if not (match := _PLAIN_CATEGORY.match(self._text, start)):
                hint = "; a grammar with features must be called .fcfg"
                self._fail("expected a category" + (hint if self._text[start] == "[" else ""))
            self._at = match.end()
            return match[0], {}
        self._tags = set()
        self._scope += 1
        value = self._structure(1)
        structure = value.value if isinstance(value, Tagged) else value
        assert isinstance(structure, dict)
        category = structure.get(self._cat)
        if isinstance(category, str):
            del structure[self._cat]
        return category if isinstance(category, str) else ANY, structure

    def _structure(self, depth: int) -> Value:
        if depth > current_limits().nesting:
            raise current_limits().exceeded("nesting", self._source.place(self._at))
        match = _PREFIX.match(self._text, self._at)
        if not match or not (match[2] or match[3]):
            self._fail("expected a category")
        tag, prefix, bracket = match.groups()
        self._at = match.end()
        structure: Structure = {}
        if tag:
            self._tags.add(tag)
        if prefix:
            structure[self._cat] = Variable(prefix) if prefix[0] == "?" else prefix
        if bracket:
            self._arcs(structure, depth)
        if self._take("/"):
            self._peek()
            structure[self._slash] = self._structure(depth + 1)
        elif self._has_slashes:
            # In NLTK a category that shows no slash has none, rather than an unknown one.
            structure.setdefault(self._slash, FALSE)
        return Tagged(f"{self._scope}({tag})", structure) if tag else structure

    def _arcs(self, structure: Structure, depth: int) -> None:
        while True:
            start = self._at
            if simple := _SIMPLE_ARC.match(self._text, start):
                self._at = simple.end()
                feature = simple[2] or simple[3]
                value = simple[1] or _word_value(simple[4])
            elif self._take("]"):
                return
            elif self._at > start:
                continue
            else:
                feature, value = self._arc(len(structure), depth)
                if not self._take(",") and self._peek() != "]":
                    self._fail("expected a comma or ]")
            feature = {"*type*": self._cat, "*slash*": self._slash}.get(feature, feature)
            if feature in structure:
                self._at = start
                self._fail(f"the feature {feature} is given twice")
            # Only a value can be a list, and then all its items are bare.
            is_list = depth > 1 and ("[0]" in structure if structure else feature == "[0]")
            if (feature[0] == "[") != is_list:
                self._at = start
                self._peek()
                self._fail("expected a feature with its value, as in F=a, +F or -F")
            structure[feature] = value

    def _arc(self, position: int, depth: int) -> tuple[str, Value]:
        start = self._at
        if match := _ARC.match(self._text, start):
            self._at = match.end()
            if match[1]:
                return match[2], match[1]
            if self._take("="):
                return match[2], self._value(depth)
            if self._text.startswith("->", self._at):
                return match[2], self._value(depth)
        self._at = start
        if self._peek() == "\n":
            self._fail("expected ]")
        # A list's items are told apart by their places in it.
        value = self._value(depth)
        if self._peek() not in ",]":
            self._fail("expected = and a value")
        return f"[{position}]", value

    def _value(self, depth: int) -> Value:
        first = self._peek()
        if target := _TARGET.match(self._text, self._at):
            if target[1] not in self._tags:
                self._fail(f"nothing before this is marked ({target[1]})")
            self._at = target.end()
            return Variable(f"{self._scope}({target[1]})")
        if _OPENS.match(self._text, self._at):
            return self._structure(depth + 1)
        if first in "'\"":
            text = self._string()
            # The string '3' is not the number 3, nor '+' the truth.
            return f"'{text}'" if re.fullmatch(r"-?\d+|[+-]|None", text) else text
        if word := _WORD.match(self._text, self._at):
            self._at = word.end()
            return _word_value(word[0])
        raise self._source.error_at(_REFUSALS.get(first, "expected a value"), self._at)

    def _string(self) -> str:
        if not (match := _STRING.match(self._text, self._at)):
            self._fail("this quotation mark is never closed")
        self._at = match.end()
        return match[0][1:-1]

    def _peek(self) -> str:
        if space := _SPACE.match(self._text, self._at, len(self._text) - 1):
            self._at = space.end()
        return self._text[self._at]

    def _take(self, token: str) -> bool:
        self._peek()
        if found := self._text.startswith(token, self._at):
            self._at += len(token)
        return found

    def _fail(self, message: str) -> NoReturn:
        raise self._source.error_at(message, self._at)


def _word_value(word: str) -> Value:
    return Variable(word) if word[0] == "?" else _CONSTANTS.get(word, word)
