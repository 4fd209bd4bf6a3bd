"""This module encloses the supremum of a quantity over the tables of one shape."""

from contextlib import suppress
from fractions import Fraction
from math import floor
from typing import NamedTuple

from ..arithmetic import exact
from ..arithmetic.convert import as_fraction
from ..arithmetic.written import Written
from ..research import climbing
from ..research.theorems.cases import Instance
from ..research.theorems.steps import ProofStep
from . import arguments, evaluating
from .advice import with_advice
from .checking.checker import Theorem
from .checking.formula import TRUE, Node, all_of, at_most, below, implies, negation
from .clock import Clock, OutOfTime
from .evaluating import Function, NoAnswer
from .printing import claims, proofs
from .printing.names import Names
from .proving import Attempt
from .question import Tables, difference
from .tracing import tracing
from .tracing.run import Untraceable

_PRECISION = Fraction(1, 10**7)
_CLIMBS, _STEPS = 4, 200
_FIRST, _FAR = 2, 1000
_RISING = "the search keeps finding greater values, so it may be unbounded; narrow it with given="


class Enclosure(NamedTuple):
    """This class holds the upper bound that was proved for a quantity on the tables of one shape.

    ``is_defined`` is the condition under which the quantity has a value.
    """

    quantity: Node
    is_defined: Node
    level: Fraction | None
    """Is the upper bound, or None if no table of the shape meets the hypothesis and has a value."""
    theorem: Theorem


def bounded(quantity: Node, is_defined: Node, level: Fraction, is_strict: bool = False) -> Node:
    compare = below if is_strict else at_most
    return implies(is_defined, compare(quantity, exact(level)))


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """Return the fraction with the least denominator between ``low`` and ``high``, inclusive."""
    whole = floor(low)
    if low == whole or whole + 1 <= high:
        return Fraction(whole if low == whole else whole + 1)
    return whole + 1 / _simplest(1 / (high - whole), 1 / (low - whole))


