"""Cutting a grid into tables, whichever way they lie."""

from collections.abc import Sequence

from ..errors import InputError
from . import across, blocks, down, group_names, headers, plans
from . import vocabulary as words
from .figures import fitting_whole
from .grid import Cell, Cutout, Grid
from .numerals import Numerals
from .options import Options
from .plans import ROLE_NAMES, Plan

_SAMPLE = 30


def cut(grid: Grid, options: Options, numerals: Numerals) -> tuple[list[Cutout], list[str]]:
    """The tables, and how they were found: one phrase, then further remarks."""
    if not any(map(any, grid.rows)):
        raise InputError("the file is empty")
    plan = plans.make(grid, options)
    tables, how = blocks.cut(grid) if plan is None else _by_plan(grid, plan, options, numerals)
    if options.cumulative:
        tables = [table.renamed(plans.RUNNING) for table in tables]
    elif _are_shares([table for table in tables[:_SAMPLE] if "income" in table.columns], numerals):
        tables = [table.renamed({"income": "share"}) for table in tables]
    return tables, how


def _are_shares(tables: Sequence[Cutout], numerals: Numerals) -> bool:
    """If half the tables sum to 1 or 100, one that does not is faulty, and not a table of means."""
    columns = (group_names.without_other_rows(table, []).columns["income"] for table in tables)
    sums = [sum(values) for cells in columns if (values := numerals.readable(cells))]
    return 2 * sum(bool(fitting_whole(x, 2)) for x in sums) >= len(sums) > 0


def _by_plan(
    grid: Grid, plan: Plan, options: Options, numerals: Numerals
) -> tuple[list[Cutout], list[str]]:
    in_rows = _groups_run_across(grid, plan, options, numerals)
    tables = list(
        across.cut(grid, plan, options, numerals) if in_rows else down.cut(grid, plan, options)
    )
    if not tables:
        raise InputError("the file holds only totals, and no groups")
    if in_rows:
        layout = "a table a row"
    else:
        layout = "a table a column" if len(plan.income.columns) > 1 else "a group a row"
    roles = ", ".join(f"{ROLE_NAMES.get(r, r)} from {plan.where(a)}" for r, a in plan.areas.items())
    if plan.passed_over:
        rows = ", ".join(str(row + 1) for row in plan.passed_over[:3])
        rest = f" and {len(plan.passed_over) - 3} more" * (len(plan.passed_over) > 3)
        roles += f"; passed over the text in row{'s' * (len(plan.passed_over) > 1)} {rows}{rest}"
    return tables, [f"{layout}: {roles}", *plan.remarks]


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
    columns = [numerals.readable(cells) for cells in lines]
    return 2 * sum(len(x) > 1 and sorted(x) in (x, x[::-1]) for x in columns) > len(lines)
