"""Rigorous enclosures of sympy constants by Arb's balls, and the exact test for zero.

Balls are never compared with ``<``, which answers False when they overlap.
"""

from collections.abc import Callable
from contextlib import AbstractContextManager
from functools import lru_cache
from math import prod
from typing import Any

import sympy
from flint import arb, ctx

from ..errors import InputError, UndecidableError
from . import special
from .working import Number, fraction

Ball = Any
_LONGEST_EXPONENT = 10_000_000

_CONSTANTS = {
    sympy.pi: arb.pi,
    sympy.E: arb.const_e,
    sympy.EulerGamma: arb.const_euler,
    sympy.Catalan: arb.const_catalan,
    sympy.GoldenRatio: lambda: (1 + arb(5).sqrt()) / 2,
}
_SAME_NAME = "exp log sin cos tan cot atan asin acos sinh cosh tanh gamma"
_FUNCTIONS: dict[Any, Callable[..., Ball]] = {
    **{getattr(sympy, name): getattr(arb, name) for name in _SAME_NAME.split()},
    **special.FUNCTIONS,
    sympy.Abs: abs,
    sympy.Add: lambda *parts: sum(parts),
    sympy.Mul: lambda *parts: prod(parts),
    sympy.Pow: pow,
}


def precision(bits: int) -> AbstractContextManager[object]:
    """A context in which Arb works with so many bits.

    Arb's precision is global. It decides how tight a ball is, never whether it is right.
    """
    manager: AbstractContextManager[object] = ctx.workprec(bits)
    return manager


@lru_cache(maxsize=8192)
def enclose(constant: sympy.Expr, bits: int) -> Ball:
    """A ball that contains the constant; it is not finite if ``bits`` is too few."""
    with precision(bits):
        ball = _evaluate(constant, bits)
    if not ball.is_finite() and constant.is_real is False:
        raise InputError(f"{constant} is not a real number")
    return ball


def _evaluate(constant: sympy.Expr, bits: int) -> Ball:
    """A ball that holds the constant, computed with so many bits."""
    if constant.is_Rational:
        return arb(int(constant.p)) / int(constant.q)
    if constant in _CONSTANTS:
        return _CONSTANTS[constant]()
    if isinstance(constant, sympy.CRootOf) and constant.is_real:
        step = sympy.Rational(1, 2**bits)
        return enclose(constant.eval_rational(dx=step), bits) + arb(0, 1) * enclose(step, bits)
    if (plainer := special.plainer(constant)) is not None:
        return enclose(plainer, bits)
    if constant.func not in _FUNCTIONS:
        raise UndecidableError(
            f"there is no rigorous interval method for {constant.func.__name__} in {constant}; "
            "replace it by a rational, or give an interval to outer_bounds"
        )
    return _FUNCTIONS[constant.func](*(enclose(part, bits) for part in constant.args))


def endpoints(ball: Ball) -> tuple[Number, Number] | None:
    """Both ends as exact rationals, or None if one is not finite or is too long to write."""
    if not ball.is_finite():
        return None
    (middle, e), (radius, f) = (map(int, x.man_exp()) for x in (ball.mid(), ball.rad()))
    if max(abs(e), abs(f)) > _LONGEST_EXPONENT:
        return None
    centre, reach = middle * fraction(2) ** e, radius * fraction(2) ** f
    return centre - reach, centre + reach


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
        """Upper bounds on the bits of U and of V for this expression."""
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
