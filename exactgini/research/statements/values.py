"""Formulas on one exact table. A condition also tells how far it is from changing."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from typing import Any, NamedTuple

from ...arithmetic import INFINITY, ZERO, Number, ratio
from ...model import formulas
from ...model.polygon import Polygon
from ...solvers import chain, linear
from .formula import COMPARISONS, LEAVES, Node, fold

ARITHMETIC: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "**": operator.pow,
    "name": lambda x: x,
    "area": lambda x: x,
}
"""What is the same in every kind of number."""


class Truth(NamedTuple):
    """``margin`` is positive where it holds with room to spare. It only guides a search."""

    holds: bool
    margin: Any

    def negated(self) -> "Truth":
        return Truth(not self.holds, -self.margin)


def polygon_of(columns: Sequence[Number]) -> Polygon:
    """From the arguments of a "width"."""
    count = len(columns) // 2
    return Polygon([*columns[:count]], [*columns[count:]])


def chord(z: Number, w: Number, next_z: Number, next_w: Number, *means: Number) -> Any:
    return formulas.chord_slope((z, w), (next_z, next_w), *means)


class Values:
    """Call it on a node. None is the value of whatever divides by zero.

    With ``is_relative`` a margin is measured against the size of the two sides.
    """

    def __init__(
        self,
        polygon: Polygon,
        slopes: Sequence[Number],
        splits: Sequence[Number],
        symbols: Mapping[Any, Number],
        is_relative: bool = False,
    ) -> None:
        self._leaves = dict(zip(LEAVES, (polygon.widths, polygon.means, slopes, splits)))
        self._symbols, self._is_relative = symbols, is_relative
        self._known: dict[Node, Any] = {}

    def __call__(self, node: Any) -> Any:
        return fold(node, self._apply, self._known)

    def holds(self, condition: Node) -> bool:
        found = self(condition)
        return found is not None and found.holds

    def _apply(self, node: Node, args: list[Any]) -> Any:
        op = node.op
        if op == "choice":
            return None if args[0] is None else args[1 if args[0].holds else 2]
        if op in ("and", "or", "not", "implies"):
            return _logic(op, args)
        if any(x is None for x in args):
            return None
        if op in ARITHMETIC:
            return ARITHMETIC[op](*args)
        if op in LEAVES:
            return self._leaves[op][node.label]
        if op == "symbol":
            return self._symbols.get(node.label, ZERO)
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


def _logic(op: str, args: list[Truth | None]) -> Truth | None:
    """One false part settles "and", and one true part "or", even beside a part without a value."""
    known = [x for x in args if x is not None]
    if op == "not":
        return known[0].negated() if known else None
    if op == "implies":
        return _logic("or", [_logic("not", args[:1]), args[1]])
    found = (
        min(known, default=Truth(True, 1)) if op == "and" else max(known, default=Truth(False, -1))
    )
    is_settled = found.holds == (op == "or")
    return found if is_settled or len(known) == len(args) else None


def _width(*columns: Number) -> Number:
    polygon = polygon_of(columns)
    return chain.cost(polygon, linear.blocks(polygon))


def _chord(*args: Number) -> Any:
    slope = chord(*args)
    return math.inf if slope is INFINITY else slope


_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "/": lambda a, b: ratio(a, b) if b else None,
    "max": lambda *x: max(x),
    "min": lambda *x: min(x),
    "abs": abs,
    "triangle": formulas.triangle,
    "chord": _chord,
    "width": _width,
}
