"""Which files make up a TDL grammar, and what each is for.

The LKB's `script` says so, if there is one; or a top file's `:begin` and `:include`; or else the
files' names. The Lisp in `script` and `globals.lsp` is searched for names and never run.
"""

import os
import re
from collections.abc import Iterator
from pathlib import Path

from patr.errors import PatrError, SourceError
from patr.files import Source, read_source
from patr.formats.tdl import FULL_GRAMMAR, Definition, read_tdl
from patr.limits import current_limits

TYPE, ENTRY, RULE, LEXICAL_RULE, ROOT, LABEL = (
    "type",
    "lex-entry",
    "rule",
    "lex-rule",
    "root",
    "label",
)
# An instance whose use must be told from its content.
INSTANCE = "instance"

_STATUSES = (TYPE, ENTRY, RULE, LEXICAL_RULE, ROOT, LABEL, INSTANCE)
_BY_NAME = (
    (r"types?$|^types?", TYPE),
    (r"^(l|i|lex|lexical|infl|morph)[-_]?rules?|^inflr", LEXICAL_RULE),
    (r"^lexicon|^words|^entries", ENTRY),
    (r"^start|^roots?$", ROOT),
    (r"parse[-_]?nodes|labels", LABEL),
)
_BY_CALL = (
    ("type-file", TYPE),
    ("lex-rule-file|morph-file", LEXICAL_RULE),
    ("lex-file|lex-if", ENTRY),
    ("grammar-file", RULE),
    ("start-file", ROOT),
    ("parse-node-file", LABEL),
    ("psort-file", INSTANCE),
)
_SIGNS_OF_A_FULL_GRAMMAR = ("ace/config.tdl", "matrix.tdl", "pet/flop.set", "tmr")
_LISP_COMMENT = re.compile(r'"[^"]*"|(;[^\n]*|#\|[\s\S]*?\|#)')
_SETTING = re.compile(
    r"\((?:def-lkb-parameter|defparameter|setf|setq)\s+\*([\w-]+)\*\s+'?(\([^()]*\)|[^\s()]+)", re.I
)


class TdlFiles:
    """The definitions of a grammar's files, each with a status, and the LKB's settings."""

    def __init__(self) -> None:
        self.sources: dict[str, Source] = {}
        self.definitions: list[Definition] = []
        self.settings: dict[str, list[str]] = {}
        self._read: set[str] = set()

    def add_grammar(self, path: Path) -> None:
        """Read a folder, a script, a top file, or the folder that some other TDL file is in."""
        folder = path if path.is_dir() else path.parent
        for sign in _SIGNS_OF_A_FULL_GRAMMAR:
            if (folder / sign).exists():
                raise PatrError(f"{folder / sign} {FULL_GRAMMAR}")
        scripts = [folder / "script", folder / "lkb" / "script"]
        if not path.is_dir():
            source = read_source(path)
            if _is_top_file(source):
                self.add(source, "")
                return
            scripts = scripts if path.suffix.lower() == ".tdl" else [path]
        script = next((file for file in scripts if file.is_file()), None)
        if (lisp := (script.parent if script else folder) / "globals.lsp").is_file():
            found = _SETTING.findall(_without_comments(read_source(lisp).text))
            self.settings = {n.lower(): re.findall(r"[^\s()'\"]+", v.lower()) for n, v in found}
        if script:
            self._add_script(read_source(script))
        if not self.sources:
            self._add_folder(folder)

    def add(self, source: Source, status: str, depth: int = 0) -> None:
        if (real := os.path.realpath(source.name)) in self._read:
            return
        self._read.add(real)
        self.sources[source.name] = source
        for item in read_tdl(source):
            own = status if item.status in ("", INSTANCE) and status else item.status
            if own and own not in _STATUSES:
                raise source.error(f"the status {own} {FULL_GRAMMAR}", item.place.line)
            if isinstance(item, Definition):
                self.definitions.append(item._replace(status=own))
                continue
            if depth >= current_limits().includes:
                raise current_limits().exceeded("includes", item.place)
            name = item.file if item.file.lower().endswith(".tdl") else f"{item.file}.tdl"
            file = Path(source.name).parent / name
            if own in ("", INSTANCE):
                own = _status_by_name(file) or own
            self.add(_named_in(source, item.place.line, file), own, depth + 1)

    def _add_folder(self, folder: Path) -> None:
        try:
            files = sorted(f for f in folder.iterdir() if f.suffix.lower() == ".tdl")
        except OSError as error:
            raise PatrError(f"{folder}: cannot read it: {error.strerror}") from None
        sources = [read_source(file) for file in files if not file.name.startswith(".")]
        if not sources:
            raise PatrError(f"{folder} is a folder with no .tdl files in it")
        tops = [source for source in sources if _is_top_file(source) and ":include" in source.text]
        for source in tops or sources:
            self.add(source, "" if _is_top_file(source) else _status_by_name(Path(source.name)))

    def _add_script(self, script: Source) -> None:
        for status, file, line in _files_of(script):
            # Labels are only for show, and the book's scripts all name them.
            if status != LABEL or file.is_file():
                self.add(_named_in(script, line, file), status)


def _is_top_file(source: Source) -> bool:
    return bool(re.search(r"(?m)^\s*:begin\b", source.text))


def _status_by_name(file: Path) -> str:
    return next((status for name, status in _BY_NAME if re.search(name, file.stem, re.I)), "")


def _named_in(source: Source, line: int, file: Path) -> Source:
    try:
        return read_source(file)
    except SourceError:
        raise
    except (PatrError, ValueError) as error:
        raise source.error(str(error), line) from None


def _without_comments(lisp: str) -> str:
    return _LISP_COMMENT.sub(lambda m: re.sub(r"\S", " ", m[1]) if m[1] else m[0], lisp)


def _files_of(script: Source) -> Iterator[tuple[str, Path, int]]:
    """Each TDL file that a script reads, with its status and the line that names it."""
    here = folder = Path(script.name).parent
    status = ""
    pattern = r'\((read-[\w-]+|load-irregular[\w-]*)|\((this|parent)-directory\)|"([^"\n]+\.tdl)"'
    for found in re.finditer(pattern, _without_comments(script.text), re.I):
        line = script.place(found.start()).line
        if call := (found[1] or "").lower():
            if call.startswith("load-irregular"):
                raise script.error(
                    "irregular forms need spelling rules, which patr does not run", line
                )
            status = next((s for name, s in _BY_CALL if re.search(name, call)), "")
        elif found[2]:
            folder = here if found[2].lower() == "this" else Path(os.path.normpath(here / ".."))
        elif status:
            yield status, folder / found[3], line
