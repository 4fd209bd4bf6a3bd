"""``Cutout``: the cells of one table, still as text."""

from collections.abc import Sequence
from dataclasses import dataclass

from ...errors import quoted
from ..grid import Strip


@dataclass(slots=True)
class Cutout:
    """One table: for each role a strip, with a text for each group or one for the whole table."""

    labels: dict[str, str]
    role: str
    strips: dict[str, Strip]
    names: tuple[str, ...]
    unit: str
    """The header over the names, such as "Decile"."""

    @property
    def rows(self) -> Sequence[int]:
        area = self.strips[self.role].area
        return area.rows if area else ()

    def place(self, i: int) -> str:
        where = self.strips[self.role].place(i)
        return f"{where} ({quoted(self.names[i], 40)})" if self.names[i] else where

    @property
    def columns(self) -> Sequence[int]:
        area = self.strips[self.role].area
        return area.columns if area else ()
