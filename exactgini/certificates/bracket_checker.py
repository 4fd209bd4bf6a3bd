"""The checker for tables of counts. It imports no solver.

docs/mathematics/counts.md has its proof.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ..arithmetic import ONE, Number, ratio, total
from ..errors import CertificateError
from ..model import formulas
from ..model.filling import Side
from ..model.pieces import Pieces
from ..model.polygon import Polygon

_OPEN_END = "a multiplier leaves an open end free"


class End(NamedTuple):
    """One bound with its proof: a mean for each piece, and a multiplier λ for each budget.

    If it ``escapes``, the bound is the limit as the open pieces come to own all income.
    """

    bound: Number
    means: list[Number]
    multipliers: list[Number]
    escapes: bool = False


def value(pieces: Pieces, side: Side, means: list[Number], escapes: bool = False) -> Number:
    """The least or the greatest Gini coefficient of populations with these means."""
    if escapes and side == "upper":
        return ONE
    if escapes:
        first_open = next((j for j, high in enumerate(pieces.highs) if high is None), -1)
        return ratio(pieces.p[first_open], pieces.p[-1])
    polygon = Polygon(pieces.widths, means)
    if side == "lower":
        return formulas.lower(polygon)
    sides = zip(pieces.widths, pieces.lows, means, pieces.highs)
    triangles = [formulas.triangle(h, a, m, b) for h, a, m, b in sides if a != m != b]
    return formulas.lower(polygon) + ratio(total(triangles), polygon.area)


def check(pieces: Pieces, side: Side, end: End) -> None:
    """Prove one bound from its means and multipliers, or raise ``CertificateError``."""
    if len(end.means) != len(pieces.widths) or len(end.multipliers) != len(pieces.budgets):
        needed = f"{len(pieces.widths)} means and {len(pieces.budgets)} multipliers"
        raise CertificateError("shape", f"the {side} bound needs {needed}")
    _check_means(pieces, side, end)
    if end.bound != value(pieces, side, end.means, end.escapes):
        raise CertificateError(f"{side} bound", "it is not what its means give")
    extreme, worst = (_least, min) if side == "lower" else (_greatest, max)
    terms = [extreme(pieces, pieces.free, end.bound)] if pieces.free else []
    for budget, multiplier in zip(pieces.budgets, end.multipliers):
        price = (multiplier - end.bound) * pieces.p[-1]
        terms.append(extreme(pieces, budget.pieces, multiplier))
        terms.append(worst(price * budget.least, price * budget.most))
    excess = total(terms)
    if excess > 0 if side == "upper" else excess < 0:
        raise CertificateError("optimality", f"the multipliers do not prove the {side} bound")
    if side == "upper" and not excess and _needs_no_elite(pieces, end):
        raise CertificateError("attained", "a population has this bound, so nothing need escape")


def _needs_no_elite(pieces: Pieces, end: End) -> bool:
    """Whether a proof that gives a vanishing few some income would do without.

    In a budget they must have it. Outside one it changes nothing only at G = 1, and then the
    others reach the bound alone, if they have any income.
    """
    last = len(end.means) - 1
    if end.escapes:
        return any(end.means)
    if last not in pieces.free[-1:] or pieces.highs[-1] is not None:
        return False
    without = [*end.means[:-1], pieces.lows[-1]]
    return end.means[-1] != without[-1] and (pieces.income(range(last + 1), without) or 0) > 0


def _check_means(pieces: Pieces, side: Side, end: End) -> None:
    """Require the means to keep to their brackets and to give each known mean."""
    means, last = end.means, len(end.means) - 1
    for group, low, mean, high in zip(pieces.groups, pieces.lows, means, pieces.highs):
        if (low is not None and mean < low) or (high is not None and mean > high):
            raise CertificateError("feasibility", f"a mean lies outside bracket {group}")
    for budget in pieces.budgets:
        if not budget.least <= (pieces.income(budget.pieces, means) or 0) <= budget.most:
            raise CertificateError("feasibility", "the means do not give a known mean")
    if end.escapes:
        is_idle = side == "upper" and not any(means) and pieces.highs[-1] != 0
        if last not in pieces.free[-1:] or not (pieces.highs[-1] is None or is_idle):
            raise CertificateError("feasibility", "the top bracket cannot come to own all income")
    elif not (pieces.income(range(last + 1), means) or 0) > 0:
        raise CertificateError("feasibility", "the means give no positive total income")


def _least(pieces: Pieces, members: Sequence[int], level: Number) -> Number:
    """The least ∫(2p − 1 − λ)Q over these pieces, with p counted in people.

    Each piece is flat. The weights rise, so each layer of income is best given to all the pieces
    that can have it, or to none.
    """
    p, pivot = pieces.p, pieces.p[-1] * (1 + level)
    weights = {j: pieces.widths[j] * (p[j] + p[j + 1] - pivot) for j in members}
    starts: list[Any] = pieces.lows
    if owing := [j for j in members if starts[j] is None]:
        if sum(weights[j] for j in owing) > 0:
            raise CertificateError("optimality", _OPEN_END)
        lowest = min(x for j in members for x in (starts[j], pieces.highs[j]) if x is not None)
        starts = [lowest if x is None else x for x in starts]
    terms: list[Number] = [weights[j] * starts[j] for j in members]
    for run, start, stop in pieces.layers(members, starts):
        if (weight := sum(weights[j] for j in run)) < 0:
            if stop is None:
                raise CertificateError("optimality", _OPEN_END)
            terms.append(weight * (stop - start))
    return total(terms)


def _greatest(pieces: Pieces, members: Sequence[int], level: Number) -> Number:
    """The greatest: everyone is poorest below the rank (1 + λ)/2, and richest above it."""
    p, pivot = pieces.p, pieces.p[-1] * (1 + level)
    rank, terms = ratio(pivot, 2), []
    for j in members:
        middle = min(max(rank, p[j]), p[j + 1])
        for a, b, income in ((p[j], middle, pieces.lows[j]), (middle, p[j + 1], pieces.highs[j])):
            if a == b:
                continue
            if income is None:
                raise CertificateError("optimality", _OPEN_END)
            terms.append((b - a) * income * (a + b - pivot))
    return total(terms)
