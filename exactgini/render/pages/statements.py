"""Pages for a user's own statement, and for a supremum."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import TYPE_CHECKING

from ..document import Block, Formula, Paragraph, Run, Style, Text, Value, joined

if TYPE_CHECKING:
    from ...research.statements.supremum import Supremum
    from ...research.theorems.steps import ProofStep
    from ...research.theorems.verdicts import Verdict

_LONGEST_CERTIFICATE = 400
"""In operations."""


def verdict(one: Verdict, style: Style) -> Iterator[Block]:
    yield Paragraph([Text(one.name), f": {one.strength}."])
    if not one.formulas or one.markup != str(one.formulas[-1][1]):
        yield Paragraph(Text(one.markup))
    for tables, formula in one.formulas:
        yield Paragraph(f"For {tables} it says:" if tables else "It says:")
        yield Formula("", formula)
    yield Paragraph(one.setting)
    yield from _steps(one.steps)


def _steps(steps: Sequence[ProofStep]) -> Iterator[Block]:
    """Sentences run on until a formula is shown."""
    sentences: list[str] = []
    for i, step in enumerate(steps):
        if sentences and step.markup.startswith(("For ", "It was ")):
            yield Paragraph(" ".join(sentences))
            sentences = []
        sentences.append(step.markup)
        if step.formula is None:
            continue
        if step.formula.count_ops() > _LONGEST_CERTIFICATE:
            sentences.append(f"It is too long to print, and is kept as steps[{i}].formula.")
            continue
        yield Paragraph(" ".join(sentences))
        yield Formula("", step.formula)
        sentences = []
    if sentences:
        yield Paragraph(" ".join(sentences))


def supremum(one: Supremum, style: Style) -> Iterator[Block]:
    subject: Run = "the quantity" if one.formula is None else Value(one.formula)
    given: list[Run] = [] if one.hypothesis is None else [", given ", Value(one.hypothesis), ","]
    if one.upper is None:
        answer = " is at least this. No upper end was proved."
    else:
        answer = " is this." if one.lower == one.upper else " lies between these."
    yield Paragraph(["The supremum of ", subject, *given, answer])
    yield style.formula("", one.lower, "down")
    if one.upper is not None and one.upper != one.lower:
        yield style.formula("", one.upper, "up")
    sizes, means = (joined(map(Value, x)) for x in (one.witness.population, one.witness.means))
    yield Paragraph(["The sizes ", *sizes, " with the means ", *means, " reach the lower end."])
    yield Paragraph(one.setting)
    yield from _steps(one.steps)
