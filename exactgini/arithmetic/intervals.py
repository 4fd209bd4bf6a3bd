"""Rigorous enclosures of sympy constants, and the exact test for zero.

mpmath's shared ``iv`` has a global precision, so each precision gets a private context.
Intervals are never compared with ``<``, which answers None when they overlap.
"""

from collections.abc import Callable
from functools import cache, lru_cache, reduce
from operator import mul
from typing import Any

import sympy
from gmpy2 import mpq
from mpmath import libmp
from mpmath.ctx_iv import MPIntervalContext

from ..errors import InputError, UndecidableError
from .working import Number

Interval = Any

_CONSTANTS = {
    sympy.pi: "pi",
    sympy.E: "e",
    sympy.EulerGamma: "euler",
    sympy.Catalan: "catalan",
    sympy.GoldenRatio: "phi",
}
_FUNCTIONS: dict[Any, Callable[[Any, Interval], Interval]] = {
    sympy.exp: lambda iv, x: iv.exp(x),
    sympy.log: lambda iv, x: iv.log(x),
    sympy.sin: lambda iv, x: iv.sin(x),
    sympy.cos: lambda iv, x: iv.cos(x),
    sympy.tan: lambda iv, x: iv.tan(x),
    sympy.atan: lambda iv, x: iv.atan2(x, 1),
    sympy.asin: lambda iv, x: iv.atan2(x, iv.sqrt(1 - x * x)),
    sympy.acos: lambda iv, x: iv.atan2(iv.sqrt(1 - x * x), x),
    sympy.sinh: lambda iv, x: (iv.exp(x) - iv.exp(-x)) / 2,
    sympy.cosh: lambda iv, x: (iv.exp(x) + iv.exp(-x)) / 2,
    sympy.tanh: lambda iv, x: 1 - 2 / (iv.exp(2 * x) + 1),
    sympy.gamma: lambda iv, x: iv.gamma(x),
    sympy.Abs: lambda iv, x: abs(x),
}


@cache
def context(bits: int) -> Any:
    iv = MPIntervalContext()
    iv.prec = bits
    return iv


def rational(numerator: Any, denominator: Any, bits: int) -> Interval:
    return context(bits).mpf(int(numerator)) / int(denominator)


@lru_cache(maxsize=8192)
def enclose(constant: sympy.Expr, bits: int) -> Interval:
    """An interval that contains the constant; the whole line if ``bits`` is too few."""
    iv = context(bits)
    try:
        result = _evaluate(constant, iv, bits)
    except libmp.ComplexResult:
        result = None
    if isinstance(result, iv.mpf):
        return result
    if constant.is_real is False:
        raise InputError(f"{constant} is not a real number")
    return iv.mpf(["-inf", "inf"])


def _evaluate(constant: sympy.Expr, iv: Any, bits: int) -> Interval:
    if constant.is_Rational:
        return rational(constant.p, constant.q, bits)
    if constant in _CONSTANTS:
        return +getattr(iv, _CONSTANTS[constant])
    if isinstance(constant, sympy.CRootOf) and constant.is_real:
        step = sympy.Rational(1, 2**bits)
        near = constant.eval_rational(dx=step)
        return enclose(near, bits) + iv.mpf([-1, 1]) * enclose(step, bits)
    if not (constant.is_Add or constant.is_Mul or constant.is_Pow or constant.func in _FUNCTIONS):
        raise UndecidableError(
            f"there is no rigorous interval method for {constant.func.__name__} in {constant}; "
            "replace it by a rational, or give an interval to outer_bounds"
        )
    parts = [enclose(part, bits) for part in constant.args]
    if constant.is_Add:
        return sum(parts)
    if constant.is_Mul:
        return reduce(mul, parts)
    if constant.is_Pow:
        if constant.exp.is_Integer:
            return parts[0] ** int(constant.exp)
        return iv.exp(iv.log(parts[0]) * parts[1])
    return _FUNCTIONS[constant.func](iv, parts[0])


def endpoints(interval: Interval) -> tuple[Number, Number] | None:
    """Both ends as exact rationals, or None if one is not finite."""
    if any(end in (libmp.finf, libmp.fninf, libmp.fnan) for end in interval._mpi_):
        return None
    low, high = (mpq(*map(int, libmp.to_rational(end))) for end in interval._mpi_)
    return low, high


def proves_zero(constant: sympy.Expr) -> bool:
    """Whether exact rewriting shows the constant to be 0. False decides nothing."""
    expanded = sympy.expand(constant)
    if expanded == 0:
        return True
    if sympy.count_ops(expanded) > 400:
        return False
    radicals = expanded.atoms(sympy.Pow, sympy.CRootOf, sympy.Function)
    if len(radicals) <= 6 and expanded.is_algebraic is not False:
        try:
            return bool(sympy.minimal_polynomial(expanded).is_Symbol)
        except (sympy.polys.polyerrors.NotAlgebraic, NotImplementedError):
            pass
    return bool(sympy.simplify(expanded) == 0)
