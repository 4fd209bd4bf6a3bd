"""Square roots inside a statement. A comparison squares them away, so no formula has one."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, NamedTuple

from ...arithmetic import is_rational
from ..checking.formula import FALSE, TRUE, Node, all_of, any_of, negation


class Root(NamedTuple):
    """a + b·√x. Each of a, b and x is a rational, a node, or a ``Root`` of a lower ``level``."""

    a: Any
    b: Any
    x: Any
    level: int


def _outer(*values: Any) -> Root | None:
    return max((x for x in values if isinstance(x, Root)), key=lambda x: x.level, default=None)


def _parts(value: Any, root: Root) -> tuple[Any, Any]:
    """The a and b of a value, for the square root of another."""
    has_it = isinstance(value, Root) and value.level == root.level
    return (value.a, value.b) if has_it else (value, 0)


def _is(x: Any, number: int) -> bool:
    return not isinstance(x, Root) and is_rational(x) and x == number


def plus(u: Any, v: Any) -> Any:
    if (root := _outer(u, v)) is None:
        return v if _is(u, 0) else u if _is(v, 0) else u + v
    (a, b), (c, d) = _parts(u, root), _parts(v, root)
    return root._replace(a=plus(a, c), b=plus(b, d))


def times(u: Any, v: Any) -> Any:
    if _is(u, 0) or _is(v, 0):
        return 0
    if (root := _outer(u, v)) is None:
        return v if _is(u, 1) else u if _is(v, 1) else u * v
    (a, b), (c, d) = _parts(u, root), _parts(v, root)
    plain, beside = plus(times(a, c), times(times(b, d), root.x)), plus(times(a, d), times(b, c))
    return plain if _is(beside, 0) else root._replace(a=plain, b=beside)


def minus(u: Any, v: Any) -> Any:
    return plus(u, times(-1, v))


def over(u: Any, v: Any, divide: Callable[[Any, Any], Any]) -> Any | None:
    """u/v. None unless v is a plain multiple of roots, since a conjugate may be 0."""
    if isinstance(v, Root):
        root = v._replace(a=0, b=1)
        return over(times(u, root), times(v.b, v.x), divide) if _is(v.a, 0) else None
    if isinstance(u, Root):
        return u._replace(a=over(u.a, v, divide), b=over(u.b, v, divide))
    return u if _is(u, 0) else divide(u, v)


def not_negative(value: Any) -> Node:
    """The condition a + b√x ≥ 0, given that x ≥ 0."""
    if not isinstance(value, Root):
        return (TRUE if value >= 0 else FALSE) if is_rational(value) else Node(">=", value, 0)
    a, b, x, _ = value
    excess = minus(times(a, a), times(times(b, b), x))
    has_a, has_b = not_negative(a), not_negative(b)
    if has_b is TRUE:
        return _either(has_a, not_negative(times(-1, excess)))
    by_a = all_of([has_a, _either(has_b, not_negative(excess))])
    return (
        by_a if has_b is FALSE else _either(by_a, all_of([has_b, not_negative(times(-1, excess))]))
    )


def _either(first: Node, second: Node) -> Node:
    return TRUE if TRUE in (first, second) else any_of([first, second])


def compared(op: str, left: Any, right: Any) -> Node:
    """The condition for a comparison of values with roots, written without them."""
    if op == ">":
        return negation(not_negative(minus(right, left)))
    at_least = not_negative(minus(left, right))
    return at_least if op == ">=" else all_of([at_least, not_negative(minus(right, left))])
