"""What a table's names say together: which rows are groups, in what order, and how large."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...arithmetic import Number, ratio
from ...arithmetic.working import floor
from ...errors import InputError, quoted
from ...model.validation import shown
from .names import Name, Span, parse, parts_of

_MOST_NAMED = 2_000
_FULL_SETS = (4, 5, 10, 20, 100)
_REASONS = {
    "total": "a total",
    "statistic": "a statistic of all groups",
    "limit": "a percentile limit",
    "part": "a part of another group",
}
_UNEQUAL = (
    "the groups' names suggest that they are not equal; give --population COLUMN, or "
    "--population none if they are"
)


class Groups(NamedTuple):
    """The ``positions`` of the groups, in order. ``spans`` are their ranks, where names give them.

    If the spans do not follow one another, the groups are ``nested``.
    """

    positions: Sequence[int]
    spans: tuple[Span, ...] = ()
    notes: tuple[str, ...] = ()
    is_anchored: bool = False
    is_nested: bool = False
    total: int | None = None
    is_equal: bool = True


@lru_cache(maxsize=256)
def arrange(texts: tuple[str, ...], unit: str, sizes: str, nested: bool) -> Groups:
    """``unit`` is the header over the names. ``sizes`` is "given", "none" for equal, or ""."""
    count, is_sized = len(texts), bool(sizes)
    is_long = count > _MOST_NAMED and not parse(texts[count // 2]).span
    looked_at = [*range(5), *range(count - 5, count)] if is_long else range(count)
    names = {i: parse(texts[i]) for i in looked_at}
    others = _no_groups(names, texts, nested)
    names = {i: name for i, name in names.items() if i not in others}
    spans = {} if is_long else _spans(_in_context(names, unit, is_sized), texts, unit)
    others |= {i: "total" for i, span in spans.items() if span == (0, 100) and len(spans) > 1}
    spans = {i: span for i, span in spans.items() if i not in others}
    outer = _outermost(spans)
    fault = _fault(sorted(spans[i] for i in outer)) if spans else None
    notes = [
        f"left out {quoted(texts[i])}, which is {_REASONS[x]}" for i, x in sorted(others.items())
    ]
    unknown = [i for i in names if i not in spans and i not in others]
    if not spans or len(unknown) > 3 or (fault and (unknown or sizes == "none") and not nested):
        inner = set(spans) - set(outer)
        _check_unranked([names[i] for i in unknown], [spans[i] for i in outer], is_sized)
        notes += [f"left out {quoted(texts[i])}, which is {_REASONS['part']}" for i in inner]
        kept = [i for i in range(count) if i not in others and i not in inner]
        return Groups(kept if len(kept) < count else range(count), notes=tuple(notes))
    if twice := [
        x
        for x, n in Counter(texts[i] for i in spans).items()
        if n > 1 and parse(x).kind not in ("size", "class")
    ]:
        raise InputError(
            f"the group {quoted(twice[0])} stands twice, so these are several tables; part them "
            "with --by COLUMN, or keep one with --select COLUMN=VALUE"
        )
    if fault and not nested:
        raise InputError(
            f"by their names, from {quoted(texts[min(spans)])} to {quoted(texts[max(spans)])}, "
            f"the groups {fault}. If the figures are limits, give them with --edge and add "
            "--mean none. If the names are not ranks, give --group none, or --population none "
            "for equal groups."
        )
    notes += [
        f"left out {quoted(texts[i])}, which is not one of the quantile groups" for i in unknown
    ]
    if inner := set() if nested else set(spans) - set(outer):
        listed = ", ".join(quoted(texts[i]) for i in sorted(inner)[:4]) + ", …" * (len(inner) > 4)
        notes.append(f"left out {listed}, inside other groups; --nested would narrow the bounds")
    order = sorted(set(spans) - inner, key=spans.__getitem__)
    used = tuple(spans[i] for i in order)
    if order != sorted(order):
        notes.append("put the groups in the order of their names")
    is_anchored = any(name.is_anchored for name in names.values())
    total = next((i for i, kind in others.items() if kind == "total"), None)
    is_equal = len({high - low for low, high in used}) == 1 and not _fault(used)
    positions = range(count) if order == list(range(count)) else order
    return Groups(positions, used, tuple(notes), is_anchored, bool(_fault(used)), total, is_equal)


def _no_groups(names: dict[int, Name], texts: Sequence[str], nested: bool) -> dict[int, str]:
    """The rows that are no group, with their kinds."""
    if 2 * sum(name.kind == "limit" for name in names.values()) > len(names):
        raise InputError(
            f"{quoted(texts[0])} and the rest are percentile limits, not the incomes of groups; "
            "give them with --edge, and add --mean none if there are no means"
        )
    has_classes = sum("average" in texts[i].lower() for i in names) > 1  # "Below average"
    found = {
        i: name.kind
        for i, name in names.items()
        if name.kind in _REASONS
        and not (name.kind == "part" and name.span and nested)
        and not (name.kind == "statistic" and (has_classes or 2 <= i < len(texts) - 3))
    }
    return found if len(found) < len(names) else {}


def _in_context(names: dict[int, Name], unit: str, is_sized: bool) -> dict[int, Name]:
    """Bare numbers and ranges mean what their header and their neighbours make them."""
    kinds, parts = {name.kind for name in names.values()}, parts_of(unit)
    marks = {i: x.value for i, x in names.items() if x.kind in ("number", "point", "size")}
    ends = sorted(marks.values())
    if unit in ("p", "top p") and len(marks) == len(names):  # gpinter: each starts a bracket
        after = dict(pairwise([*ends, 1]))
        return {
            i: Name("span", (100 * p, 100 * (after[p] if unit == "p" else 1)))
            for i, p in marks.items()
        }
    counts = ends == list(range(1, len(ends) + 1))
    if len(kinds) == 1 and len(ends) > 1 and not (counts and len(ends) != 100):
        is_ranks = parts == 100 or "point" in kinds or not (is_sized or parts)
        if is_ranks and ends[-1] in (1, 100) and ends[0] > 0:
            before, scale = {b: a for a, b in pairwise([0, *ends])}, ratio(100, ends[-1])
            return {i: Name("span", (scale * before[p], scale * p)) for i, p in marks.items()}
        if "number" in kinds and parts == 100 and ends[0] == 0:
            scale = ratio(100, whole := 1 if ends[-1] < 1 else 100)
            after = dict(pairwise([*ends, whole]))
            return {i: Name("span", (scale * p, scale * after[p])) for i, p in marks.items()}
        if (
            len(ends) > 2
            and ends[0] > 1800
            and ends[-1] < 2200
            and ends[-1] - ends[0] < 2 * len(ends)
        ):
            raise InputError(
                f"the groups are called {ends[0]} to {ends[-1]}, as years are; give --tables to "
                "turn the reading, or --group none if they are groups"
            )
    if (kinds == {"range"} and not is_sized) or (parts == 100 and "range" in kinds):
        ranges = {i: x._replace(kind="ranks") if x.kind == "range" else x for i, x in names.items()}
        if max(x.span[1] for x in ranges.values() if x.span) == 100:
            return ranges
    is_quantile = bool(parts) or "quantile" in unit.lower() or "ordinal" in kinds
    changed = {}
    for i, x in names.items():
        if x.kind == "point" and x.value <= 100:
            changed[i] = Name("span", (x.value - 1, x.value))
        elif x.kind == "number" and is_quantile and x.value == floor(x.value) > 0:
            changed[i] = Name("ordinal", value=x.value)
    if kinds == {"number"} and not (changed or is_sized) and ends[-1] - ends[0] == len(ends) > 2:
        raise InputError(f"the groups are numbered up to {ends[-1]}, but one is missing")
    return names | changed


def _spans(names: dict[int, Name], texts: Sequence[str], unit: str) -> dict[int, Span]:
    spans = {i: x.span for i, x in names.items() if x.span and x.kind in ("span", "part")}
    for i in [i for i in spans if names[i].value]:  # "Remaining top 1%"
        inside = (low for low, high in spans.values() if high == 100 and low > spans[i][0])
        spans[i] = spans[i][0], min(inside, default=100)
    spans |= _ordinals(names, spans, unit)
    spans |= _ranges({i: x.span for i, x in names.items() if x.span and x.kind == "ranks"}, spans)
    sized = [x.value for x in names.values() if x.kind == "size"]
    if (
        sized
        and not spans
        and len(set(sized)) > 1
        and not any(x.is_anchored for x in names.values())
    ):
        return _placed(names, {}, False) if sum(sized) == 100 else {}
    first = names[min(names)]
    from_top = (
        first.span[1] == 100
        if first.span
        else first.value == -1 or bool(re.match(r"\W*(\d+%)?最?高", texts[min(names)]))
    )
    return _placed(names, spans, from_top)


def _placed(names: dict[int, Name], spans: dict[int, Span], from_top: bool) -> dict[int, Span]:
    """A name that gives only a size, such as "Next 9", goes on from the groups before it."""
    reached: Number = 0
    for i, name in names.items():
        if name.kind == "size":
            low, high = reached, reached + name.value
            spans[i] = (100 - high, 100 - low) if from_top else (low, high)
        if i in spans:
            reached = max(reached, 100 - spans[i][0] if from_top else spans[i][1])
    return spans


def _ordinals(names: dict[int, Name], spans: dict[int, Span], unit: str) -> dict[int, Span]:
    """Without a word such as "quintile", there are as many parts as names."""
    own = {i: x for i, x in names.items() if x.kind in ("ordinal", "class")}
    unknown = [i for i, x in names.items() if not x.kind]
    if not own and len(unknown) in _FULL_SETS and [s[1] for s in spans.values()] == [100]:
        own = {i: Name("class") for i in unknown}  # five rows and a "top 5%"
    if any(x.kind == "class" and x.value for x in own.values()):
        return {}  # the yearbook's seven classes, which are not equal
    loose = [i for i, x in own.items() if not x.parts]
    if (
        loose
        and unknown
        and own.keys() != set(unknown)
        and (len(own) < 4 or any(min(own) < i < max(own) for i in unknown))
    ):
        return {}
    count = max([len(loose), *(floor(own[i].value) for i in loose)])
    has_top = any(own[i].value < 0 for i in loose)
    has_lowest = any(own[i].is_anchored for i in loose)  # which calls for a highest
    count += not has_top and (
        has_lowest or ratio(100 * count, count + 1) in [low for low, _ in spans.values()]
    )
    stated = {x.parts for x in own.values() if x.parts}
    if len(stated) == 1 and len(own) <= max(stated) + 1:
        count = max(stated)
    elif (parts := parts_of(unit)) and (parts < 100 or count > 20):
        count = parts
    found: dict[int, Span] = {}
    step = -1 if own and own[min(own)].value < 0 else 1
    for place, (i, x) in enumerate(list(own.items())[::step], 1):
        parts = x.parts or count
        n = (
            place
            if x.kind == "class"
            else x.value + parts + 1
            if x.value < 0
            else x.value or ratio(parts + 1, 2)
        )
        found[i] = ratio(100 * (n - 1), parts), ratio(100 * n, parts)
    return found


def _ranges(ranges: dict[int, Span], known: dict[int, Span]) -> dict[int, Span]:
    """They count from the end that fits the other names. "81-90" goes on from 80."""
    marks = {x for span in known.values() for x in span} - {0, 100}
    turned = {i: (100 - high, 100 - low) for i, (low, high) in ranges.items()}
    ranges = max(ranges, turned, key=lambda own: sum(x in marks for s in own.values() for x in s))
    lows, highs = zip((100, 0), *ranges.values(), *known.values())
    found = {}
    for i, (low, high) in ranges.items():
        if low not in highs and low - 1 in highs and floor(low) % 5 == 1:
            low -= 1
        if high not in lows and floor(high) % 5 == 4 and floor(high) + 1 in lows[1:]:
            high = floor(high) + 1
        found[i] = low, high
    return found


def _outermost(spans: dict[int, Span]) -> list[int]:
    kept: list[int] = []
    for i in sorted(spans, key=lambda i: (spans[i][0], -spans[i][1])):
        if not kept or spans[i][1] > spans[kept[-1]][1]:
            kept.append(i)
    return kept


def _fault(spans: Sequence[Span]) -> str | None:
    """Why these sorted spans do not cover everyone once."""
    for (_, end), (start, _) in pairwise([(0, 0), *spans, (100, 100)]):
        if end < start:
            return (
                f"leave out the ranks from {shown(end)}% to {shown(start)}%. A group may be "
                "missing; --nested finds it by subtraction where the others allow"
            )
        if end > start:
            return (
                f"overlap from {shown(start)}% to {shown(end)}%. Keep one set with --select or a "
                "cell range, or use all with --nested"
            )
    return None


def _check_unranked(unknown: list[Name], spans: list[Span], is_sized: bool) -> None:
    """Groups are equal only if no name says otherwise."""
    count = len(unknown) + len(spans)
    sizes = [high - low for low, high in spans] + [x.value for x in unknown if x.kind == "size"]
    ranges = sum(x.kind in ("money", "range") for x in unknown)
    ranges += count * any(x.kind == "class" and x.value for x in unknown)
    if not is_sized and (2 * ranges > count or any(size * count != 100 for size in sizes)):
        raise InputError(_UNEQUAL)
