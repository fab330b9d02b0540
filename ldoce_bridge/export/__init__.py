"""The checked, final lexicon of Boguraev and Briscoe (1987), sections 1 and 7, as a file.

selection = Exporter(dictionary, grammar).words(["marry"])
text = "".join(export_lexicon(selection, "patr"))
"""

from collections.abc import Iterator

from ldoce_bridge.export import nltk_format, patr_formats, plain_formats
from ldoce_bridge.export.selection import Exporter, Selection
from patr.errors import PatrError

_WRITERS = {
    "patr": patr_formats.write_words,
    "lex": patr_formats.write_lex,
    "fcfg": nltk_format.write_fcfg,
    "dict": plain_formats.write_dict,
    "json": plain_formats.write_json,
}
FORMATS = tuple(_WRITERS)

__all__ = ["FORMATS", "Exporter", "Selection", "export_lexicon"]


def export_lexicon(selection: Selection, to: str = "patr") -> Iterator[str]:
    """The text of a selection in one of `FORMATS`, piece by piece."""
    if to not in _WRITERS:
        raise PatrError(f"there is no format {to!r}; the formats are {', '.join(FORMATS)}")
    return _WRITERS[to](selection)
