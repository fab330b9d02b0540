"""Users' text inside XML and HTML, where it must stay text."""

import html
import re

# Near the top of every picture, so that we can tell a file that is safe to overwrite.
SIGNATURE = "Drawn by patr."

# What XML forbids or a reader cannot see: control characters, surrogates and noncharacters.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufdd0-\ufdef\ufffe\uffff]")


def printable(text: str) -> str:
    """The text with each control character spelt out, as in `\\x1b`."""
    return _UNPRINTABLE.sub(lambda match: match[0].encode("unicode_escape").decode(), text)


def escaped(text: str) -> str:
    """Text for an element's content or an attribute's value."""
    return html.escape(printable(text))
