"""Offer quick looks at a file's figures, for proposing and auditing readings.

A ``Sheet`` pairs a grid with the parser of its numbers, ``Columns`` samples a reading's columns,
and an ``Outline`` sketches one table.
"""

from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cached_property
from typing import NamedTuple

from ..arithmetic import Number
from ..errors import InputError
from .cut.raw_table import RawTable
from .cut.selection import chosen_rows
from .grid import Grid
from .options import EDGES
from .reading import Reading
from .words import labels, names, ranks
from .words import vocabulary as words
from .words.numerals import Numerals, is_blank, is_number

_SAMPLED_ROWS, _SAMPLED_CELLS = 1_000, 100
_MOST_GROUPS = 2_000


class Sheet(NamedTuple):
    grid: Grid
    numerals: Numerals

    @classmethod
    def of(cls, grid: Grid, decimal: str | None) -> "Sheet":
        return cls(grid, Numerals(grid, decimal))

    def figures(self, rows: Sequence[int], columns: Sequence[int]) -> list[Number]:
        """Return the numbers in one row or one column, skipping blank cells.

        The list is empty if any other cell is not a number.
        """
        return self.numerals.readable(self.grid.series(rows, columns)) if rows and columns else []


class Columns:
    """This class samples the first rows of a reading, to tell what each column holds."""

    def __init__(self, sheet: Sheet, reading: Reading) -> None:
        self._sheet, self._reading = sheet, reading
        self._texts: dict[int, list[str]] = {}

    @cached_property
    def rows(self) -> Sequence[int]:
        everyone = self._reading.main_area.rows
        return (chosen_rows(self._sheet.grid, self._reading, everyone) or everyone)[:_SAMPLED_ROWS]

    def texts(self, column: int) -> list[str]:
        if column not in self._texts:
            cells = self._sheet.grid.down(self.rows, column)
            self._texts[column] = [x for x in cells if not is_blank(x)]
        return self._texts[column]

    def is_mostly(self, column: int, is_it: Callable[[str], bool]) -> bool:
        texts = self.texts(column)[:_SAMPLED_CELLS]
        return 2 * sum(map(is_it, texts)) > len(texts)

    def is_numeric(self, column: int) -> bool:
        return self.is_mostly(column, is_number)

    def is_words(self, column: int) -> bool:
        """Tell whether a column holds only words.

        Such a column holds no sizes, whatever its header: "freq" in SDMX files and "pop" in the
        World Inequality Database hold codes.
        """
        texts = self.texts(column)
        return bool(texts) and all(x[0].isalpha() and not is_number(x) for x in texts)

    def is_identifier(self, column: int) -> bool:
        """Tell whether a column identifies tables, by its header or by its repeating years."""
        header = self._reading.header[column]
        return words.is_identifier(header) or labels.holds_years(header, self.texts(column))

    def is_label(self, column: int) -> bool:
        is_filled = bool(self.texts(column))
        return is_filled and (self.is_identifier(column) or not self.is_numeric(column))

    def ranked(self, column: int) -> int:
        """Count the cells of a column that name ranks, as "Top 10%" does.

        Percentages under a header such as "margin" or "growth" are figures, and do not count.
        """
        header, texts = self._reading.header[column], self.texts(column)
        is_statistic = words.subject(header) in ("error", "other", "mean")
        if is_statistic or words.role(header) in ("share", "L"):
            texts = [x for x in texts if not is_number(x)]
        kinds = (names.parse(x).kind for x in names.with_numerals(texts))
        return sum(kind in (*names.RANKED, "point", "limit") for kind in kinds)

    def is_ranked(self, column: int) -> bool:
        return 2 * self.ranked(column) > len(self.rows)


class Outline(NamedTuple):
    """An Outline holds one table's groups, figures and sizes, as far as they can be read.

    What cannot be read is left empty, and raises no error.
    """

    raw: RawTable
    groups: ranks.Groups
    figures: list[Number]
    sizes: list[Number]
    fault: str | None
    """This says what is wrong with the groups' names, or is None if they can be arranged."""

    @classmethod
    def at(cls, table: RawTable, reading: Reading, numerals: Numerals) -> "Outline":
        groups, fault = ranks.Groups(range(len(table.names))), None
        if reading.role not in EDGES:
            try:
                groups = ranks.arrange(
                    table.names, table.unit, reading.sizes_said, reading.is_nested
                )
            except InputError as error:
                fault = str(error)
        figures, sizes = (_column(table, x, groups, numerals) for x in (table.role, "population"))
        if "population" not in table.series_of:
            sizes = [high - low for low, high in groups.spans]
        return cls(table, groups, figures, sizes, fault)

    @property
    def rows(self) -> list[int]:
        """Return the rows of the grid that hold the table's groups, or the first of very many."""
        rows = self.raw.rows
        return [rows[i] for i in self.groups.positions[:_MOST_GROUPS]] if len(rows) > 1 else [*rows]


def _column(table: RawTable, role: str, groups: ranks.Groups, numerals: Numerals) -> list[Number]:
    if role in table.series_of and 0 < len(groups.positions) <= _MOST_GROUPS:
        with suppress(InputError):
            printed = numerals.column(table.series_of[role].take(groups.positions), "")
            return [] if printed.blanks else printed.values
    return []


def is_ordered(values: Sequence[Number]) -> bool:
    """Tell whether there are several values, and they are in rising or in falling order."""
    return len(values) > 1 and sorted(values) in (values, values[::-1])
