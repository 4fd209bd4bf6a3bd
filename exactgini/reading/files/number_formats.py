"""Write a workbook's numbers with the digits that their number formats show."""

import operator
import re
from functools import lru_cache

from ..grid import Percentage, Typed

_CONDITION = re.compile(r"\[(<=|>=|<>|<|>|=) *(-?[\d.]+(?:e-?\d+)?)\]", re.I)
_TESTS = dict(zip(("<=", ">=", "<>", "<", ">", "="), ("le", "ge", "ne", "lt", "gt", "eq")))


def shown(number: str, code: str = "") -> Typed:
    """Return a stored number as text, with the trailing zeros that its format ``code`` shows."""
    if not code:
        return Typed(number)
    own = _section(code, float(number))
    zeros = re.search(r"\.(0+)(?![0#]*[Ee,])", own)
    places = (len(zeros[1]) if zeros else 0) + (2 if "%" in own else 0)
    whole, _, part = number.partition(".")
    if "e" not in number and len(part) < places:
        number = f"{whole}.{part.ljust(places, '0')}"
    return Percentage(number) if "%" in own else Typed(number)


@lru_cache(maxsize=256)
def _sections(code: str) -> list[tuple[re.Match[str] | None, str]]:
    """Split a number format into its sections, each with its condition or None.

    Quoted and escaped text is dropped, since a percent sign in quotation marks is only text.
    """
    parts = re.sub(r'"[^"]*"|[\\_*].', "", code).split(";")
    return [(_CONDITION.search(x), re.sub(r"\[[^]]*\]", "", x)) for x in parts]


def _section(code: str, value: float) -> str:
    """Return the section of a number format that applies to ``value``.

    If the format has no conditions, its first section is used whatever the value's sign.
    """
    for condition, text in _sections(code):
        if not condition or getattr(operator, _TESTS[condition[1]])(value, float(condition[2])):
            return text
    return ""
