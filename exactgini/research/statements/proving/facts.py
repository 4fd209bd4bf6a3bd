"""What is known of Δ*: it is at least Δ at any feasible slopes, and at most D at any splits."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from ....arithmetic import ONE, Number, is_rational, minimum, ratio, total
from ....model import formulas
from ....model.polygon import Polygon, gaps_of
from ...rules import silber
from ..formula import Node, all_of, any_of, at_most
from ..generic_table import GenericTable

_PLACES = {"starts": ratio(0, 1), "middles": ratio(1, 2), "ends": ONE}


class Bound(NamedTuple):
    """``text`` names the ``formula`` for a reader."""

    text: str
    formula: Any


def listed(values: Sequence[Number]) -> str:
    return f"({', '.join(map(str, values))})"


def ceilings(table: GenericTable) -> Iterator[Bound]:
    polygon = table.polygon
    yield from (Bound("the $D$ of the statement", x) for x in table.duals)
    yield Bound("$GU~ − GL$, by Theorem 2", table.fine_gap)
    yield Bound("$1 − GL$", 1 - table.lower)
    for place, share in _PLACES.items():
        if all(map(is_rational, polygon.widths)):
            yield at_splits(table, [p + h * share for p, h in zip(polygon.p, polygon.widths)])
            continue
        sides = zip(polygon.widths, pairwise(table.gaps))
        terms = [h * h * (share**2 * a + (1 - share) ** 2 * b) for h, (a, b) in sides]
        text = f"$Σ (g_(i−1) x_i² + g_i y_i²)$ for splits at the {place} of the groups"
        yield Bound(text, total([*terms, _top(table)]))


def _top(table: GenericTable) -> Any:
    return table.polygon.widths[-1] ** 2 * table.gaps[-1]


def floors(table: GenericTable) -> Iterator[Bound]:
    yield from (Bound("the $Δ$ of the statement", x) for x in table.areas.values())
    yield Bound("$Δ$ at the slopes $β_i$", _top(table))


def further_floors(table: GenericTable) -> Iterator[Bound]:
    """They are not linear in the means."""
    means = table.polygon.means
    choices = {
        "the optimal slopes of the whole table": table.best_slopes,
        "Silber's slopes": silber(table.polygon),
        "the middle slopes": [ratio(a + b, 2) for a, b in pairwise(means)],
        "the slopes $β_2, β_2, β_4, β_4, …$": [means[i + 1 - i % 2] for i in range(table.k)],
        "the slopes $β_1, β_3, β_3, …$": [means[i + i % 2] for i in range(table.k)],
    }
    for text, slopes in choices.items():
        if table.mark or slopes is not table.best_slopes:
            yield Bound(f"$Δ$ at {text}", table.area(slopes))


def at_splits(table: GenericTable, splits: Sequence[Number]) -> Bound:
    """A ceiling that is linear in the means, if the sizes are numbers."""
    splits = [*splits[:-1], ONE]
    return Bound(f"$D$ at the splits {listed(splits)}", formulas.dual(table.polygon, splits))


def near(table: GenericTable, exact: Polygon, slopes: Sequence[Number]) -> Bound:
    """A floor that is Δ at these slopes on the table ``exact``, which has the same sizes.

    Let each slope keep its place between its two means. Then Δ_i rises with the two gaps beside
    group i, and grows in proportion with both. So it grows at least as the lesser of them does.
    """
    own = gaps_of(exact.means)
    terms = []
    for i, triangle in enumerate(formulas.triangles(exact, slopes)):
        if triangle:
            growth = [ratio(g, known) for g, known in zip(table.gaps[i : i + 2], own[i : i + 2])]
            terms.append(triangle * minimum(growth[0], growth[-1]))
    where = f"the means {listed(exact.means)} and the slopes {listed(slopes)}"
    return Bound(f"the $Δ_i$ of {where}, each scaled by its lesser gap", total(terms))


def theorem_3(table: GenericTable) -> Node:
    return Node("implies", table.condition, Node("==", table.unknown_width, table.fine_gap))


def _unknowns(name: str, count: int) -> list[Any]:
    symbols = (sympy.Dummy(f"{name}_{i}", nonnegative=True) for i in range(count))
    return [Node("symbol", label=x) for x in symbols]


def reached_by_slopes(table: GenericTable) -> Node:
    """Some feasible slopes have Δ ≥ Δ*."""
    slopes = _unknowns("slope", table.k)
    ranges = zip(slopes, pairwise(table.polygon.means))
    feasible = [x for s, (a, b) in ranges for x in (at_most(a, s), at_most(s, b))]
    return all_of([*feasible, at_most(table.unknown_width, table.area(slopes))])


def reached_by_splits(table: GenericTable) -> Node:
    """Some splits have D ≤ Δ*. They are written as reaches, with r_(i−1) + r_i ≥ h_i."""
    r = _unknowns("reach", table.k + 1)
    feasible = [at_most(h, a + b) for h, a, b in zip(table.polygon.widths, r, [*r[1:], 0])]
    cost = total(g * x * x for g, x in zip(table.gaps, r))
    return all_of([*feasible, at_most(cost, table.unknown_width)])


def optimum(table: GenericTable) -> Node:
    """Δ* = Σ λ_i h_i, by the conditions under which reaches and multipliers are both optimal."""
    widths = table.polygon.widths
    r = [*_unknowns("reach", table.k + 1), 0]
    pull = [g * x for g, x in zip(table.gaps, r)]
    conditions, multipliers = [], list[Any]()
    for h, own, (a, b) in zip(widths, pull, pairwise(r)):
        multipliers.append(own - multipliers[-1] if multipliers else own)
        is_tight = any_of([Node("==", multipliers[-1], 0), Node("==", a + b, h)])
        conditions += [at_most(0, multipliers[-1]), at_most(h, a + b), is_tight]
    value = total(x * h for x, h in zip(multipliers, widths))
    return all_of([*conditions, Node("==", table.unknown_width, value)])
