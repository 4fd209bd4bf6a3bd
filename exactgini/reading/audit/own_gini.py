"""Check the bounds against the Gini coefficients that the file itself gives."""

from collections.abc import Iterator, Sequence

from ...arithmetic import Number, decimal, ratio
from ...errors import InputError
from ..candidate import MOST_AUDITED, Candidate, bounds_of
from ..cut.raw_table import RawTable
from ..grid import Series, runs
from ..words import vocabulary as words

_FARTHEST_ROW = 40
_MOST_ROWS = 20_000
_MOST_SLACK = ratio(1, 200)


def lies_inside(candidate: Candidate) -> str | None:
    found = list(verdicts(candidate).values())
    return _tally(found) if 2 * found.count(None) < len(found) else None


def notes(candidate: Candidate) -> list[str]:
    found = list(verdicts(candidate).values())
    if not found or lies_inside(candidate):
        return []
    return [_tally(found) + (f" (of the first {MOST_AUDITED:,})" if candidate.is_long else "")]


def _tally(found: list[str | None]) -> str:
    count = f"{found.count(None):,} of {len(found):,} {'table' if len(found) == 1 else 'tables'}"
    return f"the file's own Gini coefficient lies inside the bounds for {count}"


def verdicts(candidate: Candidate) -> dict[int, str | None]:
    """Compare each table's bounds with the Gini coefficient that the file gives for it.

    The result maps the number of each table that can be compared to a warning, or to None if the
    coefficient lies inside the bounds.
    """
    if candidate.gini_verdicts is None:
        candidate.gini_verdicts = dict(_verdicts(candidate))
    return candidate.gini_verdicts


def _verdicts(candidate: Candidate) -> Iterator[tuple[int, str | None]]:
    reading, grid = candidate.reading, candidate.sheet.grid
    columns = [j for j in (*reading.unused, *reading.by) if words.names_gini(reading.header[j])]
    rows = _gini_rows(candidate)
    for number, (raw, table) in enumerate(candidate.built(MOST_AUDITED) if columns or rows else ()):
        cells = [grid.series(raw.rows[:_FARTHEST_ROW], [j]) for j in columns]
        cells += [grid.series([row], raw.columns) for row in _rows_of(candidate, raw, rows)]
        published = [x for series in cells for x in _coefficients(candidate, series)]
        if table.data is None or not published:
            continue
        lower, upper = (x or 0 for x in bounds_of(table))
        miss, gini = min((max(lower - x, x - upper) - radius, x) for x, radius in published)
        if miss > 0 and miss > _slack(candidate, raw):
            which = ", ".join(f"{name}={x}" for name, x in raw.labels.items()) or "the table"
            text = f"the file's own Gini coefficient for {which}, {decimal(gini, 3)}, lies outside"
            yield number, f"{text} the bounds; its groups may be ranked by another income"
        elif upper != 1:  # that confirms nothing
            yield number, None


def _gini_rows(candidate: Candidate) -> list[int]:
    """Return the rows that are named as Gini coefficients, if each table is a column."""
    reading, grid = candidate.reading, candidate.sheet.grid
    if reading.across or len(grid.rows) > _MOST_ROWS:
        return []
    first = min(reading.main_area.columns)
    return [
        row
        for row, cells in enumerate(grid.rows)
        if words.names_gini(" ".join(cells[:first])) and "rse" not in "".join(cells[:first]).lower()
    ]


def _rows_of(candidate: Candidate, table: RawTable, rows: Sequence[int]) -> list[int]:
    """Return those ``rows`` of Gini coefficients that belong to this table.

    Where labels part the tables, a row must have the table's labels. Otherwise it must be near the
    table, and no nearer to another block of the same kind of figures.
    """
    reading, grid = candidate.reading, candidate.sheet.grid
    if reading.by and rows:
        own = [grid.rows[table.rows[0]][j] for j in reading.by]
        return [row for row in rows if [grid.rows[row][j] for j in reading.by] == own]
    blocks = runs(reading.main_areas[table.role].rows) if rows else []
    near = [row for row in rows if _distance(row, table.rows) <= _FARTHEST_ROW]
    return [r for r in near if _distance(r, table.rows) <= min(_distance(r, x) for x in blocks)]


def _distance(row: int, block: Sequence[int]) -> int:
    return max(block[0] - row, row - block[-1], 0)


def _coefficients(candidate: Candidate, series: Series) -> list[tuple[Number, Number]]:
    """Return the possible values of a printed Gini coefficient, each with its rounding error.

    The list is empty unless the cells hold one value for the whole table. A value above 1 may be a
    percentage.
    """
    if len(set(series.texts) - {""}) != 1:
        return []
    try:
        printed = candidate.sheet.numerals.column(Series([max(series.texts)]), "")
    except InputError:
        return []
    (value,), radius = printed.values, printed.half_unit
    if printed.blanks or not 0 < value <= 100:
        return []
    as_percentage = ratio(value, 100), ratio(radius, 100)
    as_fraction = value, min(radius, ratio(1, 20))
    if value > 2 or printed.is_percent:
        return [as_percentage]
    return [as_fraction, as_percentage] if value > 1 else [as_fraction]


def _slack(candidate: Candidate, table: RawTable) -> Number:
    """Estimate how far the rounding of the table's own figures could move the bounds."""
    try:
        printed = candidate.sheet.numerals.column(table.series_of[table.role], "")
    except InputError:
        return _MOST_SLACK
    whole = sum(printed.values)
    rounding = len(printed.values) * printed.half_unit
    return min(ratio(rounding, whole), _MOST_SLACK) if whole > 0 else 0
