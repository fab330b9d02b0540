"""The semantic type of a sense: the five rules of Boguraev and Briscoe (1987), section 4."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

from ldoce_bridge.codes import Code, CodeError, decompact, sense_codes
from ldoce_bridge.senses import Coding, Sense

TYPES = ("SRaising", "SEqui", "ORaising", "OEqui")
UNCONTROLLED = "none"
TOUGH = "Tough"
_STATED = {name.lower(): name for name in (*TYPES, UNCONTROLLED, TOUGH)}

# A stated type, for the codes that the first item covers, or for the whole sense.
Statement = tuple[Code | None, str]


@lru_cache(maxsize=1024)
def read_types(text: str) -> tuple[Statement, ...]:
    """Read what stands between the braces of a `.dict` line: `ORaising`, or `V3:OEqui, T4:none`."""
    statements: list[Statement] = []
    for item in re.finditer(r"(?:\([^()]*\)|[^,;\s])(?:\([^()]*\)|[^,;])*", text):
        target, colon, name = item[0].rpartition(":")
        if name.strip().lower() not in _STATED:
            message = (
                f"{name.strip()!r} is not a type (the types are {', '.join(_STATED.values())})"
            )
            raise CodeError(message, text, item.end() - len(name.lstrip()))
        try:
            codes = decompact(target).codes
        except CodeError as error:
            raise CodeError(error.message, text, item.start() + error.offset) from None
        if colon and (len(codes) != 1 or codes[0].sign):
            raise CodeError("expected one code before the colon", text, item.start())
        statements.append((codes[0] if colon else None, _STATED[name.strip().lower()]))
    return tuple(sorted(statements, key=lambda statement: statement[0] is not None))


def write_types(statements: Sequence[Statement]) -> str:
    return ", ".join(f"{code}:{name}" if code else name for code, name in statements)


def stated_types(codings: Sequence[Coding]) -> tuple[Statement, ...]:
    """The statements in force. New codes, or a type for the whole sense, end the earlier ones."""
    statements: dict[Code | None, str] = {}
    for coding in codings:
        try:
            new = read_types(coding.types)
        except CodeError:
            continue
        replaces = coding.field.strip("[] \t")[:1] not in ("", "+", "-", "−", "–")
        if replaces or (new and new[0][0] is None):
            statements.clear()
        for key, name in new:
            statements.pop(key, None)
            statements[key] = name
    return tuple(statements.items())


@dataclass(frozen=True, slots=True)
class Classification:
    """What the rules make of a sense's codes, and what is stated against them."""

    subject_type: str | None = None  # for a predicate complement with no object before it
    object_type: str | None = None  # for one after an object
    rule: int = 0  # the first of the five rules that applies, if any
    stated: tuple[Statement, ...] = ()

    @property
    def ruled(self) -> tuple[str, ...]:
        """The class that the five rules give: two for a sense that is both kinds of equi."""
        first = self.subject_type if self.rule in (1, 5) else self.object_type
        both = first == "OEqui" and self.subject_type
        return () if first is None else ("SEqui", "OEqui") if both else (first,)

    def stated_for(self, code: Code) -> str | None:
        """The type stated for this code: by the closest statement, and the latest of those."""
        covering = [(key, name) for key, name in self.stated if key and key.covers(code)]
        covering.sort(key=lambda statement: len(str(statement[0])))
        return covering[-1][1] if covering else None

    def type_of(self, code: Code, after_object: bool) -> str:
        """The type of a code's predicate complement (figure 10)."""
        whole = next((name for key, name in reversed(self.stated) if key is None), None)
        if after_object:
            fits = ("ORaising", "OEqui", UNCONTROLLED, *(["SEqui"] if code.letter == "V" else []))
            ruled = self.object_type or "OEqui"
        else:
            fits = ("SRaising", "SEqui", UNCONTROLLED, TOUGH)
            # A linking verb says nothing of its subject but what its complement does.
            ruled = "SRaising" if code.letter == "L" else self.subject_type or "SEqui"
        named = self.stated_for(code)
        if named and (after_object or named in fits):
            return named
        return whole if whole is not None and whole in fits else ruled


def classify(codes: Sequence[Code], stated: Sequence[Statement] = ()) -> Classification:
    """Apply the five ordered rules to the codes of one sense."""
    names = {code.name for code in codes if not code.left}
    letters = {code.letter for code in codes if not code.left}
    has_object = bool(letters & {"V", "X"})
    rules = (
        any(code.left == "it" and code.letter + code.number == "I5" for code in codes),
        has_object and bool(names & {"D5", "D5a", "D6", "D6a"}),
        has_object and bool(names & {"T5", "T5a"}),
        "V" in letters or any(code.letter == "X" and code.to_be for code in codes),
        bool(names & {"T2", "T3", "T4", "I2", "I3", "I4"}),
    )
    return Classification(
        "SRaising" if rules[0] else "SEqui" if rules[4] else None,
        "OEqui" if rules[1] else "ORaising" if rules[2] else "OEqui" if rules[3] else None,
        rules.index(True) + 1 if any(rules) else 0,
        tuple(stated),
    )


def classify_sense(sense: Sense) -> Classification:
    return classify(sense_codes(sense).codes, stated_types(sense.codings))
