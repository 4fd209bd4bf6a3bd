"""An exact infinity, for B_i: ``math.inf`` is a float."""

from functools import total_ordering
from math import inf
from typing import Any


@total_ordering
class Infinity:
    """Greater than every number, and equal to ``math.inf`` and ``sympy.oo``."""

    def __eq__(self, other: object) -> bool:
        return other is self or (isinstance(other, float) and other == inf) or repr(other) == "oo"

    def __lt__(self, other: object) -> bool:
        return False

    def __hash__(self) -> int:
        return hash(inf)

    def __repr__(self) -> str:
        return "∞"

    def __reduce__(self) -> str:
        return "INFINITY"

    def _sympy_(self) -> Any:
        from sympy import oo

        return oo


INFINITY = Infinity()
