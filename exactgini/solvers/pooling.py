"""``pooled``: from tables and sizes to the bounds of their union."""

import warnings
from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import Any

from ..arithmetic import is_rational
from ..arithmetic.columns import listed
from ..arithmetic.convert import as_fraction, exact_at
from ..certificates.pooled_bounds import PooledBounds, PooledPart
from ..errors import InputError, NotApplicableError, listing, quoted
from ..model.bracket_data import BracketData
from ..model.grouped_data import GroupedData, working
from . import counts, linear

Labels = Mapping[str, str]
Data = GroupedData[Fraction] | BracketData


class MayBeShares(UserWarning):
    """Among parts of head counts, some may have shares as their sizes."""


def pooled(tables: Iterable[Any], sizes: Iterable[Any] | None = None) -> PooledBounds:
    """Bounds on the Gini coefficient of several tables as one population.

    Parameters
    ----------
    tables
        A list of tables of means or of counts in one money, or a dict from names to them.
    sizes
        The people of each, in any one unit. By default the tables' own head counts.

    Examples
    --------
    >>> tables = [GroupedData.from_means([1, 1], means) for means in ([1, 2], [2, 6])]
    >>> pooled(tables, [1, 1]).lower
    Fraction(15, 44)
    """
    if isinstance(tables, Mapping):
        labels: list[Labels] = [{"part": str(name)} for name in tables]
        if isinstance(sizes, Mapping):
            if sizes.keys() != tables.keys():
                raise InputError("sizes and tables must have the same names")
            sizes = [sizes[name] for name in tables]
        return of_parts(labels, list(tables.values()), sizes)
    if not isinstance(tables, Iterable) or isinstance(tables, str):
        raise InputError("tables must be a list of tables, or a dict of them")
    given = list(tables)
    return of_parts([getattr(x, "labels", {}) for x in given], given, sizes)


def of_parts(labels: Sequence[Labels], tables: Sequence[Any], sizes: Any) -> PooledBounds:
    if not tables:
        raise InputError("there are no tables to pool")
    names = [_name(x, i) for i, x in enumerate(labels, 1)]
    data = [_table(x, name, len(tables) > 1) for x, name in zip(tables, names)]
    people = _head_counts(data, names) if sizes is None else _sizes(sizes, names)
    solved = (counts.solve(x) if isinstance(x, BracketData) else linear.solve(x) for x in data)
    return PooledBounds.of(list(map(PooledPart, labels, people, solved)))


def _name(labels: Labels, number: int) -> str:
    if not labels:
        return f"part {number}"
    return f"part {number} ({quoted(', '.join(labels.values()), 200)})"


def _table(given: Any, name: str, needs_money: bool) -> Data:
    """From a table, a result, or what ``read_tables`` gives."""
    if error := getattr(given, "error", None):
        raise InputError(f"{name} is refused: {error}")
    data = getattr(given, "data", given)
    if isinstance(data, BracketData):
        return data
    if not isinstance(data, GroupedData):
        raise InputError(f"{name} is no table; build it with GroupedData.from_means")
    if working(data).symbolic:
        raise NotApplicableError(
            f"{name} has symbols or irrational entries; pooling needs rationals"
        )
    if needs_money and working(data).is_relative:
        raise InputError(
            f"{name} has only shares of income, and the parts must be in one money; give each "
            "part's overall mean with --overall-mean, or with mean= in Python"
        )
    return data


def _sizes(given: Any, names: Sequence[str]) -> list[Fraction]:
    column = listed(given, "sizes")
    if len(column) != len(names):
        raise InputError(f"there are {len(names)} tables, but {len(column)} sizes")
    sizes = [exact_at(x, f"the size of {name}") for x, name in zip(column, names)]
    for size, name in zip(sizes, names):
        if not is_rational(size) or size <= 0:
            raise InputError(f"the size of {name} must be a rational number above 0")
    return list(map(as_fraction, sizes))


def _may_be_shares(data: Data) -> bool:
    """Whether the sizes sum to 1 or 100, give or take rounding, and so may be no head counts."""
    people = sum(data.population, Fraction(0))
    is_near = any(50 * abs(people - whole) <= whole for whole in (1, 100))
    if isinstance(data, BracketData):
        return is_near
    if people == 100 or working(data).has_shares_of_people:
        return True
    return is_near and any(x.denominator > 1 for x in data.population)


def _head_counts(data: Sequence[Data], names: Sequence[str]) -> list[Fraction]:
    """Each part's people by its own sizes, unless those may be proportions."""
    doubtful = [(x, name) for x, name in zip(data, names) if len(data) > 1 and _may_be_shares(x)]
    are_many = 4 * len(doubtful) >= len(data)  # among many tracts, a few have about 100 households
    for table, name in doubtful:
        if are_many or isinstance(table, GroupedData):
            raise InputError(
                f"the sizes in {name} may be only proportions; give each part's people with "
                "--size COLUMN, or with sizes= in Python"
            )
    if doubtful:
        warnings.warn(
            f"the sizes in {listing([name for _, name in doubtful], 3)} sum to about 1 or 100, and "
            "were taken as head counts; if they are shares, give each part's people with --size "
            "COLUMN, or with sizes= in Python",
            MayBeShares,
            stacklevel=4,
        )
    if len(data) > 1 and any(set(x.population) == {1} for x in data):
        warnings.warn(
            "each group of a part has the size 1, so that part counts as many people as it has "
            "groups; give each part's people with sizes=",
            stacklevel=4,
        )
    return [sum(x.population, Fraction(0)) for x in data]
