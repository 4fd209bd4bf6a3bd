"""A user's statement on the tables of one shape: which tables count, and where to look."""

from collections.abc import Callable, Iterator
from random import Random
from typing import Any

from ...model.grouped_data import GroupedData
from .. import climbing
from ..climbing import Space, Table
from ..theorems.cases import Case, papers_cases
from . import evaluating
from .clock import Clock
from .formula import FALSE, TRUE, Clause, Node, all_of, any_of, where_defined
from .generic_table import GenericTable, Shape
from .proving import Prover
from .quantities import Quantities
from .reading import tracing
from .reading.sealed import Untraceable

Function = Callable[[Quantities], object]

SMALL_SIZE = 11
ROUNDS = 60
_DRAWS = 40
_CLIMBS, _STEPS = 12, 150


class Tables:
    """The tables of one shape that meet the hypothesis ``given``."""

    def __init__(self, shape: Shape, given: Function | None, seed: object, clock: Clock) -> None:
        self.shape, self.generic = shape, GenericTable.of(shape)
        self.space = Space(shape.groups, shape.population)
        self.random = Random(f"{seed} {shape}")
        self._given, self._seed = given, seed
        self.hypothesis, self.unread = TRUE, ""
        """If the hypothesis is ``unread``, for that reason, a proof must do without it."""
        self._meets = TRUE
        try:
            if given:
                ways = tracing.hypothesis(given, self.generic, clock)
                self.hypothesis = any_of(ways)
                self._meets = any_of(all_of([where_defined(x), x]) for x in ways)
        except Untraceable as reason:
            self.unread = str(reason)
        self.prover = Prover(shape, self.hypothesis, self._meets, seed)

    def case(self, table: Table) -> Case:
        return Case(GroupedData.from_means(*table), self._seed)

    def includes(self, case: Case) -> bool:
        """A table on which the hypothesis divides by zero does not meet it."""
        if self._given is None:
            return True
        is_met = evaluating.holds(self._given, case) is True
        return is_met and evaluating.values_on(case).holds(self._meets)

    def usual(self) -> Iterator[Case]:
        """The smallest first. Not all of them meet the hypothesis."""
        n, sizes = self.shape
        if sizes is None:
            yield from papers_cases(self._seed, [n], SMALL_SIZE, ROUNDS)
        else:
            for means in ([1] * n, range(1, n + 1), [*[0] * (n - 1), 1]):
                yield self.case((sizes, means))
        yield from (self.case(self.space.draw(self.random)) for _ in range(_DRAWS))

    def like(self, case: Case) -> Iterator[Case]:
        """The table; then others with its sizes, with its means, or with one entry changed."""
        yield case
        sizes, means = case.data.population, case.data.means
        for _ in range(_DRAWS):
            other = self.space.draw(self.random)
            yield self.case((sizes, other[1]))
            yield self.case(self.space.changed((sizes, means), self.random))
            if self.shape.population is None:
                yield self.case((other[0], means))

    def simplified(self, case: Case, keeps: Callable[[Case], bool]) -> Case:
        start = case.data.population, case.data.means
        has_free_sizes = self.shape.population is None
        table = climbing.simplified(start, lambda x: keeps(self.case(x)), has_free_sizes)
        found = self.case(table)
        return found if keeps(found) else case


class Question:
    """``clauses`` is None if the function could not be read, for the reason ``unread``."""

    def __init__(self, statement: Function, tables: Tables, clock: Clock) -> None:
        self._statement, self.tables = statement, tables
        self.clauses: list[Clause] | None = None
        self.unread = ""
        try:
            self.clauses = tracing.statement(statement, tables.generic, clock)
        except Untraceable as reason:
            self.unread = str(reason)
        relations = [x for x in self.clauses or () if x.claim is not FALSE]
        self.premise: Node = TRUE
        """Where the statement says something."""
        if relations and all(x.premises for x in relations):
            self.premise = any_of(all_of(x.premises) for x in relations)

    def holds(self, case: Case) -> bool | str | None:
        """As the user's own function says. None if the table is no evidence."""
        if not self.tables.includes(case):
            return None
        outcome = evaluating.holds(self._statement, case)
        if outcome is not True:
            return outcome
        if self.clauses is None:
            return None if evaluating.is_vacuous(self._statement, case) else True
        return evaluating.values_on(case).holds(self.premise) or None

    def is_broken_by(self, case: Case) -> bool:
        return self.holds(case) not in (True, None)

    def climbed(self, clock: Clock) -> Case | None:
        """A counterexample, from climbing first to the premises and then against the claim."""
        tables = self.tables
        for turn in range(_CLIMBS if self.clauses else 0):
            clause = tables.random.choice(self.clauses or [])
            premise = all_of([tables.hypothesis, *clause.premises])

            def score(table: Table, turn: int = turn, pair: Any = (premise, clause.claim)) -> Any:
                clock.check()
                met, kept = map(evaluating.values_on(tables.case(table), turn % 2 == 1), pair)
                if met is None or kept is None:
                    return None
                return (True, kept.negated()) if met.holds else (False, met)

            start = tables.space.draw(tables.random)
            for (is_met, found), table in climbing.climb(
                score, start, tables.space, tables.random, _STEPS
            ):
                if is_met and found.holds and self.is_broken_by(case := tables.case(table)):
                    return case
        return None
