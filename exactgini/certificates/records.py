"""``Record``: one table's labels with its results, as commands and saved files list them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..arithmetic import Number, exact
from ..errors import InputError
from ..measures import Measure
from ..model.grouped_data import working
from ..values import Printable
from . import checker
from .bracket_result import BracketBounds, ends
from .outer_bounds import OuterBounds
from .pooled_bounds import PooledBounds
from .result import Bounds, solution

NO_TABLE = "the printed figures are not a valid table"
_NO_RESULT = "expected a result of bounds, or a list or a dict of them"


@dataclass(frozen=True)
class Record(Printable):
    """One table's labels with its ``bounds`` and ``outer`` bounds, or the ``error`` it gave."""

    labels: Mapping[str, str] = field(default_factory=dict, hash=False)
    bounds: Bounds[Fraction] | BracketBounds | PooledBounds | None = None
    outer: OuterBounds | None = None
    error: str | None = None
    measures: Mapping[str, Measure[Fraction]] = field(default_factory=dict, hash=False)
    """By the text that asked for each, such as ``top=1%``."""
    outer_measures: Mapping[str, Measure[Fraction]] = field(default_factory=dict, hash=False)
    """The same measures, over the box of the outer bounds."""

    def numbers(self) -> list[Number | None]:
        """The lower, upper and fine bound as working numbers; then the outer ones, if any."""
        found: list[Number | None] = [None] * 3
        if isinstance(self.bounds, Bounds):
            own = solution(self.bounds)
            fine = checker.fine_upper(working(self.bounds.data).scaled, own.lower)
            found = [own.lower, own.lower + own.delta, fine]
        elif isinstance(self.bounds, PooledBounds):
            found[:2] = exact(self.bounds.lower), exact(self.bounds.upper)
        elif self.bounds:
            found[:2] = (end.bound for end in ends(self.bounds).values())
        return [*found, exact(self.outer.lower), exact(self.outer.upper)] if self.outer else found

    @property
    def has_an_open_top(self) -> bool:
        """Whether no mean or cap keeps a few in a top bracket from owning nearly everything."""
        parts = self.bounds.parts if isinstance(self.bounds, PooledBounds) else ()
        results = [self.bounds, *(x.bounds for x in parts)]
        uppers = [ends(x)["upper"] for x in results if isinstance(x, BracketBounds)]
        if self.outer:
            uppers += self.outer.ends[1:]
        return any(x.escapes for x in uppers)


def as_records(results: Any) -> list[Record]:
    """One result, a list of them, or a mapping from a label to each."""
    if isinstance(results, Mapping):
        pairs = [({"label": str(label)}, result) for label, result in results.items()]
    else:
        pairs = [({}, x) for x in (results if isinstance(results, list | tuple) else [results])]
    if not pairs:
        raise InputError(_NO_RESULT)
    return [_record(labels, x) for labels, x in pairs]


def _record(labels: Mapping[str, str], result: object) -> Record:
    if isinstance(result, Bounds | BracketBounds | PooledBounds):
        return Record(labels, result)
    if isinstance(result, OuterBounds):
        return Record(labels, outer=result)
    if not isinstance(result, Record):
        raise InputError(_NO_RESULT)
    return result
