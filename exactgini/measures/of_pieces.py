"""This module bounds the measures of ``Pieces``: sharply for counts, and validly for a table in
intervals.

Shares and the poverty gap are extreme at the most or the least equal filling of each budget.
A quantile and the headcount go as far as the budgets' incomes allow.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial
from itertools import accumulate, count
from operator import le, lt
from typing import Any, NamedTuple

from ..arithmetic import ONE, ZERO, Number, ratio
from ..model.filling import Side, fill, people_in
from ..model.formulas import parted_means
from ..model.pieces import Budget, Pieces
from ..model.polygon import Polygon
from . import of_means
from .of_means import People


class ApproachedEnd(NamedTuple):
    """A bound, or None for none. ``near`` gives populations that come within a step of it."""

    value: Number | None
    near: Callable[[Number], Iterable[People]]


Ends = tuple[ApproachedEnd, ApproachedEnd]
_SIDES: tuple[Side, Side] = ("upper", "lower")
_SPLITS = 12
"""The most ways to split a piece that are tried for one step."""


def approaches(end: ApproachedEnd) -> Iterator[People]:
    """Yield populations ever nearer to an end, after those that may attain it."""
    for step in (ZERO, *(ratio(1, 2**2**n) for n in range(1, 16))):
        yield from (x for x in end.near(step) if x[1].L[-1] > 0)


def prepared(given: Pieces) -> Pieces:
    """Return the pieces with ranks from 0 to 1, as the measures here need them.

    If a known total leaves no income to spare, its pieces are fixed at their lowest or highest.
    """
    people = given.p[-1]
    widths: list[Number] = [ratio(h, people) for h in given.widths]
    table = Pieces(given.groups[:], widths, given.lows[:], given.highs[:], given.overlaps)
    table.free = given.free
    for members, least, most in given.budgets:
        budget = Budget(members, ratio(least, people), ratio(most, people))
        table.budgets.append(budget)
        is_lowest = budget.most == table.income(members, table.lows)
        is_highest = budget.least == table.income(members, table.highs)
        for j in members:
            if is_lowest:
                table.highs[j] = table.lows[j]
            elif is_highest:
                table.lows[j] = table.highs[j]
    return table


def _polygon(table: Pieces, means: list[Number]) -> Polygon:
    """Return the table with these means, whose edges are the pieces' own ends."""
    edges: Any = dict(enumerate(zip(table.highs, table.lows[1:]), 1))
    return Polygon(table.widths, means, table.lows[0], table.highs[-1], edges)


def _filled(table: Pieces, side: Side, incomes: Iterable[Number]) -> list[Any]:
    """Return a mean for each piece, so that each budget has its income. Others are lowest."""
    means = table.lows[:]
    for budget, income in zip(table.budgets, incomes):
        fill(table, side, budget.pieces, income, means)
    return means


def _with_income(table: Pieces, means: list[Number], step: Number) -> list[Number]:
    """Return the means, with a little income for the top piece if nobody has any."""
    if table.income(range(len(means)), means) or table.highs[-1] == means[-1]:
        return means
    return [*means[:-1], step * (table.highs[-1] or 1)]


def _split(
    table: Pieces, means: list[Number], end: of_means.SplitEnd, step: Number
) -> Iterator[People]:
    """Return the flat population and, for a step above 0, ever finer splits of one piece."""
    found = of_means.approaches(_polygon(table, means), end, table.groups)
    tries = 2 if not step else 2 + 3 * min(_SPLITS, _fineness(step))
    return (people for _, people in zip(range(tries), found))


def _fineness(step: Number) -> int:
    return next(n for n in count(1) if step * 2**2**n >= 1)


# Shares


class _Option(NamedTuple):
    """One way to fill some pieces: their income below the rank, their whole income, their means."""

    below: Number
    income: Number
    means: dict[int, Number]


def bottom_share(table: Pieces, q: Number) -> Ends:
    return _share(table, "upper", q), _share(table, "lower", q)


def top_share(table: Pieces, q: Number) -> Ends:
    least, most = (
        ApproachedEnd(1 - (x.value or 0), x.near) for x in reversed(bottom_share(table, 1 - q))
    )
    return least, most


def _share(table: Pieces, side: Side, q: Number) -> ApproachedEnd:
    """Bound the income share below the rank q. It is greatest for the most equal population."""
    blocks = [(x.pieces, x.least, x.most) for x in table.budgets]
    options = [list(_options(table, side, q, *block)) for block in blocks]
    if table.free:
        least = table.income(table.free, table.lows) or 0
        options.append(list(_options(table, side, q, table.free, least, None)))
    sign = 1 if side == "lower" else -1
    value, chosen = _best_ratio(options, sign)
    means = [mean for _, mean in sorted(pair for x in chosen for pair in x.means.items())]
    limit = _limit(table, side, q)
    escapes = limit is not None and (value is None or sign * limit > sign * value)

    def near(step: Number) -> Iterator[People]:
        own = _enriched(table, side, means, step) if escapes else means
        i = table.piece_at(q)
        end = (
            of_means.SplitEnd(0, i + 1, q - table.p[i]) if side == "upper" else of_means.SplitEnd(0)
        )
        return _split(table, own, end, ZERO)

    return ApproachedEnd(limit if escapes else value, near)


