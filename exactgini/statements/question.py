"""This module tries a user's statement on the tables of one shape.

This module decides which tables meet the hypothesis, and where to look for a counterexample.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import cache
from itertools import islice
from random import Random
from typing import Any

from ..model.grouped_data import GroupedData
from ..research import climbing
from ..research.climbing import Space, Table
from ..research.theorems.cases import Instance, papers_cases
from ..research.theorems.verdicts import described
from . import evaluating, proving, stating
from .checking.formula import TRUE, Node, all_of, implies
from .checking.table import GenericTable, Shape
from .clock import Clock
from .evaluating import Function, NoAnswer
from .search import Search
from .stating import Stating
from .tracing import tracing
from .tracing.run import Untraceable
from .tracing.tracing import Tree
from .values import values_on

SMALL_SIZE = 11
ROUNDS = 60
_DRAWS = 40
_SIDE_SECONDS = 1
"""Limits the seconds for each side proof, such as that a divisor is never 0."""
_CLIMBS, _STEPS = 12, 150


def difference(tree: Tree, formula: Node, case: Instance, answer: object) -> str:
    """Say why a formula does not give the ``answer`` that the user's function gave on a table.

    Return "" if the two agree. This is the only test that the function was read correctly as a
    formula, so no table is excused from it.
    """
    values = values_on(case)
    guard = stating.failed_guard(tree, values)
    if guard and not guard.raises:
        return f"{guard.reason}, as on {described(case)}"
    found = values.holds(formula) if isinstance(answer, bool) else values(formula)
    if guard or found != answer:
        return f"the function and the formula that it was read as differ on {described(case)}"
    return ""


class Tables:
    """This class stands for the tables of one shape that meet the user's hypothesis ``given``."""

    def __init__(self, shape: Shape, given: Function | None, seed: object, clock: Clock) -> None:
        self.shape, self.generic = shape, GenericTable(shape)
        self.space = Space(shape.groups, shape.population)
        self.random = Random(f"{seed} {shape}")
        self._given, self._seed = given, seed
        self.hypothesis, self.unread = TRUE, ""
        """``hypothesis`` is the formula of ``given``, and ``unread`` says why if there is none.

        In that event a proof must do without the hypothesis.
        """
        self.was_misread = False
        """Tells whether a table showed that the formula of the hypothesis was wrong."""
        self.error = ""
        """Holds the message of the first error that kept a table from being tried.

        The error may come from the hypothesis, or from the statement or quantity.
        """
        self.search, self._clock = Search(shape, seed), clock
        self.is_theorem = cache(self._is_theorem)
        self.stating = Stating(self.is_theorem)
        self._tree: Tree = TRUE
        try:
            if given:
                self._tree = tracing.relations(given, self.generic, clock, self.is_theorem)
                self.hypothesis = self.stating.hypothesis(self._tree)
        except Untraceable as reason:
            self.unread, self.stating = str(reason), Stating(self.is_theorem)
        self._symbols = stating.symbols(stating.formulas_in(self._tree))

    def follows(self, statement: Node) -> bool:
        """Tell whether a formula is proved quickly for all tables that meet the hypothesis."""
        return self.is_theorem(implies(self.hypothesis, statement))

    def _is_theorem(self, statement: Node) -> bool:
        statement = implies(all_of(stating.assumptions([statement])), statement)
        return proving.is_theorem(
            self.shape, self.search, statement, Clock(min(self._clock.left / 10, _SIDE_SECONDS))
        )

    def attempt(self, claims: Sequence[Node]) -> proving.Attempt:
        """Return a new attempt to prove the claims for all tables that meet the hypothesis."""
        signs = stating.assumptions([self.hypothesis, *claims])
        return proving.Attempt(self.shape, all_of([*signs, self.hypothesis]), claims)

    def case(self, table: Table) -> Instance:
        return Instance(GroupedData.from_means(*table), self._seed)

    def includes(self, case: Instance) -> bool:
        """Tell whether a table meets the hypothesis, as the user's own function says.

        If the formula of the hypothesis says otherwise, the formula is dropped.
        """
        if self._given is None:
            return True
        try:
            is_met = evaluating.holds(self._given, case, self._symbols) is not False
        except NoAnswer as error:
            self.error = self.error or str(error)
            return False
        if not self.unread and (why := difference(self._tree, self.hypothesis, case, is_met)):
            self.hypothesis, self.unread, self.was_misread = TRUE, why, True
        return is_met

    def usual(self) -> Iterator[Instance]:
        """Yield the tables to try first, from the smallest on. Not all meet the hypothesis."""
        n, sizes = self.shape
        if sizes is None:
            yield from papers_cases(self._seed, [n], SMALL_SIZE, ROUNDS)
        else:
            for means in ([1] * n, range(1, n + 1), [*[0] * (n - 1), 1]):
                yield self.case((sizes, means))
        yield from islice(self.drawn(), _DRAWS)

    def drawn(self) -> Iterator[Instance]:
        """Yield random tables for ever, with sizes and gaps uniform on a logarithmic scale."""
        while True:
            yield self.case(self.space.draw(self.random))

    def like(self, case: Instance) -> Iterator[Instance]:
        """Yield a table, then others with the same sizes, the same means, or one entry changed."""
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


