"""The worked solution of one table."""

from collections.abc import Iterator
from dataclasses import dataclass

from ... import limits, quantities
from ...certificates.bracket_result import BracketBounds
from ...certificates.result import Bounds
from ...model import formulas
from ...model.bracket_data import BracketData
from ...model.grouped_data import GroupedData, working
from ...solvers import bounds
from ...solvers.recursive_trace import Branch, Step
from ...values import Printable
from ..document import Block, Formula, Heading, Line, Paragraph, PrintedTable, Style, joined
from . import brackets, results


@dataclass(frozen=True)
class Explanation(Printable):
    """A worked solution. Print it, show it in Jupyter, or pass it to ``latex``."""

    result: Bounds | BracketBounds


def explain(data: GroupedData | BracketData) -> Explanation:
    """The whole solution of a table: by Algorithm 1 where that applies, with its certificate."""
    is_papers = not isinstance(data, BracketData) and working(data).scaled.is_papers_setting
    limits.require(data.k + 1, limits.EXPLAINED_GROUPS, "groups to explain", "Use bounds instead.")
    recursive = is_papers and not data.symbols
    return Explanation(bounds(data, "recursive" if recursive else "linear"))


def explanation(worked: Explanation, style: Style) -> Iterator[Block]:
    """The worked solution of one table."""
    result = worked.result
    if isinstance(result, BracketBounds):
        yield from brackets.explanation(result, style)
        return
    data = result.data
    yield Heading("The table")
    yield from results.table(data, style)
    if result.trace:
        yield from step(result.trace, style)
        if len(memo := result.trace.memo) > 1:
            yield Heading("The memo table")
            yield Paragraph(
                "$M(i, j)$ is $Δ*$ of the groups $i + 1$ to $j$, in their own coordinates."
            )
            rows = [[str(i), str(j), style.brief(x)] for (i, j), x in memo.items()]
            yield PrintedTable(["$i$", "$j$", "$M(i, j)$"], rows, 0)
    elif working(data).scaled.is_papers_setting:
        yield _mirror_table(data, style)
        yield Paragraph("The condition of Theorem 3 is:")
        yield Formula("", quantities.condition(data))
    else:
        yield Paragraph(
            "Algorithm 1 covers a floor of 0 with no cap and no edges, so the linear method "
            "solves this table."
        )
    yield Heading("The optimum")
    if data.symbols:
        from ...solvers.closed_forms.result import ClosedForm
        from . import closed_forms

        assert isinstance(result, ClosedForm)
        yield from closed_forms.bounds(result, style)
        return
    yield from results.bounds(result, style)
    yield Heading("The extremal population")
    yield from results.extremal(result.extremal, style)


def _mirror_table(data: GroupedData, style: Style) -> PrintedTable:
    columns = data.beta, quantities.z(data), quantities.w(data), [*quantities.B(data), None]
    rows = [[str(i), *map(style.brief, row)] for i, row in enumerate(zip(*columns), 1)]
    return PrintedTable(["$i$", "$β_i$", "$z_i$", "$w_i$", "$B_i$"], rows, 0)


def _name(one: Step) -> str:
    first, last = one.groups[0], one.groups[-1]
    return f"group {first}" if first == last else f"groups {first} to {last}"


def step(one: Step, style: Style) -> Iterator[Block]:
    """One call of Algorithm 1 with all its branches, and then the calls of the winning branch."""
    yield Heading(f"Algorithm 1 on {_name(one)}")
    if not one.data.k:
        yield Paragraph("A single group has $Δ* = 1$.")
        return
    yield _mirror_table(one.data, style)
    if one.winner is None:
        yield Paragraph(
            [
                "The condition $β_i < B_i < β_(i+1)$ holds. By Theorem 3, $β*_i = B_i$ "
                "and $Δ*$ is ",
                style.brief(one.value),
                ".",
            ]
        )
        return
    failing = formulas.first_violation(working(one.data).polygon)
    yield Paragraph(
        f"The condition $β_i < B_i < β_(i+1)$ fails at $i = {failing}$. By Theorem 4, $Δ*$ is the "
        "greatest of the branches, each with $β*_(j−1) = β*_j = β_j$."
    )
    for each in one.branches:
        yield from branch(each, style)
    slopes = joined(map(style.brief, one.slopes))
    yield Paragraph(
        [
            f"Branch {one.winner} is the best: $Δ*$ is ",
            style.brief(one.value),
            ", at the slopes ",
            *slopes,
            ".",
        ]
    )
    best = one.branches[one.winner - 1]
    for side in (best.left, best.right):
        if side and side.data.k:
            yield from step(side, style)


def branch(one: Branch, style: Style) -> Iterator[Block]:
    """One branch of the recursion, with the maps of its two sides."""
    yield Paragraph([f"Branch {one.j}: $(Δ^({one.j}))*$ is ", style.brief(one.value), "."])
    for where, mapping, side in (
        ("Left", one.left_map, one.left),
        ("Right", one.right_map, one.right),
    ):
        if mapping and side:
            text: Line = [
                f"{where}, {_name(side)}: $Δ′*$ is ",
                style.brief(side.value),
                ", over the determinant ",
                style.brief(mapping.determinant),
                " of the map",
            ]
            yield Paragraph(text)
            yield from results.affine_map(mapping, style)
