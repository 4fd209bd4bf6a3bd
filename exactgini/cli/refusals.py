"""What follows a refusal: the likeliest corner of the sheet, and a command to use or to fill in."""

import shlex
import sys
import textwrap
from collections.abc import Iterator, Mapping, Sequence
from contextvars import ContextVar
from typing import Any

from ..errors import quoted
from ..reading import Help
from ..reading.blocks import FigureBlock
from ..reading.grid import Grid, letters
from ..reading.options import INCOMES, as_arguments, command, flag
from ..render.backends.terminal import safe
from . import output as out
from . import preview
from .sheet_view import View, screen_width

arguments: ContextVar[Sequence[str]] = ContextVar("arguments", default=())
"""What the user typed after ``exactgini``."""
pending: ContextVar[tuple[Help, str]] = ContextVar("pending")
"""The help that goes with an error, and the name of its file."""
_FIRST_ROWS, _LAST_ROWS, _HEADING_ROWS = 11, 3, 6
_CELLS = ("mean", "total", "share", "population", "edge", "lower_edge")
_HOW = (
    "Give --mean, --share or --total, whichever the figures are, and --population none for equal "
    "groups. For counts alone give --mean none, with the brackets as --edge."
)


def own_command(change: Mapping[str, Any], without: Sequence[str] = ()) -> str:
    """The user's command with more options, which take the place of theirs of the same name."""
    replaced = {flag(x) for x in [*change, *without] if x != "select"}
    kept: list[str] = []
    typed = iter(arguments.get())
    for word in typed:
        if word == "--":  # a file's name follows, which may look like an option
            kept += (f"./{x}" if x.startswith("-") and x != "-" else x for x in typed)
        elif word.partition("=")[0] not in replaced:
            kept.append(word)
        elif "=" not in word:
            next(typed, None)
    return shlex.join(["exactgini", *kept, *as_arguments(change)])


def tell(error: str) -> None:
    """Print an error, and the reader's help for the file if there is any."""
    out.tell("error", error)
    for line in _lines(*pending.get()):
        print(safe(line), file=sys.stderr)


def _lines(found: Help, file: str) -> Iterator[str]:
    if found.suggestion:
        yield from ("", "This reading fits the file:", own_command(found.suggestion.change))
        yield from preview.lines(found.suggestion.candidate, "The first table that it would solve")
        if found.corner:
            yield f"To see the cells: {command('show', file, {})}"
    elif found.corner:
        yield from _corner(*found.corner, found.roles, file)
    if found.microdata:
        yield "If each row is one person or household, this is their coefficient:"
        yield command("gini", file, found.microdata)


def _corner(grid: Grid, block: FigureBlock, roles: Sequence[str], file: str) -> Iterator[str]:
    """Lines with the first and last rows of a block, and a command to fill in."""
    rows = range(block.area.rows[0], len(grid.rows))[: len(block.area.rows)]
    columns = block.area.columns
    shown = [*rows[:_FIRST_ROWS], *rows[_FIRST_ROWS:][-_LAST_ROWS:]]
    has_few_labels = columns[0] <= 2
    first = 0 if has_few_labels else columns[0]
    view = View(grid, [*block.heading[-_HEADING_ROWS:], *shown], range(first, columns[-1] + 1))
    sheet = {"sheet": grid.sheet} if grid.sheet is not None else {}
    where = f" of the sheet {quoted(grid.sheet)}" if sheet else ""
    yield from ("", f"The likeliest figures are in {block.area}{where}:", *view.panel())
    if view.left:
        yield f"(and so on, to column {letters(view.left[-1])})"
    yield ""
    blanks = dict.fromkeys(roles, "RANGE")
    if blanks.keys().isdisjoint(INCOMES):
        blanks = {"mean": "none"} | blanks
    yield f"Fill in: {own_command(sheet | blanks, _CELLS)}"
    yield from textwrap.wrap(_HOW, screen_width(), break_on_hyphens=False)
    yield f"To see more: {command('show', file, sheet)} [RANGE]"
