"""Find what stands over a block of figures: header rows, section headings and titles."""

import re
from collections.abc import Iterable, Sequence
from itertools import chain, pairwise
from typing import NamedTuple

from ..grid import Area, Grid
from . import labels, names
from . import vocabulary as words
from .headers import is_data
from .numerals import is_blank, is_number

_MOST_HEADER_ROWS = 4
_NEAR = 150
"""In a long gap between blocks, headers are sought only this many rows from either end."""
_LONGEST_STEP = 10
"""Neighbouring columns count as years only if they are at most this many years apart."""


class Above(NamedTuple):
    """An Above holds the header rows and headings that stand over a run of rows.

    ``band`` has the header rows, the nearest first, and ``section`` the headings just over the run.
    ``outer`` has the headings further up that still apply, such as the table's title.
    """

    band: tuple[int, ...] = ()
    section: str = ""
    outer: tuple[str, ...] = ()

    def header(self, grid: Grid) -> list[str]:
        columns = (grid.down(self.band, j) for j in range(grid.width))
        return [" ".join(next(filter(None, texts), "").split()) for texts in columns]

    def title(self, grid: Grid, column: int) -> str:
        """Return the texts over a column in all header rows, joined from the top down.

        In all but the nearest row, a cell is taken to span the blank cells to its right.
        """
        reaches = (
            grid.rows[row][column:0:-1] if depth else [grid.rows[row][column]]
            for depth, row in enumerate(self.band)
        )
        parts = [next(filter(None, reach), "") for reach in reaches]
        return " ".join(" ".join(reversed(parts)).split())

    def texts(self, grid: Grid, column: int, side: int | None = None) -> list[str]:
        """Return all texts that may say what a column holds, the nearest first.

        ``side`` is the column of the rows' names, whose header is then included.
        """
        corner = [] if side is None else [self.title(grid, side)]
        return [self.title(grid, column), *self.section.split(": ")[::-1], *corner, *self.outer]

    def subject(self, grid: Grid, column: int, side: int | None = None) -> str | None:
        """Return what a column's figures are, such as "mean", by the nearest text that says so."""
        texts = self.texts(grid, column, side)
        said = list(map(words.subject, texts))
        near = said[: len(texts) - len(self.outer) + 1]
        if said[0] == "error" or ("error" in near and "estimate" not in texts[0].lower()):
            return "error"
        first = next((x for x in said if x), None)
        finer = next((x for x in said if x in ("mean", "share", "edge")), first)
        return finer if first == "income" else first


def above(grid: Grid, area: Area) -> dict[int, Above]:
    """Map the first row of each run of an area's rows to the headers and headings over it.

    Rows of figures are never taken as headers.
    """
    found, last, scan = {}, -1, _Scan(grid, area.columns)
    for row in sorted(area.rows):
        if row > last + 1 or not row:
            found[row] = scan.down(range(last + 1, row))
        last = row
    return found


def over_first_row(grid: Grid, area: Area) -> Above:
    first = min(area.rows)
    return above(grid, Area([first], area.columns))[first]


def subjects(
    grid: Grid, area: Area, header: Sequence[str], is_ranged: bool
) -> dict[int, str | None]:
    """Map each column of an area to what its figures are said to be, such as "mean" or "error".

    If ``is_ranged``, all the headings over the area count. Otherwise only the column's header does.
    """
    if not is_ranged:
        return {j: words.subject(header[j]) for j in area.columns}
    over = over_first_row(grid, area)
    return {j: over.subject(grid, j) for j in area.columns}


