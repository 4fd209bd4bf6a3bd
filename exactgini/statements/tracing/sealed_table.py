"""This module stands in for ``Quantities``, its ``data`` and the library's results, with sealed
values.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property
from typing import Any

from ...arithmetic import ONE, ZERO
from ...arithmetic.columns import listed
from ...errors import NotApplicableError
from ...model import formulas
from ...model.indexed import Indexed
from ...model.polygon import Polygon
from ...research import rules
from ..checking.formula import FALSE, Node, as_node, equal, negation, varying
from ..checking.table import GenericTable
from ..quantities import Count, summed, without
from ..values import Values
from .infinite_slopes import where_infinite
from .run import DIVIDES, NO_RULE, NOT_FEASIBLE, Untraceable, current
from .sealed import Sealed, SealedCondition, SealedValue, extreme, number, value_of
from .states import opposite


def _plain(column: Iterable[Node]) -> list[Any]:
    """Return a column of formulas, with each constant formula replaced by its number."""
    listed, numbers = list(column), Values.of_numbers()
    changing = varying(listed)
    return [x if x in changing else numbers(x) for x in listed]


def _running(column: Mapping[int, Node]) -> list[Any]:
    """Return the values of the column p or L, with the first set to 0 and the last to 1."""
    return [ZERO, *_plain(column.values())[1:-1], ONE]


class SealedBounds(Sealed):
    """This class stands in for the result of ``bounds``."""

    def __init__(self, data: SealedTable) -> None:
        table = data.generic
        self.lower, self.upper = data.value(table.lower), data.value(table.upper)
        self.delta, self.fine_upper = data.value(table.width), data.value(table.fine_upper)


class SealedOutcome(Sealed):
    """This class stands in for the result of ``apply_rule``.

    A user's rule is traced like the statement.
    """

    def __init__(self, rule: str | Callable[[SealedTable], Any], data: SealedTable) -> None:
        table = data.generic
        if data.knows_more:
            raise Untraceable("a rule has no formula with a floor, a cap or edges")
        slopes = data.feasible(rule(data)) if callable(rule) else _published_slopes(rule, data)
        delta = table.delta(slopes)
        self.slopes, self.delta = tuple(map(data.value, slopes)), data.value(delta)
        self.claimed = data.value(table.lower + delta)
        self.shortfall = data.value(table.width - delta)
        self.optimal = data.bounds()

    @property
    def fails(self) -> bool:
        return bool(self.shortfall > 0)


def _published_slopes(name: str, data: SealedTable) -> list[Node]:
    """Return the formulas for the slopes of the library's rule called ``name``.

    The checker has its own formulas for Silber's and Mehran's rules. Any other rule is traced.
    """
    table, run = data.generic, current.get()
    if name == "silber":
        return [table.silber(i) for i in table.boundaries]
    if name == "mehran":
        for i in table.boundaries:
            run.require(negation(equal(table.p[i] - table.z[i], 0)), DIVIDES)
        return [table.mehran(i) for i in table.boundaries]
    formula = rules.find_rule(name).formula
    assert formula, "each of the library's rules has one"
    try:
        slopes = formula(Polygon([*data.h], [*data.beta]))
    except NotApplicableError:
        run.require(FALSE, NO_RULE)
    return [as_node(number(x)) for x in slopes]


class SealedTable(Sealed):
    """This class stands in for a ``GroupedData``.

    ``has_fractions`` is set for a table that the user's function built, since such a table has
    Fractions as its values.
    """

    def __init__(self, table: GenericTable, has_fractions: bool = False) -> None:
        self.generic, self.k, self._has_fractions = table, table.k, has_fractions
        self.mu, self.knows_more = self.value(ONE), False

    def value(self, formula: Any) -> SealedValue:
        """Return a formula as a sealed value of this table's kind, sympy number or Fraction."""
        return SealedValue(formula, is_python=self._has_fractions)

    def row(self, name: str, first: int, values: Iterable[Any]) -> Indexed[SealedValue]:
        return Indexed(name, first, map(self.value, values))

    h = cached_property(lambda self: self.row("h", 1, _plain(self.generic.h.values())))
    beta = cached_property(lambda self: self.row("beta", 1, self.generic.beta.values()))
    p = cached_property(lambda self: self.row("p", 0, _running(self.generic.p)))
    L = cached_property(lambda self: self.row("L", 0, _running(self.generic.L)))
    z = cached_property(lambda self: self.row("z", 1, _plain(self.generic.z.values())))
    w = cached_property(lambda self: self.row("w", 1, _plain(self.generic.w.values())))
    B = cached_property(lambda self: self.row("B", 1, map(self.generic.B, self.generic.boundaries)))
    population = property(lambda self: tuple(self.h))
    means = property(lambda self: tuple(self.beta))
    lower = property(lambda self: self.value(self.generic.lower))
    fine_upper = property(lambda self: self.value(self.generic.fine_upper))

    @property
    def polygon(self) -> Polygon:
        """Return the table as a ``Polygon`` of nodes, to which the formulas of ``model`` apply."""
        found = Polygon([*map(number, self.h)], [*map(number, self.beta)])
        found.p, found.L = [*map(number, self.p)], [*map(number, self.L)]
        return found

    def bounds(self) -> SealedBounds:
        return SealedBounds(self)

    def feasible(self, slopes: Any) -> list[Node]:
        """Return the slopes that the user's function gave, as formulas.

        The run records that the library refuses slopes that are not feasible.
        """
        run, column = current.get(), []
        for slope in self._column(slopes, "slopes", self.k):
            run.require(opposite(where_infinite(value_of(slope).formula)), NOT_FEASIBLE)
            column.append(as_node(number(slope)))
        if column != own_leaves("slope", self.generic):
            run.require(self.generic.feasible(column), NOT_FEASIBLE)
        return column

    def _column(self, values: Any, name: str, length: int) -> list[Any]:
        column = listed(values, name)
        if len(column) != length:
            raise Untraceable(f"it gives {len(column)} {name} where the table has {length}")
        return column

    def quantity(self, name: str, *given: Any) -> object:
        """Return the sealed result of the function ``name`` of ``quantities`` on this table."""
        table = self.generic
        if not given and name in ("lower", "fine_upper", "z", "w", "B"):
            return getattr(self, name)
        if name == "condition":
            return bool(SealedCondition(table.condition))
        if name == "dual":
            return self._dual(*given)
        if name not in ("delta", "delta_terms", "delta_left", "delta_right", "vertices"):
            raise Untraceable(f"quantities.{name} has no formula for all tables")
        column: list[Any] = self.feasible(given[-1])
        if name == "delta":
            return self.value(table.delta(column))
        if name == "vertices":
            return Indexed("vertex", 1, (tuple(map(self.value, x)) for x in self._vertices(column)))
        if name == "delta_terms":
            return self.row("Delta", 1, (table.triangle(column, i) for i in table.groups))
        j = given[0]
        slopes: list[Any] = formulas.flattened(self.polygon, j, column)
        groups = range(1, j) if name == "delta_left" else range(j + 1, self.k + 2)
        return self.value(Node("+", 0, *(table.triangle(slopes, i) for i in groups)))

    def _dual(self, splits: Any) -> SealedValue:
        column = [as_node(number(x)) for x in self._column(splits, "splits", self.k + 1)]
        current.get().require(equal(column[-1], 1), NOT_FEASIBLE)
        is_fine = column == [as_node(number(x)) for x in self.z]
        return self.value(self.generic.fine_gap if is_fine else self.generic.dual(column[:-1]))

    def _vertices(self, slopes: Sequence[Any]) -> list[tuple[Any, Any]]:
        """Return the corners of the Lorenz curve that has the given slopes.

        Where the two sides of a group's triangle are one line, the corner is the group's last
        point.
        """
        polygon = self.polygon
        found: list[Any] = formulas.vertices(polygon, slopes)
        for i, (left, right) in enumerate(polygon.income_ranges(slopes)[:-1]):
            corners = zip(polygon.point(i + 1), found[i])
            found[i] = tuple(Node("choice", equal(left, right), *x) for x in corners)
        return found


