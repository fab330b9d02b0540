"""Commands that search the dictionary, import one, and list the imports."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from patr import PatrError
from repl.output import screen, styled
from repl.prompt.registry import command, split_arguments
from repl.prompt.session import Session
from repl.prompt.settings import files

if TYPE_CHECKING:
    from ldoce_bridge.senses import Sense

_LINES_AROUND_A_PAGE = 4


@dataclass
class _Listing:
    """The last search, and how much of it has been shown."""

    senses: Sequence["Sense"]
    name: str
    shown: int = 0

    def page(self, size: int | None = None) -> str:
        from repl.searching import count_line, sense_line

        width, height = screen()
        size = max(height - _LINES_AROUND_A_PAGE, 1) if size is None else size
        first, senses = self.shown + 1, self.senses[self.shown : self.shown + size]
        self.shown += len(senses)
        status = count_line(len(self.senses), self.name)
        if 0 < len(senses) < len(self.senses):
            status += f"; these are {first:,} to {self.shown:,}"
        status += "  (:search shows more)" * (self.shown < len(self.senses))
        lines = [sense_line(sense, width, sense.source != self.name) for sense in senses]
        return "\n".join([*lines, styled(status, "faint")])


@cache
def _search_syntax() -> click.Command:
    from repl.searching import listing_options

    return click.command(add_help_option=False)(listing_options(lambda **values: values))


@click.command(add_help_option=False)
@click.argument("path")
@click.option("--name")
@click.option("--replace", is_flag=True)
def _import_syntax(**values: Any) -> dict[str, Any]:
    return values


def _read(syntax: click.Command, name: str, arguments: list[str]) -> Any:
    try:
        with syntax.make_context(name, arguments) as context:
            return syntax.invoke(context)
    except click.ClickException as error:
        raise PatrError(f"{error.format_message().rstrip('.')} (see :help {name})") from None


def _criteria(session: Session, before: list[str], start: str) -> Iterable[str]:
    from ldoce_bridge.classification import TYPES
    from ldoce_bridge.senses import PARTS_OF_SPEECH

    last = before[-1] if before else ""
    if last.startswith("--") and last != "--appendix":
        return {"--type": TYPES, "--pos": PARTS_OF_SPEECH}.get(last, ())
    if start[:1] in ("", "-"):
        return [flag for p in _search_syntax().params for flag in p.opts if flag[0] == "-"]
    return [word for word in session.dictionary.headwords(start) if " " not in word]


@command("search", "[WORD_OR_PATTERN] [CRITERION...]", topic="Dictionary", complete=_criteria)
def search_(session: Session, text: str) -> str:
    """Find senses by word, code, frame, type, definition and more; alone, show the next page.

    :search blow                          its homographs and compounds
    :search over* --pos v                 a pattern, with * ? and [abc]
    :search --code V3 --code -T5          has V3 and lacks T5
    :search --frame "NP NP Inf"           or a template, such as TakesNPInf
    :search --type ORaising --appendix    listed as in the paper's appendix
    :search --definition "small boat"     in any order; --phrase keeps them together
    :search --subject NA --box 5:H        subject and box codes
    :search --pos n --sample 10 --seed 1  a random sample
    Also --headword, --homograph, --pronunciation, --class, --label and --max.
    """
    from ldoce_bridge.search import by_type, search
    from repl.searching import appendix_lines, failure_line

    listing: _Listing | None = session.state.get(__name__)
    if not text and listing and listing.shown < len(listing.senses):
        return listing.page()
    asked = _read(_search_syntax(), "search", split_arguments(text))
    dictionary = session.dictionary
    if asked["appendix"]:
        classes = by_type(dictionary, asked["query"])
        return "\n".join(appendix_lines(classes, dictionary.name, screen().columns, asked["most"]))
    listing = session.state[__name__] = _Listing(
        search(dictionary, asked["query"]), dictionary.name
    )
    if not listing.senses:
        return failure_line(dictionary, asked["query"])
    return listing.page(asked["most"])


@command("import", "PATH [--name NAME] [--replace]", topic="Dictionary", complete=files)
def import_(_: Session, text: str) -> str:
    """Import a dictionary: the Longman tape, WordNet, WN-LMF, TEI Lex-0, VerbNet or .dict."""
    from repl.importing import report_text, run_import

    is_path = bool(text) and len(text) < 255 and Path(text).exists()
    report = run_import(
        **_read(_import_syntax, "import", [text] if is_path else split_arguments(text))
    )
    return f"{report_text(report)}\n{styled(f':use {report.name} parses with it.', 'faint')}"


def _imports(_: Session, before: list[str], __: str) -> Iterable[str]:
    from ldoce_bridge.store.imports import imported

    return imported() if before else ["remove"]


@command("dictionaries", "[remove NAME]", topic="Dictionary", complete=_imports)
def dictionaries(session: Session, text: str) -> str:
    """List the built-in dictionary and the imports, or remove an import."""
    from ldoce_bridge.dictionaries import list_dictionaries, remove_dictionary
    from repl.importing import dictionaries_text

    match split_arguments(text):
        case []:
            return dictionaries_text(list_dictionaries())
        case ["remove", name]:
            if name != "builtin" and name in session.parser.dictionaries:
                raise PatrError(f"{name} is in use; choose another with :use first")
            remove_dictionary(name)
            return f"Removed {name}."
    raise PatrError("write :dictionaries, or :dictionaries remove NAME")
