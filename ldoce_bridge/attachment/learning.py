"""Evidence from a user's labelled cases: logistic regression over words and their classes.

It learns what the dictionary's evidence leaves unexplained, so a few cases adjust the dictionary's
answers and many outweigh them. A word that was never seen is judged by the classes that it is in.
"""

import random
from collections import defaultdict
from collections.abc import Callable, Iterable
from functools import lru_cache
from math import exp, sqrt

from ldoce_bridge.attachment.cases import VERB, Case
from ldoce_bridge.attachment.facts import Facts
from ldoce_bridge.attachment.goals import Term

_PASSES = 3
_RATE = 0.1
_SMOOTHING = 1.0

Feature = tuple[str, ...]


class Learned:
    """`margin` gives the dictionary's log odds for the verb."""

    def __init__(
        self, facts: Facts, cases: Iterable[Case], margin: Callable[[Case], float]
    ) -> None:
        self._facts = facts
        self._describe = lru_cache(32_768)(self._described)
        self._numbers: dict[Feature, int] = defaultdict(lambda: len(self._numbers))
        self.words: set[str] = set()
        examples = []
        for case in cases:
            self.words.update(word.lower() for word in case[:4])
            features = [self._numbers[feature] for feature in self._features(case)]
            examples.append((features, margin(case), case.label == VERB))
        self.size = len(examples)
        self._weights = _fitted(examples, len(self._numbers))

    def weight(self, case: Case) -> float:
        """What the cases add to the log odds for the verb."""
        known = (self._numbers[f] for f in self._features(case) if f in self._numbers)
        return sum(self._weights[number] for number in known)

    def _features(self, case: Case) -> list[Feature]:
        p = case.preposition
        terms = (case.verb, "v"), (case.noun, "n"), (case.complement, "n")
        described = [self._describe(self._facts.term(*term)) for term in terms]
        (v, v_class, _), (n, n_class, _), (c, c_class, _) = described
        features: list[Feature] = [(p,), ("vnc", p, v, n, c), ("v", v), ("n", n), ("c", c)]
        for role, (word, broad, kinds) in zip("vnc", described, strict=True):
            features += [(role, p, word), (role + "*", p, broad), (role + "*", broad)]
            features += [(role + "^", p, kind) for kind in kinds]
        for pair, first, second in (
            ("vn", (v, v_class), (n, n_class)),
            ("vc", (v, v_class), (c, c_class)),
            ("nc", (n, n_class), (c, c_class)),
        ):
            features += [(pair, p, one, other) for one in first for other in second]
        return features

    def _described(self, term: Term) -> tuple[str, str, list[str]]:
        """A word, its broad class, and the words above its commonest sense."""
        if term.is_number:
            return "#year" if term.is_year else "#number", "#", []
        classes = self._facts.classes(term)
        broad = max(classes, key=lambda name: classes[name].certainty, default="")
        if term.is_name:
            return term.lemma, "#time" if broad == "noun.time" else "#name", [broad]
        chain: list[str] = []
        senses = list(term.senses[:1])
        while senses and senses[0].synset not in chain:
            chain.append(senses[0].synset)
            senses = self._facts.parents(senses[0])
        return term.lemma, broad, chain


def _fitted(examples: list[tuple[list[int], float, bool]], size: int) -> list[float]:
    """AdaGrad (Duchi, Hazan and Singer 2011), in a seeded order so that results repeat."""
    weights, squares = [0.0] * size, [_SMOOTHING] * size
    shuffle = random.Random(0).shuffle
    for _ in range(_PASSES):
        shuffle(examples)
        for features, margin, is_verb in examples:
            odds = margin + sum([weights[number] for number in features])
            error = is_verb - 1 / (1 + exp(-max(-30.0, min(30.0, odds))))
            for number in features:
                squares[number] += error * error
                weights[number] += _RATE * error / sqrt(squares[number])
    return weights
