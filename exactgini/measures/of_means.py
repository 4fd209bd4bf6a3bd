"""This module bounds the measures of a table of means.

Each end is reached, or approached, by a population in which one group is split into two incomes
and all the others are flat.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Callable, Iterator
from itertools import count
from operator import le, lt
from typing import Any, NamedTuple

from ..arithmetic import Number, exact, floor, free_symbols, is_rational, ratio
from ..model import formulas
from ..model.polygon import Point, Polygon, neighbours

People = tuple[list[int], Polygon]
"""A population of flat groups, with the group of the table that each belongs to."""


class SplitEnd(NamedTuple):
    """A bound. To approach it, make the poorest ``part`` of ``group`` as poor as can be."""

    value: Number
    group: int = 0
    part: Number = 0


Ends = tuple[SplitEnd, SplitEnd]


def _split(polygon: Polygon, i: int, x: Number) -> tuple[Number, Number]:
    """Return the least mean of the poorest x of group i, and the greatest mean of its rest."""
    lows, highs = neighbours(polygon)
    h = polygon.h[i]
    least, most = formulas.parted_means(lows[i - 1], highs[i - 1], h * polygon.beta[i], x, h - x)
    assert least is not None and most is not None, "a group with neither floor nor cap is refused"
    return least, most


def _bottom(polygon: Polygon, i: int, q: Number) -> Ends:
    """Bound the share of all income below the rank q, which lies in group i."""
    x = q - polygon.p[i - 1]
    means = _split(polygon, i, x)[0] if q != polygon.p[i] else polygon.beta[i], polygon.beta[i]
    least, most = (ratio(polygon.L[i - 1] + x * mean, polygon.L[-1]) for mean in means)
    return SplitEnd(least, i, x), SplitEnd(most)


def _top(polygon: Polygon, i: int, q: Number) -> Ends:
    least, most = _bottom(polygon, i, q)
    return most._replace(value=1 - most.value), least._replace(value=1 - least.value)


def _quantile(polygon: Polygon, i: int, q: Number) -> Ends:
    """Bound the income at the rank q, which lies in group i."""
    x, mean, low = q - polygon.p[i - 1], polygon.beta[i], neighbours(polygon)[0][i - 1]
    least, most = _split(polygon, i, x)
    if q != polygon.p[i]:
        return SplitEnd(least, i, x), SplitEnd(most, i, x)
    # The top of the group. It can rise only if someone in the group can fall.
    if low is not None and low != mean and free_symbols(mean - low):
        import sympy

        from ..arithmetic.terms import expression

        is_flat = sympy.Eq(expression(mean), expression(low))
        most = exact(sympy.Piecewise((expression(mean), is_flat), (expression(most), True)))
    return SplitEnd(mean), SplitEnd(mean if low == mean else most, i, x)


def headcount(polygon: Polygon, line: Number, counts_the_line: bool = False) -> Ends:
    """Bound the share of people below a line. With ``counts_the_line``, the least has those on it.

    Only the two groups whose means enclose the line can be partly poor.
    """
    i = (bisect_right if counts_the_line else bisect_left)(polygon.means, line)
    (lows, highs), is_poor = neighbours(polygon), le if counts_the_line else lt
    least = most = SplitEnd(polygon.p[i])
    if i > 0 and ((high := highs[i - 1]) is None or not is_poor(high, line)):
        poor = polygon.h[i] * formulas.lower_share(lows[i - 1], polygon.beta[i], line)
        least = SplitEnd(polygon.p[i - 1] + poor, i, poor)
    if i <= polygon.k and ((low := lows[i]) is None or low < line) and highs[i] != line:
        poor = polygon.h[i + 1] * formulas.lower_share(line, polygon.beta[i + 1], highs[i])
        most = SplitEnd(polygon.p[i] + poor, i + 1, poor)
    return least, most


def gap(polygon: Polygon, line: Number) -> Ends:
    """Bound the poverty gap. Each bound is the greatest p − μL(p)/line at a corner of a curve."""
    least = max((SplitEnd(p - ratio(L, line)) for p, L in zip(polygon.p, polygon.L)), key=_value)
    corners = enumerate(lowest_corners(polygon), 1)
    spread = (SplitEnd(p - ratio(L, line), i, p - polygon.p[i - 1]) for i, (p, L) in corners)
    return least, max(least, *spread, key=_value)


def _value(end: SplitEnd) -> Number:
    return end.value


def flat_gap(polygon: Polygon, line: Number) -> Number:
    i = bisect_left(polygon.means, line)
    return polygon.p[i] - ratio(polygon.L[i], line)


def lowest_corners(polygon: Polygon) -> list[Point]:
    """Return the corners that, with the polygon's own, lie below all possible Lorenz curves."""
    return formulas.corners(polygon, zip(*neighbours(polygon)))


