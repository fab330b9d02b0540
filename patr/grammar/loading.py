"""Finding and reading the files of a grammar."""

import os
from collections.abc import Iterator, Sequence
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from patr.errors import PatrError, SourceError
from patr.files import Source, StrPath, clean_text, read_source
from patr.formats.lex import lexicon_comment_character, read_lexicon, stray_fields
from patr.formats.nltk_grammar import read_nltk
from patr.formats.scanning import comment_character
from patr.grammar.cache import cached
from patr.grammar.grammar import Format, Grammar
from patr.grammar.statements import (
    Include,
    Rule,
    Statement,
    Symbol,
    TypeDeclaration,
    WordEntry,
    is_terminal,
)
from patr.limits import current_limits, deep_recursion
from patr.memory import collector_paused

if TYPE_CHECKING:
    from patr.formats.patr_ii import PatrReader
    from patr.typed.system import TypeSystem

_NLTK_SUFFIXES = (".cfg", ".fcfg")


def load_grammar(
    path: StrPath,
    lexicons: Sequence[StrPath] = (),
    *,
    comment: str | None = None,
    cache: bool = True,
) -> Grammar:
    """Read a grammar file, and lexicons whose entries for a word replace the grammar's.

    With no lexicon, `x.grm` takes the `x.lex` beside it. `comment` is the comment character, for
    the rare file in which it cannot be told. `cache=False` reads every file afresh.
    """
    if is_tdl(path):
        from patr.typed.tdl_grammar import load_tdl

        with deep_recursion():
            return load_tdl(Path(path), [read_source(lexicon) for lexicon in lexicons])
    beside = None if lexicons else _lexicon_beside(Path(path))
    grammar = _Loader(comment, cache).grammar(read_source(path), [beside] if beside else lexicons)
    if beside:
        grammar.notes.append(f"using the lexicon {beside}")
    return grammar


def read_grammar(text: str, name: str = "grammar.patr") -> Grammar:
    """A grammar from its text. The ending of `name` tells the format, as a file's would."""
    if name.lower().endswith(".tdl"):
        from patr.typed.tdl_grammar import load_tdl

        with deep_recursion():
            return load_tdl(Source(name, clean_text(text)))
    return _Loader(None, False).grammar(Source(name, clean_text(text)), ())


def is_tdl(path: StrPath) -> bool:
    """Whether a grammar is a folder of TDL, or is named by one of its files or its LKB script."""
    name = os.fspath(path)
    is_folder = os.path.isdir(name)  # noqa: PTH112, since Path.is_dir raises on a long name
    return is_folder or name.lower().endswith(".tdl") or Path(name).name == "script"


def is_grammar_file(name: str) -> bool:
    return name.lower().endswith((".patr", ".grm", ".tdl", *_NLTK_SUFFIXES))


def load_types(path: StrPath) -> "TypeSystem":
    """The types that a grammar declares. It need have no rules."""
    from patr.typed.system import TypeSystem
    from patr.typed.tdl_grammar import load_tdl_types
    from patr.typed.typed_grammar import with_line

    with deep_recursion():
        if is_tdl(path):
            return load_tdl_types(Path(path))
        loader = _Loader(None, True)
        statements = loader._with_includes(read_source(path), ())
        if not (declarations := [s for s in statements if isinstance(s, TypeDeclaration)]):
            raise PatrError(f"{os.fspath(path)} declares no types")
        try:
            return TypeSystem(declarations)
        except SourceError as error:
            raise with_line(error, loader._sources) from None


def _lexicon_beside(path: Path) -> Path | None:
    if path.suffix.lower() != ".grm":
        return None
    return next((p for s in (".lex", ".LEX", ".Lex") if (p := path.with_suffix(s)).is_file()), None)


def _not_replaced(statements: list[Statement], added: list[Statement]) -> list[Statement]:
    """Entries exported from a dictionary stand beside the grammar's own, as its entries did."""
    entries = [s for s in added if isinstance(s, WordEntry)]
    every = {entry.form for entry in entries}
    own = {entry.form for entry in entries if not entry.reading}
    return [
        s
        for s in statements
        if not (isinstance(s, WordEntry) and s.form in (every if s.reading else own))
    ]


