"""This module bounds the measures of several tables as one population, whose parts vary
independently.
"""

from bisect import bisect_left
from collections.abc import Callable
from fractions import Fraction
from functools import partial
from typing import Any

from ..arithmetic import ONE, Number, exact, ratio, total
from ..arithmetic.convert import as_fraction
from ..arithmetic.working import absolute
from ..model import spans
from ..model.pieces import Pieces
from ..model.polygon import Polygon
from ..model.pooling import Part
from . import of_means, of_pieces

_PRECISION, _MOST_HALVINGS, _MOST_LEAPS = 10**12, 400, 12
Test = Callable[[Number], bool]


OfMeans = Callable[[Polygon, Number], of_means.Ends]
OfPieces = Callable[[Pieces, Number], of_pieces.Ends]


def _own_ends(means: OfMeans, counts: OfPieces, table: Polygon | Pieces, at: Number) -> list[Any]:
    """Bound a measure of one part, by the first method for means and the second for counts."""
    if isinstance(table, Polygon):
        return [x.value for x in means(table, at)]
    return [x.value for x in counts(of_pieces.prepared(table), at)]


_own_quantiles = partial(_own_ends, of_means.quantile, of_pieces.quantile)


def averaged(
    means: OfMeans, counts: OfPieces, parts: list[Part], at: Number
) -> tuple[Number, Number]:
    """Bound a measure that is an average over people, as the poverty measures are."""
    own = [(x.weight, _own_ends(means, counts, x.table, at)) for x in parts]
    return total(w * x[0] for w, x in own), total(w * x[1] for w, x in own)


def quantile(parts: list[Part], rank: Number) -> tuple[Number | None, Number | None]:
    return _Quantile(parts, rank).ends()


def top_share(parts: list[Part], rank: Number) -> tuple[Number, Number]:
    least, most = bottom_share(parts, 1 - rank)
    return 1 - most, 1 - least


def bottom_share(parts: list[Part], rank: Number) -> tuple[Number, Number]:
    if len(parts) == 1:
        least, most = _own_ends(of_means.bottom_share, of_pieces.bottom_share, parts[0].table, rank)
        return least, most
    widest = spans.People.together([x.widest for x in parts])
    flat = [span for x in parts for span in x.most_equal]
    return spans.least_bottom_share(widest, rank), spans.greatest_bottom_share(flat, rank)


class _Quantile:
    """This class bounds a quantile by halving the range of incomes until the headcounts enclose its
    rank.

    A bound that is no short fraction is moved a little outwards.
    """

    def __init__(self, parts: list[Part], rank: Number) -> None:
        self._rank, self._weights = rank, [x.weight for x in parts]
        self._tables = [
            x.table if isinstance(x.table, Polygon) else of_pieces.prepared(x.table) for x in parts
        ]
        self._marks = sorted({income for x in self._tables for income in _incomes(x)})
        """The only incomes at which the headcounts can jump."""
        self._unit = min((absolute(x) for x in self._marks if x), default=ONE)

    def ends(self) -> tuple[Number | None, Number | None]:
        if len(self._tables) == 1:
            least, most = _own_quantiles(self._tables[0], self._rank)
            return least, most
        return self._least(), self._greatest()

    def _most_below(self, line: Number) -> list[Number]:
        return [_headcounts(x, line, False)[1] for x in self._tables]

    def _average(self, shares: list[Number]) -> Number:
        return total(w * x for w, x in zip(self._weights, shares))

    def _least(self) -> Number | None:
        """Return the lower bound: a z below which fewer people than the rank can lie."""
        low, high = self._enclosure(lambda z: self._average(self._most_below(z)) >= self._rank)
        if low is None or high is None or (short := _short_between(low, high)) is None:
            return low
        shares = self._most_below(short)
        if self._average(shares) != self._rank:
            return short if self._average(shares) < self._rank else low
        own = (
            _own_quantiles(x, share)[0] for x, share in zip(self._tables, shares) if 0 < share < 1
        )
        return short if short in own else low  # below it, one part has fewer than its share

    def _is_reached(self, line: Number) -> bool:
        shares = [_headcounts(x, line, True)[0] for x in self._tables]
        return bool(self._average(shares) >= self._rank)

    def _greatest(self) -> Number | None:
        """Return the upper bound: a z at or below which at least the rank must lie."""
        low, high = self._enclosure(self._is_reached)
        short = None if low is None or high is None else _short_between(low, high)
        return short if short is not None and self._is_reached(short) else high

    def _enclosure(self, test: Test) -> tuple[Number | None, Number | None]:
        """Return two close incomes, of which the first fails a test and the second passes it."""
        marks = self._marks
        leaps = [max(marks[-1] - marks[0], self._unit) * 256**n for n in range(_MOST_LEAPS)]
        marks = [*(marks[0] - x for x in reversed(leaps)), *marks, *(marks[-1] + x for x in leaps)]
        first = bisect_left(marks, True, key=test)
        if first in (0, len(marks)):
            return (None, marks[0]) if first == 0 else (marks[-1], None)
        low, high = marks[first - 1], marks[first]
        for halving in range(_MOST_HALVINGS):
            close = ratio(max(min(absolute(low), absolute(high)), self._unit), _PRECISION)
            if high - low <= close:
                break
            beside_a_jump = (low + close, high - close)
            line = beside_a_jump[halving] if halving < 2 else ratio(low + high, 2)
            low, high = (low, line) if test(line) else (line, high)
        return low, high


def _headcounts(table: Polygon | Pieces, line: Number, counts_the_line: bool) -> list[Any]:
    if isinstance(table, Polygon):
        return [x.value for x in of_means.headcount(table, line, counts_the_line)]
    return [x.value for x in of_pieces.headcount(table, line, counts_the_line)]


def _incomes(table: Polygon | Pieces) -> list[Number]:
    if isinstance(table, Pieces):
        return [x for x in (*table.lows, *table.highs) if x is not None]
    edges = [x for pair in table.edges.values() for x in pair]
    return [x for x in (*table.means, *edges, table.floor, table.cap) if x is not None]


def _short_between(low: Number, high: Number) -> Number | None:
    """Return a short fraction between two values, as it may be the exact answer; or None."""
    short: Fraction = as_fraction(ratio(low + high, 2)).limit_denominator(100_000)
    return exact(short) if low <= exact(short) <= high else None
