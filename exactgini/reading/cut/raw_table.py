"""Define ``RawTable``, which holds the cells of one table while they are still text."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import quoted
from ..grid import Series


@dataclass(slots=True)
class RawTable:
    """A RawTable holds the cells of one table as text, in one series for each role.

    A series has a text for each group, or one text for the whole table.
    """

    labels: dict[str, str]
    role: str
    series_of: dict[str, Series]
    names: tuple[str, ...]
    unit: str
    """This is the header over the groups' names, such as "Decile"."""
    rows: Sequence[int]
    columns: Sequence[int]

    def place(self, i: int) -> str:
        where = self.series_of[self.role].place(i)
        return f"{where} ({quoted(self.names[i], 40)})" if self.names[i] else where
