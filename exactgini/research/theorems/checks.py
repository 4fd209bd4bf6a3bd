"""What each claim says about one exact table. None means that it does not meet the hypothesis."""

from collections.abc import Iterator
from itertools import pairwise

from ... import quantities as q
from ...arithmetic import ONE, Number, exact, ratio
from ...certificates.populations import FinitePopulation
from ...certificates.result import solution
from ...model import affine, formulas
from ...model.grouped_data import GroupedData
from ...model.polygon import Polygon
from ...solvers import linear, recursive
from ...solvers.chain import cost
from ..rules import apply_rule
from .cases import Instance, OurFault
from .definitions import differences


def _is_group_of(data: GroupedData, i: int, own: list[tuple[int, Number]], size: int) -> bool:
    """Whether these people, of so many in all, have group i's share, mean and limits."""
    people = sum(n for n, _ in own)
    if people != size * (data.p[i] - data.p[i - 1]):
        return False
    if sum(n * x for n, x in own) != people * exact(data.means[i - 1]):
        return False
    ends = {0: data.floor, **data.edges, data.k + 1: data.cap}
    limits = {j: e if isinstance(e, tuple) else (e, e) for j, e in ends.items() if e is not None}
    if i - 1 in limits and min(x for _, x in own) < exact(limits[i - 1][1]):
        return False
    return i not in limits or max(x for _, x in own) <= exact(limits[i][0])


def _checked_gini(population: FinitePopulation, data: GroupedData) -> Number:
    strata: list[tuple[int, int, Number]] = [
        (i, size, exact(x)) for i, size, x in population.strata
    ]
    groups = ((i, [x[1:] for x in strata if x[0] == i]) for i in range(1, data.k + 2))
    is_in_order = all(a[2] <= b[2] and a[1] > 0 for a, b in pairwise(strata))
    if not (is_in_order and all(_is_group_of(data, *x, population.size) for x in groups)):
        raise OurFault("the population that it builds does not have the table")
    return ratio(differences([x[1:] for x in strata]), population.size**2 * exact(data.mu))


def population_bounds(case: Instance) -> bool:
    """Whole people come within 1/1000 of the bound, and stay within those of a coarser table."""
    result, data = case.optimum, case.data
    gini = _checked_gini(result.finite_population("1/1000"), data)
    if not 0 <= 1000 * (exact(result.upper) - gini) <= 1:
        return False
    kept = [(data.p[i], data.L[i]) for i in range(1, data.k + 2) if i % 2 == 0 or i > data.k]
    if data.floor is None and data.cap is None and len(kept) == 1:
        return True
    coarser = GroupedData.from_lorenz(kept, mean=data.mu, floor=data.floor, cap=data.cap)
    wider = linear.solve(coarser)
    return exact(wider.lower) <= exact(result.lower) <= gini <= exact(wider.upper)


def lemma_1(case: Instance) -> bool:
    """The table's own polygon as the convex function; with one corner the bound is exact."""
    area, (u, *_, v) = formulas.lower(case.polygon), case.polygon.means * 2
    bound = formulas.triangle(ONE, u, ONE, v)
    tight = area == bound or case.polygon.k > 1
    return tight and area <= bound <= formulas.triangle(ONE, u, ONE, None)


def _situations(case: Instance) -> Iterator[int | None]:
    slopes, beta = case.best_slopes, case.polygon.beta
    for i, slope in enumerate(slopes, 1):
        best = formulas.stationary_slope(case.polygon, slopes, i)
        ends = (beta[i], beta[i + 1])
        yield 1 if slope in ends else 3 if best is None else 2 if slope == best else None


def lemma_2(case: Instance) -> bool:
    return None not in _situations(case)


def lemma_3(case: Instance) -> bool | None:
    return None if formulas.condition(case.polygon) else 1 in _situations(case)


