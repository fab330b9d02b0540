"""Longman codes for a wordnet's senses, by the rules in `grammars/wordnet/`."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path
from typing import Any

from ldoce_bridge.senses import Coding
from ldoce_bridge.sources.wordnet_tables import TABLES, read_table
from ldoce_bridge.store import schema
from ldoce_bridge.store.draft import DRAFT_ID, Draft
from ldoce_bridge.store.reader import read_extra

FRAMES_ORIGIN = "wordnet"
RULES_ORIGIN = "general rule"
_QUALIFIED = re.compile(r"([A-Z]+\d[ab]?)\(([a-z ,]+)\)")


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


class VerbCoder:
    """Translates sentence frames by `frames.toml`."""

    def __init__(self, path: Path = TABLES / "frames.toml") -> None:
        table, _ = read_table(path)
        self._frames: dict[str, str] = table["frames"]
        self._rules: list[dict[str, Any]] = table["rule"]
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
        objectless = any(code[0] in "IL" and code != "L9" for code in codes)
        return "prep" if has_object(codes) and not objectless and not takes_objects else "adv"

    def field(self, frames: Sequence[str], lexical_class: str, phrasal: str) -> tuple[str, str]:
        """The codes that the frames state, and those that the general rules add."""
        stated = self.frame_codes(frames)
        known = {*frames, *stated}
        added = [
            code
            for rule in self._rules
            if (known.intersection(rule["any"]) if "any" in rule else True)
            and known.issuperset(rule.get("all", ()))
            and not known.intersection(rule.get("none", ()))
            and (not stated or not rule.get("frameless"))
            and lexical_class in rule.get("classes", (lexical_class,))
            and (phrasal or "plain") in rule.get("kinds", (phrasal or "plain",))
            for code in _split(rule["add"])
        ]
        changes = self._phrasal.get(phrasal, {})
        stated, added = (
            join_codes(new for code in codes for new in _split(changes.get(code, code)))
            for codes in (stated, added)
        )
        return ";".join(stated), ";".join(f"+{code}" for code in added if code not in stated)


def has_object(codes: Iterable[str]) -> bool:
    return any(code[0] in "DVX" or code[:2] in ("T1", "T4") for code in codes)


class NounCoder:
    """Count and mass by `nouns.toml`: the nearest listed ancestor decides, or else the class."""

    def __init__(self, draft: Draft, path: Path = TABLES / "nouns.toml") -> None:
        self._table, _ = read_table(path)
        self._parents: dict[int, list[int]] = {}
        self._instances: set[int] = set()
        for meaning, links in draft.query("SELECT id, links FROM meanings WHERE links != ''"):
            self._parents[meaning] = schema.link_targets(links, "hypernym")
            if "instance_hypernym" in links:
                self._instances.add(meaning)
        ancestors = self._table["ancestors"]
        headwords = sorted({key.partition("%")[0].replace("_", " ") for key in ancestors})
        self._inherited: dict[int, str] = {}
        for headword, key, meaning in draft.query(
            "SELECT headword, key, meaning FROM senses"
            f" WHERE headword IN ({','.join('?' * len(headwords))})",
            headwords,
        ):
            if field := ancestors.get(schema.key_prefix(headword) + key):
                self._inherited[meaning] = field

    def field(self, lemma: str, meaning: int, lexical_class: str) -> str:
        table = self._table
        capitalised = lemma[:1].isupper()
        if capitalised and meaning in self._instances:
            return str(table["names"]["instance"])
        field: str = self._ancestral(meaning) or table["classes"].get(
            lexical_class, table["default"]
        )
        return f"{field};{table['names']['other']}" if capitalised else field

    def _ancestral(self, meaning: int) -> str:
        path = []
        while meaning not in self._inherited:
            self._inherited[meaning] = ""  # Ends a cycle of hypernyms.
            path.append(meaning)
            parents = self._parents.get(meaning)
            if not parents:
                break
            meaning = parents[0]
        field = self._inherited[meaning]
        self._inherited.update(dict.fromkeys(path, field))
        return field


def code_wordnet(draft: Draft, supplement: schema.Amendments) -> Counter[str]:
    """Code every sense of a draft afresh. Returns the frames that the table lacks."""
    draft.query("DELETE FROM codings")
    verbs, nouns = VerbCoder(), NounCoder(draft)
    positions = read_table(TABLES / "frames.toml")[0]["positions"]
    details = {
        identity: read_extra(text).get("details", {})
        for identity, text in draft.query("SELECT id, json FROM extras")
    }
    details[0] = {}
    frames = {identity: found.get("wordnet_frames", ()) for identity, found in details.items()}
    stated = {identity: verbs.frame_codes(texts) for identity, texts in frames.items()}
    unknown = verbs.unknown_frames.copy()
    transitivity = _transitivity(draft, stated)
    verb_codings: dict[tuple[int, str, str], tuple[Coding, ...]] = {}
    plain: dict[tuple[str, str], int] = {}
    changes = []
    for identity, headword, lemma, pos, key, meaning, extra, old, lexical_class in draft.query(
        "SELECT s.id, headword, lemma, pos, key, meaning, extra, coding, class FROM senses s"
        " CROSS JOIN meanings m ON m.dictionary = s.dictionary AND m.id = s.meaning"
    ):
        amended = supplement.get(schema.key_prefix(headword) + key if key[:1] == "%" else key, ())
        further = [amendment.coding for amendment in amended]
        if pos == "v":
            takes_objects = transitivity[headword.partition(" ")[0]] > 0
            kinds = [amendment.phrasal for amendment in amended if amendment.phrasal]
            phrasal = (
                kinds[-1] if kinds else verbs.phrasal_kind(headword, stated[extra], takes_objects)
            )
            case = (extra, lexical_class, phrasal)
            if case not in verb_codings:
                own, added = verbs.field(frames[extra], lexical_class, phrasal)
                both = (Coding(own, FRAMES_ORIGIN), Coding(added, RULES_ORIGIN))
                verb_codings[case] = tuple(coding for coding in both if coding.field)
            new = draft.coding_id(pos, phrasal, "", (*verb_codings[case], *further))
        else:
            if pos == "n":
                field = nouns.field(lemma, meaning, lexical_class)
            else:
                field = positions.get(details[extra].get("position"), positions["none"]) * (
                    pos == "adj"
                )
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


def _transitivity(draft: Draft, stated: Mapping[int, Sequence[str]]) -> dict[str, int]:
    """For each verb, by how much its transitive uses outweigh its intransitive ones."""
    balance: dict[str, int] = defaultdict(int)
    for headword, extra, frequency in draft.query(
        "SELECT headword, extra, frequency FROM senses WHERE pos = 'v'"
    ):
        objectless = any(code[0] in "IL" for code in stated[extra])
        balance[headword] += (has_object(stated[extra]) - objectless) * (frequency + 1)
    return balance
