"""This module builds the pages for the verdict on a user's statement, and for a supremum."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, Any

from ...arithmetic import written
from ...arithmetic.written import Written
from ...statements.printing.claims import Wording
from ...statements.printing.conditions import ALWAYS
from ...statements.printing.notation import notation
from ...statements.printing.proofs import let, step
from ...statements.printing.refutation import table_in_words
from ...statements.supremum import Supremum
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
    runs,
)

if TYPE_CHECKING:
    from ...research.theorems.steps import ProofStep
    from ...statements.verdict import StatementVerdict

_KINDS = {"refuted": "counterexample", "checked": "conjecture", "undecided": "conjecture"}
_NEW_PARAGRAPH = ("For ", "Case ", "We show ")


def _runs(pieces: Iterable[str | Written]) -> list[Run]:
    return [x if isinstance(x, str) else Value(x) for x in written.sentence(pieces)]


def _steps(steps: Sequence[ProofStep]) -> Iterator[Block]:
    """Yield the steps of a proof as paragraphs, each ending at a formula or before a new case."""
    sentences: list[Line] = []
    for before, one in zip([None, *steps], steps):
        follows_a_heading = before and before.markup.endswith(":")
        if sentences and one.markup.startswith(_NEW_PARAGRAPH) and not follows_a_heading:
            yield Paragraph(joined(sentences, " "))
            sentences = []
        sentences.append(_runs(one.pieces))
        if one.shown:
            yield Paragraph(joined(sentences, " "))
            yield Formula("", one.shown, mark=".")
            sentences = []
    if sentences:
        yield Paragraph(joined(sentences, " "))


def _tables(wording: Wording) -> str:
    """Say which tables a statement is about, as in "n groups, for n = 2 or 3"."""
    if not wording.has_n:
        return wording.tables
    counts, equal, _ = wording.tables.removesuffix(" groups").partition(" equal")
    return f"$n${equal} groups, for $n$ = {counts}"


def _said(opening: list[Run], claim: Written) -> Iterator[Block]:
    """Yield the blocks of a sentence that starts with ``opening`` and ends with a claim.

    If the claim ends in its only formula, that formula is displayed on a line of its own.
    """
    *first, last = claim.args if claim.op == "and" and claim.args else [claim]
    if last.op == "implies" and not first:
        yield from _said([*opening, " if ", *_runs([last.args[0]]), ", then"], last.args[1])
        return
    words = [*opening, *(x for part in first for x in (" ", *_runs([part]), ", and"))]
    if last.op in ("chain", "each") and all(x.op == "words" for x in first):
        yield from (Paragraph(words), Formula("", last, mark="."))
    else:
        yield Paragraph([*words, " ", *_runs([last]), "."])


def _claim(wording: Wording) -> Iterator[Block]:
    """Yield the blocks that say which tables are meant, define the names, and state the claim."""
    formula, tables = wording.formula, _tables(wording)
    if formula is None:
        yield Paragraph(f"The function's statement holds for every table with {tables}.")
    elif not wording.definitions and formula.op != "implies":
        yield from _said([f"For every table with {tables},"], formula)
    else:
        opening = [f"Take any table with {tables}. ", *_runs(let(wording.definitions))]
        if wording.definitions:
            opening.append(" ")
        if formula.op == "implies":
            yield from _said(
                [*opening, "If ", *_runs([formula.args[0]]), ", then"], formula.args[1]
            )
        else:
            yield from _said([*opening, "Then"], formula)


def _verdict(one: StatementVerdict) -> Iterator[Block]:
    """Yield a verdict as a proposition with its proof, a counterexample, or a conjecture."""
    kind = _KINDS.get(one.status, "proposition")
    body: list[Block] = [x for wording in one.wordings for x in _claim(wording)]
    body = body or [Paragraph("The function's statement holds.")]
    lead: list[Run] = ["This claim is false: "] if one.counterexample else []
    lead += [Prose(one.docstring), " "] if one.docstring else []
    assert isinstance(body[0], Paragraph), "each claim starts with words"
    first, *rest = runs(body[0].line)
    if one.counterexample and not one.docstring and isinstance(first, str):
        first = first[0].lower() + first[1:]
    body[0] = Paragraph([*lead, first, *rest])
    if one.counterexample:
        body += _steps(one.steps)
    proof = list(_steps(one.steps[:-1])) if kind == "proposition" else []
    note = "" if one.name == "Your statement" else Text(one.name)
    yield Statement(kind, kind.title(), body, proof, note=note)
    if kind == "conjecture":
        yield from _steps(one.steps)


def _supremum(one: Supremum, style: Style) -> Iterator[Block]:
    """Yield a supremum as a proposition with its proof, called a maximum if a table reaches it."""
    subject, quantity = one.subject, _runs(["the function"])
    opening = [*_runs(let(subject.definitions)), " "] if subject.definitions else []
    opening.append(f"Over all tables with {_tables(subject)}")
    if subject.formula is None:
        opening.append(" that count")
    else:
        shown, condition = subject.formula.args
        opening += [] if condition == ALWAYS else [" for which ", *_runs([condition])]
        quantity = _runs([shown])
    is_reached = one.lower == one.upper
    opening += [f", the {'maximum' if is_reached else 'supremum'} of ", *quantity]
    body: list[Block]
    if is_reached:
        body = [Paragraph([*opening, " is"]), replace(style.formula("", one.lower), mark=".")]
    elif one.upper is None:
        body = [
            Paragraph([*opening, " is at least"]),
            replace(style.formula("", one.lower, "down"), mark="."),
        ]
        body.append(Paragraph("No upper end was proved."))
    else:
        body = [Paragraph([*opening, " lies between"]), style.formula("", one.lower, "down")]
        body.append(Paragraph("and, with decimals rounded outwards,"))
        body.append(replace(style.formula("", one.upper, "up"), mark="."))
    value = written.number(one.lower)
    witness = step(
        "argument", "The value ", value, " is reached by ", *table_in_words(one.witness), "."
    )
    yield Statement("proposition", "Proposition", body, list(_steps([witness, *one.steps])))


def several(many: Sequence[StatementVerdict | Supremum], style: Style) -> Iterator[Block]:
    """Yield the blocks that show verdicts and suprema in turn, after one paragraph of notation."""
    for one in (x for x in many if not isinstance(x, Supremum)):
        yield Aside([Paragraph([Text(one.name), f": {one.strength}."])])
    if style.notation:
        yield Paragraph(
            joined(["Notation.", *notation(x for one in many for x in one.symbols)], " ")
        )
    for each in many:
        yield from _supremum(each, style) if isinstance(each, Supremum) else _verdict(each)


def single(one: StatementVerdict | Supremum, style: Style) -> Iterator[Block]:
    """Return the blocks that show one verdict or supremum, after its notation."""
    return several([one], style)


def suprema(many: Mapping[Any, Supremum], style: Style) -> Iterator[Block]:
    """Yield a table with a row for each supremum. Ends that differ are rounded outwards."""
    rows: list[list[Line]] = []
    for label, one in many.items():
        ends = [style.number(one.lower, "down"), style.number(one.upper, "up")]
        if one.lower == one.upper:
            ends = [style.brief(one.lower)] * 2
        has_word = any(x.kind == "z3" for x in one.steps)
        basis = "none" if one.upper is None else "z3's word" if has_word else "certificate"
        rows.append([Text(label), *ends, basis])
    yield PrintedTable(["", "reached", "at most", "proof"], rows, last_is_text=True)
