"""From users' columns to a valid polygon, in scaled ints where that is possible."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Any

from .. import limits
from ..arithmetic import ONE, ZERO, Number, is_rational, ratio, surely_less, total
from ..arithmetic.columns import listed_rows
from ..arithmetic.convert import exact_at, exact_or_none
from ..arithmetic.working import RATIONAL_TYPES, scaled, simplest
from ..errors import InputError
from . import validation
from .polygon import Edges, Point, Polygon
from .working_table import WorkingTable

_INTS = frozenset({int})


def is_valid(sizes: list[Number], means: list[Number]) -> bool:
    """The quick test for the common table; if it fails, ``validation`` finds the reason."""
    return bool(min(sizes) > 0 <= means[0] and means[-1] and means == sorted(means))


def entries(polygon: Polygon) -> list[Number]:
    ends = [x for x in (polygon.floor, polygon.cap) if x is not None]
    return [*polygon.widths, *polygon.means, *ends, *(x for e in polygon.edges.values() for x in e)]


def corners(points: Iterable[Any]) -> list[Point]:
    """The Lorenz points as exact pairs, from (0, 0) to (1, 1)."""
    pairs = listed_rows(points, "points")
    found: list[Point] = [(ZERO, ZERO)]
    for group, pair in enumerate(pairs, 1):
        if isinstance(pair, str) or not hasattr(pair, "__len__") or len(pair) != 2:
            raise InputError(f"point {group} must be a pair (p, L)")
        p, L = (exact_at(x, f"point {group}") for x in pair)
        if surely_less(p, found[-1][0]) or surely_less(1, p):
            raise InputError(
                f"point {group} has p = {validation.shown(p)}; p must rise from 0 to 1, "
                "as a fraction and not a percentage"
            )
        if p == 1 and L != 1:
            raise InputError(f"point {group} has p = 1, so its L must be 1; a group may be missing")
        if group > 1 or p or L:
            found.append((p, L))
    if not pairs:
        raise InputError("the curve has no points; give at least one")
    return found if found[-1][0] == 1 else [*found, (ONE, ONE)]


def from_totals(
    sizes: list[Number],
    totals: list[Number],
    mean: object,
    edges: object,
    floor: object,
    cap: object,
    *wording: str,
) -> WorkingTable[Any]:
    """A table from each group's total income, scaled to the overall mean if that is given."""
    for group, (size, income) in enumerate(zip(sizes, totals), 1):
        if not size and income:
            raise InputError(
                f"group {group} has income but no people; correct it, or merge it with the "
                "group beside it",
                group,
            )
    if mean is None:
        has_floor = floor is not None and exact_at(floor, "floor")
        if has_floor or cap is not None or validation.read_edges(edges, len(sizes)):
            raise InputError(validation.NEEDS_MEAN)
    means: list[Number] = [ratio(t, h) if h else ZERO for h, t in zip(sizes, totals)]
    if mean is None:
        built = from_means(sizes, means, None, floor, None, *wording)
        per_income = ratio(built.scaled.p[-1], built.scaled.L[-1])
        return replace(built, units=(built.units[0], per_income), is_relative=True)
    validation.occupied(sizes)
    overall, income = exact_at(mean, "the overall mean"), total(totals)
    validation.check_income(income)
    validation.check_income(overall)
    factor = overall * total(sizes) / income
    return from_means(sizes, [factor * m for m in means], edges, floor, cap, *wording)


def plain(
    sizes: list[Number], means: list[Number], units: tuple[Number, Number] = (ONE, ONE)
) -> WorkingTable[Any] | None:
    """The quick way, for whole numbers in the paper's setting. None if they are no valid table."""
    return WorkingTable(Polygon(sizes, means), units) if is_valid(sizes, means) else None


def is_papers_setting(edges: object, floor: object, cap: object) -> bool:
    """Whether the floor is plainly 0 with no cap and no edges, without parsing any value."""
    return edges is None and cap is None and type(floor) is int and floor == 0


def from_means(
    sizes: list[Number],
    means: list[Number],
    known_edges: object,
    lowest: object,
    highest: object,
    *wording: str,
) -> WorkingTable[Any]:
    """A valid table from exact sizes and means, without its empty groups; or ``InputError``."""
    is_whole = type(sizes[0]) is int and _INTS.issuperset(map(type, sizes + means))
    if is_whole and is_papers_setting(known_edges, lowest, highest) and (x := plain(sizes, means)):
        return x
    floor: Number | None = exact_or_none(lowest, "floor")
    cap: Number | None = exact_or_none(highest, "cap")
    edges: Edges = validation.read_edges(known_edges, len(sizes))
    others = [x for x in (floor, cap) if x is not None] + [x for e in edges.values() for x in e]
    rational = set(map(type, sizes + means + others)) <= RATIONAL_TYPES
    notes: tuple[str, ...] = ()
    groups: Sequence[int] = range(1, len(sizes) + 1)
    if not (rational and is_valid(sizes, means)):
        groups, notes = validation.occupied(sizes), _on_empty_groups(sizes)
        sizes, means = [sizes[g - 1] for g in groups], [means[g - 1] for g in groups]
        if not rational:
            limits.require(len(sizes), limits.IRRATIONAL_GROUPS, "groups with irrational entries")
        validation.check_order(groups, means, *wording)
    edges, floor, cap = validation.place_edges(groups, edges, floor, cap)
    validation.check_range(groups, means, floor, cap)
    validation.check_edges(groups, means, edges)
    if rational:
        polygon, units = _in_whole_numbers(sizes, means, floor, cap, edges)
    else:
        polygon, units = Polygon(sizes, means, floor, cap, edges), (ONE, ONE)
    validation.check_income(polygon.L[-1])
    symbolic = not rational and not all(map(is_rational, entries(polygon)))
    return WorkingTable(polygon, units, symbolic, notes)


def _on_empty_groups(sizes: list[Number]) -> tuple[str, ...]:
    empty = [str(group) for group, size in enumerate(sizes, 1) if not size]
    if len(empty) < 2:
        return tuple(f"dropped empty group {x}" for x in empty)
    names = [*empty[:10], "…"] if len(empty) > 10 else empty
    return (f"dropped empty groups {', '.join(names)}",)


def _in_whole_numbers(
    sizes: list[Number], means: list[Number], floor: Number | None, cap: Number | None, edges: Edges
) -> tuple[Polygon, tuple[Number, Number]]:
    """With the worth of one of its people, and of one unit of its incomes."""
    (sizes, per_person), (means, per_income) = scaled(sizes), scaled(means)
    floor, cap = (None if x is None else simplest(x / per_income) for x in (floor, cap))
    edges = {i: (simplest(a / per_income), simplest(b / per_income)) for i, (a, b) in edges.items()}
    return Polygon(sizes, means, floor, cap, edges), (per_person, per_income)
