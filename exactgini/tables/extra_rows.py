"""Rows that are no group: totals, and parts of another group such as "top 5%"."""

from collections.abc import Sequence

from ..arithmetic import Number, exact
from ..errors import InputError
from . import vocabulary as words
from .grid import Cutout

_MOST_NAMED = 10_000


def without_named(table: Cutout, notes: list[str]) -> Cutout:
    """Leave out what its name shows to be a total or a part of the group before it."""
    names = table.names
    ends = (
        range(len(names))
        if len(names) <= _MOST_NAMED
        else [*range(5), *range(len(names) - 5, len(names))]
    )
    dropped = {}
    for i in ends:
        if not words.is_special(names[i]):
            continue
        if words.is_total(names[i]) and not all(map(words.is_total, names)):
            dropped[i] = "a total"
        elif words.is_of_which(names[i]) or _is_nested(names, i):
            dropped[i] = "a part of another group"
        elif words.percent_in(names[i]) and i and not words.percent_in(names[i - 1]):
            notes.append(f"took {table.place(i)} as a group of its own, not as a part of another")
    for i, reason in dropped.items():
        notes.append(f"left out {names[i]!r}, which is {reason}")
    return table.take([i for i in range(len(names)) if i not in dropped]) if dropped else table


def _is_nested(names: Sequence[str], i: int) -> bool:
    """A "top 5%" lies inside a wider top group, or inside the last of a full set of quantiles."""
    size = words.percent_in(names[i])
    if not words.is_top(names[i]) or size is None:
        return False
    others = [
        x for x in names if not words.is_total(x) and not (words.is_top(x) and words.percent_in(x))
    ]
    for name in names:
        wider = words.percent_in(name)
        if words.is_top(name) and (wider is None or exact(wider) > exact(size)):
            return True
    counted = len(others) in (4, 5, 10, 20) and not any(map(words.percent_in, others))
    return counted and exact(size) * (len(others) + 1) != 100 and exact(size) * len(others) < 100


def sizes_from_names(table: Cutout) -> list[Number] | None:
    """Sizes from names such as "Bottom 50%"; None if the groups are equal."""
    names = table.names
    sizes = [exact(x) for x in map(words.percent_in, names[:_MOST_NAMED]) if x]
    if len(sizes) == len(names) and sum(sizes) == 100:
        return sizes if len(set(sizes)) > 1 else None
    if any(size * len(names) != 100 for size in sizes):
        raise InputError("the groups' names show that they are not equal; give --population")
    expected = words.expected_groups(names[0]) or words.expected_groups(names[-1])
    if expected not in (None, len(names)):
        raise InputError(
            f"the names speak of {expected} equal groups, but there are {len(names)}; a group may "
            "be missing, or one may be a part of another"
        )
    return None


def unnamed_total(sizes: Sequence[Number], totals: Sequence[Number]) -> int | None:
    """The first or last group, if its people and its income are those of all the others."""
    if len(sizes) < 3:
        return None
    people, income = sum(sizes), sum(totals)
    for i in (len(sizes) - 1, 0):
        close = (
            200 * abs(2 * x[i] - whole) <= abs(x[i])
            for x, whole in ((sizes, people), (totals, income))
        )
        if all(close) and any(t * sizes[i] != totals[i] * h for h, t in zip(sizes, totals)):
            return i
    return None
