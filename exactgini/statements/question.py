"""A user's statement on the tables of one shape: which tables count, and where to look."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from random import Random
from typing import Any

from ..arithmetic import exact
from ..model.grouped_data import GroupedData
from ..research import climbing
from ..research.climbing import Space, Table
from ..research.theorems.cases import Instance, papers_cases
from ..research.theorems.verdicts import described
from . import evaluating, proving, stating
from .checking.formula import TRUE, Node, all_of, any_of, implies
from .checking.table import GenericTable, Shape
from .clock import Clock
from .quantities import Quantities
from .search import Search
from .stating import Stating
from .tracing import tracing
from .tracing.sealed import Untraceable
from .values import values_on

Function = Callable[[Quantities], object]

SMALL_SIZE = 11
ROUNDS = 60
_DRAWS = 40
_SIDE_SECONDS = 1
"""For showing that a divisor is never 0."""
_CLIMBS, _STEPS = 12, 150


def choose_symbols(symbols: Sequence[Any], case: Instance) -> None:
    """Give the case a value for each symbol, so that function and formula see the same ones."""
    for symbol in symbols:
        if (
            symbol not in case.symbols
            and (value := evaluating.trial_value(symbol, case)) is not None
        ):
            case.symbols[symbol] = exact(value)


def differs_on(case: Instance) -> str:
    return f"the function and the formula that it was read as differ on {described(case)}"


class Tables:
    """The tables of one shape that meet the hypothesis ``given``."""

    def __init__(self, shape: Shape, given: Function | None, seed: object, clock: Clock) -> None:
        self.shape, self.generic = shape, GenericTable(shape)
        self.space = Space(shape.groups, shape.population)
        self.random = Random(f"{seed} {shape}")
        self._given, self._seed = given, seed
        self.hypothesis, self.unread = TRUE, ""
        """If the hypothesis is ``unread``, for that reason, a proof must do without it."""
        self.was_misread = False
        """Whether a table showed that the formula of the hypothesis was wrong."""
        self.search, self._clock = Search(shape, seed), clock
        self.stating = Stating(self._is_theorem)
        try:
            if given:
                traced = tracing.relations(given, self.generic, clock, is_hypothesis=True)
                self.hypothesis = self.stating.hypothesis(traced)
        except Untraceable as reason:
            self.unread = str(reason)
        self._divides = self.stating.has_excuses

    def _is_theorem(self, statement: Node) -> bool:
        statement = implies(all_of(stating.assumptions([statement])), statement)
        return proving.is_theorem(
            self.shape, self.search, statement, Clock(min(self._clock.left / 10, _SIDE_SECONDS))
        )

    def attempt(self, claims: Sequence[Node]) -> proving.Attempt:
        """The work on these claims, for all tables that meet the hypothesis."""
        signs = stating.assumptions([self.hypothesis, *claims])
        return proving.Attempt(self.shape, all_of([*signs, self.hypothesis]), claims)

    def case(self, table: Table) -> Instance:
        return Instance(GroupedData.from_means(*table), self._seed)

    def includes(self, case: Instance) -> bool:
        """Whether a table meets the hypothesis. One on which that divides by zero does not."""
        if self._given is None:
            return True
        choose_symbols(stating.symbols([self.hypothesis]), case)
        is_met = evaluating.holds(self._given, case)
        by_formula = values_on(case).holds(self.hypothesis)
        if is_met is None or self.unread or self._divides:
            return is_met is True and by_formula
        if (is_met is True) != by_formula:
            self.hypothesis, self.unread, self.was_misread = TRUE, differs_on(case), True
        return is_met is True

    def usual(self) -> Iterator[Instance]:
        """The smallest first. Not all of them meet the hypothesis."""
        n, sizes = self.shape
        if sizes is None:
            yield from papers_cases(self._seed, [n], SMALL_SIZE, ROUNDS)
        else:
            for means in ([1] * n, range(1, n + 1), [*[0] * (n - 1), 1]):
                yield self.case((sizes, means))
        yield from islice(self.drawn(), _DRAWS)

    def drawn(self) -> Iterator[Instance]:
        """Tables without end, with sizes and gaps that are uniform on a logarithmic scale."""
        while True:
            yield self.case(self.space.draw(self.random))

    def like(self, case: Instance) -> Iterator[Instance]:
        """The table; then others with its sizes, with its means, or with one entry changed."""
        yield case
        sizes, means = case.data.population, case.data.means
        for _ in range(_DRAWS):
            other = self.space.draw(self.random)
            yield self.case((sizes, other[1]))
            yield self.case(self.space.changed((sizes, means), self.random))
            if self.shape.population is None:
                yield self.case((other[0], means))

    def simplified(self, case: Instance, keeps: Callable[[Instance], bool]) -> Instance:
        start = case.data.population, case.data.means
        has_free_sizes = self.shape.population is None
        table = climbing.simplified(start, lambda x: keeps(self.case(x)), has_free_sizes)
        found = self.case(table)
        return found if keeps(found) else case


class Question:
    """``attempt`` is None if the function has no formula, for the reason ``unread``."""

    def __init__(self, statement: Function, tables: Tables, clock: Clock) -> None:
        self._statement, self.tables = statement, tables
        self.attempt: proving.Attempt | None = None
        self.unread, self._claim = "", TRUE
        try:
            traced = tracing.relations(statement, tables.generic, clock)
            self._claim = tables.stating.claim(traced, tables.hypothesis)
            self.attempt = tables.attempt(stating.claims(self._claim))
        except Untraceable as reason:
            self.unread = str(reason)
        self._symbols = stating.symbols([self._claim])
        self._has_symbolic_tables = self._symbols and stating.has_second_tables(self._claim)
        self._relations = list(stating.relations(self._claim))
        premises = [premise for premise, _ in self._relations]
        self.premise = any_of(premises) if premises and TRUE not in premises else TRUE
        """Where the statement says something."""

    @property
    def says_nothing(self) -> bool:
        return self.attempt is not None and self._claim is TRUE

    def holds(self, case: Instance) -> bool | str | None:
        """Whether the statement holds on a table.

        As the user's own function says. None if the table is no evidence.

        The formula is dropped if it says otherwise, since a proof of it would then mislead.
        """
        choose_symbols(self._symbols, case)
        is_included = self.tables.includes(case)
        if self.attempt and self.tables.was_misread:
            self.attempt, self.unread = None, self.tables.unread
        outcome = evaluating.holds(self._statement, case) if is_included else None
        if outcome is None:
            return None
        values = values_on(case)
        if self._has_symbolic_tables and outcome is not True and values.holds(self._claim):
            return None  # only the formula sees that the symbols' values make no valid table
        if self.attempt and (outcome is True) != values.holds(self._claim):
            self.attempt, self.unread = None, self._why_it_differs(case)
        if outcome is not True:
            return outcome
        if self.attempt is None:
            return None if evaluating.is_vacuous(self._statement, case) else True
        return values.holds(self.premise) or None

    def _why_it_differs(self, case: Instance) -> str:
        if not values_on(case).holds(stating.all_finite(self._claim)):
            return f"it computes with a $B_i$ that is infinite on {described(case)}"
        return differs_on(case)

    def is_broken_by(self, case: Instance) -> bool:
        return self.holds(case) not in (True, None)

    def climbed(self, clock: Clock) -> Instance | None:
        """A counterexample, from climbing first to a premise and then against its relation."""
        tables = self.tables
        for turn in range(_CLIMBS if self._relations else 0):
            premise, relation = tables.random.choice(self._relations)
            pair = all_of([tables.hypothesis, premise]), relation

            def score(table: Table, turn: int = turn, pair: Any = pair) -> Any:
                clock.check()
                met, kept = map(values_on(tables.case(table), turn % 2 == 1), pair)
                return (True, kept.negated()) if met.holds else (False, met)

            start = tables.space.draw(tables.random)
            for (is_met, found), table in climbing.climb(
                score, start, tables.space, tables.random, _STEPS
            ):
                if is_met and found.holds and self.is_broken_by(case := tables.case(table)):
                    return case
        return None
