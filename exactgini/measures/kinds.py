"""This module defines each measure once.

Printing, the command line and saved results all read this list.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any, NamedTuple

from ..arithmetic import Number
from ..arithmetic.public_types import Given
from ..model.intervals.interval_table import IntervalTable
from ..model.pieces import Pieces
from ..model.polygon import Polygon
from ..model.pooling import Part
from . import of_boxes, of_means, of_pieces, of_pools
from .places import as_line, as_rank

Range = tuple[Number | None, Number | None]
"""The least and the greatest value. None means that there is no bound on that side."""


class Kind(NamedTuple):
    """A measure: its names, and how to bound it for each kind of data.

    A method that is None is not offered, and asking for it gives a ``NotApplicableError``.
    """

    name: str
    """The name in Python and in saved results."""
    request: str
    """An example of asking for it with --measure. The word before the = is its name there."""
    title: str
    """The words that a page puts before the rank or the line."""
    letter: str
    """The symbol for it in a formula."""
    place: Callable[[Given], Number]
    """Reads the rank or the poverty line at which it is taken."""
    of_flat_groups: Callable[[Polygon, Number], Number]
    """Gives its value for a population in which each group has one income."""
    of_means: Callable[[Polygon, Number], of_means.Ends]
    of_pieces: Callable[[Pieces, Number], of_pieces.Ends] | None = None
    """Bounds it for a table of counts."""
    of_intervals: Callable[[IntervalTable, Number], Range] | None = None
    of_pools: Callable[[list[Part], Number], Range] | None = None
    of_symbolic_sizes: Callable[[Polygon, Number], tuple[Any, Any]] | None = None
    is_an_income: bool = False
    """Whether its value is an amount of money, and not a share."""

    @property
    def word(self) -> str:
        return self.request.partition("=")[0]

    @property
    def is_at_a_line(self) -> bool:
        return self.place is not as_rank


_LIST = [
    Kind(
        name="top_share",
        request="top=1%",
        title="The income share of the richest ",
        letter="S",
        place=as_rank,
        of_flat_groups=of_means.flat_top_share,
        of_means=of_means.top_share,
        of_pieces=of_pieces.top_share,
        of_intervals=of_boxes.top_share,
        of_pools=of_pools.top_share,
        of_symbolic_sizes=of_means.symbolic_top_share,
    ),
    Kind(
        name="bottom_share",
        request="bottom=40%",
        title="The income share of the poorest ",
        letter="S",
        place=as_rank,
        of_flat_groups=of_means.flat_bottom_share,
        of_means=of_means.bottom_share,
        of_pieces=of_pieces.bottom_share,
        of_intervals=of_boxes.bottom_share,
        of_pools=of_pools.bottom_share,
        of_symbolic_sizes=of_means.symbolic_bottom_share,
    ),
    Kind(
        name="quantile",
        request="quantile=0.5 (the median)",
        title="The income at the rank ",
        letter="Q",
        place=as_rank,
        of_flat_groups=of_means.flat_quantile,
        of_means=of_means.quantile,
        of_pieces=of_pieces.quantile,
        of_intervals=of_boxes.quantile,
        of_pools=of_pools.quantile,
        of_symbolic_sizes=of_means.symbolic_quantile,
        is_an_income=True,
    ),
    Kind(
        name="headcount",
        request="headcount=LINE (the poverty rate)",
        title="The share of people below the line ",
        letter="H",
        place=partial(as_line, divides=False),
        of_flat_groups=of_means.flat_headcount,
        of_means=of_means.headcount,
        of_pieces=of_pieces.headcount,
        of_intervals=of_boxes.headcount,
        of_pools=partial(of_pools.averaged, of_means.headcount, of_pieces.headcount),
    ),
    Kind(
        name="poverty_gap",
        request="gap=LINE",
        title="The poverty gap at the line ",
        letter="P",
        place=partial(as_line, divides=True),
        of_flat_groups=of_means.flat_gap,
        of_means=of_means.gap,
        of_pieces=of_pieces.gap,
        of_intervals=of_boxes.gap,
        of_pools=partial(of_pools.averaged, of_means.gap, of_pieces.gap),
    ),
]
KINDS = {x.name: x for x in _LIST}
