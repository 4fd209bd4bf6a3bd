"""The search for a table on which a rule fails."""

from collections.abc import Callable, Iterable
from fractions import Fraction
from itertools import cycle, islice
from random import Random
from typing import Any, SupportsIndex

from .. import limits
from ..arithmetic import Number
from ..arithmetic.convert import count
from ..errors import InputError, NotApplicableError
from ..model.grouped_data import GroupedData
from . import small_tables
from .climbing import Space, Table, climb
from .rules import Rule, RuleOutcome, UsersRule, apply_rule, find_rule, shortfall_of

_CLIMBED_GROUPS = (3, 2, 4, 5)
_STEPS = 250


def find_counterexample(
    rule: str | UsersRule,
    *,
    worst: bool = False,
    budget: SupportsIndex = 20_000,
    groups: SupportsIndex | None = None,
    progress: Callable[[Iterable[Any]], Iterable[Any]] = iter,
) -> RuleOutcome[Fraction] | None:
    """The smallest table on which a rule fails, or the ``worst`` that is found.

    Tables have whole populations and distinct positive whole means. The ``budget`` smallest, by
    the sum of all their entries, come first. If the rule is right on those, or with ``worst``, a
    seeded search climbs the shortfall over at most half as many more. None means that the rule is
    right on all. A user's rule maps a table to its slopes, and raises ``NotApplicableError`` to
    pass over one.

    >>> find_counterexample("mehran").shortfall
    Fraction(1, 72)
    """
    search = _Search(find_rule(rule))
    budget, is_equal = count(budget, "budget", 1), search.rule.needs_equal_groups
    if groups is not None:
        groups = count(groups, "groups", 2)
        limits.require(groups, limits.SEARCHED_GROUPS, "groups in a search")
    for table in progress(islice(small_tables.in_order(equal=is_equal, groups=groups), budget)):
        if search.shortfall(table) and not worst:
            break
    if worst or not search.worst:
        counts = cycle([groups] if groups else _CLIMBED_GROUPS)
        for turn, n in enumerate(islice(counts, budget // (2 * _STEPS))):
            search.climb(Space(n, [1] * n if is_equal else None, least_gap=1, digits=6), turn)
    if not search.has_applied:
        title = search.rule.title
        raise NotApplicableError(f"{title} applies to none of the {budget:,} tables tried")
    return apply_rule(rule, search.worst) if search.worst else None


class _Search:
    """Keeps the table with the largest shortfall."""

    def __init__(self, rule: Rule) -> None:
        self.rule, self.has_applied = rule, False
        self.worst: GroupedData | None = None
        self._largest: Number = 0

    def shortfall(self, table: Table) -> Number | None:
        """How far the rule falls short on a table. The worst table so far is kept."""
        population, means = map(tuple, table)
        data = GroupedData.from_means(population, means)
        try:
            found = shortfall_of(self.rule, data)
        except InputError as error:
            raise InputError(f"on population {population} with means {means}: {error}") from None
        if found is not None:
            self.has_applied = True
            if found > self._largest:
                self.worst, self._largest = data, found
        return found

    def climb(self, space: Space, seed: int) -> None:
        random = Random(seed)
        list(climb(self.shortfall, space.draw(random), space, random, _STEPS))
