"""Stands in for ``GroupedData`` and ``measures`` inside a statement."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

from ...arithmetic import is_rational
from ...measures import of_means
from ...measures.places import as_rank
from ...model.polygon import Polygon
from ..checking.formula import Node, as_node
from ..checking.second_tables import Knowing
from ..checking.table import GenericTable
from .building import in_shares, over
from .sealed import Sealed, SealedValue, Untraceable, current, number
from .sealed_table import SealedBounds, SealedTable

_OF_ANY_TABLE = ("lower", "z", "w")


class SealedSecond(SealedTable):
    """A second table, with its columns in the user's units and what else is known of it."""

    def __init__(self, knowing: Knowing, sizes: list[Any], mean: Any) -> None:
        super().__init__(knowing.table)
        self.knowing, self._sizes, self.mu = knowing, sizes, SealedValue(mean)
        self.knows_more = knowing != Knowing.nothing(knowing.table)

    population = property(lambda self: tuple(map(SealedValue, self._sizes)))
    means = property(lambda self: tuple(x * self.mu for x in self.beta))

    @property
    def polygon(self) -> Polygon:
        known: Any = self.knowing
        found, edges = super().polygon, known.edges
        found.floor, found.cap = 0 if known.floor is as_node(0) else known.floor, known.cap
        found.edges = {i: (x, x) for i, x in enumerate(edges, 1) if x is not None}
        return found

    def bounds(self) -> SealedBounds:
        found = super().bounds()
        if self.knows_more:
            found.delta = SealedValue(self.knowing.width)
            found.upper = found.lower + found.delta
            del found.fine_upper
        return found

    def quantity(self, name: str, *given: Any) -> object:
        if self.knows_more and name not in _OF_ANY_TABLE:
            raise Untraceable(f"quantities.{name} has no formula with a floor, a cap or edges")
        return super().quantity(name, *given)


def _second(sizes: Any, incomes: Any, are_means: bool, known: dict[str, Any]) -> SealedSecond:
    """Build it. The run goes on only where it is valid, as the function itself would."""
    run, sizes, incomes = current.get(), [*map(number, sizes)], [*map(number, incomes)]
    if len(sizes) != len(incomes):
        raise Untraceable(f"its second table has {len(sizes)} sizes and {len(incomes)} incomes")
    table, mean = in_shares(run.table, sizes, incomes, are_means)
    if not are_means:
        mean = 1 if known.get("mean") is None else number(known["mean"])
    knowing = _knowing(table, mean, known)
    run.require(table.valid)
    if knowing != Knowing.nothing(table):
        run.require(knowing.valid)
    return SealedSecond(knowing, sizes, mean)


def _knowing(table: GenericTable, mean: Any, known: dict[str, Any]) -> Knowing:
    """The floor, the cap and the edges that the user gave, as multiples of the mean."""

    def relative(x: object) -> Node | None:
        if x is None:
            return None
        own = number(x)
        return as_node(own if is_rational(own) and not own else over(own, mean))

    edges = known.get("edges")
    if not isinstance(edges, Mapping):
        edges = dict(enumerate(() if edges is None else edges, 1))
    cap = known.get("cap")
    if (top := edges.get(table.k + 1)) is not None:
        if cap is not None:
            raise Untraceable("its second table has a cap and a top edge; give one of them")
        cap = top
    inner = tuple(relative(edges.get(i)) for i in table.boundaries)
    return Knowing(table, relative(known.get("floor", 0)), relative(cap), inner)


class Constructors:
    """What ``GroupedData`` is inside a statement."""

    @staticmethod
    def from_means(population: Any, means: Any, **known: Any) -> SealedSecond:
        return _second(population, means, True, known)

    @staticmethod
    def from_shares(population: Any, income_shares: Any, **known: Any) -> SealedSecond:
        return _second(population, income_shares, False, known)


class SealedShare(Sealed):
    """The range of a top or a bottom share, by the library's own formulas."""

    def __init__(self, name: str, data: SealedTable, p: object) -> None:
        polygon = data.polygon
        if isinstance(p, Sealed) or not all(map(is_rational, polygon.widths)):
            raise Untraceable(f"{name} needs a number as its rank, and sizes from population=")
        self.lower, self.upper = (
            SealedValue(x.value) for x in of_means.KINDS[name][0](polygon, as_rank(p))
        )
