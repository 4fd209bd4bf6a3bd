"""``Record``: one table's labels with its results, as commands and saved files list them."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..arithmetic import Exact
from ..errors import InputError
from ..values import Printable
from .outer_bounds import OuterBounds
from .result import Bounds


@dataclass(frozen=True)
class Record(Printable):
    """One table's labels with its ``bounds`` and ``outer`` bounds, or the ``error`` it gave."""

    labels: Mapping[str, str] = field(default_factory=dict, hash=False)
    bounds: Bounds[Fraction] | None = None
    outer: OuterBounds | None = None
    error: str | None = None

    def value(self, name: str) -> Exact | None:
        source = self.outer if name.startswith("outer_") else self.bounds
        return source and getattr(source, name.removeprefix("outer_"))


def as_records(results: Any) -> list[Record]:
    """One result, a list of them, or a mapping from a label to each."""
    if isinstance(results, Mapping):
        pairs = [({"label": str(label)}, result) for label, result in results.items()]
    else:
        pairs = [({}, x) for x in (results if isinstance(results, list | tuple) else [results])]
    if not pairs or not all(isinstance(x, Bounds | Record) for _, x in pairs):
        raise InputError("expected a result of bounds, or a list or a dict of them")
    return [x if isinstance(x, Record) else Record(labels, x) for labels, x in pairs]
