"""Listed inflections: LemmInflect's tagged tables, merged with a wordnet's untagged lists."""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from ldoce_bridge.senses import Inflection
from ldoce_bridge.sources.wordnet_tables import TABLES, read_table

_COLUMNS = {
    "noun": ("n", ("plural",)),
    "verb": ("v", ("past", "past-participle", "ing", "third")),
    "adj": ("adj", ("comparative", "superlative")),
    "adv": ("adv", ("comparative", "superlative")),
}
_SHORTEST_STEM = 2

Forms = Callable[[str, str], Sequence[Inflection]]


class InflectionRules:
    """The judgements in `inflections.toml`."""

    def __init__(self) -> None:
        self._table, _ = read_table(TABLES / "inflections.toml")

    def merge(
        self,
        table: Iterable[str],
        listed: Iterable[tuple[str, str, str]],
        classes: Mapping[tuple[str, str], str],
    ) -> list[Inflection]:
        """The forms of each (headword, pos) in `classes`, which gives its first sense's class."""
        found: dict[tuple[str, str], list[Inflection]] = {}
        for line in table:
            for item in self._read_row(line, classes):
                found.setdefault((item.lemma, item.pos), []).append(item)
        for lemma in self._table["unchanged"]["nouns"]:
            found.setdefault((lemma, "n"), []).append(Inflection(lemma, lemma, "n", "plural"))
        tagged = list(self.tag(listed, lambda lemma, pos: found.get((lemma, pos), ())))
        for item in tagged:
            found.setdefault((item.lemma, item.pos), []).append(item)
        for pos, lemmas in self._table["forms"].items():
            for lemma, tags in lemmas.items():
                kept = [item for item in found.get((lemma, pos), ()) if item.tag not in tags]
                stated = [Inflection(f, lemma, pos, tag) for tag in tags for f in tags[tag]]
                found[lemma, pos] = kept + stated
        return [item for word, items in found.items() if word in classes for item in items]

    def tag(self, listed: Iterable[tuple[str, str, str]], known: Forms) -> Iterator[Inflection]:
        """Tag each (form, lemma, pos) that `known` lacks: by a word it ends in, or its ending."""
        for form, lemma, pos in listed:
            # A wordnet lists a word as its own form only to keep suffix rules off it.
            if form == lemma or (pos == "v" and " " in lemma):
                continue
            if any(item.form == form for item in known(lemma, pos)):
                continue
            for tag in self._inherited_tags(form, lemma, pos, known) or self._guess(form, pos):
                yield Inflection(form, lemma, pos, tag)

    @staticmethod
    def _inherited_tags(form: str, lemma: str, pos: str, known: Forms) -> list[str]:
        for cut in range(1, len(lemma) - _SHORTEST_STEM + 1) if pos == "v" else ():
            prefix = lemma[:cut]
            if tags := [i.tag for i in known(lemma[cut:], pos) if prefix + i.form == form]:
                return tags
        return []

    def _guess(self, form: str, pos: str) -> list[str]:
        endings: dict[str, list[str]] = self._table["endings"][pos]
        return next(tags for ending, tags in endings.items() if form.endswith(ending))

    def _read_row(self, line: str, classes: Mapping[tuple[str, str], str]) -> Iterator[Inflection]:
        lemma, category, *cells = line.strip().split(",")
        if category not in _COLUMNS or lemma != lemma.lower():
            return
        pos, tags = _COLUMNS[category]
        forms = {
            tag: [f for f in cell.split("/") if f] for tag, cell in zip(tags, cells, strict=False)
        }
        if pos == "v":
            # The table leaves out a participle that is also a past form.
            stated = forms["past-participle"]
            regular = self._table["regular_past"]
            same = [
                form
                for form in forms["past"]
                if not stated
                or (
                    form.endswith(regular)
                    and form.startswith(lemma[:-1])
                    and len(form) > len(lemma)
                )
            ]
            forms["past-participle"] = stated + same
        elif pos == "n" and lemma in forms["plural"]:
            unchanged = self._table["unchanged"]
            if forms["plural"] != [lemma] or not (
                classes.get((lemma, pos)) in unchanged["classes"]
                or (
                    lemma.endswith(tuple(unchanged["endings"]))
                    and not lemma.endswith(tuple(unchanged["singular_endings"]))
                )
            ):
                forms["plural"].remove(lemma)
        for tag, spellings in forms.items():
            for form in spellings:
                yield Inflection(form, lemma, pos, tag)
