"""Where the data files are, in a wheel and in a checkout."""

from pathlib import Path

_PACKAGE = Path(__file__).resolve().parent

# The wheel carries `grammars/` inside this package, so as not to claim so common a name.
GRAMMARS = (
    _PACKAGE / "grammars" if (_PACKAGE / "grammars").is_dir() else _PACKAGE.parent / "grammars"
)
ENGLISH = GRAMMARS / "english" / "english.patr"
# What the build compiles: the built-in dictionary and the licences of its data.
COMPILED = _PACKAGE / "compiled"
