"""What the groups' names tell: which rows are no group, and how large the groups are."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache
from itertools import pairwise

from ..arithmetic import Number, exact
from ..errors import InputError, quoted
from . import brackets, headers
from . import vocabulary as words
from .grid import Cutout

Span = tuple[Number, Number]

_MOST_NAMED = 200
_FULL_SETS = (4, 5, 10, 20, 100)
_N = r"(\d{1,3}(?:[.,]\d{1,4})?)"
_PERCENT = r" ?(?:%|percent|per cent)"
_TO = r" ?(?:-|–|to) ?"
_END = re.compile(
    r"\b(?:(top|highest|richest)|bottom|lowest|poorest) ?"
    rf"(?:{_N}(?:{_TO}{_N})?{_PERCENT}|(\w+)\W*$)"
)
_BETWEEN = re.compile(rf"p{_N} ?-?p{_N}|{_N}%?{_TO}{_N}{_PERCENT}")
_BARE = re.compile(rf"(?:{_N}{_TO}|less than |under |< ?){_N}")
_SIZE = re.compile(rf"\D*?{_N}{_PERCENT}\W*")


def _number(text: str) -> Number:
    return exact(text.replace(",", "."))


def _span(name: str) -> Span | None:
    """The percentiles that a name such as "Top 5%", "Top decile", "p50p90" or "0-50%" covers."""
    name = name[:80].lower()
    if match := _BETWEEN.fullmatch(name):
        low, high = (_number(x) for x in match.groups() if x)
        return low, high
    if not (match := _END.search(name)):
        return None
    top, first, second, unit = match.groups()
    parts = words.expected_groups(unit or "")
    if not (first or parts):
        return None
    inner, outer = sorted(map(_number, (second or "0", first or f"100/{parts}")))
    return (100 - outer, 100 - inner) if top else (inner, outer)


def _size(name: str) -> Number | None:
    if span := _span(name):
        return span[1] - span[0]
    match = _SIZE.fullmatch(name[:80].lower())
    return _number(match[1]) if match else None


def without_other_rows(table: Cutout, notes: list[str]) -> Cutout:
    """Leave out what its name shows to be a total, a part of another group, or no group."""
    names = table.names
    many = len(names) > _MOST_NAMED
    looked_at = [*range(5), *range(len(names) - 5, len(names))] if many else range(len(names))
    dropped = set()
    for i, reason in _judged(tuple(names[i] for i in looked_at)):
        name = quoted(names[looked_at[i]])
        if reason:
            dropped.add(looked_at[i])
            notes.append(f"left out {name}, which is {reason}")
        else:
            notes.append(f"took {name} as a group of its own, not as a part of another")
    kept = [i for i in range(len(names)) if i not in dropped]
    return table.take(kept) if dropped and kept else table


@lru_cache(maxsize=64)
def _judged(names: tuple[str, ...]) -> list[tuple[int, str | None]]:
    """Rows to leave out, with the reason; None for a doubtful row that stays."""
    found: dict[int, str | None] = {}
    spans = list(map(_span, names))
    for i, name in enumerate(names):
        at_an_end = i < 2 or i >= len(names) - 3
        if words.is_total(name) or spans[i] == (0, 100):
            found[i] = "a total"
        elif words.is_of_which(name):
            found[i] = "a part of another group"
        elif (
            words.is_statistic(name)
            and at_an_end
            and not any("average" in x.lower() for x in names if x != name)
        ):
            found[i] = "a statistic of all groups"
    if len(found) == len(names):
        return []
    kept = [i for i in range(len(names)) if i not in found]
    for i in kept:
        if _is_nested(i, kept, names, spans):
            found[i] = "a part of another group"
        elif (
            spans[i]
            and words.is_top(names[i])
            and _SIZE.fullmatch(names[i].lower())
            and i
            and not _size(names[i - 1])
        ):
            found[i] = None
    kept = [i for i in kept if not found.get(i)]
    for i in _beside_a_full_set([names[i] for i in kept]):
        found[kept[i]] = "not one of the quantile groups"
    return sorted(found.items())


def _is_nested(
    i: int, kept: Sequence[int], names: Sequence[str], spans: Sequence[Span | None]
) -> bool:
    """It lies inside another group, or it is a "top 5%" beside a full set of quantiles."""
    span = spans[i]
    if span is None:
        return False
    for j in kept:
        other = spans[j]
        if other and other != span and other[0] <= span[0] and span[1] <= other[1]:
            return True
    unsized = [names[j] for j in kept if not _size(names[j])]
    size = span[1] - span[0]
    if span[1] != 100 or size * (len(unsized) + 1) == 100 or len(kept) * size == 100:
        return False
    return any(map(words.is_top, unsized)) or (
        len(unsized) in _FULL_SETS and len(unsized) * size < 100
    )


def _beside_a_full_set(names: Sequence[str]) -> Iterator[int]:
    """The few rows before and after a run such as "Lowest" to "Highest", or "Q1" to "Q5"."""
    for run in headers.group_runs(names):
        first, last = (words.key(names[i]) for i in (run[0], run[-1]))
        is_whole = re.match("lowest|bottom|poorest|first|1st|[a-z]+1$", first) and (
            words.is_top(last) or words.expected_groups(last) == len(run) or last in ("q5", "d10")
        )
        if is_whole and len(run) in _FULL_SETS and len(names) - len(run) <= 3:
            yield from (
                i for i, name in enumerate(names) if i not in run and not words.is_group(name)
            )


def sizes(table: Cutout) -> list[Number] | None:
    """Sizes from names such as "Bottom 50%"; None if the groups can be taken as equal."""
    return _sizes(tuple(table.names), table.unit) if len(table.names) <= _MOST_NAMED else None


@lru_cache(maxsize=64)
def _sizes(names: tuple[str, ...], unit: str) -> list[Number] | None:
    stated = [size for size in map(_size, names) if size] or _from_bare_ranges(names)
    if len(stated) == len(names) and sum(stated) == 100:
        return stated if len(set(stated)) > 1 else None
    expected = next(filter(None, map(words.expected_groups, (names[0], names[-1], unit))), None)
    if expected not in (None, len(names)) and len(set(stated)) < 2:
        raise InputError(
            f"the names speak of {expected} equal groups, but there are {len(names)}, from "
            f"{quoted(names[0])} to {quoted(names[-1])}; a group may be missing, or a row may be "
            "no group. If they are equal groups all the same, give --population none."
        )
    ranges = sum(brackets.is_money(name) or bool(_BARE.fullmatch(name.lower())) for name in names)
    if any(size * len(names) != 100 for size in stated) or 2 * ranges > len(names):
        raise InputError(
            "the groups' names suggest that they are not equal; give --population COLUMN, or "
            "--population none if they are"
        )
    return None


def _from_bare_ranges(names: Sequence[str]) -> list[Number]:
    """Ranges such as "20–39.9" are percentiles if they run from 0 to 100 without a gap."""
    matches = [match for name in names if (match := _BARE.fullmatch(name.lower()))]
    spans = [(_number(match[1] or "0"), _number(match[2])) for match in matches]
    joined = all(0 <= b[0] - a[1] <= 1 for a, b in pairwise(spans))
    if len(spans) != len(names) or not joined or (spans[0][0], spans[-1][1]) != (0, 100):
        return []
    return [b - a for a, b in pairwise([*(low for low, _ in spans), exact(100)])]
