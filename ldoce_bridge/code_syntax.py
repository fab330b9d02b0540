"""The pieces that a grammar code field is written in. `codes` fills in what they elide."""

import re
from functools import cache
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from pyparsing import ParserElement

Piece = tuple[str, re.Match[str]]

WORD = r"[^\W\d_]+(?:['’-][^\W\d_]+)*(?!\w)"
_TO_BE = r"(?P<to_be>\(\s*to\s+be\s*\)\s*)?"
_SMALL = r"(?P<small>[a-d])?(?![\w.])"
_PATTERNS = {
    "stop": r"[;,:]",
    "code": r"(?:(?P<sign>[-+−–])\s*)?(?:(?P<left>[a-z]+|It)\s*\+\s*)?"
    rf"(?P<letter>W[van]|G[CU]|[A-Z])(?:\s*{_TO_BE}(?P<number>[0-9]){_SMALL}|(?![\w.]))",
    "number": rf"{_TO_BE}(?P<number>[0-9]){_SMALL}",
    "small": r"[a-d](?=\s*(?:[;,:(]|$)|\s+\w+\.|\s+(?:often|no)\b)",
    "qualifier": r"\((?P<words>[^()]*)\)",
    "label": rf"{WORD}\.?(?:\s*{WORD}\.?)*+",
}
_BLANKS = re.compile(" *")


def pieces(text: str) -> list[Piece]:
    """Each piece's kind and match, as far as the field can be read."""
    return spelt_out_pieces(text) or parsed_pieces(text)


def parsed_pieces(text: str) -> list[Piece]:
    return list(_grammar().parse_string(text))


def spelt_out_pieces(text: str) -> list[Piece]:
    """The pieces of a field that elides nothing and has no label; none for any other.

    The built-in dictionary has only such fields, and importing pyparsing would take a fifth of
    the time to the first answer.
    """
    found: list[Piece] = []
    position, end = 0, len(text.rstrip(" "))
    while position < end:
        blanks = _BLANKS.match(text, position)
        start = blanks.end() if blanks else position
        matches = ((kind, pattern.match(text, start)) for kind, pattern in _compiled())
        kind, match = next((pair for pair in matches if pair[1]), ("", None))
        if match is None or kind in ("number", "small"):
            return []
        found.append((kind, match))
        position = match.end()
    return found


@cache
def _compiled() -> list[tuple[str, re.Pattern[str]]]:
    return [(kind, re.compile(pattern)) for kind, pattern in _PATTERNS.items() if kind != "label"]


@cache
def _grammar() -> "ParserElement":
    """The order of the pieces is free, since the lexicographers' was."""
    import pyparsing as pp

    def piece(kind: str, pattern: str) -> pp.ParserElement:
        return pp.Regex(pattern, as_match=True).add_parse_action(
            lambda _text, _offset, tokens: [(kind, tokens[0])]
        )

    alternatives = [piece(kind, pattern) for kind, pattern in _PATTERNS.items()]
    return pp.ZeroOrMore(pp.MatchFirst(alternatives)).parse_with_tabs()
