"""This module holds ``Quantities``, the view of a table that a user's statement gets as its
argument.
"""

from collections.abc import Callable, Sequence
from functools import cached_property
from operator import index
from typing import Any, SupportsIndex, TypeVar

import sympy

from .. import quantities
from ..arithmetic import ratio
from ..arithmetic.convert import count
from ..errors import PaperIndexError
from ..model.grouped_data import GroupedData, table_of, working
from ..model.indexed import Indexed
from ..model.polygon import Polygon
from ..model.working_table import WorkingTable
from ..research.theorems.cases import Instance

T = TypeVar("T")


def without(values: Sequence[T], i: int) -> list[T]:
    """Return the values without the i-th one, counted from 1."""
    return [*values[: i - 1], *values[i:]]


def _whole(name: str) -> Callable[..., Any]:
    """Return the method ``name`` of ``int``, changed to give a ``Count`` in place of an int."""

    def method(*given: Any) -> Any:
        found = getattr(int, name)(*given)
        return Count(found) if type(found) is int else found

    return method


class Count(int):
    """This class holds a number of groups or an index, as an int that divides exactly.

    So ``1 / (t.k + 1)`` is a rational, and not a float.
    """

    __add__, __radd__, __neg__ = _whole("__add__"), _whole("__radd__"), _whole("__neg__")
    __sub__, __rsub__ = _whole("__sub__"), _whole("__rsub__")
    __mul__, __rmul__ = _whole("__mul__"), _whole("__rmul__")

    def __truediv__(self, other: Any) -> Any:
        return sympy.Rational(self, other) if isinstance(other, int) else NotImplemented

    def __rtruediv__(self, other: Any) -> Any:
        return sympy.Rational(other, self) if isinstance(other, int) else NotImplemented

    def __pow__(self, power: Any) -> Any:  # type: ignore[override]
        if isinstance(power, int) and power < 0:
            return 1 / self**-power
        return _whole("__pow__")(self, power)


def summed(term: Callable[[int], Any], first: SupportsIndex, last: SupportsIndex) -> Any:
    """Return the sum of ``term(i)`` for i from first to last, as a sympy value even if empty."""
    indices = range(index(first), index(last) + 1)
    return sum((term(Count(i)) for i in indices), sympy.S.Zero)


def _joined(polygon: Polygon, i: int) -> GroupedData:
    """Return the table with the groups i and i + 1 joined into one."""
    h, beta = polygon.h, polygon.beta
    widths, means = without(polygon.widths, i), without(polygon.means, i)
    widths[i - 1] = h[i] + h[i + 1]
    means[i - 1] = ratio(h[i] * beta[i] + h[i + 1] * beta[i + 1], widths[i - 1])
    return GroupedData.from_means(widths, means)


class Quantities:
    """This class holds one table with feasible slopes and splits, in sympy values and the paper's
    indices.

    The table is in shares: its sizes ``h`` sum to 1, and its overall mean is 1.
    ``data``, ``slopes`` and ``splits`` can be passed to the functions of ``exactgini.quantities``.
    """

    def __init__(self, case: Instance) -> None:
        self.data = table_of(WorkingTable[sympy.Expr](case.polygon, symbolic=True))
        self.k: int = Count(case.polygon.k)
        self._case = case

    p = property(lambda self: self.data.p)
    L = property(lambda self: self.data.L)
    beta = property(lambda self: self.data.beta)
    h = cached_property(lambda self: Indexed("h", 1, self.data.population))
    condition = cached_property(lambda self: sympy.S(quantities.condition(self.data)))
    max_h = cached_property(lambda self: max(self.h))
    z = cached_property(lambda self: quantities.z(self.data))
    w = cached_property(lambda self: quantities.w(self.data))
    B = cached_property(lambda self: quantities.B(self.data))
    lower = cached_property(lambda self: quantities.lower(self.data))
    fine_upper = cached_property(lambda self: quantities.fine_upper(self.data))
    delta = cached_property(lambda self: quantities.delta(self.data, self.slopes))
    delta_terms = cached_property(lambda self: quantities.delta_terms(self.data, self.slopes))

    @cached_property
    def slopes(self) -> Indexed[sympy.Expr]:
        return working(self.data).indexed("slopes", 1, self._case.slopes)

    @cached_property
    def splits(self) -> Indexed[sympy.Expr]:
        return working(self.data).indexed("splits", 1, self._case.splits)

    @cached_property
    def upper(self) -> sympy.Expr:
        return sympy.Rational(self._case.optimum.upper)

    def sum(self, term: Callable[[int], Any], first: int = 1, last: int | None = None) -> Any:
        """Return the sum of ``term(i)`` for i from first to last, by default over all groups."""
        return summed(term, first, self.k + 1 if last is None else last)

    def merged(self, i: int) -> "Quantities":
        """Return the quantities of the table with the groups i and i + 1 joined.

        The slope and the split between those two groups are dropped, and the others are kept.
        """
        if not 1 <= count(i, "the group to merge") <= self.k:
            raise PaperIndexError(f"merged joins group i to i + 1, for i from 1 to {self.k}")
        own = self._case
        case = Instance(_joined(own.polygon, i), 0)
        case.slopes, case.splits = without(own.slopes, i), without(own.splits, i)
        return Quantities(case)
