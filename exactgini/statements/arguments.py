"""This module checks the arguments shared by ``verify_statement`` and ``supremum``.

Also describes in words which tables the arguments ask about.
"""

import inspect
import math
from collections.abc import Iterable, Sequence
from numbers import Real
from typing import Any

from .. import limits
from ..arithmetic import exact, is_rational
from ..arithmetic.convert import count
from ..arithmetic.working import simplest
from ..errors import InputError
from ..model.grouped_data import GroupedData
from .checking.table import Shape
from .clock import Clock

GROUPS = (1, 2, 3, 4)


def asks_for_every_k(groups: Any, population: Any) -> bool:
    """Tell whether the arguments ask about every number of groups at once.

    They do with ``groups="any"``, and with ``population="equal"`` if ``groups`` is left out. Raise
    ``InputError`` for any other string, and for ``groups="any"`` together with a list of sizes.
    """
    if isinstance(groups, str) and groups != "any":
        raise InputError('groups must be a list of numbers, or "any"')
    if isinstance(population, str) and population != "equal":
        raise InputError(
            'population must list the sizes of the groups, such as [1] * 10, or be "equal"'
        )
    if isinstance(groups, str) and not isinstance(population, str | None):
        raise InputError('population fixes the number of groups; leave out groups="any"')
    return isinstance(groups, str) or (isinstance(population, str) and groups is GROUPS)


def shapes(groups: Any, population: Iterable[Any] | None) -> list[Shape]:
    if asks_for_every_k(groups, population):
        raise InputError("a supremum needs numbers of groups; give groups= or sizes in population=")
    if isinstance(population, str):
        limits.require(_counts(groups)[-1], limits.SIZED_STATEMENT_GROUPS, "equal groups")
        return [Shape(n, (1,) * n) for n in _counts(groups)]
    if population is not None:
        shape = _with_sizes(population)
        if groups is not GROUPS and _counts(groups) != [shape.groups]:
            raise InputError(f"population has {shape.groups} groups; leave out groups=")
        return [shape]
    counts = _counts(groups)
    advice = "With population=, the sizes are fixed and there may be more."
    limits.require(counts[-1], limits.STATEMENT_GROUPS, "groups for a statement", advice)
    return [Shape(n) for n in counts]


def _counts(groups: Any) -> list[int]:
    listed = groups if isinstance(groups, Iterable) else [groups]
    if not (counts := sorted({count(n, "each of groups", 1) for n in listed})):
        raise InputError(f"groups must be a list of numbers from 1 to {limits.STATEMENT_GROUPS}")
    return counts


def _with_sizes(population: Iterable[Any]) -> Shape:
    if not isinstance(population, Iterable):
        raise InputError("population must list the sizes of the groups, such as [1] * 10")
    given = list(population)
    limits.require(len(given), limits.SIZED_STATEMENT_GROUPS, "groups in population")
    sizes = [exact(x) for x in GroupedData.from_means(given, [1] * len(given)).population]
    if len(sizes) < len(given) or not all(map(is_rational, sizes)):
        raise InputError("each size in population must be a rational number above 0")
    return Shape(len(sizes), tuple(map(simplest, sizes)))


def clock(seconds: object) -> Clock:
    if not isinstance(seconds, Real) or not 0 < float(seconds) < math.inf:
        raise InputError("seconds must be a number above 0")
    return Clock(float(seconds))


def require_function(x: object, name: str, example: str) -> None:
    """Refuse the argument ``x`` unless it is a function that can be called with one table."""
    if not callable(x):
        raise InputError(f"{name} must be a function, such as lambda t: {example}")
    try:
        inspect.signature(x).bind("the table")
    except ValueError:  # a builtin that does not tell its arguments
        return
    except TypeError:
        raise InputError(
            f"{name} must take one argument, the table t. Build a second table inside it, as in "
            "eg.bounds(eg.GroupedData.from_means(t.h, t.beta, cap=2 * t.beta[-1])).upper"
        ) from None


def sizes_in_words(shape: Shape) -> str:
    if shape.population is None or shape.groups == 1:
        return f"{shape.groups} group{'' if shape.groups == 1 else 's'}"
    if len(set(shape.population)) == 1:
        return f"{shape.groups} equal groups"
    return f"the sizes ({', '.join(map(str, shape.population))})"


def all_in_words(asked: Sequence[Shape]) -> str:
    """Describe the shapes of table that were asked about, in one phrase.

    Examples are "1 to 4 groups", "2 or 4 groups" and "10 equal groups".
    """
    counts, last = [x.groups for x in asked], sizes_in_words(asked[-1])
    if len(counts) > 2 and counts == list(range(counts[0], counts[-1] + 1)):
        return f"{counts[0]} to {last}"
    return f"{', '.join(map(str, counts[:-1]))} or {last}" if counts[:-1] else last
