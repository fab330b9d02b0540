"""Longman codes for a wordnet's senses, by the rules in `grammars/wordnet/`."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ldoce_bridge.codes import CodeError, decompact
from ldoce_bridge.senses import Coding
from ldoce_bridge.sources.wordnet_tables import TABLES, read_table
from ldoce_bridge.store import schema
from ldoce_bridge.store.draft import DRAFT_ID, Draft
from ldoce_bridge.store.reader import read_extra
from patr.errors import SourceError
from patr.files import Source

FRAMES_ORIGIN = "wordnet"
RULES_ORIGIN = "general rule"
_USUALLY = 0.75
# A label in brackets and the infinitive's marker may stand before a definition's verb.
_LEAD = re.compile(r"^(\([^)]*\) *)?(to )?")
_QUALIFIED = re.compile(r"([A-Z]+\d[ab]?)\(([a-z ,]+)\)")

Use = tuple[Sequence[str], int]  # the codes of a sense's frames, and its frequency


def join_codes(codes: Iterable[str]) -> list[str]:
    """Codes without repeats, and with all the prepositions of one code in one qualifier."""
    merged: dict[str, dict[str, None]] = {}
    for code in codes:
        match = _QUALIFIED.fullmatch(code)
        # "to" and "to be" decide which frames a code gives, so they stay apart.
        if match and match[2] not in ("to", "to be"):
            merged.setdefault(match[1] + "(", {}).update(dict.fromkeys(match[2].split(",")))
        else:
            merged.setdefault(code, {})
    return [f"{code}{','.join(words)})" if words else code for code, words in merged.items()]


def _split(field: str) -> list[str]:
    return [code.strip() for code in field.split(";") if code.strip()]


@dataclass(frozen=True, slots=True)
class Clause:
    """A part of a definition, and whether its first verb is usually "transitive" or not."""

    text: str
    genus: str = ""


@dataclass(frozen=True, slots=True)
class Verb:
    """All that the general rules may ask about a sense. Its examples are not among it."""

    frames: Sequence[str]
    lexical_class: str = ""
    kind: str = "plain"
    clauses: Sequence[Clause] = ()
    anywhere: Collection[str] = ()  # the codes that frames give to any sense of the verb


class Rule:
    """A `[[rule]]` of `frames.toml`, which explains the conditions."""

    _LISTS = ("any", "all", "none", "nowhere", "classes", "kinds")
    _TEXTS = ("add", "definition", "unless", "genus")

    def __init__(self, table: dict[str, Any], phrases: Mapping[str, str], source: Source) -> None:
        for key, value in table.items():
            kind = list if key in self._LISTS else str if key in self._TEXTS else bool
            if (kind is bool and key != "frameless") or not isinstance(value, kind):
                raise _error(f"a rule has no {key!r} that takes {value!r}", key, value, source)
        try:
            decompact(table.get("add", ""))
        except CodeError as error:
            raise _error(error.message, "add", table["add"], source) from None
        self._table = table
        self._definition, self._unless = (
            _pattern(key, table[key], phrases, source) if key in table else None
            for key in ("definition", "unless")
        )
        self.codes = _split(table.get("add", ""))

    def fits(self, verb: Verb, known: set[str]) -> bool:
        """`known` holds the sense's frames and the codes that they gave."""
        table = self._table
        return (
            ("any" not in table or not known.isdisjoint(table["any"]))
            and known.issuperset(table.get("all", ()))
            and known.isdisjoint(table.get("none", ()))
            and not any(code in verb.anywhere for code in table.get("nowhere", ()))
            and not (table.get("frameless") and known.difference(verb.frames))
            and ("classes" not in table or verb.lexical_class in table["classes"])
            and ("kinds" not in table or verb.kind in table["kinds"])
            and (
                table.keys().isdisjoint(("definition", "unless", "genus"))
                or any(map(self._fits_clause, verb.clauses))
            )
        )

    def _fits_clause(self, clause: Clause) -> bool:
        return bool(
            self._table.get("genus", clause.genus) == clause.genus
            and (not self._definition or self._definition.search(clause.text))
            and not (self._unless and self._unless.search(clause.text))
        )


def _pattern(key: str, text: str, phrases: Mapping[str, str], source: Source) -> re.Pattern[str]:
    try:
        return re.compile(re.sub(r"<(\w+)>", lambda name: f"(?:{phrases[name[1]]})", text))
    except KeyError as error:
        raise _error(f"[phrases] has no {error}", key, text, source) from None
    except re.error as error:
        raise _error(f"this pattern is broken: {error.msg}", key, text, source) from None


def _error(message: str, key: str, value: object, source: Source) -> SourceError:
    """tomllib keeps no places, so the setting is looked for in the text."""
    quoted = f"[\"']{re.escape(value)}[\"']" if isinstance(value, str) else ""
    found = re.search(rf"^{re.escape(key)} *= *{quoted}", source.text, re.MULTILINE)
    return source.error_at(message, found.start() if found else 0)


