"""``RawTable``: the cells of one table, still as text."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import quoted
from ..grid import Series


@dataclass(slots=True)
class RawTable:
    """One table: for each role a series, with a text for each group or one for the whole table."""

    labels: dict[str, str]
    role: str
    series_of: dict[str, Series]
    names: tuple[str, ...]
    unit: str
    """The header over the names, such as "Decile"."""
    rows: Sequence[int]
    columns: Sequence[int]

    def place(self, i: int) -> str:
        where = self.series_of[self.role].place(i)
        return f"{where} ({quoted(self.names[i], 40)})" if self.names[i] else where
