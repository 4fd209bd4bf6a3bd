"""Whether the library's quantities are what the claims mean by them.

A wrong formula can satisfy a claim: Δ without its last terms is still concave. So each public
quantity is tested against a property that defines it, and never against its own formula.
"""

from collections.abc import Callable, Iterable, Sequence
from itertools import pairwise

from ... import quantities as q
from ...arithmetic import INFINITY, Number, exact, ratio
from ...arithmetic.working import absolute
from ...model.polygon import Point
from .cases import Instance


def differences(people: Sequence[tuple[Number, Number]]) -> Number:
    """Half of Σ Σ w w′ |x − x′|: for shares of people and a mean of 1, the Gini coefficient."""
    return sum(v * w * absolute(x - y) for i, (v, x) in enumerate(people) for w, y in people[:i])


def _exact(values: Iterable[object]) -> list[Number]:
    return list(map(exact, values))


def _sides(case: Instance, slopes: Sequence[Number]) -> list[tuple[Number | None, Number | None]]:
    """The least and the greatest income of each group, from the table as users see it."""
    data, mu = case.data, exact(case.data.mu)
    floor, cap = (None if x is None else exact(x) / mu for x in (data.floor, data.cap))
    starts = {i: exact(e[1]) / mu for i, e in data.edges.items() if isinstance(e, tuple)}
    return list(zip([floor, *(starts.get(i, s) for i, s in enumerate(slopes, 1))], [*slopes, cap]))


def _corners(case: Instance, slopes: Sequence[Number]) -> list[Point]:
    return [(exact(x), exact(y)) for x, y in q.vertices(case.data, map(exact, slopes))]


def points(case: Instance) -> bool:
    data = case.data
    sizes, means = _exact(data.population), _exact(data.means)
    people, income = sum(sizes), sum(h * m for h, m in zip(sizes, means))
    steps = zip(sizes, means, pairwise(_exact(data.p)), pairwise(_exact(data.L)), data.beta)
    return (data.p[0], data.L[0], len(data.beta)) == (0, 0, len(sizes)) and all(
        (p1 - p0) * people == h and (L1 - L0) * income == h * m and exact(b) * (p1 - p0) == L1 - L0
        for h, m, (p0, p1), (L0, L1), b in steps
    )


def lower(case: Instance) -> bool:
    """GL is the Gini coefficient of the population whose groups are flat."""
    flat = differences(list(zip(case.polygon.widths, case.polygon.means)))
    return exact(q.lower(case.data)) == flat


def vertices(case: Instance) -> bool:
    """Each lies on the lines through its group's ends; None is a vertical line."""

    def is_on(corner: Point, point: Point, slope: Number | None) -> bool:
        run, rise = corner[0] - point[0], corner[1] - point[1]
        return run == 0 if slope is None else rise == slope * run

    polygon, corners = case.polygon, _corners(case, case.slopes)
    return len(corners) == polygon.k + 1 and all(
        is_on(corner, polygon.point(i - 1), left)
        and is_on(corner, polygon.point(i), right)
        and (left != right or corner == polygon.point(i))
        for i, (corner, (left, right)) in enumerate(zip(corners, _sides(case, case.slopes)), 1)
    )


def delta(case: Instance) -> bool:
    """Δ_i is twice the area of the triangle of a group's ends and its vertex, and Δ their sum."""
    polygon, slopes = case.polygon, case.slopes
    areas = [
        h * ((x - p) * beta - (y - L))
        for h, beta, p, L, (x, y) in zip(
            polygon.widths, polygon.means, polygon.p, polygon.L, _corners(case, slopes)
        )
    ]
    terms, whole = q.delta_terms(case.data, slopes), q.delta(case.data, slopes)
    return _exact(terms) == areas and exact(whole) == sum(areas)


def dual(case: Instance) -> bool:
    """D(z) is the greatest Σ (a_i x_i² + b_i y_i²), with each slope at an end of its range."""
    polygon, z = case.polygon, case.splits
    p, beta = polygon.p, polygon.beta
    slopes = case.slopes[:]
    for i in range(1, polygon.k + 1):
        if i not in polygon.edges:
            is_farther_below = (p[i] - z[i - 1]) ** 2 > (z[i] - p[i]) ** 2
            slopes[i - 1] = beta[i + 1] if is_farther_below else beta[i]
    greatest: Number = 0
    for i, (left, right) in enumerate(_sides(case, slopes), 1):
        x, y = z[i - 1] - p[i - 1], p[i] - z[i - 1]
        greatest += 0 if left is None else (beta[i] - left) * x * x
        greatest += 0 if right is None else (right - beta[i]) * y * y
    return exact(q.dual(case.data, z)) == greatest


