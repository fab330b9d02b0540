"""How `patr define` and `:define` show a definition's structure."""

from dataclasses import dataclass
from textwrap import indent
from typing import Any

from ldoce_bridge.definitions import Analyser, format_structure, genus_chain
from ldoce_bridge.definitions.genus import format_chain
from ldoce_bridge.definitions.statistics import format_trace, trace
from ldoce_bridge.senses import Sense
from repl.output import styled


def heading(sense: Sense) -> str:
    """A sense's name and definition; a definition given as text has no name."""
    if not sense.lemma:
        return styled(sense.definition, "strong")
    name = styled(f"{sense.lemma} {sense.pos} {sense.number}", "strong")
    return f"{name} {styled(f'({sense.source})', 'faint')} {sense.definition}".rstrip()


def identity(sense: Sense) -> dict[str, Any]:
    if not sense.lemma:
        return {}
    return {"lemma": sense.lemma, "pos": sense.pos, "sense": sense.number, "source": sense.source}


@dataclass(frozen=True)
class DefinitionView:
    analyser: Analyser
    chain: bool = False
    trace: bool = False

    def data(self, sense: Sense) -> dict[str, Any]:
        analysis = self.analyser.analyse_sense(sense)
        data = identity(sense) | analysis.to_json()
        if self.chain:
            data["chain"] = genus_chain(self.analyser, sense).to_json()
        if self.trace:
            data["trace"] = trace(analysis)
        return data

    def text(self, sense: Sense) -> str:
        analysis = self.analyser.analyse_sense(sense)
        parts = [format_structure(analysis.structure) or styled(analysis.note, "note")]
        if self.chain and sense.pos in ("n", "v"):
            chain = format_chain(sense.lemma or "it", genus_chain(self.analyser, sense))
            parts.append(styled(chain, "name"))
        if self.trace:
            parts.append(format_trace(analysis))
        return "\n".join([heading(sense), *(indent(part, "  ") for part in parts)])
