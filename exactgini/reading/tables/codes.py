"""Recognise the figures that the US Census Bureau prints as codes, and not as amounts."""

import re
from collections.abc import Sequence

from ...arithmetic import Number
from ...model.bracket_data import Limits

NOT_COMPUTED = frozenset(-111_111_111 * digit for digit in (2, 3, 5, 6, 8, 9))
HIGHEST_CODE = max(NOT_COMPUTED)
_ABOVE, _BELOW = 250_001, 2_499
_ACS_HEADER = re.compile(r"[BCS]\d{4,5}[A-I]?_")
_AS_TEXT = {"250,000+": str(_ABOVE), "2,500-": str(_BELOW)}


def as_numbers(texts: Sequence[str]) -> list[str]:
    """Replace "250,000+" and "2,500-", as the Bureau's pages print them, by their numeric codes."""
    return [_AS_TEXT.get(x, x) for x in texts]


def meaning(value: Number, highest: Number, header: str) -> Limits | None:
    """Return the range of incomes that an edge or a median stands for, or None if it is no code.

    ``highest`` is the highest of the figure and those beside it. An open end of the range is None.
    """
    if value == _ABOVE == highest:
        return _ABOVE - 1, None
    if value == _BELOW and _ACS_HEADER.match(header):
        return None, _BELOW + 1
    return None


def description(value: Number, highest: Number = 0, header: str = "") -> str | None:
    """Return words that explain a figure if it is any of the Bureau's codes, and otherwise None."""
    if value in NOT_COMPUTED:
        return f"{value}, the US Census Bureau's code for a figure that was not computed"
    if (ends := meaning(value, highest, header)) is None:
        return None
    low, high = ends
    words = f"above {low}" if high is None else f"below {high}"
    return f"{value}, a code for an income {words}"
