"""The paper's theorems: proved in Coq, and checked on the library's own formulas."""

import re
from collections.abc import Callable, Iterable
from functools import cache, cached_property, partial
from typing import Any, SupportsIndex, overload

from ...errors import InputError, quoted
from ..coq import Compiled, compile_all, statement
from . import cases
from .audits import AUDITS
from .cases import Instance, OurFault
from .claims import CLAIMS, IN_ORDER_OF_PROOF, Claim
from .definitions import DEFINITIONS
from .notation import NOTATION
from .steps import ProofStep
from .verdicts import Status, Tried, Verdict, Verdicts, described, refutation, search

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
    def _papers_cases(self) -> list[Instance]:
        return list(cases.papers_cases(self._seed, range(1, cases.MOST_K + 2)))

    @cached_property
    def _known_cases(self) -> list[Instance]:
        return list(cases.known_cases(self._seed, range(1, cases.MOST_K + 2)))

    def _cases(self, claim: Claim) -> list[Instance]:
        if claim.tables:
            return [Instance(data, self._seed) for data in claim.tables()]
        known = self._known_cases if claim.any_table else []
        return [case for case in self._papers_cases + known if case.data.k in claim.sizes]

    def _holds(self, claim: Claim, case: Instance) -> bool | str | None:
        """Whether a claim holds on a table. A text in place of the answer is a fault of the
        library.
        """
        try:
            for name in claim.definitions:
                if not self._is_as_defined(name, case):
                    return f"its {name} is not as defined"
            return claim.holds(case)
        except OurFault as fault:
            return str(fault)
        except Exception as error:  # a faulty formula may raise anything, and that is the finding
            return f"it raises {type(error).__name__}: {error}"

    def _search(self, claim: Claim) -> Tried:
        found = search(partial(self._holds, claim), self._cases(claim))
        for name in () if found.failure else claim.audits:
            try:
                wrong = next(AUDITS[name](self._papers_cases + self._known_cases), None)
            except Exception as error:  # as above
                return Tried(found.passed, None, f"its {name} raises {error!r}")
            if wrong:
                return Tried(found.passed, wrong, f"its {name} is wrong")
        return found

    def verdict(self, claim: Claim) -> Verdict:
        """A claim's verdict: its written proof, its check on tables, and what Coq said."""
        found = self._search(claim)
        status, strength, step = self._finding(claim, found)
        steps = (*_written_proof(claim), step, _formal_step(claim, self._compiled))
        if status == "checked" and any(step.holds is False for step in steps):
            status, strength = "undecided", "undecided"
        elif status == "checked" and self._compiled:
            scope = " for every k" if len(claim.sizes) > 1 else ""
            status, strength = "proved", f"proved{scope} in Coq; {found.summary}"
        needed = ("Tables", "Slopes", *claim.notation)
        return Verdict(
            claim.name,
            claim.statement,
            steps,
            status,
            strength,
            found.passed.total(),
            found.table if status == "refuted" else None,
            notation=tuple(x for x in NOTATION.items() if x[0] in needed),
            place=IN_ORDER_OF_PROOF.index(claim.name),
            formal=tuple((name, statement(name)) for name in claim.theorems),
        )

    def _finding(self, claim: Claim, found: Tried) -> tuple[Status, str, ProofStep]:
        if found.reason:
            text = f"The fault is exactgini's, and says nothing about the claim: {found.reason}."
            if found.failure:
                text += f" It shows on {described(found.failure)}."
            step = ProofStep("checked", text.replace("$", ""), False)
            return "undecided", "undecided, because of a fault in exactgini", step
        if found.failure:
            return "refuted", *refutation(found.failure, "")
        return "checked", f"{found.summary}; Coq was not run", self._tables_step(claim, found)

    def _tables_step(self, claim: Claim, found: Tried) -> ProofStep:
        if missing := [k for k in claim.sizes if not found.passed[k]]:
            return ProofStep("checked", f"No table with $k = {missing[0]}$ was tried.", False)
        first, last = claim.sizes[0], claim.sizes[-1]
        sizes = f"$k = {first}$" if first == last else f"each $k$ from {first} to {last}"
        kinds = "ties and extreme sizes"
        if claim.any_table:
            kinds += ", floors, caps and edges"
        tables = "" if claim.tables else f", at {sizes}, with {kinds} (seed {self._seed})"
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
