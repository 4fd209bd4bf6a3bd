"""How firmly a claim holds."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from ...model.grouped_data import GroupedData, working
from ...values import Printable
from .cases import Case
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
    notation: tuple[str, ...] = field(default=(), repr=False)
    setting: str = field(default="", repr=False)
    formulas: tuple[tuple[str, Any], ...] = field(default=(), repr=False)
    """A user's statement as sympy formulas, each with the tables that it is for."""

    @property
    def statement(self) -> str:
        return self.markup.replace("$", "")

    @property
    def holds(self) -> bool:
        """Neither refuted nor undecided."""
        return self.status not in ("refuted", "undecided")


class Verdicts(Printable, tuple[Verdict, ...]):
    """A tuple of verdicts, which prints with a summary."""


@dataclass(frozen=True)
class Search:
    """The outcome of trying a claim on exact tables. ``passed`` counts them by k."""

    passed: Counter[int]
    failure: Case | None = None
    reason: str = ""

    @property
    def table(self) -> GroupedData | None:
        return self.failure.data if self.failure else None

    @property
    def summary(self) -> str:
        count = self.passed.total()
        return f"checked on {count:,} exact instance{'s' * (count != 1)}"


def search(holds: Callable[[Case], bool | str | None], cases: Iterable[Case]) -> Search:
    """Try each case up to the first failure, which is False or its reason. None passes over it."""
    passed: Counter[int] = Counter()
    for case in cases:
        outcome = holds(case)
        if outcome is True:
            passed[case.data.k] += 1
        elif outcome is not None:
            return Search(passed, case, outcome or "")
    return Search(passed)


def refutation(case: Case, reason: str) -> tuple[str, ProofStep]:
    """The strength of a refuted claim, and the step that says all that is needed to repeat it."""
    data = case.data
    population, means, slopes = (
        ", ".join(map(str, x)) for x in (data.population, data.means, case.slopes)
    )
    table = f"population ({population}) with means ({means})"
    if not case.polygon.is_papers_setting:
        edges = [(i, *map(str, pair)) for i, pair in working(data).edge_pairs().items()]
        listed = ", ".join(f"{i}: {a} to {b}" for i, a, b in edges) or "none"
        table += f", floor {data.floor}, cap {data.cap} and edges ({listed})".replace(
            "None", "none"
        )
    text = f"Fails on {table}{f': {reason}' * bool(reason)}."
    text += f" The feasible slopes tried were ({slopes})." * bool(slopes)
    return f"refuted by {table}", ProofStep("checked", text.replace("$", ""), False)
