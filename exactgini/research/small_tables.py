"""Small integer tables, in a fixed order, for searches and exhaustive checks."""

from collections.abc import Iterator
from itertools import count

Table = tuple[tuple[int, ...], tuple[int, ...]]


def in_order(
    *, equal: bool = False, ties: bool = False, groups: int | None = None, size: int | None = None
) -> Iterator[Table]:
    """(population, means) by size, then by number of groups, then by population.

    The size of a table is the sum of all its entries. Means are positive and distinct; with
    ``ties`` they may be 0 or equal, and one group counts as a table.
    """
    step = 0 if ties else 1
    for entries in count(2) if size is None else range(2, size + 1):
        for n in [groups] if groups else range(1 + step, entries):
            most_people = entries - max(1, step * n * (n + 1) // 2)
            for people in range(n, 1 + (min(n, most_people) if equal else most_people)):
                for population in _compositions(people, n):
                    for means in _rising(entries - people, n, step, step):
                        yield population, means


def _compositions(amount: int, parts: int) -> Iterator[tuple[int, ...]]:
    if parts == 1:
        yield (amount,)
        return
    for first in range(1, amount - parts + 2):
        for rest in _compositions(amount - first, parts - 1):
            yield first, *rest


def _rising(amount: int, parts: int, least: int, step: int) -> Iterator[tuple[int, ...]]:
    if parts == 1:
        if amount >= least:
            yield (amount,)
        return
    for first in range(least, amount // parts + 1):
        for rest in _rising(amount - first, parts - 1, first + step, step):
            yield first, *rest
