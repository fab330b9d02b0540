"""The PATR-II language (Shieber 1984), with all that PC-PATR adds to it."""

import re
from collections.abc import Callable, Iterable
from typing import Any

import pyparsing as pp

from patr.errors import Place, SourceError
from patr.features.terms import Atomic, Default, Path, one_of
from patr.files import Source
from patr.formats.scanning import QUOTED, check_nesting, unquoted, without_comments
from patr.grammar.statements import (
    ANY,
    Assignment,
    Choice,
    Condition,
    Disjunction,
    Equation,
    Formula,
    Include,
    LexicalRule,
    LogicalConstraint,
    NamedConstraint,
    Parameter,
    Reference,
    Rule,
    Statement,
    Symbol,
    Template,
    TypeDeclaration,
    Use,
    Variable,
    WordEntry,
)
from patr.limits import current_limits

_LETTER = r"[^\s(){}\[\]<>=:./]"
# A full stop or a slash belongs to a name only when more of the name follows.
_NAME = rf"{_LETTER}(?:{_LETTER}|[./]+(?={_LETTER}))*+"
_SYMBOL = rf"(?:(?!->){_LETTER}|\.(?={_LETTER}))++"
_ATOM = rf"(?:{QUOTED}(?:\|(?:{QUOTED}|{_NAME}))*|{_NAME})"
_PATH = r"<\s*[^\s<>=][^<>=]*>"
_END_OF_WORD = r"(?![^\s{:.])"
_KEYWORDS = (
    rf"(?i:\\?(?:rule|let|define|parameter|constraint|lexicon|comment|end){_END_OF_WORD}"
    rf"|\\?type\s+{_NAME}\s+isa{_END_OF_WORD}"
    rf'|\\co(?!\S)|\\?include\s+(?:"|\S+\.\w))'
)
# "Word" is also a common name for a category, so it is a keyword only where an entry can follow.
_WORD = r"(?i:\\?word)\s+(?=[^\n]*:)"
_NOT_KEYWORD = rf"(?!{_KEYWORDS}|{_WORD}|w_sense(?!{_LETTER}))"

Conditions = tuple[Condition, ...]


