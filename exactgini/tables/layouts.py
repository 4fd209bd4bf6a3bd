"""Cutting a grid into tables: a group a row, a table a row, or a table a column."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ..arithmetic import Number
from ..errors import InputError, quoted
from . import blocks, headers, plans
from . import vocabulary as words
from .figures import fitting_whole
from .grid import Cell, Cutout, Grid, is_range, letters
from .numerals import Numerals, is_blank, is_number
from .options import Options
from .plans import Area, Plan

_SAMPLE = 30


def cut(grid: Grid, options: Options, numerals: Numerals) -> tuple[list[Cutout], list[str]]:
    """The tables, and how they were found: one phrase, then further remarks."""
    if not any(map(any, grid.rows)):
        raise InputError("the file is empty")
    plan = plans.make(grid, options)
    if plan is None:
        return blocks.cut(grid)
    across = _groups_run_across(grid, plan, options, numerals)
    tables = list(_across(grid, plan, options, numerals) if across else _down(grid, plan, options))
    if not tables:
        raise InputError("the file holds only totals, and no groups")
    if across:
        layout = "a table a row"
    else:
        layout = "a table a column" if len(plan.income.columns) > 1 else "a group a row"
    roles = ", ".join(
        f"{_ROLE_NAMES.get(r, r)} from {_where(plan, a)}" for r, a in plan.areas.items()
    )
    if plan.passed_over:
        rows = ", ".join(str(row + 1) for row in plan.passed_over[:3])
        rest = f" and {len(plan.passed_over) - 3} more" * (len(plan.passed_over) > 3)
        roles += f"; passed over the text in row{'s' * (len(plan.passed_over) > 1)} {rows}{rest}"
    return tables, [f"{layout}: {roles}", *plan.remarks]


_ROLE_NAMES = {"upper": "edges", "lower": "lower edges", "bracket": "edges", "income": "incomes"}


def _where(plan: Plan, area: Area) -> str:
    if area.rows is not None:
        return headers.span(area.columns, area.rows)
    ends = dict.fromkeys(plan.name(j) for j in (area.columns[0], area.columns[-1]))
    return " to ".join(quoted(name, 30) for name in ends)


def _groups_run_across(grid: Grid, plan: Plan, options: Options, numerals: Numerals) -> bool:
    columns, rows = plan.income.columns, plan.rows
    if options.tables:
        return options.tables == "rows"
    if len(columns) == 1 or len(rows) == 1:
        return len(columns) > 1
    if any(set(columns) & set(family) for family in headers.families(plan.header)):
        return True
    sizes = plan.areas.get("population") or plan.areas.get("population share")
    if sizes and len(sizes.columns) == 1:
        return False
    if any(words.is_group_header(name) for name in plan.header) or any(
        headers.group_runs([grid.text(row, j) for row in rows[:_SAMPLE]]) for j in range(columns[0])
    ):
        return False
    lines = [[grid.cell(r, j) for j in columns] for r in rows[:_SAMPLE]]
    votes = [_mostly_ordered(cells, numerals) for cells in (lines, list(zip(*lines)))]
    if votes[0] == votes[1]:
        raise InputError(
            f"cannot tell whether each row of {headers.span(columns, rows)} is a table, or each "
            "column; give --tables rows or --tables columns"
        )
    return votes[0]


def _mostly_ordered(lines: Sequence[Sequence[Cell]], numerals: Numerals) -> bool:
    columns = [_values(cells, numerals) for cells in lines]
    return 2 * sum(len(x) > 1 and sorted(x) in (x, x[::-1]) for x in columns) > len(lines)


def _text_columns(grid: Grid, plan: Plan) -> list[int]:
    """Unused columns that hold words, or whose header says that they identify a table."""
    found = []
    for j in sorted(set(range(len(plan.header))) - plan.used):
        texts = [
            x
            for row in plan.rows[: 20 * _SAMPLE : 1 + len(plan.rows) // 100]
            if not is_blank(x := grid.text(row, j))
        ]
        if texts and (
            words.is_identifier(plan.name(j)) or 2 * sum(map(is_number, texts)) <= len(texts)
        ):
            found.append(j)
    return found


def _by_columns(grid: Grid, plan: Plan, options: Options) -> list[int]:
    return [j for name in options.by_columns for j in plan.locate(grid, name).columns]


def _scalar_areas(grid: Grid, plan: Plan, options: Options, across: bool) -> dict[str, int | Cell]:
    """The column of the overall mean and of the median; or the figure, if the user gave one."""
    found: dict[str, int | Cell] = {}
    for name, given in (("overall mean", options.overall_mean), ("median", options.median)):
        if given is None:
            continue
        if is_number(str(given)) and not is_range(str(given)):
            found[name] = Cell(str(given), -1, 0)
        elif (area := plan.locate(grid, str(given))).rows and len(area.rows or ()) == 1:
            found[name] = grid.cell((area.rows or [0])[0], area.columns[0])
        else:
            found[name] = area.columns[0]
    if "overall mean" not in found and (across or "fractile" in plan.areas):
        means = [
            j for j, x in enumerate(plan.header) if words.role(x) == "mean" and j not in plan.used
        ]
        if len(means) == 1:
            found["overall mean"] = means[0]
    return found


def _scalars(grid: Grid, where: dict[str, int | Cell], rows: Sequence[int]) -> dict[str, Cell]:
    found = {}
    for name, place in where.items():
        if isinstance(place, Cell):
            found[name] = place
        else:
            cells = (grid.cell(row, place) for row in rows)
            found[name] = next((c for c in cells if c.text), grid.cell(rows[0], place))
    return found


def _mismatch(role: str, area: Area, plan: Plan) -> InputError:
    return InputError(
        f"the {_ROLE_NAMES.get(role, role)} in {_where(plan, area)} and the incomes in "
        f"{_where(plan, plan.income)} do not have the same shape; give one figure for each group"
    )


def _across(grid: Grid, plan: Plan, options: Options, numerals: Numerals) -> Iterator[Cutout]:
    names = [plan.name(j) for j in plan.income.columns]
    _check_numbering(names)
    labels = _by_columns(grid, plan, options) or _text_columns(grid, plan)
    if not labels and 0 not in plan.used and len(plan.rows) > 1:
        labels = [0]
    titles = [plan.label(j) for j in labels]
    scalars = _scalar_areas(grid, plan, options, across=True)
    all_rows = plan.income.rows or plan.rows
    for role, area in plan.areas.items():
        missing = len(names) - len(area.columns)
        if missing not in (0, role in ("upper", "lower")) or len(area.rows or [0]) not in (
            1,
            len(all_rows),
        ):
            raise _mismatch(role, area, plan)
    areas = plan.areas
    if "income" in areas and _are_shares(grid, plan, numerals):
        areas = {"share" if role == "income" else role: area for role, area in areas.items()}
    for row in _without_sum(grid, plan, numerals):
        columns = {}
        for role, area in areas.items():
            at = row if area.rows is None else area.rows[(row - all_rows[0]) % len(area.rows)]
            cells = [grid.cell(at, j) for j in area.columns]
            blank = [Cell("", at, 0)] * (len(names) - len(cells))
            columns[role] = blank + cells if role == "lower" else cells + blank
        texts = {title: str(grid.text(row, j)) for title, j in zip(titles, labels)}
        yield Cutout(texts, names, columns, _scalars(grid, scalars, [row]), across=True)


def _values(cells: Sequence[Cell], numerals: Numerals) -> list[Number]:
    """The figures that can be read, for a guess at the layout. Errors come later."""
    try:
        return [x.value for x in numerals.column(cells, "") if x]
    except InputError:
        return []


def _are_shares(grid: Grid, plan: Plan, numerals: Numerals) -> bool:
    """If most rows sum to 1 or 100, one that does not is a fault, and not a row of means."""
    rows = ([grid.cell(row, j) for j in plan.income.columns] for row in plan.rows[:_SAMPLE])
    sums = [sum(values) for cells in rows if (values := _values(cells, numerals))]
    return 2 * sum(bool(fitting_whole(x, 2)) for x in sums) > len(sums)


def _without_sum(grid: Grid, plan: Plan, numerals: Numerals) -> list[int]:
    """A last row called "Total" is a table of its own, unless it adds up the rows above."""
    *others, last = plan.rows
    if len(others) > 1 and any(map(words.is_total, grid.rows[last])):
        column = _values([grid.cell(row, plan.income.columns[-1]) for row in plan.rows], numerals)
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


def _down(grid: Grid, plan: Plan, options: Options) -> Iterator[Cutout]:
    texts = _text_columns(grid, plan)
    by = _by_columns(grid, plan, options)
    by = by or _repeating(grid, plan, [j for j in texts if words.is_identifier(plan.name(j))])
    free = sorted(set(range(len(plan.header))) - plan.used - set(by))
    edges = [area.columns[0] for role, area in plan.areas.items() if role in ("bracket", "upper")]
    naming = [
        j for j in free if j in texts or j == 0 or words.is_group_header(plan.name(j))
    ] + edges
    scalars = _scalar_areas(grid, plan, options, across=False)
    income = plan.income
    for key, rows in _split(grid, plan.rows, by).items():
        if len(rows) == 1 < len(plan.rows) and any(map(words.is_total, key)):
            plan.remarks.append(f"left out row {rows[0] + 1}, which is a total")
            continue
        labels = {plan.label(j): text for j, text in zip(by, key)}
        names = [_group_name(grid, row, naming) for row in rows] if naming else [""] * len(rows)
        for position, column in enumerate(income.columns):
            columns = {}
            for role, area in plan.areas.items():
                if len(area.columns) not in (1, len(income.columns)):
                    raise _mismatch(role, area, plan)
                j = area.columns[position % len(area.columns)]
                columns[role] = _aligned(grid, plan, role, j, rows)
            title = (
                {"column": plan.name(column) or letters(column)} if len(income.columns) > 1 else {}
            )
            yield Cutout(labels | title, names, columns, _scalars(grid, scalars, rows))


def _group_name(grid: Grid, row: int, columns: Sequence[int]) -> str:
    """The most telling of the row's texts."""
    texts = [text for j in columns if (text := grid.text(row, j))]
    telling = (x for x in texts if not x.isdigit() and (words.is_total(x) or words.is_group(x)))
    return next(telling, texts[0] if texts else "")


def _aligned(grid: Grid, plan: Plan, role: str, column: int, rows: Sequence[int]) -> list[Cell]:
    """A role's cells beside the incomes. Edges may cover only some of their rows."""
    own, theirs = plan.areas[role].rows, plan.income.rows or plan.rows
    if own is None or len(own) == len(theirs):
        shift = 0 if own is None else own[0] - theirs[0]
        return [grid.cell(min(row + shift, len(grid.rows) - 1), column) for row in rows]
    if role not in ("upper", "lower") or not theirs[0] <= own[0] <= own[-1] <= theirs[-1]:
        raise _mismatch(role, plan.areas[role], plan)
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
