"""Written proofs about areas: Lemma 1, Theorem 1, populations, and the concavity of Δ."""

from collections.abc import Callable, Iterator

from ...arithmetic import Number, ratio
from ...certificates import populations
from ...model import formulas
from ...model.polygon import Point
from .steps import ProofStep, argument, generic, identity, nonnegative, positive, real, sign

Line = Callable[[Number], Number]


def line(point: Point, slope: Number) -> Line:
    return lambda x: point[1] + slope * (x - point[0])


def _twice_between(upper: Line, lower: Line, start: Number, end: Number) -> Number:
    """Twice the area between two lines, by the trapezoid rule."""
    return (end - start) * (upper(start) - lower(start) + upper(end) - lower(end))


def lemma_1() -> Iterator[ProofStep]:
    (x, y, a, b, h), (beta,) = positive("x y a b h"), real("beta")
    chord, left = line((0, 0), beta), line((0, 0), beta - a)
    right = line((x + y, chord(x + y)), beta + b)
    yield argument(
        "A convex function lies above its tangents at both ends, so $a = β − u$ and $b = v − β$ "
        "are not negative. Cut the interval into the lengths $x$ and $y = h − x$, and bound the "
        "function by the left tangent on the first part and by the right tangent on the second."
    )
    yield identity(
        "The area $A$ between the chord and these two tangents is given by",
        (
            _twice_between(chord, left, 0, x) + _twice_between(chord, right, x, x + y),
            a * x * x + b * y * y,
        ),
        name="2A",
    )
    cut = h * b / (a + b)
    yield identity(
        "If $v = ∞$, the cut $x = h$ gives $2A = h²a$. Otherwise the cut $x = hb/(a + b)$ gives",
        (a * cut**2 + b * (h - cut) ** 2, formulas.triangle(h, beta - a, beta, beta + b)),
        (a * h * h, formulas.triangle(h, beta - a, beta, None)),
        name="2A",
    )
    yield argument("These are the two bounds. If $a = b = 0$, the function is its own chord.")


def theorem_1() -> Iterator[ProofStep]:
    polygon, slopes, _, _ = generic("1in", strict=True)
    start, end, p = polygon.point(1), polygon.point(2), polygon.p
    left, right, chord = line(start, slopes[0]), line(end, slopes[1]), line(start, polygon.beta[2])
    (x, y), terms = formulas.vertices(polygon, slopes)[1], formulas.triangles(polygon, slopes)
    yield argument(
        "A Lorenz curve is convex. So it lies below its polygon, and above some line $l_i$ through "
        "each inner point, whose slope $β*_i$ is feasible. It does not decrease, so it also lies "
        "above $l_0$."
    )
    yield identity(
        "Twice the area under the polygon over group $i$ is $h_i (L(p_i) + L(p_(i−1)))$. So the "
        "polygon has the Gini coefficient $GL$.",
        (_twice_between(chord, lambda _: 0, p[1], p[2]), polygon.h[2] * (start[1] + end[1])),
    )
    yield identity(
        "The lines $l_(i−1)$ and $l_i$ and the chord of group $i$ enclose a triangle. For the top "
        "group, twice its area is $Δ_(k+1)$. For any other, twice its area is",
        (_twice_between(chord, left, p[1], x) + _twice_between(chord, right, x, p[2]), terms[1]),
        (_twice_between(line(end, polygon.beta[3]), right, p[2], p[3]), terms[2]),
        (left(x), y),
        (right(x), y),
        name="Δ_i",
    )
    yield argument(
        "The curve lies in these triangles, so $GL ≤ G ≤ GL + Δ ≤ GU$. Conversely, take slopes at "
        "which $Δ$ is greatest. Replace the vertical $l_(k+1)$ by the line through $(1, 1)$ of "
        "slope $β_(k+1) + b$, and write $h$ and $a$ for $h_(k+1)$ and $a_(k+1)$. The maximum of "
        "all the lines is a continuous Lorenz curve through the points."
    )
    h, a, b = positive("h a b")
    loss = formulas.triangle(h, 0, a, None) - formulas.triangle(h, 0, a, a + b)
    yield identity(
        "It fills every triangle but the last, so its Gini coefficient $G$ has",
        (loss, h * h * a * a / (a + b)),
        name="GU − G",
    )
    yield argument("This tends to 0 as $b$ grows, so no smaller number bounds $G$.")


