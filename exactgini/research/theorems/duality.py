"""Proofs about splits: Lemma 6, the certificate inequality, and Theorems 2 and 3."""

from collections.abc import Iterator

from ...arithmetic import INFINITY, Number, total
from ...arithmetic.infinity import Infinity
from ...model import formulas
from ...model.polygon import Polygon
from .areas import line
from .steps import (
    ASSEMBLED_K,
    Generic,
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


def _slack(table: Generic, i: int, x: Number) -> Number:
    """a x² + b y² − Δ_i, where the split cuts group i into x and y."""
    y = table.polygon.h[i] - x
    term = formulas.triangles(table.polygon, table.slopes)[i - 1]
    return table.a[i] * x * x + table.b[i] * y * y - term


def _boundary_slack(table: Generic, y: Number, x: Number) -> Number:
    """D's term at p_1, less the parts of the two groups' bounds that meet there."""
    term = formulas.boundary_term(table.polygon, 1, y, x)
    return term - table.b[1] * y * y - table.a[2] * x * x


def lemma_6() -> Iterator[ProofStep]:
    table, (z,) = generic(3, strict=True), real("z")
    vertices = formulas.vertices(table.polygon, table.slopes)
    slacks = {i: _slack(table, i, z - table.polygon.p[i - 1]) for i in (2, 1)}
    yield identity(
        "For the first group and for a generic later one, the right side less $Δ_i$ is "
        "$(β*_i − β*_(i−1))(z − p*_i)²$.",
        *(
            (x, (table.a[i] + table.b[i]) * (z - vertices[i - 1][0]) ** 2)
            for i, x in slacks.items()
        ),
    )
    yield sign("So it is never negative.", *slacks.values())
    yield sign(
        "Its first factor is positive, so it is 0 only at $z = p*_i$.",
        table.slopes[1] - table.slopes[0],
        table.slopes[0],
        strict=True,
    )
    longer = generic(4, strict=True)
    yield identity(
        "One more group on top changes neither $Δ_i$ nor $p*_i$.",
        (_slack(longer, 2, z - longer.polygon.p[1]), slacks[2]),
        (formulas.vertices(longer.polygon, longer.slopes)[1][0], vertices[1][0]),
        kind="induction",
    )


def certificate_inequality() -> Iterator[ProofStep]:
    table, flat = generic(3), generic(3, zero=("a_2", "b_2"))
    (x,), (u, d, E) = real("x"), nonnegative("u d E")
    polygon = table.polygon
    yield sign(
        "A split cuts group $i$ into $x$ and $y = h_i − x$, and $a_i x² + b_i y² − Δ_i ≥ 0$, where "
        "$a_i = β_i − β*_(i−1)$ and $b_i = β*_i − β_i$. So too for the first group and a flat one.",
        _slack(table, 2, x),
        _slack(table, 1, x),
        _slack(flat, 2, x),
    )
    yield sign(
        "At a boundary, the term of $D$ covers $b_i y² + a_(i+1) x²$, whichever of $|x|$ and "
        "$|y|$ is the larger by $d$.",
        _boundary_slack(table, u + d, u),
        _boundary_slack(table, u, u + d),
    )
    cases = []
    for y, next_x in ((u + d, u), (u, u + d), (u + d, -u), (u, -u - d)):
        next_y = polygon.h[2] - next_x
        term = formulas.triangles(polygon, table.slopes)[1]
        added = formulas.boundary_term(polygon, 1, y, next_x) + table.b[2] * next_y * next_y
        pieces = [E, _boundary_slack(table, y, next_x), _slack(table, 2, next_x)]
        cases.append((E + added - table.b[1] * y * y - term, pieces))
    yield induction(
        "Let $E_n$ be the terms of $D$ below $p_n$, plus $b_n y_n²$, less $Δ_1 + … + Δ_n$. The "
        "first step gives $E_1 ≥ 0$. If $E_n = E ≥ 0$, then $E_(n+1) ≥ 0$.",
        *cases,
    )
    edged = Polygon(polygon.widths, polygon.means, None, None, {1: (table.slopes[0],) * 2})
    yield identity(
        "With $z_(k+1) = 1$ the top group's bound is exact, so $E_(k+1) = D − Δ$. Without a floor "
        "the first group's is exact at $z_1 = 0$; at a known edge the term of $D$ is exact.",
        (formulas.triangles(polygon, table.slopes)[2], table.a[3] * polygon.h[3] ** 2),
        (formulas.triangles(edged, table.slopes)[0], table.b[1] * polygon.h[1] ** 2),
        (_boundary_slack(table._replace(polygon=edged), u, x), 0),
    )
    pairs = []
    for whole in (g.polygon for g in assembled()):
        z = [*real(" ".join(f"z_{i}" for i in range(1, whole.k + 1))), whole.p[-1]]
        terms = [
            formulas.boundary_term(whole, i, whole.p[i] - z[i - 1], z[i] - whole.p[i])
            for i in range(1, whole.k + 1)
        ]
        pairs.append((formulas.dual(whole, z), whole.beta[1] * z[0] ** 2 + total(terms)))
    yield identity(f"The library's $D$ is the sum of these terms, for $k ≤ {ASSEMBLED_K}$.", *pairs)


def _fine_is_dual() -> Iterator[ProofStep]:
    polygon, (above,) = generic(2).polygon, real("z")
    p = polygon.p[1]
    below = formulas.reflect(above, p)
    yield identity(
        "The paper's $z_i = 2p_i − z_(i+1)$ makes the term of $D$ at $p_i$ equal to "
        "$(β_(i+1) − β_i)(p_i − z_i)²$.",
        (p - below, above - p),
        (
            formulas.boundary_term(polygon, 1, p - below, above - p),
            (polygon.beta[2] - polygon.beta[1]) * (p - below) ** 2,
        ),
    )
    yield identity(
        f"The library's fine bound is $GL + D$ at these $z$, for $k ≤ {ASSEMBLED_K}$.",
        *(
            (formulas.fine_gap(whole) * whole.area, formulas.dual(whole, formulas.z(whole)))
            for whole in (g.polygon for g in assembled())
        ),
    )


def theorem_2() -> Iterator[ProofStep]:
    yield from certificate_inequality()
    yield from _fine_is_dual()
    yield assumed("The step from $Δ$ to the Gini coefficient itself is Theorem 1.")


def theorem_3() -> Iterator[ProofStep]:
    yield from theorem_2()
    (p, L, z, w, beta, other), (h,) = real("p L z w beta beta_2"), positive("h")
    start, end = (z, w), (formulas.reflect(z, p), formulas.reflect(w, L))
    slope = formulas.chord_slope(start, end, beta, other)
    assert not isinstance(slope, Infinity)
    through = line((p, L), slope)
    yield identity(
        "If $z_i ≠ z_(i+1)$, then $(z_i, w_i)$ and $(z_(i+1), w_(i+1))$ both lie on the line $l_i$ "
        "of slope $B_i$.",
        (through(start[0]), start[1]),
        (through(end[0]), end[1]),
    )
    after = (formulas.reflect(p, p + h), formulas.reflect(L, L + h * beta))
    yield identity(
        "The condition rules out $z_i = z_(i+1)$: then $B_i = ∞$, or the point is "
        "$(p_i, L(p_i))$, so that $i < k$ and $B_(i+1) = β_(i+1)$.",
        (formulas.chord_slope((p, L), (p, L + h), beta, other) is INFINITY, True),
        (formulas.chord_slope((p, L), after, beta, other), beta),
    )
    table = generic(3, strict=True)
    polygon = table.polygon
    lines = [line(polygon.point(i), s) for i, s in enumerate([0, *table.slopes])]
    vertex = [x for x, _ in formulas.vertices(polygon, table.slopes)]
    yield identity(
        "Neighbouring lines meet only at $p*_i$. As $w_1 = 0$ lies on $l_0$, each $z_i = p*_i$.",
        *(
            (lines[i](z) - lines[i - 1](z), (table.a[i] + table.b[i]) * (z - vertex[i - 1]))
            for i in (1, 2)
        ),
    )
    x = vertex[1] - polygon.p[1]
    yield identity(
        "Then $E_1 = 0$ and $E_(n+1) = E_n$, so $Δ(B) = D(z)$.",
        (_slack(table, 1, vertex[0]), 0),
        (_boundary_slack(table, x, x) + _slack(table, 2, x), 0),
        kind="induction",
    )
    yield identity(
        f"The library's $Δ$ at its $B$ is its fine bound less $GL$, for $k ≤ {ASSEMBLED_K}$.",
        *(
            (formulas.delta(whole, formulas.finite_B(whole)), formulas.fine_gap(whole) * whole.area)
            for whole in (g.polygon for g in assembled())
        ),
    )
