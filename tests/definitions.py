"""Each measure straight from its definition, on (count, income) pairs."""

from fractions import Fraction as F


def size(people):
    return sum(n for n, _ in people)


def bottom_share(people, p):
    left, income = p * size(people), 0
    for n, x in sorted(people, key=lambda pair: pair[1]):
        income, left = income + min(n, left) * x, left - min(n, left)
    return F(income) / sum(n * x for n, x in people)


DEFINITIONS = {
    "bottom_share": bottom_share,
    "top_share": lambda people, p: 1 - bottom_share(people, 1 - p),
    "quantile": lambda people, p: min(
        x for _, x in people if sum(n for n, y in people if y <= x) >= p * size(people)
    ),
    "headcount": lambda people, z: F(sum(n for n, x in people if x < z)) / size(people),
    "poverty_gap": lambda people, z: (
        sum(n * max(0, 1 - x / z) for n, x in people) / F(size(people))
    ),
}
