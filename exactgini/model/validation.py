"""What makes a table valid, and what to tell a user whose table is not.

Groups are numbered as the user gave them, empty ones included.
"""

from collections.abc import Mapping, Sequence
from itertools import pairwise

from .. import limits
from ..arithmetic import Number, decimal, is_missing, is_rational, surely_less
from ..arithmetic.columns import listed_rows
from ..arithmetic.convert import exact_at
from ..arithmetic.digits import short
from ..arithmetic.working import absolute, fraction
from ..errors import InputError, quoted
from .polygon import Edges

UNSORTED = "Remove any row that is no group, and list the groups from poorest to richest."
NOT_CONVEX = "A Lorenz curve must be convex. " + UNSORTED
UNBOUNDED = "one group with neither floor nor cap has no finite bound; give either"
NEEDS_MEAN = (
    "edges, a floor or a cap beside income shares need the overall mean: give --overall-mean "
    "(mean= in Python)"
)


def shown(x: Number) -> str:
    if not is_rational(x):
        return quoted(x)
    text = short(x)
    return text if len(text) <= 24 else f"about {decimal(x)[:40]}"


def check_lengths(population: Sequence[object], other: Sequence[object], name: str) -> None:
    if len(population) != len(other):
        group = min(len(population), len(other)) + 1
        raise InputError(
            f"population has {len(population)} entries and {name} has {len(other)}, so group "
            f"{group} is incomplete; give both for each group"
        )
    if not population:
        raise InputError("the table has no groups; give at least one")
    limits.require(len(population), limits.GROUPS, "groups")


def occupied(population: Sequence[Number]) -> list[int]:
    """The numbers of the groups that have people."""
    for group, size in enumerate(population, 1):
        if surely_less(size, 0):
            raise InputError(
                f"population of group {group} is negative ({shown(size)}); correct it", group
            )
    groups = [group for group, size in enumerate(population, 1) if size]
    if not groups:
        raise InputError("every group is empty; give at least one group a population")
    return groups


def group_number(key: object, groups: int, name: str) -> int:
    group = int(str(key)) if str(key).isdecimal() and len(str(key)) < 10 else 0
    if not 1 <= group <= groups:
        raise InputError(f"{name}: there is no group {quoted(key)}; use 1 to {groups}")
    return group


def given_edges(edges: object, groups: int) -> list[tuple[int, object]]:
    """Each entry of a mapping or a list of upper edges, after the number of its group."""
    if edges is None:
        return []
    if not isinstance(edges, Mapping):
        edges = dict(enumerate(listed_rows(edges, "edges"), 1))
        if len(edges) not in (groups - 1, groups):
            raise InputError(
                f"{groups} groups have {groups - 1} edges between them, not {len(edges)}; "
                "write None for an unknown one"
            )
    return [(group_number(key, groups, "edges"), edge) for key, edge in edges.items()]


def read_edges(edges: object, groups: int) -> dict[int, tuple[Number, Number]]:
    """Upper edges by group, from a mapping or from a list with blanks."""
    found: dict[int, tuple[Number, Number]] = {}
    for group, edge in given_edges(edges, groups):
        if is_missing(edge) or (group == groups and str(edge).lower() in ("inf", "oo", "∞")):
            continue
        pair = edge if isinstance(edge, list | tuple) and len(edge) == 2 else (edge, edge)
        below, above = (exact_at(x, f"upper edge of group {group}", group) for x in pair)
        found[group] = below, above
    return found


def check_order(
    groups: Sequence[int], means: Sequence[Number], name: str = "mean", advice: str = UNSORTED
) -> None:
    for (first, low), (second, high) in pairwise(zip(groups, means)):
        if surely_less(high, low):
            raise InputError(
                f"the {name} of group {second} ({shown(high)}) is below that of group {first} "
                f"({shown(low)}). {advice}",
                first,
                second,
            )


def check_range(
    groups: Sequence[int], means: Sequence[Number], floor: Number | None, cap: Number | None
) -> None:
    """Refuse a mean below the floor or above the cap."""
    if floor is not None and surely_less(means[0], floor):
        problem = "is negative" if floor == 0 else f"is below the floor {shown(floor)}"
        raise InputError(
            f"the mean of group {groups[0]} ({shown(means[0])}) {problem}. For debts and losses "
            "give the lowest possible income: --floor NUMBER or --floor none (floor= in Python).",
            groups[0],
        )
    if cap is not None and surely_less(cap, means[-1]):
        raise InputError(
            f"the mean of group {groups[-1]} ({shown(means[-1])}) is above the cap {shown(cap)}; "
            "correct one of them",
            groups[-1],
        )
    if floor is None and cap is None and len(means) == 1:
        raise InputError(UNBOUNDED)


def place_edges(
    groups: Sequence[int], edges: Edges, floor: Number | None, cap: Number | None
) -> tuple[Edges, Number | None, Number | None]:
    """Renumber edges for the occupied groups. Those beyond the ends tighten floor and cap."""
    placed: dict[int, tuple[Number, Number]] = {}
    position, previous = 0, None
    for group, (below, above) in sorted(edges.items()):
        if surely_less(above, below) or (previous is not None and surely_less(below, previous)):
            raise InputError(
                f"the upper edge of group {group} ({shown(below)}) is out of order with the edges "
                "beside it; edges must rise with the groups",
                group,
            )
        previous = above
        while position < len(groups) and groups[position] <= group:
            position += 1
        if position == 0:
            floor = above if floor is None else max(floor, above)
        elif position == len(groups):
            cap = below if cap is None else min(cap, below)
        else:
            placed[position] = (placed[position][0] if position in placed else below), above
    return placed, floor, cap


def check_edges(groups: Sequence[int], means: Sequence[Number], edges: Edges) -> None:
    """Refuse a mean on the wrong side of one of its edges."""
    for i, (below, above) in edges.items():
        if surely_less(below, means[i - 1]):
            i, problem = i - 1, f"above its upper edge {shown(below)}"
        elif surely_less(means[i], above):
            problem = f"below its lower edge {shown(above)}"
        else:
            continue
        raise InputError(
            f"the mean of group {groups[i]} ({shown(means[i])}) is {problem}; check that edges "
            "and means are in the same unit and belong to the same groups",
            groups[i],
        )


def check_income(income: Number) -> None:
    if not income or surely_less(income, 0):
        raise InputError(
            f"the total income of all groups is {'negative' if income else 'zero'}, so there is no "
            "Gini coefficient; check the income figures"
        )


def fitting_whole(amount: Number, slack: Number, percent: int = 2) -> int | None:
    """1 or 100, if the amount is within the slack of it, and within that percentage."""
    for whole in (1, 100):
        if absolute(amount - whole) <= min(
            max(slack, fraction(whole, 100_000)), fraction(whole * percent, 100)
        ):
            return whole
    return None


def check_edge_count(brackets: int, edges: int) -> None:
    if edges != brackets - 1:
        raise InputError(
            f"{brackets} brackets have {brackets - 1} edges between them, not {edges}; give the "
            "two outer ends as floor and cap"
        )
