"""`patr check`"""

from dataclasses import replace

import click

from patr.workbench.checks import CODES, check_grammar
from repl.explaining import findings_text
from repl.options import format_option, grammar_options
from repl.output import DONE, NEGATIVE, Answer, answer_each, note
from repl.setup import Setup

_CODES = "\b\nCodes:\n" + "\n".join(f"  {code:<22}{meaning}" for code, meaning in CODES.items())


@click.command(epilog=_CODES)
@click.argument("grammars", nargs=-1, metavar="[GRAMMAR]...")
@grammar_options
@format_option()
@click.option(
    "--ignore", multiple=True, metavar="CODE", help="Silence a code; commas part several."
)
@click.option(
    "--all", "everything", is_flag=True, help="List every finding, not a few of each code."
)
def command(
    grammars: tuple[str, ...], setup: Setup, format_: str, ignore: tuple[str, ...], everything: bool
) -> int:
    """Look for mistakes in a grammar. The status is 1 if there is a warning."""
    ignored = [code for codes in ignore for code in codes.replace(",", " ").split()]

    def answer(file: str) -> Answer:
        own = replace(setup, grammar_file=file or None)
        grammar = own.grammar(quiet=True)
        for message in grammar.notes:
            note(message)
        findings = check_grammar(own.parser(grammar), ignored)
        status = NEGATIVE if any(finding.level == "warning" for finding in findings) else DONE
        if format_ == "json":
            return Answer(
                {"grammar": grammar.name, "findings": [f.data() for f in findings]}, status
            )
        heading = f"{grammar.name}\n" * (len(grammars) > 1)
        return Answer(heading + findings_text(findings, everything, "--all lists them"), status)

    return answer_each(grammars or [setup.grammar_file or ""], answer, format_, "grammar")
