"""Stands in for ``Quantities``, its ``data`` and the library's results, with sealed values."""

from __future__ import annotations

from collections.abc import Iterable
from typing import Any

from ....arithmetic import ONE, total
from ....model import formulas
from ....model.indexed import Indexed
from ..generic_table import GenericTable
from .sealed import Condition, Sealed, Untraceable, Value, current, number


def _row(name: str, first: int, values: Iterable[Any]) -> Indexed[Value]:
    return Indexed(name, first, map(Value, values))


class SealedBounds(Sealed):
    def __init__(self, table: GenericTable) -> None:
        self.lower, self.upper = Value(table.lower), Value(table.upper)
        self.delta, self.fine_upper = Value(table.width), Value(table.fine_upper)


class SealedOutcome(Sealed):
    def __init__(self, table: GenericTable, rule: str) -> None:
        slopes, delta = table.rule(rule)
        self.slopes, self.delta = tuple(map(Value, slopes)), Value(delta)
        self.claimed, self.shortfall = Value(table.lower + delta), Value(table.width - delta)
        self.optimal = SealedBounds(table)

    @property
    def fails(self) -> bool:
        return bool(self.shortfall > 0)


class SealedTable(Sealed):
    def __init__(self, table: GenericTable) -> None:
        self.generic, polygon = table, table.polygon
        self.data, self.k, self.mu = self, table.k, Value(ONE)
        self.p, self.L = _row("p", 0, polygon.p), _row("L", 0, polygon.L)
        self.h, self.beta = _row("h", 1, polygon.widths), _row("beta", 1, polygon.means)
        self.population, self.means = tuple(self.h), tuple(self.beta)
        self.slopes, self.splits = _row("slopes", 1, table.slopes), _row("splits", 1, table.splits)
        self.z, self.w, self.B = _row("z", 1, table.z), _row("w", 1, table.w), _row("B", 1, table.B)
        self.lower, self.upper = Value(table.lower), Value(table.upper)
        self.fine_upper, self.condition = Value(table.fine_upper), Condition(table.condition)

    @property
    def delta(self) -> Value:
        return Value(self.generic.delta(self.generic.slopes))

    @property
    def delta_terms(self) -> Indexed[Value]:
        terms = enumerate(self.generic.triangles(self.generic.slopes), 1)
        return _row("Delta", 1, (self.generic.named(f"Δ_{i}", x) for i, x in terms))

    def merged(self, i: int) -> SealedTable:
        if not 1 <= i <= self.k:
            raise Untraceable("it joins groups that the table does not have")
        current.get().clock.check()
        return SealedTable(self.generic.merged(i))

    def quantity(self, name: str, *given: Any) -> object:
        """A function of ``quantities`` on this table."""
        table = self.generic
        if not given and name in ("lower", "fine_upper", "z", "w", "B"):
            return getattr(self, name)
        if name == "condition":
            return bool(self.condition)
        if name not in ("dual", "delta", "delta_terms", "delta_left", "delta_right", "vertices"):
            raise Untraceable(f"quantities.{name} has no formula for all tables")
        column = [number(x) for x in given[-1]]
        if name == "dual":
            return Value(table.dual(column))
        if name == "delta":
            return Value(table.delta(column))
        slopes = table.feasible(column)
        if name == "delta_terms":
            return _row("Delta", 1, table.triangles(slopes))
        if name == "vertices":
            return Indexed("vertex", 1, (tuple(map(Value, x)) for x in table.vertices(slopes)))
        j = given[0]
        terms = table.triangles(formulas.flattened(table.polygon, j, slopes))
        return Value(total(terms[: j - 1] if name == "delta_left" else terms[j:]))
