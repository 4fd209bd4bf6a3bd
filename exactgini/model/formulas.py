"""Each formula of Shi and Zhang, once, for rationals and symbols alike.

These take working numbers and check nothing; ``quantities`` is their public face. The theorem
checks call them on generic groups, so an error here is refuted there.
"""

from collections.abc import Iterable, Sequence
from operator import add, mul, sub

from ..arithmetic import INFINITY, ONE, ZERO, Number, maximum, minimum, ratio, total
from ..arithmetic.infinity import Infinity
from ..arithmetic.working import sum_over
from .polygon import Point, Polygon, gaps_of


def lower(polygon: Polygon) -> Number:
    """GL = 1 − Σ (p_i − p_(i−1)) (L(p_i) + L(p_(i−1))), after Gastwirth (1972)."""
    L, area = polygon.L, polygon.area
    return ratio(area - sum(map(mul, polygon.widths, map(add, L, L[1:]))), area)


def triangle(h: Number, left: Number | None, beta: Number, right: Number | None) -> Number:
    """Δ_i = h² (β*_i − β_i)(β_i − β*_(i−1)) / (β*_i − β*_(i−1)), with 0/0 = 0.

    None is a vertical side: no cap on the right, no floor on the left.
    """
    if right is None:
        assert left is not None, "one group with neither floor nor cap is refused"
        return h * h * (beta - left)
    if left is None:
        return h * h * (right - beta)
    if left == right:
        return ZERO
    return ratio(h * h * (right - beta), right - left) * (beta - left)


def triangles(polygon: Polygon, slopes: Sequence[Number]) -> list[Number]:
    """Δ_1, …, Δ_(k+1)."""
    groups = zip(polygon.widths, polygon.means, polygon.income_ranges(slopes))
    return [triangle(h, left, beta, right) for h, beta, (left, right) in groups]


def delta(polygon: Polygon, slopes: Sequence[Number]) -> Number:
    """Δ(β*_1, …, β*_k)."""
    return total(triangles(polygon, slopes))


def delta_left(polygon: Polygon, j: int, slopes: Sequence[Number]) -> Number:
    """Δ^(j,1) of Lemma 4: the groups below j, with β*_(j−1) = β_j."""
    return total(triangles(polygon, flattened(polygon, j, slopes))[: j - 1])


def delta_right(polygon: Polygon, j: int, slopes: Sequence[Number]) -> Number:
    """Δ^(j,2) of Lemma 4: the groups above j, with β*_j = β_j."""
    return total(triangles(polygon, flattened(polygon, j, slopes))[j:])


def flattened(polygon: Polygon, j: int, slopes: Sequence[Number]) -> list[Number]:
    """The slopes with β*_(j−1) = β*_j = β_j."""
    return [polygon.beta[j] if i in (j - 1, j) else s for i, s in enumerate(slopes, 1)]


def lower_share(left: Number | None, beta: Number, right: Number | None) -> Number:
    """The part of a group that the extremal population puts at the income β*_(i−1)."""
    if left is None:
        return ZERO
    return ONE if right is None or left == right else ratio(right - beta, right - left)


def parted_means(
    low: Number | None, high: Number | None, income: Number, x: Number, y: Number
) -> tuple[Number | None, Number | None]:
    """The lowest mean that the poorest x of a group can have, and the highest of its other y.

    The group has this income in all, and each person one in [low, high]. None is no limit.
    """
    least, most = low, high
    if high is not None:
        rest = ratio(income - y * high, x)
        least = rest if low is None else maximum(low, rest)
    if low is not None and y:
        rest = ratio(income - x * low, y)
        most = rest if high is None else minimum(high, rest)
    return least, most


def vertices(polygon: Polygon, slopes: Sequence[Number]) -> list[Point]:
    """(p*_i, q*_i), where l_(i−1) meets l_i. Where they are one line, (p_i, L(p_i))."""
    return corners(polygon, polygon.income_ranges(slopes))


def corners(polygon: Polygon, ranges: Iterable[tuple[Number | None, Number | None]]) -> list[Point]:
    """Where the curve bends in each group, if its people are at the two ends of these ranges."""
    found = []
    for i, (left, right) in enumerate(ranges, 1):
        run = polygon.h[i] * lower_share(left, polygon.beta[i], right)
        if left is None:
            assert right is not None, "one group with neither floor nor cap is refused"
            rise = polygon.h[i] * (polygon.beta[i] - right)
        else:
            rise = run * left
        found.append((polygon.p[i - 1] + run, polygon.L[i - 1] + rise))
    return found


def stationary_slope(polygon: Polygon, slopes: Sequence[Number], i: int) -> Number | None:
    """b*_i of Lemma 2, with β*_0 = 0 and β*_(k+1) → ∞. None where Δ ignores β*_i."""
    left = slopes[i - 2] if i > 1 else ZERO
    right = slopes[i] if i < polygon.k else None
    below = polygon.h[i] * (polygon.beta[i] - left)
    if right is None:
        return left + ratio(below, polygon.h[i + 1])
    above = polygon.h[i + 1] * (right - polygon.beta[i + 1])
    return ratio(right * below + left * above, below + above) if below + above else None


