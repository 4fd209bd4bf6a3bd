"""This module shows by polynomial algebra that a case is impossible: one known comparison must
fail.

The letters (variables) for quotients and maxima are replaced by what the case says they are, and Δ*
by one of its bounds. The rest is made homogeneous with the sums of people and of income, which are
1, so that its sign can be read from its coefficients and its square factors.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from functools import cached_property
from itertools import islice
from math import prod
from typing import Any

import z3

from ..checking.algebra import Algebra, Polynomial, product
from ..checking.checker import sign
from ..checking.formula import Node, as_node, known_in
from ..clock import Clock
from . import smt
from .multipliers import Row, SignedLetters, added, multipliers, row_of, times
from .samples import Samples

_MOST_BOUNDS, _MOST_IN_A_BOUND, _MOST_MULTIPLES = 200, 30, 1_500
_SHORT, _FEW = 150, 8
"""Limit the number of terms in a goal, and the number of goals, for which multiples are sought.

The limits are lifted when the case cannot be split any further.
"""


def _with_sums(x: Polynomial, algebra: Algebra) -> Polynomial:
    """Return a homogeneous polynomial that equals ``x`` on every table.

    All terms of the result have one degree in the steps between the means, and one in the sizes.
    """
    steps, signed = len(algebra.steps), len(algebra.signs)
    by_degree: dict[tuple[int, int], dict[object, object]] = {}
    for powers, c in x.terms():
        in_steps, in_sizes = int(sum(powers[:steps])), int(sum(powers[steps:signed]))
        by_degree.setdefault((in_steps, in_sizes - in_steps), {})[powers] = c
    most_income, most_people = map(max, zip(*by_degree)) if by_degree else (0, 0)
    found = algebra.ring.constant(0)
    for (income, people), terms in by_degree.items():
        part = algebra.ring.from_dict(terms)
        sums = [algebra.income] * (most_income - income) + [algebra.people] * (most_people - people)
        for total in sums:
            part = product(part, total)
        found += part
    for total in (algebra.income, algebra.people):
        while not (total.is_constant() or found.is_zero()) and (found % total).is_zero():
            found //= total
    return found


def _ways(row: Row) -> list[Row]:
    """Return a row as a list of inequalities, of which an equation gives two."""
    if row.op != "==":
        return [row]
    return [row, Row(-row.polynomial, "==", times(-1, row.formula))]


class Signs:
    """This class tries to show that one case, in which the comparisons ``known`` hold, is
    impossible.

    After a failure, ``tie`` may hold a step between two means that was in the way: the case might
    end if that step were known to be positive.
    """

    def __init__(
        self, samples: Samples, known: Sequence[Node], context: z3.Context, clock: Clock
    ) -> None:
        self._samples, algebra = samples, samples.algebra
        self._algebra, self._known, self._context, self._clock = algebra, set(known), context, clock
        self._letters = SignedLetters(algebra, known)
        self.tie: Node | None = None
        self._zero_steps: dict[int, Node] = {}
        self._solved: dict[int, tuple[Row, Node]] = {}
        """Maps a letter's number to an equation linear in the letter, and its coefficient.

        The coefficient is known to be positive.
        """
        self._rows = {x: row_of(x, algebra) for x in known if x not in algebra.signs}
        strict = [x for x in self._rows.values() if x.op == ">"]
        for comparison, row in list(self._rows.items()):
            if row.op == "==" and self._solves(comparison, row, strict):
                del self._rows[comparison]

    def _solves(self, comparison: Node, row: Row, strict: list[Row]) -> bool:
        """Store an equation for later substitution if it is suitable, and tell whether it was.

        An equation is suitable if it says that a step is 0, or can be solved for its last letter.
        """
        left, right = comparison.args
        if left in self._algebra.steps and right is as_node(0):
            self._zero_steps[self._algebra.steps.index(left)] = row.formula
            return True
        i = self._last_letter(row.polynomial)
        if i is None or i in self._solved or row.polynomial.degrees()[i] > 1:
            return False
        for way in _ways(row):
            slope = way.polynomial.derivative(i)
            known = [x.formula for x in strict if x.polynomial == slope]
            known += [
                Node("known", x)
                for x in self._algebra.signs
                if x.op == ">" and self._algebra(x) == slope
            ]
            if slope.is_constant() and slope.leading_coefficient() > 0:
                known = [as_node(smt.rational(slope.leading_coefficient()))]
            if known:
                self._solved[i] = way, known[0]
                return True
        return False

    def _further_letters(self, x: Polynomial) -> list[int]:
        """Return the numbers of the letters in a polynomial that are neither steps nor sizes."""
        return [i for i, n in enumerate(x.degrees()) if n > 0 and i >= len(self._algebra.signs)]

    def _last_letter(self, x: Polynomial) -> int | None:
        return max(self._further_letters(x), default=None)

    def ending(self, goals: Sequence[Node], is_last_try: bool) -> Node | None:
        """Return a formula that ends the case by showing one of the goals false, or None."""
        if len(self._zero_steps) == len(self._algebra.steps):  # then there is no income
            return self._without_zero_steps(as_node(1), self._algebra.income)
        rows = [way for x in goals if x in self._rows for way in _ways(self._rows[x])]
        hopeful = []
        for row in rows:
            for weaker in islice(self._weakened(row, frozenset()), _MOST_BOUNDS):
                if self._can_hold(weaker):
                    continue
                hopeful.append(weaker := self._homogeneous(weaker))
                rest = self._letters.not_negative(-weaker.polynomial, self._others_for(weaker))
                if rest and (found := self._finished(added([weaker.formula, rest]))):
                    return found
        if not is_last_try:
            hopeful = [x for x in hopeful if len(x.polynomial) <= _SHORT][:_FEW]
        return None if self.tie else next(filter(None, map(self._with_others, hopeful)), None)

    def _can_hold(self, row: Row) -> bool:
        """Tell whether some example table meets this inequality and all the other known ones.

        If it does, no algebra can refute the row.
        """
        others = self._others_for(row)
        return any(
            row.polynomial(*point) > 0 and all(x.polynomial(*point) >= 0 for x in others)
            for point in self._points
        )

    @cached_property
    def _points(self) -> list[list[Any]]:
        return self._samples.points(self._zero_steps, self._letters.signs)

    def _others_for(self, goal: Row) -> list[Row]:
        """Return the known rows that have no letters but steps, sizes and those of ``goal``."""
        letters = set(self._further_letters(goal.polynomial))
        return [x for x, own in self._others if own <= letters]

    def _weakened(self, row: Row, kept: frozenset[int]) -> Iterator[Row]:
        """Yield consequences of a row, with its letters other than steps and sizes dealt with.

        Each such letter is replaced by its value, is replaced by a bound, or is kept.
        """
        self._clock.check()
        i = max(set(self._further_letters(row.polynomial)) - kept, default=None)
        if i is None:
            yield row
        else:
            if i in self._solved:
                yield from self._weakened(self._put_in(row, i)[0], kept)
            for weaker in self._bounded(row, i, kept):
                yield from self._weakened(weaker, kept | {i})
            if i not in self._solved:
                yield from self._weakened(row, kept | {i})

    def _bounded(self, row: Row, i: int, kept: frozenset[int]) -> Iterator[Row]:
        """Yield the row plus a multiple of each known bound that cancels letter ``i`` from it."""
        if row.polynomial.degrees()[i] > 1:
            return
        slope = row.polynomial.derivative(i)
        for direction in (1, -1):
            factor = self._letters.not_negative(_with_sums(direction * slope, self._algebra))
            for bound in (way for x in self._rows.values() for way in _ways(x)) if factor else ():
                own = bound.polynomial.derivative(i)
                if not own.is_constant() or direction * own.leading_coefficient() >= 0:
                    continue
                if kept.isdisjoint(self._further_letters(bound.polynomial)):
                    scale = 1 / abs(own.leading_coefficient())
                    more = product(direction * scale * slope, bound.polynomial)
                    multiple = times(smt.rational(scale), factor, bound.formula)
                    op = ">" if row.op == ">" else ">="
                    yield Row(row.polynomial + more, op, added([row.formula, multiple]))

    def _put_in(self, row: Row, i: int) -> tuple[Row, Polynomial]:
        """Eliminate letter ``i`` from a row by means of the equation stored for that letter.

        Return the new row, multiplied by the denominator that the elimination needs, and the
        multiple of the equation that was subtracted.
        """
        equation, denominator = self._solved[i]
        letter, slope = self._algebra.ring.gen(i), equation.polynomial.derivative(i)
        rest, multiple = row.polynomial, self._algebra.ring.constant(0)
        degree = max(int(rest.degrees()[i]), 0)
        for power in range(degree, 0, -1):
            leading = rest // letter**power * letter ** (power - 1)
            rest = product(slope, rest) - product(leading, equation.polynomial)
            multiple = product(slope, multiple) + leading
        return Row(rest, row.op, times(*[denominator] * degree, row.formula)), multiple

    def _homogeneous(self, row: Row) -> Row:
        found = _with_sums(row.polynomial, self._algebra)
        for i in self._zero_steps:
            found %= self._algebra.ring.gen(i)
        return row._replace(polynomial=found)

    @cached_property
    def _others(self) -> list[tuple[Row, set[int]]]:
        """Return each known row whose sign is not evident, with the stored equations put in.

        Each row comes with the set of its letters that are neither steps nor sizes.
        """
        found = []
        for row in self._rows.values():
            if not self._is_small(row):
                continue
            for i in sorted(self._solved, reverse=True):
                row = self._put_in(row, i)[0]
            found += _ways(self._homogeneous(row))
        doubtful = (x for x in found if not self._letters.is_evident(x.polynomial))
        return [(x, set(self._further_letters(x.polynomial))) for x in doubtful]

    def _is_small(self, row: Row) -> bool:
        """Tell whether a known inequality has few enough terms to be multiplied by others.

        Only a bound on Δ* can have too many. Such a bound is substituted into a goal instead.
        """
        letters = self._further_letters(row.polynomial)
        is_bound = any(self._algebra.letters[i].op == "width" for i in letters)
        return not is_bound or len(row.polynomial) <= _MOST_IN_A_BOUND

    def _in_the_way(self, x: Polynomial) -> list[Counter[int]]:
        """Return the monomials of those terms of a polynomial that can be negative."""
        terms = smt.terms(x).items()
        return [Counter(m) for m, c in terms if c < 0 or not self._letters.sign(m)]

    def _with_others(self, goal: Row) -> Node | None:
        """End the case by adding multiples of known rows that cancel terms of ``goal``.

        Return the formula that ends the case, or None if none is found.
        """
        ring = self._algebra.ring
        wanted, rows = self._in_the_way(-goal.polynomial), [goal]
        for other in self._others_for(goal):
            shifts = set()
            for own in self._in_the_way(other.polynomial):
                self._clock.check()
                shifts |= {tuple(sorted((x - own).elements())) for x in wanted if own <= x}
                if len(rows) + len(shifts) > _MOST_MULTIPLES:
                    return None
            for shift in sorted(shifts):
                known = self._letters.sign(shift)
                if known or other.op == "==":
                    multiple = other.polynomial * prod(map(ring.gen, shift))
                    op = known if other.op == ">" and known else other.op
                    rows.append(
                        Row(multiple, op, times(self._letters.monomial(shift), other.formula))
                    )
        if len(rows) == 1:
            return None
        listed = [(x.polynomial, x.op) for x in rows]
        for is_strict in (False,) if goal.op == ">" else (True, False):
            if found := multipliers(listed, self._letters, is_strict, self._context, self._clock):
                rest = -sum(smt.for_flint(c) * x.polynomial for c, x in zip(found, rows) if c)
                used = [times(c, x.formula) for c, x in zip(found, rows) if c]
                return self._finished(added([*used, self._letters.written(rest)]))
        return None

    def _finished(self, formula: Node) -> Node | None:
        """Add to a positive formula the multiples of known equations that make it expand to 0.

        If the formula is not positive as written, return None, and note in ``tie`` a step that the
        formula uses and that may be 0.
        """
        if sign(formula, self._known) != ">":
            used = known_in(formula)
            steps = enumerate(self._algebra.signs[: len(self._algebra.steps)])
            open_steps = (x.args[0] for i, x in steps if x in used and i not in self._zero_steps)
            self.tie = self.tie or next(open_steps, None)
            return None
        row = Row(self._algebra(formula), ">", formula)
        for i in sorted(self._solved, reverse=True):
            row, multiple = self._put_in(row, i)
            row = row._replace(
                formula=self._less(row.formula, multiple, self._solved[i][0].formula)
            )
        return self._without_zero_steps(row.formula, _with_sums(row.polynomial, self._algebra))

    def _without_zero_steps(self, formula: Node, rest: Polynomial) -> Node:
        """Subtract from a formula the terms of its polynomial ``rest`` that have a zero step."""
        for i, equation in self._zero_steps.items():
            multiple, rest = divmod(rest, self._algebra.ring.gen(i))
            formula = self._less(formula, multiple, equation)
        return formula

    def _less(self, formula: Node, multiple: Polynomial, equation: Node) -> Node:
        if multiple.is_zero():
            return formula
        return added([formula, times(self._letters.written(-multiple), equation)])