class PatrReader:
    """Reads grammar files, and the feature fields of lexicon files."""

    def __init__(self) -> None:
        self._source = Source("", "")
        self._offset = 0
        self._path = self._element(_PATH, "a path such as <head agr>", self._as_path)
        self._bad_path = self._mistake("<", "a path is one or more features between < and >")
        self._build_descriptions()
        self._file = pp.ZeroOrMore(self._statement()) + (
            pp.Suppress(_keyword("end") + pp.Regex(r"[\s\S]*")) | pp.StringEnd()
        ).set_name("Rule, Let, Word, Type, Define, Constraint, Parameter or Include")
        self._field = (
            self._description
            + pp.Opt(".").suppress()
            + pp.StringEnd().set_name("an equation or the name of a template")
        )

    def statements(self, source: Source, comment: str) -> list[Statement]:
        return self._run(self._file, without_comments(source.text, comment), source, 0)

    def conditions(self, text: str, source: Source, offset: int) -> Conditions:
        """The description `text`, which stands at `offset` in `source`."""
        return tuple(self._run(self._field, text, source, offset)[0])

    def _run(self, element: pp.ParserElement, text: str, source: Source, offset: int) -> list[Any]:
        check_nesting(text, source, offset)
        self._source, self._offset = source, offset
        try:
            return list(element.parse_with_tabs().parse_string(text))
        except pp.ParseBaseException as error:
            rest = text[error.loc :].split(None, 1)
            found = repr(rest[0][:30]) if rest else "nothing more"
            at = min(error.loc, len(text.rstrip()))
            message = f"expected {error.msg.removeprefix('Expected ')}, but found {found}"
            raise source.error_at(message, offset + at) from None

    def _place(self, location: int) -> Place:
        return self._source.place(self._offset + location)

    def _error(self, message: str, place: Place) -> SourceError:
        return self._source.error(message, place.line, place.column)

    def _making(self, element: pp.ParserElement, make: Callable[..., Any]) -> pp.ParserElement:
        """`element`, giving the one value `make(place, *tokens)`."""

        def action(text: str, location: int, tokens: pp.ParseResults) -> list[Any]:
            while location < len(text) and text[location].isspace():
                location += 1
            return [make(self._place(location), *tokens)]

        element.add_parse_action(action)
        return element

    def _element(self, pattern: str, name: str, make: Callable[..., Any]) -> pp.ParserElement:
        return self._making(pp.Regex(pattern).set_name(name), make)

    def _mistake(self, pattern: str, message: str) -> pp.ParserElement:
        def fail(place: Place, _: str) -> None:
            raise self._error(message, place)

        return self._element(pattern, message, fail)

    def _as_path(self, place: Place, text: str) -> Path:
        path = tuple(text[1:-1].split())
        if len(path) > current_limits().nesting:
            raise current_limits().exceeded("nesting", place)
        return path

    def _build_descriptions(self) -> None:
        """Each element here gives one tuple of conditions, whose paths start where it stands."""

        def whole_equation(place: Place, text: str) -> Conditions:
            left, _, right = text.partition("=")
            right = right.strip()
            value = Reference(self._as_path(place, right)) if right[0] == "<" else _atomic(right)
            return (Equation(self._as_path(place, left.rstrip()), value, place),)

        def joined(*groups: Conditions) -> Conditions:
            return tuple(condition for group in groups for condition in group)

        def disjunction(place: Place, *items: Conditions | str) -> Conditions:
            if "/" not in items:
                return (Disjunction(tuple(i for i in items if not isinstance(i, str)), place),)
            return (Disjunction(tuple(joined(*run) for run in _split(items)), place),)

        def braces(item: pp.ParserElement, name: str) -> pp.ParserElement:
            items = pp.OneOrMore(item | "/").set_name(name)
            return pp.Suppress("{") - items - _closing("}", name)

        value = pp.Forward()
        value.set_name("a value: an atom, a path or a structure in brackets")
        structure = pp.Forward()
        use = self._element(_NOT_KEYWORD + _NAME, "a template", lambda p, name: (Use(name, (), p),))
        inner_use = self._element(_NAME, "a template", lambda p, name: (Use(name, (), p),))
        arc = self._making(
            pp.Regex(rf"{_NAME}\s*:") - value,
            lambda _, label, inner: _prefixed((label[:-1].strip(),), inner),
        )
        structure <<= self._making(
            pp.Suppress("[")
            - (arc | self._making(braces(structure, "a structure"), disjunction) | inner_use)[...]
            - _closing("]", "a feature and its value"),
            lambda place, *groups: joined(*groups) or (Equation((), {}, place),),
        )
        tag = self._element(r"\$\d+", "a tag", lambda p, name: (Equation((), Variable(name), p),))
        value <<= (
            structure
            | self._making(braces(value, "a value"), disjunction)
            | self._making(self._path.copy(), lambda p, path: (Equation((), Reference(path), p),))
            | self._making(tag + pp.Opt(structure), lambda _, *groups: joined(*groups))
            | self._element(_ATOM, "an atom", lambda p, text: (Equation((), _atomic(text), p),))
            | self._bad_path
        ).set_name(value.name)
        # One regular expression for the usual equation: pyparsing is slow on small tokens.
        self._equation = self._element(
            rf"{_PATH}\s*=(?![=>])\s*(?:{_PATH}(?!\s*=)|(?!\$\d){_ATOM})",
            "an equation",
            whole_equation,
        ) | self._making(
            self._path + pp.Suppress(pp.Regex("=(?![=>])")) - ~(self._path + "=") - value,
            lambda _, path, inner: _prefixed(path, inner),
        )
        self._unfinished = (
            self._path.copy().suppress() - pp.NoMatch().set_name("= and a value")
        ) | self._bad_path
        item = pp.Forward()
        item <<= (
            self._equation
            | structure
            | self._making(braces(item, "an equation, a structure or a template"), disjunction)
            | use
            | self._unfinished
        )
        self._description = self._making(item[...], lambda _, *groups: joined(*groups))
        self._rule_condition = pp.Forward()
        self._rule_condition <<= self._equation | self._making(
            braces(self._rule_condition | self._misplaced() | self._unfinished, "an equation"),
            lambda place, *items: disjunction(place, *items) if "/" in items else joined(*items),
        )

    def _misplaced(self) -> pp.ParserElement:
        return self._mistake(rf"{_PATH}\s*(?:<=|==)", "<= and == cannot stand inside a disjunction")

    def _formula(self) -> pp.ParserElement:
        pattern = pp.Forward()
        leaf = self._element(
            _ATOM, "a value", lambda _, t: Variable(t) if re.fullmatch(r"\^\d", t) else unquoted(t)
        )
        pattern <<= self._making(
            pp.Suppress("[")
            - (pp.Regex(rf"{_NAME}\s*:") - (pattern | leaf).set_name("a value"))[...]
            - _closing("]", "a feature and its value"),
            lambda _, *t: {label[:-1].strip(): v for label, v in zip(t[::2], t[1::2], strict=True)},
        )
        formula, factor = pp.Forward(), pp.Forward()
        name = rf"(?!~)(?:(?!->|&){_LETTER}|\.(?={_LETTER}))++"
        factor <<= (
            self._making(pattern.copy(), lambda _, value: Formula("pattern", (value,)))
            | self._making(
                pp.Suppress(pp.Regex("~(?!~)")) - factor, lambda _, f: Formula("~", (f,))
            )
            | pp.Suppress("(") - formula - _closing(")", "an operator")
            | self._element(name, "a name", lambda _, text: Formula("name", (text,)))
        ).set_name("a structure in brackets, ~, ( or the name of a Constraint")
        formula <<= self._making(factor + (pp.Regex("<->|->|&|/") - factor)[...], _by_precedence)
        return formula

    def _right_hand_side(self) -> pp.ParserElement:
        def choice(optional: bool) -> Callable[..., Choice]:
            return lambda _, *items: Choice((*map(tuple, _split(items)), *[()] * optional))

        def is_constituent(text: str, location: int, tokens: pp.ParseResults) -> bool:
            starts_line = not text[text.rfind("\n", 0, location) + 1 : location].strip()
            return not (starts_line and re.compile(_WORD).match(text, location))

        symbol = pp.Regex(rf"(?!{_KEYWORDS}){_SYMBOL}").add_condition(is_constituent)
        run = pp.Forward()
        run <<= (
            self._making(symbol, _symbol)
            | "/"
            | self._making(pp.Suppress("(") - run - _closing(")", "a category"), choice(True))
            | self._making(
                pp.Suppress(pp.Regex(r"\{(?!\s*<)")) - run - _closing("}", "a category"),
                choice(False),
            )
        )[...]
        return self._making(
            pp.And([run]), lambda p, *items: (choice(False)(p, *items),) if "/" in items else items
        )

    def _statement(self) -> pp.ParserElement:
        name = pp.Regex(r"[^\s(){}\[\]<>=:]+").set_name("a name")
        formula = self._formula()
        assigned = (
            self._making(self._path.copy(), lambda _, path: Reference(path))
            | self._element(r"\[\s*\]", "[]", lambda _, __: {})
            | self._element(_ATOM, "an atom", lambda _, text: unquoted(text))
        ).set_name("a path or an atom")
        union = self._making(
            self._path + pp.Suppress("<=") - assigned, lambda p, path, v: Assignment(path, v, p)
        )
        constraint = self._making(
            self._path + pp.Suppress("==") - formula,
            lambda p, path, f: LogicalConstraint(path, f, p),
        )
        rule = self._making(
            _keyword("rule")
            - pp.Opt(pp.Regex(r"\{[^}\n]*\}"), "{}")
            - self._element(_SYMBOL, "the category that the rule builds", _symbol)
            - pp.Regex("->|=|→").set_name("->").suppress()
            - self._right_hand_side()
            - pp.Opt(":").suppress()
            - (self._rule_condition | union | constraint | self._unfinished)[...],
            self._rule,
        )
        template = self._making(
            _keyword("let") - name - _keyword("be") - self._description,
            lambda place, name, conditions: Template(name, conditions, place),
        )
        step = self._making(
            self._path - pp.Regex("=>?").set_name("= or =>").suppress() - assigned, self._step
        )
        lexical_rule = self._making(
            _keyword("define") - name - _keyword("as") - (step | self._bad_path)[...],
            lambda place, name, *steps: LexicalRule(name, steps, place),
        )
        named = self._making(
            _keyword("constraint") - name - _keyword("is") - formula,
            lambda place, name, formula: NamedConstraint(name, formula, place),
        )
        parameter = self._making(
            _keyword("parameter")
            - pp.Opt(":").suppress()
            - pp.Regex(r"(?i)(?:[\w-]+\s+){1,4}?(?:is|are|at)\b").set_name("a name and then 'is'")
            - (self._path | pp.Regex(rf"{_NOT_KEYWORD}(?:{QUOTED}|[./]*{_NAME})"))[1, ...].set_name(
                "a value"
            ),
            _parameter,
        )
        include = self._making(
            _keyword("include") - pp.Regex(rf"{QUOTED}|[./]*{_NAME}").set_name("a file's name"),
            lambda place, file: Include(unquoted(file), place),
        )
        comment = pp.Regex(
            rf"(?i:\\?comment|\\co)(?!\S).*(?:\s+(?!{_KEYWORDS}|{_WORD})\S+|\s+(?i:comment)\b)*+"
        )
        lexicon = _keyword("lexicon") - pp.Regex(_NAME).set_name("a name")
        statement = rule | template | self._word() | lexical_rule | named | parameter | include
        statement |= self._type()
        return (statement | lexicon.suppress() | comment.suppress()) + (
            pp.Suppress(".")
            | pp.Regex(rf"(?={_KEYWORDS}|(?i:\\?word)\s)|\Z").suppress()
            | pp.Empty() - pp.NoMatch().set_name("an equation, a full stop or the next statement")
        )

    def _type(self) -> pp.ParserElement:
        def declaration(place: Place, name: str, parents: Any, text: str, *body: Any) -> Any:
            conditions = body[0] if body else ()
            return TypeDeclaration(name, tuple(parents), conditions, place, unquoted(text))

        parent = pp.Regex(rf'{_NOT_KEYWORD}(?!"){_NAME}')
        return self._making(
            _keyword("type")
            - pp.Regex(_NAME).set_name("a name")
            - _keyword("isa")
            - pp.Group(parent[1, ...]).set_name("the types that it is under, or top")
            - pp.Opt(pp.Regex(QUOTED), "")
            - pp.Opt(pp.Suppress(":") - self._description),
            declaration,
        )

    def _word(self) -> pp.ParserElement:
        sense = self._making(
            pp.Regex(r"w_sense(?:\s*\{[^}\n<\[]*\})?(?:\s*(?:=>|->|=~|⇒|=|:))?")
            - self._description,
            lambda place, text, conditions: (
                place,
                "".join(re.findall(r"\{(.*)\}", text)),
                conditions,
            ),
        )

        def entries(place: Place, form: str, common: Conditions, *senses: Any) -> list[WordEntry]:
            form = " ".join(unquoted(form).split())
            return [
                WordEntry(form, common + own, at, reading=reading) for at, reading, own in senses
            ] or [WordEntry(form, common, place)]

        word = self._making(
            _keyword("word")
            - pp.Regex(rf"{QUOTED}(?=\s*:)|[^:<\n]*[^\s:<]").set_name("a word")
            - pp.Suppress(":").set_name("a colon after the word")
            - self._description
            - sense[...],
            lambda *parts: tuple(entries(*parts)),
        )
        return word.add_parse_action(lambda tokens: list(tokens[0]))

    def _rule(self, place: Place, name: str, mother: Symbol, daughters: Any, *parts: Any) -> Rule:
        conditions = [c for part in parts if type(part) is tuple for c in part]
        cost = 0.0
        for condition in conditions:
            if isinstance(condition, Equation) and condition.path == ("cost",):
                if not re.fullmatch(r"\d{1,9}(\.\d+)?", str(condition.value)):
                    raise self._error("a rule's cost is a number, 0 or more", condition.place)
                cost = float(str(condition.value))
        return Rule(
            " ".join(name[1:-1].split()),
            mother,
            daughters,
            tuple(c for c in conditions if not isinstance(c, Equation) or c.path != ("cost",)),
            place,
            tuple(part for part in parts if isinstance(part, Assignment)),
            tuple(part for part in parts if isinstance(part, LogicalConstraint)),
            cost,
        )

    def _step(self, place: Place, path: Path, value: Any) -> Assignment:
        if path[0] != "out" or (isinstance(value, Reference) and value.path[0] != "in"):
            raise self._error("a lexical rule sets <out …> from <in …> or from an atom", place)
        return Assignment(path, value, place)


