"""This module draws the paper's three figures, for any table."""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from itertools import accumulate, cycle
from typing import Any, SupportsIndex

from ... import limits
from ...arithmetic import INFINITY, Number, decimal, exact, ratio
from ...arithmetic.convert import count
from ...certificates.bracket_result import BracketBounds
from ...certificates.outer_bounds import OuterBounds
from ...certificates.populations import ExtremalPopulation
from ...certificates.records import Record, as_records
from ...certificates.result import Bounds, solution
from ...errors import InputError, NotApplicableError
from ...measures.of_means import lowest_corners
from ...model import formulas
from ...model.bracket_data import BracketData
from ...model.grouped_data import GroupedData, table_of, working
from ...model.polygon import Point, Polygon
from ...quantities import papers_polygon
from ...solvers import bounds
from ..document import Text
from ..drawing import Element, Points
from ..figures import Figure
from .records import speaks_of_time, telling_labels

_AXES = "population share $p$", "income share $L(p)$"
_EQUALITY = Element("dashed", [(0, 0), (1, 1)], "grey", "equality")
_YEAR = re.compile(r"([0-9]{1,4}(?:\.[0-9]{1,4})?)( [0-9, ]{1,8})?")
"""Matches a label that is a number, such as a year, perhaps with footnote marks after it."""
_MOST_SERIES = 8
_MOST_TICKS = 15
_LONGEST_LABEL = 40


def _float(x: Any) -> float:
    return float(decimal(x, 9))


def _points(points: Iterable[Point]) -> Points:
    return [(_float(x), _float(y)) for x, y in points]


def _solved(table: Any) -> Bounds:
    data: Any = getattr(table, "data", table)
    working(data)
    limits.require(data.k + 1, limits.PLOTTED_GROUPS, "groups to plot")
    if data.symbols:
        raise NotApplicableError("a figure needs numbers; substitute values with subs first")
    solved: Bounds = table if isinstance(table, Bounds) else bounds(data)
    return solved


def _outline(polygon: Polygon, slopes: Sequence[Number], first: int, last: int) -> list[Point]:
    """Return the points of the extremal Lorenz curve from the rank p_(first−1) to p_last."""
    corners = formulas.vertices(polygon, slopes)
    inner = (x for i in range(first, last + 1) for x in (corners[i - 1], polygon.point(i)))
    return [polygon.point(first - 1), *inner]


def _between(polygon: Polygon, slopes: Sequence[Number], first: int, last: int) -> Points:
    back = map(polygon.point, range(last, first - 2, -1))
    return _points([*_outline(polygon, slopes, first, last), *back])


def _frame(polygon: Polygon, slopes: Sequence[Number], curve: str) -> list[Element]:
    return [
        Element("line", _points(_outline(polygon, slopes, 1, polygon.k + 1)), "accent", curve),
        Element("marked", _points(zip(polygon.p, polygon.L)), "ink", "Lorenz polygon"),
    ]


def _curve(population: ExtremalPopulation) -> Points:
    sizes = [_float(x.size) for x in population.strata]
    owed, owned = _float(population.debt_share), _float(population.elite_share)
    if population.strata[-1].income is INFINITY:
        return [(0, 0), (1 - sizes[-1], 0), (1, 1)]
    totals = [exact(x.size) * exact(x.income) for x in population.strata]
    income = sum(totals) or 1
    shares = (_float(x / income) * (1 + owed - owned) for x in totals)
    heights = accumulate(shares, initial=-owed)
    return [(0, 0), *zip(accumulate(sizes, initial=0), heights), (1, 1)]


def _both_ends(result: BracketBounds) -> Figure:
    limits.require(result.data.k + 1, limits.PLOTTED_GROUPS, "groups to plot")
    shapes = [
        _EQUALITY,
        Element("line", _curve(result.extremal_lower), "ink", "most equal population"),
        Element("line", _curve(result.extremal), "accent", "least equal population"),
    ]
    return Figure(shapes, *_AXES, square=True, title=_title(result))


def _title(result: Bounds | BracketBounds | OuterBounds) -> str:
    ends = f"{decimal(result.lower, 4, 'down')} to {decimal(result.upper, 4, 'up')}"
    return f"{'Outer bounds' if isinstance(result, OuterBounds) else 'Gini coefficient'}: {ends}"


def with_outer_title(figure: Figure, outer: OuterBounds | None) -> Figure:
    """Return a figure with the outer bounds as its title, or unchanged if there are none.

    Outer bounds allow for the intervals that a table's printed figures stand for.
    """
    return replace(figure, title=_title(outer)) if outer else figure


def _band(polygon: Polygon) -> Element:
    points = list(zip(polygon.p, polygon.L))
    edge = [x for pair in zip(points, lowest_corners(polygon)) for x in pair]
    return Element("area", _points(edge + points[::-1]), "second", "every possible curve")


