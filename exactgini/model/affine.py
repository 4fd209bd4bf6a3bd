"""The two affine maps of Lemma 5."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..arithmetic import ZERO, Exact, Number
from ..values import Printable
from .polygon import Point


@dataclass(frozen=True, slots=True)
class AffineMap(Printable):
    """x′ = a(x − x₀) + b(y − y₀) and y′ = c(x − x₀) + d(y − y₀). Call it on a point."""

    a: Exact
    b: Exact
    c: Exact
    d: Exact
    x0: Exact
    y0: Exact
    determinant: Exact

    def __call__(self, x: Exact, y: Exact) -> tuple[Exact, Exact]:
        x, y = x - self.x0, y - self.y0
        return self.a * x + self.b * y, self.c * x + self.d * y

    def original_slope(self, slope: Exact) -> Exact:
        """The slope of the line whose image has this slope."""
        return (self.a * slope - self.c) / (self.d - self.b * slope)


def from_matrix(a: Number, b: Number, c: Number, d: Number, origin: Point) -> AffineMap:
    return AffineMap(a, b, c, d, *origin, a * d - b * c)


def left_map(start: Point, end: Point) -> AffineMap:
    """The first map, for the group j from ``start`` to ``end``: it sends ``start`` to (1, 1)."""
    (p0, L0), (p1, L1) = start, end
    a = (L1 - L0) / (p0 * L1 - p1 * L0)
    return from_matrix(a, (1 - a * p0) / L0, ZERO, 1 / L0, (ZERO, ZERO))


def right_map(start: Point, end: Point) -> AffineMap:
    """The second map: it sends ``end`` to (0, 0), and keeps (1, 1)."""
    (p0, L0), (p1, L1) = start, end
    d = (p1 - p0) / (p1 - p0 - L1 + L0 + p0 * L1 - p1 * L0)
    return from_matrix(1 / (1 - p1), ZERO, (1 - d * (1 - L1)) / (1 - p1), d, end)


def converted(m: AffineMap, convert: Callable[[Number], Exact]) -> AffineMap:
    return AffineMap(*map(convert, (m.a, m.b, m.c, m.d, m.x0, m.y0, m.determinant)))
