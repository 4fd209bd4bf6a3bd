"""This module finds one formula in n that stands for the formulas of several numbers of groups.

Each step keeps a formula from which all the given formulas can be recovered, so nothing is guessed.
"""

from collections.abc import Sequence
from typing import Any, NamedTuple

from ...arithmetic import written
from ...arithmetic.written import Written, letter, number

_OF_ANY_LENGTH = ("+", "max", "min", "and", "list")


class Sample(NamedTuple):
    """This class holds the formula for ``n`` groups or, inside a sum, the term with the index
    ``i``.
    """

    formula: Written
    n: int
    i: int | None = None


class Differs(Exception):
    """This class signals that no single formula stands for all the samples."""


def common(samples: Sequence[Sample]) -> Written:
    """Return one formula that gives each sample at the sample's n and i, or raise ``Differs``."""
    formulas = [x.formula for x in samples]
    first, longest = formulas[0], max(formulas, key=lambda x: x.size)
    if all(x == first for x in formulas):
        return first
    if all(x.op == "number" for x in formulas):
        return _common_number(samples)
    if all(
        (x.op, x.label, len(x.args)) == (first.op, first.label, len(first.args)) for x in formulas
    ):
        columns = zip(*([x._replace(formula=y) for y in x.formula.args] for x in samples))
        return Written(first.op, tuple(map(common, columns)), first.label)
    if longest.op in _OF_ANY_LENGTH and samples[0].i is None:
        return _over_groups(longest.op, samples)
    raise Differs


def _common_number(samples: Sequence[Sample]) -> Written:
    """Return one formula for samples that are numbers: a constant, or n or i plus a constant.

    Raise ``Differs`` if none of those fits.
    """
    if len({x.formula for x in samples}) == 1:
        return samples[0].formula
    for name in ("n", "i") if samples[0].i is not None else ("n",):
        shifts = {x.formula.label - getattr(x, name) for x in samples}
        if len(shifts) == 1:
            return written.added([letter(name), number(shifts.pop())])
    raise Differs


def _first_index(x: Written) -> Any:
    if x.op == "letter":
        return x.args[0].label if x.args and x.args[0].op == "number" else None
    return next((found for y in x.args if (found := _first_index(y)) is not None), None)


def _over_groups(op: str, samples: Sequence[Sample]) -> Written:
    """Write samples as one sum, extreme, list or "and" with a term for each index in a range."""
    terms, firsts, lasts = [], [], []
    for formula, n, _ in samples:
        own = formula.args if formula.op == op else (formula,)
        if not own or (first := _first_index(own[0])) is None:
            raise Differs
        terms += [Sample(x, n, i) for i, x in enumerate(own, int(first))]
        firsts.append(Sample(number(first), n))
        lasts.append(Sample(number(first + len(own) - 1), n))
    parts = common(terms), _common_number(firsts), _common_number(lasts)
    return Written("each", parts) if op in ("and", "list") else Written("over", parts, op)
