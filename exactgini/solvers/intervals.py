"""Bounds for tables whose figures are rounded, or known only to lie in intervals."""

from collections.abc import Iterable
from fractions import Fraction
from itertools import accumulate
from typing import Any

from ..arithmetic import Number, is_rational, public
from ..arithmetic.columns import listed, listed_rows
from ..arithmetic.convert import as_fraction, exact_at
from ..arithmetic.forms import Form
from ..arithmetic.parsing import decimal_parts, from_parts
from ..certificates.outer_bounds import OuterBounds, enclose
from ..errors import InputError, quoted
from ..model.interval_table import IntervalTable, Range
from ..model.polygon import Polygon
from ..model.validation import read_edges
from . import linear
from .chain import split_lengths


def rounded(figures: Iterable[Any], step: Any = None) -> list[tuple[Fraction, Fraction]]:
    """The interval that each printed figure of a column stands for.

    ``step`` is the unit that they were rounded to; by default, the column's last printed place.

    >>> rounded(["3.1", "8"])
    [(Fraction(61, 20), Fraction(63, 20)), (Fraction(159, 20), Fraction(161, 20))]
    """
    column = listed(figures, "figures")
    values = [exact_at(x, f"figure {i}") for i, x in enumerate(column, 1)]
    if step is None:
        printed = [decimal_parts(str(x).strip()) for x in column]
        if None in printed or not printed:
            raise InputError("only decimals have printed digits; give the step")
        step = from_parts(1, min(parts[1] for parts in printed if parts))
    half = exact_at(step, "step") / 2
    if half < 0:
        raise InputError("step must not be negative")
    return [(public(x - half), public(x + half)) for x in values]


def outer_bounds(
    population: Iterable[Any],
    means: Iterable[Any] | None = None,
    *,
    income_shares: Iterable[Any] | None = None,
    mean: Any = None,
    edges: Any = None,
    floor: Any = 0,
    cap: Any = None,
) -> OuterBounds:
    """Rational bounds that hold for every population whose table lies in the given intervals.

    Each figure is an exact number or a pair ``(low, high)``; ``floor`` and ``cap`` are exact.
    Give ``means`` or ``income_shares``. A group that has a mean is taken to have people.

    >>> outer_bounds([1, 1], [("0.9", "1.1"), 2])
    OuterBounds(lower=Fraction(25, 174), upper=Fraction(11, 29))
    """
    if (means is None) == (income_shares is None):
        raise InputError("give either means or income_shares")
    sizes = _column(population, "population")
    income = _column(income_shares, "income share") if means is None else _column(means, "mean")
    edge_ranges = {
        i: _range(pair, f"upper edge of group {i}")
        for i, pair in read_edges(edges, len(sizes)).items()
    }
    overall = None if mean is None else _range(mean, "the overall mean")
    floor, cap = (None if x is None else _range((x, x), "floor or cap")[0] for x in (floor, cap))
    return solve(
        IntervalTable(sizes, income, means is not None, (), overall, edge_ranges, floor, cap)
    )


def _column(values: Any, name: str) -> list[Range]:
    return [_range(x, f"{name} of group {i}") for i, x in enumerate(listed_rows(values, name), 1)]


def _range(value: Any, place: str) -> Range:
    is_pair = isinstance(value, tuple | list) or getattr(value, "ndim", 0) > 0
    pair = listed(value, place) if is_pair else (value, value)
    if len(pair) != 2:
        raise InputError(f"{place}: {quoted(value)} must be a number or a pair (low, high)")
    low, high = (exact_at(x, place) for x in pair)
    if not (is_rational(low) and is_rational(high) and low <= high):
        raise InputError(f"{place}: the ends must be rational, and the lower one comes first")
    return low, high


def solve(box: IntervalTable) -> OuterBounds:
    """Any splits give a valid bound. Those of the box's centre give a close one."""
    polygon = box.polygon()
    centre = _centre(polygon)
    parts = split_lengths(centre, linear.blocks(centre))
    lower, upper = enclose(polygon, parts)
    return OuterBounds(as_fraction(lower), as_fraction(upper), box, tuple(parts))


def _centre(polygon: Polygon) -> Polygon:
    """The largest groups with the central means, nudged into order."""
    means: list[Number] = list(accumulate((Form.of(mean).centre for mean in polygon.means), max))
    floor = None if polygon.floor is None else min(Form.of(polygon.floor).centre, means[0])
    cap = None if polygon.cap is None else max(Form.of(polygon.cap).centre, means[-1])
    edges = {
        i: (max(Form.of(below).centre, means[i - 1]), min(Form.of(above).centre, means[i]))
        for i, (below, above) in polygon.edges.items()
    }
    return Polygon([Form.of(size).high for size in polygon.widths], means, floor, cap, edges)
