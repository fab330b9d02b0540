"""The ways in which people's editors save a text file. Each turns clean text into bytes."""

import re
import unicodedata

VARIANTS = {
    "byte-order-mark": lambda text: text.encode("utf-8-sig"),
    "utf-16-le": lambda text: ("\ufeff" + text).encode("utf-16-le"),
    "utf-16-be": lambda text: ("\ufeff" + text).encode("utf-16-be"),
    "windows-1252": lambda text: text.encode("cp1252"),
    "crlf": lambda text: text.replace("\n", "\r\n").encode(),
    "cr": lambda text: text.replace("\n", "\r").encode(),
    "dos-end-mark": lambda text: text.replace("\n", "\r\n").encode() + b"\x1a",
    "tabs": lambda text: re.sub(r"(?m)^ +| *$", "\t", text).replace("\n\t\n", "\n\n").encode(),
    "no-break-spaces": lambda text: text.replace(" ", "\u00a0").encode(),
    "empty-lines": lambda text: (text.replace("\n", "\n\n") + "\n\n").encode(),
    "decomposed-accents": lambda text: unicodedata.normalize("NFD", text).encode(),
    "no-last-newline": lambda text: text.rstrip("\n").encode(),
}
