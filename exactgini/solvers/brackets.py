"""Optimal bounds from bracket counts, in O(k) steps. docs/counts.md derives them.

Income goes to the poorest pieces first for the lower bound, and to the richest for the upper.
"""

from typing import Any

from ..arithmetic import Number, ratio
from ..arithmetic.surds import surd
from ..certificates.bracket_checker import End, Side, value
from ..certificates.bracket_result import BracketBounds
from ..model.bracket_data import BracketData, pieces
from ..model.pieces import Pieces, Pool


def solve(data: BracketData) -> BracketBounds:
    return BracketBounds(data, "linear", _end(pieces(data), "lower"), _end(pieces(data), "upper"))


def _end(table: Pieces, side: Side) -> End:
    means: list[Any] = table.lows[:]
    pivots = [_fill(table, side, pool, means) for pool in table.pools]
    escapes = bool(table.free) and _raise_free(table, side, means)
    people = table.p[-1]
    multipliers: list[Number] = [ratio(pivot - people, people) for pivot in pivots]
    return End(value(table, side, means, escapes), means, multipliers, escapes)


def _fill(table: Pieces, side: Side, pool: Pool, means: list[Any]) -> Number:
    """Raise the means of a pool until it has its income. Gives twice the rank where that ends."""
    members, widths, p = pool.pieces, table.widths, table.p
    has_no_floor = means[members[0]] is None
    if has_no_floor:  # it takes whatever the others leave
        ends = table.highs if side == "upper" else table.lows
        others = table.income(members[1:], ends) or 0
        means[0] = min(
            x for x in (table.highs[0], ratio(pool.income - others, widths[0])) if x is not None
        )
    rest = pool.income - (table.income(members, means) or 0)
    for j in members if side == "lower" else reversed(members):
        high, low = table.highs[j], means[j]
        if high is None or rest <= (room := widths[j] * (high - low)):
            break
        means[j], rest = high, rest - room
    means[j] = low + ratio(rest, widths[j])
    if side == "lower":
        return p[j] + p[j + 1]
    raised = 0 if high is None or not rest else ratio(rest, high - low)
    return 0 if has_no_floor else 2 * (p[j + 1] - raised)


def _raise_free(table: Pieces, side: Side, means: list[Any]) -> bool:
    """Raise free pieces for as long as that helps. True if it helps without end.

    Income given at the rank t draws G towards 2t − 1. In people, 1 + G is ``moment/income``.
    """
    p, widths = table.p, table.widths
    income = table.income(range(len(means)), means) or 0
    if not income:  # nobody need have anything
        means[-1] = means[-1] if side == "upper" else table.highs[-1] or 1
        return side == "upper"
    moment = p[-1] * income * (1 + value(table, side, means))
    for j in table.free if side == "lower" else reversed(table.free):
        start, stop, high = p[j], p[j + 1], table.highs[j]
        if moment <= (start + stop) * income if side == "lower" else moment >= 2 * stop * income:
            return False
        if high is None:
            return True
        rise = high - means[j]
        more = moment + rise * widths[j] * (start + stop), income + rise * widths[j]
        if side == "upper" and more[0] > 2 * start * more[1]:
            # The root of G(t) = 2t − 1 lies in this piece.
            root = income * income + rise * (2 * stop * income - moment)
            means[j] += surd(-income, 1, root) / widths[j]
            return False
        means[j], (moment, income) = high, more
    return False
