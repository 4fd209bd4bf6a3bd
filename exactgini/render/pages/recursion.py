"""This module shows the paper's Algorithm 1 worked on one table, in the paper's own symbols."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from ... import quantities
from ...arithmetic import written
from ...arithmetic.written import Written, letter
from ...model import formulas
from ...model.affine import AffineMap
from ...model.grouped_data import GroupedData, working
from ...solvers.recursive_trace import Branch, Step
from ..document import Block, Formula, Heading, Paragraph, PrintedTable, Run, Style, Value, joined
from . import results

_MOST_IN_FULL = 5
"""For a table with more groups than this, only the sub-tables of the best branch are worked out."""
_LEMMAS = (
    "Branch $j$ sets each slope beside group $j$ to $β_j$. By Lemma 4, $Δ$ then falls into a part "
    "left of group $j$ and a part right of it. By Lemma 5, a map with the determinant $det_(j,1)$ "
    "or $det_(j,2)$ turns each part into a smaller table, whose $Δ*$ is $(Δ′^(j,1))*$ or "
    "$(Δ′^(j,2))*$. So"
)
_WITHOUT_AREA = "where a part that has no groups, or no area, counts as 0."


def mirror_table(data: GroupedData, style: Style) -> PrintedTable:
    """Return a table of the Lorenz points and the values that the condition of Theorem 3 needs."""
    points = list(data.p)[1:], list(data.L)[1:]
    columns = *points, data.beta, quantities.z(data), quantities.w(data)
    rows = zip(*columns, [*quantities.B(data), None])
    cells = [[str(i), *map(style.brief, row)] for i, row in enumerate(rows, 1)]
    return PrintedTable(["$i$", "$p_i$", "$L(p_i)$", "$β_i$", "$z_i$", "$w_i$", "$B_i$"], cells, 0)


def _groups(one: Step) -> str:
    first, last = one.groups[0], one.groups[-1]
    return f"group {first}" if first == last else f"groups {first} to {last}"


def _figure(x: Any, style: Style) -> Written:
    """Return a number for an equation: exact if it is a short fraction, and else rounded."""
    if getattr(x, "is_Rational", False):
        x = Fraction(int(x.p), int(x.q))
    if isinstance(x, int | Fraction) and isinstance(style.brief(x), Value):
        return written.number(x)
    return Written("tag", label=str(style.rounded(x)))


def _has_digits(x: Written) -> bool:
    return x.op == "tag" or any(map(_has_digits, x.args))


def _equation(name: str, *sides: Written) -> Formula:
    """Return the chain name = … = …, with ≈ beside any rounded figure, and no side twice."""
    parts: list[Any] = [letter(name)]
    for side in dict.fromkeys(sides):
        parts += ["≈" if _has_digits(side) or _has_digits(parts[-1]) else "=", side]
    return Formula("", written.chain(*parts), mark=".")


def _sides(one: Branch) -> Iterator[tuple[int, AffineMap[Any], Step]]:
    """Yield the number, the map and the smaller table of each side of a branch that has an area.

    The left side has the number 1, and the right side 2.
    """
    for number, mapping, side in ((1, one.left_map, one.left), (2, one.right_map, one.right)):
        if mapping and side:
            yield number, mapping, side


def branch(one: Branch, style: Style) -> Iterator[Block]:
    """Yield the blocks that show one branch of Algorithm 1.

    The equation of Lemmas 4 and 5 comes first, and then the map and the smaller table of each side.
    """
    pairs: list[Any] = [(side.value, mapping.determinant) for _, mapping, side in _sides(one)]
    quotients = (Written("/", (_figure(a, style), _figure(b, style))) for a, b in pairs)
    parts = (_figure(a / b, style) for a, b in pairs)
    yield Paragraph(f"Branch $j = {one.j}$ gives")
    value = _figure(one.value, style)
    yield _equation(f"(Δ^({one.j}))*", written.added(quotients), written.added(parts), value)
    for number, mapping, side in _sides(one):
        where, name = "left" if number == 1 else "right", f"(Δ′^({one.j},{number}))*"
        start = f"The {where} map, of {_groups(side)}, has the determinant "
        yield Paragraph([start, style.brief(mapping.determinant), ":"])
        yield from results.affine_map(mapping, style)
        points = zip(list(side.data.p)[1:], list(side.data.L)[1:])
        listed: list[list[Run]] = [["(", *joined(map(style.brief, x)), ")"] for x in points]
        reason = "That is one group, so" if not side.data.k else "For this table"
        points_are = "It gives the Lorenz points " if side.data.k else "It gives the Lorenz point "
        words = [points_are, *joined(listed), ". "]
        yield Paragraph([*words, f"{reason} ${name}$ is ", style.brief(side.value), "."])


def _by_theorem_3(one: Step, style: Style) -> Iterator[Block]:
    """Yield the blocks that give Δ* as a sum of triangles, where Theorem 3's condition holds."""
    slopes = joined(map(style.brief, one.slopes))
    start = "The condition $β_i < B_i < β_(i+1)$ holds. By Theorem 3 the best slopes are the $B_i$"
    yield Paragraph([f"{start}, here ", *slopes, ". At these the terms $Δ_i$ add up to"])
    terms = (_figure(x, style) for x in quantities.delta_terms(one.data, one.slopes))
    yield _equation("Δ*", written.added(terms), _figure(one.value, style))


def _by_theorem_4(one: Step, style: Style, is_first: bool) -> Iterator[Block]:
    """Yield the blocks for each branch and their maximum, where Theorem 3's condition fails."""
    failing = formulas.first_violation(working(one.data).polygon)
    start = f"The condition $β_i < B_i < β_(i+1)$ fails at $i = {failing}$, so Theorem 4 applies."
    yield Paragraph(f"{start} {_LEMMAS}" if is_first else start)
    if is_first:
        parts = (Written("/", (letter(f"(Δ′^(j,{i}))*"), letter(f"det_(j,{i})"))) for i in (1, 2))
        yield Formula("", written.chain(letter("(Δ^(j))*"), "=", written.added(parts)), mark=",")
        yield Paragraph(_WITHOUT_AREA)
    for each in one.branches:
        yield from branch(each, style)
    yield Paragraph("By Theorem 4, $Δ*$ is the maximum over the branches:")
    values = tuple(_figure(x.value, style) for x in one.branches)
    yield _equation("Δ*", Written("max", values), _figure(one.value, style))
    slopes = joined(map(style.brief, one.slopes))
    yield Paragraph([f"Branch $j = {one.winner}$ reaches it, at the slopes ", *slopes, "."])


def step(one: Step, style: Style) -> Iterator[Block]:
    """Yield the blocks for one call of Algorithm 1, then for its recursive calls, once each."""
    waiting = [one]
    for own in waiting:
        yield Heading(f"Algorithm 1 on {_groups(own)}")
        if not own.data.k:
            yield Paragraph("A single group has $Δ* = 1$.")
            continue
        if own is not one:
            yield Paragraph("This is the mapped table, whose groups are numbered from 1 again.")
        yield mirror_table(own.data, style)
        if own.winner is None:
            yield from _by_theorem_3(own, style)
            continue
        yield from _by_theorem_4(own, style, is_first=own is one)
        is_small = len(one.groups) <= _MOST_IN_FULL
        worked = own.branches if is_small else [own.branches[own.winner - 1]]
        sides = (side for x in worked for _, _, side in _sides(x) if side.data.k)
        waiting += [x for x in sides if x.groups not in [y.groups for y in waiting]]
