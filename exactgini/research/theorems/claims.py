"""The claims: each one's statement, written proof, check on exact tables, and Coq theorems."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ..paper import POINTS, printed
from ..rules import RULES
from . import areas, checks, decomposition, duality, optimality
from .cases import MOST_K, Case
from .steps import ProofStep

NOTATION = (
    "There are $k + 1$ groups, from the poorest to the richest, with the Lorenz points "
    "$(p_i, L(p_i))$. Group $i$ has the share $h_i = p_i − p_(i−1)$ of the people, and $β_i$ times "
    "the mean income. $G$ is the Gini coefficient, and $GL = 1 − Σ h_i (L(p_i) + L(p_(i−1)))$.",
    "Slopes $β*_1, …, β*_k$ are feasible if $β_i ≤ β*_i ≤ β_(i+1)$, and $β*_0 = 0$. Put "
    "$a_i = β_i − β*_(i−1)$ and $b_i = β*_i − β_i$. Then $Δ_i = h_i² a_i b_i/(a_i + b_i)$ for "
    "$i ≤ k$, with $0/0 = 0$, and $Δ_(k+1) = h_(k+1)² a_(k+1)$. Their sum is $Δ$, its supremum "
    "over the feasible slopes is $Δ*$, and $GU = GL + Δ*$.",
    "The line $l_i$ passes through the $i$-th point with the slope $β*_i$, and $l_(k+1)$ is "
    "vertical. The lines $l_(i−1)$ and $l_i$ meet at the vertex $(p*_i, q*_i)$.",
    "Let $z_(k+1) = 1$ and $z_i = 2p_i − z_(i+1)$, and let $w_1 = 0$ and "
    "$w_(i+1) = 2L(p_i) − w_i$. The fine bound is "
    "$GU~ = GL + β_1 z_1² + Σ (β_(i+1) − β_i)(p_i − z_i)²$. $B_i$ is the slope from $(z_i, w_i)$ "
    "to $(z_(i+1), w_(i+1))$; if these are one point, it is $(β_i + β_(i+1))/2$.",
)
_KNOWN = (
    "A floor, a cap or an edge, divided by the mean, fixes $β*_0$, $β*_(k+1)$ or that $β*_i$; "
    "without a floor, $Δ_1 = h_1² b_1$."
)
_ALWAYS = ("p, L, β", "GL", "vertices", "Δ")


class Claim(NamedTuple):
    name: str
    statement: str
    steps: Callable[[], Iterator[ProofStep]]
    holds: Callable[[Case], bool | None]
    uses: tuple[str, ...] = ()
    """The definitions that it needs beyond those that all claims do."""
    sizes: range = range(MOST_K + 1)
    """Each k at which some table must meet the hypothesis."""
    any_table: bool = False
    """Whether it covers floors, caps and edges."""
    example: str | None = None
    """The one table that it is about."""
    coq: tuple[str, ...] = ()

    @property
    def definitions(self) -> tuple[str, ...]:
        return _ALWAYS + self.uses

    @property
    def theorems(self) -> tuple[str, ...]:
        return self.coq or (self.name.replace(" ", "_").replace(".", "_"),)


def _example(case: printed.Example) -> Claim:
    points = ", ".join(f"$({p}, {L})$" for p, L in POINTS[case.name])
    return Claim(
        case.title,
        f"{RULES[case.rule].title} gives no upper bound on the table with the points {points}.",
        partial(optimality.counterexample, case.name, case.rule),
        partial(checks.is_no_bound, case.rule),
        sizes=range(len(POINTS[case.name]), len(POINTS[case.name]) + 1),
        example=case.name,
    )


_FROM_1 = range(1, MOST_K + 1)
_FINE = ("D", "z", "fine bound")
_CONDITION = ("z", "w", "B")

CLAIMS = (
    Claim(
        "Theorem 1",
        "$GU$ is the least upper bound on $G$ over all convex, nondecreasing Lorenz curves through "
        "the points.",
        areas.theorem_1,
        checks.population_bounds,
        ("extremal population",),
    ),
    Claim(
        "Theorem 2",
        "At all feasible slopes $Δ ≤ GU~ − GL$. Hence $G ≤ GU ≤ GU~$.",
        duality.theorem_2,
        checks.theorem_2,
        _FINE,
    ),
    Claim(
        "Theorem 3",
        "If $β_1 < B_1 < β_2 < … < B_k < β_(k+1)$, then $Δ$ is greatest at the slopes $B_i$, and "
        "$GU = GU~$.",
        duality.theorem_3,
        checks.theorem_3,
        (*_FINE, "w", "B"),
    ),
    Claim(
        "Theorem 4",
        "If the condition of Theorem 3 fails, $Δ*$ is the greatest of the branches $(Δ^(j))*$ for "
        "$j = 1, …, k + 1$. A branch is the sum of the two values in Lemma 5. A side without area "
        "counts as 0, and groups tied with group $j$ leave the left side.",
        decomposition.theorem_4,
        checks.theorem_4,
        _CONDITION,
        _FROM_1,
        coq=("Theorem_4", "Theorem_4_with_ties"),
    ),
    Claim(
        "Lemma 1",
        "On an interval of length $h$, let a convex function have the chord slope $β$ and the end "
        "slopes $u$ and $v$. The area between it and its chord is at most "
        "$h²(v − β)(β − u)/(2(v − u))$, or $h²(β − u)/2$ if $v = ∞$.",
        areas.lemma_1,
        checks.lemma_1,
    ),
    Claim(
        "Lemma 2",
        "At a maximum of $Δ$, each $β*_i$ is $β_i$ or $β_(i+1)$ (Situation 1), or is $b*_i$ "
        "(Situation 2), or has no effect on $Δ$ (Situation 3). Here $b*_i$ is the mean of "
        "$β*_(i+1)$ and $β*_(i−1)$ with the weights $h_i a_i$ and $h_(i+1) b_(i+1)$, and "
        "$b*_k = β*_(k−1) + h_k a_k/h_(k+1)$.",
        optimality.lemma_2,
        checks.lemma_2,
        ("b*",),
        _FROM_1,
    ),
    Claim(
        "Lemma 3",
        "If the condition of Theorem 3 fails, then at each maximum of $Δ$ some slope is in "
        "Situation 1.",
        optimality.lemma_3,
        checks.lemma_3,
        (*_CONDITION, "b*"),
        _FROM_1,
    ),
    Claim(
        "Lemma 4",
        "Let $Δ^(j,1)$ and $Δ^(j,2)$ be the sums of the $Δ_i$ below and above group $j$, at "
        "$β*_(j−1) = β*_j = β_j$. With $β*_j = β_j$ alone, or with $β*_(j−1) = β_j$ alone, the "
        "supremum of $Δ$ is that of $Δ^(j,1)$ plus that of $Δ^(j,2)$.",
        decomposition.lemma_4,
        checks.lemma_4,
        sizes=_FROM_1,
    ),
    Claim(
        "Lemma 5",
        "The paper's affine maps turn the groups below $j$, and those above it, into tables of "
        "their own. The supremum of $Δ^(j,1)$, or of $Δ^(j,2)$, is that table's $Δ*$ over the "
        "map's determinant. The first map needs $L(p_(j−1)) > 0$ and $β_(j−1) < β_j$, and the "
        "second needs $β_j < β_(k+1)$.",
        decomposition.lemma_5,
        checks.lemma_5,
        sizes=_FROM_1,
    ),
    Claim(
        "Lemma 6",
        "At strictly feasible slopes, $Δ_i ≤ a_i (z − p_(i−1))² + b_i (p_i − z)²$ for $i ≤ k$ and "
        "all real $z$, with equality only at $z = p*_i$.",
        duality.lemma_6,
        checks.lemma_6,
        sizes=_FROM_1,
    ),
    Claim(
        "Certificate inequality",
        "For any splits $z_1, …, z_(k+1)$ with $z_(k+1) = 1$, let $D = β_1 z_1² + Σ D_i$ with "
        "$D_i = (β_(i+1) − β_i) max((p_i − z_i)², (z_(i+1) − p_i)²)$. Then $Δ ≤ D$ at all feasible "
        f"slopes. {_KNOWN} The term of $D$ at a fixed slope is then the one in the proof.",
        duality.certificate_inequality,
        checks.certificate_inequality,
        ("D",),
        any_table=True,
    ),
    Claim(
        "Concavity",
        "$Δ$ is a concave function of the feasible slopes.",
        areas.concavity,
        checks.concavity,
        any_table=True,
    ),
    Claim(
        "Mehran on two groups",
        "For $k = 1$, Mehran's general rule gives a slope at which $Δ$ is greatest.",
        optimality.mehran_on_two_groups,
        checks.mehran_on_two_groups,
        sizes=range(1, 2),
    ),
    Claim(
        "Population bounds",
        "Every population with a given table has $GL ≤ G ≤ GU$, and neither bound can be improved. "
        + _KNOWN,
        areas.population_bounds,
        checks.population_bounds,
        ("D", "extremal population"),
        any_table=True,
        coq=("Main_theorem",),
    ),
    Claim(
        "Algorithm 1",
        "With the repair of Theorem 4 for ties and for groups without income, it returns $Δ*$.",
        decomposition.algorithm_1,
        checks.algorithm_1,
        (*_FINE, "w", "B"),
    ),
    *map(_example, printed.EXAMPLES),
)
