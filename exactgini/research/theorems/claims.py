"""The claims: each one's statement, written proof, check on exact tables, and Coq theorems."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import NamedTuple

from ...model.grouped_data import GroupedData
from ..paper import POINTS, example, printed
from ..rules import RULES
from . import areas, checks, decomposition, duality, optimality, two_gaps, two_tables, widths
from .cases import MOST_K, Instance
from .steps import ProofStep

_RULES = ("The fine bound", "The published rules")
_ALWAYS = ("p, L, β", "GL", "vertices", "Δ")


class Claim(NamedTuple):
    name: str
    statement: str
    steps: Callable[[], Iterator[ProofStep]]
    holds: Callable[[Instance], bool | str | None]
    uses: tuple[str, ...] = ()
    """The definitions that it needs beyond those that all claims do."""
    sizes: range = range(MOST_K + 1)
    """Each k at which some table must meet the hypothesis."""
    any_table: bool = False
    """Whether it covers floors, caps and edges."""
    tables: Callable[[], list[GroupedData]] | None = None
    """The only tables that it is about."""
    notation: tuple[str, ...] = ()
    """The definitions that its text needs, beyond those of tables and slopes."""
    audits: tuple[str, ...] = ()
    """Parts of the library that are checked with it, on all tables."""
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
        tables=lambda: [example(case.name)],
        notation=_RULES,
        audits=(RULES[case.rule].title,),
    )


def _family(author: str, family: widths.Family, table: str, k: int) -> Claim:
    return Claim(
        f"Shortfall of {author}",
        f"On the sizes {table}, for $t > 1$, {RULES[family.rule].title} falls short by an amount "
        "that tends to 1 as $t$ grows. So it can fall short by more than any amount below 1.",
        family.steps,
        family.holds,
        sizes=range(k, k + 1),
        tables=family.tables,
        notation=(*_RULES, "Splits"),
        coq=(f"{author}_falls_short",),
    )


_GAPS = ("Splits", "Gaps")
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
        notation=("Vertices",),
        audits=("closed form",),
    ),
    Claim(
        "Theorem 2",
        "At all feasible slopes $Δ ≤ GU~ − GL$. Hence $G ≤ GU ≤ GU~$.",
        duality.theorem_2,
        checks.theorem_2,
        _FINE,
        notation=("Splits", "The fine bound"),
    ),
    Claim(
        "Theorem 3",
        "If $β_1 < B_1 < β_2 < … < B_k < β_(k+1)$, then $Δ$ is greatest at the slopes $B_i$, and "
        "$GU = GU~$.",
        duality.theorem_3,
        checks.theorem_3,
        (*_FINE, "w", "B"),
        notation=("Vertices", "Splits", "The fine bound"),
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
        notation=("The fine bound", "The two sides"),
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
        "At a maximum of $Δ$, each slope is in Situation 1, 2 or 3.",
        optimality.lemma_2,
        checks.lemma_2,
        ("b*",),
        _FROM_1,
        notation=("Situations",),
    ),
    Claim(
        "Lemma 3",
        "If the condition of Theorem 3 fails, then at each maximum of $Δ$ some slope is in "
        "Situation 1.",
        optimality.lemma_3,
        checks.lemma_3,
        (*_CONDITION, "b*"),
        _FROM_1,
        notation=("Vertices", "The fine bound", "Situations"),
    ),
    Claim(
        "Lemma 4",
        "With $β*_j = β_j$ alone, or with $β*_(j−1) = β_j$ alone, the "
        "supremum of $Δ$ is that of $Δ^(j,1)$ plus that of $Δ^(j,2)$.",
        decomposition.lemma_4,
        checks.lemma_4,
        notation=("The two sides",),
        sizes=_FROM_1,
    ),
    Claim(
        "Lemma 5",
        "If $L = L(p_(j−1)) > 0$ and $β_(j−1) < β_j$, put $u = β_j p_(j−1) − L$. Then the map\n"
        "(x, y) ↦ ((β_j x − y)/u, y/L)\n"
        "turns the groups below $j$ into a table of their own. If $β_j < β_(k+1)$, put "
        "$P = 1 − p_j$ and $v = 1 − L(p_j) − β_j P$. Then the map\n"
        "(x, y) ↦ ((x − p_j)/P, (y − L(p_j) − β_j (x − p_j))/v)\n"
        "does so for the groups above $j$. The supremum of $Δ^(j,1)$, or of $Δ^(j,2)$, is that "
        "table's $Δ*$ over the map's determinant.",
        decomposition.lemma_5,
        checks.lemma_5,
        notation=("The two sides",),
        sizes=_FROM_1,
    ),
    Claim(
        "Lemma 6",
        "At strictly feasible slopes, $Δ_i ≤ a_i (z − p_(i−1))² + b_i (p_i − z)²$ for $i ≤ k$ and "
        "all real $z$, with equality only at $z = p*_i$.",
        duality.lemma_6,
        checks.lemma_6,
        notation=("Vertices",),
        sizes=_FROM_1,
    ),
    Claim(
        "Certificate inequality",
        "$Δ ≤ D$ at all feasible slopes and all splits, also with a floor, a cap or edges.",
        duality.certificate_inequality,
        checks.certificate_inequality,
        ("D",),
        notation=("Known incomes", "Splits"),
        audits=("checker",),
        any_table=True,
    ),
    Claim(
        "Concavity",
        "$Δ$ is a concave function of the feasible slopes, and has a maximum.",
        areas.concavity,
        checks.concavity,
        notation=("Known incomes",),
        coq=("Concavity", "Maximum_exists"),
        any_table=True,
    ),
    Claim(
        "Mehran on two groups",
        "For $k = 1$, Mehran's general rule gives a slope at which $Δ$ is greatest.",
        optimality.mehran_on_two_groups,
        checks.mehran_on_two_groups,
        sizes=range(1, 2),
        notation=(*_RULES, "Situations"),
    ),
    Claim(
        "Population bounds",
        "Every population with a given table has $GL ≤ G ≤ GU$, and neither bound can be improved.",
        areas.population_bounds,
        checks.population_bounds,
        ("D", "extremal population"),
        any_table=True,
        coq=("Main_theorem",),
        notation=("Known incomes",),
    ),
    Claim(
        "Algorithm 1",
        "Return $GU~ − GL$ if the condition of Theorem 3 holds, and otherwise the greatest branch "
        "of Theorem 4, with each side solved in the same way. The result is $Δ*$.",
        decomposition.algorithm_1,
        checks.algorithm_1,
        (*_FINE, "w", "B"),
        notation=("The fine bound",),
    ),
    *map(_example, printed.EXAMPLES),
    Claim(
        "Widest bounds",
        "For given sizes, the greatest $Δ*$ over all means is\nmax_i (√q_(i−1) − √q_i)²,\n"
        "and some table reaches it.",
        widths.widest_bounds,
        widths.has_widest_bounds,
        notation=_GAPS,
    ),
    Claim(
        "Where to cut",
        "With $n$ groups whose sizes are in the ratio $2n − 1, …, 3, 1$, we have $Δ* ≤ 1/n²$, "
        "whatever the means. With any other $n$ sizes, some table has $Δ* > 1/n²$.",
        widths.where_to_cut,
        widths.is_best_cut,
        notation=_GAPS,
    ),
    Claim(
        "Equal groups",
        "For $n ≥ 2$ equal groups $GU ≤ GL · n/(n − 1)$, and no smaller factor will do.",
        widths.equal_groups,
        widths.has_the_ratio,
        sizes=_FROM_1,
        notation=_GAPS,
    ),
    Claim("Two gaps decide", two_gaps.STATEMENT, two_gaps.steps, two_gaps.holds, notation=_GAPS),
    Claim(
        "Joining groups",
        "Joining two neighbouring groups never lowers $GU$.",
        two_tables.joining,
        two_tables.joining_lowers_no_bound,
        sizes=_FROM_1,
    ),
    Claim(
        "Knowing more",
        "A higher floor, a lower cap or further edges never raise $GU$, and leave $GL$ as it is.",
        two_tables.knowing_more,
        two_tables.knowing_raises_no_bound,
        any_table=True,
        notation=("Known incomes",),
    ),
    _family("Silber", widths.SILBER, "$1, t$ with the means $1, t$", 1),
    _family("Mehran", widths.MEHRAN, "$t², 1, 2$ with the means $1, t, t + 1$", 2),
)
IN_ORDER_OF_PROOF = (
    *("Lemma 1", "Concavity", "Theorem 1", "Population bounds", "Lemma 6"),
    *("Certificate inequality", "Theorem 2", "Theorem 3", "Lemma 2", "Lemma 3", "Lemma 4"),
    *("Lemma 5", "Theorem 4", "Algorithm 1", "Mehran on two groups"),
    *(x.title for x in printed.EXAMPLES),
    *(
        "Shortfall of Silber",
        "Shortfall of Mehran",
        "Widest bounds",
        "Where to cut",
        "Equal groups",
    ),
    *("Two gaps decide", "Joining groups", "Knowing more"),
)
