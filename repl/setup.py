"""What the user has chosen to work with: a grammar, its lexicons, dictionaries and switches."""

from dataclasses import dataclass, field
from pathlib import Path
from typing import TYPE_CHECKING

from ldoce_bridge.data import ENGLISH
from patr import Grammar, Options, Parser, load_grammar
from patr.parsing.parser import dictionaries_named_by
from repl.output import note, warn

if TYPE_CHECKING:
    from ldoce_bridge.senses import Dictionary

_MOST_WARNINGS = 5


@dataclass(frozen=True)
class Setup:
    grammar_file: str | None = None
    lexicons: tuple[str, ...] = ()
    comment: str | None = None
    dictionaries: tuple[str, ...] = ()
    corrections: tuple[str, ...] = ()
    options: Options = field(default_factory=Options)

    def grammar(self, quiet: bool = False) -> Grammar:
        grammar = load_grammar(self.grammar_file or ENGLISH, self.lexicons, comment=self.comment)
        if not quiet:
            for message in grammar.notes:
                note(message)
            warnings = list(grammar.warnings())
            for warning in warnings[:_MOST_WARNINGS]:
                warn(warning)
            if len(warnings) > _MOST_WARNINGS:
                note(f"and {len(warnings) - _MOST_WARNINGS} more, which `patr check` lists")
        return grammar

    def parser(self, grammar: Grammar | None = None) -> Parser:
        return Parser(
            grammar or self.grammar(),
            dictionaries=self.dictionaries or None,
            corrections=self.corrections,
            options=self.options,
        )

    def dictionary(self) -> "Dictionary":
        """The dictionaries chosen, or else the chosen grammar's, or else the built-in one."""
        from ldoce_bridge.dictionaries import open_dictionary

        names = self.dictionaries
        if not names and self.grammar_file:
            names = dictionaries_named_by(self.grammar(quiet=True))
        return open_dictionary(names or ("builtin",), [Path(file) for file in self.corrections])