class VerbCoder:
    """Translates sentence frames by `frames.toml`."""

    def __init__(self, path: Path = TABLES / "frames.toml") -> None:
        table, source = read_table(path)
        self._frames: dict[str, str] = table["frames"]
        self._rules = [Rule(rule, table["phrases"], source) for rule in table["rule"]]
        self._phrasal: dict[str, dict[str, str]] = table["phrasal"]
        self._words: dict[str, list[str]] = table["words"]
        self.unknown_frames: Counter[str] = Counter()

    def frame_codes(self, frames: Iterable[str]) -> list[str]:
        codes = []
        for frame in frames:
            if frame in self._frames:
                codes += _split(self._frames[frame])
            else:
                self.unknown_frames[frame] += 1
        return list(dict.fromkeys(codes))

    def phrasal_kind(self, headword: str, codes: Sequence[str], takes_objects: bool) -> str:
        """`takes_objects` says whether the verb, on its own, is usually transitive."""
        _, *rest = headword.split()
        words = self._words
        particles = words["particles"] + words["either"]
        if len(rest) == 2 and rest[0] in particles:
            after = words["prepositions"] + words["either"] + words["also_after_particles"]
            return "adv prep" if rest[1] in after else ""
        if len(rest) != 1:
            return ""
        if rest[0] in words["prepositions"]:
            return "prep" if has_object(codes) or rest[0] not in words["stranded"] else "adv"
        if rest[0] not in particles:
            return ""
        if headword in words["prepositional_verbs"] and has_object(codes):
            return "prep"
        if rest[0] in words["particles"] or headword in words["particle_verbs"]:
            return "adv"
        objectless = any(code[0] in "IL" for code in codes)
        return "prep" if has_object(codes) and not objectless and not takes_objects else "adv"

    def field(self, verb: Verb) -> tuple[str, str]:
        """The codes that the frames state, and those that the general rules add."""
        stated = self.frame_codes(verb.frames)
        known = {*verb.frames, *stated}
        added = [code for rule in self._rules if rule.fits(verb, known) for code in rule.codes]
        changes = self._phrasal.get(verb.kind, {})
        stated, added = (
            join_codes(new for code in codes for new in _split(changes.get(code, code)))
            for codes in (stated, added)
        )
        return ";".join(stated), ";".join(f"+{code}" for code in added if code not in stated)


def has_object(codes: Iterable[str]) -> bool:
    return any(code[0] in "DVX" or code[:2] in ("T1", "T4") for code in codes)


class Ancestry:
    """Which of some senses, named by their keys, stand above each meaning of a wordnet."""

    def __init__(self, draft: Draft, keys: Iterable[str]) -> None:
        self._parents: dict[int, int] = {}
        self.instances: set[int] = set()
        for meaning, links in draft.query("SELECT id, links FROM meanings WHERE links != ''"):
            if parents := schema.link_targets(links, "hypernym"):
                self._parents[meaning] = parents[0]
            if "instance_hypernym" in links:
                self.instances.add(meaning)
        wanted = set(keys)
        headwords = sorted({key.partition("%")[0].replace("_", " ") for key in wanted})
        self._keys = {
            meaning: schema.key_prefix(headword) + key
            for headword, key, meaning in draft.query(
                "SELECT headword, key, meaning FROM senses"
                f" WHERE headword IN ({','.join('?' * len(headwords))})",
                headwords,
            )
            if schema.key_prefix(headword) + key in wanted
        }
        self._above: dict[int, tuple[str, ...]] = {}

    def above(self, meaning: int) -> tuple[str, ...]:
        """The keys from the meaning itself upwards, the nearest first."""
        path = []
        at: int | None = meaning
        while at is not None and at not in self._above:
            self._above[at] = ()  # Ends a cycle of hypernyms.
            path.append(at)
            at = self._parents.get(at)
        keys = () if at is None else self._above[at]
        for step in reversed(path):
            keys = (self._keys[step], *keys) if step in self._keys else keys
            self._above[step] = keys
        return keys


class NounCoder:
    """Count and mass by `nouns.toml`: the nearest listed ancestor decides, or else a rule."""

    def __init__(self, path: Path = TABLES / "nouns.toml") -> None:
        self._table, source = read_table(path)
        self.ancestors: dict[str, str] = self._table["ancestors"]
        self._rules = [
            (
                rule.get("classes"),
                _pattern("lemma", rule.get("lemma", ""), {}, source),
                _pattern("definition", rule.get("definition", ""), {}, source),
                str(rule["codes"]),
            )
            for rule in self._table["rule"]
        ]

    def field(
        self, lemma: str, lexical_class: str, definition: str, above: Sequence[str], instance: bool
    ) -> str:
        names = self._table["names"]
        capitalised = lemma[:1].isupper()
        if capitalised and instance:
            return str(names["instance"])
        field = self.ancestors[above[0]] if above else self._ruled(lemma, lexical_class, definition)
        return f"{field};{names['other']}" if capitalised else field

    def _ruled(self, lemma: str, lexical_class: str, definition: str) -> str:
        for classes, in_lemma, in_definition, codes in self._rules:
            in_class = classes is None or lexical_class in classes
            if in_class and in_lemma.search(lemma) and in_definition.search(definition):
                return codes
        return str(self._table["default"])


