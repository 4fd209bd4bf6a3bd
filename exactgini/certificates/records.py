"""``Record``: one table's labels with its results, as commands and saved files list them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..arithmetic import Exact
from ..errors import InputError
from ..measures import Measure
from ..values import Printable
from .bracket_result import BracketBounds
from .outer_bounds import OuterBounds
from .result import Bounds

_NO_RESULT = "expected a result of bounds, or a list or a dict of them"


@dataclass(frozen=True)
class Record(Printable):
    """One table's labels with its ``bounds`` and ``outer`` bounds, or the ``error`` it gave."""

    labels: Mapping[str, str] = field(default_factory=dict, hash=False)
    bounds: Bounds[Fraction] | BracketBounds | None = None
    outer: OuterBounds | None = None
    error: str | None = None
    measures: Mapping[str, Measure[Fraction]] = field(default_factory=dict, hash=False)
    """By the text that asked for each, such as ``top=1%``."""

    def value(self, name: str) -> Exact | None:
        source = self.outer if name.startswith("outer_") else self.bounds
        return source and getattr(source, name.removeprefix("outer_"))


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
    if isinstance(result, Bounds | BracketBounds):
        return Record(labels, result)
    if isinstance(result, OuterBounds):
        return Record(labels, outer=result)
    if not isinstance(result, Record):
        raise InputError(_NO_RESULT)
    return result
