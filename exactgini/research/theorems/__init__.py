"""The paper's theorems: proved in Coq, and checked on the library's own formulas."""

import re
from collections.abc import Callable, Iterable
from functools import cache, cached_property, partial
from typing import Any, SupportsIndex, overload

from ...errors import InputError, quoted
from .. import paper
from ..coq import Compiled, compile_all
from . import cases
from .cases import Case
from .claims import CLAIMS, NOTATION, Claim
from .definitions import DEFINITIONS
from .steps import ProofStep
from .verdicts import Search, Status, Verdict, Verdicts, refutation, search

Progress = Callable[[Iterable[Any]], Iterable[Any]]


@overload
def verify(
    name: None = None, *, seed: SupportsIndex = 0, coq: bool = False, progress: Progress = iter
) -> Verdicts: ...
@overload
def verify(
    name: str, *, seed: SupportsIndex = 0, coq: bool = False, progress: Progress = iter
) -> Verdict: ...
def verify(
    name: str | None = None,
    *,
    seed: SupportsIndex = 0,
    coq: bool = False,
    progress: Progress = iter,
) -> Verdict | Verdicts:
    """Check one claim, such as ``"Lemma 2"`` or ``"certificate"``, or all of them.

    With ``coq`` the formal proofs are compiled too, and only then is a claim called proved.
    ``seed`` fixes the random tables and slopes. ``progress`` wraps the claims, as tqdm does.
    """
    claim = None if name is None else _find(name)
    run = _Run(seed, compile_all() if coq else None)
    return run.verdict(claim) if claim else Verdicts(map(run.verdict, progress(CLAIMS)))


def _find(name: str) -> Claim:
    def key(text: str) -> str:
        return re.sub(r"[\W_]", "", text.lower())

    matches = [claim for claim in CLAIMS if key(claim.name).startswith(key(str(name)))]
    if len(matches) != 1:
        names = ", ".join(claim.name for claim in CLAIMS)
        raise InputError(f"{quoted(name)} does not name one claim; choose from {names}")
    return matches[0]


class _Run:
    """The claims of one run share their tables, and each definition is tested once on a table."""

    def __init__(self, seed: object, compiled: Compiled | None) -> None:
        self._seed = seed
        self._compiled = compiled
        self._is_as_defined = cache(lambda name, case: DEFINITIONS[name](case))

    @cached_property
    def _papers_cases(self) -> list[Case]:
        return list(cases.papers_cases(self._seed, range(1, cases.MOST_K + 2)))

    @cached_property
    def _known_cases(self) -> list[Case]:
        return list(cases.known_cases(self._seed, range(1, cases.MOST_K + 2)))

    def _cases(self, claim: Claim) -> list[Case]:
        if claim.example:
            return [Case(paper.example(claim.example), self._seed)]
        pool = self._papers_cases + (self._known_cases if claim.any_table else [])
        return [case for case in pool if case.data.k in claim.sizes]

    def _holds(self, claim: Claim, case: Case) -> bool | str | None:
        try:
            for name in claim.definitions:
                if not self._is_as_defined(name, case):
                    return f"the library's {name} is not as defined"
            return claim.holds(case)
        except Exception as error:  # a faulty formula may raise anything, and that is the finding
            return f"{type(error).__name__}: {error}"

    def verdict(self, claim: Claim) -> Verdict:
        steps = _written_proof(claim)
        found = search(partial(self._holds, claim), self._cases(claim))
        status: Status
        if found.failure:
            status, (strength, step) = "refuted", refutation(found.failure, found.reason)
        else:
            step = self._tables_step(claim, found)
            status, strength = "checked", f"{found.summary}; Coq was not run"
        steps += [step, _formal_step(claim, self._compiled)]
        if status == "checked" and any(step.holds is False for step in steps):
            status, strength = "undecided", "undecided"
        elif status == "checked" and self._compiled:
            scope = " for every k" * (len(claim.sizes) > 1)
            status, strength = "proved", f"proved{scope} in Coq; {found.summary}"
        table, count = found.table, found.passed.total()
        return Verdict(
            claim.name, claim.statement, tuple(steps), status, strength, count, table, NOTATION
        )

    def _tables_step(self, claim: Claim, found: Search) -> ProofStep:
        if missing := [k for k in claim.sizes if not found.passed[k]]:
            return ProofStep("checked", f"No table with $k = {missing[0]}$ was tried.", False)
        first, last = claim.sizes[0], claim.sizes[-1]
        sizes = f"$k = {first}$" if first == last else f"each $k$ from {first} to {last}"
        kinds = "ties and extreme sizes" + ", floors, caps and edges" * claim.any_table
        tables = "" if claim.example else f", at {sizes}, with {kinds} (seed {self._seed})"
        return ProofStep("checked", f"The library's formulas were {found.summary}{tables}.", True)


def _written_proof(claim: Claim) -> list[ProofStep]:
    steps: list[ProofStep] = []
    try:
        for step in claim.steps():
            steps.append(step)
    except Exception:  # as above
        steps.append(ProofStep("identity", "The next step could not be carried out.", False))
    return steps


def _formal_step(claim: Claim, compiled: Compiled | None) -> ProofStep:
    text = f"Its formal proof is {' and '.join(claim.theorems)} in Theorems.v. "
    if compiled is None:
        return ProofStep("formal", text + "This run did not compile it; --coq does.", None)
    if compiled.problem is None:
        text += f"Coq {compiled.version} accepted it, on the axioms of its standard library."
    else:
        text += f"Coq {compiled.version} did not accept the sources: {compiled.problem}"
    return ProofStep("formal", text.replace("$", ""), compiled.problem is None)
