"""How firmly a claim holds."""

from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Literal

from ...errors import CertificateError
from ...model.grouped_data import GroupedData, working
from ...values import Printable
from .cases import Instance
from .steps import ProofStep

Status = Literal[
    "proved", "proved for every k", "proved up to k", "checked", "refuted", "undecided"
]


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
    notation: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    """The definitions that it needs, each with its title."""
    place: int = field(default=0, repr=False)
    """Its proof uses only claims with a lower place."""
    formal: tuple[tuple[str, str], ...] = field(default=(), repr=False)
    """The name and the statement of each of its Coq theorems."""

    @property
    def statement(self) -> str:
        return " ".join(self.markup.replace("$", "").split())

    @property
    def holds(self) -> bool:
        """Neither refuted nor undecided."""
        return self.status not in ("refuted", "undecided")

    def check(self) -> None:
        """Prove it again from its certificates, or raise ``CertificateError``."""
        raise CertificateError(
            "certificate", "the library's theorems are proved in Coq; run verify(coq=True)"
        )


class Verdicts(Printable, tuple[Verdict, ...]):
    """A tuple of verdicts, which prints with a summary."""


@dataclass(frozen=True)
class Tried:
    """The outcome of trying a claim on exact tables. ``passed`` counts them by k."""

    passed: Counter[int]
    failure: Instance | None = None
    reason: str = ""

    @property
    def table(self) -> GroupedData | None:
        return self.failure.data if self.failure else None

    @property
    def summary(self) -> str:
        count = self.passed.total()
        return f"checked on {count:,} exact instance{'' if count == 1 else 's'}"


def search(holds: Callable[[Instance], bool | str | None], cases: Iterable[Instance]) -> Tried:
    """Try each case up to the first failure, which is False or its reason. None passes over it."""
    passed: Counter[int] = Counter()
    for case in cases:
        outcome = holds(case)
        if outcome is True:
            passed[case.data.k] += 1
        elif outcome is not None:
            return Tried(passed, case, outcome or "")
    return Tried(passed)


def described(case: Instance) -> str:
    data = case.data
    population, means = (", ".join(map(str, x)) for x in (data.population, data.means))
    table = f"population ({population}) with means ({means})"
    if case.polygon.is_papers_setting:
        return table
    edges = [(i, *map(str, pair)) for i, pair in working(data).edge_pairs().items()]
    listed = ", ".join(f"{i}: {a} to {b}" for i, a, b in edges) or "none"
    floor, cap = ("none" if x is None else x for x in (data.floor, data.cap))
    return f"{table}, floor {floor}, cap {cap} and edges ({listed})"


def refutation(case: Instance, reason: str) -> tuple[str, ProofStep]:
    """The strength of a refuted claim, and the step that says all that is needed to repeat it."""
    table = described(case)
    text = f"Fails on {table}: {reason}." if reason else f"Fails on {table}."
    if case.slopes:
        text += f" The feasible slopes tried were ({', '.join(map(str, case.slopes))})."
    return f"refuted by {table}", ProofStep("checked", text.replace("$", ""), False)
