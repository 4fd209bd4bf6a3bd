"""A short note, made of the library's own LaTeX and a few sentences between."""

from pathlib import Path

from sympy import Rational

import exactgini as eg


def width(t):
    return t.upper - t.lower


def is_moderate(t):
    return t.lower <= Rational(1, 2)


def quintiles_say_less(t):
    fifths = t
    for i in range(1, 6):
        fifths = fifths.merged(i)
    return fifths.upper >= t.upper


deciles = [1] * 10
results = {
    "How far apart can the bounds be? For deciles the lower bound limits the upper one.": (
        eg.verify_statement(lambda t: t.upper <= 10 * t.lower / 9, population=deciles)
    ),
    "The number ten plays no special part.": eg.verify_statement(
        lambda t: t.k * t.upper <= (t.k + 1) * t.lower, population="equal", given=lambda t: t.k >= 1
    ),
    "For a society that is not too unequal, the distance itself is small.": eg.supremum(
        width, population=deciles, given=is_moderate
    ),
    "If the sizes are free, the income of the poorest group still limits the lower bound.": (
        eg.verify_statement(lambda t: t.lower <= 1 - t.beta[1], groups=[2, 3])
    ),
    "A coarser table is never more informative.": eg.verify_statement(
        quintiles_say_less, population=deciles
    ),
    "One might hope that the sizes alone bound the distance by the sum of their squares.": (
        eg.verify_statement(lambda t: width(t) <= t.sum(lambda i: t.h[i] ** 2), groups="any")
    ),
}

# The list has the notation for all of them, before its first proposition.
parts = [eg.latex(list(results.values())).partition("\\begin{proposition}")[0]]
for sentence, result in results.items():
    parts.append(f"{sentence}\n{eg.latex(result, notation=False)}\n")
Path(__file__).with_suffix(".tex").write_text("\n".join(parts), "utf-8")
