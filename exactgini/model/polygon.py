"""A table in working numbers: what the formulas and solvers read."""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from itertools import accumulate, pairwise
from operator import mul, sub

from ..arithmetic import ZERO, Number, ratio
from ..values import lazy

Point = tuple[Number, Number]
Edges = Mapping[int, tuple[Number, Number]]
"""For a boundary i: the highest income of group i and the lowest of group i + 1.

The two differ only where an empty bracket lies between the groups.
"""


class Polygon:
    """The Lorenz polygon of a table, at any scale, with what is known about its slopes.

    ``p``, ``L``, ``h`` and ``beta`` have the paper's indices; h_0 and β_0 only pad. A table's
    polygon is kept in scaled ints where it can be, so it ends at (people, income);
    ``normalised`` ends at (1, 1).
    """

    def __init__(
        self,
        widths: list[Number],
        means: list[Number],
        floor: Number | None = 0,
        cap: Number | None = None,
        edges: Edges | None = None,
    ) -> None:
        self.widths = widths
        self.means = means
        self.floor = floor
        self.cap = cap
        self.edges = edges or {}
        self.k = len(widths) - 1
        self.p: list[Number] = [0, *accumulate(widths)]
        self.L: list[Number] = [0, *accumulate(map(mul, widths, means))]

    @classmethod
    def through(cls, points: Sequence[Point]) -> Polygon:
        """The polygon with these corners, of which the first is (0, 0)."""
        widths = [b[0] - a[0] for a, b in pairwise(points)]
        return cls(widths, [ratio(b[1] - a[1], h) for (a, b), h in zip(pairwise(points), widths)])

    @lazy
    def h(self) -> list[Number]:
        return [ZERO, *self.widths]

    @lazy
    def beta(self) -> list[Number]:
        return [ZERO, *self.means]

    @property
    def area(self) -> Number:
        """People times income. Dividing by it turns an area at this scale into one in the unit
        square.
        """
        return self.p[-1] * self.L[-1]

    @property
    def is_papers_setting(self) -> bool:
        """Whether incomes are at least 0, and nothing else is known about them."""
        return self.floor is not None and self.floor == 0 and self.cap is None and not self.edges

    def point(self, i: int) -> Point:
        return self.p[i], self.L[i]

    def group_at(self, p: Number) -> int:
        """The i with p_(i−1) < p ≤ p_i, or 1."""
        return bisect_left(self.p, p, 1)

    def height(self, p: Number) -> Number:
        """The polygon's L at any p."""
        i = self.group_at(p)
        return self.L[i - 1] + (p - self.p[i - 1]) * self.means[i - 1]

    def rescaled(self, per_person: Number, per_income: Number) -> Polygon:
        """The same table with its widths and its incomes multiplied by these."""
        floor, cap = (None if x is None else x * per_income for x in (self.floor, self.cap))
        edges = {i: (a * per_income, b * per_income) for i, (a, b) in self.edges.items()}
        widths: list[Number] = [h * per_person for h in self.widths]
        polygon = Polygon(widths, [m * per_income for m in self.means], floor, cap, edges)
        polygon.p[0] = polygon.L[0] = ZERO
        return polygon

    def normalised(self) -> Polygon:
        return self.rescaled(ratio(1, self.p[-1]), ratio(self.p[-1], self.L[-1]))

    def income_ranges(self, slopes: Sequence[Number]) -> list[tuple[Number | None, Number | None]]:
        """For each group, (β*_(i−1), β*_i); None stands for no floor or no cap."""
        lows, highs = [self.floor, *slopes], [*slopes, self.cap]
        for i, (_, above) in self.edges.items():
            lows[i] = above
        return list(zip(lows, highs))


def gaps_of(means: Sequence[Number]) -> list[Number]:
    """g_0 = β_1, and g_i = β_(i+1) − β_i."""
    return list(map(sub, means, [0, *means]))


def neighbours(polygon: Polygon) -> tuple[list[Number | None], list[Number | None]]:
    """For each group, the lowest and the highest income that it can hold.

    It reaches both when the groups beside it are flat.
    """
    lows, highs = [polygon.floor, *polygon.means[:-1]], [*polygon.means[1:], polygon.cap]
    for i, edge in polygon.edges.items():
        highs[i - 1], lows[i] = edge
    return lows, highs