def left_out_in_words(asked: Sequence[Tables], is_proved: bool) -> str:
    """Say in words which tables a verdict or a supremum leaves out, or return "" for none."""
    reasons = list(dict.fromkeys(x for tables in asked for x in tables.stating.left_out))
    if is_proved and reasons:
        return f"except where {' or '.join(reasons)}, which raises an error"
    # A proof covers all tables that its formula does, even where sympy failed on one.
    if not is_proved and any(x.error for x in asked):
        return "except where it raises an error"
    return ""


class Question:
    """This class holds a user's statement on the tables of one shape, and the attempt to prove it.

    If the user's function has no formula, ``attempt`` is None and ``unread`` says why.
    """

    def __init__(self, statement: Function, tables: Tables, clock: Clock) -> None:
        self._statement, self.tables = statement, tables
        self.attempt: proving.Attempt | None = None
        self.unread, self._claim = "", TRUE
        self._tree: Tree = TRUE
        try:
            self._tree = tracing.relations(statement, tables.generic, clock, tables.follows)
            self._claim = tables.stating.claim(self._tree, tables.hypothesis)
            self.attempt = tables.attempt(stating.claims(self._claim))
        except Untraceable as reason:
            self.unread = str(reason)
        self._symbols = stating.symbols(stating.formulas_in(self._tree))
        self._relations = list(stating.relations(self._claim))
        self.premise = stating.premise_of(self._claim)
        """Holds the condition under which the statement says anything about a table."""

    @property
    def says_nothing(self) -> bool:
        return self.attempt is not None and self._claim is TRUE

    def holds(self, case: Instance) -> bool | None:
        """Tell whether the statement holds on a table, as the user's own function says.

        Return None if the table is no evidence: it fails the hypothesis, the function has no
        answer, or the statement says nothing about it. If the statement's formula disagrees with
        the function, the formula is dropped, since a proof of it would mislead.
        """
        is_included = self.tables.includes(case)
        if self.attempt and self.tables.was_misread:
            self.attempt, self.unread = None, self.tables.unread
        if not is_included:
            return None
        try:
            outcome = evaluating.holds(self._statement, case, self._symbols)
        except NoAnswer as error:
            self.tables.error = self.tables.error or str(error)
            return None
        answer = outcome is not False
        if self.attempt and (why := difference(self._tree, self._claim, case, answer)):
            self.attempt, self.unread = None, why
        if outcome is not True:
            return outcome
        if self.attempt is None:
            return None if evaluating.is_vacuous(self._statement, case) else True
        return values_on(case).holds(self.premise) or None

    def is_broken_by(self, case: Instance) -> bool:
        return self.holds(case) not in (True, None)

    def climbed(self, clock: Clock) -> Instance | None:
        """Search for a counterexample by hill climbing, and return None if none is found.

        Each climb first seeks a table that meets the premise of one relation, and then a table that
        breaks the relation.
        """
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
