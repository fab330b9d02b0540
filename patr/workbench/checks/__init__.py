"""Checks on a grammar as a whole: what is misspelt, undefined, unreachable or impossible."""

from collections.abc import Iterable, Iterator

from patr.errors import PatrError, Place
from patr.grammar.grammar import Grammar
from patr.lexicon import Adviser, Lexicon
from patr.limits import deep_recursion
from patr.memory import collector_paused
from patr.parsing.parser import Parser
from patr.workbench.checks import categories, consistency, duplicates, names, typos
from patr.workbench.checks.findings import CODES, Finding
from patr.workbench.wording import counted

__all__ = ["CODES", "Finding", "check_grammar"]


def check_grammar(parser: Parser, ignore: Iterable[str] = ()) -> list[Finding]:
    """The findings, the gravest kind first, less the codes ignored here or by the grammar."""
    grammar, lexicon = parser.grammar, parser.lexicon
    ignored = set(ignore)
    for code in sorted(ignored - CODES.keys()):
        near = typos.likely(code, CODES)
        hint = f"did you mean {near}?" if near else f"the codes are {', '.join(CODES)}"
        raise PatrError(f"there is no check called {code}; {hint}")
    ignored.update(grammar.parameters.words("ignored warnings"))
    checks = (
        consistency.contradictions(grammar),
        consistency.unmet_daughters(parser) if "never-applies" not in ignored else (),
        names.symbols(grammar),
        names.templates(grammar, lexicon),
        _parameters(grammar),
        typos.typos(grammar),
        categories.categories(parser),
        duplicates.duplicates(grammar),
        _unused_frames(grammar, lexicon) if "unused-frame" not in ignored else (),
    )
    with deep_recursion(), collector_paused():
        found = [finding for check in checks for finding in check if finding.code not in ignored]
    codes, files = list(CODES), list(grammar.sources)

    def order(finding: Finding) -> tuple[int, int, int]:
        file = finding.place.file
        return (
            codes.index(finding.code),
            files.index(file) if file in files else 0,
            finding.place.line,
        )

    return sorted({str(finding): finding for finding in found}.values(), key=order)


def _parameters(grammar: Grammar) -> Iterator[Finding]:
    parameters = grammar.parameters
    for error in parameters.unknown():
        yield Finding("unknown-parameter", error.place, error.message)
    for code in parameters.words("ignored warnings"):
        if code not in CODES:
            place = parameters.statements["ignored warnings"].place
            message = f"there is no check called {code}"
            yield Finding("unknown-parameter", place, message, typos.likely(code, CODES))


def _unused_frames(grammar: Grammar, lexicon: Lexicon | None) -> Iterator[Finding]:
    if not isinstance(lexicon, Adviser):
        return
    statement = grammar.parameters.statements.get("dictionary")
    place = statement.place if statement else Place(grammar.name, 1)
    for unused in sorted(lexicon.unused_frames(grammar.templates), key=lambda u: -u.senses):
        senses = f"{counted(unused.senses, 'sense')}, such as {unused.example}"
        message = f"no template {unused.template} for the frame {unused.frame} ({senses})"
        yield Finding("unused-frame", place, message)
