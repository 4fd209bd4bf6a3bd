"""Bounds that are linear in the means, over a box. It imports no solver.

docs/mathematics/outer-bounds.md has the proof. A *surplus* is the extreme of μ(G − λ) over the box.
"""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from ..arithmetic import Number, ratio
from ..errors import CertificateError
from ..model.intervals.mean_box import MeanBox


class LinearBound(NamedTuple):
    """A bound, and the λ that proves it. The upper one also needs its ``reaches``."""

    bound: Number
    multiplier: Number
    reaches: Sequence[Number] = ()


def excess(p: Number, level: Number) -> Number:
    """What a unit of income for everyone above the rank p adds to μ(GL − λ)."""
    return (1 - p) * (p - level)


def layers(box: MeanBox) -> Iterator[tuple[Number, Number, Number, Number]]:
    """Each stretch of income, with the least and the greatest share whose means are below it."""
    for start, stop in pairwise(sorted({*box.lows, *box.highs})):
        surely, possibly = bisect_right(box.highs, start), bisect_right(box.lows, start)
        yield start, stop, box.ranks[surely][0], box.ranks[possibly][1]


def least_surplus(box: MeanBox, level: Number) -> Number:
    parts = ((b - a) * min(excess(p, level), excess(q, level)) for a, b, p, q in layers(box))
    return sum(parts, -level * box.lows[0])


def worst_ranks(box: MeanBox, level: Number) -> list[Number]:
    peak = ratio(1 + level, 2)
    return [min(max(peak, low), high) for low, high in box.ranks]


def coefficients(box: MeanBox, reaches: Sequence[Number], level: Number) -> list[Number]:
    """Of each mean, in the bound on μ(G − λ)."""
    steps = pairwise(excess(p, level) for p in worst_ranks(box, level))
    return [a - b + reaches[j] ** 2 - reaches[j + 1] ** 2 for j, (a, b) in zip(box.nodes, steps)]


def greatest_surplus(
    box: MeanBox, reaches: Sequence[Number], level: Number
) -> tuple[Number, list[Number]]:
    """With the means that give it."""
    slopes = coefficients(box, reaches, level)
    means = [high if c > 0 else low for c, low, high in zip(slopes, box.lows, box.highs)]
    fixed = sum(price * r * r for price, r in zip(box.prices, reaches))
    return sum((c * m for c, m in zip(slopes, means)), fixed), means


def check(box: MeanBox | None, lower: LinearBound, upper: LinearBound) -> None:
    """Prove both linear bounds on the whole box, or raise ``CertificateError``."""
    if box is None:
        raise CertificateError("outer feasibility", "no valid table lies in the intervals")
    r = upper.reaches
    if len(r) != len(box.prices) or any(r[j] + r[j + 1] < h for j, h in zip(box.nodes, box.widths)):
        raise CertificateError("outer feasibility", "the reaches must cover each group")
    if (box.floor is None and r[0]) or (box.cap is None and r[-1]):
        raise CertificateError("outer feasibility", "an open end has no reach")
    if lower.bound > 0 and _miss(box, lower, least_surplus(box, lower.multiplier), "lower") < 0:
        raise CertificateError("outer lower bound", "it does not follow from the intervals")
    surplus = greatest_surplus(box, r, upper.multiplier)[0]
    if (upper.bound < 1 or box.has_debts) and _miss(box, upper, surplus, "upper") > 0:
        raise CertificateError("outer upper bound", "it does not follow from the intervals")


def _miss(box: MeanBox, claim: LinearBound, surplus: Number, side: str) -> Number:
    """The extreme of μ(G − bound), from that of μ(G − λ)."""
    if box.mean is None and claim.multiplier != claim.bound:
        raise CertificateError(f"outer {side} bound", "without a fixed mean, λ must be the bound")
    return surplus + (claim.multiplier - claim.bound) * (box.mean or 0)