class SealedQuantities(SealedTable):
    """This class stands in for the argument ``t`` of a user's function.

    As without tracing, ``t`` and ``t.data`` are different objects.
    """

    data = cached_property(lambda self: SealedTable(self.generic))
    slopes = cached_property(lambda self: self.row("slopes", 1, own_leaves("slope", self.generic)))
    splits = cached_property(
        lambda self: self.row("splits", 1, [*own_leaves("split", self.generic), ONE])
    )
    upper = property(lambda self: self.value(self.generic.upper))
    condition = property(lambda self: SealedCondition(self.generic.condition))
    delta = property(lambda self: self.quantity("delta", self.slopes))
    delta_terms = property(lambda self: self.quantity("delta_terms", self.slopes))

    max_h = property(lambda self: extreme("max", list(self.h)))

    def __init__(self, table: GenericTable) -> None:
        super().__init__(table)
        self.k = Count(table.k)

    def sum(self, term: Callable[[int], Any], first: int = 1, last: int | None = None) -> Any:
        return summed(term, first, self.k + 1 if last is None else last)

    def merged(self, i: int) -> SealedQuantities:
        if not 1 <= i <= self.k:
            raise Untraceable("it joins groups that the table does not have")
        current.get().clock.check()
        return SealedQuantities(self.generic.merged(i))


def own_leaves(op: str, table: GenericTable) -> list[Node]:
    """Return the nodes for a table's free slopes or splits; ``op`` is "slope" or "split".

    A merged table lacks the one that lay between the two joined groups.
    """
    if table.parent:
        return without(own_leaves(op, table.parent), table.merger)
    return [Node(op, label=i) for i in table.boundaries]