def population_bounds() -> Iterator[ProofStep]:
    yield argument(
        "Divide incomes by their mean, and weights by their sum. Then $G$ is half the weighted sum "
        "of $|x − y|$ over all pairs of incomes. Groups do not overlap, so the pairs from two "
        "groups $i < j$ give $h_i h_j (β_j − β_i)$, whatever the incomes. These terms sum to $GL$. "
        "So $G ≥ GL$, with equality if each group has one income."
    )
    (low,), (c, d, e) = real("l"), nonnegative("c d e")
    y, x, high = low + c, low + c + d, low + c + d + e
    yield sign(
        "Let a group lie between $l$ and $u$, and hold the incomes $y = l + c$ and $x = u − e ≥ "
        "y$. Then",
        "(x − l)(u − y) + (y − l)(u − x) − (u − l)|x − y|",
        (x - low) * (high - y) + (y - low) * (high - x) - (high - low) * (x - y),
    )
    yield argument(
        "This is not negative. Summed over the pairs of group $i$, with $l = β*_(i−1)$ and "
        "$u = β*_i$, it shows that they add at most $Δ_i$ to $G$. Where there is no $u$, use "
        "$|x − y| ≤ (x − l) + (y − l)$, and likewise where there is no $l$. For $β*_i$ take the "
        "known edge, or else the highest income of group $i$. These slopes are feasible, so $G ≤ "
        "GU$."
    )
    h, u, a, b, n = positive("h_i u a_i b_i n")
    poorer = h * formulas.lower_share(u, u + a, u + a + b)
    within = h * h * (u + a)
    yield identity(
        "Conversely, put group $i$ at the incomes $β*_(i−1)$ and $β*_i$, in the ratio $b_i : a_i$. "
        "That keeps its mean, and its pairs add to $G$ exactly",
        (
            populations.gini([(poorer, u), (h - poorer, u + a + b)]) * within,
            formulas.triangle(h, u, u + a, u + a + b),
        ),
        (poorer * u + (h - poorer) * (u + a + b), h * (u + a)),
        name="Δ_i",
    )
    yield identity(
        "At an open end, put $n$ people at the group's other limit and let one more keep the mean. "
        "Their pairs add $n/(n + 1)$ of $Δ_i$.",
        (
            populations.gini([(n, u), (1, u + (n + 1) * a)]) * within,
            formulas.triangle(h, u, u + a, None) * n / (n + 1),
        ),
    )
    yield argument("So as $n$ grows, $G$ comes as near to $GU$ as one likes.")


def concavity() -> Iterator[ProofStep]:
    (h, s, t), (beta, a, b, c, d) = positive("h_i s t"), nonnegative("beta a b c d")

    def excess(first: Point, second: Point, top: bool = False) -> Number:
        def term(a: Number, b: Number) -> Number:
            return formulas.triangle(h, beta - a, beta, None if top else beta + b)

        mixed = [(s * x + t * y) / (s + t) for x, y in zip(first, second)]
        return term(*mixed) - ratio(s * term(*first) + t * term(*second), s + t)

    yield sign(
        "Let $(a_i, b_i)$ be $(a, b)$ at one choice of slopes and $(c, d)$ at another, and mix the "
        "two in the ratio $s : t$. Then $Δ_i$ at the mixture exceeds the mixture of its values by",
        "E_i",
        excess((a, b), (c, d)),
    )
    yield identity(
        "This is not negative. At an open end, and if $a = b = 0$, the excess is 0.",
        (excess((a, b), (c, d), top=True), 0),
        (excess((0, 0), (c, d)), 0),
    )
    yield argument("So each $Δ_i$ is concave, and so is their sum.")
    a, b = nonnegative("a_i b_i")
    yield sign(
        "$Δ_i$ is continuous even at $a_i = b_i = 0$, as it is not negative and",
        "h_i² a_i − Δ_i",
        h * h * a - formulas.triangle(h, 0, a, a + b),
        formulas.triangle(h, 0, a, a + b),
    )
    yield argument("The feasible slopes form a compact set, so $Δ$ has a maximum.")
