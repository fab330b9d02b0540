"""`patr generate`"""

from itertools import islice

import click

from patr.render.data import tree_data
from patr.render.formula import logical_form_text
from repl.generating import LONGEST_AT_RANDOM, LONGEST_OF_ALL, generated, usual_words
from repl.options import format_option, parser_options
from repl.output import DONE, NEGATIVE, note, say, say_json, styled
from repl.prompt.registry import split_arguments
from repl.setup import Setup

_AT_RANDOM, _OF_ALL = 10, 1000


@click.command()
@parser_options
@format_option()
@click.option(
    "-n",
    "--count",
    type=click.IntRange(1, 10**9),
    metavar="N",
    help=f"At most N sentences.  [default: {_AT_RANDOM}; with --all, {_OF_ALL}]",
)
@click.option("--seed", type=int, default=0, metavar="N", help="Another seed, other sentences.")
@click.option("--all", "every", is_flag=True, help="Every sentence, the shortest first.")
@click.option(
    "--length",
    type=click.IntRange(min=1),
    metavar="N",
    help=f"At most N words.  [default: {LONGEST_AT_RANDOM}; with --all, {LONGEST_OF_ALL}]",
)
@click.option("--words", metavar='"WORD..."', multiple=True, help="Use these words and no others.")
@click.option("--also", metavar='"WORD..."', multiple=True, help="Use these words too.")
@click.option("--forms", is_flag=True, help="Show each sentence's logical form or tree.")
def command(
    setup: Setup,
    format_: str,
    count: int | None,
    seed: int,
    every: bool,
    length: int | None,
    words: tuple[str, ...],
    also: tuple[str, ...],
    forms: bool,
) -> int:
    """Print sentences that the grammar accepts: some at random, or all up to a length.

    They are made of the grammar's own words and a few everyday ones from its dictionary.
    """
    parser = setup.parser()
    chosen = split_arguments(" ".join(words)) if words else usual_words(parser)
    parses = generated(parser, every, seed, length, chosen + split_arguments(" ".join(also)))
    most, found = count or (_OF_ALL if every else _AT_RANDOM), 0
    for parse in islice(parses, most):
        found += 1
        [best] = parse.analyses(1)
        form = logical_form_text(best)
        if format_ == "json":
            data = {"sentence": parse.sentence, "count": parse.count, "exact": parse.exact}
            say_json({**data, "tree": tree_data(best.tree), "logical_form": form})
        else:
            say(parse.sentence + f"\n  {styled(form or repr(best.tree), 'name')}" * forms)
    if not found:
        longest = length or (LONGEST_OF_ALL if every else LONGEST_AT_RANDOM)
        note(f"No sentence of at most {longest} words was found; --length raises that.")
    elif every and found == most and next(parses, None):
        note(f"There are more than {most:,}: raise -n, or choose fewer words with --words.")
    elif not every and found < most:
        note(f"Only {found:,} could be found.")
    return DONE if found else NEGATIVE
