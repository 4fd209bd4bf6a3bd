"""Find the rows and columns that a reading leaves unused, and write the notes about them."""

import re
from collections.abc import Iterator
from itertools import groupby

from ...errors import listing, quoted
from ..candidate import Candidate
from ..grid import runs
from ..words import headings, labels, names
from ..words import vocabulary as words
from ..words.headers import is_data
from ..words.numerals import is_number

_MOST_ROWS = 100_000


def numeric_columns(candidate: Candidate) -> list[int]:
    """Return the unused columns of figures, apart from labels and row numbers."""
    look = candidate.columns
    return [
        j
        for j in candidate.reading.unused
        if look.is_numeric(j) and not look.is_identifier(j) and not _is_a_numbering(candidate, j)
    ]


def _is_a_numbering(candidate: Candidate, column: int) -> bool:
    is_known = words.role(candidate.reading.header[column])
    return not is_known and labels.is_counter(candidate.columns.texts(column))


def unexplained_columns(candidate: Candidate) -> list[int]:
    """Return the unused columns of figures whose headers do not explain them.

    A header explains its column if it names a statistic that income tables are known to carry.
    """
    header = candidate.reading.header
    return [
        j
        for j in numeric_columns(candidate)
        if not (words.role(header[j]) or words.names_gini(header[j]) or words.is_dated(header[j]))
        and words.subject(header[j]) in (None, "population", "share")
        and not re.search(r"\d ?/ ?\w?\d", header[j])  # a ratio, as P90/P10
    ]


def where(candidate: Candidate, column: int) -> str:
    return quoted(candidate.reading.label(column))


def rows_beside(candidate: Candidate) -> list[int]:
    """Return the unused rows of figures that lie just above or below a block of groups."""
    reading, grid = candidate.reading, candidate.sheet.grid
    if reading.across or not reading.is_ranged or len(reading.main_area.rows) > _MOST_ROWS:
        return []
    used = {row for area in reading.areas.values() for row in area.rows}
    used.update(headings.over_first_row(grid, reading.main_area).band)
    touching = {row for run in runs(reading.main_area.rows) for row in (run[0] - 1, run[-1] + 1)}
    return [
        row
        for row in sorted(touching - used)
        if 0 < row < len(grid.rows)
        and is_data([grid.rows[row][j] for j in reading.main_area.columns])
    ]


def row_name(candidate: Candidate, row: int) -> str:
    stub = candidate.sheet.grid.rows[row][: min(candidate.reading.main_area.columns)]
    return next((x for x in stub if x and not is_number(x)), "")


def notes(candidate: Candidate) -> list[str]:
    """Return notes on whatever the reading left out that could matter to the user."""
    found = []
    if titles := [where(candidate, j) for j in _columns_that_could_matter(candidate)]:
        found.append(f"did not use the figures under {listing(titles, 6)}")
    for row in rows_beside(candidate)[:3]:
        name = row_name(candidate, row)
        if name and not names.parse(name).kind and words.subject(name) != "other":
            found.append(f"did not use row {row + 1} ({quoted(name)}), which touches the table")
    rows = sorted(candidate.sheet.grid.hidden_rows.intersection(candidate.reading.all_rows))
    if hidden := listing([str(row + 1) for row in rows], 8):
        found.append(f"the sheet hides the rows {hidden}, as a filter does; they were read too")
    if _has_repeating_labels(candidate):
        found.append("some labels repeat from row to row; if they part tables, give --by")
    return found


def _columns_that_could_matter(candidate: Candidate) -> Iterator[int]:
    """Yield the unused columns that deserve a note.

    Columns that are headed as other statistics or as other groups do not.
    """
    reading = candidate.reading
    if reading.is_ranged and reading.has_incomes and not reading.across:
        return  # other columns beside a range are other tables
    for j in numeric_columns(candidate):
        title = reading.header[j]
        is_statistic = words.subject(title) in ("error", "other")
        if not names.is_ranked(title) and (not is_statistic or words.key(title).startswith("mean")):
            yield j


def _has_repeating_labels(candidate: Candidate) -> bool:
    reading, first = candidate.reading, candidate.outlines[0]
    if reading.across or reading.options["by"] or first.groups.spans or not reading.has_incomes:
        return False
    for j in (*reading.unused, *reading.columns_of("group")):
        texts = candidate.sheet.grid.down(first.rows, j)
        changes = len(list(groupby(texts)))
        if 1 < changes <= len(texts) // 2 and all(texts) and not candidate.columns.is_numeric(j):
            return True
    return False
