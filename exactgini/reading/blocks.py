"""A table a column, found by its group names alone: "Lowest quintile" and so on down the side."""

from collections.abc import Iterator

from . import headers
from . import vocabulary as words
from .grid import Cutout, Grid, Strip, letters
from .numerals import is_number

_NAME_COLUMNS = 4


def cut(grid: Grid) -> tuple[list[Cutout], list[str]]:
    for column in range(_NAME_COLUMNS):
        rows = [row for row in range(len(grid.rows)) if grid.filled(row)]
        names = _names(grid, rows, column)
        runs = [[rows[i] for i in run] for run in headers.group_runs(names)]
        named = dict(zip(rows, names))
        left_out: set[int] = set()
        tables = [t for run in runs for t in _block(grid, run, runs[0][0], column, named, left_out)]
        if tables:
            places = ", ".join(headers.span([column], run) for run in runs[:4])
            remarks = [f"a table a column: groups named in {places}{', …' * (len(runs) > 4)}"]
            if left_out:
                skipped = ", ".join(map(letters, sorted(left_out)))
                remarks.append(
                    f"left out margins of error, changes or thresholds in columns {skipped}"
                )
            return tables, remarks
    raise headers.not_found(grid, [])


def _names(grid: Grid, rows: list[int], column: int) -> list[str]:
    """The column's text, with bare numbers named after a header such as "Decile"."""
    names, unit = [], ""
    for row in rows:
        text = grid.text(row, column)
        unit = text if words.is_group_header(text) else unit
        names.append(words.as_group(text, unit))
    return names


def _block(
    grid: Grid, rows: list[int], top: int, side: int, names: dict[int, str], left_out: set[int]
) -> Iterator[Cutout]:
    band = [r for r in range(top - 1, -1, -1) if len(grid.filled(r)) > 1 or grid.text(r, side + 1)]
    band = [r for r in band if not words.is_total(grid.text(r, side))][:3]
    sections = []
    for row in range(rows[0] - 1, -1, -1):
        if len(grid.filled(row)) > 1:
            break
        sections += grid.filled(row)
    section = ": ".join(reversed(sections))
    labels = {"section": section} if section else {}
    for j in range(side):
        labels[(grid.text(band[0], j) if band else "") or letters(j)] = str(grid.text(rows[0], j))
    unit = grid.text(band[0], side) if band else ""
    titles = {
        j: headers.title(grid, band, j) or letters(j)
        for j in range(side + 1, max(len(grid.rows[row]) for row in rows))
        if any(is_number(grid.text(row, j)) for row in rows)
    }
    left_out.update(j for j, title in titles.items() if words.is_derived(title))
    sizes = {
        role: Strip(grid, j, rows)
        for j, title in titles.items()
        if (role := words.role(title)) and role.startswith("population")
    }
    for j, title in titles.items():
        if j not in left_out and words.role(title) not in sizes:
            spoken = (words.role_in(text) for text in (title, section))
            role = next((x for x in spoken if x in ("mean", "share", "L")), "income")
            columns = {role: Strip(grid, j, rows), **sizes}
            yield Cutout(
                labels | {"column": title}, [names[row] for row in rows], columns, unit=unit
            )
