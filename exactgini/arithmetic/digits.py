"""Exact values as text. This is the only place that rounds."""

from typing import Literal, SupportsIndex

from gmpy2 import mpz

from .. import limits
from ..errors import InputError
from .convert import count, exact
from .working import floor, fraction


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
    x = exact(value) * 10**digits
    if rounding == "nearest":
        units = -floor(fraction(1, 2) - x) if x < 0 else floor(x + fraction(1, 2))
    elif rounding in ("down", "up"):
        units = floor(x) if rounding == "down" else -floor(-x)
    else:
        raise InputError("rounding must be 'nearest', 'down' or 'up'")
    text = str(mpz(abs(units))).rjust(digits + 1, "0")
    sign = "-" if units < 0 else ""
    return f"{sign}{text[:-digits]}.{text[-digits:]}" if digits else sign + text


def short(value: object) -> str:
    """A rational without loss: a decimal if it has a finite one, else a fraction."""
    x = fraction(exact(value))
    for places in range(21):
        if 10**places % x.denominator == 0:
            return decimal(x, places)
    return fraction_text(x)
