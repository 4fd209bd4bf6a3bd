"""This module handles comparisons with the slopes B_i of Theorem 3, which may be infinite."""

from ..checking.formula import FALSE, Node, varying
from ..values import Values
from .states import both, either, opposite


def where_infinite(x: object) -> Node:
    """Return the condition that the formula ``x`` is a slope B_i and is infinite.

    The last slope, B_k, is never infinite.
    """
    if not is_B(x):
        return FALSE
    assert isinstance(x, Node)
    _, table, i = x.label
    if i == table.k:
        return FALSE
    condition: Node = table.is_infinite(i)
    is_upright = condition.args[0]
    if not varying([is_upright]) and not Values.of_numbers().holds(is_upright):
        return FALSE
    return condition


def is_B(x: object) -> bool:
    return isinstance(x, Node) and x.op == "name" and x.label.quantity == "B"


def with_infinity(comparison: Node) -> Node:
    """Return a comparison rewritten to be right even where a side is an infinite B_i."""
    left, right = map(where_infinite, comparison.args)
    if left is FALSE and right is FALSE:
        return comparison
    if comparison.op == ">=":
        return either(left, both(opposite(right), comparison))
    if comparison.op == ">":
        return both(opposite(right), either(left, comparison))
    return either(both(left, right), both(opposite(left), opposite(right), comparison))
