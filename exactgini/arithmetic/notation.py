"""Letters of our own notation for sympy, and printed formulas as sympy objects."""

from collections.abc import Callable, Mapping
from typing import Any

import sympy

from .written import Written

_RELATIONS = {"=": "==", "≠": "!=", "≤": "<=", "≥": ">=", "<": "<", ">": ">"}
_OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": sympy.Add,
    "*": sympy.Mul,
    "/": lambda a, b: a / b,
    "neg": lambda a: -a,
    "()": lambda a: a,
    "sqrt": sympy.sqrt,
    "abs": sympy.Abs,
    "max": sympy.Max,
    "min": sympy.Min,
    "choice": lambda condition, first, other: sympy.Piecewise((first, condition), (other, True)),
    "and": sympy.And,
    "or": sympy.Or,
    "not": sympy.Not,
    "implies": sympy.Implies,
}


class Letter(sympy.Symbol):  # type: ignore[misc]
    """Its name is in our own notation, such as β*_1, which the back ends set as mathematics."""


def as_sympy(x: Written, values: Mapping[Written, Any]) -> Any:
    """A printed formula as a sympy object, with these values in place of some of its letters."""
    if x in values:
        return values[x]
    if x.op == "number":
        return sympy.Rational(x.label)
    if x.op == "symbol":
        return sympy.Symbol(x.label)
    if x.op not in (*_OPERATIONS, "**", "chain"):
        return sympy.oo if x.label == "∞" else Letter(str(x))
    args = [as_sympy(y, values) for y in x.args]
    if x.op == "**":
        return args[0] ** x.label
    if x.op == "chain":
        links = zip(args, args[1:], map(_RELATIONS.__getitem__, x.label))
        return sympy.And(*(sympy.Rel(*link, evaluate=bool(values)) for link in links))
    return _OPERATIONS[x.op](*args)
