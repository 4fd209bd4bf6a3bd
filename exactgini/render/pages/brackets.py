"""This module builds the pages for the bounds of tables that count the people in income
brackets.
"""

from collections.abc import Iterator

from ...arithmetic import public
from ...certificates.bracket_result import BracketBounds, ends
from ...model.bracket_data import pieces
from ..document import Block, Heading, Line, Paragraph, PrintedTable, Style, Value
from . import results

OPEN_TOP = (
    "the upper bound is 1, since a vanishing few in the top bracket may own nearly everything; "
    "the overall mean, the top bracket's mean or a cap would narrow it"
)


def bounds(result: BracketBounds, style: Style) -> Iterator[Block]:
    yield from results.given(result.data, style)
    yield from _optimum(result, style)


def _optimum(result: BracketBounds, style: Style) -> Iterator[Block]:
    yield from results.headline(result, style)
    if ends(result)["upper"].escapes:
        yield Paragraph(f"Here {OPEN_TOP}.")
    if result.data.k < results.MOST_LISTED:
        yield from _certificate(result)
    yield results.attainment(result)


def _certificate(result: BracketBounds) -> Iterator[Block]:
    """Yield the blocks that show the certificate for a table of counts.

    The values are always exact, since a rounded certificate would prove nothing.
    """
    own, (lower, upper) = pieces(result.data), ends(result).values()
    yield Paragraph(
        "The certificate: means that reach each bound, and for each bracket a number $λ$ that "
        "shows that no others go further."
    )
    columns: list[list[Line]] = [list(map(str, own.groups))]
    for end in (lower, upper):
        levels = {j: x for budget, x in zip(own.budgets, end.multipliers) for j in budget.pieces}
        columns.append([Value(public(x)) for x in end.means])
        columns[-1][-1] = "all income" if end.escapes else columns[-1][-1]
        columns.append([Value(public(levels.get(j, end.bound))) for j in range(len(own.groups))])
    header = ["bracket", "mean for $GL$", "$λ$ for $GL$", "mean for $GU$", "$λ$ for $GU$"]
    yield PrintedTable(header, list(zip(*columns)), 0)


def explanation(result: BracketBounds, style: Style) -> Iterator[Block]:
    """Yield the blocks of the worked solution of a table of counts."""
    yield Heading("The table")
    yield from results.counts(result.data, style)
    yield Heading("The method")
    yield Paragraph(
        "Start everyone at the bottom of their bracket. Income given at the rank $p$ draws the "
        "Gini coefficient towards $2p − 1$. So for $GL$ raise whole brackets from the poorest up, "
        "and for $GU$ raise people from the richest down. Stop when a known mean is reached, or "
        "else when more would not help. A median parts its bracket in two."
    )
    yield Heading("The optimum")
    yield from _optimum(result, style)
    yield Heading("The most equal population")
    yield from results.extremal(result.extremal_lower, style)
    yield Heading("The least equal population")
    yield from results.extremal(result.extremal, style)