def _suffix(source: Source) -> str:
    return Path(source.name).suffix.lower()


class _Loader:
    def __init__(self, comment: str | None, cache: bool) -> None:
        if comment is not None and (len(comment) != 1 or comment.isspace()):
            raise PatrError(f"the comment character must be one character, not {comment!r}")
        self._comment = comment
        self._cache = cache
        self._usual_comment = ";"
        self._sources: dict[str, Source] = {}
        self._included: set[str] = set()
        self._stray_fields: list[SourceError] = []

    @cached_property
    def _reader(self) -> "PatrReader":
        # Importing pyparsing takes longer than loading a cached grammar.
        from patr.formats.patr_ii import PatrReader

        return PatrReader()

    def grammar(self, source: Source, lexicons: Sequence[StrPath]) -> Grammar:
        format_: Format = "nltk" if _suffix(source) in _NLTK_SUFFIXES else "patr"
        if format_ == "patr":
            self._usual_comment = comment_character(source.text)
        with deep_recursion(), collector_paused():
            statements = list(self._with_includes(source, ()))
            added: list[Statement] = []
            for lexicon in lexicons:
                added += self._with_includes(read_source(lexicon), ())
            if format_ == "nltk":
                added = [s for s in added if isinstance(s, WordEntry | Rule)]
            self._refuse_rules(added)
            grammar = Grammar(_not_replaced(statements, added) + added, self._sources, format_)
        grammar.stray_fields += self._stray_fields
        return grammar

    def _refuse_rules(self, lexicon: list[Statement]) -> None:
        """NLTK writes a word of several tokens as a rule, so only rules over categories count."""
        for rule in (statement for statement in lexicon if isinstance(statement, Rule)):
            if not all(isinstance(s, Symbol) and is_terminal(s.category) for s in rule.daughters):
                message = "a lexicon cannot have rules; name a grammar with -g"
                raise self._sources[rule.place.file].error(message, rule.place.line)

    def _with_includes(self, source: Source, within: tuple[str, ...]) -> Iterator[Statement]:
        real = os.path.realpath(source.name)
        if real in self._included:
            return
        self._included.add(real)
        self._sources[source.name] = source
        for statement in self._statements(source):
            if isinstance(statement, Include):
                included = self._include(source, statement, (*within, real))
                yield from self._with_includes(included, (*within, real))
            else:
                yield statement

    def _include(self, source: Source, include: Include, within: tuple[str, ...]) -> Source:
        path = Path(source.name).parent / include.file
        line, column = include.place.line, include.place.column
        if len(within) > current_limits().includes:
            raise current_limits().exceeded("includes", include.place)
        try:
            if os.path.realpath(path) in within:
                raise PatrError(f"{include.file} includes itself")
            return read_source(path)
        except SourceError:
            raise
        except (PatrError, ValueError) as error:
            raise source.error(str(error), line, column) from None

    def _statements(self, source: Source) -> list[Statement]:
        suffix = _suffix(source)
        is_lexicon = suffix == ".lex" or (
            source.text.lstrip().startswith(("\\w ", "\\_sh ")) and "\n\\c " in source.text
        )
        if suffix in _NLTK_SUFFIXES:
            comment = "#"
        elif is_lexicon:
            comment = self._comment or lexicon_comment_character(source, self._usual_comment)
            self._stray_fields += stray_fields(source, comment)
        else:
            comment = self._comment or comment_character(source.text)

        def read() -> list[Statement]:
            if suffix in _NLTK_SUFFIXES:
                return read_nltk(source, features=suffix == ".fcfg")
            if is_lexicon:
                return list(read_lexicon(source, comment, self._reader))
            return self._reader.statements(source, comment)

        return cached(source, suffix + comment, read) if self._cache else read()
