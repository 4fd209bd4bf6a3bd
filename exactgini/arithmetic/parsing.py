"""Printed figures as rationals."""

import numbers
import re
from decimal import Decimal
from operator import mul
from typing import Any

import orjson

from .. import limits
from ..errors import InputError, LimitError, quoted
from .working import ONE, RATIONAL_TYPES, Number, Rational, fraction

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?\d+)\s*/\s*(\d+)", re.ASCII)
_SHORT_DECIMALS = re.compile(r"(?:-?[0-9]{1,30}+(?:\.[0-9]{1,30}+)?+(?:,(?!$)|\Z))++")
_POWERS = [10**n for n in range(31)]
_INTS, _FLOATS, _PRINTED = {int}, {float}, {float, str, Decimal}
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
    """The exact value of a decimal or a fraction, or ``InputError``."""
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
    if kinds == _FLOATS:
        text = orjson.dumps(values)[1:-1].decode()  # the digits of repr, far more quickly
        is_plain = "e" not in text and "n" not in text
    else:
        text = ",".join(map(str, values)) if kinds <= _PRINTED else ""
        is_plain = bool(_SHORT_DECIMALS.fullmatch(text)) and text.count(",") < len(values)
    if not is_plain:
        return None
    if text.count(".") == len(values):
        places = list(map(len, text.replace(".", ",").split(",")[1::2]))
    else:
        places = [len(x.partition(".")[2]) for x in text.split(",")]
    powers = _POWERS[max(places) :: -1]
    digits = map(int, text.replace(".", "").split(","))
    return list(map(mul, digits, map(powers.__getitem__, places))), fraction(1, powers[0])
