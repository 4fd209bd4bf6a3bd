"""Finding tables by what stands down the side: group names, or the names of quantities."""

import re
from collections.abc import Mapping, Sequence

from ...errors import InputError
from ..grid import Area, Grid, is_range, runs
from ..layout import Layout
from ..options import Options
from ..words import headers, names
from ..words import vocabulary as words
from ..words.numerals import Numerals, is_number
from . import doubts

_NAME_COLUMNS = 12


def _named_rows(grid: Grid, column: int) -> list[int]:
    """Rows with figures in runs of group names. Under a header such as "Decile", 3 is a name."""
    found: list[list[int]] = [[]]
    counts = False
    for row, cells in enumerate(grid.rows):
        name = names.parse(cells[column])
        counts = counts or names.heads_groups(cells[column])
        is_point = name.kind == "point" and (counts or found[-1])
        if (
            name.kind in names.RANKED
            or name.kind == "part"
            or is_point
            or (counts and name.kind == "number" and name.value <= 100)
        ):
            found[-1] += [row] * (len(grid.filled(row)) > 1 or bool(found[-1]))
        elif any(cells):
            found.append([])
    return [row for run in found if len(run) > 1 for row in run]


def find(grid: Grid, named: Mapping[str, str], options: Options, notes: list[str]) -> Layout | None:
    """Each column of figures beside group names is a table, unless its titles speak against it."""
    sides: Sequence[int] = range(min(grid.width, _NAME_COLUMNS))
    if "group" in named:
        found = [headers.matching(row, named["group"]) for row in grid.rows[:50]]
        sides = (
            grid.area(named["group"]).columns
            if is_range(named["group"])
            else next(filter(None, found), [])
        )
    rows, side = max(
        ((_named_rows(grid, j), j) for j in sides), key=lambda x: len(x[0]), default=([], 0)
    )
    figures = [
        j for j in range(side + 1, grid.width) if any(is_number(grid.rows[r][j]) for r in rows)
    ]
    if not figures:
        return None
    above = headers.above(grid, Area(rows, figures))
    header = above[rows[0]].header(grid)
    taken = {j for x in (*named.values(), *options["by"]) for j in headers.matching(header, x)}
    figures = [
        j
        for j in figures
        if j not in taken
        and (not words.is_identifier(header[j]) or any(map(str.isdigit, header[j])))
    ]
    blocks: dict[str, tuple[list[int], set[int]]] = {}
    for run in runs(rows):
        said = {j: doubts.subject(grid, above[run[0]], j, side) for j in figures}
        own = {j: words.subject(above[run[0]].title(grid, j)) for j in figures}
        if {"mean", "share"} & set(own.values()):  # then a column that says nothing is no income
            said |= {
                j: "other" for j in figures if not own[j] and not re.search(r"\d{4}", header[j])
            }
        for subject in dict.fromkeys(said.values()):
            columns = [j for j in figures if said[j] == subject]
            if subject in (None, *headers.INCOME_ROLES) or (
                subject == "population" and not any(words.role(header[j]) for j in columns)
            ):
                block = blocks.setdefault(subject or "income", ([], set()))
                block[0].extend(run)
                block[1].update(columns)
            elif not (subject == "population" and len(columns) == 1):
                notes.append(doubts.aside(Area(run, columns), subject))
    areas = {
        subject: Area(own_rows, sorted(columns)) for subject, (own_rows, columns) in blocks.items()
    }
    sizes = areas.pop("population", None)
    kinds = {"income": "L"} if list(areas) == ["L"] else {}
    if "L" in areas and not kinds:
        notes.append(doubts.aside(areas.pop("L"), "L"))
    if not areas:
        why = f"{notes[0]}. " if notes else ""
        raise InputError(f"{why}{headers.not_found(grid, [])}")
    layout = Layout(
        {words.OPTIONS.get(x, x): area for x, area in areas.items()}, header, True, kinds=kinds
    )
    used = sorted({row for area in areas.values() for row in area.rows})
    layout.cells["group"] = Area(layout.lead.rows if len(areas) == 1 else used, [side])
    if sizes and "population" not in options:
        layout.cells["population"] = sizes
    return layout


def sort_rows(
    grid: Grid, layout: Layout, options: Options, numerals: Numerals, notes: list[str]
) -> None:
    """Rows such as "Households" and "Mean income" are quantities of one table, not tables."""
    (role, (rows, columns)), side = *layout.leads.items(), layout.by[0]
    if len(rows) > 2 and words.is_total(grid.rows[rows[-1]][side]):
        last = numerals.readable(grid.strip(rows, columns[-1:]))
        if last and 2 * last[-1] == sum(last):
            notes.append(f"left out row {rows[-1] + 1}, which is a total")
            layout.cells[role], layout.is_ranged = Area(rows := rows[:-1], columns), True
    if len(rows) > 200:
        return
    said = {
        row: words.role(x) if len(x := grid.rows[row][side]) > 3 or not x.isascii() else None
        for row in rows
    }
    sizes = [row for row in rows if str(said[row]).startswith("population")]
    if sizes and options.get("population") is None:
        if sizes[1:] or len(rows) == 1:
            raise InputError(
                f"row {sizes[0] + 1} seems to hold group sizes; give --population and the incomes "
                "as cell ranges such as B2:F2, or --population none"
            )
        layout.cells["population"] = Area(sizes, columns)
    if sizes and len(rows) > len(sizes):
        layout.cells[role] = Area([row for row in rows if row not in sizes], columns)
        layout.is_ranged = True
