"""The build hook: compile the built-in dictionary, and put it and `grammars/` in the wheel."""

import sys
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class DictionaryHook(BuildHookInterface):  # type: ignore[misc]
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        root = Path(self.root)
        sys.path.insert(0, str(root))
        try:
            from ldoce_bridge.compile import FILE, LICENCES, compile_builtin
            from patr.errors import PatrError
        finally:
            sys.path.remove(str(root))
        compiled = root / "ldoce_bridge" / "compiled"
        try:
            self.app.display_info(f"The built-in dictionary: {compile_builtin(compiled)}")
        except PatrError as error:
            self.app.abort(str(error))
        if version == "editable":  # That install reads both folders where they are.
            return
        included = build_data["force_include"]
        included[str(root / "grammars")] = "ldoce_bridge/grammars"
        for name in (FILE, *LICENCES):
            included[str(compiled / name)] = f"ldoce_bridge/compiled/{name}"
