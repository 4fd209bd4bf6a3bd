"""Work out each group's ranks from names that can be understood only beside their neighbours."""

import re
from collections.abc import Sequence
from itertools import pairwise

from ...arithmetic import Number, ratio
from ...arithmetic.working import floor
from ...errors import InputError
from .names import Name, Span, parts_of

Names = dict[int, Name]
Spans = dict[int, Span]
_FULL_SETS = (4, 5, 10, 20, 100)
RUNNING, STARTS, TOPS = "running", "p", "top p"
"""These are the scales of groups that are named by one rank each.

With ``RUNNING``, a group is everyone below its rank. The other two are those of gpinter files: with
``STARTS`` a group runs from its rank to the next, and with ``TOPS`` from its rank to the top.
"""
IN_PERCENT = {"percents": 1, "fractions": 100}
"""This maps the unit of two columns of ranks to the factor that turns them into percentages."""


def of(names: Names, texts: Sequence[str], unit: str, is_sized: bool) -> Spans:
    """Map the position of each group to the ranks that it covers, where the names tell.

    ``unit`` is the header over the names. ``is_sized`` says that the sizes come from elsewhere.
    """
    names = _in_context(names, unit, is_sized)
    spans = _stated(names)
    spans |= _ordinals(names, spans, unit)
    spans |= _ranges({i: x.span for i, x in names.items() if x.span and x.kind == "ranks"}, spans)
    sizes = [x.value for x in names.values() if x.kind == "size"]
    is_anchored = any(x.is_anchored for x in names.values())
    if len(set(sizes)) > 1 and not spans and not is_anchored:
        return _placed(names, {}, False) if sum(sizes) == 100 else {}
    return _placed(names, spans, _starts_at_the_top(names[min(names)], texts[min(names)]))


def _in_context(names: Names, unit: str, is_sized: bool) -> Names:
    """Reinterpret names that are bare numbers or ranges, by their header and their neighbours."""
    marks = {i: x.value for i, x in names.items() if x.kind in ("number", "point", "size")}
    if len(marks) == len(names):
        spans = _between_marks(names, marks, unit, is_sized)
        if spans:
            return {i: Name("span", span) for i, span in spans.items()}
    ranges = _ranges_as_ranks(names, unit, is_sized)
    return ranges or names | _numbered(names, unit, is_sized)


def _between_marks(names: Names, marks: dict[int, Number], unit: str, is_sized: bool) -> Spans:
    """Return the groups' spans if each name is one rank, at which its group starts or ends.

    Otherwise return an empty dict.
    """
    if unit == TOPS:
        return {i: (100 * p, 100) for i, p in marks.items()}
    if unit == STARTS:
        return _from_starts(marks, 1)
    ends, kinds = sorted(marks.values()), {name.kind for name in names.values()}
    is_counting = ends == list(range(1, len(ends) + 1)) and len(ends) != 100
    if len(kinds) > 1 or len(ends) < 2 or is_counting:
        return {}
    return _between_ranks(marks, kinds.pop(), unit, is_sized)


def _between_ranks(marks: dict[int, Number], kind: str, unit: str, is_sized: bool) -> Spans:
    """Return the spans of the groups that start or end at the ranks in ``marks``.

    Return an empty dict if the numbers do not look like ranks, and refuse them if they look like
    years.
    """
    ends = sorted(marks.values())
    if unit == RUNNING and ends[0] > 0 and ends[-1] <= 100:
        return {i: (0, 100 * p if ends[-1] <= 1 else p) for i, p in marks.items()}
    parts = parts_of(unit)
    are_ranks = parts == 100 or kind == "point" or not (is_sized or parts)
    if are_ranks and ends[-1] in (1, 100) and ends[0] > 0:
        return _from_ends(marks, ends[-1])
    if kind == "number" and parts == 100 and ends[0] == 0:
        return _from_starts(marks, 1 if ends[-1] < 1 else 100)
    _refuse_years(ends)
    return {}


def _from_starts(marks: dict[int, Number], whole: Number) -> Spans:
    after, scale = dict(pairwise([*sorted(marks.values()), whole])), ratio(100, whole)
    return {i: (scale * p, scale * after[p]) for i, p in marks.items()}


def _from_ends(marks: dict[int, Number], whole: Number) -> Spans:
    before = {end: start for start, end in pairwise([0, *sorted(marks.values())])}
    return {i: (ratio(100 * before[p], whole), ratio(100 * p, whole)) for i, p in marks.items()}


def _refuse_years(numbers: Sequence[Number]) -> None:
    first, last = numbers[0], numbers[-1]
    if len(numbers) > 2 and first > 1800 and last < 2200 and last - first < 2 * len(numbers):
        raise InputError(f"the groups are called {first} to {last}, as years are")


def _ranges_as_ranks(names: Names, unit: str, is_sized: bool) -> Names:
    """Turn names such as "50-90" into ranks, if they end at 100 and no sizes say otherwise."""
    kinds = {name.kind for name in names.values()}
    may_be_ranks = (kinds == {"range"} and not is_sized) or parts_of(unit) == 100
    if "range" not in kinds or not may_be_ranks:
        return {}
    if max(x.span[1] for x in names.values() if x.span) != 100:
        return {}
    return {i: x._replace(kind="ranks") if x.kind == "range" else x for i, x in names.items()}


