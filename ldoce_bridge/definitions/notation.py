"""The bracketed notation of pattern, word and domain files, read with the place of each item."""

import re
from dataclasses import dataclass

from patr.errors import SourceError
from patr.files import Source, StrPath, read_source
from patr.limits import current_limits

FORMAT = "1"
_ITEM = re.compile(r"[()]|;[^\n]*|[^\s();]+")


@dataclass(slots=True)
class Form:
    """A word, or (when `word` is empty) a bracketed list."""

    source: Source
    offset: int
    word: str
    items: list["Form"]

    def error(self, message: str) -> SourceError:
        return self.source.error_at(message, self.offset)

    def atom(self, what: str = "a word") -> str:
        if not self.word:
            raise self.error(f"expected {what} here, not a bracket")
        return self.word

    def split(self, what: str) -> tuple[str, list["Form"]]:
        """The name and the rest of `(name ...)`."""
        if not self.items or not self.items[0].word:
            raise self.error(f"expected {what} here")
        return self.items[0].word, self.items[1:]

    def number(self) -> float:
        if not re.fullmatch(r"-?\d{1,6}(\.\d+)?", self.word):
            raise self.error("expected a number here")
        return float(self.word)


def phrases(forms: list[Form]) -> list[str]:
    """The words of a list in lower case; an underscore joins the words of a phrase."""
    return [form.atom().lower().replace("_", " ") for form in forms]


def read_forms(path: StrPath) -> list[Form]:
    """The lists of a file, less the `(format 1)` that may open it."""
    source = read_source(path)
    limits = current_limits()
    top: list[Form] = []
    unclosed: list[Form] = []
    for found in _ITEM.finditer(source.text):
        text, offset = found.group(), found.start()
        if text[0] == ";":
            continue
        if text == "(":
            form = Form(source, offset, "", [])
            (unclosed[-1].items if unclosed else top).append(form)
            unclosed.append(form)
            if len(unclosed) > limits.nesting:
                raise limits.exceeded("nesting", source.place(offset))
        elif not unclosed:
            what = "this bracket closes nothing" if text == ")" else f"{text!r} is outside brackets"
            raise source.error_at(what, offset)
        elif text == ")":
            unclosed.pop()
        else:
            unclosed[-1].items.append(Form(source, offset, text, []))
    if unclosed:
        raise unclosed[0].error("this bracket is never closed")
    if top and top[0].items and top[0].items[0].word == "format":
        if [item.word for item in top[0].items[1:]] != [FORMAT]:
            raise top[0].error(f"this version reads only (format {FORMAT})")
        del top[0]
    return top


def suggestion(name: str, known: "list[str] | set[str]") -> str:
    """The end of a message about a misspelt name."""
    from difflib import get_close_matches

    close = get_close_matches(name, sorted(known), 1)
    return f"; did you mean {close[0]}?" if close else ""
