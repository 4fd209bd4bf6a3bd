"""Every number of the paper's Section 5 and Tables 3 and 4, recomputed beside the printed one."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction

from ... import quantities
from ...arithmetic import Exact, decimal
from ...model.grouped_data import GroupedData
from ...solvers import bounds
from ...values import Printable
from ..failure_ranges import FailureRange, failure_range
from ..rules import RuleOutcome, apply_rule
from . import CHINA, CORRECTED_MEAN, POINTS, example, printed, printed_tables
from .findings import Finding, findings

MATCHES = "matches"
CORRECTED = f"matches with {CORRECTED_MEAN}"
ROUNDED_INPUT = "within the rounding of the proportions"
ROUNDED_BOUNDS = "the difference of the printed bounds"
DIFFERS = "differs"

_PLACES = 4
_FINER = Fraction(1, 10**6)
_ROOM = 49 * _FINER


@dataclass(frozen=True)
class Comparison:
    """``quantity`` may hold ``$…$`` mathematics. ``exact`` comes from the inputs as printed."""

    source: str
    quantity: str
    printed: str
    exact: Exact
    verdict: str


@dataclass(frozen=True)
class Proportions:
    """Proportions that sum to 1, round to the printed ones, and give a printed bound."""

    source: str
    quantity: str
    printed: str
    proportions: tuple[Fraction, ...]
    exact: Exact


@dataclass(frozen=True)
class Audit(Printable):
    comparisons: tuple[Comparison, ...]
    rural_2008: tuple[tuple[str, str, Exact, Exact], ...]
    """Each quantity: its name, as printed, from the printed mean, and from the corrected one."""
    proportions: tuple[Proportions, ...]
    counterexamples: tuple[tuple[str, RuleOutcome, FailureRange], ...]
    findings: tuple[Finding, ...]


def reproduce() -> Audit:
    """Recompute the paper's examples and tables, and account for each difference."""
    comparisons = [c for case in printed.EXAMPLES for c in _example(case)]
    proportions: list[Proportions] = []
    for name in CHINA:
        for year in printed.YEARS:
            comparisons += _china(name, year, proportions)
    population, means = printed_tables("china-rural")[2008]
    both = _column(population, means), _column(population, (CORRECTED_MEAN, *means[1:]))
    return Audit(
        tuple(comparisons),
        tuple(zip(printed.ROWS, printed.bounds("china-rural", 2008), *both)),
        tuple(proportions),
        tuple(map(_counterexample, printed.EXAMPLES)),
        tuple(findings()),
    )


def _agrees(text: str, value: Exact) -> bool:
    return text == (decimal(value, _PLACES) if "." in text else str(value))


def _example(case: printed.Example) -> Iterator[Comparison]:
    """Yield each printed number of one of the paper's examples beside ours."""
    data = example(case.name)
    outcome, best = apply_rule(case.rule, data), bounds(data, "recursive")
    branches = best.trace.branches

    def series(label: str, values: Sequence[Exact]) -> list[tuple[str, Exact]]:
        return [(label.format(i), x) for i, x in enumerate(values, 1)]

    computed = {
        "beta": series("$β_{}$", tuple(data.beta)),
        "rule slopes": series("rule's $β*_{}$", outcome.slopes),
        "rule delta": [("rule's $Δ$", outcome.delta)],
        "z": series("$z_{}$", tuple(quantities.z(data))),
        "w": series("$w_{}$", tuple(quantities.w(data))),
        "B": series("$B_{}$", tuple(quantities.B(data))),
        "branches": series("$Δ^({})$", [branch.value for branch in branches]),
        "branch slopes": [
            pair for b in branches for pair in series(f"$β*_{{}}$ in $Δ^({b.j})$", b.slopes)
        ],
        "slopes": series("optimal $β*_{}$", best.slopes),
        "delta": [("$Δ*$", best.delta)],
    }
    for key, texts in case.values.items():
        for text, (label, value) in zip(texts.split(), computed[key], strict=True):
            verdict = MATCHES if _agrees(text, value) else DIFFERS
            yield Comparison(case.title, label, text, value, verdict)


def _counterexample(case: printed.Example) -> tuple[str, RuleOutcome, FailureRange]:
    import sympy

    t = sympy.Symbol("t", real=True)
    points = [(p, t if i == case.freed else L) for i, (p, L) in enumerate(POINTS[case.name], 1)]
    family = failure_range(case.rule, GroupedData.from_lorenz(points))
    return case.title, apply_rule(case.rule, example(case.name)), family


def _column(population: Sequence[Exact], means: Sequence[str]) -> list[Exact]:
    result = bounds(GroupedData.from_means(population, means))
    fine: Exact = result.fine_upper
    return [result.lower, result.upper, fine, result.delta, fine - result.upper]


def _china(name: str, year: int, explained: list[Proportions]) -> Iterator[Comparison]:
    """Yield each printed bound of one China table beside ours."""
    population, means = printed_tables(name)[year]
    source, texts = f"{name.removeprefix('china-')} {year}", printed.bounds(name, year)
    as_printed = _column(population, means)
    if source == "rural 2008":
        means = (CORRECTED_MEAN, *means[1:])
    corrected = _column(population, means)
    lower, upper, fine = map(Fraction, texts[:3])
    differences = {3: upper - lower, 4: fine - upper}
    for row, (quantity, text) in enumerate(zip(printed.ROWS, texts)):
        if _agrees(text, as_printed[row]):
            verdict = MATCHES
        elif _agrees(text, corrected[row]):
            verdict = CORRECTED
        elif differences.get(row) == Fraction(text):
            verdict = ROUNDED_BOUNDS
        elif found := _proportions(population, means, row, text):
            verdict = ROUNDED_INPUT
            explained.append(Proportions(source, quantity, text, found, _column(found, means)[row]))
        else:
            verdict = DIFFERS
        yield Comparison(source, quantity, text, as_printed[row], verdict)


def _proportions(
    population: Sequence[str], means: Sequence[str], row: int, text: str
) -> tuple[Fraction, ...] | None:
    """Move people, a millionth at a time, in the direction of the printed figure."""
    centre = [Fraction(x) for x in population]
    moved = centre[:]
    for step in range(int(abs(1 - sum(centre, Fraction(0))) / _FINER)):
        moved[step % len(moved)] += _FINER if sum(centre) < 1 else -_FINER
    start = _column(moved, means)[row]

    def gain(i: int) -> Exact:
        nudged = [x + _FINER if i == j else x for j, x in enumerate(moved)]
        return (_column(nudged, means)[row] - start) * (Fraction(text) - start)

    order = sorted(range(len(moved)), key=gain)
    while not _agrees(text, _column(moved, means)[row]):
        giver = next(i for i in order if moved[i] > centre[i] - _ROOM)
        taker = next(i for i in reversed(order) if moved[i] < centre[i] + _ROOM)
        if order.index(giver) >= order.index(taker):
            return None
        moved[giver] -= _FINER
        moved[taker] += _FINER
    return tuple(moved)