def bottom_share(polygon: Polygon, p: Number) -> Ends:
    return _bottom(polygon, polygon.group_at(p), p)


def top_share(polygon: Polygon, p: Number) -> Ends:
    return _top(polygon, polygon.group_at(1 - p), 1 - p)


def quantile(polygon: Polygon, p: Number) -> Ends:
    return _quantile(polygon, polygon.group_at(p), p)


def flat_bottom_share(polygon: Polygon, p: Number) -> Number:
    return ratio(polygon.height(p), polygon.L[-1])


def flat_top_share(polygon: Polygon, p: Number) -> Number:
    return 1 - flat_bottom_share(polygon, 1 - p)


def flat_quantile(polygon: Polygon, p: Number) -> Number:
    return polygon.beta[polygon.group_at(p)]


def flat_headcount(polygon: Polygon, line: Number) -> Number:
    return polygon.p[bisect_left(polygon.means, line)]


def approaches(polygon: Polygon, end: SplitEnd, groups: list[int]) -> Iterator[People]:
    """Yield the flat population, and then ones that split a group ever nearer to a bound's part."""
    yield groups, polygon
    i, widths, means = end.group, polygon.widths, polygon.means
    for step in (ratio(polygon.h[i], 2**2**n) for n in count()) if i else ():
        near = end.part if is_rational(end.part) else floor(end.part / step) * step
        for x in (x for x in (near, near - step, near + step) if 0 < x < polygon.h[i]):
            sizes = [*widths[: i - 1], x, polygon.h[i] - x, *widths[i:]]
            incomes = [*means[: i - 1], *_split(polygon, i, x), *means[i:]]
            yield [*groups[:i], *groups[i - 1 :]], Polygon(sizes, incomes)


def symbolic_bottom_share(polygon: Polygon, p: Number) -> tuple[Any, Any]:
    return _by_cases(_bottom, polygon, p)


def symbolic_top_share(polygon: Polygon, p: Number) -> tuple[Any, Any]:
    return _by_cases(_top, polygon, 1 - p)


def symbolic_quantile(polygon: Polygon, p: Number) -> tuple[Any, Any]:
    return _by_cases(_quantile, polygon, p)


def _by_cases(
    in_group: Callable[[Polygon, int, Number], Ends], polygon: Polygon, q: Number
) -> tuple[Any, Any]:
    """Return both bounds with a case for each group, as the symbols decide which has the rank q."""
    import sympy

    from ..arithmetic.terms import expression

    cases = []
    for i, end in enumerate(polygon.p[1:], 1):
        cases.append((in_group(polygon, i, q), expression(q) < expression(end)))
        if i <= polygon.k:
            cases.append((in_group(polygon, i, end), sympy.Eq(expression(q), expression(end))))
    lower, upper = ([(expression(x[j].value), where) for x, where in cases] for j in (0, 1))
    return sympy.Piecewise(*lower), sympy.Piecewise(*upper)
