"""This module builds the worked solution of one table."""

from collections.abc import Iterator
from dataclasses import dataclass

from ... import limits, quantities
from ...certificates.bracket_result import BracketBounds
from ...certificates.result import Bounds
from ...model.bracket_data import BracketData
from ...model.grouped_data import GroupedData, working
from ...solvers import bounds
from ...values import Printable
from ..document import Block, Display, Formula, Heading, Paragraph, PrintedTable, Style
from . import brackets, recursion, results

_SPLITS = (
    "The third bound, $GU~$, is the fine one of Theorem 2. The splits of the certificate are not "
    "the $z_i$ of that theorem, but any numbers of which the last is 1, and"
)
_D = "D(z) = β_1 z_1² + Σ (β_(i+1) − β_i) max((p_i − z_i)², (z_(i+1) − p_i)²)."
_LEMMA_6 = "By Lemma 6, no slopes have a $Δ$ above $D(z)$. So slopes that reach it are optimal."
_EXTREMAL = "As populations tend to this one, their Gini coefficients tend to $GU$."


@dataclass(frozen=True)
class Explanation(Printable):
    """This class holds a worked solution, which you can print, show in Jupyter, or pass to
    ``latex``.
    """

    result: Bounds | BracketBounds


def explain(data: GroupedData | BracketData) -> Explanation:
    """Return the worked solution of a table, with its certificate.

    The solution follows the paper's Algorithm 1 where that applies.
    """
    is_papers = not isinstance(data, BracketData) and working(data).scaled.is_papers_setting
    limits.require(data.k + 1, limits.EXPLAINED_GROUPS, "groups to explain", "Use bounds instead.")
    recursive = is_papers and not data.symbols
    return Explanation(bounds(data, "recursive" if recursive else "linear"))


def explanation(worked: Explanation, style: Style) -> Iterator[Block]:
    """Yield the blocks of the worked solution of one table."""
    result = worked.result
    if isinstance(result, BracketBounds):
        yield from brackets.explanation(result, style)
        return
    data = result.data
    yield Heading("The table")
    yield from results.table(data, style)
    if result.trace:
        yield from recursion.step(result.trace, style)
        if len(memo := result.trace.memo) > 1:
            yield Heading("The memo table")
            yield Paragraph(
                "$M(i, j)$ is $Δ*$ of the groups $i + 1$ to $j$, in their own coordinates."
            )
            rows = [[str(i), str(j), style.brief(x)] for (i, j), x in memo.items()]
            yield PrintedTable(["$i$", "$j$", "$M(i, j)$"], rows, 0)
    elif working(data).scaled.is_papers_setting:
        yield recursion.mirror_table(data, style)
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
    if working(data).scaled.is_papers_setting:
        yield from (Paragraph(_SPLITS), Display(_D), Paragraph(_LEMMA_6))
    yield Heading("The extremal population")
    yield Paragraph(_EXTREMAL)
    yield from results.extremal(result.extremal, style)
