"""What a user can say about a file."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypedDict

from ..arithmetic.public_types import Plain
from ..errors import InputError, quoted

PRECISION_KEYS = {
    "population": "population",
    "p": "population",
    **dict.fromkeys(("income", "mean", "share", "total", "l"), "income"),
    "edge": "edge",
    "median": "median",
    "overall-mean": "overall-mean",
}


class Keywords(TypedDict, total=False):
    """The fields of ``Options``, for the type checkers of those who call ``read_tables``."""

    population: str | None
    mean: str | None
    total: str | None
    share: str | None
    cumulative: bool
    edge: str | None
    lower_edge: str | None
    median: Plain
    overall_mean: Plain
    floor: Plain
    cap: Plain
    by: str | Sequence[str]
    tables: str | None
    sort: bool
    sheet: str | int | None
    encoding: str | None
    delimiter: str | None
    decimal: str | None
    rounding: bool
    precision: Mapping[str, Plain]


@dataclass(frozen=True)
class Options:
    """docs/tables.md explains each. A column is a name, a pattern or a cell range."""

    population: str | None = None
    mean: str | None = None
    total: str | None = None
    share: str | None = None
    cumulative: bool = False
    edge: str | None = None
    lower_edge: str | None = None
    median: Any = None
    overall_mean: Any = None
    floor: Any = 0
    cap: Any = None
    by: str | Sequence[str] = ()
    tables: str | None = None
    sort: bool = False
    sheet: str | int | None = None
    encoding: str | None = None
    delimiter: str | None = None
    decimal: str | None = None
    rounding: bool = False
    precision: Mapping[str, Any] = field(default_factory=dict)

    def __post_init__(self) -> None:
        if sum(x is not None for x in (self.mean, self.total, self.share)) > 1:
            raise InputError("give only one of --mean, --total and --share")
        if self.decimal not in (None, ".", ",", "point", "comma"):
            raise InputError(f"--decimal must be point or comma, not {quoted(self.decimal)}")
        if self.tables not in (None, "rows", "columns"):
            raise InputError(f"--tables must be rows or columns, not {quoted(self.tables)}")
        if self.cumulative and self.mean is not None:
            raise InputError("--cumulative goes with --share or --total, not with --mean")
        for key in self.precision:
            if key.lower().replace("_", "-") not in PRECISION_KEYS:
                names = "population, mean, share, total, edge, median or overall-mean"
                raise InputError(f"--precision takes {names}, not {quoted(key)}")

    @property
    def wants_outer(self) -> bool:
        return self.rounding or bool(self.precision)

    @property
    def by_columns(self) -> list[str]:
        return [self.by] if isinstance(self.by, str) else [str(x) for x in self.by]

    @property
    def columns(self) -> dict[str, str]:
        """The column given for each role."""
        given = {
            "population": self.population,
            "mean": self.mean,
            "total": self.total,
            "share": self.share,
            "upper": self.edge,
            "lower": self.lower_edge,
        }
        return {role: str(x) for role, x in given.items() if x is not None}

    def step(self, what: str) -> Any:
        """The unit that a column was rounded to, if the user gave it."""
        steps = {PRECISION_KEYS[k.lower().replace("_", "-")]: x for k, x in self.precision.items()}
        return steps.get(what)
