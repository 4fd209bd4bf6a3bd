"""Exact numbers: input, signs and display.

Inside the library a number is a GMP rational or, if it is irrational or has free symbols, a
``terms.Term``. Both have the usual operators, so a formula is written once. Users get a
``Fraction`` or a sympy expression. Only ``terms``, ``generators``, ``intervals`` and ``tidy``
import sympy, and rational work never loads them.
"""

from .convert import Exact, exact, is_missing, public
from .digits import decimal, fraction_text
from .infinity import INFINITY
from .working import (
    ONE,
    ZERO,
    Number,
    floor,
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
    "Exact",
    "Number",
    "decimal",
    "exact",
    "floor",
    "fraction_text",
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
