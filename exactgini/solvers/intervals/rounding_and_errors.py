"""The intervals that figures stand for: by their rounding, or by their standard errors."""

from collections.abc import Iterable
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import Any

from ...arithmetic import Number, is_rational, public
from ...arithmetic.columns import listed
from ...arithmetic.convert import as_fraction, exact_at, exact_column, proportion
from ...arithmetic.digits import short
from ...arithmetic.parsing import decimal_parts, from_parts
from ...arithmetic.working import fraction
from ...errors import InputError, quoted
from ...model.validation import shown

_PLACES = 9
_CENSUS = fraction(9, 10), fraction(1645, 1000)


def rounded(figures: Iterable[Any], step: Any = None) -> list[tuple[Fraction, Fraction]]:
    """The interval that each printed figure of a column stands for.

    ``step`` is the unit that they were rounded to; by default, the column's last printed place.
    A float has no trailing zeros, so 3.0 is 3.

    >>> rounded(["3.1", "8"])
    [(Fraction(61, 20), Fraction(63, 20)), (Fraction(159, 20), Fraction(161, 20))]
    """
    column = listed(figures, "figures")
    values = [exact_at(x, f"figure {i}") for i, x in enumerate(column, 1)]
    if step is None:
        texts = (str(x).strip() if isinstance(x, str | Decimal) else _digits(x) for x in column)
        printed = list(map(decimal_parts, texts))
        if None in printed or not printed:
            raise InputError("only decimals have printed digits; give the step")
        step = from_parts(1, min(parts[1] for parts in printed if parts))
    half = exact_at(step, "step") / 2
    if half < 0:
        raise InputError("step must not be negative")
    return [(public(x - half), public(x + half)) for x in values]


def _digits(number: object) -> str:
    return short(number) if decimal_parts(str(number)) else ""


def confidence_limits(
    estimates: Iterable[Any], standard_errors: Iterable[Any], level: Any = "0.95"
) -> list[tuple[Fraction, Fraction]]:
    """Intervals that all hold together with at least this probability, for ``outer_bounds``.

    Each is estimate ± z·error, with z the normal quantile at 1 − α/(2n), rounded up. So each
    estimate is taken to be normal and unbiased; they may be correlated in any way.

    >>> confidence_limits([100], [10])
    [(Fraction(1608007203, 20000000), Fraction(2391992797, 20000000))]
    """
    values = exact_column(listed(estimates, "estimates"), "estimate")
    errors = exact_column(listed(standard_errors, "standard_errors"), "standard error")
    if len(values) != len(errors) or not values:
        raise InputError(
            f"there are {len(values)} estimates and {len(errors)} standard errors; give one of "
            "each for every group"
        )
    for group, (value, error) in enumerate(zip(values, errors), 1):
        if not (is_rational(value) and is_rational(error) and error >= 0):
            raise InputError(
                f"group {group} has {shown(value)} ± {shown(error)}; both must be rational, and "
                "a standard error is not negative",
                group,
            )
    z = normal_quantile(probability(level, "level"), len(values))
    return [(as_fraction(x - z * e), as_fraction(x + z * e)) for x, e in zip(values, errors)]


def probability(level: object, name: str) -> Number:
    """From 0.95, 95 or "95%"."""
    number = proportion(level, name)
    if number > 1 and "%" not in str(level):
        number = number / 100
    if not (is_rational(number) and 0 < number < 1):
        raise InputError(f"{name} must be a level such as 95 or 0.95, not {quoted(level)}")
    return number


@lru_cache(maxsize=64)
def normal_quantile(level: Number, count: int) -> Number:
    """The normal quantile at 1 − α/(2·count), rounded up from a rigorous enclosure."""
    import flint

    tail = fraction(1 - level, count)
    with flint.ctx.workprec(128):
        z = (flint.arb(int(tail.numerator)) / int(tail.denominator)).erfcinv() * flint.arb(2).sqrt()
        return fraction(int((z * 10**_PLACES).upper().ceil().unique_fmpz()), 10**_PLACES)


def errors_in_a_margin(level: Number) -> Number:
    """Rounded down. The US Census Bureau defines its 90% margin as 1.645 standard errors."""
    least = normal_quantile(level, 1) - fraction(2, 10**_PLACES)
    if least <= 0:
        raise InputError("the level of the margins is too low to use")
    return _CENSUS[1] if level == _CENSUS[0] else least
