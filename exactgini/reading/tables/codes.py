"""Figures of the US Census Bureau that are codes, and no amounts."""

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
    """The Bureau's pages print these codes in words."""
    return [_AS_TEXT.get(x, x) for x in texts]


def meaning(value: Number, highest: Number, header: str) -> Limits | None:
    """What a limit or a median says if it is a code; ``highest`` is the highest beside it."""
    if value == _ABOVE == highest:
        return _ABOVE - 1, None
    if value == _BELOW and _ACS_HEADER.match(header):
        return None, _BELOW + 1
    return None


def description(value: Number, highest: Number = 0, header: str = "") -> str | None:
    """Of any code."""
    if value in NOT_COMPUTED:
        return f"{value}, the US Census Bureau's code for a figure that was not computed"
    if (ends := meaning(value, highest, header)) is None:
        return None
    low, high = ends
    words = f"above {low}" if high is None else f"below {high}"
    return f"{value}, a code for an income {words}"
