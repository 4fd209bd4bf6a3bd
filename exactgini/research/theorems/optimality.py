"""Proofs about maximisers: Lemmas 2 and 3, and Mehran's rule on two groups."""

from collections.abc import Iterator

from ...arithmetic import Number, maximum, minimum, ratio
from ...model import formulas
from .. import rules
from .steps import Generic, ProofStep, assumed, derivative, generic, identity, sign

_PLACES = ((4, 2), (3, 1), (3, 2), (2, 1))
"""(groups, i): β*_i as an inner slope, the first, the last, and the only one."""

_FERMAT = "At a maximum inside an interval, the derivative is 0."


def _slope_of_delta(table: Generic, i: int) -> Number:
    """∂Δ/∂β*_i: raising β*_i raises b_i and lowers a_(i+1)."""
    delta = formulas.delta(table.polygon, table.slopes)
    return derivative(delta, table.b[i]) - derivative(delta, table.a[i + 1])


def _pull(groups: int, i: int, zero: tuple[str, ...] = ()) -> Number:
    table = generic(groups, zero, strict=True)
    best = formulas.stationary_slope(table.polygon, table.slopes, i)
    assert best is not None
    return ratio(_slope_of_delta(table, i), best - table.slopes[i - 1])


def lemma_2() -> Iterator[ProofStep]:
    yield assumed(_FERMAT)
    pulls = [_pull(groups, i) for groups, i in _PLACES]
    pulls += [_pull(groups, i, (f"a_{i}",)) for groups, i in _PLACES if i + 1 < groups]
    pulls += [_pull(groups, i, (f"b_{i + 1}",)) for groups, i in _PLACES if i + 1 < groups]
    yield sign(
        "Inside $(β_i, β_(i+1))$, $∂Δ/∂β*_i$ is $b*_i − β*_i$ times a positive factor. This covers "
        "an inner, first, last and only slope, and $β*_(i−1) = β_i$ or $β*_(i+1) = β_(i+1)$ alone.",
        *pulls,
        strict=True,
    )
    yield identity(
        "For the last slope with $β*_(k−1) = β_k$, $b*_k = β_k$ and $∂Δ/∂β*_k = −h_(k+1)²$.",
        *(
            pair
            for k, table in ((k, generic(k + 1, (f"a_{k}",), strict=True)) for k in (1, 2))
            for pair in (
                (formulas.stationary_slope(table.polygon, table.slopes, k), table.polygon.beta[k]),
                (_slope_of_delta(table, k), -(table.polygon.h[k + 1] ** 2)),
            )
        ),
    )
    polygon, slopes, _, _ = generic(4, ("a_2", "b_3"))
    yield identity(
        "If $β*_(i−1) = β_i$ and $β*_(i+1) = β_(i+1)$, then $Δ_i = Δ_(i+1) = 0$: Situation 3.",
        *((term, 0) for term in formulas.triangles(polygon, slopes)[1:3]),
        (formulas.stationary_slope(polygon, slopes, 2) is None, True),
    )
    yield identity(
        "One more group on top does not change $∂Δ/∂β*_i$: it reads groups $i$ and $i + 1$ only.",
        (_slope_of_delta(generic(5), 2), _slope_of_delta(generic(4), 2)),
        kind="induction",
    )


def lemma_3() -> Iterator[ProofStep]:
    yield assumed(_FERMAT)
    slopes, mirrors, chords, lengths = [], [], [], []
    for groups, i in _PLACES:
        table = generic(groups, strict=True)
        polygon = table.polygon
        start, end = formulas.vertices(polygon, table.slopes)[i - 1 : i + 1]
        y, x = polygon.p[i] - start[0], end[0] - polygon.p[i]
        slopes.append((_slope_of_delta(table, i), y * y - x * x))
        lengths += [y, x]
        rise = formulas.reflect(start[1], polygon.L[i]) - end[1]
        mirrors.append(
            (rise, table.slopes[i - 1] * (formulas.reflect(start[0], polygon.p[i]) - end[0]))
        )
        chords.append((formulas.chord_slope(start, end, 0, 0), table.slopes[i - 1]))
    yield identity("$∂Δ/∂β*_i = (p_i − p*_i)² − (p*_(i+1) − p_i)²$.", *slopes)
    yield sign(
        "Both lengths are positive, so Situation 2 for every $i$ gives $p*_i = z_i$.",
        *lengths,
        strict=True,
    )
    yield identity("Then $q*_i + q*_(i+1) = 2L(p_i)$, so $q*_i = w_i$.", *mirrors)
    yield identity("Then $B_i = β*_i$, so the condition of Theorem 3 would hold.", *chords)


def mehran_on_two_groups() -> Iterator[ProofStep]:
    yield sign(
        "$∂Δ/∂β*_1$ is $b*_1 − β*_1$ times a positive factor, also if $β_1 = 0$.",
        _pull(2, 1),
        _pull(2, 1, ("a_1",)),
        strict=True,
    )
    polygon, slopes, _, _ = generic(2)
    best = formulas.stationary_slope(polygon, slopes, 1) or 0
    yield identity(
        "Mehran's slope is $b*_1 = L(p_1)/(1 − p_1)$, moved into $[β_1, β_2]$.",
        (best, ratio(polygon.L[1], polygon.h[2])),
        (rules.mehran(polygon)[0], minimum(maximum(best, polygon.beta[1]), polygon.beta[2])),
    )
    yield assumed(
        "A function rises where its derivative is positive, and falls where it is negative."
    )
