"""Places where the paper's text needs a small repair. None touches its results."""

from collections.abc import Iterator
from dataclasses import dataclass
from fractions import Fraction

from ... import quantities
from ...arithmetic import Exact
from ...model.grouped_data import GroupedData
from ...solvers import bounds
from . import CHINA, example, printed_tables


@dataclass(frozen=True)
class Finding:
    """``text`` may hold ``$…$`` mathematics. ``evidence`` pairs a label with a computed value."""

    where: str
    text: str
    evidence: tuple[tuple[str, Exact], ...] = ()


def findings() -> Iterator[Finding]:
    """Yield each place where the paper needs a correction."""
    sums = [
        (f"{name.removeprefix('china-')} {year}", sum(map(Fraction, population)))
        for name in CHINA
        for year, (population, _) in printed_tables(name).items()
    ]
    yield Finding(
        "Tables 1 and 2",
        "Some rows of proportions do not sum to 1, through rounding. They are normalised here.",
        tuple(pair for pair in sums if pair[1] != 1),
    )
    yield from _algorithm()
    yield from _proofs()
    yield from _remarks()


def _algorithm() -> Iterator[Finding]:
    """Those in Algorithm 1."""
    tied, poor = example("mehran-2"), GroupedData.from_means([1, 1], [0, 1])
    level = GroupedData.from_means([1, 1], [1, 1])
    yield Finding(
        "Algorithm 1",
        "It divides by zero on tied means, as in Example 5.2, and where a group has no income. A "
        "flat sub-problem should count as 0, and groups tied with group $j$ should leave the left "
        "one before it is mapped.",
        (
            (
                "the mapped width of group 2 in Example 5.2 at $j = 3$, by which $β′_2$ divides",
                _mapped_width(tied, 3),
            ),
            ("$L(p_1)$ for the means 0 and 1, by which $d_(21)$ divides", poor.L[1]),
            ("the denominator of $a_(21)$ for two equal means", level.p[1] - level.L[1]),
        ),
    )
    data = example("mehran-1")
    m = quantities.right_map(data, 1)
    yield Finding(
        "Algorithm 1",
        "Its second map lacks the translation by $(p_j, L(p_j))$ that Lemma 5 has. In Example 5.1 "
        "at $j = 1$, the point $(p_1, L(p_1))$ should go to the origin.",
        (
            ("its $x′$ without the translation", m.a * data.p[1] + m.b * data.L[1]),
            ("with it", m(data.p[1], data.L[1])[0]),
        ),
    )
    trace = bounds(tied, "recursive").trace
    yield Finding(
        "Algorithm 1",
        "Its last Return stands inside the loop over $j$, and belongs after it.",
        (("Example 5.2 after $j = 1$", trace.branches[0].value), ("after the loop", trace.value)),
    )


def _mapped_width(data: GroupedData, j: int) -> Exact:
    m = quantities.left_map(data, j)
    return m(data.p[j - 1], data.L[j - 1])[0] - m(data.p[j - 2], data.L[j - 2])[0]


def _proofs() -> Iterator[Finding]:
    """Those in the proofs."""
    u, v = Fraction(0), Fraction(2)
    corner = (v - 1) / (v - u)
    greater = u * corner**2 / 2 + (1 - corner) * (u * corner + 1) / 2
    lesser = u / 2 + (1 - v / 2) - greater
    yield Finding(
        "Proof of Lemma 1",
        "It takes the min of the two tangents where it needs the max. Take $f(x) = x²$ on "
        "$[0, 1]$, for which the lemma states the bound $1/4$.",
        (
            ("the area between the chord and the max", Fraction(1, 2) - greater),
            ("and the min", Fraction(1, 2) - lesser),
        ),
    )
    data = example("mehran-1")
    result = bounds(data)
    yield Finding(
        "Proof of Theorem 1",
        "It calls the extremal curve continuous, but the curve jumps at $p = 1$ unless "
        "$β*_k = β_(k+1)$. The bound is then a supremum that no population attains.",
        (("the jump in Example 5.1", result.extremal.elite_share),),
    )
    at_zero = max(data.L[i] - s * data.p[i] for i, s in enumerate(result.slopes, 1))
    yield Finding(
        "Proof of Theorem 1",
        "The maximum that defines the extremal curve should include the line $l_0$, which is "
        "$y = 0$.",
        (("without it, the curve of Example 5.1 at $p = 0$", at_zero),),
    )
    tied = example("mehran-2")
    yield Finding(
        "Proof of Theorem 2",
        "It argues by continuity from strictly feasible slopes, and with tied means there are "
        "none. The inequality holds for them too, as the certificate inequality shows.",
        (("$β_3 − β_2$ in Example 5.2", tied.beta[3] - tied.beta[2]),),
    )
    yield Finding(
        "Lemma 2",
        "$b*_i$ needs $β*_0 = 0$ at $i = 1$, and the limit $β*_(k+1) → ∞$ at $i = k$.",
        (
            (
                "$b*_3$ of Example 5.1 in that limit",
                quantities.stationary_slope(data, 3, result.slopes),
            ),
            ("its optimal $β*_3$", result.slopes[2]),
        ),
    )


def _remarks() -> Iterator[Finding]:
    """Those in the remarks and the examples."""
    data = example("mehran-1")
    branch = bounds(data, "recursive").trace.branches[0]
    determinant = branch.right_map.determinant
    yield Finding(
        "Remark 2",
        "It multiplies the mapped areas by the determinants. Lemma 5 and Theorem 4 rightly divide.",
        (
            ("$Δ^(1,2)$ of Example 5.1", quantities.delta_right(data, 1, branch.slopes)),
            ("by dividing", branch.right.value / determinant),
            ("by multiplying", branch.right.value * determinant),
        ),
    )
    yield Finding(
        "Remark 1",
        "There are $k + 1$ triangles. The last area formula belongs to $A_(k+1)$, and the middle "
        "one runs to $i = k$.",
    )
    yield Finding(
        "Example 5.2",
        "It cites the strict-feasibility condition of Lemma 6 where it means that of Theorem 3.",
    )
