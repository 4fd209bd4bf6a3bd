"""This module finds the formulas that a user's function states on every table.

Sampling cannot find them, since a function may test for one rare value. So a copy of the function
runs on sealed values, with stand-ins for everything outside itself. The copy can compute with the
values and compare them, and nothing else that it can reach tells one value from another. A function
that needs anything else has no formulas.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from ...branches import Answers, TooManyBranches, each_branch
from ...errors import ExactGiniError
from ..checking.formula import FALSE, TRUE, Node, all_of, as_node, parts
from ..checking.second_tables import is_validity
from ..checking.table import GenericTable
from ..clock import Clock, OutOfTime
from . import sealed
from .closed_world import inside
from .run import Answer, Guard, Run, RunEnds, Untraceable, current
from .sealed_table import SealedQuantities


class Fork(NamedTuple):
    """This class holds a point where a function tests a condition, and what it does for each
    answer.
    """

    condition: Node
    if_so: Tree
    if_not: Tree


class Guarded(NamedTuple):
    """This class holds a guard, and in ``rest`` what a function does on the tables that pass the
    guard.
    """

    guard: Guard
    rest: Tree


Tree: TypeAlias = Fork | Guarded | Node
"""A tree records all that a function does. Each leaf is what the function returns there."""
Steps = list[Answer | Guard]


def _never(_: Node) -> bool:
    return False


def relations(
    function: object,
    table: GenericTable,
    clock: Clock,
    is_theorem: Callable[[Node], bool] = _never,
    stand_in: Callable[[], object] | None = None,
) -> Tree:
    """Trace a function that returns relations, and return its tree, or raise ``Untraceable``.

    ``stand_in`` makes the function's argument, if that is not to be the quantities of the table.
    """
    return _traced(function, sealed.stated, table, clock, is_theorem, stand_in)


def quantity(
    function: object, table: GenericTable, clock: Clock, is_theorem: Callable[[Node], bool]
) -> Tree:
    """Trace a function that returns a number, and return its tree, or raise ``Untraceable``."""
    return _traced(function, lambda x, _: as_node(sealed.number(x)), table, clock, is_theorem)


def _traced(
    function: object,
    read: Callable[[object, Run], Node],
    table: GenericTable,
    clock: Clock,
    is_theorem: Callable[[Node], bool],
    stand_in: Callable[[], object] | None = None,
) -> Tree:
    """Run a function once for each of its branches, and return the tree of all the runs.

    ``read`` turns what the function returns into a formula.
    """

    def once(branch: Answers) -> tuple[Steps, Node]:
        clock.check()
        run = Run(table, branch, clock, is_theorem)
        token = current.set(run)
        try:
            argument = stand_in() if stand_in else SealedQuantities(table)
            return run.steps, read(inside(function)(argument), run)
        except RunEnds:
            return run.steps, TRUE
        finally:
            current.reset(token)

    try:
        return _tree(list(each_branch(once)))
    except Untraceable:
        raise
    except OutOfTime:
        raise Untraceable("the time ran out") from None
    except ExactGiniError as error:
        raise Untraceable(f"the library refuses its arguments ({error})") from None
    except TooManyBranches:
        raise Untraceable("it has too many branches") from None
    except Exception as error:  # whatever the closed world lacks
        raise Untraceable("it does more with the table than arithmetic and logic") from error


def _tree(runs: list[tuple[Steps, Node]], depth: int = 0) -> Tree:
    """Join runs that took the same first ``depth`` steps into one tree."""
    steps, found = runs[0]
    guards: list[Guard] = []
    while depth < len(steps) and isinstance(guard := steps[depth], Guard):
        guards.append(guard)
        depth += 1
    if any(own[:depth] != steps[:depth] for own, _ in runs):
        raise Untraceable("it keeps state")
    tree: Tree = found
    if depth < len(steps):
        asked = steps[depth].condition
        ways = [
            [x for x in runs if x[0][depth : depth + 1] == [Answer(asked, holds)]]
            for holds in (True, False)
        ]
        if not all(ways) or sum(map(len, ways)) < len(runs):
            raise Untraceable("it keeps state")
        tree = Fork(asked, *(_tree(x, depth + 1) for x in ways))
    for guard in reversed(guards):
        tree = _guarded(guard, tree)
    return tree


def _guarded(guard: Guard, rest: Tree) -> Guarded:
    """Put a guard before a tree.

    Guards in a row that have the same reason become one, to keep the tree shallow.
    """
    if not isinstance(rest, Guarded) or rest.guard.reason != guard.reason:
        return Guarded(guard, rest)
    conditions = guard.condition, rest.guard.condition
    if any(map(is_validity, conditions)) or rest.guard.condition is FALSE:
        return Guarded(guard, rest)
    joined = all_of([*parts(conditions[0]), *parts(conditions[1])])
    return Guarded(guard._replace(condition=joined), rest.rest)
