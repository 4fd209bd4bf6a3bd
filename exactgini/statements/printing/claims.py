"""This module prepares the statement of a theorem for a reader."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from typing import NamedTuple

from ...arithmetic.written import Pieces, Written
from ..arguments import all_in_words, sizes_in_words
from ..checking.formula import TRUE, Node, all_of, implies
from ..checking.second_tables import is_validity
from ..checking.table import Shape
from .names import Names, TooLong
from .several_shapes import Differs, Sample, common


class Wording(NamedTuple):
    """This class holds a statement as it is printed.

    ``tables`` says in words which tables the statement is about. ``formula`` is None if there is
    none or it is too long to print. ``definitions`` explains the names that were made up for the
    formula.
    """

    tables: str
    formula: Written | None
    definitions: tuple[Pieces, ...]
    stated: tuple[tuple[Shape, Node | None], ...]
    """Lists each shape of table that the wording covers, with the formula that is shown."""
    has_n: bool = False
    """Tells whether the formula needs the letter n for the number of groups."""


def premises_and_end(claim: Node) -> tuple[list[Node], Node]:
    """Split a claim into the list of its premises and its conclusion."""
    if claim.op != "implies":
        return [], claim
    more, end = premises_and_end(claim.args[1])
    return [*_each(claim.args[0]), *more], end


def _each(premise: Node) -> Iterator[Node]:
    """Yield the parts of a premise, so that each "this table is valid" is a part of its own."""
    if premise.op == "and" and any(map(_has_validity, premise.args)):
        for x in premise.args:
            yield from _each(x)
    else:
        yield premise


def _has_validity(x: Node) -> bool:
    return is_validity(x) or (x.op == "and" and any(map(_has_validity, x.args)))


def tidied(claims: Sequence[Node]) -> list[Node]:
    """Return the claims without any premise "this table is valid" that an earlier claim shows."""
    shown: dict[Node, set[Node]] = {}
    found = []
    for claim in claims:
        premises, end = premises_and_end(claim)
        kept = [x for x in premises if not (x in shown and shown[x] <= set(premises))]
        if is_validity(end):
            shown[end] = set(kept)
        found.append(claim if kept == premises else implies(all_of(kept), end))
    return found


def _to_show(formula: Node) -> Node:
    """Return a theorem's formula with its claims ``tidied`` and grouped by their premises."""
    hypothesis, claims = formula.args if formula.op == "implies" else (TRUE, formula)
    by_premise: dict[Node, list[Node]] = {}
    for claim in tidied(claims.args):
        premises, end = premises_and_end(claim)
        by_premise.setdefault(all_of(premises), []).append(end)
    if len(by_premise) == 1:
        ((premise, ends),) = by_premise.items()
        return implies(all_of([hypothesis, premise]), all_of(ends))
    return implies(hypothesis, all_of(implies(x, all_of(ends)) for x, ends in by_premise.items()))


def shown(formula: Node | None, names: Names) -> Written | None:
    """Return a formula for printing, or None if there is no formula or it is too long."""
    with suppress(TooLong):
        return names(formula) if formula else None
    return None


def for_all_shapes(
    shapes: Sequence[Shape], formulas: Sequence[Written | None], names: Sequence[Names]
) -> Wording | None:
    """Return one wording that covers the formulas and definitions of all the shapes.

    Return None if they differ in more than the number n of groups.
    """

    def one(column: Sequence[str | Written | None]) -> str | Written | None:
        if len(set(column)) == 1:
            return column[0]
        samples = [Sample(x, y.groups) for x, y in zip(column, shapes) if isinstance(x, Written)]
        if len(samples) < len(column):
            raise Differs
        return common(samples)

    outlines = {tuple(map(len, x.definitions)) for x in names}
    with suppress(Differs):
        if len(outlines) == 1:
            formula, clauses = one(formulas), zip(*(x.definitions for x in names))
            definitions = tuple(tuple(one(x) or "" for x in zip(*own)) for own in clauses)
            has_n = (formula, definitions) != (formulas[0], tuple(names[0].definitions))
            assert not isinstance(formula, str), "a formula stays one"
            return Wording(all_in_words(shapes), formula, definitions, (), has_n)
    return None


def wordings(
    stated: Sequence[tuple[Shape, Node | None]], names: Sequence[Names]
) -> tuple[Wording, ...]:
    """Return a wording of the statement for each shape, or just one if it fits all shapes."""
    formulas = [shown(x and _to_show(x), own) for (_, x), own in zip(stated, names)]
    if found := for_all_shapes([x for x, _ in stated], formulas, names):
        return (found._replace(stated=tuple(stated)),)
    return tuple(
        Wording(sizes_in_words(x[0]), formula, tuple(own.definitions), (x,))
        for x, formula, own in zip(stated, formulas, names)
    )
