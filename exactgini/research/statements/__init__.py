"""A user's own identity or inequality, tried on exact tables and proved where that is possible."""

from collections.abc import Callable, Iterable
from functools import partial
from types import FunctionType
from typing import SupportsIndex

from ... import limits
from ...arithmetic.convert import count
from ...errors import InputError
from ..theorems.cases import papers_cases
from ..theorems.steps import ProofStep
from ..theorems.verdicts import Status, Verdict, refutation, search
from . import evaluating, proving
from .table import Quantities

_SIZE = 11
_ROUNDS = 60


def verify_statement(
    statement: Callable[[Quantities], object],
    *,
    groups: Iterable[SupportsIndex] = (1, 2, 3, 4),
    name: str = "Your statement",
    seed: SupportsIndex = 0,
) -> Verdict:
    """Judge a function that maps a table's ``Quantities`` to a sympy relation, or a list of them.

    It is tried on exact tables with each number of ``groups``, and a proof is sought for each.

    >>> verify_statement(lambda t: t.upper <= t.fine_upper, groups=[1, 2]).status
    'proved up to k'
    """
    listed = groups if isinstance(groups, Iterable) else ()
    counts = sorted({count(n, "each of groups", 1) for n in listed})
    limits.require(max(counts, default=0), limits.STATEMENT_GROUPS, "groups for a statement")
    if not counts:
        raise InputError(f"groups must be a list of numbers from 1 to {limits.STATEMENT_GROUPS}")
    if not callable(statement):
        raise InputError("the statement must be a function, such as lambda t: t.lower <= t.upper")
    found = search(partial(evaluating.holds, statement), papers_cases(seed, counts, _SIZE, _ROUNDS))
    status: Status
    if found.failure:
        strength, step = refutation(found.failure, found.reason)
        status, steps = "refuted", [step]
    elif not found.passed:
        status, strength = "undecided", "undecided"
        steps = [ProofStep("checked", "It states nothing on any of the tables tried.", False)]
    else:
        obstacles = {n - 1: proving.obstacle(statement, n) for n in counts}
        proved = [k for k, obstacle in obstacles.items() if obstacle is None]
        status, strength = "checked", found.summary
        if any(k and found.passed[k] for k in proved) and not any(obstacles.values()):
            status, strength = "proved up to k", f"proved {_sizes(proved)}; {strength}"
        tables = f"small, random and extreme tables of {', '.join(map(str, counts))} groups"
        steps = [_step(k, obstacle) for k, obstacle in obstacles.items()]
        steps.append(ProofStep("checked", f"It was {found.summary}: {tables} (seed {seed}).", True))
    own = statement.__doc__ if isinstance(statement, FunctionType) else None
    text = " ".join((own or "As given by your function.").replace("$", "").split())
    return Verdict(name, text, tuple(steps), status, strength, found.passed.total(), found.table)


def _sizes(proved: list[int]) -> str:
    if proved != list(range(proved[0], proved[-1] + 1)):
        return f"for k = {', '.join(map(str, proved))}"
    return f"from k = {proved[0]} " * bool(proved[0]) + f"up to k = {proved[-1]}"


def _step(k: int, obstacle: str | None) -> ProofStep:
    if obstacle is None:
        text = f"For $k = {k}$ it holds on every table on which it divides by no zero."
        return ProofStep("sign", text, True)
    reason = obstacle.replace("$", "") or "it states nothing about the table"
    return ProofStep("argument", f"For $k = {k}$ there is no proof: {reason}.", None)
