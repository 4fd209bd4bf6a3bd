"""The two affine maps of Lemma 5."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Generic, TypeVar

from ..arithmetic import ZERO, FieldNumber, Number, ratio
from ..values import Printable
from .polygon import Point

N = TypeVar("N", bound=Any, covariant=True)
M = TypeVar("M")


@dataclass(frozen=True)
class AffineMap(Printable, Generic[N]):
    """x′ = a(x − x₀) + b(y − y₀) and y′ = c(x − x₀) + d(y − y₀). Call it on a point."""

    a: N
    b: N
    c: N
    d: N
    x0: N
    y0: N
    determinant: N

    def __call__(self, x: object, y: object) -> tuple[N, N]:
        dx, dy = x - self.x0, y - self.y0
        return self.a * dx + self.b * dy, self.c * dx + self.d * dy


WorkingMap = AffineMap[Number]


def stretch(m: WorkingMap, slope: Number) -> Number:
    """How the map stretches x along a line of this slope."""
    return m.a + m.b * slope


def image_slope(m: WorkingMap, slope: Number) -> FieldNumber:
    return ratio(m.c + m.d * slope, stretch(m, slope))


def original_slope(m: WorkingMap, slope: Number) -> FieldNumber:
    """The slope of the line whose image has this slope."""
    return ratio(m.a * slope - m.c, m.d - m.b * slope)


def from_matrix(a: Number, b: Number, c: Number, d: Number, origin: Point) -> WorkingMap:
    return AffineMap(a, b, c, d, *origin, a * d - b * c)


def left_map(start: Point, end: Point) -> WorkingMap:
    """The first map, for the group j from ``start`` to ``end``: it sends ``start`` to (1, 1)."""
    (p0, L0), (p1, L1) = start, end
    a = ratio(L1 - L0, p0 * L1 - p1 * L0)
    return from_matrix(a, (1 - a * p0) / L0, ZERO, ratio(1, L0), (ZERO, ZERO))


def right_map(start: Point, end: Point) -> WorkingMap:
    """The second map: it sends ``end`` to (0, 0), and keeps (1, 1)."""
    (p0, L0), (p1, L1) = start, end
    d = ratio(p1 - p0, p1 - p0 - L1 + L0 + p0 * L1 - p1 * L0)
    return from_matrix(ratio(1, 1 - p1), ZERO, (1 - d * (1 - L1)) / (1 - p1), d, end)


def converted(m: AffineMap[N], convert: Callable[[N], M]) -> AffineMap[M]:
    return AffineMap(*map(convert, (m.a, m.b, m.c, m.d, m.x0, m.y0, m.determinant)))
