"""Several tables as one population. docs/mathematics/pooling.md derives the bounds.

With A(X, Y) = E|X − Y|/2, the mean times the Gini coefficient is Σ Σ w_j w_l A(X_j, X_l).
"""

from collections.abc import Iterable, Sequence
from itertools import pairwise
from math import lcm
from operator import itemgetter
from typing import Any, NamedTuple

from ..arithmetic import ZERO, Number, ratio, total
from ..arithmetic.working import floor, fraction
from . import formulas
from .polygon import Point, Polygon, neighbours

_EXACT_BITS = 40_000
"""With more than this in all unlike denominators, the upper bound is rounded outwards."""
_GRID, _PLACES = 10**50, 10**30

Stratum = tuple[Any, Any]
"""A share of people, and their income."""


class Part(NamedTuple):
    """Its share of all people, its mean income, its normalised table, and its own optimum."""

    weight: Number
    mean: Number
    polygon: Polygon
    slopes: Sequence[Number]
    upper: Number


class People(NamedTuple):
    """A part's people, as shares of the whole; and what a vanishing few own or owe, per head."""

    strata: list[Stratum]
    escaping: Number


def _lower_hull(points: Iterable[Point]) -> list[Point]:
    hull: list[Point] = []
    for x, y in sorted(points):
        if hull and hull[-1][0] == x:
            continue
        while len(hull) > 1:
            (a, b), (c, d) = hull[-2:]
            if (d - b) * (x - c) < (y - d) * (c - a):
                break
            hull.pop()
        hull.append((x, y))
    return hull


def _people(part: Part, corners: Iterable[Point]) -> People:
    """Those whose Lorenz curve is the greatest convex one under these corners and the table."""
    hull = _lower_hull([*corners, *zip(part.polygon.p, part.polygon.L)])
    steps = ((c - a, d - b) for (a, b), (c, d) in pairwise(hull))
    strata = [(part.weight * run, part.mean * ratio(rise, run)) for run, rise in steps]
    return People(strata, part.mean * (1 - hull[-1][1] - hull[0][1]))


def _differences(groups: Sequence[Sequence[Stratum]]) -> Number:
    """Σ w w′ |x − x′| over all pairs, by one sort. Each list is summed apart, to stay short."""
    strata = sorted(((x, w, j) for j, own in enumerate(groups) for w, x in own), key=itemgetter(0))
    scale = lcm(*{int(w.denominator) for _, w, _ in strata})
    counts = [w.numerator * (scale // w.denominator) for _, w, _ in strata]
    sums, excess = [ZERO] * len(groups), -sum(counts)
    for (x, w, j), count in zip(strata, counts):
        sums[j] += w * x * (excess + count)  # those below, less those above
        excess += 2 * count
    return ratio(total(sums), scale)


def overall_mean(parts: Sequence[Part]) -> Number:
    return total(x.weight * x.mean for x in parts)


def lower(parts: Sequence[Part]) -> Number:
    """Everyone has their group's mean."""
    flat = [
        [(x.weight * h, x.mean * beta) for h, beta in zip(x.polygon.widths, x.polygon.means)]
        for x in parts
    ]
    return ratio(_differences(flat), overall_mean(parts))


def _rest(part: Part, people: People) -> Number:
    """Its own optimum in place of its own pairs, and its vanishing few against the other parts."""
    own = part.weight**2 * part.mean * part.upper - _differences([people.strata])
    return own + part.weight * (1 - part.weight) * people.escaping


def _on_grid(x: Number, step: Number, is_up: bool) -> Number:
    return step * (-floor(-ratio(x, step)) if is_up else floor(ratio(x, step)))


def _rounded(parts: Sequence[Part], everyone: Sequence[People], is_up: bool) -> Number:
    """The sum rises with each share, and each pair's difference is wrong by less than one step."""
    share, step = ratio(1, _GRID), ratio(min(x.mean for x in parts), _GRID)
    strata = [
        (_on_grid(w, share, is_up), floor(ratio(x, step)))
        for own in everyone
        for w, x in own.strata
    ]
    error = sum(w for w, _ in strata) ** 2
    pairs = step * (_differences([strata]) + (error if is_up else -error))
    rest = total(_on_grid(_rest(*x), step, is_up) for x in zip(parts, everyone))
    return _on_grid(ratio(pairs + rest, overall_mean(parts)), ratio(1, _PLACES), is_up)


def _gini(parts: Sequence[Part], everyone: Sequence[People], is_up: bool) -> Number:
    denominators = {fraction(x).denominator for own in everyone for s in own.strata for x in s}
    if sum(x.bit_length() for x in denominators) > _EXACT_BITS:
        return _rounded(parts, everyone, is_up)
    pairs = _differences([x.strata for x in everyone])
    return ratio(pairs + total(map(_rest, parts, everyone)), overall_mean(parts))


def upper(parts: Sequence[Part]) -> tuple[Number, Number]:
    """The bound, and the value that the parts' own extremal populations reach together."""
    if len(parts) == 1:
        return parts[0].upper, parts[0].upper
    widest = [_people(x, formulas.corners(x.polygon, zip(*neighbours(x.polygon)))) for x in parts]
    extremal = [_people(x, formulas.vertices(x.polygon, x.slopes)) for x in parts]
    return _gini(parts, widest, is_up=True), _gini(parts, extremal, is_up=False)
