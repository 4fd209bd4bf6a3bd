"""Complete a reading that has no incomes.

This adds the edges from the brackets' names, and an overall mean.
"""

from ....errors import quoted
from ...grid import Area, Series, runs
from ...options import EDGES, ERRORS, OVERALL
from ...reading import Reading
from ...sheet import Sheet
from ...words import headings, names
from ...words import vocabulary as words

_SAMPLE, _NEAR = 50, 3


def added(sheet: Sheet, reading: Reading) -> Reading:
    if reading.has_incomes:
        return reading
    if reading.role == "population":
        reading = _without_a_total(sheet, _with_edges(sheet, reading))
    if not reading.across and not reading.has(*OVERALL):
        reading = _with_a_row_of_means(sheet, reading)
    return reading


def _with_edges(sheet: Sheet, reading: Reading) -> Reading:
    if reading.has(*EDGES):
        return reading
    group = reading.areas.get("group")
    if group is None and reading.across:
        band = headings.over_first_row(sheet.grid, reading.main_area).band
        row = band[0] if band and reading.is_ranged else reading.header_row
        group = Area([row], reading.main_area.columns)
    return reading.with_cells(edge=group) if group else reading


def _without_a_total(sheet: Sheet, reading: Reading) -> Reading:
    """Return the reading without a column that is the sum of the others and has no edge."""
    listed, (rows, own) = reading.cells.get("edge"), reading.main_area
    if not (reading.across and isinstance(listed, Series) and len(own) == len(listed.texts) + 2):
        return reading
    sample = [x for row in rows[:_SAMPLE] if len(x := sheet.figures([row], own)) == len(own)]
    for i in (0, -1):
        if sample and all(2 * x[i] == sum(x) for x in sample):
            note = f"left out {quoted(reading.label(own[i]))}, the total of the others"
            kept = {
                role: Area(x.rows, [j for j in x.columns if j != x.columns[i]])
                for role, x in reading.areas.items()
                if role in ("population", *ERRORS) and len(x.columns) == len(own)
            }
            return reading.with_cells(**kept).noting(note)
    return reading


def _with_a_row_of_means(sheet: Sheet, reading: Reading) -> Reading:
    """Return the reading with an overall mean from a row near the counts, if there is one."""
    group, (rows, own) = reading.columns_of("group"), reading.main_area
    if not group or reading.by or len(runs(rows)) > 1:
        return reading
    near = range(max(rows[0] - _NEAR, 0), min(rows[-1] + _NEAR + 1, len(sheet.grid.rows)))
    texts = zip(near, sheet.grid.down(near, group[0]))
    means = [
        r for r, x in texts if names.parse(x).kind == "statistic" and words.subject(x) == "mean"
    ]
    if len(means) != 1:
        return reading
    note = f"took the overall mean from row {means[0] + 1}"
    return reading.with_cells(overall_mean=Area(means, own)).noting(note)
