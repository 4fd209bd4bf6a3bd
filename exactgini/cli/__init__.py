"""The command line: arguments and exit codes.

Status 1 is a failed check or a refused table, and 2 is a wrong call.
"""

import atexit
import copy
import gc
import io
import os
import shlex
import sys
from collections import Counter
from typing import Annotated, Any

import typer
from typer.core import TyperCommand, TyperGroup

from .. import __version__
from ..errors import ExactGiniError, InputError
from ..reading import Help
from . import (
    output,
    pool_command,
    refusals,
    research_commands,
    sample_commands,
    show_command,
    table_commands,
)

_COLLECT_AFTER = 100_000
"""New objects. Tables hold no cycles, so looking for some more often would only cost time."""


class _Command(TyperCommand):
    def parse_args(self, ctx: Any, args: list[str]) -> Any:
        """Read the arguments, and warn of each value that a later one replaces."""
        _, _, typed = self.make_parser(ctx).parse_args(args=list(args))
        for option, times in Counter(typed).items():
            if times > 1 and not (option.multiple or getattr(option, "is_flag", False)):
                output.tell("warning", f"{option.opts[0]} is given {times} times; the last is used")
        output.typed_options.set({option.name for option in typed})
        return super().parse_args(ctx, args)

    def get_params(self, ctx: Any) -> list[Any]:
        return _without_values(super().get_params(ctx))


class _Group(TyperGroup):
    def resolve_command(self, ctx: Any, args: list[str]) -> Any:
        """Find the command. Where a file stands in its place, say what to type."""
        if args[0] not in self.commands and os.path.isfile(args[0]):
            suggested = shlex.join(["exactgini", "bounds", *args])
            output.tell("error", f"name a command first, as in: {suggested}")
            raise typer.Exit(2)
        return super().resolve_command(ctx, args)

    def get_params(self, ctx: Any) -> list[Any]:
        return _without_values(super().get_params(ctx))


def _without_values(parameters: list[Any]) -> list[Any]:
    """The parameters, with no type shown after flags, as Typer would do."""
    for parameter in parameters:
        if getattr(parameter, "is_flag", False):
            parameter.metavar = ""
    return parameters


app = typer.Typer(
    cls=_Group,
    add_completion=False,
    no_args_is_help=True,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["--help", "-h"]},
)
for _command in (
    table_commands.bounds,
    pool_command.pool,
    show_command.show,
    table_commands.read,
    table_commands.check,
    table_commands.explain,
    table_commands.plot,
    sample_commands.gini,
    research_commands.verify,
    research_commands.reproduce,
    research_commands.counterexample,
):
    app.command(cls=_Command)(_command)


def _version(wanted: bool) -> None:
    if wanted:
        print(f"exactgini {__version__}")
        raise typer.Exit


@app.callback()
def _root(
    version: Annotated[
        bool, typer.Option("--version", callback=_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    """Exact, certified bounds on the Gini coefficient from grouped data.

    \b
    exactgini bounds --example china-urban
    exactgini bounds my.csv --output results.json
    exactgini check results.json
    """


def _narrowed(arguments: list[str]) -> typer.Typer:
    """The app with only the command that is named, since Typer builds them all at each start."""
    first = next(iter(arguments), None)
    named = [x for x in app.registered_commands if x.callback and x.callback.__name__ == first]
    narrowed = copy.copy(app)
    narrowed.registered_commands = named or app.registered_commands
    return narrowed


def main(arguments: list[str] | None = None) -> None:
    """Run a command, and turn each expected failure into a message and an exit status."""
    gc.set_threshold(_COLLECT_AFTER)
    atexit.register(gc.freeze)  # a last search for cycles would only delay the exit
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # a code page may lack letters of a message
            stream.reconfigure(errors="backslashreplace")
    arguments = sys.argv[1:] if arguments is None else arguments
    refusals.arguments.set(arguments)
    refusals.pending.set((Help(), ""))
    try:
        _narrowed(arguments)(arguments, prog_name="exactgini")
    except InputError as error:
        refusals.tell(str(error))
        sys.exit(1)
    except ExactGiniError as error:
        output.tell("error", str(error))
        sys.exit(1)
    except MemoryError:
        output.tell("error", "out of memory; give fewer tables at a time, or fewer groups")
        sys.exit(1)
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        # Python would flush standard output again on exit, and complain.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        if not isinstance(error, BrokenPipeError):
            output.tell("error", f"cannot read or write: {error.strerror}")
        sys.exit(1)
