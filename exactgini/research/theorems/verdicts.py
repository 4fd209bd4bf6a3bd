"""How firmly a claim holds."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Literal

from ...errors import CertificateError, InputError
from ...model.grouped_data import GroupedData
from ...values import Printable
from .instances import Instance
from .steps import ProofStep

Status = Literal["proved", "proved up to k", "checked", "refuted", "undecided"]


@dataclass(frozen=True)
class Verdict(Printable):
    """One claim, the steps taken for it, and its strength in words."""

    name: str
    markup: str
    steps: tuple[ProofStep, ...]
    status: Status
    strength: str
    instances: int
    counterexample: GroupedData | None = None

    @property
    def statement(self) -> str:
        return self.markup.replace("$", "")

    @property
    def holds(self) -> bool:
        """Neither refuted nor undecided."""
        return self.status not in ("refuted", "undecided")


class Verdicts(Printable, tuple[Verdict, ...]):
    """A tuple of verdicts, which prints as a summary."""


@dataclass(frozen=True)
class Search:
    """The outcome of trying a claim on exact tables."""

    count: int
    failure: Instance | None
    reason: str = ""


def search(holds: Callable[[Instance], bool | None], cases: Iterable[Instance]) -> Search:
    """Try each case up to the first failure. None means that a case is outside the claim."""
    count = 0
    for case in cases:
        try:
            outcome = holds(case)
        except (CertificateError, InputError, ZeroDivisionError) as error:
            return Search(count, case, f" ({error})")
        if outcome is False:
            return Search(count, case)
        count += outcome is True
    return Search(count, None)


def judge(
    name: str,
    statement: str,
    steps: Sequence[ProofStep],
    found: Search,
    tables: str,
    proved_to: int | Literal["all"] | None,
    least_k: int = 0,
) -> Verdict:
    """A failing table refutes. Else a failing step leaves the claim undecided."""
    status: Status
    checked = f"checked on {found.count:,} exact instances"
    if found.failure:
        data = found.failure.data
        population, means = (", ".join(map(str, x)) for x in (data.population, data.means))
        slopes = ", ".join(map(str, found.failure.slopes))
        text = f"Fails on population ({population}) with means ({means}){found.reason}."
        text += f" The feasible slopes tried were ({slopes})." * bool(slopes)
        steps = [*steps, ProofStep("checked", text, False)]
        strength = f"refuted by population ({population}) with means ({means})"
        return Verdict(name, statement, tuple(steps), "refuted", strength, found.count, data)
    if not found.count or any(step.holds is False for step in steps):
        status, strength = "undecided", "undecided"
    elif proved_to == "all":
        status, strength = "proved", "proved for every k"
    elif proved_to is None:
        status, strength = "checked", checked
    else:
        start = f"from k = {least_k} " * bool(least_k)
        status, strength = "proved up to k", f"proved {start}up to k = {proved_to}; {checked}"
    text = f"The whole statement is {checked}: {tables}."
    steps = [*steps, ProofStep("checked", text, found.count > 0)]
    return Verdict(name, statement, tuple(steps), status, strength, found.count)