def lemma_4(case: Instance) -> bool:
    """Whether Δ keeps to the sum of its two sides at each group."""
    polygon, slopes = case.polygon, case.slopes
    for j in range(1, polygon.k + 2):
        left, right = (exact(part(case.data, j, slopes)) for part in (q.delta_left, q.delta_right))
        below, above, both = (
            [polygon.beta[j] if i in fixed else s for i, s in enumerate(slopes, 1)]
            for fixed in ([j - 1], [j], [j - 1, j])
        )
        terms = formulas.triangles(polygon, both)
        if (left, 0, right) != (sum(terms[: j - 1]), terms[j - 1], sum(terms[j:])):
            return False
        if j > 1 and case.delta(below) > left + right:
            return False
        if j <= polygon.k and case.delta(above) > left + right:
            return False
    return True


def lemma_5(case: Instance) -> bool | None:
    """Whether each side's Δ, times its map's determinant, is that of the mapped table."""
    polygon, data, outcomes = case.polygon, case.data, []
    for j in range(1, polygon.k + 2):
        sides = []
        if polygon.L[j - 1] and polygon.beta[j - 1] != polygon.beta[j]:
            sides.append((q.left_map(data, j), formulas.delta_left, 0, j - 1))
        if polygon.beta[j] != polygon.beta[-1]:
            sides.append((q.right_map(data, j), formulas.delta_right, j, polygon.k + 1))
        for given, part, start, end in sides:
            m: affine.WorkingMap = affine.converted(given, exact)
            points = [m(*polygon.point(i)) for i in range(start, end + 1)]
            slopes = [affine.image_slope(m, slope) for slope in case.slopes[start : end - 1]]
            mapped = formulas.delta(Polygon.through(points), slopes)
            outcomes.append(
                (points[0], points[-1]) == ((0, 0), (1, 1))
                and part(polygon, j, case.slopes) * m.determinant == mapped
            )
    return all(outcomes) if outcomes else None


def lemma_6(case: Instance) -> bool:
    polygon = case.polygon
    terms = formulas.triangles(polygon, case.slopes)
    vertices = formulas.vertices(polygon, case.slopes)
    for i, (left, right) in enumerate(pairwise([0, *case.slopes]), 1):
        a, b, vertex = polygon.beta[i] - left, right - polygon.beta[i], vertices[i - 1][0]
        for z in (vertex, case.splits[i - 1]):
            slack = a * (z - polygon.p[i - 1]) ** 2 + b * (polygon.p[i] - z) ** 2 - terms[i - 1]
            if slack < 0 or (a + b and (slack == 0) != (z == vertex)):
                return False
    return True


def theorem_2(case: Instance) -> bool:
    return max(case.delta(case.slopes), case.best_delta) <= formulas.fine_gap(case.polygon)


def theorem_3(case: Instance) -> bool | None:
    polygon = case.polygon
    if not formulas.condition(polygon):
        return None
    return case.best_delta == formulas.fine_gap(polygon) == case.delta(formulas.finite_B(polygon))


def algorithm_1(case: Instance) -> bool:
    """The recursion gives the certified optimum, and the optimum of each sub-problem too."""
    memo: recursive.Memo = {}
    root = recursive.solve(case.polygon, 1, memo)
    agree = (p.value == cost(p.polygon, linear.blocks(p.polygon)) for p in memo.values())
    reached = case.delta(recursive.best_slopes(root, memo))
    if not (root.value == case.best_delta == reached and all(agree)):
        raise OurFault("its two solvers differ")
    return True


def theorem_4(case: Instance) -> bool | None:
    return None if formulas.condition(case.polygon) else algorithm_1(case)


def certificate_inequality(case: Instance) -> bool:
    slopes, splits = solution(case.optimum).proof
    least = min(formulas.dual(case.polygon, z) for z in (splits, case.splits))
    return max(case.delta(slopes), case.delta(case.slopes)) <= least


def concavity(case: Instance) -> bool:
    other = case.some_slopes()
    middle: list[Number] = [ratio(s + 2 * t, 3) for s, t in zip(case.slopes, other)]
    return 3 * case.delta(middle) >= case.delta(case.slopes) + 2 * case.delta(other)


def mehran_on_two_groups(case: Instance) -> bool:
    return exact(apply_rule("mehran", case.data).delta) == case.best_delta


def is_no_bound(rule: str, case: Instance) -> bool:
    outcome = apply_rule(rule, case.data)
    people = case.optimum.finite_population((case.optimum.upper - outcome.claimed) / 2)
    return _checked_gini(people, case.data) > exact(outcome.claimed)
