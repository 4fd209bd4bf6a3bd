"""A table a row: the groups run across the columns."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..errors import InputError
from . import beside
from . import vocabulary as words
from .grid import Cell, Cutout, Grid, Strip
from .numerals import Numerals
from .options import Options
from .plans import Area, Plan


def cut(grid: Grid, plan: Plan, options: Options, numerals: Numerals) -> Iterator[Cutout]:
    names = [plan.name(j) for j in plan.income.columns]
    _check_numbering(names)
    labels = beside.by_columns(grid, plan, options) or beside.text_columns(grid, plan)
    if not labels and 0 not in plan.used and len(plan.rows) > 1:
        labels = [0]
    titles = [plan.label(j) for j in labels]
    scalars = beside.scalar_areas(grid, plan, options, across=True)
    all_rows = plan.income.rows or plan.rows
    for role, area in plan.areas.items():
        missing = len(names) - len(area.columns)
        if missing not in (0, role in ("upper", "lower")) or len(area.rows or [0]) not in (
            1,
            len(all_rows),
        ):
            raise plan.mismatch(role)
    rows = _without_sum(grid, plan, numerals)
    said = {row: _role_of_row(grid, row, labels) for row in rows}
    sizes = [row for row in rows if said[row].startswith("population") and not options.population]
    if len(sizes) == 1 < len(rows) and len(plan.areas) == 1:
        plan.areas[said[sizes[0]]] = Area(plan.income.columns, sizes)
        rows = [row for row in rows if row not in sizes]
    elif sizes:
        raise InputError(
            f"row {sizes[0] + 1} seems to hold group sizes; give --population and the incomes as "
            "cell ranges such as B2:F2, or --population none"
        )
    for row in rows:
        columns = {}
        for role, area in plan.areas.items():
            if role == "income" and said[row] in ("mean", "share"):
                role = said[row]
            at = row if area.rows is None else area.rows[(row - all_rows[0]) % len(area.rows)]
            cells = [grid.cell(at, j) for j in area.columns]
            blank = [Cell("", at, 0)] * (len(names) - len(cells))
            columns[role] = blank + cells if role == "lower" else cells + blank
        texts = {title: str(grid.text(row, j)) for title, j in zip(titles, labels)}
        yield Cutout(texts, names, columns, beside.scalars(grid, scalars, [row]), across=True)


def _role_of_row(grid: Grid, row: int, labels: list[int]) -> str:
    """For a file with one row for each quantity, such as "Households" and "Mean income"."""
    text = grid.text(row, labels[0]) if len(labels) == 1 else ""
    return (words.role(text) if len(text) > 3 else "") or ""


def _without_sum(grid: Grid, plan: Plan, numerals: Numerals) -> list[int]:
    """A last row called "Total" is a table of its own, unless it adds up the rows above."""
    *others, last = plan.rows
    if len(others) > 1 and any(map(words.is_total, grid.rows[last])):
        column = numerals.readable(Strip(grid, plan.income.columns[-1], plan.rows))
        if column and 2 * column[-1] == sum(column):
            plan.remarks.append(f"left out row {last + 1}, which is a total")
            return others
    return plan.rows


def _check_numbering(names: Sequence[str]) -> None:
    numbers = [
        found[1] for found in map(words.numbered, names) if found and words.is_family(found[0])
    ]
    if len(numbers) == len(names):
        for before, after in pairwise([0, *sorted(numbers)]):
            if after > before + 1:
                raise InputError(
                    f"the numbered columns lack number {before + 1}; a group is missing"
                )
