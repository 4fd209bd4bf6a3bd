"""Rigorous enclosures of sympy constants, and the exact test for zero.

mpmath's shared ``iv`` has a global precision, so each precision gets a private context.
Intervals are never compared with ``<``, which answers None when they overlap.
"""

from collections.abc import Callable
from functools import cache, lru_cache, reduce
from math import prod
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


def rewrites_to_zero(constant: sympy.Expr, thorough: bool) -> bool:
    """Whether exact rewriting shows the constant to be 0. False decides nothing.

    sympy's ``minimal_polynomial`` is no such proof: it picks its factor numerically.
    """
    expanded = sympy.expand(constant)
    if expanded == 0:
        return True
    return bool(thorough and sympy.count_ops(expanded) < 400 and sympy.simplify(expanded) == 0)


def separation_bits(constant: sympy.Expr) -> int | None:
    """For an expression in radicals, n such that it is 0 or at least 2^−n in size; else None.

    Write it as U/V in algebraic integers whose conjugates are at most 2^u and 2^v. The product
    of the at most D conjugates of U is a whole number, so U is 0 or at least 2^(−u(D − 1)).
    """
    degrees: dict[tuple[sympy.Expr, int], int] = {}

    def sizes(x: sympy.Expr) -> tuple[int, int]:
        if x.is_Rational:
            return int(x.p).bit_length(), int(x.q - 1).bit_length()
        if x is sympy.GoldenRatio:
            return sizes((1 + sympy.sqrt(5)) / 2)
        if isinstance(x, sympy.CRootOf):
            coefficients = [abs(int(c)) for c in x.poly.all_coeffs()]
            degrees[x, 0] = len(coefficients) - 1
            return (2 * max(coefficients)).bit_length(), coefficients[0].bit_length()
        if x.is_Pow and x.exp.is_Rational:
            (u, v), power, root = sizes(x.base), int(x.exp.p), int(x.exp.q)
            degrees[x.base, root] = root
            u = -(-(u + (root - 1) * v) // root)
            return (u * power, v * power) if power > 0 else (v * -power, u * -power)
        if not (x.is_Add or x.is_Mul):
            raise NotImplementedError
        tops, bottoms = zip(*map(sizes, x.args))
        if x.is_Mul:
            return sum(tops), sum(bottoms)
        largest = max(u - v for u, v in zip(tops, bottoms))
        return largest + sum(bottoms) + len(tops).bit_length(), sum(bottoms)

    try:
        u, v = sizes(constant)
    except NotImplementedError:
        return None
    return u * (prod(degrees.values()) - 1) + v
