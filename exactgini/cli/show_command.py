"""show: a file's sheets, or its cells with their addresses."""

from collections.abc import Iterator
from typing import Annotated

import typer

from ..errors import InputError, listing, quoted
from ..reading import blocks
from ..reading.grid import Area, Grid, is_range
from ..reading.options import checked, command
from . import output as out
from . import sources, table_options
from .sheet_view import View, cut, screen_width

_MOST_BLOCKS, _MOST_ROWS, _FIRST_ROWS = 8, 300, 40


def show(
    file: Annotated[str, table_options.FILE],
    cells: Annotated[str | None, typer.Argument(metavar="[RANGE]", help="Such as B8:F67.")] = None,
    sheet: table_options.Sheet = None,
    delimiter: table_options.Delimiter = None,
    encoding: table_options.Encoding = None,
) -> None:
    """A file's sheets with their blocks of figures; or cells, with their addresses.

    \b
    exactgini show census.xlsx
    exactgini show census.xlsx --sheet 2
    exactgini show census.xlsx --sheet 2 A5:H20
    """
    sources.require_file(file)
    if cells and not is_range(cells := ",".join(_as_range(x) for x in cells.split(","))):
        raise typer.BadParameter("RANGE must be like B8:F67; name a sheet with --sheet")
    given = {"sheet": sheet, "delimiter": delimiter, "encoding": encoding}
    options = checked({"sheet": sheet, "delimiter": delimiter, "encoding": encoding})
    source = sources.cells_of(file, options)
    grid = source.grid
    again = command("show", file, given | {"sheet": grid.sheet})
    if cells:
        lines = list(_range(grid, cells))
    elif sheet is None and grid.sheet is not None:
        lines = [line for x in source.all_sheets() for line in _summary(x)]
        lines.append(f"To see cells: {command('show', file, given | {'sheet': 'NAME'})} [RANGE]")
    else:
        lines = [*_summary(grid), "", *_start(grid, again)]
    out.write("\n".join(lines), None)


def _as_range(text: str) -> str:
    return text if ":" in text else f"{text}:{text}"


def _summary(grid: Grid) -> Iterator[str]:
    width = screen_width()
    name = "The file" if grid.sheet is None else f"Sheet {quoted(grid.sheet)}"
    yield cut(f"{name}: {blocks.title(grid)}".removesuffix(": "), width)
    found = [str(x.area) for x in blocks.blocks(grid)]
    while len(text := f"  figures: {listing(found, _MOST_BLOCKS) or 'none'}") > width and found[2:]:
        found = [*found[: min(len(found) - 2, _MOST_BLOCKS - 1)], "…"]
    yield text


def _range(grid: Grid, text: str) -> Iterator[str]:
    """All of it, in as many panels as it needs. What lies beyond the sheet is left out."""
    view = View(grid, *grid.area(text, is_clipped=True))
    while view.left:
        yield from view.panel()
        yield from [""] if view.left else []


def _start(grid: Grid, again: str) -> Iterator[str]:
    """The first columns, down to the last row unless the sheet is long."""
    count = len(grid.rows) if len(grid.rows) <= _MOST_ROWS else _FIRST_ROWS
    view = View(grid, range(count), range(grid.width))
    if not view.left:
        raise InputError("there are no cells to show")
    yield from view.panel()
    if view.left:
        yield f"More columns: {again} {Area(range(count), range(view.left[0], grid.width))}"
    if count < len(grid.rows):
        yield f"More rows: {again} {Area(range(count, len(grid.rows)), range(grid.width))}"
