"""The short phrases that head a result, wherever it is shown."""

from pathlib import Path

from patr.grammar.grammar import Grammar
from patr.parsing.result import Parse


def grammar_caption(grammar: Grammar) -> str:
    """The name of a grammar's file, or of a TDL grammar's folder."""
    path = Path(grammar.name)
    return path.resolve().parent.name if grammar.format == "tdl" else path.name


def count_caption(parse: Parse) -> str:
    if not parse.count:
        return "No analysis"
    count = f"{parse.count:,} analys{'is' if parse.count == 1 else 'es'}"
    return count if parse.exact else f"At most {count}"
