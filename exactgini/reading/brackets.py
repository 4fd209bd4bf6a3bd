"""Bracket text, such as "$5,000 under $10,000", as a lower and an upper edge."""

import re

from ..errors import InputError, quoted
from .grid import Cell

_FIGURE = r"\d+(?:[.,'’\u00a0\u202f ]\d{3}(?!\d))*(?:[.,]\d+)?"
_AMOUNT = re.compile(
    rf"((?<![\w%.,] )(?<![\w%.,])[-−])?[$£€¥]?({_FIGURE}) ?(k|thousand|m|million)?(?![a-z])", re.I
)
_BELOW = re.compile(r"under|less|below|up to|at most|^to |unter|bis|moins|[<≤]|以下", re.I)
_ABOVE = re.compile(r"more|over|above|at least|and up|greater|from|mehr|über|plus|[>≥+]|以上", re.I)
_POWERS = {"": "", "k": "e3", "thousand": "e3", "m": "e6", "million": "e6"}


def ends(cell: Cell) -> tuple[Cell, Cell]:
    """The two edges as cells; an open end is blank. Text without a figure gives no edge."""
    amounts = [
        "-" * bool(sign) + figure + _POWERS[unit.lower()]
        for sign, figure, unit in _AMOUNT.findall(re.sub(r"\[\w\]", "", cell.text[:200]))
    ]
    if len(amounts) == 1 and bool(_BELOW.search(cell.text)) != bool(_ABOVE.search(cell.text)):
        amounts = ["", *amounts] if _BELOW.search(cell.text) else [*amounts, ""]
    if len(amounts) not in (0, 2) or "%" in cell.text:
        raise InputError(
            f"cannot read {quoted(cell.text)} in {cell.place} as an income bracket, such as "
            "'$5,000 under $10,000'; correct it, or ignore the edges with --edge none"
        )
    low, high = amounts or ("", "")
    return cell._replace(text=low), cell._replace(text=high)


def is_money(text: str) -> bool:
    """Whether a group's name is surely an income bracket, and not a range of percentiles."""
    return bool(re.search(r"[$£€¥] ?\d|\d ?[€元]", text[:200]))
