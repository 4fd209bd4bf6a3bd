"""This module reads the rank or the poverty line at which a measure is taken."""

from ..arithmetic import Number, free_symbols
from ..arithmetic.convert import exact_at, proportion
from ..arithmetic.public_types import Given
from ..errors import InputError, quoted


def as_rank(p: Given) -> Number:
    rank = proportion(p, "the rank")
    if free_symbols(rank) or not 0 < rank < 1:
        raise InputError(
            f"the rank must lie between 0 and 1, as 0.01 or '1%' does; not {quoted(p)}"
        )
    return rank


def as_line(line: Given, divides: bool) -> Number:
    amount = exact_at(line, "the line")
    if free_symbols(amount) or (divides and amount <= 0):
        wanted = "a number above 0" if divides else "a number"
        raise InputError(f"the line must be {wanted}, not {quoted(line)}")
    return amount
