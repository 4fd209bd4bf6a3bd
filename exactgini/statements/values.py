"""This module evaluates formulas on one exact table, and measures how near a condition is to
changing.
"""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ..arithmetic import ONE, ZERO, Number, ratio
from ..model.polygon import Polygon
from ..research.theorems.cases import Instance
from ..solvers import chain, linear
from .checking.formula import COMPARISONS, Node, fold
from .checking.second_tables import Knowing
from .checking.table import GenericTable


class Truth(NamedTuple):
    """This class holds whether a condition is true on a table, and by what margin.

    ``margin`` is positive where the condition holds with room to spare. It only guides a search.
    """

    holds: bool
    margin: Any

    def negated(self) -> "Truth":
        return Truth(not self.holds, -self.margin)


class Point(NamedTuple):
    """This class holds a table in shares, with slopes, splits, and values for symbols.

    A symbol that has no value here counts as 0.
    """

    size: Sequence[Number] = ()
    mean: Sequence[Number] = ()
    slope: Sequence[Number] = ()
    split: Sequence[Number] = ()
    symbols: Mapping[Any, Number] = {}

    @classmethod
    def of(cls, case: Instance) -> "Point":
        return cls(case.polygon.widths, case.polygon.means, case.slopes, case.splits, case.symbols)


class Values:
    """This class evaluates formulas on the table ``point``.

    Calling an instance with a node returns a number, or a ``Truth`` for a condition. With
    ``is_relative``, the margin of a comparison is divided by the sum of the absolute values of the
    two sides.
    """

    def __init__(self, point: Point, is_relative: bool = False) -> None:
        self._point, self._is_relative = point, is_relative
        self._known: dict[Node, Any] = {}

    @classmethod
    def of_numbers(cls) -> "Values":
        """Return an evaluator for constant formulas, which need no table."""
        return cls(Point())

    def __call__(self, node: Node) -> Any:
        return fold(node, self._apply, self._known)

    def holds(self, condition: Node) -> bool:
        return bool(self(condition).holds)

    def polygon(self, table: GenericTable) -> Polygon:
        return Polygon([*map(self, table.h.values())], [*map(self, table.beta.values())])

    def _width(self, of: GenericTable | Knowing) -> Number:
        """Return the exact Δ* of a table, or 0 for a second table that is not valid here."""
        known = of if isinstance(of, Knowing) else Knowing.nothing(of)
        if not (self.holds(known.table.ranked) and self.holds(known.valid)):
            return ZERO
        polygon = self.polygon(known.table)
        polygon.floor, polygon.cap = (None if x is None else self(x) for x in known[1:3])
        edges = enumerate(known.edges, 1)
        polygon.edges = {i: (self(x), self(x)) for i, x in edges if x is not None}
        return chain.cost(polygon, linear.blocks(polygon))

    def _apply(self, node: Node, args: list[Any]) -> Any:
        """Return the value of a node, given the values of the node's arguments."""
        op = node.op
        if op == "number":
            return node.label
        if op == "symbol":
            return self._point.symbols.get(node.label, ZERO)
        if op in ("size", "mean", "slope", "split"):
            return getattr(self._point, op)[node.label - 1]
        if op == "width":
            return self._width(node.label)
        if op == "**":
            return args[0] ** node.label
        if op in COMPARISONS:
            return self._compared(op, *args)
        return _FUNCTIONS[op](*args)

    def _compared(self, op: str, a: Any, b: Any) -> Truth:
        margin = a - b
        if self._is_relative and margin:
            margin = ratio(margin, abs(a) + abs(b))
        if op == "==":
            return Truth(a == b, -abs(margin))
        return Truth(a >= b if op == ">=" else a > b, margin)


def values_on(case: Instance, is_relative: bool = False) -> Values:
    return Values(Point.of(case), is_relative)


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "+": lambda *x: sum(x, ZERO),
    "-": operator.sub,
    "*": lambda *x: math.prod(x, start=ONE),
    "/": lambda a, b: ratio(a, b) if b else ZERO,
    "name": lambda x, *_: x,
    "max": lambda *x: max(x),
    "min": lambda *x: min(x),
    "abs": abs,
    "choice": lambda condition, first, other: first if condition.holds else other,
    "and": lambda *x: min(x, default=Truth(True, 1)),
    "or": lambda *x: max(x, default=Truth(False, -1)),
    "not": Truth.negated,
    "implies": lambda premise, claim: max(premise.negated(), claim),
}
