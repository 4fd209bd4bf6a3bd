"""Results that are not in the paper: written proofs, and what each says about one exact table."""

from collections.abc import Callable, Iterator
from itertools import pairwise
from typing import Any, NamedTuple

import sympy

from ...arithmetic import Number, exact, ratio
from ...model import formulas
from ...model.grouped_data import GroupedData
from ...model.polygon import Polygon
from ..rules import RULES, apply_rule
from .cases import Instance
from .steps import ProofStep, argument, identity, nonnegative, positive, sign


def widest_bounds() -> Iterator[ProofStep]:
    (u, v), (d,) = positive("u v"), nonnegative("d")
    yield sign(
        "Let $c²$ be that maximum, and put $r_i = c √q_i$. For group $i$ write $v = √q_i$ and "
        "$u + v = √q_(i−1)$, so that $c = u + d$ with $d ≥ 0$. These are reaches, since",
        "r_(i−1) + r_i − h_i",
        (u + d) * (u + 2 * v) - ((u + v) ** 2 - v**2),
    )
    yield argument(
        "So the certificate inequality gives $Δ* ≤ Σ g_i r_i² = c² Σ g_i q_i = c²$. Conversely, "
        "let group $i$ give the maximum. If it is the top group, let only $g_k$ be positive. Then "
        "$Δ_n = h_n = c²$."
    )
    a, b = u + v, v
    low, high = 1 / (a * (a + b)), 1 / (b * (a + b))
    yield identity(
        "Otherwise let only $g_(i−1)$ and $g_i$ be positive, in the ratio $√q_i : √q_(i−1)$. At "
        "the slopes $β*_(i−1) = 0$ and $β*_i = β_(i+1)$ we have $Δ_i = u² = c²$.",
        (formulas.triangle(a * a - b * b, 0, low, low + high), u * u),
        (low * a * a + high * b * b, 1),
        (low * a, high * b),
    )


def where_to_cut() -> Iterator[ProofStep]:
    n, i = positive("n i")
    yield argument(
        "The $n$ differences $√q_(i−1) − √q_i$ sum to 1. So the largest is at least $1/n$, with "
        "equality only if $√q_i = 1 − i/n$ for each $i$."
    )
    yield identity(
        "That holds exactly when the sizes are",
        ((1 - (i - 1) / n) ** 2 - (1 - i / n) ** 2, (2 * (n - i) + 1) / n**2),
        name="h_i",
    )
    yield argument("The claim follows from the widest bounds.")


def equal_groups() -> Iterator[ProofStep]:
    a, b = nonnegative("a b")
    i, n = 1 + a, 2 + a + b
    yield sign(
        "Take the reaches $r_0 = 0$ and $r_i = 1/n$. For $i = 1 + a$ and $n − i = 1 + b$ with "
        "$a, b ≥ 0$,",
        "p_i q_i − (n − 1) r_i²",
        i / n * (1 - i / n) - (n - 1) / n**2,
    )
    yield argument(
        "So the certificate inequality gives $(n − 1) Δ* ≤ Σ g_i p_i q_i = GL$, which is the bound."
    )
    polygon = Polygon([(n - 1) / n, 1 / n], [0, n])
    yield identity(
        "If the top group has all income, then $GL = (n − 1)/n$ and $Δ* ≥ Δ_n = 1/n$.",
        (formulas.lower(polygon), (n - 1) / n),
        (formulas.delta(polygon, [0]), 1 / n),
    )


def _is_at_most_the_drop(width: Number, above: Number, below: Number) -> bool:
    """width ≤ (√above − √below)², in rationals."""
    rest = above + below - width
    return rest >= 0 and rest * rest >= 4 * above * below


def _squared(case: Instance) -> tuple[list[Number], list[Number]]:
    """Sizes whose q_i are the squares of the table's, and so have rational roots; and those."""
    roots: list[Number] = [1 - p for p in case.polygon.p]
    return [a * a - b * b for a, b in pairwise(roots)], roots


