"""Written proofs about maximisers: Lemmas 2 and 3, and the rules of Mehran and Silber."""

from collections.abc import Iterator

from ...arithmetic import Number, exact, maximum, minimum, ratio
from ...model import formulas
from ...solvers import linear
from .. import paper, rules
from .steps import ProofStep, SymbolicGroups, argument, derivative, generic, identity, sign

_PLACES = (("1ijn", 2), ("ijn", 1), ("1ij", 2), ("ij", 1))
"""Generic tables in which β*_i is an inner slope, the first, the last, and the only one."""


def _slope_of_delta(table: SymbolicGroups, i: int) -> Number:
    """∂Δ/∂β*_i: raising β*_i raises b_i and lowers a_(i+1)."""
    delta = formulas.delta(table.polygon, table.slopes)
    return derivative(delta, table.b[i]) - derivative(delta, table.a[i + 1])


def _pull(labels: str, i: int, *zero: str) -> Number:
    table = generic(labels, zero, strict=True)
    best = formulas.stationary_slope(table.polygon, table.slopes, i)
    return 0 if best is None else ratio(_slope_of_delta(table, i), best - table.slopes[i - 1])


def lemma_2() -> Iterator[ProofStep]:
    polygon, slopes, _, _ = generic("1ijn", ("a_i", "b_j"))
    yield argument(
        "Let $j = i + 1$. Suppose that $β_i < β*_i < β_j$, so that $b_i$ and $a_j$ are positive. "
        "Only $Δ_i$ and $Δ_j$ depend on $β*_i$."
    )
    yield identity(
        "If $i < k$ and $a_i = b_j = 0$, both are 0 whatever $β*_i$ is. That is Situation 3.",
        *((term, 0) for term in formulas.triangles(polygon, slopes)[1:3]),
    )
    pulls = [_pull(labels, i) for labels, i in _PLACES]
    pulls += [_pull(labels, i, zero) for labels, i in _PLACES[:2] for zero in ("a_i", "b_j")]
    pulls += [_pull(labels, i, "a_i") for labels, i in _PLACES[2:]]
    yield sign(
        "Otherwise $∂Δ/∂β*_i = c (b*_i − β*_i)$ with $c > 0$. That holds for $i = k$ too, and for "
        "$i < k$ the factor is",
        "c",
        *pulls,
        strict=True,
    )
    yield argument("At a maximum the derivative is 0, so $β*_i = b*_i$. That is Situation 2.")


def lemma_3() -> Iterator[ProofStep]:
    slopes, lengths, mirrors = [], [], []
    for labels, i in _PLACES:
        table = generic(labels, strict=True)
        polygon = table.polygon
        start, end = formulas.vertices(polygon, table.slopes)[i - 1 : i + 1]
        y, x = polygon.p[i] - start[0], end[0] - polygon.p[i]
        slopes.append((_slope_of_delta(table, i), y * y - x * x))
        lengths.append(x)
        mirrors += [(polygon.L[i] - start[1], table.slopes[i - 1] * y)]
        mirrors += [(end[1] - polygon.L[i], table.slopes[i - 1] * x)]
    yield argument("Suppose that at a maximum every slope lies strictly inside its range.")
    yield identity(
        "With $j = i + 1$, the derivative is $∂Δ/∂β*_i = (p_i − p*_i)² − (p*_j − p_i)²$.", *slopes
    )
    yield sign(
        "The first length is not negative, and the second is positive. It is $h_j$ for $i = k$, "
        "and otherwise",
        "p*_j − p_i",
        *lengths,
        strict=True,
    )
    yield identity(
        "Both vertices lie on $l_i$, so $L(p_i) − q*_i = β*_i (p_i − p*_i)$ and "
        "$q*_j − L(p_i) = β*_i (p*_j − p_i)$.",
        *mirrors,
    )
    yield argument(
        "Each derivative is 0, so the two lengths are equal. Thus $p*_i + p*_j = 2p_i$ and "
        "$q*_i + q*_j = 2L(p_i)$. As $p*_(k+1) = 1$ and $q*_1 = 0$, these are the recursions of "
        "$z$ and $w$. So $z_i = p*_i < p*_j = z_j$ and $B_i = β*_i$: the condition of Theorem 3 "
        "holds."
    )


def mehran_on_two_groups() -> Iterator[ProofStep]:
    yield sign(
        "Inside $(β_1, β_2)$ the derivative is $∂Δ/∂β*_1 = c (b*_1 − β*_1)$, with the positive",
        "c",
        _pull("12", 1),
        _pull("12", 1, "a_1"),
        strict=True,
    )
    polygon, slopes, _, _ = generic("12")
    best = formulas.stationary_slope(polygon, slopes, 1) or 0
    yield identity(
        "Mehran's slope is $b*_1 = L(p_1)/(1 − p_1)$, moved into $[β_1, β_2]$.",
        (best, ratio(polygon.L[1], polygon.h[2])),
        (rules.mehran(polygon)[0], minimum(maximum(best, polygon.beta[1]), polygon.beta[2])),
    )
    yield argument("So $Δ$ rises up to Mehran's slope, and falls after it.")


def counterexample(name: str, rule: str) -> Iterator[ProofStep]:
    data = paper.example(name)
    outcome, best = rules.apply_rule(rule, data), linear.solve(data)
    own, better = (", ".join(map(str, x.slopes)) for x in (outcome, best))
    yield sign(
        f"The rule gives the slopes $({own})$ and $Δ = {outcome.delta}$. The feasible slopes "
        f"$({better})$ give $Δ′ = {best.delta}$, and",
        "Δ′ − Δ",
        exact(best.delta) - exact(outcome.delta),
        strict=True,
    )
    yield argument(
        "By the population bounds, $G$ comes as near to $GL + Δ′$ as one likes, and so exceeds "
        "$GL + Δ$."
    )
