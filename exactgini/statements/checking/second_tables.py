"""This module represents the second tables, which a statement builds from the table that it is
given.

Each second table has a condition under which it is valid. That condition is an "and" whose label is
the table, and it follows the matching Coq lemma term by term.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple

from .formula import TRUE, Node, as_node, at_most, below, equal, nodes
from .table import GenericTable, Shape


def each(conditions: Iterable[Node]) -> Node:
    """Return the "and" of the conditions, bracketed as Coq's ``each_from`` brackets them."""
    return Node("and", *conditions, TRUE)


class Built(GenericTable):
    """This class holds a second table whose shares of people and whose means are arbitrary
    formulas.
    """

    def __init__(self, shape: Shape, sizes: Sequence[Node], means: Sequence[Node]) -> None:
        if not 0 < len(sizes) == len(means):
            raise ValueError("a table needs one size and one mean for each group")
        super().__init__(Shape(len(sizes)))
        self.shape, self.sizes, self.means = shape, tuple(sizes), tuple(means)

    def _key(self) -> tuple[object, ...]:
        return self.shape, self.sizes, self.means

    @property
    def h(self) -> dict[int, Node]:
        return dict(enumerate(self.sizes, 1))

    @property
    def beta(self) -> dict[int, Node]:
        return dict(enumerate(self.means, 1))

    @property
    def ranked(self) -> Node:
        positive = each(below(0, x) for x in self.sizes)
        rising = each(at_most(a, b) for a, b in pairwise(self.means))
        sums = equal(self.p[self.k + 1], 1), equal(self.L[self.k + 1], 1)
        return Node("and", positive, rising, *sums, label=self)

    @property
    def valid(self) -> Node:
        return Node("and", at_most(0, self.means[0]), *self.ranked.args, label=self)


class Knowing(NamedTuple):
    """This class holds a table together with a floor, a cap and edges for its incomes.

    The floor, the cap and the edges are in the units of ``table``. Any that is not known is None.
    """

    table: GenericTable
    floor: Node | None
    cap: Node | None
    edges: tuple[Node | None, ...]

    @classmethod
    def nothing(cls, table: GenericTable) -> Knowing:
        """Return the table in the paper's setting: a floor of 0, no cap and no edges."""
        return cls(table, as_node(0), None, (None,) * table.k)

    @property
    def valid(self) -> Node:
        beta, floor, cap = list(self.table.beta.values()), self.floor, self.cap
        if len(beta) == 1 and floor is None and cap is None:
            raise ValueError("one group needs a floor or a cap")
        between = (
            TRUE if x is None else Node("and", at_most(low, x), at_most(x, high))
            for x, (low, high) in zip(self.edges, pairwise(beta), strict=True)
        )
        above_floor = TRUE if floor is None else at_most(floor, beta[0])
        below_cap = TRUE if cap is None else at_most(beta[-1], cap)
        return Node("and", above_floor, below_cap, each(between), label=self)

    @property
    def width(self) -> Node:
        known = (x for x in (self.floor, self.cap, *self.edges) if x is not None)
        return Node("width", *self.table.width.args, *known, label=self)


def is_validity(x: Node) -> bool:
    return x.op == "and" and x.label is not None


def must_be_valid(formulas: Iterable[Node]) -> list[Node]:
    """Return the conditions that second tables must meet for the formulas to make sense.

    The Δ* or the GL of a table that is not valid means nothing. GL allows negative means, and so
    does the Δ* of a table that is given its own floor.
    """
    found = []
    for x in nodes(formulas):
        if x.op == "width":
            found.append(x.label.table.ranked if isinstance(x.label, Knowing) else x.label.valid)
        elif x.op == "name" and x.label.quantity == "GL":
            found.append(x.label.table.ranked)
    return [x for x in dict.fromkeys(found) if x is not TRUE]
