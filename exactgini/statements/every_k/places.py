"""This module covers all groups of all tables by a few positions, which are called places.

A place is one group near an end of the table, or a general group in the middle. At each place, a
formula of the sizes is a rational function of unknowns that are not negative.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from ..checking.formula import Node, as_node, nodes
from .formula import (
    CURRENT,
    LAST,
    MAX_H,
    RUNNING,
    START,
    Index,
    N,
    at,
    moved,
    of_equal_groups,
    replaced,
)
from .linear import Part


class TooNear(Exception):
    """This class signals that two indices may lie in either order at a place, so the margins must
    be wider.
    """


class Margins(NamedTuple):
    """This class says how far a general group, one in the middle, is from the ends of the table.

    A general group has an index of at least ``low``, and at least ``high`` groups above it.
    """

    low: int
    high: int

    @property
    def many(self) -> int:
        """Return the least number of groups for which a table has a general group."""
        return self.low + self.high


class Place(NamedTuple):
    """This class holds a position: the group ``i`` of a table with ``n`` groups.

    If ``n`` is None, the table has any number of groups from ``margins.many`` on.
    """

    margins: Margins
    n: int | None
    i: Index

    def resolved(self, index: Index) -> Index:
        """Return the index with i and n replaced by their values, where this place fixes them."""
        own = self.i.plus(index.offset) if index.base == "i" else index
        return Index("", self.n + own.offset) if self.n and own.base == "n" else own

    def _is_surely_at_most(self, a: Index, b: Index) -> bool:
        low, high = self.margins
        least = {("", "i"): low, ("i", "n"): high, ("", "n"): low + high, (a.base, a.base): 0}
        return (a.base, b.base) in least and least[a.base, b.base] + b.offset >= a.offset

    def is_at_most(self, first: Index, second: Index) -> bool:
        """Tell whether ``first`` is at most ``second`` here; raise ``TooNear`` if that varies."""
        a, b = self.resolved(first), self.resolved(second)
        if not (self._is_surely_at_most(a, b) or self._is_surely_at_most(b.plus(1), a)):
            raise TooNear
        return self._is_surely_at_most(a, b)

    def value(self, parts: Sequence[Part], index: Index) -> Node:
        """Return the sum of the formulas of those ``parts`` that cover ``index``, at that index."""
        own = (
            x for x in parts if self.is_at_most(x.first, index) and self.is_at_most(index, x.last)
        )
        return Node("+", 0, *(moved(x.formula, index) for x in own))

    def in_order(self, indices: set[Index]) -> list[Index]:
        """Return the indices in rising order, with 0 and n added.

        Raise ``TooNear`` if their order is not certain here, or if one may lie outside 0 to n.
        """
        found = sorted(indices | {START, self.resolved(LAST)})
        is_rising = all(self._is_surely_at_most(a, b) for a, b in pairwise(found))
        if not is_rising or (found[0], found[-1]) != (START, self.resolved(LAST)):
            raise TooNear
        return found


def places(margins: Margins, n: int | None) -> list[Place]:
    """Return the places that cover a table of ``n`` groups; for None, all large tables."""
    if n:
        return [Place(margins, n, Index("", i)) for i in range(1, n + 1)]
    bottom = [Index("", i) for i in range(1, margins.low)]
    top = [LAST.plus(-j) for j in reversed(range(margins.high))]
    return [Place(margins, None, i) for i in (*bottom, CURRENT, *top)]


def room(kind: str, low: Index, high: Index) -> Node:
    """Return an unknown that stands for a difference that cannot be negative.

    For the kind "count" the difference is ``high`` minus ``low``, and for "rank" it is the rise of
    p between those two indices. For "max_h" it is how far the greatest size exceeds that of the
    group ``high``.
    """
    return Node("symbol", label=(kind, low, high))


def in_unknowns(x: Node, place: Place, is_equal: bool, largest: Index) -> tuple[Node, list[Node]]:
    """Rewrite a formula of the sizes in the unknowns of ``room``, which are not negative.

    Return the new formula, and the list of the unknowns that sum to 1. The greatest size is written
    as the size of the group ``largest`` plus an unknown.
    """
    if is_equal:
        x = of_equal_groups(x)
    own = place.resolved(largest)
    x = replaced(x, {MAX_H: at("h", largest) + room("max_h", own, own)}.get)

    def by_ranks(leaf: Node) -> Node | None:
        if leaf.op != "at":
            return None
        name, index = leaf.label[0], place.resolved(leaf.label[1])
        return Node("-", at("p", index), at("p", index.plus(-1)) if name == "h" else 0)

    x = replaced(x, by_ranks)
    indices = place.in_order({y.label[1] for y in nodes([x]) if y.op == "at"})
    steps = [room("rank", a, b) for a, b in pairwise(indices)]
    ranks = {at("p", index): Node("+", 0, *steps[:j]) for j, index in enumerate(indices)}
    return replaced(x, {**ranks, **_counts(place)}.get), steps


def _counts(place: Place) -> dict[Node, Node]:
    """Return formulas for the number n of groups and the running index i at a place."""
    low, high = place.margins
    if place.i == CURRENT:
        i = low + room("count", Index("", low), CURRENT)
        return {RUNNING: i, N: i + high + room("count", CURRENT.plus(high), LAST)}
    n = as_node(place.n) if place.n else low + high + room("count", Index("", low + high), LAST)
    return {N: n, RUNNING: n + place.i.offset if place.i.base else as_node(place.i.offset)}
