"""``WorkingTable``: the inside of a ``GroupedData``, which the other layers work on."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Generic, cast

from ..arithmetic import INFINITY, ONE, E, Number, public, ratio
from ..arithmetic.infinity import Infinity
from ..values import lazy
from .indexed import Indexed
from .polygon import Polygon


@dataclass
class WorkingTable(Generic[E]):
    """``units`` turn the widths and the means of the ``scaled`` polygon back into the user's."""

    scaled: Polygon
    units: tuple[Number, Number] = (ONE, ONE)
    symbolic: bool = False
    notes: tuple[str, ...] = ()
    is_relative: bool = False
    """Only shares were given, so incomes are multiples of the overall mean."""
    has_shares_of_people: bool = False
    """Its file gave no head counts."""

    @lazy
    def polygon(self) -> Polygon:
        """The polygon that ends at (1, 1)."""
        return self.scaled.normalised()

    def public(self, x: Number) -> E:
        return cast(E, public(x, self.symbolic))

    def indexed(self, name: str, first: int, values: Iterable[Number]) -> Indexed[E]:
        return Indexed(name, first, map(self.public, values))

    def with_infinity(self, x: Number | Infinity) -> E | Infinity:
        if isinstance(x, Infinity):
            return x._sympy_() if self.symbolic else INFINITY
        return self.public(x)

    def income(self, x: Number) -> E:
        """An income of the scaled polygon, in the user's unit."""
        return self.public(x * self.units[1])

    def edge_pairs(self) -> dict[int, tuple[E, E]]:
        return {i: (self.income(a), self.income(b)) for i, (a, b) in self.scaled.edges.items()}

    def in_money(self) -> Polygon:
        """The table with ranks from 0 to 1, and its own incomes."""
        return self.scaled.rescaled(ratio(1, self.scaled.p[-1]), self.units[1])