def extremal(case: Instance) -> bool:
    """Whether the extremal population has the table, keeps to the slopes, and has the value GU."""
    result, polygon, mu = case.optimum, case.polygon, exact(case.data.mu)
    elite, debt = exact(result.extremal.elite_share), exact(result.extremal.debt_share)
    strata = [(i, exact(size), exact(x) / mu) for i, size, x in result.extremal.strata]
    for i, sides in enumerate(_sides(case, case.best_slopes), 1):
        own = [(size, x) for group, size, x in strata if group == i]
        escaped = (elite if i == polygon.k + 1 else 0) - (debt if i == 1 else 0)
        if (
            any(size <= 0 or x not in sides for size, x in own)
            or sum(size for size, _ in own) != polygon.h[i]
            or sum(size * x for size, x in own) + escaped != polygon.h[i] * polygon.beta[i]
        ):
            return False
    gini = differences([(size, x) for _, size, x in strata]) + elite + debt
    fine = q.fine_upper(case.data) if polygon.is_papers_setting else None
    found = exact(result.upper), result.attained, result.lower, result.fine_upper
    return found == (gini, not elite and not debt, q.lower(case.data), fine)


def _mirrored(values: Iterable[object], centres: Sequence[Number]) -> bool:
    return [a + b for a, b in pairwise(_exact(values))] == [2 * c for c in centres[1:-1]]


def z(case: Instance) -> bool:
    return q.z(case.data)[-1] == 1 and _mirrored(q.z(case.data), case.polygon.p)


def w(case: Instance) -> bool:
    return q.w(case.data)[1] == 0 and _mirrored(q.w(case.data), case.polygon.L)


def B(case: Instance) -> bool:
    """The slope from (z_i, w_i) to the i-th point, and Theorem 3's condition on it."""
    data, polygon = case.data, case.polygon
    slopes, between = q.B(data), []
    for i, z_i, w_i in zip(range(1, data.k + 1), q.z(data), q.w(data)):
        run, rise = polygon.p[i] - exact(z_i), polygon.L[i] - exact(w_i)
        low, high = polygon.beta[i : i + 2]
        slope = rise / run if run else None if rise else ratio(low + high, 2)
        if (None if slopes[i] is INFINITY else exact(slopes[i])) != slope:
            return False
        between.append(slope is not None and low < slope < high)
    return len(slopes) == data.k and q.condition(data) == all(between)


def fine_upper(case: Instance) -> bool:
    """Whether the fine bound is GL + D at the paper's z."""
    data = case.data
    return q.fine_upper(data) == q.lower(data) + q.dual(data, q.z(data))


def stationary_slope(case: Instance) -> bool:
    """At b*_i the vertices on either side of p_i would be equally far from it."""
    h, beta, sides = case.polygon.h, case.polygon.beta, [0, *case.slopes]
    for i in range(1, case.data.k + 1):
        found = q.stationary_slope(case.data, i, case.slopes)
        below = h[i] * (beta[i] - sides[i - 1])
        if i == case.data.k:
            is_right = found is not None and (exact(found) - sides[i - 1]) * h[i + 1] == below
        else:
            above = h[i + 1] * (sides[i + 1] - beta[i + 1])
            is_right = (
                not below and not above
                if found is None
                else bool(below or above)
                and (exact(found) - sides[i - 1]) * above == (sides[i + 1] - exact(found)) * below
            )
        if not is_right:
            return False
    return True


DEFINITIONS: dict[str, Callable[[Instance], bool]] = {
    "p, L, β": points,
    "GL": lower,
    "vertices": vertices,
    "Δ": delta,
    "D": dual,
    "extremal population": extremal,
    "z": z,
    "w": w,
    "B": B,
    "fine bound": fine_upper,
    "b*": stationary_slope,
}
