"""Texts such as ``top=1%``, which ask for a measure on the command line and name it in JSON."""

from collections.abc import Callable
from typing import Any, NamedTuple

from ..arithmetic import Number
from ..arithmetic.parsing import decimal_parts
from ..errors import InputError, quoted
from . import Measure, bottom_share, headcount, poverty_gap, quantile, top_share
from .places import as_line, as_rank

_WORDS: dict[str, Callable[[Any, Any], Measure[Any]]] = {
    "bottom": bottom_share,
    "top": top_share,
    "quantile": quantile,
    "headcount": headcount,
    "gap": poverty_gap,
}


class Request(NamedTuple):
    """A line that is no number names a ``column``."""

    compute: Callable[[Any, Any], Measure[Any]]
    at: Number | None
    column: str = ""

    @classmethod
    def of(cls, text: str) -> "Request":
        """Read a text such as ``top=1%``, or raise ``InputError``."""
        word, _, value = map(str.strip, text.partition("="))
        if word not in _WORDS or not value:
            raise InputError(
                f"{quoted(text)} is no measure; write top=1%, bottom=40%, quantile=0.5 (the "
                "median), headcount=LINE (the poverty rate) or gap=LINE"
            )
        if word not in ("headcount", "gap"):
            return cls(_WORDS[word], as_rank(value))
        if decimal_parts(value) or not any(map(str.isalpha, value)):
            return cls(_WORDS[word], as_line(value, word == "gap"))
        return cls(_WORDS[word], None, value)
