"""Proofs about the recursion: Lemmas 4 and 5, and the algebra of Theorem 4."""

from collections.abc import Iterator

from ...arithmetic import ZERO, Number, ratio
from ...model import affine, formulas
from ...model.affine import WorkingMap
from ...model.polygon import Polygon
from .areas import monotone
from .steps import (
    ASSEMBLED_K,
    ProofStep,
    assembled,
    assumed,
    derivative,
    generic,
    identity,
    positive,
    real,
    sign,
)


def lemma_4() -> Iterator[ProofStep]:
    h, u, beta, v = real("h u beta v")
    yield identity(
        "$Δ_j = 0$ if $β*_j = β_j$ or $β*_(j−1) = β_j$, whatever the other slope is.",
        (formulas.triangle(h, u, beta, beta), 0),
        (formulas.triangle(h, beta, beta, v), 0),
        (formulas.triangle(h, beta, beta, None), 0),
    )
    yield monotone()
    sums, apart = [], []
    for polygon, slopes, a, b in assembled():
        for j in range(1, polygon.k + 2):
            left = formulas.delta_left(polygon, j, slopes)
            right = formulas.delta_right(polygon, j, slopes)
            flat = [polygon.beta[j] if i in (j - 1, j) else s for i, s in enumerate(slopes, 1)]
            sums.append((formulas.delta(polygon, flat), left + right))
            for i in range(1, polygon.k + 1):
                for part in [left] * (i >= j - 1) + [right] * (i <= j):
                    apart.append((derivative(part, b[i]), derivative(part, a[i + 1])))
    yield identity(
        "So both slopes may be set to $β_j$, and then $Δ = Δ^(j,1) + Δ^(j,2)$; in the library, for "
        f"each $j$ and $k ≤ {ASSEMBLED_K}$.",
        *sums,
    )
    yield identity("The two parts share no slope.", *apart)
    (short, few, _, _), (long, more, _, _) = generic(4), generic(5)
    yield identity(
        "One more group on top leaves $Δ^(j,1)$ alone, and adds the same to $Δ$ and to $Δ^(j,2)$.",
        (formulas.delta_left(long, 2, more), formulas.delta_left(short, 2, few)),
        (
            formulas.delta_right(long, 2, more) - formulas.delta_right(short, 2, few),
            formulas.delta(long, more) - formulas.delta(short, few),
        ),
        kind="induction",
    )
    yield assumed("The supremum of a sum in separate variables is the sum of the suprema.")


def _run(m: WorkingMap, slope: Number) -> Number:
    """How the map stretches x along a line of this slope."""
    return m.a + m.b * slope


def image_slope(m: WorkingMap, slope: Number) -> Number:
    return ratio(m.c + m.d * slope, _run(m, slope))


def mapped_deltas(
    polygon: Polygon, slopes: list[Number], j: int
) -> Iterator[tuple[Number, Number]]:
    """What Lemma 5 equates, on each side of j with a map: the image's ends, and its Δ."""
    group = polygon.point(j - 1), polygon.point(j)
    sides = []
    if polygon.L[j - 1] and polygon.beta[j - 1] != polygon.beta[j]:
        sides.append((affine.left_map(*group), formulas.delta_left, 0, j - 1))
    if polygon.beta[j] != polygon.beta[-1]:
        sides.append((affine.right_map(*group), formulas.delta_right, j, polygon.k + 1))
    for m, part, start, end in sides:
        points = [m(*polygon.point(i)) for i in range(start, end + 1)]
        yield from zip(points[0] + points[-1], (0, 0, 1, 1))
        image = Polygon.through(points)
        inner = [image_slope(m, slope) for slope in slopes[start : end - 1]]
        yield part(polygon, j, slopes) * m.determinant, formulas.delta(image, inner)


def lemma_5() -> Iterator[ProofStep]:
    three, two = (generic(n, strict=True).polygon.normalised() for n in (3, 2))
    (d,) = positive("d")
    corners, signs = [], []
    for polygon in (three, two):
        m = affine.left_map(polygon.point(1), polygon.point(2))
        corners += [*zip(m(ZERO, ZERO) + m(*polygon.point(1)), (0, 0, 1, 1))]
        corners += [(image_slope(m, ZERO), 0), (_run(m, polygon.beta[2]), 0)]
        signs += [m.determinant, _run(m, polygon.beta[2] - d)]
    for polygon, j in ((three, 2), (two, 1)):
        m = affine.right_map(polygon.point(j - 1), polygon.point(j))
        corners += [*zip(m(*polygon.point(j)) + m(1, 1), (0, 0, 1, 1))]
        corners += [(image_slope(m, polygon.beta[j]), 0), (m.b, 0)]
        signs += [m.determinant, m.a]
    yield identity(
        "Each map sends the ends of its part to $(0, 0)$ and $(1, 1)$, its lower bounding line to "
        "slope 0, and its upper one to the vertical.",
        *corners,
    )
    yield sign(
        "Each determinant is positive, and each map keeps the direction of $x$ along feasible "
        "slopes.",
        *signs,
        strict=True,
    )
    a, b, c, e, h, u, beta, v, S = real("a b c d h u beta v S")
    m = affine.from_matrix(a, b, c, e, (ZERO, ZERO))
    image = h * _run(m, beta), image_slope(m, u), image_slope(m, beta)
    yield identity(
        "So it keeps the order of slopes, and maps feasible slopes one to one onto feasible ones.",
        (image[2] - image[1], ratio(m.determinant * (beta - u), _run(m, u) * _run(m, beta))),
        (affine.original_slope(m, image[1]), u),
    )
    upright = affine.from_matrix(a, ZERO, c, e, (ZERO, ZERO))
    kept = h * a, image_slope(upright, u), image_slope(upright, beta)
    yield identity(
        "If a map multiplies the sum $S$ of $n$ terms by its determinant, it does so for $n + 1$: "
        "for an inner group, for a side that becomes vertical, and for one that stays so.",
        (
            m.determinant * (S + formulas.triangle(h, u, beta, v)),
            m.determinant * S + formulas.triangle(*image, image_slope(m, v)),
        ),
        (
            m.determinant * formulas.triangle(h, u, beta, ratio(-a, b)),
            formulas.triangle(*image, None),
        ),
        (upright.determinant * formulas.triangle(h, u, beta, None), formulas.triangle(*kept, None)),
        kind="induction",
    )
    pairs: list[tuple[Number, Number]] = []
    for polygon, slopes, _, _ in assembled(strict=True):
        unit = ratio(polygon.p[-1], polygon.L[-1])
        for j in range(1, polygon.k + 2):
            pairs += mapped_deltas(polygon.normalised(), [s * unit for s in slopes], j)
    yield identity(f"The library's maps do so, for each $j$ and $k ≤ {ASSEMBLED_K}$.", *pairs)


def theorem_4() -> Iterator[ProofStep]:
    yield assumed("By Lemma 3, some maximiser has a slope at an end of its range.")
    yield from lemma_4()
    yield from lemma_5()
