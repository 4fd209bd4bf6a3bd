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
    terms = [_extreme(pieces, side, pieces.free, end.bound)] if pieces.free else []
    for pool, multiplier in zip(pieces.pools, end.multipliers):
        terms.append(_extreme(pieces, side, pool.pieces, multiplier))
        terms.append((multiplier - end.bound) * people * pool.income)
    excess = total(terms)
    if excess > 0 if side == "upper" else excess < 0:
        raise CertificateError("optimality", f"the multipliers do not prove the {side} bound")
    if end.escapes and side == "upper" and not excess and any(end.means):
        raise CertificateError("attained", "a population has this bound, so nothing need escape")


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


def _extreme(pieces: Pieces, side: Side, members: Sequence[int], level: Number) -> Number:
    """The least or the greatest ∫(2p − 1 − λ)Q over these pieces, with p counted in people."""
    p, pivot = pieces.p, pieces.p[-1] * (1 + level)
    rank, is_upper = ratio(pivot, 2), side == "upper"
    moments: list[Number] = []
    totals: list[Number] = []
    for j in members:
        start, stop, low, high = p[j], p[j + 1], pieces.lows[j], pieces.highs[j]
        if not is_upper:  # all alike
            parts: list[tuple[Number, Number, Number | None]] = [
                (start, stop, high if start + stop < pivot else low)
            ]
        elif stop <= rank or rank <= start:  # poorest below the rank (1 + λ)/2, and richest above
            parts = [(start, stop, low if stop <= rank else high)]
        else:
            parts = [(start, rank, low), (rank, stop, high)]
        for a, b, income in parts:
            if income is not None:
                totals.append((b - a) * income)
                moments.append((a + b) * totals[-1])
            elif a + b != pivot:
                raise CertificateError("optimality", "a multiplier leaves an open end free")
    return total(moments) - pivot * total(totals)