def _numbered(names: Names, unit: str, is_sized: bool) -> Names:
    """Turn numbered names into places among equal groups.

    P7 is the seventh hundredth, and 7 under the header "Decile" is the seventh tenth.
    """
    kinds = {name.kind for name in names.values()}
    is_quantile = parts_of(unit) or "quantile" in unit.lower() or "ordinal" in kinds
    found = {}
    for i, name in names.items():
        if name.kind == "point" and name.value <= 100:
            found[i] = Name("span", (name.value - 1, name.value))
        elif name.kind == "number" and is_quantile and name.value == floor(name.value) > 0:
            found[i] = Name("ordinal", value=name.value)
    if kinds == {"number"} and not (found or is_sized):
        _refuse_a_gap([name.value for name in names.values()])
    return found


def _refuse_a_gap(numbers: Sequence[Number]) -> None:
    if max(numbers) - min(numbers) == len(numbers) > 2:
        raise InputError(f"the groups are numbered up to {max(numbers)}, but one is missing")


def _stated(names: Names) -> Spans:
    spans = {i: x.span for i, x in names.items() if x.span and x.kind in ("span", "part")}
    for i in [i for i in spans if names[i].value]:  # "Remaining top 1%"
        inside = (low for low, high in spans.values() if high == 100 and low > spans[i][0])
        spans[i] = spans[i][0], min(inside, default=100)
    return spans


def _starts_at_the_top(first: Name, text: str) -> bool:
    if first.span:
        return first.span[1] == 100
    return first.value == -1 or bool(re.match(r"\W*(\d+%)?最?高", text))


def _placed(names: Names, spans: Spans, from_top: bool) -> Spans:
    """Add to ``spans`` the ranks of names that give only a size, such as "Next 9".

    Each such group starts where the groups listed before it end.
    """
    reached: Number = 0
    for i, name in names.items():
        if name.kind == "size":
            low, high = reached, reached + name.value
            spans[i] = (100 - high, 100 - low) if from_top else (low, high)
        if i in spans:
            reached = max(reached, 100 - spans[i][0] if from_top else spans[i][1])
    return spans


def _ordinals(names: Names, spans: Spans, unit: str) -> Spans:
    """Return the ranks of groups that are named by their places, such as "Second quintile"."""
    own = _in_a_series(names, spans)
    if not own:
        return {}
    count = _number_of_parts(own, spans, unit)
    listed = list(own.items())
    if own[min(own)].value < 0:  # the highest comes first
        listed.reverse()
    found: Spans = {}
    for place, (i, name) in enumerate(listed, 1):
        parts = name.parts or count
        nth = _nth(name, place, parts)
        found[i] = ratio(100 * (nth - 1), parts), ratio(100 * nth, parts)
    return found


def _in_a_series(names: Names, spans: Spans) -> Names:
    """Return the names that form a series of equal groups, such as "Lowest" to "Highest".

    The result is empty if the groups are not equal, or if unknown rows break the series.
    """
    own = {i: x for i, x in names.items() if x.kind in ("ordinal", "class")}
    unknown = [i for i, x in names.items() if not x.kind]
    if not own:
        has_top_group = [high for _, high in spans.values()] == [100]  # five rows and a "top 5%"
        is_full_set = has_top_group and len(unknown) in _FULL_SETS
        return dict.fromkeys(unknown, Name("class")) if is_full_set else {}
    if any(x.kind == "class" and x.value for x in own.values()):
        return {}  # the Chinese yearbook's seven classes, which are not equal
    if unknown and not all(x.parts for x in own.values()):
        is_broken = any(min(own) < i < max(own) for i in unknown)
        return {} if len(own) < 4 or is_broken else own
    return own


def _number_of_parts(own: Names, spans: Spans, unit: str) -> int:
    """Return into how many equal parts ordinal names divide the people; by default one a name."""
    stated = {x.parts for x in own.values() if x.parts}
    if len(stated) == 1 and len(own) <= max(stated) + 1:
        return max(stated)
    loose = [x for x in own.values() if not x.parts]
    count = max([len(loose), *(floor(x.value) for x in loose)])
    if _lacks_its_top(loose, spans, count):
        count += 1
    parts = parts_of(unit)
    return parts if parts and (parts < 100 or count > 20) else count


def _lacks_its_top(loose: Sequence[Name], spans: Spans, count: int) -> bool:
    """Tell whether a series of ordinal names lacks its highest group.

    It does if it has a lowest group and no highest, or if a name such as "Top 20%" stands for the
    highest.
    """
    if any(x.value < 0 for x in loose):
        return False
    has_lowest = any(x.is_anchored for x in loose)
    return has_lowest or any(low == ratio(100 * count, count + 1) for low, _ in spans.values())


def _nth(name: Name, place: int, parts: int) -> Number:
    if name.kind == "class":
        return place
    if name.value < 0:
        return name.value + parts + 1
    return name.value or ratio(parts + 1, 2)


def _ranges(ranges: Spans, known: Spans) -> Spans:
    """Return the ranks of names such as "1-10%", counted from the end that fits the other groups.

    Gaps between whole numbers are closed, so that "81-90" starts at 80.
    """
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
