"""The claims: their statements, their symbolic steps, and their checks on exact tables."""

from collections.abc import Callable, Iterator
from typing import Literal, NamedTuple

from . import areas, decomposition, duality, instances, optimality
from .steps import ProofStep


class Claim(NamedTuple):
    name: str
    statement: str
    steps: Callable[[], Iterator[ProofStep]]
    holds: Callable[[instances.Instance], bool | None]
    proved_to: int | Literal["all"] | None = "all"
    """How far the steps prove the whole statement; None if they prove only its algebra."""
    groups: int | None = None


CLAIMS = (
    Claim(
        "Theorem 1",
        "$GL + Δ*$ is the least upper bound on the Gini coefficient, where $Δ*$ is the greatest "
        "$Δ$ over slopes $β*_i$ in $[β_i, β_(i+1)]$.",
        areas.theorem_1,
        instances.theorem_1,
        None,
    ),
    Claim(
        "Theorem 2",
        "At all feasible slopes, $Δ ≤ β_1 z_1² + Σ (β_(i+1) − β_i)(p_i − z_i)²$. Hence $GU ≤ GU~$.",
        duality.theorem_2,
        instances.theorem_2,
    ),
    Claim(
        "Theorem 3",
        "If $β_1 < B_1 < β_2 < … < B_k < β_(k+1)$, then $Δ$ is greatest at the slopes $B_i$, and "
        "$GU = GU~$.",
        duality.theorem_3,
        instances.theorem_3,
    ),
    Claim(
        "Theorem 4",
        "If the condition of Theorem 3 fails, $Δ*$ is the greatest of the branches $(Δ^(j))*$ for "
        "$j = 1, …, k + 1$, where a flat sub-problem counts as 0.",
        decomposition.theorem_4,
        instances.theorem_4,
        None,
    ),
    Claim(
        "Lemma 1",
        "On an interval of length $h$, let a convex function have chord slope $β$ and end slopes "
        "$u$ and $v$. The area between it and its chord is at most $h²(v − β)(β − u)/(2(v − u))$, "
        "or $h²(β − u)/2$ if $v = ∞$.",
        areas.lemma_1,
        instances.lemma_1,
    ),
    Claim(
        "Lemma 2",
        "At a maximum of $Δ$, each $β*_i$ is $β_i$ or $β_(i+1)$ (Situation 1), or is $b*_i$ "
        "(Situation 2), or has no effect on $Δ$ (Situation 3).",
        optimality.lemma_2,
        instances.lemma_2,
    ),
    Claim(
        "Lemma 3",
        "If the condition of Theorem 3 fails, then at a maximum of $Δ$ some slope is in Situation "
        "1 or 3.",
        optimality.lemma_3,
        instances.lemma_3,
        None,
    ),
    Claim(
        "Lemma 4",
        "With $β*_j = β_j$, or with $β*_(j−1) = β_j$, the supremum of $Δ$ is that of $Δ^(j,1)$ "
        "plus that of $Δ^(j,2)$.",
        decomposition.lemma_4,
        instances.lemma_4,
    ),
    Claim(
        "Lemma 5",
        "The supremum of $Δ^(j,1)$, or of $Δ^(j,2)$, is $Δ*$ of the mapped groups over the map's "
        "determinant. The first map needs $L(p_(j−1)) > 0$ and $β_(j−1) < β_j$; the second needs "
        "$β_j < β_(k+1)$.",
        decomposition.lemma_5,
        instances.lemma_5,
    ),
    Claim(
        "Lemma 6",
        "At strictly feasible slopes, $Δ_i ≤ (β_i − β*_(i−1))(z − p_(i−1))² + "
        "(β*_i − β_i)(p_i − z)²$ for $i ≤ k$ and all $z$, with equality only at $z = p*_i$.",
        duality.lemma_6,
        instances.lemma_6,
    ),
    Claim(
        "Certificate inequality",
        "$Δ(β*) ≤ D(z)$ for all feasible slopes $β*$ and all splits $z$ with $z_(k+1) = 1$.",
        duality.certificate_inequality,
        instances.certificate_inequality,
    ),
    Claim(
        "Concavity",
        "$Δ$ is a concave function of the feasible slopes.",
        areas.concavity,
        instances.concavity,
    ),
    Claim(
        "Mehran on two groups",
        "For $k = 1$, Mehran's general rule gives a slope at which $Δ$ is greatest.",
        optimality.mehran_on_two_groups,
        instances.mehran_on_two_groups,
        1,
        groups=2,
    ),
)