def bottom_share_of_a_known_mean(given: Pieces, q: Number, mean: Number) -> tuple[Number, Number]:
    """Bound the share below q if the mean is known: that income is the mean less the rest."""
    table = prepared(given)
    poorest, richest = (
        [list(_options(table, side, q, *budget)) for budget in table.budgets] for side in _SIDES
    )
    least_below = sum(min(x.below for x in own) for own in poorest)
    most_above = sum(max(x.income - x.below for x in own) for own in poorest)
    most_below = sum(max(x.below for x in own) for own in richest)
    least_above = sum(min(x.income - x.below for x in own) for own in richest)
    least, most = max(least_below, mean - most_above), min(most_below, mean - least_above)
    return ratio(least, mean), ratio(most, mean)


def _options(
    table: Pieces, side: Side, q: Number, members: Sequence[int], least: Number, most: Number | None
) -> Iterator[_Option]:
    """Yield the fillings of some pieces between which the share below q changes steadily."""
    incomes = {least} if least == most else {least, *_turns(table, side, q, members, least)}
    if most is not None:
        incomes = {x for x in (*incomes, most) if least <= x <= most}
    i = table.piece_at(q)
    for income in sorted(incomes):
        means: list[Any] = table.lows[:]
        fill(table, side, members, income, means)
        below = sum(table.widths[j] * means[j] for j in members if j < i)
        if i in members:
            x, y, mean = q - table.p[i], table.p[i + 1] - q, means[i]
            if side == "upper" and y:
                mean = parted_means(table.lows[i], table.highs[i], (x + y) * mean, x, y)[0]
            below += x * mean
        yield _Option(below, income, {j: means[j] for j in members})


def _turns(
    table: Pieces, side: Side, q: Number, members: Sequence[int], least: Number
) -> Iterator[Number]:
    """Yield the incomes of these pieces at which the share below q changes its slope."""
    if side == "lower":
        means = table.lows[:]
        fill(table, side, members, least, means)
        layers = table.layers(members, means)
        steps = (people_in(table, run) * (b - a) for run, a, b in layers if b is not None)
        yield from accumulate(steps, initial=least)
        return
    for rank in {q, *(table.p[j] for j in members)}:
        poor = _income(_parts(table, members, 0, rank), table.lows)
        rich = _income(_parts(table, members, rank, 1), table.highs)
        if poor is not None and rich is not None:
            yield poor + rich


def _best_ratio(options: list[list[_Option]], sign: int) -> tuple[Number | None, list[_Option]]:
    """Choose one option from each list so that the share is extreme, by Dinkelbach's iteration.

    The share is None if no option gives anyone an income.
    """
    chosen = [own[-1] for own in options]
    if not sum(x.income for x in chosen):
        return None, chosen
    while True:
        value = ratio(sum(x.below for x in chosen), sum(x.income for x in chosen))
        gain = partial(_gain, sign, value)
        better = [max(own, key=gain) for own in options]
        if sum(map(gain, better)) <= 0:
            return value, chosen
        chosen = better


def _gain(sign: int, value: Number, option: _Option) -> Number:
    return sign * (option.below - value * option.income)


def _limit(table: Pieces, side: Side, q: Number) -> Number | None:
    """Return what the income share below the rank q tends to as the open top gets all income.

    Return None if the top bracket is closed, or has a known mean.
    """
    if not any(table.highs[j] is None for j in table.free):
        return None
    start = table.p[table.highs.index(None)]
    return ZERO if side == "upper" else ratio(max(q - start, 0), 1 - start)


def _enriched(table: Pieces, side: Side, means: list[Number], step: Number) -> list[Number]:
    if not step:
        return means
    first = table.highs.index(None) if side == "lower" else len(means) - 1
    return [*means[:first], *[means[-1] + ratio(1, step)] * len(means[first:])]


# The poverty gap


def gap(table: Pieces, line: Number) -> Ends:
    """Bound the poverty gap."""
    richest = _filled(table, "lower", (x.most for x in table.budgets))
    level = max([line, *(x for x in table.lows if x is not None)])
    for j in table.free:
        richest[j] = level if table.highs[j] is None else table.highs[j]
    poorest = _filled(table, "upper", (x.least for x in table.budgets))
    least = of_means.gap(_polygon(table, richest), line)[0]
    most = of_means.gap(_polygon(table, poorest), line)[1]
    return (
        ApproachedEnd(least.value, partial(_split, table, richest, least)),
        ApproachedEnd(
            most.value, lambda step: _split(table, _with_income(table, poorest, step), most, step)
        ),
    )


