"""The best linear bounds over a box of means, each with the means that come nearest to it."""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate, pairwise
from math import lcm

from ...arithmetic import ONE, ZERO, Number, floor, ratio
from ...arithmetic.working import FieldNumber, fraction
from ...certificates.box_checker import (
    LinearBound,
    coefficients,
    greatest_surplus,
    layers,
    worst_ranks,
)
from ...model import formulas
from ...model.intervals.mean_box import MeanBox
from .. import linear
from ..chain import cost, split_lengths
from . import barrier

Means = list[Number]
CLOSE = fraction(1, 10**9)
_REPLIES = 3
_LONGEST = 2**512
"""Reaches with a longer common denominator are rounded, or a large box would take minutes."""


def apply_to(box: MeanBox) -> bool:
    """Whether linear bounds apply. They do not if debts can bring the overall mean to 0."""
    return bool(box.mean) or not box.has_debts or _least_mean(box) > 0


def mean_range(box: MeanBox) -> tuple[Number, Number]:
    """The least and the greatest overall mean."""
    return _least_mean(box), box.lows[0] + sum((b - a) * (1 - p) for a, b, p, _ in layers(box))


def _least_mean(box: MeanBox) -> Number:
    return box.lows[0] + sum((b - a) * (1 - q) for a, b, _, q in layers(box))


def lower(box: MeanBox) -> tuple[LinearBound, Means]:
    """Each mean moves as near as it can to one common income, which rises through the box."""
    stretches = list(layers(box))
    spread = sum((b - a) * q * (1 - q) for a, b, _, q in stretches)
    mean = _least_mean(box)
    found = [(spread, mean, box.lows[0])]
    level: Number = 0
    for start, stop, p, q in stretches:
        if p < q and (box.mean is None or mean <= box.mean):
            step, level = (stop - start) * (q - p), p + q - 1
            step = step if box.mean is None else min(step, box.mean - mean)
            spread, mean = spread + step * level, mean + step
            found.append((spread, mean, start + ratio(step, q - p)))
            if mean == box.mean:
                break
    fitting = (x for x in found if x[1] > 0 and box.mean in (None, x[1]))
    bound, common = min((ratio(a, b), c) for a, b, c in fitting)
    means = [min(max(common, low), high) for low, high in zip(box.lows, box.highs)]
    return LinearBound(bound, bound if box.mean is None else level), means


def upper(box: MeanBox) -> tuple[LinearBound, Means]:
    """Tables and certificates answer each other exactly. If they stall, floats propose more."""
    claims: list[LinearBound] = []
    tables: list[tuple[Number, Means]] = []

    def is_settled() -> bool:
        return min(claims).bound - max(tables)[0] <= CLOSE

    for means, reaches in _proposals(box, lambda: max(tables)[0]):
        claims += [_claim(box, reaches)[0]] if reaches else []
        for _ in range(_REPLIES):
            polygon = box.table(means := _inside(box, means))
            solved = linear.blocks(polygon)
            tables.append((formulas.lower(polygon) + cost(polygon, solved), means))
            claim, means = _claim(box, _reaches(box, split_lengths(polygon, solved)))
            claims.append(claim)
            if claim.bound == tables[-1][0] or (reaches and is_settled()):
                break
        if not box.has_exact_sizes or is_settled():
            break
    return min(claims), max(tables)[1]


def _proposals(
    box: MeanBox, reached: Callable[[], Number]
) -> Iterator[tuple[Means, Sequence[Number]]]:
    yield [ratio(a + b, 2) for a, b in zip(box.lows, box.highs)], ()
    if not any(box.lows):  # the top group may hold next to nothing, and the others nothing at all
        yield [*box.lows[1:], box.highs[-1] * CLOSE], ()
    for means, reaches in barrier.proposals(box, reached()):
        for j, width in zip(box.nodes, box.widths):  # make up for rounding
            reaches[j if reaches[j] else j + 1] += max(width - reaches[j] - reaches[j + 1], 0)
        yield means, reaches


def _inside(box: MeanBox, means: Means) -> Means:
    """A valid table of the box near these means."""
    clipped = (min(max(m, low), high) for m, low, high in zip(means, box.lows, box.highs))
    means = list(accumulate(clipped, max))
    own = box.average(means)
    if own == box.mean or (box.mean is None and own > 0):
        return means
    goal = box.mean or box.average(box.highs)
    ends = box.highs if own < goal else box.lows
    step = ratio(goal - own, box.average(ends) - own)
    return [m + step * (end - m) for m, end in zip(means, ends)]


def _reaches(box: MeanBox, parts: Sequence[Number]) -> list[Number]:
    found: list[Number] = [ZERO] * len(box.prices)
    for j, width, part in zip(box.nodes, box.widths, parts):
        found[j], found[j + 1] = max(found[j], part), width - part
    is_long = lcm(*(fraction(x).denominator for x in found)) > _LONGEST
    return [_rounded_up(x, CLOSE**2) for x in found] if is_long else found


def _rounded_up(x: Number, step: FieldNumber) -> Number:
    return -floor(-x / step) * step


def _claim(box: MeanBox, reaches: Sequence[Number]) -> tuple[LinearBound, Means]:
    """The best bound that these reaches prove, and the means that hold it there."""
    if box.mean is None:
        level, means = _greatest_ratio(box, reaches)
        bound = level
    else:
        means, rest = box.lows[:], box.mean - box.average(box.lows)
        gains = map(ratio, coefficients(box, reaches, 0), box.widths)
        for level, i in sorted(zip(gains, range(len(means))), reverse=True):  # noqa: B007
            step = min(ratio(rest, box.widths[i]), box.highs[i] - means[i])
            means[i], rest = means[i] + step, rest - step * box.widths[i]
            if not rest:
                break
        bound = level + ratio(greatest_surplus(box, reaches, level)[0], box.mean)
    return LinearBound(bound if box.has_debts else min(bound, ONE), level, tuple(reaches)), means


def _greatest_ratio(box: MeanBox, reaches: Sequence[Number]) -> tuple[Number, Means]:
    """Dinkelbach's iteration. Uncertain ranks may make the limit irrational, so λ is rounded up."""
    level: Number = ZERO
    while True:
        surplus, means = greatest_surplus(box, reaches, level)
        if surplus <= 0:
            return level, means
        mean = sum(m * (b - a) for m, (a, b) in zip(means, pairwise(worst_ranks(box, level))))
        if not box.has_debts and surplus >= (1 - level) * mean:
            return ONE, means
        level += ratio(surplus, mean)
        level = level if box.has_exact_sizes else _rounded_up(level, CLOSE)
