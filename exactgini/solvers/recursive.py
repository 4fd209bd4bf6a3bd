"""Algorithm 1 of Shi and Zhang, with the maps of Lemma 5 and the memo table M(i, j).

The printed algorithm divides by zero on tied means and on groups without income. Here a
sub-problem whose triangle is flat contributes 0, and groups tied with group j leave the left
sub-problem before it is mapped.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

from ..arithmetic import ZERO, Number, ratio, total
from ..certificates.result import Proof
from ..model import affine, formulas
from ..model.affine import WorkingMap
from ..model.polygon import Polygon

Memo = dict[tuple[int, int], "Problem"]


@dataclass(slots=True, eq=False)
class Problem:
    """M(first − 1, last): those groups of the table, mapped so that they end at (1, 1)."""

    first: int
    polygon: Polygon
    value: Number = ZERO
    winner: int | None = None
    """The best j, counted within this problem; None if Theorem 3's condition holds."""


class Side(NamedTuple):
    """The sub-problem on one side of group j."""

    map: WorkingMap
    problem: Problem

    @property
    def value(self) -> Number:
        return ratio(self.problem.value, self.map.determinant)


def solve(polygon: Polygon, first: int, memo: Memo) -> Problem:
    problem = memo[first - 1, first + polygon.k] = Problem(first, polygon)
    if formulas.condition(polygon):
        problem.value = formulas.fine_gap(polygon)
        return problem
    for j in range(1, polygon.k + 2):
        value = branch_value(sides(problem, j, memo))
        if problem.winner is None or value > problem.value:
            problem.winner, problem.value = j, value
    return problem


def branch_value(both: tuple[Side | None, Side | None]) -> Number:
    """(Δ^(j))* of Theorem 4."""
    return total([side.value for side in both if side])


def sides(problem: Problem, j: int, memo: Memo) -> tuple[Side | None, Side | None]:
    """The solved sub-problems left and right of group j; None where there is no area."""
    polygon, beta = problem.polygon, problem.polygon.beta
    side = partial(_side, problem, memo)
    left = right = None
    tied = j
    while tied > 1 and beta[tied - 1] == beta[j]:
        tied -= 1
    if polygon.L[tied - 1]:
        left = side(affine.left_map(polygon.point(tied - 1), polygon.point(tied)), 0, tied - 1)
    if beta[j] != beta[-1]:
        right = side(affine.right_map(polygon.point(j - 1), polygon.point(j)), j, polygon.k + 1)
    return left, right


def _side(problem: Problem, memo: Memo, mapping: WorkingMap, start: int, end: int) -> Side:
    offset = problem.first - 1
    found = memo.get((offset + start, offset + end))
    if found is None:
        points = [mapping(*problem.polygon.point(i)) for i in range(start, end + 1)]
        found = solve(Polygon.through(points), problem.first + start, memo)
    return Side(mapping, found)


def best_slopes(problem: Problem, memo: Memo) -> list[Number]:
    """The maximising slopes, in the coordinates of this problem."""
    if problem.winner is None:
        return formulas.finite_B(problem.polygon)
    return branch_slopes(problem, problem.winner, memo)


def branch_slopes(problem: Problem, j: int, memo: Memo) -> list[Number]:
    polygon = problem.polygon
    # Outside the sub-problems, a slope is β_j, or 0 between two groups without income.
    slopes = [polygon.beta[j] if above else ZERO for above in polygon.means[1:]]
    for side in filter(None, sides(problem, j, memo)):
        for i, slope in enumerate(best_slopes(side.problem, memo), side.problem.first):
            slopes[i - problem.first] = affine.original_slope(side.map, slope)
    return slopes


def proof(problem: Problem, memo: Memo) -> Proof:
    slopes = best_slopes(problem, memo)
    return slopes, list(_splits(problem.polygon, slopes))[::-1]


def _splits(polygon: Polygon, slopes: list[Number]) -> Iterator[Number]:
    """From the top down: each vertex p*_i; for a flat group, the mirror image of z_(i+1)."""
    ranges, vertices = polygon.income_ranges(slopes), formulas.vertices(polygon, slopes)
    split = polygon.p[-1]
    for i in range(polygon.k + 1, 0, -1):
        left, right = ranges[i - 1]
        if left != right:
            split = vertices[i - 1][0]
        elif polygon.beta[i] == polygon.beta[i + 1]:
            split = polygon.p[i - 1]
        else:
            split = max(polygon.p[i - 1], formulas.reflect(split, polygon.p[i]))
        yield split
