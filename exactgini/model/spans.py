"""People whose incomes lie in ranges, as those of a pool do. docs/mathematics/pooling.md has why.

Sorting the low ends gives a curve a(p), and the high ends b(p). The quantile function lies between.
"""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

from ..arithmetic import ONE, ZERO, Number, floor, ratio, total
from ..arithmetic.working import fraction

_GRID = 10**30


class Span(NamedTuple):
    """A share of all people, each with an income from ``low`` to ``high``. None is no limit."""

    people: Number
    low: Number
    high: Number | None


class People(NamedTuple):
    """Spans; and what a vanishing few own and owe besides, per head of all people."""

    spans: list[Span]
    owned: Number = ZERO
    owed: Number = ZERO

    @classmethod
    def together(cls, parts: Sequence["People"]) -> "People":
        spans = [span for part in parts for span in part.spans]
        return cls(spans, total(x.owned for x in parts), total(x.owed for x in parts))

    @property
    def is_open(self) -> bool:
        """Whether some people may have any income, however high."""
        return any(x.high is None for x in self.spans)


Curve = list[tuple[Number, Any]]
"""Shares of people with their incomes, from the poorest up."""


def _curves(spans: Sequence[Span]) -> tuple[Curve, Curve]:
    """a and b. Those with no high end are left out of b."""
    lows = sorted(((x.people, x.low) for x in spans), key=lambda x: x[1])
    highs: Curve = [(x.people, x.high) for x in spans if x.high is not None]
    return lows, sorted(highs, key=lambda x: x[1])


def _parted(curve: Curve, rank: Number) -> tuple[Curve, Curve]:
    """The people below a rank, and those above it."""
    for i, (people, income) in enumerate(curve):
        if rank < people:
            return [*curve[:i], (rank, income)], [(people - rank, income), *curve[i + 1 :]]
        rank -= people
    return curve, []


def _income(curve: Curve) -> Number:
    found: Number = total(people * income for people, income in curve)
    return found


def _moment(curve: Curve) -> Number:
    """∫(2p − 1)Q(p) dp, which is the mean times the Gini coefficient."""
    rank, terms = ZERO, list[Number]()
    for people, income in curve:
        terms.append(people * income * (2 * rank + people - 1))
        rank += people
    return total(terms)


def _rises(spans: Sequence[Span]) -> Iterator[tuple[Number, Number, Number | None]]:
    """As one common income rises from below: the ranks between which people follow, and how far."""
    lows, highs = _curves(spans)
    changes: dict[Number, list[Number]] = {x: [ZERO, ZERO] for _, x in (*lows, *highs)}
    for side, curve in enumerate((highs, lows)):
        for people, income in curve:
            changes[income][side] += people
    start = stop = ZERO
    for income, following in pairwise([*sorted(changes), None]):
        assert income is not None
        start, stop = start + changes[income][0], stop + changes[income][1]
        if start < stop:
            yield start, stop, None if following is None else following - income


def _most_equal(spans: Sequence[Span], first: Number, rate: Any) -> Iterator[Number]:
    """A quantity over the mean income, at each step of the common income, and in the limit.

    It is ``first`` with everyone at their lowest, and grows at ``rate(start, stop)``. The ratio
    changes steadily within a step, so its extremes are among these.
    """
    amount, income = first, total(x.people * x.low for x in spans)
    if income > 0:
        yield ratio(amount, income)
    for start, stop, rise in _rises(spans):
        if rise is None:
            yield ratio(rate(start, stop), stop - start)
        else:
            amount, income = amount + rise * rate(start, stop), income + rise * (stop - start)
            yield ratio(amount, income)


def least_gini(spans: Sequence[Span]) -> Number:
    first = _moment(_curves(spans)[0])
    return min(_most_equal(spans, first, lambda start, stop: (stop - start) * (start + stop - 1)))


def greatest_bottom_share(spans: Sequence[Span], rank: Number) -> Number:
    first = _income(_parted(_curves(spans)[0], rank)[0])
    return max(_most_equal(spans, first, lambda start, stop: max(min(stop, rank) - start, 0)))


def least_bottom_share(people: People, rank: Number) -> Number:
    """The least income share below a rank.

    It is below/(below + above), which is steady in each, so it is least at a pair of ends.
    """
    lows, highs = (_parted(x, rank) for x in _curves(people.spans))
    ends = [lows] if people.is_open else [lows, highs]
    below = [_income(x) - people.owed for x, _ in ends]
    above = [_income(x) + people.owned for _, x in ends]
    shares = [ratio(x, x + y) for x in below for y in above if x + y > 0]
    return min([*shares, ZERO] if people.is_open else shares)


def _split_gini(people: People, poor: Curve, rich: Curve) -> Number:
    """The Gini coefficient of these people, with the vanishing few; 1 if there is no income."""
    curve = sorted([*poor, *rich], key=lambda x: x[1])
    income = _income(curve) + people.owned - people.owed
    return ratio(_moment(curve) + people.owned + people.owed, income) if income else ONE


def greatest_gini(people: People) -> Number:
    """The greatest G between the curves a and b; rounded up, if a square root is in it.

    ∫(2p − 1 − λ)Q is greatest for Q = a below the rank (1 + λ)/2 and Q = b above. So λ bounds G
    if that population's G is at most λ. Else its G is the next λ to try.
    """
    if people.is_open:
        return max(ONE, _split_gini(people, _curves(people.spans)[0], []))
    lows, highs = _curves(people.spans)
    level = _split_gini(people, [], highs)
    while True:
        rank = min(ratio(1 + level, 2), ONE)
        found = _split_gini(people, _parted(lows, rank)[0], _parted(highs, rank)[1])
        if found <= level:
            return level
        is_short = fraction(found).denominator < _GRID
        level = found if is_short else ratio(floor(found * _GRID) + 1, _GRID)


def reached_gini(people: People, bound: Number) -> Number:
    """A G that these people can have: the poorer spans at their lows, the richer at their highs."""
    if people.is_open:
        return greatest_gini(people)
    spans, rank = sorted(people.spans, key=lambda x: x.low + (x.high or 0)), ratio(1 + bound, 2)
    poor = _parted([(x.people, x.low) for x in spans], rank)[0]
    return _split_gini(people, poor, _parted([(x.people, x.high) for x in spans], rank)[1])
