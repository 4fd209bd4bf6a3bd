"""Exact values as text. This is the only place that rounds."""

from functools import lru_cache
from typing import Any, Literal, SupportsIndex

from gmpy2 import mpz

from .. import limits
from ..errors import InputError
from .convert import count, exact
from .working import Number, fraction

_HALF = fraction(1, 2)


def fraction_text(value: object) -> str:
    """A rational as ``"71/1125"``, of any length."""
    return str(exact(value))


def decimal(
    value: object, digits: SupportsIndex = 6, rounding: Literal["nearest", "down", "up"] = "nearest"
) -> str:
    """Round an exact value once, to ``digits`` places after the point.

    ``"nearest"`` sends a tie away from zero; ``"down"`` and ``"up"`` go towards −∞ and +∞.

    >>> decimal("1/8", 2), decimal("1/8", 2, "down"), decimal("-1/3", 3)
    ('0.13', '0.12', '-0.333')
    """
    digits = count(digits, "digits")
    limits.require(digits, limits.DISPLAY_DIGITS, "digits")
    if rounding not in ("nearest", "down", "up"):
        raise InputError("rounding must be 'nearest', 'down' or 'up'")
    return rounded_text(exact(value), digits, rounding)


def rounded_text(value: Number, digits: int, rounding: str = "nearest") -> str:
    """``decimal`` for a working number, with nothing checked."""
    x: Any = value * _power(digits)
    if rounding != "nearest":
        units = x.__floor__() if rounding == "down" else -(-x).__floor__()
    elif not (units := (x + _HALF).__floor__()) > 0:
        units = -(_HALF - x).__floor__() if x < 0 else units
    text = str(mpz(units) if isinstance(units, int) else units)
    text = text.zfill(digits + 2 if text[0] == "-" else digits + 1)
    return f"{text[:-digits]}.{text[-digits:]}" if digits else text


@lru_cache(maxsize=8)
def _power(digits: int) -> Number:
    return fraction(10**digits)


def short(value: object) -> str:
    """A rational without loss: a decimal if it has a finite one, else a fraction."""
    x = fraction(exact(value))
    for places in range(21):
        if 10**places % x.denominator == 0:
            return decimal(x, places)
    return fraction_text(x)
