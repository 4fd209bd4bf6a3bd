"""This module builds an appendix of the theorems: definitions, statements, proofs and what was
checked.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING

from ..document import (
    Aside,
    Block,
    Code,
    Display,
    Formula,
    Heading,
    Line,
    Paragraph,
    PrintedTable,
    Reference,
    Run,
    Statement,
    Style,
    Text,
)

if TYPE_CHECKING:
    from ...research.theorems.steps import ProofStep
    from ...research.theorems.verdicts import Verdict, Verdicts

_NUMBERED = r"(Theorem|Lemma|Algorithm|Example) \d(?:\.\d)?"
_MENTION = re.compile(rf"({_NUMBERED}|certificate inequality|(?:population|widest) bounds)")
_INTRODUCTION = (
    "Results that name Shi and Zhang are from their paper, arXiv:1305.4896. The others are not "
    "in it. Unless a statement says otherwise, no income is below 0 and nothing else is known."
)
Known = Mapping[str, Statement]
"""Maps the lower-case name of each statement made so far to the statement."""


def _with_references(text: str, known: Known) -> list[Run]:
    found: list[Run] = []
    for i, part in enumerate(_MENTION.split(text)):
        if i % 3 == 1 and part.lower() in known:
            is_numbered = part[0].isupper()
            found.append(Reference.to(known[part.lower()], part, replaces=is_numbered))
        elif i % 3 != 2:
            found.append(part)
    return found


def _text(markup: str, known: Known) -> list[Block]:
    parts = enumerate(markup.split("\n"))
    return [Display(x) if i % 2 else Paragraph(_with_references(x, known)) for i, x in parts]


def _written(one: Verdict) -> list[ProofStep]:
    return [step for step in one.steps if step.kind not in ("checked", "formal")]


def _proof(one: Verdict, known: Known) -> Iterator[Block]:
    """Yield a claim's proof as paragraphs, each ending at a formula."""
    sentences: list[str] = []
    for step in _written(one):
        sentences.append(f"(FAILS) {step.markup}" if step.holds is False else step.markup)
        if step.formula is not None:
            yield from _text(" ".join(sentences), known)
            yield Formula(step.name, step.formula, mark=".")
            sentences = []
    if sentences:
        yield from _text(" ".join(sentences), known)


def _statement(one: Verdict, known: Known) -> Statement:
    kind, note = "proposition", one.name
    if numbered := re.fullmatch(_NUMBERED, one.name):
        kind = numbered[1].lower().replace("algorithm", "theorem")
        note = f"Shi and Zhang, {one.name}"
    label = "exactgini:" + re.sub(r"\W", "-", one.name.lower())
    body, proof = _text(one.markup, known), list(_proof(one, known))
    return Statement(kind, one.name, body, proof, label, note)


def _appendix(
    many: Sequence[Verdict], known: dict[str, Statement], style: Style
) -> Iterator[Block]:
    """Yield each claim with its proof, and each definition before the first claim that needs it."""
    defined: set[str] = set()
    for one in many:
        for title, text in one.notation if style.notation else ():
            if title not in defined:
                defined.add(title)
                yield Statement("definition", title, _text(text, known), note=title)
        known[one.name.lower()] = _statement(one, known)
        yield known[one.name.lower()]


def _run(many: Sequence[Verdict], known: Known) -> Iterator[Block]:
    """Yield the section that says what was checked for each claim when the claims were verified."""
    yield Heading("What this run checked")
    rows: list[list[Line]] = []
    for one in many:
        steps = [step.holds for step in _written(one) if step.holds is not None]
        name = Reference.to(known[one.name.lower()], one.name, replaces=False)
        rows.append([name, one.status, f"{sum(steps)} of {len(steps)}", f"{one.instances:,}"])
    yield PrintedTable(["claim", "status", "steps of algebra", "exact tables"], rows, 2)
    yield Paragraph(
        "The algebra is checked symbolically, and the library's formulas on the tables. "
        + _on_coq(many)
    )
    for one in many:
        for step in one.steps:
            if step.kind == "checked" and not step.holds:
                yield Paragraph([Text(one.name), f": {step.markup}"])
    if proved := [text for one in many if one.status == "proved" for _, text in one.formal]:
        yield Paragraph("Coq proved this, with the definitions of Statements.v:")
        yield Code("\n".join(proved))


def _on_coq(many: Sequence[Verdict]) -> str:
    """Return the sentences that say whether Coq checked the claims.

    The last step of every verdict ends in the same words, so those of the first verdict are used.
    """
    whole = many[0].steps[-1].markup
    if len(many) == 1:
        return whole
    return "Each has a formal proof in Theorems.v. " + whole.partition("Theorems.v. ")[2]


def verdict(one: Verdict, style: Style) -> Iterator[Block]:
    """Yield the blocks that show one claim with its definitions and its proof."""
    known: dict[str, Statement] = {}
    yield Aside([Paragraph(f"{one.name}: {one.strength}.")])
    yield from _appendix([one], known, style)
    texts = [one.markup, *(step.markup for step in _written(one))]
    if cited := dict.fromkeys(x[0] for text in texts for x in _MENTION.finditer(text)):
        names = ", ".join(x if x[0].isupper() else f"the {x}" for x in cited)
        yield Paragraph(
            f"This relies on: {names}. The numbers are those of Shi and Zhang, and the whole "
            "appendix, from verify without a name, has each with its proof."
        )
    yield from _run([one], known)


def verdicts(many: Verdicts, style: Style) -> Iterator[Block]:
    ordered, known = sorted(many, key=lambda one: one.place), dict[str, Statement]()
    yield Aside([Paragraph(_count(many))])
    yield Heading("Bounds on the Gini coefficient from grouped data")
    yield Paragraph(_INTRODUCTION)
    yield from _appendix(ordered, known, style)
    yield from _run(ordered, known)


def _count(many: Sequence[Verdict]) -> str:
    statuses = [one.status for one in many]
    parts = (f"{statuses.count(x)} {x}" for x in dict.fromkeys(statuses))
    return f"{len(many)} claims: {', '.join(parts)}."


def summary(many: Sequence[Verdict]) -> Iterator[Block]:
    yield PrintedTable(["claim", "strength"], [[one.name, one.strength] for one in many], 2)