def _keyword(word: str) -> pp.ParserElement:
    return pp.Regex(rf"(?i)\\?{word}(?![^\s{{:.<\[])").set_name(repr(word)).suppress()


def _closing(bracket: str, otherwise: str) -> pp.ParserElement:
    return pp.Literal(bracket).set_name(f"{otherwise}, or {bracket}").suppress()


def _atomic(text: str) -> Atomic:
    if text[0] == "!" and len(text) > 1:
        return Default(unquoted(text[1:]))
    if "|" in text:
        return one_of(map(unquoted, re.findall(rf"{QUOTED}|[^|]+", text) or [text]))
    return unquoted(text)


def _symbol(_: Place, name: str) -> Symbol:
    category = name.partition("_")[0] or name
    return Symbol(name, ANY if category == "X" else category)


def _parameter(place: Place, name: str, *values: str | Path) -> Parameter:
    read = tuple(unquoted(value) if isinstance(value, str) else value for value in values)
    return Parameter(" ".join(name.lower().split()[:-1]), read, place)


def _split(items: Iterable[Any]) -> list[list[Any]]:
    runs: list[list[Any]] = [[]]
    for item in items:
        if item == "/":
            runs.append([])
        else:
            runs[-1].append(item)
    return runs


def _prefixed(path: Path, conditions: Conditions) -> Conditions:
    return tuple(
        Disjunction(tuple(_prefixed(path, a) for a in condition.alternatives), condition.place)
        if isinstance(condition, Disjunction)
        else condition._replace(path=path + condition.path)
        for condition in conditions
    )


def _by_precedence(place: Place, *parts: Any) -> Formula:
    """PC-PATR wants brackets round every second operator; without them, & binds tightest."""
    for operator in ("<->", "->", "/", "&"):
        if operator in parts:
            at = parts.index(operator)
            sides = (_by_precedence(place, *parts[:at]), _by_precedence(place, *parts[at + 1 :]))
            return Formula(operator, sides)
    formula: Formula = parts[0]
    return formula
