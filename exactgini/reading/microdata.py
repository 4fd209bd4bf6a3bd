"""Files with a person or a household in each row."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..arithmetic import Number
from ..errors import InputError, quoted
from .grid import Grid, is_range, letters
from .words import headers
from .words.names import parse
from .words.numerals import Numerals, is_number


class Sample(NamedTuple):
    labels: dict[str, str]
    incomes: list[Number]
    weights: list[Number] | None


def samples(
    grid: Grid,
    numerals: Numerals,
    income: str | None,
    weight: str | None,
    by: Sequence[str],
    notes: list[str],
) -> Iterator[Sample]:
    """One for each combination of labels. A blank label is a label too."""
    if not any(map(any, grid.rows)):
        raise InputError("the file is empty")
    wanted = [x for x in (income, weight, *by) if x and not is_range(x)]
    found = headers.find(grid, wanted, False)
    if found is None or (income is None and grid.width > 1):
        if income is None:
            raise InputError("name the column of incomes with --income")
        raise headers.not_found(grid, wanted)
    top, header = found
    own = 0 if income is None else _column(grid, header, income)
    if income and is_range(income):
        rows = grid.area(income).rows
    elif income is None and is_number(header[0]):
        rows = [r for r, cells in enumerate(grid.rows) if cells[0]]
    else:
        rows, passed = headers.body(grid, top, [own])
        notes += [f"passed over the text in row {row + 1}" for row in passed]
    for end in (-1, 0):
        while len(rows) > 1 and _is_summary(grid, rows, rows[end]):
            notes.append(f"left out row {rows[end] + 1}, which is a total or another statistic")
            rows = rows[:-1] if end else rows[1:]
    if empty := rows[-1] + 1 - rows[0] - len(rows):
        notes.append(f"passed over {empty:,} rows without figures between the others")
    incomes = _figures(grid, numerals, rows, own, "income")
    weights = (
        _figures(grid, numerals, rows, _column(grid, header, weight), "weight") if weight else None
    )
    columns = [_column(grid, header, name) for name in by]
    parts: dict[tuple[str, ...], list[int]] = {}
    for i, row in enumerate(rows):
        parts.setdefault(tuple(grid.rows[row][j] for j in columns), []).append(i)
    for key, members in parts.items():
        labels = dict(zip((header[j] or letters(j) for j in columns), key))
        yield Sample(
            labels, [incomes[i] for i in members], weights and [weights[i] for i in members]
        )


def _is_summary(grid: Grid, rows: Sequence[int], row: int) -> bool:
    """By a name such as "Total" or "Mean", unless other rows share it as a label."""
    named = (
        j for j, x in enumerate(grid.rows[row]) if x and parse(x).kind in ("total", "statistic")
    )
    return any(grid.down(rows, j).count(grid.rows[row][j]) == 1 for j in named)


def _column(grid: Grid, header: Sequence[str], name: str) -> int:
    found = grid.area(name).columns if is_range(name) else headers.matching(header, name)
    if len(found) > 1:
        raise InputError(f"{quoted(name)} names {len(found)} columns; give one, or its cell range")
    return found[0]


def _figures(
    grid: Grid, numerals: Numerals, rows: Sequence[int], column: int, what: str
) -> list[Number]:
    strip = grid.strip(rows, [column])
    printed = numerals.column(strip, what)
    if printed.blanks:
        raise InputError(
            f"the {what} is missing in {strip.place(printed.blanks[0])}, and in "
            f"{len(printed.blanks):,} rows in all; fill them in, or remove those rows"
        )
    if what == "weight" and (least := min(printed.values)) < 0:
        raise InputError(f"the weight in {strip.place(printed.values.index(least))} is negative")
    return printed.values
