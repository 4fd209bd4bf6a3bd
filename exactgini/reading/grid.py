"""Hold the cells of a file as a grid, and point at some of them with areas and series."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import NamedTuple

from .. import limits
from ..errors import InputError

_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6}):\$?([A-Z]{1,3})\$?([1-9]\d{0,6})", re.I)
_TITLE_ROWS = 12


class Typed(str):
    """A Typed is the text of a cell that a workbook or a DataFrame stored as a number.

    Its decimal mark is therefore a point, whatever the locale.
    """

    __slots__ = ()


class Percentage(Typed):
    """A Percentage is a number that its workbook shows with a percent sign: 0.026 for 2.6%."""

    __slots__ = ()


def letters(column: int) -> str:
    """Return the letters that name a column in a spreadsheet, such as "A" for column 0."""
    before, last = divmod(column, 26)
    return (letters(before - 1) if before else "") + chr(ord("A") + last)


def column_number(name: str) -> int:
    number = 0
    for letter in name:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number - 1


def is_range(text: str) -> bool:
    return all(_RANGE.fullmatch(part.strip()) for part in text.split(","))


def runs(numbers: Iterable[int]) -> list[list[int]]:
    """Split numbers into lists of consecutive ones: 1, 2, 5 gives [1, 2] and [5]."""
    return [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda x: x[1] - x[0])]


class Area(NamedTuple):
    """An Area is the cells where some rows and some columns cross. It prints as cell ranges."""

    rows: Sequence[int]
    columns: Sequence[int]

    def __str__(self) -> str:
        return ",".join(
            f"{letters(across[0])}{down[0] + 1}:{letters(across[-1])}{down[-1] + 1}"
            for down in runs(self.rows)
            for across in runs(self.columns)
        )


class Series(NamedTuple):
    """A Series holds the texts of cells along one row or column, and the ``area`` they lie in.

    Texts that the user typed in an option have no ``area``.
    """

    texts: Sequence[str]
    area: Area | None = None

    def place(self, i: int) -> str:
        if self.area is None:
            return "the options"
        row, column = (x[min(i, len(x) - 1)] for x in self.area)
        return f"row {row + 1}, column {letters(column)}"

    def take(self, kept: Sequence[int]) -> Series:
        sides = [x if len(x) == 1 else [x[i] for i in kept] for x in self.area or ()]
        return Series([self.texts[i] for i in kept], Area(*sides) if sides else None)


class Grid:
    """A Grid holds the cells of a file as rows of trimmed text, padded to one width.

    ``origin`` tells the user how the rows were obtained, as "utf-8 text with commas" does.
    """

    def __init__(self, rows: list[tuple[str, ...]], origin: str, delimiter: str = "") -> None:
        self.lengths = list(map(len, rows))
        self.width = max(self.lengths, default=0)
        limits.require(self.width * len(rows), limits.CELLS, "cells, empty ones included")
        blank = ("",) * self.width
        is_ragged = min(self.lengths, default=0) < self.width
        self.rows = [row + blank[len(row) :] for row in rows] if is_ragged else rows
        self.origin = origin
        self.delimiter = delimiter
        self.sheet: str | None = None
        self.rows_left_out = 0
        """This counts the rows below the last one held, if only the start of a sheet was read."""
        self.hidden_rows: set[int] = set()
        self.splits: dict[object, tuple[dict[tuple[str, ...], list[int]], list[str]]] = {}

    def filled(self, row: int) -> list[str]:
        return [text for text in self.rows[row] if text]

    def titles(self, end: int) -> list[str]:
        """Return the texts in the first rows of the sheet, stopping above the row ``end``."""
        return [text for row in self.rows[: min(end, _TITLE_ROWS)] for text in row if text]

    def down(self, rows: Sequence[int], column: int) -> list[str]:
        cells = self.rows
        return [cells[row][column] for row in rows]

    def series(self, rows: Sequence[int], columns: Sequence[int]) -> Series:
        if len(rows) > 1:
            return Series(self.down(rows, columns[0]), Area(rows, columns))
        return Series(list(map(self.rows[rows[0]].__getitem__, columns)), Area(rows, columns))

    def area(self, text: str, is_clipped: bool = False) -> Area:
        """Return the area of a range such as B8:F67, or of several that line up.

        Empty rows are left out. A range that goes beyond the grid is an error, unless
        ``is_clipped`` says to cut it at the last cell.
        """
        cells: dict[int, list[range]] = {}
        for first, start, last, end in _RANGE.findall(text.upper()):
            top, bottom = sorted((int(start), int(end)))
            left, right = sorted((column_number(first), column_number(last)))
            if is_clipped and top <= len(self.rows) and left < self.width:
                bottom, right = min(bottom, len(self.rows)), min(right, self.width - 1)
            if bottom > len(self.rows) or right >= self.width:
                corner = f"{letters(self.width - 1)}{len(self.rows)}"
                raise InputError(f"the range {text} goes beyond the last cell, {corner}")
            span = range(left, right + 1)
            for row in range(top - 1, bottom):
                cells.setdefault(row, []).append(span)
        spans, *others = set(map(tuple, cells.values()))
        if others:
            raise InputError(f"the ranges {text} must have the same rows or the same columns")
        area = Area(
            [r for r in cells if any(self.rows[r])], [*dict.fromkeys(j for x in spans for j in x)]
        )
        if not any(self.rows[row][j] for row in area.rows for j in area.columns):
            raise InputError(f"the range {text} is empty")
        return area
