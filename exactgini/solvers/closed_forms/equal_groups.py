"""The closed form for equal groups, in the runs that the blocks cut the gaps into.

The offsets are 0 and −h in turn. So a run with the sums E and O of its even and odd gaps has the
level h·O/(E + O) and the cost h²·EO/(E + O), and the conditions only compare levels.
"""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import sympy

from ...arithmetic.notation import Letter
from ...arithmetic.terms import expression
from ..chain import Chain
from .patterns import Pattern


def has_equal_groups(chain: Chain) -> bool:
    """Whether the chain is a whole table of three or more, with a floor and no cap."""
    count = len(chain.widths)
    is_equal = all(h * count == 1 for h in chain.widths)
    return count > 2 and is_equal and chain.pinned == (False, True)


def _of_run(letter: str, start: int, end: int) -> sympy.Symbol:
    return Letter(f"{letter}_({start},{end - 1})")


def terms(pattern: Pattern) -> list[sympy.Expr]:
    """n²Δ*. The last block is the top gap alone."""
    runs = pairwise(pattern.cuts[:-1])
    return [*(_of_run("T", *run) for run in runs), expression(pattern.chain.gaps[-2])]


def conditions(pattern: Pattern) -> Iterator[Any]:
    """Levels fall after an even gap and rise after an odd one. A cut in a run would do neither."""

    def compared(start: int, cut: int, end: int, is_cut: bool) -> Any:
        left, right = _of_run("R", start, cut), _of_run("R", cut, end)
        falls = is_cut == (cut % 2 == 1)
        return (sympy.Ge if falls else sympy.Le)(left, right, evaluate=False)

    cuts = pattern.cuts[:-1]
    for i, (start, end) in enumerate(pairwise(cuts)):
        if i:
            yield compared(cuts[i - 1], start, end, True)
        yield from (compared(start, cut, end, False) for cut in range(start + 2, end - 1))
