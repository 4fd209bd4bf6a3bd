"""This module bounds the measures of a table in intervals.

The bounds are valid, but not always the best.
"""

from collections.abc import Callable
from typing import Any

from ..arithmetic import Number, ratio
from ..errors import InputError
from ..model.intervals import bands
from ..model.intervals.count_box import CountBox
from ..model.intervals.interval_table import IntervalTable
from ..model.intervals.mean_box import MeanBox, mean_box
from ..model.pieces import Ends, Pieces, Range
from . import of_pieces

OfPieces = Callable[[Pieces, Number], of_pieces.Ends]
Bounded = tuple[Number | None, Number | None]


def _means(box: IntervalTable) -> MeanBox:
    means = mean_box(box)
    if means is None:
        raise InputError(bands.NO_POPULATION)
    return means


def bottom_share(box: IntervalTable, p: Number) -> tuple[Any, Any]:
    """Bound the share of the poorest p. An exact overall mean narrows the range."""
    means = _means(box)
    table = _pieces(means)
    least, most = _values(of_pieces.bottom_share, table, p)
    if means.mean is None or table.free or least is None or most is None:
        return least, most
    low, high = of_pieces.bottom_share_of_a_known_mean(table, p, means.mean)
    return max(least, low), min(most, high)


def top_share(box: IntervalTable, p: Number) -> Bounded:
    least, most = bottom_share(box, 1 - p)
    return 1 - (most or 0), 1 - (least or 0)


def quantile(box: IntervalTable, p: Number) -> Bounded:
    least, most = _values(of_pieces.quantile, _pieces(_means(box)), p)
    small, large = _units(box)
    return (
        None if least is None else min(least * small, least * large),
        None if most is None else max(most * small, most * large),
    )


def _lines(box: IntervalTable, line: Number) -> list[Number]:
    """Return the least and the greatest that a poverty line can be in the units of the means."""
    return sorted(ratio(line, x) for x in _units(box))


def headcount(box: IntervalTable, line: Number) -> Bounded:
    table, (low, high) = _pieces(_means(box)), _lines(box, line)
    return _values(of_pieces.headcount, table, low)[0], _values(of_pieces.headcount, table, high)[1]


def gap(box: IntervalTable, line: Number) -> Bounded:
    """Bound the poverty gap. With debts it need not rise with the line, but gap × line does."""
    means, (low, high) = _means(box), _lines(box, line)
    table = _pieces(means)
    least, most = _values(of_pieces.gap, table, low)[0], _values(of_pieces.gap, table, high)[1]
    if means.has_debts:
        return (least or 0) * ratio(low, high), (most or 0) * ratio(high, low)
    return least, most


def is_relative(box: IntervalTable | CountBox) -> bool:
    """Tell whether the incomes of a box are known only as multiples of the overall mean."""
    return isinstance(box, IntervalTable) and not box.income_is_mean and box.mean is None


def _values(bound: OfPieces, table: Pieces, at: Number) -> Bounded:
    lower, upper = bound(of_pieces.prepared(table), at)
    return lower.value, upper.value


def _pieces(box: MeanBox) -> Pieces:
    """Return the box as pieces. A group lies between its edges, or else its neighbours' means."""
    lows: Ends = [box.floor, *box.lows[:-1]]
    highs: Ends = [*box.highs[1:], box.cap]
    for i, (end, start) in box.edges.items():
        highs[i - 1], lows[i] = min(end, box.highs[i]), max(start, box.lows[i - 1])
    table = bands.band(box.ranks, (lows, highs), dict(enumerate(zip(box.lows, box.highs), 1)))
    table.add_mean(None)
    return table


def _units(box: IntervalTable) -> Range:
    """Return the least and the greatest worth in money of one unit of the box's means."""
    if box.income_is_mean:
        return 1, 1
    _, sizes, incomes = box.columns
    people, income = sum(sizes[1:], sizes[0]), sum(incomes[1:], incomes[0])
    least, most = income.low, income.high
    if box.whole is not None:  # the printed shares may miss it, and their table is to be inside
        least, most = sorted((box.whole, income.centre))
    poorest, richest = box.mean or (1, 1)
    if least <= 0 or poorest <= 0:
        raise InputError("the intervals are too wide: they do not keep total income above 0")
    return ratio(poorest * people.low, most), ratio(richest * people.high, least)
