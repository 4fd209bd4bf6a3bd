"""This module represents formulas about a table with any number n of groups.

They are nodes with three more kinds of leaf:

- "whole": one of n, i, GL, GU and max_h, as its ``label`` says;
- "at": an h, a p, a β or an L, with a ``label`` of that name and an ``Index``;
- "sum", whose ``label`` is a ``Sum``.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, NamedTuple

from ...arithmetic import ONE, ZERO, Number
from ...model import formulas
from ...model.polygon import Polygon
from ..checking.formula import Node, as_node, fold, nodes
from ..values import Point, Values

N, RUNNING, GL, GU, MAX_H = (Node("whole", label=x) for x in ("n", "i", "GL", "GU", "max_h"))


class Index(NamedTuple):
    """This class holds the number of a group, as ``offset`` added to a ``base``.

    The base is "" for 0, "i" for the running index, or "n" for the number of groups.
    """

    base: str
    offset: int

    def plus(self, steps: int) -> Index:
        return Index(self.base, self.offset + steps)

    def on(self, n: int, i: int = 0) -> int:
        """Return this index as a number, for ``n`` groups and the running index ``i``."""
        return {"": 0, "i": i, "n": n}[self.base] + self.offset

    @property
    def node(self) -> Node:
        if not self.base:
            return as_node(self.offset)
        base = Node("whole", label=self.base)
        return base + self.offset if self.offset else base


START, FIRST, CURRENT, LAST = Index("", 0), Index("", 1), Index("i", 0), Index("n", 0)


class Sum(NamedTuple):
    """This class holds the sum of a formula in i, from a fixed first index to a last one that moves
    with n.
    """

    body: Node
    first: Index
    last: Index


def at(name: str, index: Index) -> Node:
    return Node("at", label=(name, index))


def as_index(x: Node) -> Index | None:
    """Return a formula as an ``Index``, or None unless it is a whole number plus 0, i or n."""
    if not all(y.op in ("+", "-", "number") or y in (N, RUNNING) for y in nodes([x])):
        return None
    offset, with_n, with_i = (
        Values.of_numbers()(replaced(x, {N: as_node(n), RUNNING: as_node(i)}.get))
        for n, i in ((0, 0), (1, 0), (0, 1))
    )
    base = {(0, 0): "", (1, 0): "n", (0, 1): "i"}.get((with_n - offset, with_i - offset))
    return None if base is None or offset.denominator > 1 else Index(base, int(offset))


def replaced(x: Node, change: Callable[[Node], Node | None]) -> Node:
    """Return the formula with each leaf replaced by ``change(leaf)``, unless that is None."""

    def apply(node: Node, args: list[Node]) -> Node:
        return Node(node.op, *args, label=node.label) if args else change(node) or node

    found: Node = fold(x, apply, {})
    return found


def moved(x: Node, index: Index) -> Node:
    """Return the formula ``x`` with ``index`` in place of the running index i."""

    def change(leaf: Node) -> Node | None:
        if leaf.op == "at" and leaf.label[1].base == "i":
            return at(leaf.label[0], index.plus(leaf.label[1].offset))
        return index.node if leaf is RUNNING else None

    return replaced(x, change)


def of_equal_groups(x: Node) -> Node:
    """Return a formula of the sizes rewritten for equal groups: h_i = 1/n and p_i = i/n."""

    def change(leaf: Node) -> Node | None:
        if leaf.op == "at":
            return Node("/", leaf.label[1].node if leaf.label[0] == "p" else 1, N)
        return Node("/", 1, N) if leaf is MAX_H else None

    return replaced(x, change)


def all_nodes(x: Node) -> Iterator[Node]:
    """Yield each node of a formula, and those inside its sums."""
    for y in nodes([x]):
        yield y
        yield from all_nodes(y.label.body) if y.op == "sum" else ()


def is_in_range(x: Node, n: int, i: int = 0) -> bool:
    """Tell whether a table of n groups has each group that a formula names."""
    for y in nodes([x]):
        if y.op == "at" and not (y.label[0] in "hβ") <= y.label[1].on(n, i) <= n:
            return False
        if y.op == "sum":
            body, first, last = y.label
            if not all(is_in_range(body, n, j) for j in range(first.on(n), last.on(n) + 1)):
                return False
    return True


class OnTable(Values):
    """This class evaluates formulas for any number of groups on one exact table.

    ``width`` is the table's GU − GL, and is needed only if a formula has GU.
    """

    def __init__(self, polygon: Polygon, width: Number = ZERO, i: int = 0) -> None:
        super().__init__(Point())
        self._polygon, self._own_width, self._i = polygon, width, i

    def _apply(self, node: Node, args: list[Any]) -> Any:
        polygon, n = self._polygon, self._polygon.k + 1
        if node.op == "at":
            name, index = node.label
            return getattr(polygon, name.replace("β", "beta"))[index.on(n, self._i)]
        if node.op == "sum":
            body, first, last = node.label
            indices = range(first.on(n), last.on(n) + 1)
            return sum((OnTable(polygon, self._own_width, i)(body) for i in indices), ZERO)
        if node in (GL, GU):
            return formulas.lower(polygon) + (self._own_width if node is GU else 0)
        if node is MAX_H:
            return max(polygon.widths)
        if node.op == "whole":
            return ONE * (n if node is N else self._i)
        return super()._apply(node, args)
