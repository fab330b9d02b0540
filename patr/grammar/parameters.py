"""The `Parameter` statements that the parser itself understands."""

from collections.abc import Iterable, Iterator

from patr.errors import SourceError
from patr.features.terms import Path
from patr.grammar.statements import Parameter

_ONE_WORD = (
    "start symbol",
    "fragment symbol",
    "last resort cost",
    "category feature",
    "lexical feature",
    "gloss feature",
    "rootgloss feature",
)
_LISTS = (
    "attribute order",
    "packing restrictor",
    "dictionary",
    "ignored punctuation",
    "ignored warnings",
    # PC-PATR reads this one and does nothing with it, and nor do we.
    "restrictor",
)
# Any parameter whose name ends like this is for a lexicon provider or a scorer to read.
_OPEN_ENDINGS = (" path", " paths", " rules", " option")


class Parameters:
    def __init__(self, statements: Iterable[Parameter]) -> None:
        self.statements = {statement.name: statement for statement in statements}
        self.start_symbol = self.word("start symbol")
        self.fragment_symbol = self.word("fragment symbol")
        # A rule that costs this much is used only if a sentence's cheapest analysis needs it.
        self.last_resort_cost = self._number("last resort cost")
        # Where an entry names other categories of its form that the dictionary must not give.
        self.hiding_path = self.path("hiding path")
        # What a phrase shares with its head, and where a prepositional phrase has its object.
        self.attachment_paths = (
            self.path("attachment head path"),
            self.path("attachment object path"),
        )
        self.category_feature = self.word("category feature") or "cat"
        self.lexical_feature = self.word("lexical feature") or "lex"
        self.gloss_feature = self.word("gloss feature") or "gloss"
        self.root_gloss_feature = self.word("rootgloss feature") or "rootgloss"
        self.attribute_order = self.words("attribute order") or (self.category_feature,)
        self.packing_restrictor = self.words("packing restrictor")
        self.dictionaries = self.words("dictionary")
        self.ignored_punctuation = self.words("ignored punctuation")
        self.translation_path = self.path("translation") or ("head", "trans")
        self.pred_path = self.path("pred path") or (*self.translation_path, "pred")
        self.sense_path = self.path("sense path") or (*self.translation_path, "sense-no")

    def words(self, name: str) -> tuple[str, ...]:
        """A parameter's words; a path stands for its last feature."""
        values = self.statements[name].values if name in self.statements else ()
        return tuple(value if isinstance(value, str) else value[-1] for value in values)

    def word(self, name: str) -> str:
        words = self.words(name)
        if len(words) > 1:
            raise SourceError(f"the {name} must be one name", self.statements[name].place)
        return words[0] if words else ""

    def _number(self, name: str) -> float | None:
        word = self.word(name)
        if word and not word.replace(".", "", 1).isdecimal():
            raise SourceError(f"the {name} must be a number", self.statements[name].place)
        return float(word) if word else None

    def path(self, name: str) -> Path:
        if name not in self.statements:
            return ()
        values = self.statements[name].values
        if len(values) != 1 or isinstance(values[0], str):
            message = f"the {name} must be one path, such as <head trans>"
            raise SourceError(message, self.statements[name].place)
        return values[0]

    def unknown(self) -> Iterator[SourceError]:
        known = (*_ONE_WORD, *_LISTS, "translation")
        for name, statement in self.statements.items():
            if name not in known and not name.endswith(_OPEN_ENDINGS):
                from difflib import get_close_matches

                near = get_close_matches(name, known, 1)
                hint = f"; did you mean {near[0].capitalize()}?" if near else ""
                yield SourceError(
                    f"there is no parameter {name.capitalize()}{hint}", statement.place
                )
