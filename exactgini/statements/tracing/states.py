"""Where a value is an ordinary number, and what sympy makes of it elsewhere.

Sympy raises no error at a division by zero. It gives zoo for 1/0 and nan for 0/0, and computes on
with them. So each sealed value carries the conditions that tell these cases apart.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..checking.formula import FALSE, TRUE, Node, all_of, any_of, implies, negation, parts


class State(NamedTuple):
    """Three conditions on the table. A value that is neither finite nor zoo is nan."""

    finite: Node = TRUE
    zoo: Node = FALSE
    followed: Node = TRUE
    """Where this fails, as for arithmetic with an infinite B_i, nothing is known of the value."""


ORDINARY = State()
NAN = State(finite=FALSE)


def both(*conditions: Node) -> Node:
    """All of the conditions, with those left out that are plainly true."""
    return FALSE if FALSE in conditions else all_of(y for x in conditions for y in parts(x))


def either(*conditions: Node) -> Node:
    """One of the conditions, with those left out that are plainly false."""
    return TRUE if TRUE in conditions else any_of(conditions)


def opposite(condition: Node) -> Node:
    """The negation of a condition, which is plainly true or false if the condition is."""
    return {TRUE: FALSE, FALSE: TRUE}.get(condition) or negation(condition)


def of_sum(a: State, b: State) -> State:
    """The state of a sum or a difference. Two zoos give nan."""
    zoo = either(both(a.zoo, b.finite), both(a.finite, b.zoo))
    return State(both(a.finite, b.finite), zoo, both(a.followed, b.followed))


def of_product(a: State, b: State, is_zero: Callable[[int], Node]) -> State:
    """The state of a product, whose factors ``is_zero`` takes by number. 0·zoo is nan."""
    ways = [both(a.zoo, b.zoo)]
    if a.zoo is not FALSE:
        ways.append(both(a.zoo, b.finite, opposite(is_zero(1))))
    if b.zoo is not FALSE:
        ways.append(both(b.zoo, a.finite, opposite(is_zero(0))))
    return State(both(a.finite, b.finite), either(*ways), both(a.followed, b.followed))


def of_quotient(a: State, b: State, is_zero: Callable[[int], Node]) -> State:
    """The state of a quotient whose divisor is not zoo."""
    by_zero = is_zero(1)
    ways = [both(a.zoo, b.finite)]
    if by_zero is not FALSE:
        ways.append(both(a.finite, opposite(is_zero(0)), b.finite, by_zero))
    finite = both(a.finite, b.finite, opposite(by_zero))
    return State(finite, either(*ways), both(a.followed, b.followed))


def of_choice(condition: Node, first: State, other: State) -> State:
    """The state of a value that is the first where the condition holds, and else the other."""
    fails = negation(condition)
    return State(
        both(implies(condition, first.finite), implies(fails, other.finite)),
        either(both(condition, first.zoo), both(fails, other.zoo)),
        both(implies(condition, first.followed), implies(fails, other.followed)),
    )
