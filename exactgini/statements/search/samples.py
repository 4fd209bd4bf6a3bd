"""This module draws sample values for the variables of polynomials, to rule out hopeless
inequalities early.
"""

from collections.abc import Collection, Container, Sequence
from itertools import accumulate
from random import Random
from typing import Any

from ...arithmetic import Number, ratio
from ..checking.algebra import Algebra
from ..values import Point, Values
from . import smt

_POINTS = 40


class Samples:
    """This class draws sample values for the letters (variables) of an ``Algebra``.

    The steps between the means, and the sizes, are those of seeded random tables. Other letters may
    have any value.
    """

    def __init__(self, algebra: Algebra) -> None:
        self.algebra = algebra
        self._made: dict[frozenset[int], list[list[Number]]] = {}

    def points(self, zero_steps: Collection[int], signed: Container[int]) -> list[list[Any]]:
        """Return sample points, each of which has a value for every letter.

        The steps numbered in ``zero_steps`` are 0, and no letter numbered in ``signed`` is
        negative.
        """
        if (key := frozenset(zero_steps)) not in self._made:
            random = Random(0)
            self._made[key] = [self._point(random, key) for _ in range(_POINTS)]
        unused = [0] * (self.algebra.ring.nvars() - len(self.algebra.letters))
        return [
            [smt.for_flint(-x if i in signed and x < 0 else x) for i, x in enumerate(point)]
            + unused
            for point in self._made[key]
        ]

    def _point(self, random: Random, zero_steps: Container[int]) -> list[Number]:
        """Return the values of the letters on one random table.

        Some of the letters that are neither steps nor sizes get random values instead.
        """
        algebra, digits = self.algebra, random.choice([1, 1, 2, 4])

        def entry() -> int:
            return int(10 ** random.uniform(0, digits))

        shape = algebra.table.shape
        people: Sequence[Number] = shape.population or [entry() for _ in algebra.sizes]
        sizes = [ratio(x, sum(people)) for x in people]
        rungs = list(
            accumulate(0 if i in zero_steps else entry() for i in range(len(algebra.steps)))
        )
        means = [x for x, rung in zip(rungs, algebra.ladder) if rung.op == "mean"]
        income = sum(h * x for h, x in zip(sizes, means))
        slopes = [ratio(x, income) for x, rung in zip(rungs, algebra.ladder) if rung.op == "slope"]
        splits = [ratio(random.randint(-2, 12), 10) for _ in means]
        values = Values(Point(sizes, [ratio(x, income) for x in means], slopes, splits))
        found = [values(x) for x in algebra.letters]
        is_true = random.random() < 0.4
        for i in range(len(algebra.signs), len(found)):
            if algebra.letters[i].op == "symbol" or (not is_true and random.random() < 0.6):
                found[i] = ratio(random.choice([-1, 1]) * entry(), entry())
        return found
