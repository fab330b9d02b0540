"""Starting a grammar that takes its words from the dictionary."""

import os
from pathlib import Path

from ldoce_bridge.data import GRAMMARS
from patr.errors import PatrError
from patr.files import StrPath, read_source, write_text

_FILES = ("grammar.patr", "grammar.txt", "words.dict")


def create_starter(folder: StrPath) -> list[Path]:
    """Write a grammar, its suite and its own dictionary in a folder, and give their paths.

    The folder is made if need be. If any of the files is there already, nothing is written.
    """
    files = [Path(folder) / name for name in _FILES]
    if os.path.lexists(folder) and not Path(folder).is_dir():
        raise PatrError(f"{os.fspath(folder)} is a file, not a folder")
    if taken := [str(file) for file in files if os.path.lexists(file)]:
        raise PatrError(f"nothing was written, since there is already {', '.join(taken)}")
    for file in files:
        write_text(file, read_source(GRAMMARS / "starter" / file.name).text)
    return files