def code_wordnet(draft: Draft, supplement: schema.Amendments) -> Counter[str]:
    """Code every sense of a draft afresh. Returns the frames that the table lacks."""
    draft.query("DELETE FROM codings")
    verbs, nouns = VerbCoder(), NounCoder()
    ancestry = Ancestry(draft, nouns.ancestors)
    positions = read_table(TABLES / "frames.toml")[0]["positions"]
    details = {
        identity: read_extra(text).get("details", {})
        for identity, text in draft.query("SELECT id, json FROM extras")
    }
    details[0] = {}
    frames = {identity: found.get("wordnet_frames", ()) for identity, found in details.items()}
    stated = {identity: verbs.frame_codes(texts) for identity, texts in frames.items()}
    unknown = verbs.unknown_frames.copy()
    uses: dict[str, list[Use]] = defaultdict(list)
    for headword, extra, frequency in draft.query(
        "SELECT headword, extra, frequency FROM senses WHERE pos = 'v'"
    ):
        uses[headword].append((stated[extra], frequency))
    transitivity = {headword: _transitivity(found) for headword, found in uses.items()}
    plain: dict[tuple[str, str], int] = {}
    changes = []
    rows = draft.query(
        "SELECT s.id, headword, lemma, pos, key, meaning, extra, coding, class, definition"
        " FROM senses s CROSS JOIN meanings m ON m.dictionary = s.dictionary AND m.id = s.meaning"
    )
    for identity, headword, lemma, pos, key, meaning, extra, old, lexical_class, text in rows:
        amended = supplement.get(schema.key_prefix(headword) + key if key[:1] == "%" else key, ())
        further = [amendment.coding for amendment in amended]
        if pos == "v":
            takes_objects = transitivity.get(headword.partition(" ")[0], 0) > 0.5
            kinds = [amendment.phrasal for amendment in amended if amendment.phrasal]
            phrasal = (
                kinds[-1] if kinds else verbs.phrasal_kind(headword, stated[extra], takes_objects)
            )
            kind = phrasal or ("idiom" if " " in headword else "plain")
            clauses = definition_clauses(text, transitivity)
            anywhere = {code for codes, _ in uses[headword] for code in codes}
            own, added = verbs.field(Verb(frames[extra], lexical_class, kind, clauses, anywhere))
            both = (Coding(own, FRAMES_ORIGIN), Coding(added, RULES_ORIGIN))
            new = draft.coding_id(pos, phrasal, "", (*(c for c in both if c.field), *further))
        else:
            if pos == "n":
                instance = meaning in ancestry.instances
                field = nouns.field(
                    lemma or headword, lexical_class, text, ancestry.above(meaning), instance
                )
            elif pos == "adj":
                field = positions.get(details[extra].get("position"), positions["none"])
            else:
                field = ""
            new = 0 if further else plain.get((pos, field), 0)
            if not new:
                origin = RULES_ORIGIN if pos == "n" else FRAMES_ORIGIN
                first = (Coding(field, origin),) if field else ()
                new = draft.coding_id(pos, "", "", (*first, *further))
                if not further:
                    plain[pos, field] = new
        if new != old:
            changes.append((new, identity))
    draft.connection.executemany(
        f"UPDATE senses SET coding = ? WHERE dictionary = {DRAFT_ID} AND id = ?", changes
    )
    return unknown


def definition_clauses(definition: str, transitivity: Mapping[str, float]) -> list[Clause]:
    """The parts of a definition that begin with a verb; the others are remarks on its use."""
    clauses = []
    for part in definition.lower().split(";"):
        text = _LEAD.sub("", part.strip())
        share = transitivity.get(re.split(r"[ ,]", text)[0])
        if share is not None:
            genus = "transitive" if share >= _USUALLY else ""
            clauses.append(Clause(text, "intransitive" if share <= 1 - _USUALLY else genus))
    return clauses


def _transitivity(uses: Iterable[Use]) -> float:
    """The share of a verb's uses that have an object; a half if it has no frames to go by."""
    transitive = intransitive = 0
    for codes, frequency in uses:
        transitive += has_object(codes) * (frequency + 1)
        intransitive += any(code[0] in "IL" for code in codes) * (frequency + 1)
    return transitive / (transitive + intransitive) if transitive or intransitive else 0.5