class _Scan:
    """A _Scan goes down a sheet, and remembers the last header rows and the titles over them."""

    def __init__(self, grid: Grid, columns: Sequence[int]) -> None:
        self.grid, self.columns = grid, columns
        self.band: list[int] = []
        self.titles: list[str] = []
        self.seen: list[str] = []

    def down(self, rows: range) -> Above:
        """Scan these rows, and return the headers and headings over the row that follows them."""
        headings: list[str] = []
        is_in_header = False
        for row in [*rows[:_NEAR], *rows[_NEAR:][-_NEAR:]]:
            texts = self._texts(row)
            if self._is_heading(row, texts, row == rows[-1]):
                headings += self.grid.filled(row)
                self.seen += self.grid.filled(row)
            elif texts and self._is_header(row, texts, headings):
                if not is_in_header:
                    self.band, self.titles = [], headings
                self.band = [row, *self.band][:_MOST_HEADER_ROWS]
                headings, is_in_header = [], True
            elif texts:
                headings, is_in_header = [], False
        titles = [x for x in reversed(self.titles) if not x.startswith("(")]
        errors = [x for x in self._ruling(headings) if words.subject(x) == "error"]
        return Above(tuple(self.band), ": ".join(headings), (*errors, *titles))

    def _texts(self, row: int) -> list[str]:
        """Return a row's texts in the scanned columns.

        If there are none, and the row has several texts but no figures, return all its texts, since
        merged cells may span the columns.
        """
        cells = self.grid.rows[row]
        texts = [cells[j] for j in self.columns if not is_blank(cells[j])]
        others = [x for x in cells if not is_blank(x)]
        if not texts and len(others) > 1 and not is_data(others):
            return others
        return texts

    def _is_heading(self, row: int, texts: Sequence[str], is_last: bool) -> bool:
        """Tell whether a row is a heading, which is a row with only one filled cell.

        A cell in the scanned columns is a header instead, unless it may be a title: that is, those
        columns start with the sheet's first, and the row is not the last before the figures.
        """
        is_header = bool(texts) and (self.columns[0] > 0 or is_last)
        return len(self.grid.filled(row)) == 1 and not is_header

    def _is_header(self, row: int, texts: Sequence[str], headings: Sequence[str]) -> bool:
        cells = self.grid.rows[row]
        stub = cells[: min(self.columns)]
        if is_number(texts[0]) and any(map(names.is_ranked, stub)):
            return False
        if not is_data(texts):
            return True
        line = [x for x in cells[min(self.columns) :] if x]
        are_years = _are_years_of_an_era(line) and not self._has_years()
        over = (x for r in self.band for x in self.grid.filled(r))
        is_header = are_years or numbers_groups(texts, chain(stub, headings, self.titles, over))
        return is_header and not any(map(words.is_total, stub))

    def _has_years(self) -> bool:
        return any(is_number(x) for row in self.band for x in self.grid.filled(row))

    def _ruling(self, headings: Sequence[str]) -> list[str]:
        """Return the earlier headings that still apply to the current section.

        These are the last heading in capitals and, if the section's heading has come before, the
        headings seen since then.
        """
        ruling = [x for x in self.seen if x.isupper()][-1:]
        earlier = self.seen[:-1]
        if headings and headings[-1] in earlier:
            ruling += earlier[len(earlier) - earlier[::-1].index(headings[-1]) :]
        return ruling


def _are_years_of_an_era(texts: Sequence[str]) -> bool:
    """Tell whether texts are a row of years in any calendar.

    Examples are the Buddhist 2531, 2533 and Taiwan's 108, 109, 110. Years with few digits must be
    at least three consecutive ones.
    """
    if not all(re.fullmatch(r"[1-9]\d{1,3}", x, re.ASCII) for x in texts):
        return False
    years = list(map(int, texts))
    steps = [b - a for a, b in pairwise(years)]
    if not steps or not (min(steps) > 0 or max(steps) < 0):
        return False
    if min(years) > 1300:
        return max(map(abs, steps)) <= _LONGEST_STEP
    return len(steps) > 1 and set(map(abs, steps)) == {1}


def numbers_groups(texts: Sequence[str], titles: Iterable[str]) -> bool:
    """Tell whether texts count from 1 to n under a title that speaks of n groups.

    For example, "fifths" speaks of five.
    """
    if len(texts) < 2 or not labels.count_from_one(texts):
        return False
    return any(names.speaks_of_quantiles(x) and _parts(x) == len(texts) for x in titles)


def _parts(title: str) -> int | None:
    return names.parts_of(" ".join(re.findall(r"[a-z]{5,}", words.plain(title))))
