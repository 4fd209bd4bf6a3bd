"""Pages for a user's own statement, and for a supremum."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from ..document import (
    Aside,
    Block,
    Formula,
    Line,
    Paragraph,
    PrintedTable,
    Prose,
    Run,
    Statement,
    Style,
    Text,
    Value,
    joined,
)
from . import results

if TYPE_CHECKING:
    from ...research.theorems.steps import ProofStep
    from ...statements.supremum import Supremum
    from ...statements.verdict import StatementVerdict
    from ...statements.wording import Wording

_SETTING = "The groups are ranked by income, no income is below 0, and no cap or edge is known."
_KINDS = {"proved up to k": "proposition", "refuted": "counterexample"}
_NEW_PARAGRAPH = ("For ", "Case ", "Take ", "We suppose")


def _runs(pieces: Sequence[Any]) -> list[Run]:
    return [x if isinstance(x, str) else Value(x) for x in pieces]


def _steps(steps: Sequence[ProofStep]) -> Iterator[Block]:
    """The steps of a proof as paragraphs, each ending at a formula or before a new case."""
    sentences: list[Line] = []
    for step in steps:
        if sentences and step.markup.startswith(_NEW_PARAGRAPH):
            yield Paragraph(joined(sentences, " "))
            sentences = []
        sentences.append(_runs(step.pieces))
        if step.formula is not None:
            yield Paragraph(joined(sentences, " "))
            yield Formula("", step.formula, mark=".")
            sentences = []
    if sentences:
        yield Paragraph(joined(sentences, " "))


def _meanings(definitions: Sequence[Any], notation: Sequence[str]) -> Paragraph:
    return Paragraph(joined([_SETTING, *notation, *map(_runs, definitions)], " "))


def _claim(wordings: Sequence[Wording], opening: str) -> Iterator[Block]:
    for tables, formula, definitions, _ in wordings:
        if formula is None:
            yield Paragraph(f"{opening} every table with {tables}, the statement holds.")
            continue
        yield Paragraph(f"{opening} every table with {tables},")
        yield Formula("", formula, mark=".")
        if definitions:
            yield Paragraph(["Here ", *joined(map(_runs, definitions), " And ")])


def verdict(one: StatementVerdict, style: Style) -> Iterator[Block]:
    """A proposition with its proof, a counterexample with its table, or a conjecture."""
    kind = _KINDS.get(one.status, "conjecture")
    yield Aside([Paragraph([Text(one.name), f": {one.strength}."])])
    body: list[Block] = []
    if one.docstring:
        body.append(
            Paragraph(["The claim is: " if one.counterexample else "", Prose(one.docstring)])
        )
    body += _claim(one.wordings, "It is false that for" if one.counterexample else "For")
    proof: list[Block] = []
    if one.counterexample:
        body += [*_steps(one.steps), *results.table(one.counterexample, style)]
    elif kind == "proposition":
        proof = list(_steps(one.steps[:-1]))
    body.append(_meanings([], one.meanings))
    note = "" if one.name == "Your statement" else Text(one.name)
    yield Statement(kind, kind.title(), body, proof, note=note)
    if kind == "conjecture":
        yield from _steps(one.steps)


def _witness(one: Supremum) -> list[Run]:
    sizes, means = (joined(map(Value, x)) for x in (one.witness.population, one.witness.means))
    return ["The sizes ", *sizes, " with the means ", *means, " reach the lower end."]


def _given(one: Supremum) -> list[Run]:
    hypothesis = one.subject.hypothesis
    if hypothesis is None:
        return [" that meet the hypothesis"]
    return [] if str(hypothesis) == "True" else [" and ", Value(hypothesis)]


def supremum(one: Supremum, style: Style) -> Iterator[Block]:
    """A supremum as a proposition with its proof."""
    tables, formula, _, definitions, notation = one.subject
    if one.upper is None:
        answer = " is at least"
    else:
        answer = " is" if one.lower == one.upper else " lies between"
    quantity: Run = "the quantity" if formula is None else Value(formula)
    over = [f"Over all tables with {tables}", *_given(one)]
    body: list[Block] = [Paragraph([*over, ", the supremum of ", quantity, answer])]
    body.append(style.formula("", one.lower))
    if one.upper is not None and one.upper != one.lower:
        body[-1] = style.formula("", one.lower, "down")
        body += [
            Paragraph("and, with decimals rounded outwards,"),
            style.formula("", one.upper, "up"),
        ]
    if one.upper is None:
        body.append(Paragraph("No upper end was proved."))
    body.append(_meanings(definitions, notation))
    yield Statement(
        "proposition", "Proposition", body, [Paragraph(_witness(one)), *_steps(one.steps)]
    )


def suprema(many: Mapping[Any, Supremum], style: Style) -> Iterator[Block]:
    """A row for each. Ends that differ are rounded outwards."""
    rows: list[list[Line]] = []
    for label, one in many.items():
        ends = [style.number(one.lower, "down"), style.number(one.upper, "up")]
        if one.lower == one.upper:
            ends = [style.brief(one.lower)] * 2
        has_word = any(step.kind == "z3" for step in one.steps)
        basis = "none" if one.upper is None else "z3's word" if has_word else "certificate"
        rows.append([Text(label), *ends, basis])
    yield PrintedTable(["", "reached", "at most", "proof"], rows, last_is_text=True)
