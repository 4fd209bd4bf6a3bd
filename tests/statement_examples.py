"""Statements that several tests share. Another Python reads them too, so pytest is not needed."""

import sympy as sp
from sympy import Abs, Eq, Implies, Max
from sympy import Rational as R

import exactgini as eg

RARE = R(1, 1_234_567)


def width(t):
    return t.upper - t.lower


def pietra(t):
    return Max(*(p - L for p, L in zip(t.p, t.L)))


def mean_difference(t):
    groups = list(zip(t.h, t.beta))
    return Eq(2 * t.lower, sum(g * h * Abs(a - b) for g, a in groups for h, b in groups))


def quarter(t):
    beta, n = [0, *t.beta], t.k + 1
    inner = sum(t.h[i] ** 2 * (beta[i + 1] - beta[i - 1]) / 4 for i in range(1, n))
    return width(t) <= inner + t.h[n] ** 2 * (beta[n] - beta[n - 1])


TRUE = {
    "mean difference": mean_difference,
    "quarter": quarter,
    "top group": lambda t: width(t) >= t.h[-1] ** 2 * (t.beta[-1] - t.beta[-2]),
    "largest group": lambda t: width(t) <= max(t.h),
    "Pietra": lambda t: [pietra(t) <= t.lower, t.lower <= pietra(t) * (2 - pietra(t))],
    "variance": lambda t: 3 * t.lower**2 <= sum(h * (b - 1) ** 2 for h, b in zip(t.h, t.beta)),
    "merging": lambda t: [t.merged(i).upper >= t.upper for i in range(1, t.k + 1)],
    "Silber": lambda t: eg.apply_rule("silber", t.data).claimed <= t.upper,
    "Theorem 3": lambda t: Implies(eg.quantities.condition(t.data), Eq(t.upper, t.fine_upper)),
    "Piecewise": lambda t: sp.Piecewise((t.L[1] / t.beta[1], t.beta[1] > 0), (0, True)) <= t.p[1],
    "Or": lambda t: sp.Or(sp.Not(t.condition), t.beta[1] < t.beta[2]),
    "all": lambda t: all(b >= 0 for b in t.beta) and not any(h > 1 for h in t.h),
    "tuple": lambda t: tuple(p >= L for p, L in zip(t.p, t.L)),
    "branches": lambda t: t.lower > 0 if t.beta[1] != t.beta[2] else t.lower >= 0,
}


def catching(t):
    try:
        return t.lower >= (2 if abs(t.p[1] - RARE) < RARE**9 else 0)
    except TypeError:
        return t.lower >= 0


def catching_all(t):
    try:
        return t.lower >= (2 if t.p[1] % 1 == RARE else 0)
    except:  # noqa: E722
        return t.lower >= 0


def matching(t):
    match t.p[1] - RARE:
        case sp.Integer():
            return t.lower >= 2
    return t.lower >= 0


def unless(is_rare):
    return lambda t: t.lower >= (2 if is_rare(t) else 0)


FALSE_BUT_RARELY = [
    unless(lambda t: t.p[1] == RARE),
    unless(lambda t: t.p[1] in {RARE}),
    unless(lambda t: not t.p[1] - RARE),
    unless(lambda t: (t.p[1] - RARE).is_zero),
    unless(lambda t: Eq(t.p[1], RARE) is sp.true),
    unless(lambda t: Eq(t.p[1], RARE) == sp.true),
    unless(lambda t: isinstance(t.p[1] - RARE, type(sp.S.Zero))),
    unless(lambda t: f"{t.p[1]}" == "1/1234567"),
    unless(lambda t: sp.sign(t.p[1] - RARE) == 0),
    unless(lambda t: t.p[1].q == RARE.q),
    unless(lambda t: list(t.p) == [0, RARE, 1]),
    lambda t: [x >= 2 for x in t.p if x == RARE] + [t.lower >= 0],
    lambda t: (t.p[1] - RARE) ** 2 > 0,
    lambda t: t.p[1] <= 1 - 1e-30,
    catching,
    catching_all,
    matching,
    unless(lambda t: all(Eq(p, RARE) is sp.true for p in [t.p[1]])),
]


def quarter_for_any(t):
    h, beta = t.h, t.beta
    inner = t.sum(lambda i: h[i] ** 2 * (beta[i + 1] - beta[i - 1]) / 4, first=2, last=t.k)
    return width(t) <= h[1] ** 2 * beta[2] / 4 + inner + h[-1] ** 2 * (beta[-1] - beta[-2])


ANY, EQUAL = {"groups": "any"}, {"population": "equal"}
FROM_TWO = {"given": lambda t: t.k >= 1}
FOR_EVERY_K = {
    "largest group": (lambda t: width(t) <= t.max_h, ANY),
    "squares": (lambda t: width(t) <= t.sum(lambda i: t.h[i] ** 2 * t.beta[i]), ANY),
    "quarter": (quarter_for_any, ANY | FROM_TWO),
    "top group": (TRUE["top group"], ANY | FROM_TWO),
    "ends": (lambda t: [t.lower <= 1 - t.h[-1], t.lower <= 1 - t.beta[1]], ANY),
    "by means": (
        lambda t: Eq(t.lower, t.sum(lambda i: t.h[i] * t.beta[i] * (t.p[i - 1] + t.p[i] - 1))),
        ANY,
    ),
    "Gastwirth": (
        lambda t: Eq(t.lower, 1 - t.sum(lambda i: t.h[i] * (t.L[i] + t.L[i - 1]))),
        ANY,
    ),
    "one over n": (lambda t: width(t) <= 1 / (t.k + 1), EQUAL | FROM_TWO),
    "ratio": (lambda t: t.k * t.upper <= (t.k + 1) * t.lower, EQUAL | FROM_TWO),
    "top two": (
        lambda t: width(t) <= (4 * t.beta[-1] - 3 * t.beta[t.k]) / (4 * (t.k + 1) ** 2),
        EQUAL | FROM_TWO,
    ),
    "by ranks": (
        lambda t: Eq(
            t.lower, 2 * t.sum(lambda i: i * t.beta[i]) / (t.k + 1) ** 2 - R(t.k + 2, t.k + 1)
        ),
        EQUAL | FROM_TWO,
    ),
}
