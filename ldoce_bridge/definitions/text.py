"""Cut a definition into words, and set aside its examples, asides and cross-references."""

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field

from ldoce_bridge.definitions.word_lists import WordLists

# Alshawi's tape marks small capitals and fonts; a pasted definition may still have the marks.
_FONT = re.compile(r"\*(?:CB\s*\*4\d\s*(?=s\b)|[0-9A-F]{2}\b)")
_EXAMPLE = re.compile(r'[;:]\s*["“].*', re.DOTALL)
_WORD = r"[^\W_]+(?:(?:[-']|(?<=\d)[.,/](?=\d))[^\W_]+)*"
_SENSE_MARK = re.compile(r"[\d¹²³⁴]*\s*(?:\(\s*(\d{1,4})[^()]*\))?[\s.]*$")
_MARKS = {"/": "or", "&": "and", "—": "--", "–": "--", "[": "(", "]": ")", "!": ".", "?": "."}


@dataclass(frozen=True, slots=True)
class Reference:
    """An entry that a definition points to, with the sense if it names one."""

    word: str
    number: int = 0


@dataclass(slots=True)
class Words:
    """`specified` has the places of words that followed *especially* or its like."""

    forms: list[str] = field(default_factory=list)
    specified: set[int] = field(default_factory=set)


class Splitter:
    def __init__(self, lists: WordLists) -> None:
        self._lists = lists
        known = {*lists.closed, *lists.discarded, *lists.specifiers, *lists.labels}
        # The words that may begin a phrase, each with the length of its longest.
        self._phrases = {phrase for phrase in known if " " in phrase}
        self._openers: dict[str, int] = {}
        for first, *rest in sorted((phrase.split() for phrase in self._phrases), key=len):
            self._openers[first] = len(rest) + 1
        dotted = _any_of(word for word in known if "." in word or "/" in word)
        self._token = re.compile(
            rf"(?i:{dotted})(?![^\W_])|\b[A-Z]\.(?![^\W_]{{2}})|{_WORD}|--|[,;:.()\[\]/&—–!?]"
        )
        anywhere, alone = (_any_of(lists.references[where]) for where in ("anywhere", "alone"))
        self._anywhere = re.compile(rf"(?<![\w-])(?:{anywhere})\s", re.IGNORECASE)
        self._alone = re.compile(rf"\s*({alone})(?:(?<==)|\s)", re.IGNORECASE)

    def references(self, text: str, pos: str) -> tuple[str, list[Reference]]:
        """The definition proper, and the entries that it sends the reader to."""
        if not text.isascii():
            text = unicodedata.normalize("NFC", text).replace("’", "'")
        if "*" in text:
            text = _FONT.sub("", text)
        text = _EXAMPLE.sub("", text)
        found = self._alone.match(text)
        # To see and to compare are also things that a verb can mean.
        if found and pos == "v" and found[1].isalpha() and not text[found.end() :].isupper():
            found = None
        found = found or self._anywhere.search(text)
        if not found:
            return text, []
        references = []
        for item in re.split(r"[,;]", text[found.end() :])[:20]:
            item = item[:100]
            mark = _SENSE_MARK.search(item)
            word = " ".join(re.findall(_WORD, item[: mark.start()] if mark else item)).lower()
            if word:
                references.append(Reference(word, int(mark[1] or 0) if mark else 0))
        return text[: found.start()], references

    def split(self, text: str, *, hedges: bool = False) -> Words:
        """The words and punctuation, with phrases joined and, by default, hedges left out."""
        lists, words = self._lists, Words()
        raw = [_MARKS.get(word, word) for word in self._token.findall(text)]
        index = 0
        while index < len(raw):
            form = raw[index]
            lower, length = form.lower(), 1
            for size in range(min(self._openers.get(lower, 0), len(raw) - index), 1, -1):
                phrase = " ".join(raw[index : index + size]).lower()
                if phrase in self._phrases:
                    form, lower, length = phrase, phrase, size
                    break
            index += length
            if hedges:
                words.forms.append(form)
            elif lower in lists.specifiers:
                words.specified.add(len(words.forms))
            elif lower in lists.discarded or (not words.forms and lower in lists.labels):
                continue
            elif words.forms or form not in ",;:.--":
                words.forms.append(form)
        return words


def _any_of(phrases: Iterable[str]) -> str:
    longest_first = sorted(phrases, key=lambda phrase: (-len(phrase), phrase))
    return "|".join(re.escape(phrase) for phrase in longest_first) or "(?!)"
