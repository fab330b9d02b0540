"""The attacher as the parser's scorer."""

from collections.abc import Sequence
from functools import lru_cache

from ldoce_bridge.attachment.attacher import Attacher, Decision
from ldoce_bridge.attachment.certainty import weight_of
from ldoce_bridge.attachment.goals import Goal, Term
from ldoce_bridge.attachment.solver import in_order
from patr.ranking.scorer import HeadWord, Link

# No doubt about a site outweighs this, so that the grammar's own high costs keep their say.
_MOST_WEIGHT = 4.0


class DictionaryScorer:
    def __init__(self, attacher: Attacher) -> None:
        self._attacher = attacher
        self._solve = lru_cache(512)(attacher.solve)

    def score(self, link: Link) -> float:
        weight = weight_of(self._solve(self._goal(link)).plausibility)
        return max(-_MOST_WEIGHT, min(weight, _MOST_WEIGHT))

    def judge(self, link: Link, rivals: Sequence[Link]) -> Decision:
        own, *others = (self._solve(self._goal(each)) for each in (link, *rivals))
        return Decision([own, *in_order(others)])

    def _goal(self, link: Link) -> Goal:
        site, complement = self._term(link.site), self._term(link.complement)
        modifiers = tuple(word.lower() for word in link.between)
        return Goal(link.preposition.form.lower(), site, complement, modifiers)

    def _term(self, word: HeadWord) -> Term:
        facts = self._attacher.facts
        if word.lexeme is not None:
            return facts.headword(word.lexeme.lemma, word.lexeme.pos)
        if word.guessed:
            return facts.headword(word.form.capitalize(), "n")
        return facts.term(word.form.lower(), self._attacher.part_of_speech(word.category))
