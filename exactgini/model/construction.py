"""From users' columns to a valid polygon, in scaled ints where that is possible."""

from collections.abc import Iterable
from typing import Any, NamedTuple

from .. import limits
from ..arithmetic import ONE, ZERO, Number, is_rational, ratio, surely_less, total
from ..arithmetic.convert import exact_at, listed
from ..arithmetic.working import RATIONAL_TYPES, scaled
from ..errors import InputError
from . import validation
from .polygon import Point, Polygon


class Built(NamedTuple):
    """``units`` turn the polygon's widths and means back into the user's."""

    polygon: Polygon
    units: tuple[Number, Number]
    symbolic: bool
    notes: tuple[str, ...]


def is_valid(sizes: list[Number], means: list[Number]) -> bool:
    """The quick test for the common table; if it fails, ``validation`` finds the reason."""
    return bool(min(sizes) > 0 <= means[0] and means[-1] and means == sorted(means))


def entries(polygon: Polygon) -> list[Number]:
    ends = [x for x in (polygon.floor, polygon.cap) if x is not None]
    return [*polygon.widths, *polygon.means, *ends, *(x for e in polygon.edges.values() for x in e)]


def corners(points: Iterable[Any]) -> list[Point]:
    rows = points.to_numpy() if hasattr(points, "to_numpy") else points
    pairs = listed(list(rows) if getattr(rows, "ndim", 1) == 2 else rows, "points")
    found = [(ZERO, ZERO)]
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
    mean: Any,
    edges: Any,
    floor: Any,
    cap: Any,
    *wording: str,
) -> Built:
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
    means = [t / h if h else ZERO for h, t in zip(sizes, totals)]
    if mean is None:
        built = from_means(sizes, means, None, floor, None, *wording)
        per_income = ratio(built.polygon.p[-1], built.polygon.L[-1])
        return built._replace(units=(built.units[0], per_income))
    validation.occupied(sizes)
    overall, income = exact_at(mean, "the overall mean"), total(totals)
    validation.check_income(income)
    validation.check_income(overall)
    factor = overall * total(sizes) / income
    return from_means(sizes, [factor * m for m in means], edges, floor, cap, *wording)


def from_means(
    sizes: list[Number], means: list[Number], edges: Any, floor: Any, cap: Any, *wording: str
) -> Built:
    floor = None if floor is None else exact_at(floor, "floor")
    cap = None if cap is None else exact_at(cap, "cap")
    edges = validation.read_edges(edges, len(sizes))
    others = [x for x in (floor, cap) if x is not None] + [x for e in edges.values() for x in e]
    rational = set(map(type, sizes + means + others)) <= RATIONAL_TYPES
    notes: tuple[str, ...] = ()
    groups: Any = range(1, len(sizes) + 1)
    if not (rational and is_valid(sizes, means)):
        groups = validation.occupied(sizes)
        if empty := [str(group) for group, size in enumerate(sizes, 1) if not size]:
            names = ", ".join(empty[:10]) + (", …" if len(empty) > 10 else "")
            notes = (f"dropped empty group{'s' * (len(empty) > 1)} {names}",)
        sizes, means = [sizes[g - 1] for g in groups], [means[g - 1] for g in groups]
        if not rational:
            limits.require(len(sizes), limits.IRRATIONAL_GROUPS, "groups with irrational entries")
        validation.check_order(groups, means, *wording)
    edges, floor, cap = validation.place_edges(groups, edges, floor, cap)
    validation.check_range(groups, means, floor, cap)
    validation.check_edges(groups, means, edges)
    per_person = per_income = ONE
    if rational:
        (sizes, per_person), (means, per_income) = scaled(sizes), scaled(means)
        floor, cap = (None if x is None else _whole(x / per_income) for x in (floor, cap))
        edges = {i: (_whole(a / per_income), _whole(b / per_income)) for i, (a, b) in edges.items()}
    polygon = Polygon(sizes, means, floor, cap, edges)
    validation.check_income(polygon.L[-1])
    symbolic = not rational and not all(map(is_rational, entries(polygon)))
    return Built(polygon, (per_person, per_income), symbolic, notes)


def _whole(x: Number) -> Number:
    return int(x) if x.denominator == 1 else x