# Quantiles and the headcount

Parts = list[tuple[int, Number]]
"""Pieces, each with the people that it has between two ranks."""


def _parts(table: Pieces, members: Iterable[int], start: Number, stop: Number) -> Parts:
    found = ((j, min(table.p[j + 1], stop) - max(table.p[j], start)) for j in members)
    return [(j, people) for j, people in found if people > 0]


def _income(parts: Parts, ends: Sequence[Any]) -> Number | None:
    if any(ends[j] is None for j, _ in parts):
        return None
    found: Number = sum(people * ends[j] for j, people in parts)
    return found


def quantile(table: Pieces, q: Number) -> Ends:
    """Bound the income at the rank q."""
    i = table.piece_at(q)
    lows: list[Number] = [x for x in [table.lows[i]] if x is not None]
    highs: list[Number] = [x for x in [table.highs[i]] if x is not None]
    for members, least, most in table.budgets:
        below, above = _parts(table, members, 0, q), _parts(table, members, q, 1)
        rich, poor = _income(above, table.highs), _income(below, table.lows)
        if below and rich is not None:  # those below must hold what those above cannot
            lows.append(_level([(h, table.highs[j]) for j, h in below], least - rich))
        if above and poor is not None:  # the same, upside down
            floors = [(h, _negated(table.lows[j])) for j, h in reversed(above)]
            highs.append(-_level(floors, poor - most))
    lower, upper = max(lows, default=None), min(highs, default=None)
    return (
        ApproachedEnd(lower, lambda step: _confined(table, q, lower, True, step)),
        ApproachedEnd(
            upper, lambda step: _confined(table, q - step**2, upper and upper - step, False, step)
        ),
    )


def _negated(x: Number | None) -> Number | None:
    return None if x is None else -x


def _level(parts: Sequence[tuple[Number, Number | None]], income: Number) -> Number:
    """Return the least y at which people hold an income, with at most y and their limit each."""
    people = sum(h for h, _ in parts)
    for h, limit in parts[:-1]:
        if limit is None or limit * people >= income:
            break
        income, people = income - h * limit, people - h
    return ratio(income, people)


def headcount(table: Pieces, line: Number, counts_the_line: bool = False) -> Ends:
    """Bound the share below a line. With ``counts_the_line``, the least includes those on it."""
    rows, is_poor = list(enumerate(zip(table.lows, table.highs))), le if counts_the_line else lt
    poor = [table.p[j + 1] for j, (_, high) in rows if high is not None and is_poor(high, line)]
    not_poor = [table.p[j] for j, (low, _) in rows if low is not None and low >= line]
    least, most = max(poor, default=ZERO), min(not_poor, default=ONE)
    for members, *incomes in table.budgets:
        lowest, highest = table.income(members, table.lows), table.income(members, table.highs)
        if lowest is not None:
            costs = [(j, line - (table.lows[j] or 0)) for j in reversed(members)]
            least = max(least, _reach(table, costs, incomes[1] - lowest, -1))
        if highest is not None:
            costs = [(j, (table.highs[j] or 0) - line) for j in members]
            most = min(most, _reach(table, costs, highest - incomes[0], 1))
    return (
        ApproachedEnd(least, lambda step: _confined(table, least + step, line, False, step)),
        ApproachedEnd(most, lambda step: _confined(table, most - step, line - step**2, True, step)),
    )


def _reach(table: Pieces, costs: Sequence[tuple[int, Number]], spare: Number, way: int) -> Number:
    """Return the rank up to which, or down to which, spare income moves people to the line."""
    for j, cost in costs:
        if cost * table.widths[j] > spare:
            return (table.p[j] if way > 0 else table.p[j + 1]) + way * ratio(spare, cost)
        spare -= max(cost, 0) * table.widths[j]
    return ONE if way > 0 else ZERO


def _confined(
    given: Pieces, rank: Number, income: Number | None, is_below: bool, step: Number
) -> Iterator[People]:
    """Yield a population with at most this income below the rank, or at least it above, if any."""
    table = given.copy()
    first = table.cut(min(max(rank, ZERO), ONE))
    if income is not None:
        (table.keep_below if is_below else table.keep_above)(first, income)
    if _is_possible(table):
        means = _filled(table, "lower", (x.least for x in table.budgets))
        yield table.groups, Polygon(table.widths, _with_income(table, means, step))


def _is_possible(table: Pieces) -> bool:
    for members, least, most in table.budgets:
        low, high = table.income(members, table.lows), table.income(members, table.highs)
        if (low is not None and low > most) or (high is not None and high < least):
            return False
    return all(a is None or b is None or a <= b for a, b in zip(table.lows, table.highs))
