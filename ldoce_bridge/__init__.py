"""The bridge from a dictionary with Longman-style codes to a PATR-II lexicon.

    >>> [str(frame) for frame in explain_field("T1,3").frames]
    ['NP NP', 'NP Inf (SEqui)']
    >>> look_up("mice", open_dictionary()).senses[0].lemma
    'mouse'

The names in `__all__` are the public API. Each is imported when it is first used.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ldoce_bridge.attachment import Attacher
    from ldoce_bridge.classification import classify
    from ldoce_bridge.codes import Code, decompact
    from ldoce_bridge.corrections import Corrections
    from ldoce_bridge.data import ENGLISH
    from ldoce_bridge.dictionaries import open_dictionary
    from ldoce_bridge.export import Exporter, export_lexicon
    from ldoce_bridge.frames import Frame, code_frames
    from ldoce_bridge.importing import import_dictionary
    from ldoce_bridge.lookup import explain_field, explain_sense, find_sense, look_up
    from ldoce_bridge.senses import Dictionary, Sense
    from ldoce_bridge.starter import create_starter
    from ldoce_bridge.templates import frame_templates

_MODULES = {
    "attachment": ("Attacher",),
    "classification": ("classify",),
    "codes": ("Code", "decompact"),
    "corrections": ("Corrections",),
    "data": ("ENGLISH",),
    "dictionaries": ("open_dictionary",),
    "export": ("Exporter", "export_lexicon"),
    "frames": ("Frame", "code_frames"),
    "importing": ("import_dictionary",),
    "lookup": ("explain_field", "explain_sense", "find_sense", "look_up"),
    "senses": ("Dictionary", "Sense"),
    "starter": ("create_starter",),
    "templates": ("frame_templates",),
}

__all__ = [
    "ENGLISH",
    "Attacher",
    "Code",
    "Corrections",
    "Dictionary",
    "Exporter",
    "Frame",
    "Sense",
    "classify",
    "code_frames",
    "create_starter",
    "decompact",
    "explain_field",
    "explain_sense",
    "export_lexicon",
    "find_sense",
    "frame_templates",
    "import_dictionary",
    "look_up",
    "open_dictionary",
]


def __getattr__(name: str) -> Any:
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
