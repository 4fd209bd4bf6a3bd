"""Complete a reading that has a table in each row.

This adds the tables' labels, and the sizes and edges that stand in other columns or in a row of
their own.
"""

from dataclasses import replace

from ...grid import Area
from ...reading import Reading
from ...sheet import Columns, Sheet
from ...words import headers, names
from ...words import vocabulary as words

_MOST_NAMED_ROWS = 200


def added(sheet: Sheet, reading: Reading) -> Reading:
    """Add labels, sizes, edges and an overall mean to a reading with a table in each row."""
    if not reading.across:
        return reading
    if reading.has_incomes and not reading.is_ranged:
        reading = _with_sets(reading)
    if not reading.options["by"]:
        reading = _with_labels(sheet, reading)
    means = [j for j in reading.unused if words.role(reading.header[j]) == "mean"]
    if len(means) == 1 and not reading.has("mean", "overall_total"):
        reading = reading.with_columns("overall_mean", means)
    if len(reading.by) == 1 and len(reading.main_areas) == 1 and reading.has_incomes:
        return _with_a_row_of_sizes(sheet, _without_a_total_row(sheet, reading))
    return reading


def _with_sets(reading: Reading) -> Reading:
    """Add numbered sets of columns as sizes or edges, such as n1 to n5 beside incomes q1 to q5."""
    for stem, family in headers.numbered_sets(reading.header).items():
        if not set(family) <= set(reading.unused):
            continue
        missing = len(reading.main_area.columns) - len(family)
        is_size = words.role(stem) in words.SIZES[:2] or words.subject(stem) == "population"
        is_edge = words.subject(stem) == "edge" and names.parts_of(stem) not in (None, 100)
        if is_size and missing == 0:
            reading = reading.with_columns("population", family)
        elif is_edge and missing in (0, 1):
            reading = reading.with_columns("lower_edge" if "lower" in stem else "edge", family)
    return reading


def _with_labels(sheet: Sheet, reading: Reading) -> Reading:
    by = list(filter(Columns(sheet, reading).is_label, reading.unused))
    if not by and 0 in reading.unused and len(reading.main_area.rows) > 1:
        by = [0]
    return replace(reading, by=by)


def _with_rows(reading: Reading, rows: list[int]) -> Reading:
    main_area = Area(rows, reading.main_area.columns)
    return replace(reading.with_cells(**{reading.role: main_area}), is_ranged=True)


def _without_a_total_row(sheet: Sheet, reading: Reading) -> Reading:
    rows, columns = reading.main_area
    if len(rows) < 3 or not words.is_total(sheet.grid.rows[rows[-1]][reading.by[0]]):
        return reading
    last = sheet.figures(rows, columns[-1:])
    if not last or 2 * last[-1] != sum(last):
        return reading
    note = f"left out row {rows[-1] + 1}, which is a total"
    return _with_rows(reading, list(rows[:-1])).noting(note)


def _with_a_row_of_sizes(sheet: Sheet, reading: Reading) -> Reading:
    """Take a row such as "Households" as the sizes for the other rows, such as "Mean income"."""
    rows, columns = reading.main_area
    if len(rows) > _MOST_NAMED_ROWS:
        return reading
    sizes = [row for row in rows if _names_sizes(sheet.grid.rows[row][reading.by[0]])]
    if len(sizes) in (0, len(rows)):
        return reading
    reading = _with_rows(reading, [row for row in rows if row not in sizes])
    if reading.options.get("population") is not None:
        return reading
    reading = reading.with_cells(population=Area(sizes[:1], columns))
    return reading.doubting("several rows hold group sizes") if len(sizes) > 1 else reading


def _names_sizes(label: str) -> bool:
    is_a_word = len(label) > 3 or not label.isascii()  # and no code, such as N for north
    return is_a_word and words.role(label) in words.SIZES[:2]
