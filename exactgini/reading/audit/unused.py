"""What a reading leaves unused, and the notes on it."""

import re
from collections.abc import Sequence
from itertools import groupby

from ...errors import listing, quoted
from ..candidate import Candidate
from ..cut.raw_table import RawTable
from ..grid import runs
from ..words import headings, labels, names
from ..words import vocabulary as words
from ..words.headers import is_data
from ..words.numerals import is_number

_MOST_ROWS = 100_000


def numeric_columns(candidate: Candidate) -> list[int]:
    """The unused columns of figures, apart from labels and numberings."""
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
    """Those whose headers name no statistic that tables of incomes are known to carry."""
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
    """The rows with figures that touch a block of groups, and are no part of the reading."""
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


def with_the_same_labels(candidate: Candidate, table: RawTable, rows: Sequence[int]) -> list[int]:
    """Those of the rows that belong to a table: a total of another year is not its own."""
    cells, by = candidate.sheet.grid.rows, candidate.reading.by
    return [row for row in rows if all(cells[row][j] in ("", cells[table.rows[0]][j]) for j in by)]


def row_name(candidate: Candidate, row: int) -> str:
    stub = candidate.sheet.grid.rows[row][: min(candidate.reading.main_area.columns)]
    return next((x for x in stub if x and not is_number(x)), "")


def notes(candidate: Candidate) -> list[str]:
    """On whatever was left out and could matter."""
    found = []
    if columns := _columns_that_could_matter(candidate):
        found.append(
            f"did not use the figures under {listing([where(candidate, j) for j in columns], 6)}"
        )
    for row in rows_beside(candidate)[:3]:
        name = row_name(candidate, row)
        if name and not names.parse(name).kind and words.subject(name) != "other":
            found.append(f"did not use row {row + 1} ({quoted(name)}), which touches the table")
    if hidden := _hidden_rows(candidate):
        found.append(f"the sheet hides the rows {hidden}, as a filter does; they were read too")
    if _has_repeating_labels(candidate):
        found.append("some labels repeat from row to row; if they part tables, give --by")
    return found


def _columns_that_could_matter(candidate: Candidate) -> list[int]:
    header = candidate.reading.header
    if (
        candidate.reading.is_ranged
        and not candidate.reading.across
        and candidate.reading.has_incomes
    ):
        return []  # other columns beside a range are other tables
    return [j for j in numeric_columns(candidate) if _could_matter(header[j])]


def _could_matter(title: str) -> bool:
    """Whether an unused column deserves a note. Other statistics and other groups do not."""
    is_another = words.subject(title) in ("error", "other") and not words.key(title).startswith(
        "mean"
    )
    return not (is_another or names.is_ranked(title))


def _hidden_rows(candidate: Candidate) -> str:
    hidden = candidate.sheet.grid.hidden_rows
    rows = sorted(
        {r for x in candidate.reading.main_areas.values() for r in hidden.intersection(x.rows)}
    )
    return listing([str(row + 1) for row in rows], 8)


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