def reflect(x: Number, centre: Number) -> Number:
    return 2 * centre - x


def z(polygon: Polygon) -> list[Number]:
    """z_1, …, z_(k+1): z_(k+1) = 1 and z_i = 2p_i − z_(i+1)."""
    found = [polygon.p[-1]]
    for p in polygon.p[-2:0:-1]:
        found.append(reflect(found[-1], p))
    return found[::-1]


def w(polygon: Polygon) -> list[Number]:
    """w_1, …, w_(k+1): w_1 = 0 and w_i = 2L(p_(i−1)) − w_(i−1)."""
    found: list[Number] = [ZERO]
    for L in polygon.L[1:-1]:
        found.append(reflect(found[-1], L))
    return found


def chord_slope(start: Point, end: Point, beta: Number, next_beta: Number) -> Number | Infinity:
    """B_i from (z_i, w_i) and (z_(i+1), w_(i+1)), in its three cases."""
    if start[0] != end[0]:
        return ratio(end[1] - start[1], end[0] - start[0])
    return INFINITY if start[1] != end[1] else ratio(beta + next_beta, 2)


def B(polygon: Polygon) -> list[Number | Infinity]:
    """B_1, …, B_k."""
    points, means = list(zip(z(polygon), w(polygon))), polygon.means
    return list(map(chord_slope, points, points[1:], means, means[1:]))


def finite_B(polygon: Polygon) -> list[Number]:
    """The B_i that are finite: all of them, where Theorem 3's condition holds."""
    return [slope for slope in B(polygon) if not isinstance(slope, Infinity)]


def first_violation(polygon: Polygon) -> int | None:
    """The first i at which β_i < B_i < β_(i+1) fails."""
    for i, slope in enumerate(B(polygon), 1):
        if isinstance(slope, Infinity) or not polygon.beta[i] < slope < polygon.beta[i + 1]:
            return i
    return None


def condition(polygon: Polygon) -> bool:
    """Theorem 3's condition: β_1 < B_1 < β_2 < … < B_k < β_(k+1)."""
    return first_violation(polygon) is None


def fine_gap(polygon: Polygon) -> Number:
    """The fine bound less GL: β_1 z_1² + Σ (β_(i+1) − β_i)(p_i − z_i)²."""
    gaps = gaps_of(polygon.means)
    reaches = list(map(sub, z(polygon), polygon.p))
    terms = list(map(mul, map(mul, gaps, reaches), reaches))
    return sum_over(terms, polygon.area)


def fine_upper(polygon: Polygon) -> Number:
    """The fine bound of Theorem 2."""
    return total([lower(polygon), fine_gap(polygon)])


def boundary_term(polygon: Polygon, i: int, y: Number, x: Number) -> Number:
    """The term of D at p_i, from y = p_i − z_i and x = z_(i+1) − p_i."""
    low, high = polygon.beta[i], polygon.beta[i + 1]
    if i in polygon.edges:
        below, above = polygon.edges[i]
        return (below - low) * (y * y) + (high - above) * (x * x)
    return (high - low) * maximum(y * y, x * x)


def dual_from_parts(polygon: Polygon, x: Sequence[Number], y: Sequence[Number]) -> Number:
    """D, from the lengths x and y into which the splits cut each group."""
    terms = [boundary_term(polygon, i, y[i - 1], x[i]) for i in range(1, polygon.k + 1)]
    if polygon.floor is not None:
        terms.append((polygon.means[0] - polygon.floor) * (x[0] * x[0]))
    if polygon.cap is not None:
        terms.append((polygon.cap - polygon.means[-1]) * (y[-1] * y[-1]))
    return total(terms)


def dual(polygon: Polygon, splits: Iterable[Number]) -> Number:
    """D(z) = β_1 z_1² + Σ (β_(i+1) − β_i) max((p_i − z_i)², (z_(i+1) − p_i)²)."""
    x = list(map(sub, splits, polygon.p))
    return dual_from_parts(polygon, x, list(map(sub, polygon.widths, x)))


def escaping_shares(polygon: Polygon, slopes: Sequence[Number]) -> tuple[Number, Number]:
    """The income shares that a vanishing few owe (no floor) and own (no cap)."""
    ranges = polygon.income_ranges(slopes)
    return escaping_income(polygon, ranges[0], ranges[-1])


def escaping_income(
    polygon: Polygon, first: Sequence[Number | None], last: Sequence[Number | None]
) -> tuple[Number, Number]:
    """The same at the polygon's scale, from the income ranges of its first and last group."""
    (floor, bottom), (top, cap) = first, last
    owed: Number = ZERO
    owned: Number = ZERO
    if floor is None and bottom is not None:
        owed = polygon.widths[0] * (bottom - polygon.means[0])
    if cap is None and top is not None:
        owned = polygon.widths[-1] * (polygon.means[-1] - top)
    return owed, owned
