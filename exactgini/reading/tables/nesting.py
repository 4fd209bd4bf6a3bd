"""Separate groups that overlap, such as a top 5% inside the highest fifth, by subtraction."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...arithmetic import Number
from ...arithmetic.forms import Form
from ...errors import InputError
from ...model.validation import shown
from ..words.names import Span

Sum = dict[int, int]
"""A Sum maps the position of each figure to how often it is added, or subtracted if negative.

The position after the last group stands for the figure of all people.
"""


class Partition(NamedTuple):
    """A Partition cuts overlapping groups into pieces that do not overlap.

    ``spans`` has the ranks of each piece, and ``sums`` says how to get its figure from those of the
    groups. Each of the ``checks`` is a sum that must be 0 if the figures agree.
    """

    spans: list[Span]
    sums: list[Sum]
    checks: dict[int, Sum]


def _plus(first: Sum, second: Sum, sign: int) -> Sum:
    both = Counter(first)
    both.update({i: sign * n for i, n in second.items()})
    return {i: n for i, n in both.items() if n}


@lru_cache(maxsize=64)
def pieces(spans: tuple[Span, ...]) -> Partition:
    """Work out how to get separate pieces from groups that cover these spans of ranks.

    Each rank is reached from 0 by adding or subtracting the narrowest groups that can reach it. The
    figure of all people is used only as a last resort.
    """
    waiting = dict(sorted(enumerate([*spans, (0, 100)]), key=lambda x: x[1][1] - x[1][0]))
    below: dict[Number, Sum] = {0: {}}
    checks = {}
    while reached := [i for i, span in waiting.items() if below.keys() & span]:
        low, high = waiting.pop(i := reached[0])
        if low not in below:
            below[low] = _plus(below[high], {i: 1}, -1)
        elif high not in below:
            below[high] = _plus(below[low], {i: 1}, 1)
        elif i < len(spans):
            checks[i] = _plus(_plus(below[high], below[low], -1), {i: 1}, -1)
    if waiting or not 0 <= min(below) < max(below) <= 100:
        start, end = map(shown, next(iter(waiting.values()), (min(below), max(below))))
        raise InputError(
            f"the group from {start}% to {end}% shares no end with the others, so nothing follows "
            "by subtraction; leave it out with --select or a cell range"
        )
    cuts = list(pairwise(sorted(below)))
    return Partition(cuts, [_plus(below[b], below[a], -1) for a, b in cuts], checks)


def added(terms: Sum, figures: Sequence[Form]) -> Form:
    if max(terms, default=0) >= len(figures):
        raise InputError(
            "the groups leave some people out, and no total gives their income; add the missing "
            "group or a total, or give --overall-mean beside means"
        )
    return sum((figures[i] * n for i, n in terms.items()), Form(0))


def edges(
    side: str, spans: Sequence[Span], known: Sequence[Form | None], parts: Partition
) -> list[Form | None]:
    """Return each piece's upper or lower edge, taken from a group that shares that end."""
    end = 1 if side == "edge" else 0
    at_rank = {span[end]: edge for span, edge in zip(spans, known) if edge}
    return [at_rank.get(span[end]) for span in parts.spans]