def plot_lorenz(
    table: GroupedData | Bounds | BracketData | BracketBounds, *, band: bool = False
) -> Figure:
    """Plot the Lorenz polygon, the extremal curve, and the triangles between them.

    ``band`` shades where every Lorenz curve with this table must lie.
    A table of counts has no polygon, so it gets the curves behind its two bounds.
    """
    if isinstance(table, BracketData | BracketBounds) and not band:
        return _both_ends(table if isinstance(table, BracketBounds) else bounds(table))
    result = _solved(table)
    polygon, slopes = working(result.data).polygon, solution(result).proof[0]
    triangles = _between(polygon, slopes, 1, polygon.k + 1)
    shapes = [
        _EQUALITY,
        *([_band(polygon)] if band else []),
        Element("area", triangles, "accent", "triangles, $Δ*/2$", is_opaque=True),
        *_frame(polygon, slopes, "extremal curve"),
    ]
    return Figure(shapes, *_AXES, square=True, title=_title(result))


def plot_decomposition(table: GroupedData | Bounds, j: SupportsIndex) -> Figure:
    """Plot how Lemma 4 divides a table at group j into two sub-problems, with their best slopes."""
    data = _solved(table).data
    polygon = papers_polygon(data, "the decomposition")
    j = count(j, "the group j", 1)
    if j > data.k + 1:
        raise InputError(f"the group j must be from 1 to {data.k + 1}, not {j}")
    level = polygon.beta[j]
    edges = {i: (level, level) for i in (j - 1, j) if 1 <= i <= data.k}
    pinned = Polygon(polygon.widths, polygon.means, edges=edges)
    slopes = solution(bounds(table_of(replace(working(data), scaled=pinned)))).proof[0]
    p, L = polygon.point(j)
    foot = (p - ratio(L, level), 0) if level else (0, 0)
    shapes = [
        Element(
            "dashed",
            _points([(0, 0), foot, (1, L + level * (1 - p)), (1, 1)]),
            "grey",
            f"line of group {j}",
        )
    ]
    if j > 1:
        shapes.append(
            Element("area", _between(polygon, slopes, 1, j - 1), "second", f"$Δ^({j},1)/2$")
        )
    if j <= data.k:
        right = _between(polygon, slopes, j + 1, data.k + 1)
        shapes.append(Element("area", right, "third", f"$Δ^({j},2)/2$"))
    return Figure(
        [*shapes, *_frame(polygon, slopes, "best curve of this branch")], *_AXES, square=True
    )


def _text(label: object) -> Text:
    text = str(label)
    return Text(text if len(text) <= _LONGEST_LABEL else text[: _LONGEST_LABEL - 1] + "…")


def plot_trend(results: Mapping[Any, Any], x_label: str = "year") -> Figure:
    """Plot bounds over time, from ``{year: result}`` or from ``{series: {year: result}}``."""
    if not isinstance(results, Mapping) or not results:
        raise InputError("plot_trend takes a dict from each year, or other label, to its result")
    nested = all(isinstance(x, Mapping) for x in results.values())
    series = results if nested else {"": results}
    limits.require(len(series), _MOST_SERIES, "series in one figure", "Choose some with --select.")
    labels = list(dict.fromkeys(str(label) for one in series.values() for label in one))
    limits.require(len(labels), limits.PLOTTED_GROUPS, "tables to plot")
    years = {x: found[1] for x in labels if (found := _YEAR.fullmatch(x))}
    numeric = len(years) == len(labels)
    place = {x: _float(years[x]) if numeric else float(i) for i, x in enumerate(labels)}
    shapes = []
    for (name, one), colour in zip(series.items(), cycle(("accent", "second", "third", "ink"))):
        shapes += _between_bounds(one, place, colour, name)
    every = -(-len(labels) // _MOST_TICKS)
    ticks = [] if numeric and every > 1 else [(place[x], _text(x)) for x in labels[::every]]
    return Figure(shapes, _text(x_label), "Gini coefficient", ticks=ticks)


def _between_bounds(
    one: Mapping[Any, Any], place: Mapping[str, float], colour: str, name: object
) -> list[Element]:
    """Return the shapes for one series: its lower and upper bounds, and the band between them."""
    records = sorted(zip((place[str(x)] for x in one), as_records(one)), key=lambda x: x[0])
    if not all(record.bounds for _, record in records):
        raise InputError("plot_trend needs bounds for each table; leave out those refused")
    lower, upper = (
        [(x, _float(getattr(record.bounds, side))) for x, record in records]
        for side in ("lower", "upper")
    )
    return [
        Element("area", lower + upper[::-1], colour, _text(name) or "between $GL$ and $GU$"),
        Element("marked", lower, colour),
        Element("marked", upper, colour),
    ]


def trend_of_records(records: Sequence[Record]) -> Figure:
    """Plot the bounds of labelled results over time.

    The label whose name speaks of time, or else the last label, runs along the horizontal axis. The
    other labels name the series.
    """
    records = [record for record in records if record.bounds]
    names = telling_labels([x.labels for x in records])
    if not names:
        raise InputError("a trend needs several solved tables with labels, such as --by year")
    axis = next((x for x in names if speaks_of_time(x)), names[-1])
    others = [x for x in names if x != axis and len({r.labels.get(x) for r in records}) > 1]
    series: dict[str, dict[str, Record]] = {}
    for record in records:
        one = series.setdefault(", ".join(record.labels.get(x, "") for x in others), {})
        if one.setdefault(record.labels.get(axis, ""), record) is not record:
            raise InputError("two tables have the same labels; tell them apart with --by")
    return plot_trend(series, axis)
