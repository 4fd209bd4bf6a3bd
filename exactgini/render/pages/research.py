"""This module builds the pages for rules that choose slopes, and for the audit of the paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import groupby
from typing import TYPE_CHECKING

from ...arithmetic import INFINITY, decimal
from ..document import (
    Block,
    CaseList,
    Digits,
    Formula,
    Heading,
    Line,
    Paragraph,
    PrintedTable,
    Style,
    Text,
    Value,
    joined,
)
from . import results

if TYPE_CHECKING:
    from ...research.failure_ranges import FailureRange
    from ...research.paper.audit import Audit
    from ...research.rules import RuleOutcome


def outcome(one: RuleOutcome, style: Style) -> Iterator[Block]:
    """Yield the blocks that show a rule's outcome on one table.

    If a population is known whose Gini coefficient exceeds the rule's value, it is shown too.
    """
    yield Paragraph([Text(one.rule), " does not give a valid bound in general. On the table"])
    yield from results.table(one.data, style)
    if one.data.symbols:
        for i, slope in enumerate(one.slopes, 1):
            yield Formula(f"β*_{i}", slope)
        yield Formula("Δ", one.delta)
        return
    best = one.optimal
    rows: list[list[Line]] = [
        [name, joined(map(style.brief, slopes)), style.brief(delta), style.number(value)]
        for name, slopes, delta, value in (
            ("rule (not a bound)", one.slopes, one.delta, one.claimed),
            ("optimal", best.slopes, best.delta, best.upper),
        )
    ]
    yield PrintedTable(["", "slopes $β*$", "$Δ$", "$GL + Δ$"], rows, 2)
    if not one.fails:
        yield Paragraph("On this table the rule happens to reach the optimum.")
        return
    yield Paragraph(["The rule falls short by ", style.brief(one.shortfall), "."])
    if one.witness:
        yield Paragraph(
            [
                "These ",
                Value(one.witness.size),
                " people have that table, and a Gini coefficient $G$ above the rule's ",
                style.number(one.claimed),
                ".",
            ]
        )
        yield from results.finite(one.witness, style)


def failure(family: FailureRange, style: Style) -> Iterator[Block]:
    """Yield the blocks that say where in a family of tables a rule fails."""
    data = family.data
    points = joined(Value((data.p[i], data.L[i])) for i in range(1, data.k + 1))
    yield Paragraph(
        [Text(family.rule), ", which is not a valid bound, on the Lorenz points ", *points, ":"]
    )
    if not hasattr(family.where, "is_empty"):
        yield from _failures(family)
        return
    yield Formula("Δ* − Δ", family.shortfall)
    if family.where.is_empty:
        yield Paragraph("It is right for every value.")
    else:
        yield Paragraph(
            ["It fails exactly for ", Value(data.symbols[0]), " in ", Value(family.where), "."]
        )


def _failures(family: FailureRange) -> Iterator[Block]:
    from .closed_forms import where

    start = "Suppose that $0 < β_1 < β_2 < …$. Then it" if family.assumes_no_ties else "It"
    if not family.failures:
        yield Paragraph(f"{start} is always right.")
        return
    yield Paragraph(f"{start} fails exactly in these cases, and by this much.")
    yield CaseList("Δ* − Δ", [([x], conditions) for x, conditions in family.failures])
    if family.letters:
        yield Paragraph(where(family.letters))


def audit(report: Audit, style: Style) -> Iterator[Block]:
    """Yield the blocks that compare the paper's printed numbers with the recomputed ones."""
    counts = Counter(comparison.verdict for comparison in report.comparisons)
    yield Heading("Shi and Zhang, recomputed in exact arithmetic")
    yield Paragraph(
        f"The {len(report.comparisons)} numbers of Section 5 and Tables 3 and 4 are set beside "
        "their exact values, from the inputs as printed. The paper's theorems and counterexamples "
        "stand; the few differences are accounted for below."
    )
    yield PrintedTable(["verdict", "numbers"], [[verdict, str(n)] for verdict, n in counts.items()])
    titles = {"urban": "Table 3", "rural": "Table 4"}
    for title, group in groupby(report.comparisons, lambda c: titles.get(c.source[:5]) or c.source):
        rows: list[list[Line]] = [
            [
                c.quantity if c.source == title else f"{c.source}, {c.quantity}",
                f"${c.printed}$",
                style.brief(c.exact) if c.exact is not INFINITY else Value(c.exact),
                c.verdict,
            ]
            for c in group
        ]
        yield Heading(title)
        yield PrintedTable(["quantity", "printed", "exact", "verdict"], rows, last_is_text=True)
    yield from _differences(report, style)
    for title, one, family in report.counterexamples:
        yield Heading(f"{title} as a counterexample")
        yield from outcome(one, style)
        yield from failure(family, style)
    yield Heading("Small repairs to the text")
    for finding in report.findings:
        shown = joined(([label, ": ", results.figure(x)] for label, x in finding.evidence), "; ")
        yield Paragraph(
            [f"{finding.where}. {finding.text}", *([" Computed: ", *shown, "."] if shown else [])]
        )


def _differences(report: Audit, style: Style) -> Iterator[Block]:
    """Yield the sections that explain where the paper's numbers differ from the recomputed ones."""
    from ...research.paper import CORRECTED_MEAN, printed_tables

    first = printed_tables("china-rural")[2008][1][0]
    yield Heading("Rural 2008")
    yield Paragraph(
        f"Table 2 prints {first} for group 1. Table 4 agrees with {CORRECTED_MEAN}, so that "
        "is likely a misprint. The yearbook itself was not consulted."
    )
    yield PrintedTable(
        ["quantity", "printed", f"from {first}", f"from {CORRECTED_MEAN}"],
        [[name, Digits(text), *map(style.number, both)] for name, text, *both in report.rural_2008],
    )
    yield Heading("Differences in the last digit")
    yield Paragraph(
        "Each row of proportions sums to 1, rounds to the printed row and gives the printed bound. "
        "So these differences are what unrounded proportions would cause."
    )
    rows: list[list[Line]] = [
        [
            f"{p.source}, {p.quantity}",
            Digits(p.printed),
            Style(style.digits + 2, style.exact).number(p.exact),
            joined((Digits(decimal(x)) for x in p.proportions), " "),
        ]
        for p in report.proportions
    ]
    yield PrintedTable(["bound", "printed", "reached", "proportions"], rows, last_is_text=True)
