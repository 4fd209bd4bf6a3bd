"""Printed figures as rationals."""

import numbers
import re
from decimal import Decimal
from typing import Any

from .. import limits
from ..errors import InputError, LimitError, quoted
from .working import ONE, RATIONAL_TYPES, Number, Rational, fraction

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)
_SHORT_DECIMAL = re.compile(r"[0-9]{1,30}(?:\.[0-9]{1,30})?")
_INTS, _PRINTED = {int}, {float, str, Decimal}
_MISSING = frozenset({"", "nan", "snan", "none", "<na>", "nat", "--"})


def decimal_parts(text: str) -> tuple[int, int] | None:
    """``(n, e)`` such that the text is n·10^e as printed, or None if it is no decimal."""
    if len(text) > limits.DIGITS:
        limits.require(len(text), limits.DIGITS, f"the length of {quoted(text, 20)}")
    match = _DECIMAL.fullmatch(text)
    if match is None:
        return None
    sign, whole, part, power = match.groups("")
    exponent = int(power) if power else 0
    if abs(exponent) > limits.EXPONENT:
        raise LimitError(f"{quoted(text)} has an exponent beyond the limit of ±{limits.EXPONENT:,}")
    return int(sign + whole + part), exponent - len(part)


def from_parts(digits: int, exponent: int) -> Rational:
    return fraction(digits, 10**-exponent) if exponent < 0 else fraction(digits * 10**exponent)


def from_text(text: str) -> Rational:
    text = text.strip().replace("−", "-")
    if parts := decimal_parts(text):
        return from_parts(*parts)
    if match := _FRACTION.fullmatch(text):
        if not int(match[2]):
            raise InputError(f"{quoted(text)} divides by zero")
        return fraction(int(match[1]), int(match[2]))
    if text.lower() in _MISSING:
        raise InputError("the value is missing (blank or NaN); fill it in, or merge the group")
    raise InputError(
        f"{quoted(text)} is not a finite number; write a decimal such as 0.25, "
        "or a fraction such as 1/4"
    )


def is_missing(value: object) -> bool:
    """Whether a value is None, blank, or one of the NaNs of NumPy, pandas and sympy."""
    if isinstance(value, numbers.Rational | tuple | list) or type(value) in RATIONAL_TYPES:
        return False
    return str(value).strip().lower() in _MISSING


def whole_numbers(values: list[Any]) -> tuple[list[Number], Number] | None:
    """The quick way in: ints, or plain decimals, as ints times one unit. None for anything else."""
    kinds = set(map(type, values))
    if kinds == _INTS:
        return values, ONE
    if not kinds <= _PRINTED:
        return None
    texts = list(map(str, values))
    if not all(map(_SHORT_DECIMAL.fullmatch, texts)):
        return None
    places = [len(text.partition(".")[2]) for text in texts]
    most = max(places)
    powers = [10 ** (most - n) for n in range(most + 1)]
    return [int(x.replace(".", "")) * powers[n] for x, n in zip(texts, places)], fraction(
        1, powers[0]
    )
