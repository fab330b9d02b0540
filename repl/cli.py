"""The program `patr`. Every error is caught here, once."""

import gc
import os
import sys
import warnings
from collections.abc import Sequence
from importlib import import_module
from pkgutil import iter_modules

import click

from patr import __version__
from repl import commands
from repl.options import general_options, parser_options
from repl.output import UNUSABLE, report, warn
from repl.setup import Setup

_INTERRUPTED, _PIPE_CLOSED = 130, 141


class _Commands(click.Group):
    """The modules of `repl.commands`, each imported only when it is wanted."""

    def list_commands(self, ctx: click.Context) -> list[str]:
        return sorted(m.name for m in iter_modules(commands.__path__) if m.name[0] != "_")

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = import_module(f"repl.commands.{cmd_name}").command
        command.name = cmd_name
        _add_general_options(command)
        return command

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        name, commands = args[0], self.list_commands(ctx)
        if name not in commands and not name.startswith("-") and not ctx.resilient_parsing:
            hint = f"the commands are {', '.join(commands)}; patr --help describes them"
            if " " in name:
                hint = f'to parse a sentence: patr parse "{name}"'
            elif name in ("import", "search"):
                hint = f"did you mean patr dictionary {name}?"
            raise click.UsageError(f"there is no command {name!r}; {hint}", ctx)
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> object:
        try:
            return super().invoke(ctx)
        except BrokenPipeError:
            # Click would make it status 1, which here means a negative answer.
            return _leave_closed_pipe()


def _add_general_options(command: click.Command) -> None:
    taken = {name for parameter in command.params for name in parameter.opts}
    command.params += [o for o in general_options(hidden=True) if taken.isdisjoint(o.opts)]
    for subcommand in command.commands.values() if isinstance(command, click.Group) else ():
        _add_general_options(subcommand)


@click.group(
    "patr",
    cls=_Commands,
    invoke_without_command=True,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@parser_options
@click.option("--format", "format_", type=click.Choice(["text", "json"]), help="How to print.")
@click.version_option(__version__, prog_name="patr")
def program(setup: Setup, format_: str | None) -> int | None:
    """A workbench for unification grammars that takes its words from a dictionary.

    With no command it opens the prompt, where a line is a sentence and :help lists the commands.
    """
    if click.get_current_context().invoked_subcommand is not None:
        return None
    from repl.prompt.shell import run_prompt

    return run_prompt(setup, format_ or "text")


program.params += general_options(hidden=False)


def main(arguments: Sequence[str] | None = None) -> int:
    """Run a command line, and give its exit status."""
    # Charts and analyses are millions of small objects, nearly all freed by their counts alone.
    gc.set_threshold(100_000, 20, 20)
    try:
        with warnings.catch_warnings():
            warnings.showwarning = lambda message, *_, **__: warn(message)
            status = program.main(arguments, "patr", standalone_mode=False)
        sys.stdout.flush()
    except click.ClickException as error:
        error.show()
        return UNUSABLE
    except (click.Abort, KeyboardInterrupt):
        return _INTERRUPTED
    except BrokenPipeError:
        return _leave_closed_pipe()
    except Exception as error:
        report(error)
        return UNUSABLE
    return status if isinstance(status, int) else 0


def run() -> None:
    """The program's entry point."""
    status = main()
    # Spares the exit a search for cycles among all that was built.
    gc.freeze()
    sys.exit(status)


def _leave_closed_pipe() -> int:
    os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    return _PIPE_CLOSED