def _widest_table(sizes: list[Number], roots: list[Number], i: int) -> Instance:
    a, b = roots[i - 1], roots[i]
    means = [*[0] * (i - 1), b or 1, *[a + b] * (len(sizes) - i)]
    return Instance(GroupedData.from_means(sizes, means), 0)


def has_widest_bounds(case: Instance) -> bool:
    ranks = pairwise(case.polygon.p)
    is_below = any(_is_at_most_the_drop(case.best_delta, 1 - a, 1 - b) for a, b in ranks)
    sizes, roots = _squared(case)
    drop = max(case.polygon.widths)
    reached = _widest_table(sizes, roots, case.polygon.widths.index(drop) + 1)
    return is_below and reached.best_delta == drop * drop


def is_best_cut(case: Instance) -> bool:
    n = case.polygon.k + 1
    odd = GroupedData.from_means(range(2 * n - 1, 0, -2), case.data.means)
    sizes, roots = _squared(case)
    other = _widest_table(sizes, roots, case.polygon.widths.index(max(case.polygon.widths)) + 1)
    is_odd = len(set(case.polygon.widths)) == 1
    return n * n * Instance(odd, 0).best_delta <= 1 and (n * n * other.best_delta > 1) != is_odd


def has_the_ratio(case: Instance) -> bool:
    k = case.polygon.k

    def room(means: Any) -> Number:
        own = Instance(GroupedData.from_means([1] * (k + 1), means), 0)
        return formulas.lower(own.polygon) - k * own.best_delta

    return room(case.data.means) >= 0 == room([*[0] * k, 1])


class Family(NamedTuple):
    """Tables in t > 1. ``best`` has optimal slopes and splits, in the units of the table."""

    rule: str
    table: Callable[[Any], tuple[list[Any], list[Any]]]
    best: Callable[[Any], tuple[list[Any], list[Any]]]
    shortfall: Callable[[Any], Any]
    proof: str

    def steps(self) -> Iterator[ProofStep]:
        (u,), t = positive("u"), sympy.Symbol("t", positive=True)
        polygon, (slopes, splits) = Polygon(*self.table(1 + u)), self.best(1 + u)
        formula, best = RULES[self.rule].formula, formulas.delta(polygon, slopes)
        assert formula, "each published rule has a formula"
        yield identity(
            f"{self.proof} have $Δ = D$, so by the certificate inequality they are optimal.",
            (best, formulas.dual(polygon, splits)),
        )
        own = ratio(best - formulas.delta(polygon, formula(polygon)), polygon.area)
        text, shown = "Their $Δ$ exceeds the rule's by", self.shortfall(t)
        yield ProofStep("identity", text, own == self.shortfall(1 + u), "Δ* − Δ", shown)
        limit = sympy.limit(shown, t, sympy.oo)
        yield identity("This tends to 1 as $t$ grows.", (exact(limit), 1))

    def tables(self) -> list[GroupedData]:
        values = (ratio(3, 2), 2, 3, 10, 100, 10**6)
        return [GroupedData.from_means(*self.table(t)) for t in values]

    def holds(self, case: Instance) -> bool:
        t = exact(case.data.means[1])
        shortfall = case.best_delta - exact(apply_rule(self.rule, case.data).delta)
        return bool(shortfall == self.shortfall(t))


SILBER = Family(
    "silber",
    lambda t: ([1, t], [1, t]),
    lambda t: ([1], [0, 1 + t]),
    lambda t: ratio(t * (t - 1) ** 2 * (t**3 + t**2 + 2 * t + 1), (t + 1) ** 2 * (t**2 + 1) ** 2),
    "The rule gives the slope 1. The slope $β*_1 = β_1$ and the splits $0, 1$",
)
MEHRAN = Family(
    "mehran",
    lambda t: ([t**2, 1, 2], [1, t, t + 1]),
    lambda t: ([t, t], [t**2 - t, t**2 + 1, t**2 + 3]),
    lambda t: ratio(t**3 * (t - 1), (t + 1) * (t + 2) * (t**2 + 3)),
    "Both of the rule's quotients are negative, so it gives the slopes $β_1, β_2$. The slopes "
    "$β_2, β_2$ and the splits $(t² − t)/(t² + 3), p_2, 1$",
)
