"""What stands beside the groups: labels, the overall mean and the median."""

from collections.abc import Sequence

from . import vocabulary as words
from .grid import Cell, Grid, Strip
from .numerals import is_blank, is_number
from .options import Options
from .plans import Plan

_SAMPLE = 600


def text_columns(grid: Grid, plan: Plan) -> list[int]:
    """Unused columns that hold words, or whose header says that they identify a table."""
    found = []
    for j in sorted(set(range(len(plan.header))) - plan.used):
        texts = [
            x
            for row in plan.rows[: _SAMPLE : 1 + len(plan.rows) // 100]
            if not is_blank(x := grid.text(row, j))
        ]
        if texts and (
            words.is_identifier(plan.name(j)) or 2 * sum(map(is_number, texts)) <= len(texts)
        ):
            found.append(j)
    return found


def by_columns(grid: Grid, plan: Plan, options: Options) -> list[int]:
    return [j for name in options.by_columns for j in plan.locate(grid, name).columns]


def scalar_areas(grid: Grid, plan: Plan, options: Options, across: bool) -> dict[str, int | Cell]:
    """The column of the overall mean and of the median; or the figure, if the user gave one."""
    found: dict[str, int | Cell] = {}
    for name, given in (("overall mean", options.overall_mean), ("median", options.median)):
        if given is None:
            continue
        if is_number(str(given)):
            found[name] = Cell(str(given), -1, 0)
            continue
        (column, *_), rows = plan.locate(grid, str(given))
        found[name] = grid.cell(rows[0], column) if rows and len(rows) == 1 else column
    if "overall mean" not in found and (across or "fractile" in plan.areas):
        means = [
            j for j, x in enumerate(plan.header) if words.role(x) == "mean" and j not in plan.used
        ]
        if len(means) == 1:
            found["overall mean"] = means[0]
    return found


def scalars(grid: Grid, where: dict[str, int | Cell], rows: Sequence[int]) -> dict[str, Cell]:
    found = {}
    for name, place in where.items():
        if isinstance(place, Cell):
            found[name] = place
        else:
            cells = Strip(grid, place, rows)
            found[name] = next((c for c in cells if c.text), cells[0])
    return found
