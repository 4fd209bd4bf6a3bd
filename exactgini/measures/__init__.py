"""This package bounds what else a table tells: the range of a share, a quantile or a poverty
measure.

For a table of means or of counts each range is the best possible. For outer bounds it holds on
their whole box, and for pooled bounds on all their parts together.
docs/mathematics/measures.md has the formulas.

>>> data = GroupedData.from_means([1] * 5, [10, 20, 30, 45, 95])
>>> top_share(data, "1%")
Measure(name='top_share', at=Fraction(1, 100), lower=Fraction(19, 800), upper=Fraction(209, 800))
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from fractions import Fraction
from itertools import islice
from math import lcm
from typing import Any, Generic, Literal, TypeAlias, TypeVar, overload

from .. import limits
from ..arithmetic import INFINITY, E, Number, exact, floor, free_symbols, is_rational, public
from ..arithmetic.convert import exact_at
from ..arithmetic.public_types import Given
from ..arithmetic.working import absolute, fraction
from ..certificates.outer_bounds import OuterBounds
from ..certificates.pooled_bounds import PooledBounds, working_parts
from ..certificates.populations import NOT_ATTAINED, FinitePopulation, Stratum
from ..errors import InputError, NotApplicableError
from ..model.bracket_data import BracketData, pieces
from ..model.grouped_data import GroupedData, working
from ..model.intervals.count_box import CountBox
from ..model.pieces import Pieces
from ..values import Printable
from . import of_boxes, of_means, of_pieces
from .kinds import KINDS, Kind
from .of_means import People

__all__ = ["bottom_share", "headcount", "poverty_gap", "quantile", "top_share"]

Rational: TypeAlias = BracketData | OuterBounds | PooledBounds
Known: TypeAlias = GroupedData[Any] | Rational
_TRIES_TO_ATTAIN = 2
T = TypeVar("T")


@dataclass(frozen=True)
class Measure(Printable, Generic[E]):
    """The range of a measure: each population that fits ``data`` is from ``lower`` to ``upper``.

    A quantile in an open top bracket may have no bound, and ``upper`` is then ``INFINITY``.
    """

    name: str
    at: E
    lower: E
    upper: E
    data: Any = field(repr=False)
    """The table, or the outer or pooled bounds, that it was asked of."""

    def finite_population(
        self, epsilon: Given, side: Literal["lower", "upper"] = "upper"
    ) -> FinitePopulation[E]:
        """Return whole people with this table, whose value is within ε of one of the bounds."""
        slack, at, goal = exact_at(epsilon, "epsilon"), exact(self.at), getattr(self, side, None)
        if side not in ("lower", "upper") or slack < 0:
            raise InputError("side must be 'lower' or 'upper', and epsilon must not be negative")
        if isinstance(self.data, OuterBounds | PooledBounds) or goal is INFINITY:
            raise NotApplicableError("outer, pooled and infinite bounds have no such population")
        found = self._approaches(at, 1 if side == "upper" else 0)
        value = KINDS[self.name].of_flat_groups
        for groups, people in found if slack else islice(found, _TRIES_TO_ATTAIN):
            if absolute(value(people, at) - exact(goal)) <= slack:
                size = lcm(*(fraction(h).denominator for h in people.widths))
                show = public if isinstance(self.data, BracketData) else working(self.data).public
                rows = zip(groups, people.widths, people.means)
                strata: Any = tuple(Stratum(i, floor(h * size), show(x)) for i, h, x in rows)
                return FinitePopulation(strata)
        raise NotApplicableError(NOT_ATTAINED)

    def _approaches(self, at: Number, side: int) -> Iterator[People]:
        """Return populations whose values come ever nearer to the bound on one side."""
        kind = KINDS[self.name]
        if isinstance(self.data, BracketData):
            return of_pieces.approaches(_of_counts(kind, pieces(self.data), at)[side])
        polygon = working(self.data).in_money()
        if self.data.symbols or not all(map(is_rational, polygon.widths)):
            raise NotApplicableError("whole people need rational sizes, and no free symbols")
        end = kind.of_means(polygon, at)[side]
        return of_means.approaches(polygon, end, list(range(1, polygon.k + 2)))


@overload
def bottom_share(data: GroupedData[E], p: Given) -> Measure[E]: ...
@overload
def bottom_share(data: Rational, p: Given) -> Measure[Fraction]: ...
def bottom_share(data: Known, p: Given) -> Measure[Any]:
    """Bound L(p), the share of all income that the poorest p of the people have."""
    return measure(KINDS["bottom_share"], data, p)


@overload
def top_share(data: GroupedData[E], p: Given) -> Measure[E]: ...
@overload
def top_share(data: Rational, p: Given) -> Measure[Fraction]: ...
def top_share(data: Known, p: Given) -> Measure[Any]:
    """Bound 1 − L(1 − p), the share of all income that the richest p of the people have."""
    return measure(KINDS["top_share"], data, p)


@overload
def quantile(data: GroupedData[E], p: Given) -> Measure[E]: ...
@overload
def quantile(data: Rational, p: Given) -> Measure[Fraction]: ...
def quantile(data: Known, p: Given) -> Measure[Any]:
    """Bound the lowest income at or below which lie at least p of the people."""
    return measure(KINDS["quantile"], data, p)


@overload
def headcount(data: GroupedData[E], line: Given) -> Measure[E]: ...
@overload
def headcount(data: Rational, line: Given) -> Measure[Fraction]: ...
def headcount(data: Known, line: Given) -> Measure[Any]:
    """Bound the share of people whose income is strictly below the line."""
    return measure(KINDS["headcount"], data, line)


@overload
def poverty_gap(data: GroupedData[E], line: Given) -> Measure[E]: ...
@overload
def poverty_gap(data: Rational, line: Given) -> Measure[Fraction]: ...
def poverty_gap(data: Known, line: Given) -> Measure[Any]:
    """Bound the mean of max(0, 1 − income/line) over all the people."""
    return measure(KINDS["poverty_gap"], data, line)


def is_relative(data: Known) -> bool:
    """Tell whether the incomes are known only as multiples of the overall mean."""
    if isinstance(data, OuterBounds):
        return of_boxes.is_relative(data.intervals)
    if isinstance(data, PooledBounds):
        return any(is_relative(x.bounds.data) for x in data.parts)
    return not isinstance(data, BracketData) and working(data).is_relative


def measure(kind: Kind, data: Known, place: Given) -> Measure[Any]:
    """Bound a measure at a rank or a line, by the method for this kind of data."""
    at = kind.place(place)
    if kind.is_at_a_line and is_relative(data):
        raise InputError(
            "a poverty line beside income shares needs the overall mean: give --overall-mean "
            "(mean= in Python)"
        )
    if not isinstance(data, Rational):
        return _of_means(kind, data, at)
    if not is_rational(at):
        raise NotApplicableError("counts, pools and outer bounds take a rational rank or line")
    if isinstance(data, PooledBounds):
        lower, upper = _offered(kind.of_pools, kind, "a pool")(working_parts(data.parts), at)
    elif isinstance(data, BracketData):
        limits.require(data.k + 1, limits.ROUNDED_GROUPS, "brackets for a measure")
        lower, upper = (x.value for x in _of_counts(kind, pieces(data), at))
    elif isinstance(data.intervals, CountBox):
        lower, upper = (x.value for x in _of_counts(kind, data.intervals.pieces, at))
    else:
        lower, upper = _offered(kind.of_intervals, kind, "outer bounds")(data.intervals, at)
    if lower is None:
        raise InputError(f"without a floor, this {kind.name} has no lower bound; give a floor")
    most = INFINITY if upper is None else public(upper)
    return Measure(kind.name, public(at), public(lower), most, data)


def _offered(method: T | None, kind: Kind, data: str) -> T:
    """Return one of a measure's methods, or say that it has none for this kind of data."""
    if method is None:
        raise NotApplicableError(f"{kind.name} cannot be bounded for {data}")
    return method


def _of_counts(kind: Kind, table: Pieces, at: Number) -> of_pieces.Ends:
    return _offered(kind.of_pieces, kind, "a table of counts")(of_pieces.prepared(table), at)


def _of_means(kind: Kind, data: GroupedData[E], at: Number) -> Measure[E]:
    polygon, show = working(data).in_money(), working(data).public
    if kind.is_at_a_line and data.symbols:
        raise NotApplicableError("a poverty line needs numbers; substitute values with subs first")
    if any(map(free_symbols, polygon.p)):
        lower, upper = _offered(kind.of_symbolic_sizes, kind, "sizes with symbols")(polygon, at)
    else:
        lower, upper = (show(x.value) for x in kind.of_means(polygon, at))
    return Measure(kind.name, show(at), lower, upper, data)
