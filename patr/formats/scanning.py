"""What is done to a PATR-II file before it is parsed: comments out, and nesting measured."""

import re

from patr.files import Source
from patr.limits import current_limits

QUOTED = r'"(?:[^"\\\n]|\\.)*"'
_QUOTED_TOKEN = rf"(?<![^\s=:{{|]){QUOTED}"
_COMMENT_START = re.compile(rf"{_QUOTED_TOKEN}|(?<!\S)([;|]).*|([;|])(?!\S).*")
_BRACKET = re.compile(rf"{_QUOTED_TOKEN}|([(\[{{])|([)\]}}])")


def comment_character(text: str, otherwise: str = ";") -> str:
    """Whichever of `;` and `|` begins more comments. PC-PATR is told this outside the file."""
    if "|" not in text and otherwise == ";":
        return ";"
    starts = [match[1] or match[2] for match in _COMMENT_START.finditer(text)]
    semicolons, bars = starts.count(";"), starts.count("|")
    return otherwise if semicolons == bars else ";" if semicolons > bars else "|"


def without_comments(text: str, character: str) -> str:
    """The text with its comments blanked out, so that every offset stays as it was."""
    comment = re.compile(rf"{_QUOTED_TOKEN}|({re.escape(character)}.*)")
    return comment.sub(lambda match: " " * len(match[1]) if match[1] else match[0], text)


def check_nesting(text: str, source: Source, offset: int = 0) -> None:
    limits = current_limits()
    depth = 0
    for match in _BRACKET.finditer(text):
        depth = max(0, depth + bool(match[1]) - bool(match[2]))
        if depth > limits.nesting:
            raise limits.exceeded("nesting", source.place(offset + match.start()))
    if negations := re.search(rf"(?:~\s+){{{limits.nesting + 1}}}", text):
        raise limits.exceeded("nesting", source.place(offset + negations.start()))


def unquoted(token: str) -> str:
    if len(token) > 1 and token[0] == token[-1] == '"':
        return re.sub(r"\\(.)", r"\1", token[1:-1])
    return token


def quoted(atom: str) -> str:
    """An atom or a word form as a grammar file must write it."""
    if re.fullmatch(r"""[^\s(){}\[\]<>=:;|"!$^\\./][^\s(){}\[\]<>=:;|"\\]*(?<![./])""", atom):
        return atom
    return '"' + re.sub(r'(["\\])', r"\\\1", atom) + '"'
