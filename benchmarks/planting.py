"""Planting one fault in a grammar's text: a misspelt feature, a wrong value, a lost template."""

import re
import string
from collections import defaultdict
from collections.abc import Collection, Iterator
from random import Random
from typing import NamedTuple

from patr import Grammar, Place
from patr.grammar.statements import (
    AS_WRITTEN,
    Reference,
    Rule,
    Template,
    TypeDeclaration,
    Use,
    WordEntry,
    leaf_equations,
    simple_conditions,
)

KINDS = ("misspelt feature", "wrong value", "dropped template")
Line = tuple[str, int]


class Site(NamedTuple):
    """A name on a line that a fault can be made of."""

    kind: str
    place: Place
    name: str
    # The feature whose value it is.
    feature: str
    statement: Place


class Fault(NamedTuple):
    kind: str
    file: str
    text: str
    # Pointing at any of these counts: the line itself and, if nothing is left there to point at,
    # the first line of its statement. For a lost definition they are the lines that use it.
    lines: frozenset[Line]
    description: str
    lost_template: str = ""


def _pattern(name: str) -> str:
    return rf"(?<![\w?#$'/*.])(?<!\w[-+]){re.escape(name)}(?![\w'/*+-]|\.\w)"


class Planter:
    def __init__(self, grammar: Grammar) -> None:
        self._grammar = grammar
        self.sites = list(dict.fromkeys(self._sites()))
        self._values: dict[str, set[str]] = defaultdict(set)
        for site in self.sites:
            if site.kind == "wrong value":
                self._values[site.feature].add(site.name)
        self._features = {site.name for site in self.sites if site.kind == "misspelt feature"}

    def _sites(self) -> Iterator[Site]:
        grammar = self._grammar
        types = grammar.types.hierarchy if grammar.types else ()
        for statement in grammar.statements:
            if not isinstance(statement, Rule | Template | WordEntry | TypeDeclaration):
                continue
            at, skip = statement.place, int(isinstance(statement, Rule))
            if isinstance(statement, Template):
                yield Site("dropped template", at, statement.name, "definition", at)
            for condition in simple_conditions(statement.conditions):
                if condition.path[:1] == (AS_WRITTEN,):
                    continue
                leaves = [] if isinstance(condition, Use) else list(leaf_equations(condition))
                if isinstance(condition, Use):
                    if condition.name in types:
                        leaves = [(condition.path, condition.name, condition.place)]  # type: ignore[list-item]
                    elif condition.name in grammar.templates:
                        yield Site("dropped template", condition.place, condition.name, "", at)
                for path, value, place in leaves:
                    other = value.path[skip:] if isinstance(value, Reference) else ()
                    for feature in (*path[skip:], *other):
                        yield Site("misspelt feature", place, feature, "", at)
                    if isinstance(value, str) and path[skip:]:
                        yield Site("wrong value", place, value, path[-1], at)

    def plant(self, site: Site, random: Random) -> Fault | None:
        """None if the name is not written on the line, or has nothing to be changed to."""
        file, number = site.place.file, site.place.line
        lines = self._grammar.sources[file].text.split("\n")
        if site.feature == "definition" and site.kind == "dropped template":
            return self._without_definition(site, lines)
        line, targets = lines[number - 1], {(file, number)}
        pattern, new = _pattern(site.name), ""
        if site.kind == "misspelt feature":
            new = _misspelt(site.name, self._features, random)
        elif site.kind == "dropped template":
            pattern = rf"(?:<[^<>]*>\s*=\s*\[{re.escape(site.name)}\]|{pattern})"
            targets.add((site.statement.file, site.statement.line))
        elif not (others := sorted(self._values[site.feature] - {site.name})):
            return None
        elif self._grammar.format == "nltk" and site.name in "+-":
            pattern = rf"{re.escape(site.name)}(?={re.escape(site.feature)}\b)"
            new = "+" if site.name == "-" else "-"
        else:
            new = random.choice(others)
            pattern = (
                rf"{re.escape(site.feature)}[\s>=:]+(?P<value>{re.escape(site.name)})(?![\w-])"
            )
        # Comments are not the grammar.
        code = line if self._grammar.format == "nltk" else re.split(r";|\s\|\s", line)[0]
        if not (matches := list(re.finditer(pattern, code))):
            return None
        match = random.choice(matches)
        start, end = match.span("value" if "value" in match.groupdict() else 0)
        lines[number - 1] = line[:start] + new + line[end:]
        what = f"{site.feature} {site.name} -> {new or 'nothing'}".strip()
        return Fault(
            site.kind, file, "\n".join(lines), frozenset(targets), f"line {number}: {what}"
        )

    def _without_definition(self, site: Site, lines: list[str]) -> Fault:
        file, first = site.place.file, site.place.line
        later = (s.place for s in self._grammar.statements)
        following = min((p.line for p in later if p.file == file and p.line > first), default=0)
        last = following - 1 if following else len(lines)
        lines[first - 1 : last] = [""] * (last - first + 1)
        uses = frozenset(
            (other.place.file, other.place.line)
            for other in self.sites
            if (other.kind, other.name, other.feature) == (site.kind, site.name, "")
        )
        description = f"line {first}: the definition of {site.name}"
        return Fault(site.kind, file, "\n".join(lines), uses, description, site.name)


def _misspelt(name: str, taken: Collection[str], random: Random) -> str:
    """One letter lost, added, changed, or swapped with the next, anywhere in the name."""
    letters = string.ascii_uppercase if name.isupper() else string.ascii_lowercase
    while True:
        at, letter = random.randrange(len(name)), random.choice(letters)
        before, after = name[:at], name[at + 1 :]
        slip = random.choice(
            [
                before + after,
                before + name[at] + letter + after,
                before + letter + after,
                before + after[:1] + name[at] + after[1:],
            ]
        )
        if slip and slip not in taken:
            return slip
