"""Near spellings for a word that the dictionary lacks."""

from string import ascii_lowercase

from ldoce_bridge.morphology import recase
from ldoce_bridge.uses import Uses

_MOST = 5
_LONGEST = 40


def near_spellings(form: str, uses: Uses) -> list[str]:
    """A few known forms, by edit distance and then by frequency."""
    from rapidfuzz import process
    from rapidfuzz.distance import OSA

    word = form.lower()
    if not 1 < len(word) <= _LONGEST:
        return []
    reach = 1 if len(word) < 5 else 2
    # Words with the same first letter are one range of the index. A slip in that letter is
    # looked up spelling by spelling, which spares reading every headword.
    same_start = list(uses.dictionary.headwords(word[0]))
    lemmas: set[str] = set()
    for stem in {lemma for lemma, _, _ in uses.morphology.candidates(word)}:
        other_start = [stem[1:], stem[1:2] + stem[0] + stem[2:]]
        other_start += [letter + rest for letter in ascii_lowercase for rest in (stem, stem[1:])]
        lemmas.update(other for other in other_start if uses.senses(other))
        close = process.extract(stem, same_start, scorer=OSA.distance, score_cutoff=reach, limit=12)
        lemmas.update(lemma for lemma, _, _ in close)
    ranks: dict[str, tuple[int, int]] = {}
    for lemma in lemmas:
        senses = [sense for sense in uses.senses(lemma) if not sense.phrasal]
        frequency = sum(sense.frequency for sense in senses)
        forms = {use.form for sense in senses for use in uses.of_sense(sense)}
        forms.update(recase(lemma, sense.lemma) for sense in senses)
        for known in forms - {form}:
            rank = (OSA.distance(word, known.lower()), -frequency)
            ranks[known] = min(rank, ranks.get(known, rank))
    best = sorted((rank, known) for known, rank in ranks.items() if rank[0] <= reach)
    return [known for _, known in best[:_MOST]]
