"""A search that climbs a score over tables of whole numbers.

What is wrong by much is often so only at extreme ratios, so sizes and gaps are drawn and changed
on a logarithmic scale. Floats only propose the entries.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import accumulate
from math import gcd, lcm
from random import Random
from typing import Any, NamedTuple

from ..arithmetic import Number
from ..arithmetic.convert import as_fraction
from ..model.polygon import gaps_of

Table = tuple[Sequence[Any], Sequence[Any]]
"""Sizes and means."""
Score = Callable[[Table], Any]
"""Higher is better, and None is worst."""

_MOST_TO_POLISH = 12
_ROUND_NUMBERS = [*range(1, 10), *(x * 10**n for n in range(1, 13) for x in (1, 2, 5))]


class Space(NamedTuple):
    """Tables with so many groups, or with these ``sizes``. A gap is at least ``least_gap``."""

    groups: int
    sizes: Sequence[Any] | None = None
    least_gap: int = 0
    digits: int = 9

    def draw(self, random: Random) -> Table:
        digits, tied = random.uniform(1, self.digits), random.choice([0, 0.3, 0.9])

        def entry() -> int:
            return int(10 ** random.uniform(0, digits))

        gaps = [self.least_gap if random.random() < tied else entry() for _ in range(self.groups)]
        gaps[random.randrange(self.groups)] = entry()
        return self.sizes or [entry() for _ in gaps], list(accumulate(gaps))

    def changed(self, table: Table, random: Random) -> Table:
        """One or two sizes or gaps change, by a small or a large factor."""
        sizes, most = list(table[0]), 10**self.digits
        gaps: list[Any] = gaps_of(table[1])
        for _ in range(random.randint(1, 2)):
            is_gap = self.sizes is not None or random.random() < 0.5
            column, least = (gaps, self.least_gap) if is_gap else (sizes, 1)
            i, spread = random.randrange(self.groups), random.choice([0.001, 0.03, 0.3, 2])
            start = column[i] or random.choice([1, 1 + max(column) // 100])
            entry = int(min(start, most) * 10 ** random.gauss(0, spread) + random.random())
            column[i] = min(max(entry, least), most)
        return (sizes, list(accumulate(gaps))) if any(gaps) else table


def climb(
    score: Score, start: Table, space: Space, random: Random, steps: int
) -> Iterator[tuple[Any, Table]]:
    """Each table that is better than all before it, with its score."""
    table, best = start, score(start)
    if best is not None:
        yield best, table
    for _ in range(steps):
        other = space.changed(table, random)
        own = score(other)
        if own is not None and (best is None or own > best):
            yield own, other
        if best is None or (own is not None and own >= best):
            table, best = other, own


def in_whole_ratio(column: Sequence[Number]) -> list[int]:
    """In the same ratio."""
    fractions = [as_fraction(x) for x in column]
    scale = lcm(*(x.denominator for x in fractions))
    found = [int(x * scale) for x in fractions]
    common = gcd(*found)
    return [x // common for x in found]


def _roundings(column: Sequence[Any], least: int) -> Iterator[list[int]]:
    top = max(column)
    for size in _ROUND_NUMBERS:
        if size < top:
            yield in_whole_ratio([max((2 * x * size + top) // (2 * top), least) for x in column])


def _with_smaller_entries(
    column: Sequence[Any], least: int, keeps: Callable[[list[Any]], bool]
) -> list[Any]:
    found = list(column)
    for i in range(len(found)):
        smaller = (x for x in (0, *_ROUND_NUMBERS) if least <= x < found[i])
        tries = ([*found[:i], x, *found[i + 1 :]] for x in smaller)
        found = next((x for x in tries if any(x) and keeps(x)), found)
    return found


def simplified(table: Table, keeps: Callable[[Table], bool], has_free_sizes: bool) -> Table:
    """A table with smaller entries, if one ``keeps`` what is wanted."""
    sizes, means = table

    def keeps_gaps(gaps: list[Any]) -> bool:
        return keeps((sizes, list(accumulate(gaps))))

    def keeps_sizes(other: list[Any]) -> bool:
        return keeps((other, means))

    for _ in range(2):
        means = next((x for x in _roundings(means, 0) if keeps((sizes, x))), means)
        if len(means) <= _MOST_TO_POLISH:
            means = list(accumulate(_with_smaller_entries(gaps_of(means), 0, keeps_gaps)))
        if has_free_sizes:
            sizes = next((x for x in _roundings(sizes, 1) if keeps_sizes(x)), sizes)
            sizes = _with_smaller_entries(sizes, 1, keeps_sizes)
    return sizes, means
