"""Floating-point guesses at the worst table of a box, and at its certificate.

Nothing here is trusted: ``linear_bounds`` repairs each guess and values it exactly. The bound is
convex in the squares u of the reaches and in λ. A barrier of weight τ smooths it, Newton's
method minimises that, and τ shrinks. The Hessian is tridiagonal, with one more row for λ.
"""

from collections.abc import Iterator
from contextlib import suppress
from itertools import pairwise
from math import fsum, hypot, inf, log, sqrt
from operator import mul
from typing import Any

from ...arithmetic import Number, ratio
from ...arithmetic.working import fraction
from ...certificates.box_checker import coefficients
from ...model.intervals.mean_box import MeanBox

_STAGES = range(1, 15)
_FIRST_USEFUL = 6
_STEPS = 200
_GRID = 10**15


def proposals(box: MeanBox, reached: Number) -> Iterator[tuple[list[Number], list[Number]]]:
    """Means and reaches, ever closer to the best. Some table has ``reached`` so much."""
    with suppress(ArithmeticError, ValueError):  # floats may give out; the bound stays valid
        problem = _Problem(box, reached)
        for stage in _STAGES:
            weight = 10.0**-stage
            for _ in range(1 if box.mean else 2):
                problem.minimise(weight)
                positions = problem.positions(weight)
                problem.follow(positions, weight)
            if stage >= _FIRST_USEFUL:
                ranges = zip(box.lows, box.highs, positions)
                means: list[Number] = [a + (b - a) * _exact((1 + x) / 2) for a, b, x in ranges]
                yield means, [_exact(sqrt(u)) for u in problem.u]


def _exact(x: float) -> Number:
    return fraction(round(x * _GRID), _GRID)


def _floats(values: Any) -> list[float]:
    return list(map(float, values))


class _Problem:
    """Each mean is its centre plus its radius times a *position* between −1 and 1."""

    def __init__(self, box: MeanBox, reached: Number) -> None:
        unit = box.mean or box.average(box.highs)
        ends = list(zip(box.lows, box.highs))
        self.centres = _floats(ratio(a + b, 2 * unit) for a, b in ends)
        self.radii = _floats(ratio(b - a, 2 * unit) for a, b in ends)
        self.prices = _floats(ratio(x, unit) for x in box.prices)
        self.base = _floats(coefficients(box, [0] * len(box.prices), 0))
        self.widths, self.nodes, self.is_fixed = _floats(box.widths), box.nodes, bool(box.mean)
        self.u, self.level = [4 * max(self.widths) ** 2] * len(self.prices), _floats([reached])[0]
        self.u[0] *= box.floor is not None
        self.u[-1] *= box.cap is not None

    def _slopes(self, u: list[float], level: float) -> list[float]:
        groups = zip(self.base, self.nodes, self.widths)
        return [c + u[j] - u[j + 1] - level * h for c, j, h in groups]

    def positions(self, weight: float) -> list[float]:
        pulls = map(mul, self.radii, self._slopes(self.u, self.level))
        return [z / (weight + hypot(weight, z)) for z in pulls]

    def follow(self, positions: list[float], weight: float) -> None:
        """Where the overall mean is free, λ rises towards the bound, less what the barrier adds."""
        if not self.is_fixed:
            means = [c + r * x for c, r, x in zip(self.centres, self.radii, positions)]
            slopes = self._slopes(self.u, self.level)
            surplus = fsum([*map(mul, means, slopes), *map(mul, self.prices, self.u)])
            self.level += max(surplus - 2 * weight * len(self.u), 0) / fsum(
                map(mul, means, self.widths)
            )

    def _value(self, u: list[float], level: float, weight: float) -> float:
        if any(new <= 0 < old for new, old in zip(u, self.u)):
            return inf
        terms = [level, *map(mul, self.prices, u), *(weight * (x - log(x)) for x in u if x)]
        groups = zip(self.nodes, self.widths, self.centres, self.radii, self._slopes(u, level))
        for j, h, centre, radius, slope in groups:
            slack, size = sqrt(u[j]) + sqrt(u[j + 1]) - h, hypot(weight, radius * slope)
            if slack <= 0:
                return inf
            terms += centre * slope, size, -weight * log((weight + size) * slack)
        return fsum(terms)

    def minimise(self, weight: float) -> None:
        """Take Newton steps at one weight of the barrier, in floats."""
        for _ in range(_STEPS):
            du, dlevel, fall = self._direction(weight)
            is_near, step = fall < 0.01 * weight, 1.0
            start = self._value(self.u, self.level, weight)
            while step > 1e-12:
                u, level = [x + step * d for x, d in zip(self.u, du)], self.level + step * dlevel
                value = self._value(u, level, weight)
                if value <= start - 0.1 * step * fall or (is_near and value < inf):
                    self.u, self.level = u, level
                    break
                step /= 2
            if fall < 1e-8 * weight or step <= 1e-12:
                return

    def _direction(self, weight: float) -> tuple[list[float], float, float]:
        """Newton's step in u and λ, and the fall that it promises."""
        u = self.u
        gradient = [p + weight * (1 - 1 / x) if x else 0.0 for p, x in zip(self.prices, u)]
        diagonal = [weight / (x * x) if x else inf for x in u]
        beside, border, corner, pull = [0.0] * len(u), [0.0] * len(u), weight, 1.0
        groups = zip(self.nodes, self.widths, self.centres, self.radii, self._slopes(u, self.level))
        for j, h, centre, radius, slope in groups:
            size = hypot(weight, radius * slope)
            mean = centre + radius * radius * slope / (weight + size)
            bend = radius * radius * weight / (size * (weight + size))
            slack = sqrt(u[j]) + sqrt(u[j + 1]) - h
            rates = [0.5 / (sqrt(x) * slack) if x else 0.0 for x in u[j : j + 2]]
            for i, sign, rate in zip((j, j + 1), (1, -1), rates):
                gradient[i] += sign * mean - weight * rate
                diagonal[i] += bend + weight * rate * (rate + 0.5 / (u[i] or 1))
                border[i] -= sign * bend * h
            beside[j] = weight * rates[0] * rates[1] - bend
            corner, pull = corner + bend * h * h, pull - mean * h
        down, across = (_tridiagonal(diagonal, beside, x) for x in (gradient, border))
        dlevel = 0.0
        if self.is_fixed:
            rest = max(corner - fsum(map(mul, border, across)), 1e-15 * corner)
            dlevel = (fsum(map(mul, border, down)) - pull) / rest
        du = [-a - dlevel * b for a, b in zip(down, across)]
        return du, dlevel, -fsum(map(mul, gradient, du)) - pull * dlevel


def _tridiagonal(diagonal: list[float], beside: list[float], right: list[float]) -> list[float]:
    """An infinite diagonal entry holds its unknown at 0."""
    pivots, found = diagonal[:], right[:]
    for i, j in pairwise(range(len(found))):
        factor = beside[i] / pivots[i]
        pivots[j] = max(pivots[j] - factor * beside[i], 1e-15 * diagonal[j])
        found[j] -= factor * found[i]
    later = 0.0
    for i in reversed(range(len(found))):
        found[i] = later = (found[i] - beside[i] * later) / pivots[i]
    return found
