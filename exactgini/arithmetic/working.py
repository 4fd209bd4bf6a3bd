"""The few operations that differ between rationals and other working numbers."""

from collections.abc import Iterable
from itertools import islice
from math import lcm
from operator import add
from typing import Any, TypeAlias

from gmpy2 import mpq, mpz

Number: TypeAlias = Any
"""An int, a GMP rational, or a class with their operators: ``Term`` or ``Form``."""

ZERO: Number = mpq(0)
ONE: Number = mpq(1)
RATIONAL_TYPES = frozenset({int, type(mpz(0)), type(ZERO)})
_RUN = 32
"""So few fractions are added faster in a row than as a tree."""


def is_rational(x: Number) -> bool:
    return type(x) in RATIONAL_TYPES


def ratio(a: Number, b: Number) -> Number:
    """``a / b``, exact for two ints too."""
    return mpq(a, b) if type(a) is int and type(b) is int else a / b


def total(terms: Iterable[Number]) -> Number:
    """Add in pairs, as a tree: a running sum of n unlike fractions would cost n² steps."""
    parts = level = list(terms) or [ZERO]
    while len(level) > 1:
        odd_one = level[-1:] if len(level) % 2 else []
        level = [*map(add, level[::2], level[1::2]), *odd_one]
    result = level[0]
    return result.written_as(parts) if hasattr(result, "written_as") else result


def sum_of_ratios(numerators: list[Number], denominators: list[Number], scale: Number) -> Number:
    """Σ n/d, divided by ``scale``."""
    terms = map(mpq, numerators, denominators)
    try:
        if len(numerators) <= _RUN:
            return mpq(sum(terms), scale)
        runs = range(0, len(numerators), _RUN)
        return mpq(total(sum(islice(terms, _RUN)) for _ in runs), scale)
    except TypeError:  # not all rational: keep the terms apart, to be written as a sum
        return total(ratio(n, d * scale) for n, d in zip(numerators, denominators))


def maximum(a: Number, b: Number) -> Number:
    """The larger of two numbers; a symbolic ``Max`` where free symbols leave it open."""
    return max(a, b) if is_rational(a) and is_rational(b) else _extreme(a, b, True)


def minimum(a: Number, b: Number) -> Number:
    return min(a, b) if is_rational(a) and is_rational(b) else _extreme(a, b, False)


def _extreme(a: Number, b: Number, largest: bool) -> Number:
    return b.extreme(a, largest) if is_rational(a) else a.extreme(b, largest)


def surely_less(a: Number, b: Number) -> bool:
    """``a < b``; with free symbols, only if that is known for all their values."""
    difference = a - b
    return bool(difference < 0 if is_rational(difference) else difference.surely_negative())


def floor(x: Number) -> int:
    return int(x.numerator // x.denominator if is_rational(x) else x.floor())


def scaled(values: list[Number]) -> tuple[list[Number], Number]:
    """Write rationals as ints times one unit, unless unlike denominators make the ints long."""
    denominators = {int(d) for d in {x.denominator for x in values}}
    most_bits = 2 * max(denominators).bit_length() + 64
    common = 1
    for denominator in denominators:
        common = lcm(common, denominator)
        if common.bit_length() > most_bits:
            return values, ONE
    return [int(x * common) for x in values], mpq(1, common)
