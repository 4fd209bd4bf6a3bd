"""Cells, the grid of a file, and one table cut out of it."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from ..errors import InputError, quoted

_RANGE = re.compile(r"\$?([A-Z]{1,3})\$?([1-9]\d{0,6}):\$?([A-Z]{1,3})\$?([1-9]\d{0,6})", re.I)


class Typed(str):
    """A number that a workbook or a DataFrame stored as one, so that it has no locale."""

    __slots__ = ()


class Cell(NamedTuple):
    text: str
    row: int
    column: int

    @property
    def address(self) -> str:
        return f"{letters(self.column)}{self.row + 1}"

    @property
    def place(self) -> str:
        return f"row {self.row + 1}, column {letters(self.column)}"


def letters(column: int) -> str:
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _column(name: str) -> int:
    return (_column(name[:-1]) + 1) * 26 + _column(name[-1]) if name[1:] else ord(name) - ord("A")


def is_range(text: str) -> bool:
    return _RANGE.fullmatch(text.strip()) is not None


@dataclass
class Grid:
    """Rows of trimmed text. ``origin`` says how they were obtained."""

    rows: list[tuple[str, ...]]
    origin: str
    delimiter: str | None = None

    def text(self, row: int, column: int) -> str:
        cells = self.rows[row]
        return cells[column] if column < len(cells) else ""

    def cell(self, row: int, column: int) -> Cell:
        return Cell(self.text(row, column), row, column)

    def filled(self, row: int) -> list[str]:
        return [text for text in self.rows[row] if text]

    def area(self, text: str) -> tuple[range, range]:
        """The rows and columns of a range such as B8:F67."""
        match = _RANGE.fullmatch(text.strip().upper())
        if match is None:
            raise InputError(f"{quoted(text)} is not a cell range, such as B8:F67")
        top, bottom = sorted((int(match[2]), int(match[4])))
        left, right = sorted((_column(match[1]), _column(match[3])))
        width = max(map(len, self.rows))
        if bottom > len(self.rows) or right >= width:
            last = Cell("", len(self.rows) - 1, width - 1).address
            raise InputError(f"the range {text} goes beyond the last cell, {last}")
        return range(top - 1, bottom), range(left, right + 1)


@dataclass(frozen=True)
class Strip(Sequence[Cell]):
    """Some cells of a column, made on demand: a million of them outweigh their text."""

    grid: Grid
    column: int
    rows: Sequence[int]

    def __len__(self) -> int:
        return len(self.rows)

    def __getitem__(self, i: Any) -> Any:
        return self.grid.cell(self.rows[i], self.column)

    def __iter__(self) -> Iterator[Cell]:
        return (self.grid.cell(row, self.column) for row in self.rows)


@dataclass(frozen=True)
class Cutout:
    """The cells of one table: for each role, one cell for each group.

    The roles are those of ``vocabulary``, and ``income`` for figures of an unknown kind.
    ``scalars`` holds the overall mean and the median.
    """

    labels: dict[str, str]
    names: Sequence[str]
    columns: Mapping[str, Sequence[Cell]]
    scalars: dict[str, Cell] = field(default_factory=dict)
    across: bool = False
    unit: str = ""
    """The header over the names, such as "Decile"."""

    def take(self, kept: Sequence[int]) -> Cutout:
        columns = {role: [cells[i] for i in kept] for role, cells in self.columns.items()}
        return replace(self, names=[self.names[i] for i in kept], columns=columns)

    def renamed(self, roles: Mapping[str, str]) -> Cutout:
        return replace(self, columns={roles.get(r, r): cells for r, cells in self.columns.items()})

    def place(self, i: int) -> str:
        """Where the group at this position stands in the file."""
        cell = next(iter(self.columns.values()))[i]
        where = f"cell {cell.address}" if self.across else f"row {cell.row + 1}"
        return f"{where} ({quoted(self.names[i], 40)})" if self.names[i] else where
