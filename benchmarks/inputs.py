"""Grammars, lexicons and sentences of any size, made from a seed."""

import random
from collections.abc import Iterator


def stacked_phrases(phrases: int) -> str:
    return "the knight sees the hill" + " on the hill" * phrases


def context_free_grammar(rules: int) -> tuple[str, list[str]]:
    """A recursive grammar in NLTK's notation with a treebank's shape, and sentences that it has."""
    rng = random.Random(rules)
    phrases = [f"P{n}" for n in range(rules // 100)]
    tags = [f"T{n}" for n in range(rules // 100)]
    runs = {
        mother: [rng.choices(tags, k=2)]
        + [rng.choices(phrases + tags, k=rng.randint(2, 5)) for _ in range(99)]
        for mother in phrases
    }

    def words(symbol: str, depth: int) -> Iterator[str]:
        if symbol not in runs:
            yield f"w{(int(symbol[1:]) + rng.randrange(3)) % len(tags)}"
            return
        for daughter in rng.choice(runs[symbol]) if depth else runs[symbol][0]:
            yield from words(daughter, depth - 1)

    lines = [f"{mother} -> {' '.join(run)}" for mother in phrases for run in runs[mother]]
    lines += [f"T{n} -> 'w{(n + k) % len(tags)}'" for n in range(len(tags)) for k in range(3)]
    return "\n".join(lines), [" ".join(words("P0", 2)) for _ in range(20)]


def feature_grammar(rules: int) -> str:
    """A PATR-II grammar in which `n0 v0` has one analysis."""
    lines = ["Rule S -> N0 V0 <N0 agr> = <V0 agr>.", "Word n0: N0.", "Word v0: V0."]
    lines += [
        f"Rule {{r{n}}} P{n % 97} -> N{n} (V{n % 89}) {{P{n % 83}_1 / V{n}_1}}\n"
        f"    <P{n % 97} head> = <N{n} head>  <N{n} head agr> = <V{n % 89} agr>\n"
        f"    <P{n % 97} head kind> = k{n % 7}."
        for n in range(rules)
    ]
    return "\n".join(lines)


def lexicon(words: int) -> str:
    """A lexicon for `feature_grammar`, in PC-PATR's format."""
    return "\n".join(
        f"\\w {tag.lower()}{n}\n\\c {tag}0\n\\g gloss{n}\n\\f <agr num> = sg <head pred> = p{n}\n"
        for n in range(words // 2)
        for tag in "NV"
    )
