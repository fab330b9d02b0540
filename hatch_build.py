"""The build hook: compile the dictionary and the English grammar, and add them to the wheel."""

import compileall
import os
import shutil
import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class DictionaryHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        sys.path.insert(0, str(root))
        try:
            from ldoce_bridge.compile import FILE, LICENCES, compile_builtin
            from patr.errors import PatrError
            from patr.grammar.cache import SHIPPED
        finally:
            sys.path.remove(str(root))
        compiled = root / "ldoce_bridge" / "compiled"
        try:
            self.app.display_info(f"The built-in dictionary: {compile_builtin(compiled)}")
        except PatrError as error:
            self.app.abort(str(error))
        _compile_english(root, SHIPPED)
        if version == "editable":  # That install reads the folders where they are.
            # pip does this for a wheel. Start-up doubles where Python may not write bytecode.
            for package in ("patr", "ldoce_bridge", "repl"):
                compileall.compile_dir(root / package, quiet=1)
            return
        included = build_data["force_include"]
        included[str(SHIPPED)] = "patr/grammar/compiled"
        included[str(root / "grammars")] = "ldoce_bridge/grammars"
        for name in (FILE, *LICENCES):
            included[str(compiled / name)] = f"ldoce_bridge/compiled/{name}"


def _compile_english(root: Path, target: Path) -> None:
    """Load the grammar with an empty home, and keep what that leaves in the cache."""
    shutil.rmtree(target, ignore_errors=True)
    program = "import patr, ldoce_bridge.data as data; patr.load_grammar(data.ENGLISH)"
    with TemporaryDirectory() as home:
        environment = {**os.environ, "PATR_HOME": home}
        subprocess.run([sys.executable, "-c", program], cwd=root, env=environment, check=True)
        shutil.copytree(Path(home, "cache", "grammars"), target)
