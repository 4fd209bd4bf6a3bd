"""Proofs about areas: Lemma 1, the algebra of Theorem 1, and the concavity of Δ."""

from collections.abc import Callable, Iterator

from ...arithmetic import ZERO, Number, ratio, total
from ...certificates import populations
from ...model import formulas
from .steps import (
    ASSEMBLED_K,
    ProofStep,
    assembled,
    assumed,
    generic,
    identity,
    induction,
    nonnegative,
    positive,
    real,
    sign,
)

Line = Callable[[Number], Number]


def line(point: tuple[Number, Number], slope: Number) -> Line:
    return lambda x: point[1] + slope * (x - point[0])


def _integral(f: Line, start: Number, end: Number) -> Number:
    """The midpoint rule, which is exact for a line."""
    return (end - start) * f(ratio(start + end, 2))


def lemma_1() -> Iterator[ProofStep]:
    polygon, slopes, _, _ = generic(3)
    start, end = polygon.point(1), polygon.point(2)
    left, right, chord = line(start, slopes[0]), line(end, slopes[1]), line(start, polygon.beta[2])
    (x, y), terms = formulas.vertices(polygon, slopes)[1], formulas.triangles(polygon, slopes)
    (d,) = nonnegative("d")
    yield assumed("A convex function lies above its tangents, so above the greater of the two.")
    yield identity("The tangents meet at $(p*_i, q*_i)$.", (left(x), y), (right(x), y))
    yield sign(
        "The left tangent is the greater at a distance $d$ before $p*_i$, the right one after it, "
        "and $p*_i$ lies in the group.",
        left(x - d) - right(x - d),
        right(x + d) - left(x + d),
        x - start[0],
        end[0] - x,
    )
    between = _integral(chord, start[0], end[0]) - _integral(left, start[0], x)
    yield identity(
        "The area between the chord and the tangents is $Δ_i/2$.",
        (between - _integral(right, x, end[0]), ratio(terms[1], 2)),
    )
    top, last = line(end, polygon.beta[3]), polygon.p[3]
    yield identity(
        "With a vertical right tangent it is $h²(β − u)/2$; with equal tangents it is 0.",
        (_integral(top, end[0], last) - _integral(right, end[0], last), ratio(terms[2], 2)),
        (formulas.triangle(polygon.h[2], d, d, d), 0),
    )


def monotone() -> ProofStep:
    (h,), (u, a, b, d) = positive("h"), nonnegative("u a b d")
    beta = u + d + a
    triangle = formulas.triangle
    return sign(
        "$Δ_i$ does not fall when $β*_i$ rises by $d$, or when $β*_(i−1)$ falls by $d$; so too "
        "for the top group, and from a flat triangle.",
        triangle(h, u + d, beta, beta + b + d) - triangle(h, u + d, beta, beta + b),
        triangle(h, u, beta, beta + b) - triangle(h, u + d, beta, beta + b),
        triangle(h, u, beta, None) - triangle(h, u + d, beta, None),
        triangle(h, beta, beta, beta + d) - triangle(h, beta, beta, beta),
        triangle(h, beta - d, beta, beta) - triangle(h, beta, beta, beta),
    )


def theorem_1() -> Iterator[ProofStep]:
    yield from lemma_1()
    yield monotone()
    (h,), (p, L, beta, area) = positive("h"), real("p L beta A")
    yield identity(
        "One more group adds $h (L(p_i) + L(p_(i−1)))$ to twice the area under the polygon.",
        (area + 2 * _integral(line((p, L), beta), p, p + h), area + h * (2 * L + h * beta)),
        kind="induction",
    )
    pairs = []
    for table in (g.polygon.normalised() for g in assembled()):
        chords = [
            (line(table.point(i), m), table.p[i], table.p[i + 1]) for i, m in enumerate(table.means)
        ]
        pairs.append((formulas.lower(table), 1 - 2 * total([_integral(*c) for c in chords])))
    yield identity(f"The library's $GL$ is 1 less that sum, for $k ≤ {ASSEMBLED_K}$.", *pairs)
    u, a, b = positive("u a b")
    low = h * formulas.lower_share(u, u + a, u + a + b)
    yield identity(
        "A group at the two incomes $β*_(i−1)$ and $β*_i$ keeps its mean, and the differences "
        "within it add $Δ_i$ to the Gini coefficient.",
        (low * u + (h - low) * (u + a + b), h * (u + a)),
        (
            populations.gini([(low, u), (h - low, u + a + b)]) * h * h * (u + a),
            formulas.triangle(h, u, u + a, u + a + b),
        ),
    )
    (n,) = positive("n")
    yield identity(
        "One rich person beside $n$ others in the top group gives $n/(n + 1)$ of $Δ_(k+1)$.",
        (
            populations.gini([(n, u), (1, u + (n + 1) * a)]) * h * h * (u + a),
            ratio(formulas.triangle(h, u, u + a, None) * n, n + 1),
        ),
    )
    yield assumed("A Lorenz curve is convex, and its right slope at $p_i$ is in $[β_i, β_(i+1)]$.")


def concavity() -> Iterator[ProofStep]:
    h, s, t = positive("h s t")
    beta, a1, b1, a2, b2, C = nonnegative("beta a_1 b_1 a_2 b_2 C")

    def excess(first: tuple[Number, Number], second: tuple[Number, Number], top: bool) -> Number:
        def term(a: Number, b: Number) -> Number:
            return formulas.triangle(h, beta - a, beta, None if top else beta + b)

        mixed = [ratio(s * x + t * y, s + t) for x, y in zip(first, second)]
        return term(*mixed) - ratio(s * term(*first) + t * term(*second), s + t)

    inner = excess((a1, b1), (a2, b2), top=False)
    yield sign(
        "At a mixture, in the ratio $s : t$, of two choices of slopes, $Δ_i$ is at least the "
        "mixture of its values.",
        inner,
    )
    yield identity(
        "For the top group, and from a flat triangle, the two are equal.",
        (excess((a1, b1), (a2, b2), top=True), 0),
        (excess((ZERO, ZERO), (a2, b2), top=False), 0),
    )
    yield induction(
        "If the first $n$ groups have an excess $C ≥ 0$, so have the first $n + 1$.",
        (C + inner, [C, inner]),
    )
    yield identity(
        f"The library's $Δ$ is the sum of these terms, for $k ≤ {ASSEMBLED_K}$.",
        *(
            (
                formulas.delta(polygon, slopes),
                total(
                    map(
                        formulas.triangle,
                        polygon.widths,
                        [0, *slopes],
                        polygon.means,
                        [*slopes, None],
                    )
                ),
            )
            for polygon, slopes, _, _ in assembled()
        ),
    )
