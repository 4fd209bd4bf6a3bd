"""Stands in for ``Quantities``, its ``data`` and the library's results, with sealed values."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ...arithmetic import ONE, ZERO
from ...model import formulas
from ...model.indexed import Indexed
from ...model.polygon import Polygon
from ...research import rules
from ..checking.formula import Node, as_node, equal, varying
from ..checking.table import GenericTable
from ..quantities import without
from ..values import Values
from .sealed import Sealed, SealedCondition, SealedValue, Untraceable, current, number


def _plain(column: Iterable[Node]) -> list[Any]:
    """Each formula, or its number if that is the same on every table."""
    listed, numbers = list(column), Values.of_numbers()
    changing = varying(listed)
    return [x if x in changing else numbers(x) for x in listed]


def _row(name: str, first: int, values: Iterable[Any]) -> Indexed[SealedValue]:
    return Indexed(name, first, map(SealedValue, values))


def _running(name: str, column: Mapping[int, Node]) -> Indexed[SealedValue]:
    """p or L, which run from 0 to 1."""
    return _row(name, 0, [ZERO, *_plain(column.values())[1:-1], ONE])


class SealedBounds(Sealed):
    def __init__(self, table: GenericTable) -> None:
        self.lower, self.upper = SealedValue(table.lower), SealedValue(table.upper)
        self.delta, self.fine_upper = SealedValue(table.width), SealedValue(table.fine_upper)


class SealedOutcome(Sealed):
    def __init__(self, sealed: SealedTable, rule: str) -> None:
        table = sealed.generic
        if sealed.knows_more:
            raise Untraceable("a rule has no formula with a floor, a cap or edges")
        if rule == "mehran-equal":
            slopes: Sequence[Any] = rules.mehran_equal(sealed.polygon)
        else:
            slope = {"silber": table.silber, "mehran": table.mehran}[rule]
            slopes = [slope(i) for i in table.boundaries]
        delta = table.delta(slopes)
        self.slopes, self.delta = tuple(map(SealedValue, slopes)), SealedValue(delta)
        self.claimed, self.shortfall = (
            SealedValue(table.lower + delta),
            SealedValue(table.width - delta),
        )
        self.optimal = sealed.bounds()

    @property
    def fails(self) -> bool:
        return bool(self.shortfall > 0)


class SealedTable(Sealed):
    def __init__(self, table: GenericTable) -> None:
        self.generic, self.data, self.k, self.mu = table, self, table.k, SealedValue(ONE)
        self.knows_more = False

    h = cached_property(lambda self: _row("h", 1, _plain(self.generic.h.values())))
    beta = cached_property(lambda self: _row("beta", 1, self.generic.beta.values()))
    p = cached_property(lambda self: _running("p", self.generic.p))
    L = cached_property(lambda self: _running("L", self.generic.L))
    z = cached_property(lambda self: _row("z", 1, _plain(self.generic.z.values())))
    w = cached_property(lambda self: _row("w", 1, _plain(self.generic.w.values())))
    B = cached_property(lambda self: _row("B", 1, map(self.generic.B, self.generic.boundaries)))
    slopes = cached_property(lambda self: _row("slopes", 1, own_leaves("slope", self.generic)))
    splits = cached_property(
        lambda self: _row("splits", 1, [*own_leaves("split", self.generic), ONE])
    )
    population = property(lambda self: tuple(self.h))
    means = property(lambda self: tuple(self.beta))
    lower = property(lambda self: SealedValue(self.generic.lower))
    upper = property(lambda self: SealedValue(self.generic.upper))
    fine_upper = property(lambda self: SealedValue(self.generic.fine_upper))
    condition = property(lambda self: SealedCondition(self.generic.condition))
    delta = property(lambda self: self.quantity("delta", self.slopes))
    delta_terms = property(lambda self: self.quantity("delta_terms", self.slopes))

    @property
    def polygon(self) -> Polygon:
        """For the formulas of the model layer."""
        found = Polygon([*map(number, self.h)], [*map(number, self.beta)])
        found.p, found.L = [*map(number, self.p)], [*map(number, self.L)]
        return found

    def bounds(self) -> SealedBounds:
        return SealedBounds(self.generic)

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
        column: list[Any] = [as_node(number(x)) for x in given[-1]]
        if len(column) != self.k + (name == "dual"):
            raise Untraceable(f"it gives quantities.{name} a list of the wrong length")
        if name == "dual":  # the function itself raises an error if the last split is not 1
            is_fine = column == [as_node(number(x)) for x in self.z]
            return SealedValue(table.fine_gap if is_fine else table.dual(column[:-1]))
        if name == "delta":
            return SealedValue(table.delta(column))
        if name == "vertices":
            return Indexed(
                "vertex", 1, (tuple(map(SealedValue, x)) for x in self._vertices(column))
            )
        if name == "delta_terms":
            return _row("Delta", 1, (table.triangle(column, i) for i in table.groups))
        j = given[0]
        slopes: list[Any] = formulas.flattened(self.polygon, j, column)
        groups = range(1, j) if name == "delta_left" else range(j + 1, self.k + 2)
        return SealedValue(Node("+", 0, *(table.triangle(slopes, i) for i in groups)))

    def _vertices(self, slopes: Sequence[Any]) -> list[tuple[Any, Any]]:
        """Where a group's two sides are one line, the vertex is the group's last point."""
        polygon = self.polygon
        found: list[Any] = formulas.vertices(polygon, slopes)
        for i, (left, right) in enumerate(polygon.income_ranges(slopes)[:-1]):
            corners = zip(polygon.point(i + 1), found[i])
            found[i] = tuple(Node("choice", equal(left, right), *x) for x in corners)
        return found


def own_leaves(op: str, table: GenericTable) -> list[Node]:
    """The slopes or splits. A merger drops the one between its two groups."""
    if table.parent:
        return without(own_leaves(op, table.parent), table.merger)
    return [Node(op, label=i) for i in table.boundaries]
