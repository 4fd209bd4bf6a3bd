"""The pieces of SMT-LIB text, in which problems are given to z3; and a solver for linear ones."""

from collections.abc import Iterable
from typing import Any

_NAMES = {"==": "=", "!=": "distinct", "and": "and true", "or": "or false", "+": "+ 0"}
"""With a neutral first argument, an operator may have any number of others."""


def applied(op: str, *arguments: object) -> str:
    """An operator of Python or of SMT-LIB, with its arguments."""
    return f"({' '.join([_NAMES.get(op, op), *map(str, arguments)])})"


def number(x: Any) -> str:
    text = applied("/", abs(x.numerator), x.denominator)
    return applied("-", text) if x < 0 else text


def weighted_sum(terms: Iterable[tuple[Any, str]]) -> str:
    """Each term is a rational and the unknowns that it multiplies."""
    return applied("+", *(applied("*", number(weight), unknowns) for weight, unknowns in terms))


def declared(name: str, sort: str = "Real") -> str:
    return applied("declare-const", name, sort)


def asserted(op: str, *arguments: object) -> str:
    return applied("assert", applied(op, *arguments))


def linear_solver(problem: str, context: Any) -> Any:
    """A z3 solver that holds the problem.

    Pass a ``context`` of this thread's own, since z3's shared one is not safe in threads.
    """
    import z3

    solver = z3.SimpleSolver(ctx=context)
    solver.set("ctrl_c", False)  # or z3 would swallow it
    solver.from_string(problem)
    return solver