class ShapeSearch:
    """This class encloses the supremum of a quantity over the tables of one shape.

    Hill climbing finds a table with a large value. The prover is then asked about one candidate
    upper bound after another.
    """

    def __init__(self, quantity: Function, tables: Tables, clock: Clock) -> None:
        self._quantity, self.tables = quantity, tables
        self.lower, self.is_empty = Fraction(0), False
        self.upper: Fraction | None = None
        self.witness: Instance | None = None
        self._first_values: list[Fraction] = []
        self._proved: Attempt | None = None
        self.is_defined, self._obstacle = TRUE, ""
        self.formula: Node | None = None
        try:
            self._tree = tracing.quantity(quantity, tables.generic, clock, tables.follows)
            self.formula, self.is_defined = tables.stating.quantity(self._tree, tables.hypothesis)
        except Untraceable as reason:
            self._obstacle = str(reason)

    @property
    def enclosure(self) -> Enclosure | None:
        if self.formula is None or self._proved is None:
            return None
        return Enclosure(self.formula, self.is_defined, self.upper, self._proved.theorem)

    def run(self, clock: Clock) -> None:
        """Find a table with a large value, enclose the supremum, and then simplify the table."""
        with suppress(OutOfTime):
            self._climb(clock.share(4))
        if self.formula is None:
            return
        if not self.witness:
            self._build(clock.share(2))
        if self.witness:
            self._enclose(clock)
        if self.witness:
            self.witness = self.tables.simplified(self.witness, self._is_as_good)
            self.lower = self._value(self.witness) or Fraction(0)

    def _value(self, case: Instance) -> Fraction | None:
        """Return the user's quantity on a table, or None if it fails the hypothesis or has none.

        If the quantity's formula gives another value, the formula is dropped.
        """
        is_included = self.tables.includes(case)
        if self.tables.was_misread:
            self.formula, self.upper, self._obstacle = None, None, self.tables.unread
        if not is_included:
            return None
        try:
            value = evaluating.value(self._quantity, case)
        except NoAnswer as error:
            self.tables.error = self.tables.error or str(error)
            return None
        if self.formula and (why := difference(self._tree, self.formula, case, value)):
            self.formula, self.upper, self._obstacle = None, None, why
        return as_fraction(value)

    def _is_as_good(self, case: Instance) -> bool:
        """Tell whether a table's value is high enough for the table to replace the witness.

        Unless the two ends are equal, a slightly lower value is accepted, to get a plainer table.
        """
        value, slack = self._value(case), 0 if self.lower == self.upper else _PRECISION
        return value is not None and value >= self.lower - slack

    def _take(self, case: Instance) -> Fraction | None:
        value = self._value(case)
        if value is not None and len(self._first_values) < _FIRST:
            self._first_values.append(value)
        if value is not None and (not self.witness or value > self.lower):
            self.lower, self.witness = value, case
        return value

    def _climb(self, clock: Clock) -> None:
        """Raise the lower end by trying tables, and by hill climbing from some of them."""
        tables = self.tables

        def score(table: climbing.Table) -> Fraction | None:
            clock.check()
            return self._take(tables.case(table))

        for case in tables.usual():
            self._take(case)
            clock.check()
        for turn in range(_CLIMBS):
            start = tables.space.draw(tables.random)
            if self.witness and turn % 2:
                start = self.witness.data.population, self.witness.data.means
            list(climbing.climb(score, start, tables.space, tables.random, _STEPS))

    def _build(self, clock: Clock) -> None:
        """Find a table that meets the hypothesis and has a value, or prove that there is none."""
        attempt = self.tables.attempt([negation(self.is_defined)])
        attempt.work(self.tables.search.example, lambda x: self._take(x) is not None, clock)
        self._obstacle = attempt.obstacle
        if attempt.is_proved:
            self.is_empty, self._proved = True, attempt

    def _enclose(self, clock: Clock) -> None:
        """Prove some upper bound, and lower it until the two ends meet or are close."""
        step = _PRECISION * max(Fraction(1), abs(self.lower))
        for _ in range(8):
            if self.upper is None:
                self._ask(_simplest(self.lower, self.lower + step), clock)
                step *= 1000
        while self.upper is not None and (third := (self.upper - self.lower) / 3) > _PRECISION:
            if not self._ask(_simplest(self.lower + third, self.upper - third), clock):
                break
        if self.upper is None:
            return
        level = _simplest(self.lower, self.upper)
        if level < self.upper:
            self._ask(level, clock)
        if self.lower < level:
            self._ask(level, clock, may_equal=True)

    def _ask(self, level: Fraction, clock: Clock, may_equal: bool = False) -> bool:
        """Find a table whose value is above ``level``, or prove that there is none.

        Return False if neither succeeds. With ``may_equal``, a table at the level counts too.
        """
        if self.formula is None:
            return False

        def is_above(case: Instance) -> bool:
            value = self._take(case)
            return value is not None and (value > level or (may_equal and value == level))

        claim = bounded(self.formula, self.is_defined, level, is_strict=may_equal)
        own, search, attempt = clock.share(4), self.tables.search, self.tables.attempt([claim])
        if attempt.work(search.quickly, is_above, own) or attempt.work(
            search.slowly, is_above, own
        ):
            return True
        if not attempt.is_proved:
            self._obstacle = attempt.obstacle if self.formula else self._obstacle
        elif self.formula and not may_equal and (self.upper is None or level < self.upper):
            self.upper, self._proved = level, attempt
        return attempt.is_proved

    @property
    def _keeps_rising(self) -> bool:
        """Tell whether the best value found is far above the values on the first, small tables."""
        usual = max(map(abs, self._first_values), default=0)
        return self.lower > _FAR * max(usual, 1)

    def subject(self, names: Names) -> Written | None:
        """Return the quantity and the condition on the tables, as a list to print.

        Return None if either cannot be printed.
        """
        condition = (
            None if self.tables.unread else all_of([self.tables.hypothesis, self.is_defined])
        )
        quantity, where = claims.shown(self.formula, names), claims.shown(condition, names)
        return Written("list", (quantity, where)) if quantity and where else None

    def steps(self, names: Names, is_one_of_several: bool) -> list[ProofStep]:
        """Return the steps that prove the upper end for this shape, or say why none do."""
        shape = arguments.sizes_in_words(self.tables.shape)
        if self._proved is None or self.formula is None:
            reason = _RISING if self._keeps_rising else with_advice(self._obstacle)
            return [proofs.step("argument", f"For {shape} there is no proof: {reason}.")]
        texts = []
        if is_one_of_several:
            texts.append(f"For {shape} no table counts." if self.is_empty else f"For {shape}:")
        if self.tables.unread:
            texts.append(f"The proof does without the hypothesis, since {self.tables.unread}.")
        steps = proofs.proof(self._proved.theorem, self._proved.words, names)
        return [*(proofs.step("argument", x) for x in texts), *steps]
