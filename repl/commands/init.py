"""`patr init`"""

import click

from ldoce_bridge.starter import create_starter
from repl.options import format_option
from repl.output import Answer, answer_each, styled

_PURPOSES = ("the grammar", "its test suite", "words to add to the dictionary")


@click.command()
@click.argument("folder", default="my-grammar")
@format_option()
def command(folder: str, format_: str) -> int:
    """Make a folder with a starter grammar and its test suite.

    The grammar takes its verbs, nouns and adjectives from the dictionary. FOLDER is by default
    my-grammar. No file is ever overwritten.
    """

    def start(folder: str) -> Answer:
        files = [str(file) for file in create_starter(folder)]
        if format_ == "json":
            return Answer(
                {"folder": folder, "grammar": files[0], "suite": files[1], "files": files}
            )
        width = max(map(len, files))
        grammar = f'"{files[0]}"' if " " in files[0] else files[0]
        lines = [
            styled("Made", "strong"),
            *(f"  {file:<{width}}  {why}" for file, why in zip(files, _PURPOSES, strict=True)),
            styled("Next", "strong"),
            f"  patr -g {grammar}",
            f"  patr test -g {grammar}",
        ]
        return Answer("\n".join(lines))

    return answer_each([folder], start, format_, "folder")
