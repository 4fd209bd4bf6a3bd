"""Read microdata: files with one person or one household in each row."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ..arithmetic import Number
from ..errors import InputError, quoted
from .grid import Grid, is_range, letters
from .sheet import Sheet
from .words import body, headers, labels, names
from .words.numerals import is_blank, is_number


class Sample(NamedTuple):
    labels: dict[str, str]
    incomes: list[Number]
    weights: list[Number] | None


class MicrodataOptions(NamedTuple):
    """This class holds the options of ``exactgini gini`` that say which columns and rows
    to read.
    """

    income: str | None
    weight: str | None = None
    by: Sequence[str] = ()
    skip_missing: bool = False


def samples(sheet: Sheet, asked: MicrodataOptions, notes: list[str]) -> Iterator[Sample]:
    """Yield the incomes and weights for each combination of labels in the --by columns.

    A blank label counts as a label of its own.
    """
    grid = sheet.grid
    top, header = _header(grid, asked)
    own = 0 if asked.income is None else _column(grid, header, asked.income)
    weight = _column(grid, header, asked.weight) if asked.weight else None
    rows = _without_summaries(grid, _rows(grid, top, own, asked, notes), notes)
    if empty := rows[-1] + 1 - rows[0] - len(rows):
        notes.append(f"passed over {empty:,} rows without figures between the others")
    if asked.skip_missing:
        rows = _with_an_income(grid, rows, own, notes)
    incomes = _figures(sheet, rows, own, "income")
    weights = None if weight is None else _figures(sheet, rows, weight, "weight")
    columns = [_column(grid, header, name) for name in asked.by]
    for key, members in _parts(grid, rows, columns, notes).items():
        named = dict(zip((header[j] or letters(j) for j in columns), key))
        own_weights = weights and [weights[i] for i in members]
        yield Sample(named, [incomes[i] for i in members], own_weights)


def _header(grid: Grid, asked: MicrodataOptions) -> tuple[int, list[str]]:
    if not any(map(any, grid.rows)):
        raise InputError("the file is empty")
    if asked.income is None and grid.width > 1:
        raise InputError("name the column of incomes with --income")
    wanted = [x for x in (asked.income, asked.weight, *asked.by) if x and not is_range(x)]
    found = headers.find(grid, wanted, False)
    if found is None:
        raise headers.no_such_column(grid, wanted)
    return found


def _rows(
    grid: Grid, top: int, own: int, asked: MicrodataOptions, notes: list[str]
) -> Sequence[int]:
    """Return the rows that hold people, leaving out the header and notes."""
    if asked.income and is_range(asked.income):
        return grid.area(asked.income).rows
    if asked.income is None and is_number(grid.rows[top][0]):  # one column, with no header
        return [r for r, cells in enumerate(grid.rows) if cells[0]]
    rows, passed = body.required_rows(grid, top, [own])
    if fault := body.too_long(grid, top, rows):
        raise InputError(fault)
    notes += passed
    return rows


def _without_summaries(grid: Grid, rows: Sequence[int], notes: list[str]) -> Sequence[int]:
    for end, rest in ((-1, slice(-1)), (0, slice(1, None))):
        while len(rows) > 1 and _is_summary(grid, rows, rows[end]):
            notes.append(f"left out row {rows[end] + 1}, which is a total or another statistic")
            rows = rows[rest]
    return rows


def _is_summary(grid: Grid, rows: Sequence[int], row: int) -> bool:
    """Tell whether a row is a summary, by a name such as "Total" or "Mean".

    A name that other rows share is a label, and does not count.
    """
    cells = grid.rows[row]
    named = (j for j, x in enumerate(cells) if x and names.parse(x).kind in ("total", "statistic"))
    return any(grid.down(rows, j).count(cells[j]) == 1 for j in named)


def _with_an_income(grid: Grid, rows: Sequence[int], own: int, notes: list[str]) -> list[int]:
    kept = [row for row in rows if not is_blank(grid.rows[row][own])]
    if not kept:
        raise InputError("every income is missing")
    notes.append(
        f"skipped {len(rows) - len(kept):,} of {len(rows):,} rows, whose income is missing"
    )
    return kept


def _parts(
    grid: Grid, rows: Sequence[int], columns: Sequence[int], notes: list[str]
) -> dict[labels.Key, list[int]]:
    """Map each combination of labels to the positions in ``rows`` that have it.

    Two spellings of a label count as one.
    """
    spellings: dict[labels.Key, list[int]] = {}
    for i, row in enumerate(rows):
        spellings.setdefault(tuple(grid.rows[row][j] for j in columns), []).append(i)
    for key, usual in labels.respelled(spellings).items():
        labels.merge(spellings, key, usual, notes)
    return spellings


def _column(grid: Grid, header: Sequence[str], name: str) -> int:
    found = grid.area(name).columns if is_range(name) else headers.matching(header, name)
    if len(found) > 1:
        raise InputError(f"{quoted(name)} names {len(found)} columns; give one, or its cell range")
    return found[0]


def _figures(sheet: Sheet, rows: Sequence[int], column: int, what: str) -> list[Number]:
    """Return a column's numbers. Refuse a blank cell or a negative weight."""
    series = sheet.grid.series(rows, [column])
    printed = sheet.numerals.column(series, what)
    if printed.blanks:
        way_out = "leave them out with --skip-missing" if what == "income" else "remove those rows"
        raise InputError(
            f"the {what} is missing in {series.place(printed.blanks[0])}, and in "
            f"{len(printed.blanks):,} rows in all; fill them in, or {way_out}"
        )
    if what == "weight" and (least := min(printed.values)) < 0:
        raise InputError(f"the weight in {series.place(printed.values.index(least))} is negative")
    return printed.values
