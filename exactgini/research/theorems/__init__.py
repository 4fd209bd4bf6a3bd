"""The paper's theorems, checked by machine on the library's own formulas."""

import re
from collections.abc import Callable, Iterable
from typing import Any, overload

from ...errors import ExactGiniError, InputError, quoted
from . import instances
from .claims import CLAIMS, Claim
from .steps import ProofStep
from .verdicts import Verdict, Verdicts, judge, search

Progress = Callable[[Iterable[Any]], Iterable[Any]]


@overload
def verify(name: None = None, *, seed: int = 0, progress: Progress = iter) -> Verdicts: ...
@overload
def verify(name: str, *, seed: int = 0, progress: Progress = iter) -> Verdict: ...
def verify(
    name: str | None = None, *, seed: int = 0, progress: Progress = iter
) -> Verdict | Verdicts:
    """Check one claim, such as ``"Lemma 2"`` or ``"certificate"``, or all of them.

    ``seed`` fixes the random tables and slopes. ``progress`` wraps the claims, as tqdm does.
    """
    if name is not None:
        return _verdict(_find(name), seed)
    return Verdicts(_verdict(claim, seed) for claim in progress(CLAIMS))


def _find(name: str) -> Claim:
    def key(text: str) -> str:
        return re.sub(r"[\W_]", "", text.lower())

    matches = [claim for claim in CLAIMS if key(claim.name).startswith(key(str(name)))]
    if len(matches) != 1:
        names = ", ".join(claim.name for claim in CLAIMS)
        raise InputError(f"{quoted(name)} does not name one claim; choose from {names}")
    return matches[0]


def _verdict(claim: Claim, seed: int) -> Verdict:
    steps: list[ProofStep] = []
    try:
        for step in claim.steps():
            steps.append(step)
    except (ExactGiniError, ZeroDivisionError):
        steps.append(ProofStep("identity", "The next step could not be carried out.", False))
    found = search(claim.holds, instances.instances(seed, claim.groups))
    tables = (
        "those that it applies to among all tables whose whole populations and means sum to at "
        f"most {instances.SIZE}, and {instances.RANDOM_TABLES} random ones (seed {seed}), "
        "ties included"
    )
    return judge(claim.name, claim.statement, steps, found, tables, claim.proved_to)
