"""This module reads texts such as ``top=1%``, which name a measure on the command line
and in JSON.
"""

from typing import Any, NamedTuple

from ..arithmetic import Number
from ..arithmetic.parsing import decimal_parts
from ..errors import InputError, quoted
from . import Measure, measure
from .kinds import KINDS, Kind


class Request(NamedTuple):
    """A measure that a user asked for, at a rank or a line, or at the line in a ``column``."""

    kind: Kind
    at: Number | None
    column: str = ""

    @classmethod
    def of(cls, text: str) -> "Request":
        """Read a text such as ``top=1%``, or raise ``InputError``."""
        word, _, value = map(str.strip, text.partition("="))
        kind = next((x for x in KINDS.values() if x.word == word), None)
        if kind is None or not value:
            *first, last = (x.request for x in KINDS.values())
            raise InputError(f"{quoted(text)} is no measure; write {', '.join(first)} or {last}")
        is_a_name = not decimal_parts(value) and any(map(str.isalpha, value))
        if kind.is_at_a_line and is_a_name:
            return cls(kind, None, value)
        return cls(kind, kind.place(value))

    def compute(self, data: Any, at: Any) -> Measure[Any]:
        """Bound the measure for a table, at this rank or line."""
        return measure(self.kind, data, at)
