"""Exact tables with certified optima, and what each claim says about one of them.

A check answers None for a table that does not meet the claim's hypothesis.
"""

from collections.abc import Iterator
from functools import cached_property
from itertools import pairwise
from operator import index
from random import Random
from typing import SupportsIndex

from ...arithmetic import ONE, Number, exact, ratio
from ...certificates import checker
from ...certificates.result import Bounds, solution
from ...model import formulas
from ...model.grouped_data import GroupedData, working
from ...solvers import linear, recursive
from ...solvers.chain import cost
from .. import rules, small_tables
from .decomposition import mapped_deltas

SIZE = 12
RANDOM_TABLES = 300
MOST_GROUPS = 9


class Instance:
    """A table, with seeded feasible slopes and splits."""

    def __init__(self, population: tuple[int, ...], means: tuple[int, ...], seed: int) -> None:
        self.data = GroupedData.from_means(population, means)
        self.polygon = working(self.data).polygon
        self.random = Random(f"{seed} {population} {means}")
        self.slopes = self.some_slopes()
        self.splits = [ratio(self.random.randint(-2, 14), 12) for _ in self.slopes] + [ONE]

    def some_slopes(self) -> list[Number]:
        pairs = pairwise(self.polygon.means)
        return [low + (high - low) * ratio(self.random.randint(0, 4), 4) for low, high in pairs]

    @cached_property
    def optimum(self) -> Bounds:
        """The linear solver's result, once its certificate has been checked."""
        result = linear.solve(self.data)
        checker.check(
            self.polygon, solution(result).lower, exact(result.upper), *solution(result).proof
        )
        return result

    def delta(self, slopes: list[Number]) -> Number:
        return formulas.delta(self.polygon, slopes)


def instances(seed: int, groups: int | None = None, size: int = SIZE) -> Iterator[Instance]:
    """Every table up to ``size``, smallest first, and then seeded random ones; ties included."""
    for table in small_tables.in_order(ties=True, size=size, groups=groups):
        yield Instance(*table, seed)
    random = Random(index(seed) if isinstance(seed, SupportsIndex) else seed)
    for _ in range(RANDOM_TABLES):
        n, top = groups or random.randint(2, MOST_GROUPS), random.choice([5, 30, 1000])
        means = sorted([top, *(random.randint(0, top) for _ in range(n - 1))])
        yield Instance(tuple(random.randint(1, 20) for _ in range(n)), tuple(means), seed)


def lemma_1(case: Instance) -> bool:
    """The table's own polygon as the convex function; with one corner the bound is exact."""
    area, (u, *_, v) = formulas.lower(case.polygon), case.polygon.means * 2
    bound = formulas.triangle(ONE, u, ONE, v)
    tight = area == bound or case.polygon.k > 1
    return bool(tight and area <= bound <= formulas.triangle(ONE, u, ONE, None))


def _situations(case: Instance) -> Iterator[int | None]:
    slopes, beta = solution(case.optimum).proof[0], case.polygon.beta
    for i, slope in enumerate(slopes, 1):
        best = formulas.stationary_slope(case.polygon, slopes, i)
        ends = (beta[i], beta[i + 1])
        yield 1 if slope in ends else 3 if best is None else 2 if slope == best else None


def lemma_2(case: Instance) -> bool:
    return None not in _situations(case)


def lemma_3(case: Instance) -> bool | None:
    return None if formulas.condition(case.polygon) else bool({1, 3} & set(_situations(case)))


def lemma_4(case: Instance) -> bool | None:
    polygon, slopes = case.polygon, case.slopes
    if not polygon.k:
        return None
    for j in range(1, polygon.k + 2):
        parts = formulas.delta_left(polygon, j, slopes) + formulas.delta_right(polygon, j, slopes)
        below, above, both = (
            case.delta([polygon.beta[j] if i in fixed else s for i, s in enumerate(slopes, 1)])
            for fixed in ([j - 1], [j], [j - 1, j])
        )
        if both != parts or (j > 1 and below > parts) or (j <= polygon.k and above > parts):
            return False
    return True


def lemma_5(case: Instance) -> bool:
    groups = range(1, case.polygon.k + 2)
    return all(a == b for j in groups for a, b in mapped_deltas(case.polygon, case.slopes, j))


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


def theorem_1(case: Instance) -> bool:
    """A population comes within 1/100 of the bound, and stays within those of a coarser table."""
    result, data = case.optimum, case.data
    gini = result.finite_population("1/100").gini
    if not 0 <= 100 * (result.upper - gini) <= 1:
        return False
    kept = [(data.p[i], data.L[i]) for i in range(1, data.k + 2) if i % 2 == 0 or i > data.k]
    coarser = linear.solve(GroupedData.from_lorenz(kept))
    return bool(coarser.lower <= result.lower <= gini <= coarser.upper)


def theorem_2(case: Instance) -> bool:
    best = max(case.delta(case.slopes), solution(case.optimum).delta)
    return bool(best <= formulas.fine_gap(case.polygon))


def theorem_3(case: Instance) -> bool | None:
    polygon = case.polygon
    if not formulas.condition(polygon):
        return None
    return bool(
        solution(case.optimum).delta
        == formulas.fine_gap(polygon)
        == case.delta(formulas.finite_B(polygon))
    )


def theorem_4(case: Instance) -> bool | None:
    """The recursion gives the certified optimum, and the optimum of each sub-problem too."""
    if formulas.condition(case.polygon):
        return None
    memo: recursive.Memo = {}
    root = recursive.solve(case.polygon, 1, memo)
    agree = (p.value == cost(p.polygon, linear.blocks(p.polygon)) for p in memo.values())
    return bool(root.value == solution(case.optimum).delta and all(agree))


def certificate_inequality(case: Instance) -> bool:
    slopes, splits = solution(linear.solve(case.data)).proof
    least = min(formulas.dual(case.polygon, z) for z in (splits, case.splits))
    return bool(max(case.delta(slopes), case.delta(case.slopes)) <= least)


def concavity(case: Instance) -> bool:
    other = case.some_slopes()
    middle: list[Number] = [ratio(s + 2 * t, 3) for s, t in zip(case.slopes, other)]
    return bool(3 * case.delta(middle) >= case.delta(case.slopes) + 2 * case.delta(other))


def mehran_on_two_groups(case: Instance) -> bool:
    return bool(case.delta(rules.mehran(case.polygon)) == solution(case.optimum).delta)
