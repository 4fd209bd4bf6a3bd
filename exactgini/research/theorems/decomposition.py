"""Written proofs about the recursion: Lemmas 4 and 5, Theorem 4 and Algorithm 1."""

from collections.abc import Iterator

from ...arithmetic import ZERO, Number, ratio
from ...model import affine, formulas
from ...model.affine import image_slope, stretch
from .steps import ProofStep, argument, identity, nonnegative, positive, real, sign


def lemma_4() -> Iterator[ProofStep]:
    triangle = formulas.triangle
    (h,), (beta, u, v), (a, b, d) = positive("h_i"), real("beta u v"), nonnegative("a_i b_i d")
    yield identity(
        "If $β*_j = β_j$ or $β*_(j−1) = β_j$, then $Δ_j = 0$, whatever the other slope is.",
        (triangle(h, u, beta, beta), 0),
        (triangle(h, beta, beta, v), 0),
        (triangle(h, beta, beta, None), 0),
    )
    yield sign(
        "No $Δ_i$ falls when $a_i$ or $b_i$ grows by $d ≥ 0$. For $b_i$ the gain is",
        "Δ_i(a_i, b_i + d) − Δ_i(a_i, b_i)",
        triangle(h, beta - a, beta, beta + b + d) - triangle(h, beta - a, beta, beta + b),
        triangle(h, beta - a - d, beta, beta + b) - triangle(h, beta - a, beta, beta + b),
        triangle(h, beta - a - d, beta, None) - triangle(h, beta - a, beta, None),
    )
    yield argument(
        "So moving the other slope to $β_j$ as well loses nothing. Then $Δ = Δ^(j,1) + Δ^(j,2)$. "
        "The two parts share no slope, so the supremum of their sum is the sum of their suprema."
    )


def lemma_5() -> Iterator[ProofStep]:
    p, L, beta, h, u, d = positive("P L beta_j h_j u d")
    (x, y), (v,) = real("x y"), positive("v")
    start = (L + u) / beta, L
    left = affine.left_map(start, (start[0] + h, L + h * beta))
    yield identity(
        "Both $u$ and $v$ are positive. The first map sends $(0, 0)$ to "
        "itself and the point $j − 1$ to $(1, 1)$. It sends the slope 0 to 0, and the slope $β_j$ "
        "to the vertical. Its determinant is",
        (left.determinant, beta / (u * L)),
        *zip(left(ZERO, ZERO) + left(*start), (0, 0, 1, 1)),
        (image_slope(left, ZERO), 0),
        (stretch(left, beta), 0),
        *zip(left(x, y), ((beta * x - y) / u, y / L)),
        name="det",
    )
    end = 1 - p, 1 - v - beta * p
    right = affine.right_map((end[0] - h, end[1] - h * beta), end)
    yield identity(
        "The second map "
        "sends the point $j$ to $(0, 0)$ and keeps $(1, 1)$. It sends the slope $β_j$ to 0, and "
        "keeps the vertical. Its determinant is",
        (right.determinant, 1 / (p * v)),
        *zip(right(*end) + right(1, 1), (0, 0, 1, 1)),
        (image_slope(right, beta), 0),
        (right.b, 0),
        *zip(right(x, y), ((x - end[0]) / p, (y - end[1] - beta * (x - end[0])) / v)),
        name="det",
    )
    yield sign(
        "Along a line of slope $s$ a map stretches $x$ by a factor $r(s)$. It is $1/P$ for the "
        "second map, and for the first it is positive at each slope below $β_j$:",
        "r(β_j − d)",
        stretch(left, beta - d),
        stretch(right, d),
        strict=True,
    )
    a, b, c, e, s, t, v = real("a b c d s t v")
    m, upright = (affine.from_matrix(a, x, c, e, (ZERO, ZERO)) for x in (b, ZERO))

    def mapped(by: affine.WorkingMap, high: Number | None) -> Number:
        width, low, mean = h * stretch(by, t), image_slope(by, s), image_slope(by, t)
        return formulas.triangle(width, low, mean, high)

    yield identity(
        "Slopes $s$ and $t$ go to slopes that differ by $det · (t − s)/(r(s) r(t))$. So each map "
        "keeps their order, and sends feasible slopes one to one onto feasible ones.",
        (
            image_slope(m, t) - image_slope(m, s),
            ratio(m.determinant * (t - s), stretch(m, s) * stretch(m, t)),
        ),
        (affine.original_slope(m, image_slope(m, s)), s),
    )
    yield identity(
        "An affine map multiplies each $Δ_i$ by its determinant, also where a side of the "
        "triangle becomes vertical or stays so.",
        (mapped(m, image_slope(m, v)), m.determinant * formulas.triangle(h, s, t, v)),
        (mapped(m, None), m.determinant * formulas.triangle(h, s, t, -a / b)),
        (mapped(upright, None), upright.determinant * formulas.triangle(h, s, t, None)),
    )
    yield argument("Summing over the groups and taking suprema gives the claim.")


def theorem_4() -> Iterator[ProofStep]:
    yield argument(
        "By Lemma 3, at a maximum of $Δ$ some slope "
        "is at an end of its range: $β*_j = β_j$ or $β*_(j−1) = β_j$ for some $j$. So $Δ*$ is the "
        "greatest of the suprema in Lemma 4, and Lemma 5 turns each into $(Δ^(j))*$."
    )
    yield argument(
        "Lemma 5 does not cover three cases. If $L(p_(j−1)) = 0$, each group below $j$ has "
        "$a_i = 0$, so the left side is 0. If $β_j = β_(k+1)$, the same holds on the right. If "
        "$β_(j−1) = β_j$, then $Δ_(j−1) = 0$, so the left side is that of $j − 1$."
    )


def algorithm_1() -> Iterator[ProofStep]:
    yield argument(
        "By induction on $k$. If the condition of Theorem 3 holds, as it does for $k = 0$, the "
        "algorithm returns $GU~ − GL$, which is $Δ*$ by that theorem. Otherwise it returns the "
        "greatest branch of Theorem 4. Each sub-problem is a table of fewer groups by Lemma 5, so "
        "the recursive calls return their $Δ*$."
    )
