"""Parse the names of income brackets, such as "$5,000 under $10,000"."""

import re
from functools import lru_cache

from .numerals import is_number

_FIGURE = r"\d+(?:,\d\d(?=(?:,\d\d)*,\d{3}))*(?:[.,'’\u00a0\u202f ]\d{3}(?!\d))*(?:[.,]\d+)?"
_AMOUNT = re.compile(
    rf"((?<![\w%.,] )(?<![\w%.,])[-−])?[$£€¥]?({_FIGURE}) ?(k|thousand|m|million)?(?![a-z])", re.I
)
_BELOW = re.compile(r"under|less|below|up to|at most|^to |unter|bis|moins|[<≤]|以下", re.I)
_ABOVE = re.compile(r"more|over|above|at least|and up|greater|from|mehr|über|plus|[>≥+]|以上", re.I)
LOSSES = re.compile(r"\b(loss(es)?|negative|deficit)\b", re.I)
NO_INCOME = re.compile(r"(no|without|zero|nil|negative)\b.*income|(none|nil|zero|loss(es)?)$", re.I)
NOTHING = re.compile(r"(no|without|zero) (?!answer|reply|response|data|information)", re.I)
"""This matches a class such as "No earner", which beside brackets may be the poorest group."""
_POWERS = {"": "", "k": "e3", "thousand": "e3", "m": "e6", "million": "e6"}
_NO_MONEY = re.compile(
    r"\byears?\b(?<!per year)(?<!a year)|\bage|hours|persons|^(19|20)\d\d\D{1,3}\d\d", re.I
)


def edges(text: str) -> tuple[str, str] | None:
    """Return a bracket's lower and upper edge as text, with "" for an open end.

    A text without amounts gives two empty edges. Return None if the text cannot be read as a
    bracket.
    """
    text = re.sub(r"\[\w\]|\s\d/$", "", text[:200]).replace("_", " ")
    outside = re.sub(r"\s\([^()]*\)", "", text)  # a footnote, or the same range by the year
    if re.search(r"\d", outside):
        text = outside
    if "%" in text:
        return None
    amounts = _amounts(text) or ["", ""]
    if len(amounts) == 2:
        low, high = amounts
        is_open_below = LOSSES.search(text) and not low.startswith("-")
        return ("" if is_open_below else low), high
    is_below, is_above = bool(_BELOW.search(text)), bool(_ABOVE.search(text))
    if len(amounts) > 2 or is_below == is_above:
        return None
    return ("", amounts[0]) if is_below else (amounts[0], "")


def _amounts(text: str) -> list[str]:
    found = [list(x) for x in _AMOUNT.findall(text)]
    if len(found) == 2 and not found[0][2] and _size(found[0][1]) <= _size(found[1][1]):
        found[0][2] = found[1][2]  # "25-50k"
    mark = _thousands_mark(text)
    amounts = []
    for sign, figure, unit in found:
        if not unit and re.fullmatch(rf"[1-9]\d?\d?([{mark}]\d\d\d)+", figure):
            figure = figure.replace(mark, "")  # money has no three decimals
        amounts.append(("-" if sign else "") + figure + _POWERS[unit.lower()])
    return amounts


def _thousands_mark(text: str) -> str:
    if re.search(r"[$£¥]", text):
        return ","
    return "." if "€" in text else " "


def _size(figure: str) -> int:
    """Return the rough size of a printed figure, which is its whole part.

    A point or comma before three digits is taken to separate thousands.
    """
    return int(re.sub(r"[.,]\d\d?$|\D", "", figure) or 0)


@lru_cache(maxsize=4096)
def is_bracket(text: str) -> bool:
    """Tell whether a text names a range of amounts, and not a range of years or hours."""
    if _NO_MONEY.search(text) or is_number(text):
        return False
    has_dash = re.search(r"\d\w? ?\D? ?(-|–|—|to|à)", text)
    is_range = has_dash or _BELOW.search(text) or _ABOVE.search(text)
    return bool(is_range) and any(edges(text) or ())
