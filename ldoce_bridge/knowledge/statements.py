"""What the files of psorts state: ours first, and then the user's, each over those before it."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ldoce_bridge.knowledge.names import ENTRY_NAME
from patr.errors import Place, SourceError
from patr.files import Source
from patr.formats.psorts import PsortStatement, read_psorts
from patr.grammar.statements import Equation
from patr.typed.psorts import Inheritance, Parent, Psort
from patr.typed.system import TypeSystem

TRANSLATION = ("translation",)


class Statements:
    def __init__(self, types: TypeSystem, sources: Sequence[Source]) -> None:
        self.types = types
        self.sources = {source.name: source for source in sources}
        # The psorts that are no entry of a dictionary, and the lexical rules.
        self.psorts: dict[str, Psort] = {}
        self.rules: dict[str, Psort] = {}
        self.languages: dict[str, str] = {}
        self.all = [s for source in sources for s in read_psorts(source, types)]
        self._corrections: dict[str, list[tuple[int, str, Psort]]] = {}
        for order, statement in enumerate(self.all):
            psort = _link(statement) if statement.kind == "link" else statement.psort
            dictionary = Path(statement.scope.dictionary).name
            if statement.kind == "dictionary":
                if statement.scope.language:
                    self.languages[dictionary] = statement.scope.language
            elif statement.kind == "rule":
                self.rules[psort.name] = replace(psort, name=f"rule/{psort.name}")
            elif ENTRY_NAME.fullmatch(psort.name):
                known = self._corrections.setdefault(psort.name.lower(), [])
                known.append((order, dictionary, psort))
            elif psort.name in self.psorts and "/" not in psort.name:
                self.psorts[psort.name] = self.psorts[psort.name].corrected_by(psort)
            else:
                self.psorts[psort.name] = psort

    @property
    def entry_names(self) -> list[str]:
        return list(self._corrections)

    def corrections(self, dictionary: str, name: str) -> list[tuple[int, Psort]]:
        """What is said of one entry of a dictionary, each with its rank among all statements."""
        stated = self._corrections.get(name, ())
        return [(order, psort) for order, scope, psort in stated if scope in ("", dictionary)]

    def error(self, message: str, place: Place) -> SourceError:
        return self.sources[place.file].error(message, place.line, place.column)


def _link(statement: PsortStatement) -> Psort:
    """A linked entry names the other, and by default has its qualia."""
    target, place = statement.target, statement.place
    qualia = Inheritance(("rqs",), (Parent(target, ("rqs",)),), True, place)
    links = (qualia,) if "_n_" in target else ()
    return Psort(statement.psort.name, (Equation(TRANSLATION, target, place),), links)
