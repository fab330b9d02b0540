"""VerbNet's classes, as further codes, prepositions and control for WordNet's senses."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from ldoce_bridge.data import GRAMMARS
from ldoce_bridge.senses import Coding, Dictionary
from ldoce_bridge.sources.inputs import Member
from ldoce_bridge.sources.report import ImportReport
from ldoce_bridge.sources.wordnet_codes import join_codes
from ldoce_bridge.sources.wordnet_tables import read_table
from ldoce_bridge.sources.xml_records import Element, local_name, read_records
from ldoce_bridge.store import schema
from ldoce_bridge.store.draft import Draft
from patr.errors import PatrError


@dataclass
class _Codes:
    codes: list[str] = field(default_factory=list)
    types: list[str] = field(default_factory=list)

    def __add__(self, other: "_Codes") -> "_Codes":
        return _Codes(self.codes + other.codes, self.types + other.types)


def read_verbnet(
    members: list[Member], draft: Draft, report: ImportReport, wordnet: Dictionary
) -> None:
    reader = _Reader(report, wordnet)
    for member in members:
        try:
            for record in read_records(member, ("VNCLASS",), report):
                reader.read_class(record.element, _Codes())
        except PatrError as error:  # One class is one entry.
            report.skip(error)
    amendments = {}
    for key, found in reader.senses.items():
        signed = ";".join(f"+{code}" for code in join_codes(found.codes))
        types = ", ".join(dict.fromkeys(found.types))
        amendments[key] = [schema.Amendment(Coding(signed, report.name, types))]
    draft.add_amendments(amendments)
    report.title = "codes for WordNet's senses"
    report.senses = len(amendments)
    report.headwords = len({key.partition("%")[0] for key in amendments})


class _Reader:
    def __init__(self, report: ImportReport, wordnet: Dictionary) -> None:
        self.report = report
        self.wordnet = wordnet
        self.table, _ = read_table(GRAMMARS / "imports" / "verbnet.toml")
        self.senses: dict[str, _Codes] = {}

    def read_class(self, element: Element, inherited: _Codes) -> None:
        for syntax in element.iterfind("FRAMES/FRAME/SYNTAX"):
            inherited += self._translate(syntax)
        for member in element.iterfind("MEMBERS/MEMBER"):
            for key in self._keys(member) if inherited.codes else ():
                self.senses[key] = self.senses.get(key, _Codes()) + inherited
        for subclass in element.iterfind("SUBCLASSES/VNSUBCLASS"):
            self.read_class(subclass, inherited)

    def _keys(self, member: Element) -> Iterator[str]:
        left_out = self.report.left_out
        listed = member.get("wn", "").split()
        if not listed:
            left_out["members with no WordNet sense"] += 1
        for text in listed:
            key = text.lower().rstrip(":") + "::"
            senses = self.wordnet.senses(key.partition("%")[0].replace("_", " "), "v")
            sense = next((sense for sense in senses if sense.key == key), None)
            if text.startswith("?"):
                left_out["senses marked as doubtful"] += 1
            elif sense is None:
                left_out["senses that WordNet 3.0 lacks"] += 1
            elif "prep" in sense.phrasal:  # VerbNet's frames spell out the preposition again.
                left_out["senses of prepositional verbs"] += 1
            else:
                yield key

    def _translate(self, syntax: Element) -> _Codes:
        symbols, prepositions = self._pattern(syntax)
        # A second prepositional phrase is left to the grammar, as an adjunct.
        pattern = re.sub(r"(PREP NP)( PREP NP)+$", r"\1", " ".join(symbols))
        row: str | None = self.table["frames"].get(pattern)
        if row is None or ("(p)" in row and not prepositions and "9(p)" not in row):
            self.report.left_out["frames with no Longman code"] += 1
            return _Codes()
        codes, _, kind = row.partition(" = ")
        qualifiers = [f"({preposition})" for preposition in prepositions] or [""]
        found = [code.replace("(p)", q) for code in codes.split(";") for q in qualifiers]
        return _Codes(found, [f"{code}:{kind}" for code in found if kind])

    def _pattern(self, syntax: Element) -> tuple[list[str], list[str]]:
        """A frame as the table writes it, and the prepositions of its first phrase."""
        symbols: list[str] = []
        prepositions: list[str] | None = None
        for element in syntax:
            name, value = local_name(element), element.get("value", "")
            if name == "LEX" and value in self.table["prepositions"]:
                name = "PREP"
            if name == "PREP" and prepositions is None:
                choices = value.split("|") if "|" in value else value.split()
                words = (choice.strip("? ").replace("_", " ").lower() for choice in choices)
                prepositions = [word for word in words if re.fullmatch("[a-z]+( [a-z]+)*", word)]
            kinds = [
                self.table["complements"][kind]
                for mark in element.iterfind("SYNRESTRS/SYNRESTR")
                if (kind := mark.get("type")) in self.table["complements"]
                and mark.get("Value") == "+"
            ]
            symbols.append(value if name == "LEX" else kinds[0] if kinds else name)
        return symbols, prepositions or []
