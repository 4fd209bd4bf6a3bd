"""Outer bounds on a measure: valid for every population of a box, but not always the best."""

from typing import Any

from ..arithmetic import Number, ratio
from ..errors import InputError
from ..model import bands
from ..model.count_box import CountBox
from ..model.interval_table import IntervalTable
from ..model.mean_box import MeanBox, mean_box
from ..model.pieces import Ends, Pieces, Range
from . import of_pieces


def ends(
    name: str, box: IntervalTable | CountBox, at: Number
) -> tuple[Number | None, Number | None]:
    """The least and the greatest value of a measure over a box. None is no bound."""
    if isinstance(box, CountBox):
        lower, upper = of_pieces.ends(name, box.pieces, at)
        return lower.value, upper.value
    means = mean_box(box)
    if means is None:
        raise InputError(bands.NO_POPULATION)
    table = _pieces(means)
    if name.endswith("share"):
        return _shares(name, table, at, means.mean)
    small, large = _units(box)
    if name == "quantile":
        least, most = _values(name, table, at)
        return (
            None if least is None else min(least * small, least * large),
            None if most is None else max(most * small, most * large),
        )
    low, high = sorted((ratio(at, small), ratio(at, large)))
    least, most = _values(name, table, low)[0], _values(name, table, high)[1]
    if name == "poverty_gap" and means.has_debts:  # only the gap times the line must then rise
        return (least or 0) * ratio(low, high), (most or 0) * ratio(high, low)
    return least, most


def _shares(name: str, table: Pieces, at: Number, mean: Number | None) -> tuple[Any, Any]:
    """A share's range, narrowed by the overall mean if that is exact."""
    least, most = _values(name, table, at)
    if mean is None or table.free or least is None or most is None:
        return least, most
    low, high = of_pieces.bottom_share_of_a_known_mean(
        table, 1 - at if name == "top_share" else at, mean
    )
    if name == "top_share":
        low, high = 1 - high, 1 - low
    return max(least, low), min(most, high)


def is_relative(box: IntervalTable | CountBox) -> bool:
    """Whether its incomes are known only as multiples of the overall mean."""
    return isinstance(box, IntervalTable) and not box.income_is_mean and box.mean is None


def _values(name: str, table: Pieces, at: Number) -> tuple[Number | None, Number | None]:
    lower, upper = of_pieces.ends(name, table, at)
    return lower.value, upper.value


def _pieces(box: MeanBox) -> Pieces:
    """A group's incomes lie between its edges, or else between the means of its neighbours."""
    lows: Ends = [box.floor, *box.lows[:-1]]
    highs: Ends = [*box.highs[1:], box.cap]
    for i, (end, start) in box.edges.items():
        highs[i - 1], lows[i] = min(end, box.highs[i]), max(start, box.lows[i - 1])
    table = bands.band(box.ranks, (lows, highs), dict(enumerate(zip(box.lows, box.highs), 1)))
    table.add_mean(None)
    return table


def _units(box: IntervalTable) -> Range:
    """The least and the greatest worth in money of one unit of the box's means."""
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
