"""Written proofs about splits: Lemma 6, the certificate inequality, and Theorems 2 and 3."""

from collections.abc import Iterator

from ...arithmetic import Number
from ...model import formulas
from ...model.polygon import Polygon
from .steps import ProofStep, SymbolicGroups, argument, generic, identity, nonnegative, real, sign


def _slack(table: SymbolicGroups, i: int, x: Number, y: Number) -> Number:
    """a x² + b y² − Δ_i, for a group of width x + y."""
    sides = table.polygon.income_ranges(table.slopes)[i - 1]
    term = formulas.triangle(x + y, sides[0], table.polygon.beta[i], sides[1])
    return table.a[i] * x * x + table.b[i] * y * y - term


def lemma_6() -> Iterator[ProofStep]:
    table, (x, y, z) = generic("1in", strict=True), real("x y z")
    p, vertices = table.polygon.p, formulas.vertices(table.polygon, table.slopes)
    yield sign(
        "Put $x = z − p_(i−1)$ and $y = p_i − z$. The right side less the left is not negative:",
        "a_i x² + b_i y² − Δ_i",
        *(_slack(table, i, x, y) for i in (2, 1)),
    )
    yield identity(
        "It equals $(a_i + b_i)(z − p*_i)²$, for the first group as for a later one.",
        *(
            (
                _slack(table, i, z - p[i - 1], p[i] - z),
                (table.a[i] + table.b[i]) * (z - vertices[i - 1][0]) ** 2,
            )
            for i in (2, 1)
        ),
    )
    yield argument("As $a_i + b_i > 0$, it is 0 only at $z = p*_i$.")


def certificate_inequality() -> Iterator[ProofStep]:
    table, (x, y), (u, d) = generic("1ijn"), real("x_i y_i"), nonnegative("u d")
    polygon, slopes, a, b = table

    def excess(on: Polygon, y: Number, x: Number) -> Number:
        return formulas.boundary_term(on, 2, y, x) - b[2] * y * y - a[3] * x * x

    yield sign(
        "For each group "
        "$Δ_i ≤ a_i x_i² + b_i y_i²$: both sides are 0 if $a_i = b_i = 0$, and otherwise",
        "a_i x_i² + b_i y_i² − Δ_i",
        _slack(table, 2, x, y),
        _slack(generic("1in", zero=("a_i", "b_i")), 2, x, y),
    )
    yield identity(
        "Without a cap $y_(k+1) = 0$, and without a floor $x_1 = 0$. There the bound is exact.",
        (formulas.triangle(x, slopes[0], polygon.beta[2], None), a[2] * x * x),
        (formulas.triangle(y, None, polygon.beta[2], slopes[1]), b[2] * y * y),
    )
    yield sign(
        "At $p_i$, with $j = i + 1$, these bounds contribute $b_i y_i² + a_j x_j²$, and "
        "$b_i + a_j = β_j − β_i$. Let $|x_j| = u$ and $|y_i| = u + d$ with $d ≥ 0$; the other "
        "order is alike. Then the term $D_i$ of $D$ covers both, since",
        "D_i − b_i y_i² − a_j x_j²",
        excess(polygon, u + d, u),
        excess(polygon, u, u + d),
    )
    edged = Polygon(polygon.widths, polygon.means, edges={2: (slopes[1], slopes[1])})
    yield identity(
        "At a known edge $D_i$ is exactly $b_i y_i² + a_j x_j²$.", (excess(edged, y, x), 0)
    )
    yield argument(
        "The two contributions that remain, $a_1 x_1²$ and $b_(k+1) y_(k+1)²$, are the terms of "
        "$D$ for the floor and the cap. Summing over the groups gives $Δ ≤ D$."
    )


def theorem_2() -> Iterator[ProofStep]:
    polygon, (above,) = generic("ij").polygon, real("z")
    p, below = polygon.p[1], formulas.reflect(above, polygon.p[1])
    yield identity(
        "Take the $z_i$ as the splits. As "
        "$p_i − z_i = z_(i+1) − p_i$, the term of $D$ at $p_i$ is $(β_(i+1) − β_i)(p_i − z_i)²$.",
        (
            formulas.boundary_term(polygon, 1, p - below, above - p),
            (polygon.beta[2] - polygon.beta[1]) * (p - below) ** 2,
        ),
    )
    yield argument(
        "So $D = GU~ − GL$, and the certificate inequality gives $Δ ≤ GU~ − GL$ at all feasible "
        "slopes. Hence $GU ≤ GU~$, and by Theorem 1 also $G ≤ GU~$."
    )


def theorem_3() -> Iterator[ProofStep]:
    p, L, z, w, beta, other = real("p L z w beta beta_2")
    slope = formulas.chord_slope(
        (z, w), (formulas.reflect(z, p), formulas.reflect(w, L)), beta, other
    )
    yield identity(
        "The $i$-th point is the midpoint of $(z_i, w_i)$ and $(z_(i+1), w_(i+1))$. So if "
        "$z_i ≠ z_(i+1)$, both lie on the line $l_i$ of slope $B_i$ through it.",
        (slope, (L - w) / (p - z)),
    )
    yield argument(
        "If $z_i = z_(i+1)$, then $B_i$ is finite only if both are the $i$-th point itself, which "
        "lies on $l_i$ too. By the condition, the slopes $β*_i = B_i$ are strictly feasible. Also "
        "$w_1 = 0$ lies on $l_0$, and $z_(k+1) = 1$ on $l_(k+1)$. So $(z_i, w_i)$ lies on both "
        "$l_(i−1)$ and $l_i$, which means $z_i = p*_i$."
    )
    table = generic("1in", strict=True)
    starts, vertices = table.polygon.p, formulas.vertices(table.polygon, table.slopes)
    yield identity(
        "At the split $p*_i$, the bound $Δ_i ≤ a_i x_i² + b_i y_i²$ of Lemma 6 is an equality.",
        *(
            (
                _slack(
                    table, i, vertices[i - 1][0] - starts[i - 1], starts[i] - vertices[i - 1][0]
                ),
                0,
            )
            for i in (2, 1)
        ),
    )
    yield argument(
        "As $y_i = x_(i+1)$ and $b_i + a_(i+1) = β_(i+1) − β_i$, these equalities sum to "
        "$Δ = GU~ − GL$. By Theorem 2 no feasible slopes give more."
    )
