"""Telling a dictionary's format from its content."""

import re
from pathlib import Path

from ldoce_bridge.sources.inputs import Member
from ldoce_bridge.sources.tape import ENTRY_START
from ldoce_bridge.sources.wordnet_db import FILES
from patr.errors import PatrError

FORMATS = {
    "tape": "the lispified Longman tape",
    "wordnet": "a WordNet database",
    "lmf": "WN-LMF",
    "tei": "TEI Lex-0",
    "verbnet": "VerbNet",
    "dict": "a .dict file",
}
_ROOTS = {
    "LexicalResource": "lmf",
    "VNCLASS": "verbnet",
    "TEI": "tei",
    "TEI.2": "tei",
    "teiCorpus": "tei",
    "entry": "tei",
    "body": "tei",
}
_TEI_NAMESPACE = "www.tei-c.org/ns/1.0"
_BEFORE_ROOT = re.compile(r"""(?s)<!--.*?(?:-->|$)|<!ENTITY[^"'>]*(?:"[^"]*"|'[^']*')""")
_ROOT = re.compile(r"<(?:[\w.-]+:)?([A-Za-z_][\w.-]*)[^<>]*")
_DICT_LINE = re.compile(r"^[^#\n\[]{1,100}\s(n|v|adj|adv|prep)\.?\s+\d+\s*\[", re.MULTILINE | re.I)
_WORDNET_FILES = {
    *(name for part in FILES for name in (f"data.{part}", f"index.{part}", f"{part}.exc")),
    "index.sense",
    "cntlist.rev",
    "lexnames",
}


def detect(path: Path, members: list[Member]) -> tuple[str, list[Member]]:
    """The format of an input, and those of its files that are in it."""
    data_files = {f"data.{part}" for part in FILES}
    folders = {Path(m.name).parent for m in members if m.basename in data_files}
    if len(folders) > 1:
        names = ", ".join(map(str, sorted(folders)))
        raise PatrError(f"{path} holds several WordNet databases; import one of {names}")
    if folders and [m.name for m in members] == [str(path)]:
        raise PatrError(f"{path} is one file of a WordNet database; import its folder")
    if folders:
        beside = (m for m in members if Path(m.name).parent in folders)
        return "wordnet", [m for m in beside if m.basename in _WORDNET_FILES]
    found: dict[str, list[Member]] = {}
    for member in members:
        if name := _format_of(member):
            found.setdefault(name, []).append(member)
    if not found:
        raise PatrError(
            f"{path}: found no dictionary in it; the formats are {', '.join(FORMATS.values())}"
        )
    if len(found) > 1:
        kinds = "; ".join(f"{files[0].name} is {FORMATS[name]}" for name, files in found.items())
        raise PatrError(f"{path} holds several formats, so import them one by one: {kinds}")
    return next(iter(found.items()))


def _format_of(member: Member) -> str | None:
    head = member.head().lstrip()
    if head.startswith("<"):
        root = _ROOT.search(_BEFORE_ROOT.sub("", head))
        if root is None:
            return None
        return _ROOTS.get(root[1], "tei" if _TEI_NAMESPACE in root[0] else None)
    if member.basename.endswith((".md", ".rst")):  # Notes that quote the format.
        return None
    if any(match[0] != "((" for match in ENTRY_START.finditer(head)):
        return "tape"
    return "dict" if _DICT_LINE.search(head) or member.basename.endswith(".dict") else None
