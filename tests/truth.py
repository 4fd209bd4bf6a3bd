"""Seeded populations, their true measures, and their tables as an office would print them."""

from bisect import bisect_left, bisect_right
from fractions import Fraction as F
from itertools import accumulate, pairwise

from support import gini

import exactgini as eg


def population(rng, has_debts=False):
    """(count, income) pairs in rising order, with ties, round incomes and a few tiny groups."""
    least = -40 if has_debts else 0
    choices = [
        lambda: rng.randint(least, 300),
        lambda: 50 * rng.randint(0, 8),
        lambda: F(rng.randint(0, 9999), 10),
    ]
    incomes = [rng.choice(choices)() for _ in range(rng.randint(2, 12))] + [500]
    people = [(rng.choice([100, 1000, rng.randint(1, 2000)]), x) for x in incomes]
    people.append((rng.randint(1, 40), rng.choice([1000, 5000, 200_000])))
    return sorted(people, key=lambda x: x[1])


def size(people):
    return sum(n for n, _ in people)


def income(people):
    return sum(n * x for n, x in people)


def mean(people):
    return F(income(people), size(people)) if people else None


def between(people, start, stop):
    """Those from one rank to another."""
    ranks = [0, *accumulate(n for n, _ in people)]
    start, stop = start * ranks[-1], stop * ranks[-1]
    found = ((min(b, stop) - max(a, start), x) for (a, b), (_, x) in zip(pairwise(ranks), people))
    return [(n, x) for n, x in found if n > 0]


def in_brackets(rng, people, edges):
    """People on an edge go to either side."""
    brackets = [[] for _ in range(len(edges) + 1)]
    for n, x in people:
        brackets[rng.choice([bisect_left, bisect_right])(edges, x)].append((n, x))
    return brackets


def quantile(people, rank):
    return between(people, 0, rank)[-1][1]


def measure(people, text):
    """The true value of a text such as ``top=1/10``, or of "Gini"."""
    if text == "Gini":
        return gini(people)
    word, at = text.split("=")
    at = F(at)
    if word == "quantile":
        return quantile(people, at)
    if word in ("top", "bottom"):
        ranks = (0, at) if word == "bottom" else (1 - at, 1)
        return F(income(between(people, *ranks)), income(people))
    poor = [(n, x) for n, x in people if x < at]
    amount = size(poor) if word == "headcount" else size(poor) - income(poor) / at
    return F(amount, size(people))


def measures(rng):
    ranks = ["0.01", "0.1", "0.2", "0.37", "0.5", "0.8"]
    return [f"{x}={rng.choice(ranks)}" for x in ("top", "bottom", "quantile")] + [
        f"{x}={rng.choice([20, 50, 100, 137, 500])}" for x in ("headcount", "gap")
    ]


def printed(value, places):
    """Rounded to so many decimal places, or for fewer than 0 to tens or hundreds."""
    if value is None:
        return ""
    if places >= 0:
        return eg.decimal(F(value), places)
    return str(round(F(value), places))
