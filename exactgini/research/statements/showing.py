"""A statement's formulas as sympy expressions, to be read and never computed with."""

from collections.abc import Callable
from typing import Any

import sympy

from ...arithmetic.notation import Letter
from ...arithmetic.terms import expression
from .formula import Node, fold, nodes

_MOST_NODES = 400


def _unevaluated(kind: Any) -> Callable[..., Any]:
    return lambda *args: kind(*args, evaluate=False)


def _negation(x: Any) -> Any:
    return sympy.Ne(*x.args, evaluate=False) if x.func is sympy.Eq else sympy.Not(x, evaluate=False)


def _choice(condition: Any, first: Any, rest: Any) -> Any:
    later = rest.args if rest.is_Piecewise else [(rest, True)]
    return sympy.Piecewise((first, condition), *later, evaluate=False)


_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": sympy.Add,
    "-": lambda a, b: a - b,
    "*": sympy.Mul,
    "/": lambda a, b: a / b,
    "**": sympy.Pow,
    "max": _unevaluated(sympy.Max),
    "min": _unevaluated(sympy.Min),
    "abs": _unevaluated(sympy.Abs),
    "choice": _choice,
    ">=": lambda a, b: sympy.Le(b, a, evaluate=False),
    ">": lambda a, b: sympy.Lt(b, a, evaluate=False),
    "==": _unevaluated(sympy.Eq),
    "and": lambda *x: sympy.And(*x, evaluate=False) if x else sympy.true,
    "or": lambda *x: sympy.Or(*x, evaluate=False) if x else sympy.false,
    "not": _negation,
    "implies": _unevaluated(sympy.Implies),
    "triangle": sympy.Function("Delta"),
}


def shown(root: Node) -> sympy.Basic | None:
    """None if it is too long to read."""
    names = {x: Letter(x.label) for x in nodes([root]) if x.op == "name"}
    if len(list(nodes([root], names))) > _MOST_NODES:
        return None
    return fold(root, _apply, names)


def _apply(node: Node, args: list[Any]) -> Any:
    if node.op == "symbol":
        return node.label
    return _OPERATIONS[node.op](*(x if isinstance(x, sympy.Basic) else expression(x) for x in args))
