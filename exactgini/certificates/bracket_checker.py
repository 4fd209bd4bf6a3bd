"""The checker for tables of counts. It imports no solver; docs/counts.md has its proof."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

from ..arithmetic import ONE, Number, ratio, total
from ..errors import CertificateError
from ..model import formulas
from ..model.pieces import Pieces
from ..model.polygon import Polygon

Side = Literal["lower", "upper"]


class End(NamedTuple):
    """One bound with its proof: a mean for each piece, and a multiplier λ for each pool.

    If it ``escapes``, the bound is the limit as the last piece comes to own all income.
    """

    bound: Number
    means: list[Number]
    multipliers: list[Number]
    escapes: bool = False


def value(pieces: Pieces, side: Side, means: list[Number], escapes: bool = False) -> Number:
    """The least or the greatest Gini coefficient of populations with these means."""
    if escapes:
        return ONE if side == "upper" else ratio(pieces.p[-2], pieces.p[-1])
    polygon = Polygon(pieces.widths, means)
    if side == "lower":
        return formulas.lower(polygon)
    sides = zip(pieces.widths, pieces.lows, means, pieces.highs)
    triangles = [formulas.triangle(h, a, m, b) for h, a, m, b in sides if a != m != b]
    return formulas.lower(polygon) + ratio(total(triangles), polygon.area)


def check(pieces: Pieces, side: Side, end: End) -> None:
    if len(end.means) != len(pieces.widths) or len(end.multipliers) != len(pieces.pools):
        needed = f"{len(pieces.widths)} means and {len(pieces.pools)} multipliers"
        raise CertificateError("shape", f"the {side} bound needs {needed}")
    _check_means(pieces, side, end)
    if end.bound != value(pieces, side, end.means, end.escapes):
        raise CertificateError(f"{side} bound", "it is not what its means give")
    people = pieces.p[-1]
    terms = _extremes(pieces, side, pieces.free, end.bound)
    for pool, multiplier in zip(pieces.pools, end.multipliers):
        terms += _extremes(pieces, side, pool.pieces, multiplier)
        terms.append((multiplier - end.bound) * people * pool.income)
    if total(terms) != 0 and (total(terms) > 0) == (side == "upper"):
        raise CertificateError("optimality", f"the multipliers do not prove the {side} bound")


def _check_means(pieces: Pieces, side: Side, end: End) -> None:
    means, last = end.means, len(end.means) - 1
    for group, low, mean, high in zip(pieces.groups, pieces.lows, means, pieces.highs):
        if (low is not None and mean < low) or (high is not None and mean > high):
            raise CertificateError("feasibility", f"a mean lies outside bracket {group}")
    for pool in pieces.pools:
        if pieces.income(pool.pieces, means) != pool.income:
            raise CertificateError("feasibility", "the means do not give a known mean")
    if end.escapes:
        is_idle = side == "upper" and not any(means) and pieces.highs[-1] != 0
        if last not in pieces.free[-1:] or not (pieces.highs[-1] is None or is_idle):
            raise CertificateError("feasibility", "the top bracket cannot come to own all income")
    elif not (pieces.income(range(last + 1), means) or 0) > 0:
        raise CertificateError("feasibility", "the means give no positive total income")


def _extremes(pieces: Pieces, side: Side, members: Sequence[int], level: Number) -> list[Number]:
    """For each piece, the least or the greatest ∫(2p − 1 − λ)Q, with p counted in people."""
    p, pivot, terms = pieces.p, pieces.p[-1] * (1 + level), []
    for j in members:
        start, stop = p[j], p[j + 1]
        if side == "upper":  # everyone below the rank (1 + λ)/2 is poorest, and the rest richest
            cut = min(max(ratio(pivot, 2), start), stop)
        else:  # all alike
            cut = start if start + stop < pivot else stop
        low, high = pieces.lows[j], pieces.highs[j]
        for a, b, income in ((start, cut, low), (cut, stop, high)):
            if weight := (b - a) * (a + b - pivot):
                if income is None:
                    raise CertificateError("optimality", "a multiplier leaves an open end free")
                terms.append(weight * income)
    return terms
