"""The theorem that two gaps decide: its written proof, and what it says about one exact table."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import accumulate

from ...arithmetic import ZERO, Number, ratio
from ...model import formulas
from ...model.grouped_data import GroupedData
from ...model.polygon import gaps_of
from .cases import Instance
from .steps import ProofStep, argument, identity, positive

STATEMENT = (
    "Fix the sizes, and numbers $c_0, …, c_k$. Then $Δ* ≤ Σ g_i c_i$ for all means if and only if "
    "no $c_i$ is negative, $c_k ≥ h_n²$, and\n√c_(i−1) + √c_i ≥ h_i\nfor $i = 1, …, k$. Next, "
    "$Δ* ≥ Σ g_i c_i$ for all means if and only if $c_k ≤ h_n²$ and no other $c_i$ is positive. "
    "Last, $Σ g_i c_i ≥ 0$ for all means if and only if no $c_i$ is negative."
)


def steps() -> Iterator[ProofStep]:
    """Yield the steps of the proof."""
    x, y = positive("x y")
    yield argument(
        "Under the first condition the $√c_i$ are reaches, so the certificate inequality gives the "
        "bound. The second is enough since $Δ* ≥ h_n² g_k$, at the slopes $β_i$, and the third "
        "since no gap is negative."
    )
    yield argument(
        "Conversely, let only $g_i$ be positive. Then $Δ* = h_n² g_k$, which gives each condition "
        "on a single $c_i$. Suppose that $√c_(i−1) + √c_i < h_i$. Write $h_i = x + y$ with "
        "$x > √c_i$ and $y > √c_(i−1)$, and let only $g_(i−1)$ and $g_i$ be positive, in the ratio "
        "$x : y$."
    )
    yield identity(
        "At the slopes $β*_(i−1) = 0$ and $β*_i = β_(i+1)$ we then have "
        "$Δ_i = g_(i−1) y² + g_i x²$, which exceeds $Σ g_i c_i$.",
        (formulas.triangle(x + y, 0, x, x + y), x * y * y + y * x * x),
    )


def _excess(case: Instance, c: Sequence[Number]) -> Number:
    """Σ g_i c_i − Δ* on a table."""
    weighted = (gap * own for gap, own in zip(gaps_of(case.polygon.means), c))
    return sum(weighted, ZERO) - case.best_delta


def _with_gaps(case: Instance, gaps: Mapping[int, Number]) -> Instance:
    """The table with the same sizes, and with no other gaps than these."""
    means = accumulate(gaps.get(i, ZERO) for i in range(case.polygon.k + 1))
    return Instance(GroupedData.from_means(case.data.population, list(means)), 0)


def holds(case: Instance) -> bool:
    """Whether random roots bound Δ* on this table, or else fail on the table of the proof."""
    h, k = case.polygon.h, case.polygon.k
    roots = [h[i + 1] * ratio(case.random.randint(2, 9), 6) for i in range(k + 1)]
    c, top = [x * x for x in roots], [*[ZERO] * k, h[k + 1] ** 2]
    alone = _with_gaps(case, {case.random.randint(0, k): 1})
    if _excess(case, top) > 0 or _excess(alone, top) != 0:
        return False
    for i in range(1, k + 1):
        if (lacking := h[i] - roots[i - 1] - roots[i]) > 0:
            gaps = {i - 1: roots[i] + lacking / 2, i: roots[i - 1] + lacking / 2}
            return _excess(_with_gaps(case, gaps), c) < 0
    if roots[k] < h[k + 1]:
        return _excess(_with_gaps(case, {k: 1}), c) < 0
    return _excess(case, c) >= 0
