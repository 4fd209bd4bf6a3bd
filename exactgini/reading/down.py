"""A group a row: one table, several by their labels, or a table a column."""

from collections.abc import Iterator, Sequence

from ..errors import quoted
from . import beside
from . import vocabulary as words
from .grid import Cell, Cutout, Grid, Strip, letters
from .numerals import is_number
from .options import Options
from .plans import Plan

_SAMPLE = 1_000


def cut(grid: Grid, plan: Plan, options: Options) -> Iterator[Cutout]:
    texts = beside.text_columns(grid, plan)
    by = beside.by_columns(grid, plan, options)
    by = by or _repeating(grid, plan, [j for j in texts if words.is_identifier(plan.name(j))])
    free = sorted(set(range(len(plan.header))) - plan.used - set(by))
    edges = [area.columns[0] for role, area in plan.areas.items() if role in ("bracket", "upper")]
    naming = [
        j for j in free if j in texts or j == 0 or words.is_group_header(plan.name(j))
    ] + edges
    scalars = beside.scalar_areas(grid, plan, options, across=False)
    income = plan.income
    unit = next((plan.name(j) for j in naming if words.is_group_header(plan.name(j))), "")
    _remark_on_unused(
        grid, plan, options, [j for j in free if j not in scalars.values()], texts, by
    )
    for key, rows in _split(grid, plan.rows, by).items():
        if len(rows) == 1 < len(plan.rows) and any(map(words.is_total, key)):
            plan.remarks.append(f"left out row {rows[0] + 1}, which is a total")
            continue
        labels = {plan.label(j): text for j, text in zip(by, key)}
        names = [
            words.as_group(_group_name(grid, row, naming), unit) if naming else "" for row in rows
        ]
        for position, column in enumerate(income.columns):
            columns = {}
            for role, area in plan.areas.items():
                if len(area.columns) not in (1, len(income.columns)):
                    raise plan.mismatch(role)
                j = area.columns[position % len(area.columns)]
                columns[role] = _aligned(grid, plan, role, j, rows)
            title = (
                {"column": plan.name(column) or letters(column)} if len(income.columns) > 1 else {}
            )
            yield Cutout(
                labels | title, names, columns, beside.scalars(grid, scalars, rows), unit=unit
            )


def _remark_on_unused(
    grid: Grid, plan: Plan, options: Options, free: list[int], texts: list[int], by: list[int]
) -> None:
    """Point out a column that may hold the group sizes, or may tell several tables apart."""
    sized = options.population or set(plan.areas) & {
        "population",
        "population share",
        "p",
        "fractile",
    }
    rows = next(iter(_split(grid, plan.rows[:_SAMPLE], by).values()))
    for j in free:
        cells, name = [grid.text(row, j) for row in rows], quoted(plan.label(j))
        is_counter = cells == [str(i) for i in range(1, len(cells) + 1)]
        if j in texts and 2 < 2 * len(set(cells)) <= len(cells) and all(cells):
            plan.remarks.append(f"the labels in {name} repeat; if they part tables, give --by")
        elif j not in texts and not (sized or is_counter) and all(map(is_number, cells)):
            plan.remarks.append(f"{name} is not used; if it holds the sizes, give --population")


def _group_name(grid: Grid, row: int, columns: Sequence[int]) -> str:
    """The most telling of the row's texts."""
    texts = [text for j in columns if (text := grid.text(row, j))]
    telling = (x for x in texts if not x.isdigit() and (words.is_total(x) or words.is_group(x)))
    return next(telling, texts[0] if texts else "")


def _aligned(grid: Grid, plan: Plan, role: str, column: int, rows: Sequence[int]) -> Sequence[Cell]:
    """A role's cells beside the incomes. Edges may cover only some of their rows."""
    own, theirs = plan.areas[role].rows, plan.income.rows or plan.rows
    if own is None or len(own) == len(theirs):
        if own is not None and (shift := own[0] - theirs[0]):
            rows = [min(row + shift, len(grid.rows) - 1) for row in rows]
        return Strip(grid, column, rows)
    if role not in ("upper", "lower") or not theirs[0] <= own[0] <= own[-1] <= theirs[-1]:
        raise plan.mismatch(role)
    return [grid.cell(r, column) if own[0] <= r <= own[-1] else Cell("", r, column) for r in rows]


def _repeating(grid: Grid, plan: Plan, columns: list[int]) -> list[int]:
    """Identifying columns, such as a year, that cut the rows into tables of several groups."""
    columns = [j for j in columns if 2 * len(_split(grid, plan.rows, [j])) <= len(plan.rows)]
    tables = _split(grid, plan.rows, columns)
    if len(tables) > 1:
        names = ", ".join(quoted(plan.name(j)) for j in columns)
        plan.remarks.append(f"one table for each {names} (--by chooses other columns)")
    return columns


def _split(grid: Grid, rows: Sequence[int], by: Sequence[int]) -> dict[tuple[str, ...], list[int]]:
    """Rows by their labels. A blank label continues the one above, as a merged cell does."""
    if not by:
        return {(): list(rows)}
    tables: dict[tuple[str, ...], list[int]] = {}
    key = ("",) * len(by)
    for row in rows:
        key = tuple(str(grid.text(row, j)) or last for j, last in zip(by, key))
        tables.setdefault(key, []).append(row)
    return tables
