"""This module handles square roots in a statement, by squaring them away in each comparison.

So no formula that is proved has a square root.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import reduce
from itertools import count
from typing import Any, NamedTuple

from ...arithmetic import ONE, is_rational
from ..checking.formula import FALSE, TRUE, Node, all_of, as_node, equal, negation, nodes
from .run import Untraceable
from .states import either


class Root(NamedTuple):
    """This class holds the value a + b·√x.

    Each of a, b and x is a rational, a node, or a ``Root`` of a lower ``level``.
    """

    a: Any
    b: Any
    x: Any
    level: int


def _outer(*values: Any) -> Root | None:
    return max((x for x in values if isinstance(x, Root)), key=lambda x: x.level, default=None)


def _parts(value: Any, root: Root) -> tuple[Any, Any]:
    """Return a and b such that ``value`` is a + b·√x, where √x is the square root in ``root``."""
    has_it = isinstance(value, Root) and value.level == root.level
    return (value.a, value.b) if has_it else (value, 0)


def _is(x: Any, number: int) -> bool:
    return not isinstance(x, Root) and is_rational(x) and x == number


def _is_difference(x: Any) -> bool:
    return isinstance(x, Node) and x.op == "-"


def _is_negated(x: Any) -> bool:
    return _is_difference(x) and x.args[0] is as_node(0)


def negative(u: Any) -> Any:
    """Return −u with no more minus signs than needed, since readers of Coq see these formulas."""
    if isinstance(u, Root):
        return u._replace(a=negative(u.a), b=negative(u.b))
    if _is_negated(u):
        return u.args[1]
    return u.args[1] - u.args[0] if _is_difference(u) else -u


def plus(u: Any, v: Any) -> Any:
    if (root := _outer(u, v)) is not None:
        (a, b), (c, d) = _parts(u, root), _parts(v, root)
        return root._replace(a=plus(a, c), b=plus(b, d))
    if _is(u, 0) or _is(v, 0):
        return v if _is(u, 0) else u
    if _is_negated(v):
        return u - negative(v)
    return v - negative(u) if _is_negated(u) else u + v


def times(u: Any, v: Any) -> Any:
    if _is(u, 0) or _is(v, 0):
        return 0
    if (root := _outer(u, v)) is None:
        return _product(u, v)
    (a, b), (c, d) = _parts(u, root), _parts(v, root)
    plain, beside = plus(times(a, c), times(times(b, d), root.x)), plus(times(a, d), times(b, c))
    return plain if _is(beside, 0) else root._replace(a=plain, b=beside)


def _product(u: Any, v: Any) -> Any:
    """Return the product of two values that have no square roots."""
    if _is(u, 1) or _is(v, 1):
        return v if _is(u, 1) else u
    if _is_negated(u):
        return negative(_product(negative(u), v))
    if _is_negated(v):
        return negative(_product(u, negative(v)))
    return u**2 if u is v else u * v


def minus(u: Any, v: Any) -> Any:
    return plus(u, negative(v))


def over(u: Any, v: Any) -> Any:
    """Return u/v for values that may have square roots.

    A divisor with roots must be a plain multiple of them and not a sum, since the conjugate of a
    sum may be 0. Raise ``Untraceable`` otherwise.
    """
    if isinstance(v, Root):
        if not _is(v.a, 0):
            raise Untraceable("it divides by a sum with a square root; multiply that out")
        return over(times(u, v._replace(a=0, b=1)), times(v.b, v.x))
    if isinstance(u, Root):
        return u._replace(a=over(u.a, v), b=over(u.b, v))
    if _is(u, 0):
        return u
    return ONE * u / v if is_rational(v) and v else Node("/", u, v)


def expanded(*formulas: Any) -> list[Any]:
    """Return each formula as a ``Root``, or as a node or rational if no square root is left."""
    found: dict[Node, Any] = {}
    levels = count()

    def part(x: Any) -> Any:
        if not isinstance(x, Node):
            return x
        return x.label if x.op == "number" else found.get(x, x)

    for node in nodes(x for x in formulas if isinstance(x, Node)):
        if node.op == "sqrt":
            found[node] = Root(0, 1, part(node.args[0]), next(levels))
        elif any(x in found for x in node.args):
            args = list(map(part, node.args))
            if node.op == "**":
                found[node] = reduce(times, args * node.label)
            else:
                found[node] = _OPERATIONS[node.op](*args)
    return list(map(part, formulas))


_OPERATIONS: dict[str, Callable[[Any, Any], Any]] = {"+": plus, "-": minus, "*": times, "/": over}


def is_zero(value: Any) -> Node:
    """Return the condition that a value is 0.

    For a plain multiple of square roots, the condition is right even if the roots are imaginary.
    """
    if not isinstance(value, Root):
        return (FALSE if value else TRUE) if is_rational(value) else equal(value, 0)
    if _is(value.a, 0):
        return either(is_zero(value.b), is_zero(value.x))
    return compared("==", value, 0)


def radicands_not_negative(formula: Any) -> Node:
    """Return the condition that each square root in a formula is real."""
    roots = [x for x in nodes([as_node(formula)]) if x.op == "sqrt"]
    return all_of(map(not_negative, expanded(*(x.args[0] for x in roots))))


def where_real(formula: Any) -> Node | None:
    """Return the condition that a formula is real, or None if its roots are too involved.

    There is a condition if the formula has at most one square root, which occurs once and in no
    power. Of such a value sympy knows whether it is real.
    """
    counts: dict[Node, int] = {}
    for x in nodes([as_node(formula)]):
        inside = sum(counts[y] for y in x.args)
        counts[x] = inside + 1 if x.op == "sqrt" else 2 * inside if x.op == "**" else inside
    (value,) = expanded(formula)
    if not isinstance(value, Root):
        return TRUE
    if counts[formula] > 1:
        return None
    return either(not_negative(value.x), is_zero(value.b))


def not_negative(value: Any) -> Node:
    """Return the condition that a value a + b√x is not negative, given that x ≥ 0."""
    if _is_difference(value):
        return Node(">=", *value.args)
    if not isinstance(value, Root):
        return (TRUE if value >= 0 else FALSE) if is_rational(value) else Node(">=", value, 0)
    a, b, x, _ = value
    excess = minus(times(a, a), times(times(b, b), x))
    has_a, has_b = not_negative(a), not_negative(b)
    if has_b is TRUE:
        return either(has_a, not_negative(negative(excess)))
    by_a = all_of([has_a, either(has_b, not_negative(excess))])
    if has_b is FALSE:
        return by_a
    return either(by_a, all_of([has_b, not_negative(negative(excess))]))


def compared(op: str, left: Any, right: Any) -> Node:
    """Return the comparison ``left op right`` as a condition without square roots."""
    if op == ">":
        return negation(not_negative(minus(right, left)))
    at_least = not_negative(minus(left, right))
    return at_least if op == ">=" else all_of([at_least, not_negative(minus(right, left))])
