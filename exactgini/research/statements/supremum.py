"""How large a quantity can get: a table that reaches one value, and a proof of another."""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass, field
from fractions import Fraction
from math import floor
from typing import Any

from ...arithmetic import exact
from ...arithmetic.convert import as_fraction
from ...errors import NotApplicableError
from ...model.grouped_data import GroupedData
from ...values import Printable
from .. import climbing
from ..theorems.cases import Case
from ..theorems.steps import ProofStep
from . import arguments, evaluating
from .clock import Clock, OutOfTime
from .formula import TRUE, Clause, Node, where_defined
from .question import Function, Tables
from .reading import tracing
from .reading.sealed import Untraceable
from .showing import shown

_PRECISION = Fraction(1, 10**7)
_CLIMBS, _STEPS = 4, 200


@dataclass(frozen=True)
class Supremum(Printable):
    """The quantity is ``lower`` on the table ``witness``, and never above ``upper``.

    ``upper`` is None where there is no proof. ``steps`` have the proof, or say why there is none.
    """

    lower: Fraction
    upper: Fraction | None
    witness: GroupedData[Fraction]
    steps: tuple[ProofStep, ...] = field(repr=False)
    setting: str = field(repr=False)
    formula: Any = field(repr=False)
    hypothesis: Any = field(repr=False)


def supremum(
    quantity: Function,
    *,
    groups: Any = None,
    population: Iterable[Any] | None = None,
    given: Function | None = None,
    seconds: float = 60,
) -> Supremum:
    """Enclose the supremum of a function that maps a table's ``Quantities`` to a rational.

    The other arguments are those of ``verify_statement``.

    >>> found = supremum(lambda t: t.upper - t.lower, population=[1] * 5)
    >>> print(found.lower, found.upper)
    1/5 1/5
    """
    shapes = arguments.shapes(arguments.GROUPS if groups is None else groups, population)
    clock = arguments.clock(seconds)
    arguments.require_function(quantity, "the quantity", "t.upper - t.lower")
    if given is not None:
        arguments.require_function(given, "given", "t.beta[1] > 0")
    searches = []
    for done, shape in enumerate(shapes):
        searches.append(_Search(quantity, Tables(shape, given, 0, clock), clock))
        searches[-1].run(clock.share(len(shapes) - done))
    reached = [(x.lower, x.witness) for x in searches if x.witness]
    if not reached:
        raise NotApplicableError("no table was found that meets the hypothesis and has a value")
    lower, witness = max(reached, key=lambda pair: pair[0])
    uppers = [x.upper for x in searches if not x.is_empty]
    upper = None if None in uppers else max(x for x in uppers if x is not None)
    steps = tuple(step for x in searches for step in x.steps())
    last = searches[-1]
    formula = shown(last.formula) if last.formula else None
    hypothesis = None if last.tables.hypothesis is TRUE else shown(last.tables.hypothesis)
    setting = arguments.setting(shapes)
    return Supremum(lower, upper, witness.data, steps, setting, formula, hypothesis)


def _simplest(low: Fraction, high: Fraction) -> Fraction:
    """The fraction with the least denominator from low to high."""
    whole = floor(low)
    if low == whole or whole + 1 <= high:
        return Fraction(whole if low == whole else whole + 1)
    return whole + 1 / _simplest(1 / (high - whole), 1 / (low - whole))


class _Search:
    """For one shape. It climbs, and then asks the prover about one level after another."""

    def __init__(self, quantity: Function, tables: Tables, clock: Clock) -> None:
        self._quantity, self.tables = quantity, tables
        self.lower, self.is_empty = Fraction(0), False
        self.upper: Fraction | None = None
        self.witness: Case | None = None
        self._proof: tuple[ProofStep, ...] = ()
        self.formula: Node | None = None
        self._unread = ""
        try:
            self.formula = tracing.quantity(quantity, tables.generic, clock)
        except Untraceable as reason:
            self._unread = str(reason).replace("$", "")
        self._is_defined = where_defined(self.formula) if self.formula else TRUE

    def run(self, clock: Clock) -> None:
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

    def _value(self, case: Case) -> Fraction | None:
        if not self.tables.includes(case):
            return None
        if self.formula and not evaluating.values_on(case).holds(self._is_defined):
            return None
        value = evaluating.value(self._quantity, case)
        return None if value is None else as_fraction(value)

    def _is_as_good(self, case: Case) -> bool:
        """An end that is not exact anyway may give way a little, for a plainer table."""
        value, slack = self._value(case), 0 if self.lower == self.upper else _PRECISION
        return value is not None and value >= self.lower - slack

    def _take(self, case: Case) -> Fraction | None:
        value = self._value(case)
        if value is not None and (not self.witness or value > self.lower):
            self.lower, self.witness = value, case
        return value

    def _climb(self, clock: Clock) -> None:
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
        found = self.tables.prover.example(
            self._is_defined, lambda case: self._take(case) is not None, clock
        )
        self.is_empty = bool(found.proof)

    def _enclose(self, clock: Clock) -> None:
        step = _PRECISION * max(Fraction(1), abs(self.lower))
        for _ in range(8):
            if self.upper is None:
                self._ask(_simplest(self.lower, self.lower + step), clock)
                step *= 1000
        if self.upper is None:
            return
        while (third := (self.upper - self.lower) / 3) > _PRECISION:
            if not self._ask(_simplest(self.lower + third, self.upper - third), clock):
                break
        level = _simplest(self.lower, self.upper)
        if level < self.upper:
            self._ask(level, clock)
        if self.lower < level:
            self._ask(level, clock, may_equal=True)

    def _ask(self, level: Fraction, clock: Clock, may_equal: bool = False) -> bool:
        """Look for a table above the level. False if the question stays open."""
        claim = [Clause([], Node(">" if may_equal else ">=", exact(level), self.formula))]

        def is_above(case: Case) -> bool:
            value = self._take(case)
            return value is not None and (value > level or (may_equal and value == level))

        own, prover = clock.share(4), self.tables.prover
        found = prover.quickly(claim, is_above, own)
        if not found.is_settled:
            found = prover.slowly(claim, is_above, own)
        if found.proof and (self.upper is None or level < self.upper):
            self.upper, self._proof = level, found.proof
        return found.is_settled

    def steps(self) -> list[ProofStep]:
        shape = arguments.sizes_in_words(self.tables.shape)
        if self.is_empty:
            return [ProofStep("z3", f"For {shape} no table counts, on z3's word.", True)]
        if self.upper is None:
            reason = self._unread or self.tables.prover.obstacle
            return [ProofStep("argument", f"For {shape} there is no proof: {reason}.", None)]
        text = f"For {shape} it is at most {self.upper}, wherever it divides by no zero."
        if unread := self.tables.unread.replace("$", ""):
            text += f" That leaves out the hypothesis, which could not be used, since {unread}."
        return [ProofStep("argument", text, None), *self._proof]
