"""Work out from a table's names which rows are groups, in what order, and how large they are."""

from collections import Counter
from collections.abc import Sequence
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

from ...errors import InputError, listing, quoted
from ...model.validation import shown
from . import spans as spans_of_names
from .names import Name, Span, parse, with_numerals
from .spans import Names, Spans

_MOST_NAMED = 2_000
_REASONS = {
    "total": "a total",
    "statistic": "a statistic of all groups",
    "limit": "a percentile edge",
    "part": "a part of another group",
    "unknown": "not one of the quantile groups",
}
_UNEQUAL = "the groups' names suggest that they are not equal; name their sizes with --population"


class Groups(NamedTuple):
    """This class holds which rows of a table are its groups, and what their names say about them.

    ``positions`` has the groups' indices, in order. ``spans`` has their ranks, where the names give
    those. ``is_nested`` is true if the spans do not follow one another from 0 to 100.
    """

    positions: Sequence[int]
    spans: tuple[Span, ...] = ()
    notes: tuple[str, ...] = ()
    is_anchored: bool = False
    is_nested: bool = False
    total: int | None = None
    is_equal: bool = True
    fault: str | None = None
    """This says why the names do not cover everyone once, if the groups are used all the same."""


@lru_cache(maxsize=256)
def arrange(texts: tuple[str, ...], unit: str, sizes: str, nested: bool) -> Groups:
    """Find the groups among named rows, and put them in order.

    ``unit`` is the header over the names. ``sizes`` is "given" if cells hold the groups' sizes,
    "none" if the user calls the groups equal, and otherwise "".
    """
    names = _parsed(texts)
    others = _no_groups(names, texts, nested)
    is_whole_list = len(names) == len(texts)
    names = {i: name for i, name in names.items() if i not in others}
    spans = spans_of_names.of(names, texts, unit, bool(sizes)) if is_whole_list else {}
    if len(spans) > 1:
        others |= {i: "total" for i, span in spans.items() if span == (0, 100)}
    spans = {i: span for i, span in spans.items() if i not in others}
    rows = _Rows(texts, {i: x for i, x in names.items() if i not in others}, others, spans)
    if not spans or len(rows.unknown) > 3:
        return rows.as_listed(bool(sizes))
    _refuse_repeats(texts, spans)
    fault = None if nested else rows.fault()
    if fault is None:
        return rows.by_rank(nested)
    if rows.unknown:
        return rows.as_listed(bool(sizes))
    if sizes == "none":
        return rows.as_listed(True)._replace(fault=fault)
    is_nested = rows.inner or "overlap" in fault
    raise InputError(f"{fault}; if some lie inside others, give --nested" if is_nested else fault)


@lru_cache(maxsize=1)
def _parsed(texts: Sequence[str]) -> Names:
    """Parse the names, and return them by position.

    Of a long list without ranks only the first and last few are parsed, since a total may stand
    there.
    """
    count = len(texts)
    if count > _MOST_NAMED and not parse(texts[count // 2]).span:
        return {i: parse(texts[i]) for i in (*range(5), *range(count - 5, count))}
    return dict(enumerate(map(parse, with_numerals(texts))))


def _refuse_repeats(texts: Sequence[str], spans: Spans) -> None:
    for text, times in Counter(texts[i] for i in spans).items():
        if times > 1 and parse(text).kind not in ("size", "class"):
            raise InputError(f"the group {quoted(text)} stands twice, so these are several tables")


class _Rows:
    """This class holds a table's named rows while they are sorted into groups and other rows.

    ``names`` has the rows that may be groups, and ``others`` has the kind of each remaining row.
    """

    def __init__(
        self, texts: Sequence[str], names: Names, others: dict[int, str], spans: Spans
    ) -> None:
        self.texts, self.names, self.others, self.spans = texts, names, others, spans
        self.unknown = [i for i in names if i not in spans]
        self.outer = _outermost(spans)
        self.inner = sorted(set(spans) - set(self.outer))

    def fault(self) -> str | None:
        reason = _fault([self.spans[i] for i in self.outer])
        first, last = (quoted(self.texts[i]) for i in (min(self.spans), max(self.spans)))
        return reason and f"by their names, from {first} to {last}, the groups {reason}"

    def _left_out(self, kinds: dict[int, str]) -> list[str]:
        return [
            f"left out {quoted(self.texts[i])}, which is {_REASONS[x]}" for i, x in kinds.items()
        ]

    def as_listed(self, is_sized: bool) -> Groups:
        """Return the groups in the order of the file, for names that do not rank every group."""
        if not is_sized:
            _check_equal([self.names[i] for i in self.unknown], [self.spans[i] for i in self.outer])
        dropped = dict(sorted(self.others.items())) | dict.fromkeys(self.inner, "part")
        kept: Sequence[int] = range(len(self.texts))
        if dropped:
            kept = [i for i in kept if i not in dropped]
        return Groups(kept, notes=tuple(self._left_out(dropped)))

    def by_rank(self, nested: bool) -> Groups:
        notes = self._left_out(dict(sorted(self.others.items())))
        notes += self._left_out(dict.fromkeys(self.unknown, "unknown"))
        if self.inner and not nested:
            listed = listing([quoted(self.texts[i]) for i in self.inner], 4)
            notes.append(
                f"left out {listed}, inside other groups; --nested would narrow the bounds"
            )
        order = sorted(self.spans if nested else self.outer, key=self.spans.__getitem__)
        if order != sorted(order):
            notes.append("put the groups in the order of their names")
        used = tuple(self.spans[i] for i in order)
        is_nested = _fault(used) is not None
        return Groups(
            range(len(order)) if order == list(range(len(self.texts))) else order,
            used,
            tuple(notes),
            is_anchored=any(name.is_anchored for name in self.names.values()),
            is_nested=is_nested,
            total=next((i for i, kind in self.others.items() if kind == "total"), None),
            is_equal=len({high - low for low, high in used}) == 1 and not is_nested,
        )


def _no_groups(names: dict[int, Name], texts: Sequence[str], nested: bool) -> dict[int, str]:
    """Map each row that is not a group to its kind, such as "total".

    Refuse a table in which most names are those of percentile edges.
    """
    if 2 * sum(name.kind == "limit" for name in names.values()) > len(names):
        raise InputError(
            f"{quoted(texts[0])} and the rest are percentile edges, not the incomes of groups"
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


def _outermost(spans: dict[int, Span]) -> list[int]:
    kept: list[int] = []
    for i in sorted(spans, key=lambda i: (spans[i][0], -spans[i][1])):
        if not kept or spans[i][1] > spans[kept[-1]][1]:
            kept.append(i)
    return kept


def _fault(spans: Sequence[Span]) -> str | None:
    """Return why these sorted spans of ranks do not cover everyone once, or None if they do."""
    for (_, end), (start, _) in pairwise([(0, 0), *spans, (100, 100)]):
        if end < start:
            return f"leave out the ranks from {shown(end)}% to {shown(start)}%; one may be missing"
        if end > start:
            return f"overlap from {shown(start)}% to {shown(end)}%"
    return None


def _check_equal(unknown: list[Name], spans: list[Span]) -> None:
    """Refuse to take groups as equal if a name says otherwise."""
    count = len(unknown) + len(spans)
    sizes = [high - low for low, high in spans] + [x.value for x in unknown if x.kind == "size"]
    are_brackets = 2 * sum(x.kind in ("money", "range") for x in unknown) > count
    are_classes = any(x.kind == "class" and x.value for x in unknown)
    if are_brackets or are_classes or any(size * count != 100 for size in sizes):
        raise InputError(_UNEQUAL)
