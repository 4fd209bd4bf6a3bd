"""This module tracks on which tables a value is an ordinary number, and what sympy makes of it
elsewhere.

Sympy raises no error at a division by zero. It gives zoo for 1/0 and nan for 0/0, and computes on
with them. So each sealed value carries the conditions that tell these cases apart.
"""

from collections.abc import Callable
from typing import NamedTuple

from ..checking.formula import FALSE, TRUE, Node, all_of, any_of, implies, negation, parts


class State(NamedTuple):
    """This class holds the conditions on the table under which a value is finite, is zoo, or is
    known at all.

    Zoo is sympy's value for 1/0. A value that is neither finite nor zoo is nan.
    """

    finite: Node = TRUE
    zoo: Node = FALSE
    followed: Node = TRUE
    """Is the condition under which the formulas describe the value.

    Where it fails, as for arithmetic with an infinite B_i, nothing is known of the value.
    """


ORDINARY = State()
NAN = State(finite=FALSE)


def both(*conditions: Node) -> Node:
    """Return the "and" of the conditions, leaving out those that are plainly true."""
    return FALSE if FALSE in conditions else all_of(y for x in conditions for y in parts(x))


def either(*conditions: Node) -> Node:
    """Return the "or" of the conditions, leaving out those that are plainly false."""
    return TRUE if TRUE in conditions else any_of(conditions)


def opposite(condition: Node) -> Node:
    """Return the negation of a condition, turning TRUE into FALSE and FALSE into TRUE."""
    return {TRUE: FALSE, FALSE: TRUE}.get(condition) or negation(condition)


def of_sum(a: State, b: State) -> State:
    """Return the state of a sum or a difference of two values. Two zoos give nan."""
    zoo = either(both(a.zoo, b.finite), both(a.finite, b.zoo))
    return State(both(a.finite, b.finite), zoo, both(a.followed, b.followed))


def of_product(a: State, b: State, is_zero: Callable[[int], Node]) -> State:
    """Return the state of a product of two values. 0·zoo is nan.

    ``is_zero(0)`` and ``is_zero(1)`` give the conditions that the first and the second factor are
    0.
    """
    ways = [both(a.zoo, b.zoo)]
    if a.zoo is not FALSE:
        ways.append(both(a.zoo, b.finite, opposite(is_zero(1))))
    if b.zoo is not FALSE:
        ways.append(both(b.zoo, a.finite, opposite(is_zero(0))))
    return State(both(a.finite, b.finite), either(*ways), both(a.followed, b.followed))


def of_quotient(a: State, b: State, is_zero: Callable[[int], Node]) -> State:
    """Return the state of a quotient of two values, whose divisor is not zoo."""
    by_zero = is_zero(1)
    ways = [both(a.zoo, b.finite)]
    if by_zero is not FALSE:
        ways.append(both(a.finite, opposite(is_zero(0)), b.finite, by_zero))
    finite = both(a.finite, b.finite, opposite(by_zero))
    return State(finite, either(*ways), both(a.followed, b.followed))


def of_choice(condition: Node, first: State, other: State) -> State:
    """Return the state that is ``first`` where the condition holds, and ``other`` elsewhere."""
    fails = negation(condition)
    return State(
        both(implies(condition, first.finite), implies(fails, other.finite)),
        either(both(condition, first.zoo), both(fails, other.zoo)),
        both(implies(condition, first.followed), implies(fails, other.followed)),
    )
