"""Exact numbers: input, signs and display.

Inside the library a number is a GMP rational or, if it is irrational or has free symbols, a
``terms.Term``. Both have the usual operators, so a formula is written once. Users get a
``Fraction`` or a sympy expression. Only ``terms``, ``generators``, ``intervals`` and
``substitution`` import sympy, and rational work never loads them.
"""

from .convert import exact, public
from .digits import decimal, fraction_text
from .infinity import INFINITY
from .parsing import is_missing
from .public_types import E, Exact
from .working import (
    ONE,
    ZERO,
    FieldNumber,
    Number,
    floor,
    free_symbols,
    is_rational,
    maximum,
    minimum,
    ratio,
    sum_of_ratios,
    surely_less,
    total,
)

__all__ = [
    "INFINITY",
    "ONE",
    "ZERO",
    "E",
    "Exact",
    "FieldNumber",
    "Number",
    "decimal",
    "exact",
    "floor",
    "fraction_text",
    "free_symbols",
    "is_missing",
    "is_rational",
    "maximum",
    "minimum",
    "public",
    "ratio",
    "sum_of_ratios",
    "surely_less",
    "total",
]
