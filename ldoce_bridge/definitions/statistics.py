"""For the pattern writer: the path down the hierarchy, and how often each pattern fires."""

import random
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from typing import Any

from ldoce_bridge.definitions.analyser import Analyser, Analysis
from ldoce_bridge.definitions.structures import Structure
from ldoce_bridge.senses import Dictionary, Sense

# Labels that only spell out the head.
_HEAD_LABELS = {"class", "compound", "particle", "support", "derived-from"}
_TOTALS = (
    "definitions",
    "unmatched",
    "with_head",
    "more_than_head",
    "words",
    "words_accounted_for",
)


def trace(analysis: Analysis) -> dict[str, Any]:
    """The tagged words, each analysis rule that was tried, and what the winner's parts matched."""
    forms = [token.form for token in analysis.tokens]
    return {
        "words": [{"form": t.form, "lemma": t.lemma, "tag": t.tag} for t in analysis.tokens],
        "rules": [
            {
                "rule": attempt.rule.name,
                "pattern": attempt.rule.pattern,
                "depth": attempt.depth,
                "matched": attempt.matched,
                "words": attempt.match.words if attempt.match else None,
                "chosen": attempt.match is not None and attempt.match is analysis.match,
            }
            for attempt in analysis.attempts
        ],
        "parts": [
            {
                "rule": m.rule.name,
                "depth": depth,
                "text": " ".join(forms[m.bounds[0] : m.bounds[-1]]),
            }
            for depth, m in (analysis.match.descendants() if analysis.match else ())
        ],
    }


def format_trace(analysis: Analysis) -> str:
    steps = trace(analysis)
    lines = [" ".join(f"{word['form']}/{word['tag']}" for word in steps["words"])]
    for step in steps["rules"]:
        outcome = "matches" if step["matched"] else "fails"
        if step["words"] is not None:
            outcome += f" {step['words']} of {len(steps['words'])} words"
        outcome += ", chosen" if step["chosen"] else ""
        lines.append(f"{'  ' * step['depth']}{step['rule']} {step['pattern']}: {outcome}")
    lines += [f"{'  ' * part['depth']}{part['rule']} = {part['text']}" for part in steps["parts"]]
    return "\n".join(lines)


def has_more_than_head(structure: Structure) -> bool:
    return not structure.keys() <= _HEAD_LABELS


def sample_senses(
    dictionary: Dictionary, size: int, seed: int = 0, pos: str | None = None
) -> list[Sense]:
    """A seeded random sample of definitions; synonyms that share a definition count once."""
    chance = random.Random(seed)
    sample: list[Sense] = []
    for seen, sense in enumerate(distinct_definitions(dictionary.all_senses(pos)), 1):
        if len(sample) < size:
            sample.append(sense)
        elif (place := chance.randrange(seen)) < size:
            sample[place] = sense
    chance.shuffle(sample)
    return sample


def distinct_definitions(senses: Iterable[Sense]) -> Iterator[Sense]:
    synsets: set[str] = set()
    for sense in senses:
        if sense.definition and sense.synset not in synsets:
            synsets.update(filter(None, [sense.synset]))
            yield sense


@dataclass
class PatternStatistics:
    """Counts of definitions. A subsidiary pattern is `used` where it is part of the result."""

    totals: Counter[str] = field(default_factory=Counter)
    tried: Counter[str] = field(default_factory=Counter)
    matched: Counter[str] = field(default_factory=Counter)
    used: Counter[str] = field(default_factory=Counter)

    @classmethod
    def of(cls, analyses: Iterable[Analysis]) -> "PatternStatistics":
        counts = cls()
        for analysis in analyses:
            counts.totals.update(
                definitions=1,
                unmatched=int(not analysis.structure),
                with_head=int(bool(analysis.head)),
                more_than_head=int(has_more_than_head(analysis.structure)),
                words=len(analysis.tokens),
                words_accounted_for=analysis.match.words if analysis.match else 0,
            )
            counts.tried.update({attempt.rule.name for attempt in analysis.attempts})
            counts.matched.update({a.rule.name for a in analysis.attempts if a.matched})
            if analysis.match:
                counts.used.update({part.rule.name for _, part in analysis.match.descendants()})
        return counts

    def to_json(self, analyser: Analyser, pos: str | None = None) -> dict[str, Any]:
        grammar = analyser.grammar
        rules = [
            {
                "rule": rule.name,
                "depth": depth,
                "tried": self.tried[rule.name],
                "matched": self.matched[rule.name],
                "used": self.used[rule.name],
            }
            for depth, rule in grammar.hierarchy(pos)
        ]
        subsidiary = [
            {"rule": rule.name, "group": group.name, "used": self.used[rule.name]}
            for group in grammar.groups.values()
            for rule in group.rules
        ]
        totals = {name: self.totals[name] for name in _TOTALS}
        return {**totals, "rules": rules, "subsidiary": subsidiary}


def pattern_statistics(
    analyser: Analyser, size: int, seed: int = 0, pos: str | None = None
) -> dict[str, Any]:
    """How often each pattern is tried, matches and is used, on a random sample of definitions."""
    from ldoce_bridge.search import Query, search

    senses = search(analyser.dictionary, Query(pos=pos or "", sample=size, seed=seed))
    analyses = (analyser.analyse(s.definition, s.pos) for s in senses if s.definition)
    return PatternStatistics.of(analyses).to_json(analyser, pos)


def format_statistics(counts: dict[str, Any]) -> str:
    total, words = counts["definitions"], counts["words"]
    if not total:
        return "the dictionary has no such definitions"
    lines = [
        f"{total:,} definitions: {counts['with_head'] / total:.1%} with a head, "
        f"{counts['more_than_head'] / total:.1%} with more, {counts['unmatched']:,} unmatched; "
        f"{counts['words_accounted_for'] / max(words, 1):.1%} of words accounted for",
        f"{'rule':<28}{'tried':>8}{'matched':>8}{'used':>8}",
    ]
    for row in counts["rules"]:
        name = "  " * row["depth"] + row["rule"]
        lines.append(f"{name:<28}{row['tried']:>8}{row['matched']:>8}{row['used']:>8}")
    lines.append(f"{'subsidiary pattern':<44}{'used':>8}")
    for row in counts["subsidiary"]:
        lines.append(f"{'*' + row['group']:<18}{row['rule']:<26}{row['used']:>8}")
    return "\n".join(lines)
