"""This module looks for a certificate for every number of groups, or for a table that breaks a
condition.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache
from itertools import accumulate, product
from random import Random

from ...arithmetic import ONE, ZERO, Number, ratio
from ...model.polygon import Polygon
from ...research.climbing import Space, Table, in_whole_ratio
from ..checking.algebra import Algebra, Polynomial
from ..checking.formula import Node, at_most
from ..checking.table import GenericTable
from ..clock import Clock
from ..search.multipliers import SignedLetters
from ..tracing.building import Identities
from .checker import (
    NO_TABLE,
    Case,
    Certificate,
    GeneralTheorem,
    Signed,
    Tails,
    Way,
    conditions,
    unknowns,
)
from .formula import CURRENT, FIRST, LAST, MAX_H, OnTable, all_nodes
from .linear import KINDS, Linear, linear
from .places import Margins, Place, TooNear, in_unknowns, places
from .tails import tails

_WAYS: list[Way] = [ONE, "sum", ratio(1, 2), ZERO, "product", *(ratio(i, 12) for i in (3, 4, 8, 9))]
_MARGINS = sorted((Margins(*x) for x in product(range(1, 8), repeat=2)), key=sum)
_TRIES, _MOST_AS_GIVEN = 3, 120
_EVERY_COUNT, _MOST_GROUPS, _MOST_UNEQUAL, _DRAWS = 120, 2**17, 8, 60


def _homogeneous(x: Polynomial, algebra: Algebra, steps: list[Node]) -> Polynomial:
    """Return a polynomial that equals ``x`` where ``steps`` sum to 1, and is homogeneous.

    All terms of the result have the same degree in the unknowns that measure sizes.
    """
    sizes = [j for j, y in enumerate(algebra.letters) if y.op == "symbol" and y.label[0] != "count"]
    total, terms = (
        algebra(Node("+", *steps)),
        [(sum(m[j] for j in sizes), m, c) for m, c in x.terms()],
    )
    most = max((degree for degree, _, _ in terms), default=0)
    found = sum(
        (algebra.ring.from_dict({m: c}) * total ** (most - degree) for degree, m, c in terms), 0 * x
    )
    while not found.is_zero() and (found % total).is_zero():
        found //= total
    return found


def _signed(x: Node, place: Place, is_equal: bool) -> Signed | None:
    """Return a formula as a quotient that is evidently not negative at a place, or None."""
    for largest in (CURRENT, FIRST, LAST) if MAX_H in all_nodes(x) else (CURRENT,):
        formula, steps = in_unknowns(x, place, is_equal, largest)
        identities = Identities(GenericTable(NO_TABLE), [formula, *steps])
        (top, bottom), algebra = identities.quotient(formula), identities.algebra
        algebra(Node("+", *steps))
        letters = SignedLetters(algebra, [at_most(0, y) for y in unknowns([formula, *steps])])
        if bottom.leading_coefficient() < 0:
            top, bottom = -top, -bottom
        above = letters.not_negative(_homogeneous(top, algebra, steps))
        if above and (below := letters.not_negative(bottom)):
            return Signed(above, below, largest)
    return None


def _case(form: Linear, own: Tails, covered: list[Place], is_equal: bool) -> Case | None:
    """Find the proof for one number of groups, or for all large numbers.

    Return None if no proof is found at one of the places ``covered``.
    """
    signed = cache(_signed)

    def at_place(place: Place, is_above: bool) -> tuple[Way, tuple[Signed, ...]] | None:
        for way in _WAYS:
            found = [
                signed(x, place, is_equal) for x in conditions(form, own, is_above, place, way)
            ]
            if None not in found:
                return way, tuple(filter(None, found))
        return None

    is_above = signed(form.width, covered[0], is_equal) is None
    found = [at_place(x, is_above) for x in covered]
    return None if None in found else Case(covered[0].n, own, is_above, tuple(filter(None, found)))


def certificate(theorem: GeneralTheorem, excess: Node, clock: Clock) -> Certificate | None:
    """Find a proof that ``excess`` is not negative on the theorem's tables, or return None."""
    form, is_equal = linear(excess), theorem.is_equal
    for_many, failures = tails(form, None, is_equal), list[Margins]()
    least = min(theorem.least, _MOST_AS_GIVEN)
    for margins in dict.fromkeys(Margins(max(low, least - high), high) for low, high in _MARGINS):
        clock.check()
        if any(margins.high <= x.high for x in failures):
            continue
        with suppress(TooNear):
            if many := _case(form, for_many, places(margins, None), is_equal):
                counts = filter(None, theorem.counts(margins))
                few = [
                    _case(form, tails(form, n, is_equal), places(margins, n), is_equal)
                    for n in counts
                ]
                return None if None in few else Certificate(margins, (*filter(None, few), many))
            failures.append(margins)
        if len(failures) == _TRIES:
            break
    return None


def _exact_c(form: Linear, polygon: Polygon) -> list[Number]:
    """Return the weights c_0, …, c_k that a claim puts on the gaps, for a table's sizes."""
    n = polygon.k + 1
    weights = {kind: [ZERO] * (n + 1) for kind in KINDS}
    for kind, row in weights.items():
        for first, last, formula in form.weights(kind):
            for i in range(first.on(n), last.on(n) + 1):
                row[i] += OnTable(polygon, i=i)(formula)
    found: list[Number] = [ZERO]
    above = sum(weights["1"], ZERO)
    for i in range(n, 0, -1):
        above += weights["L"][i]
        found.append(found[-1] + weights["β"][i] + polygon.h[i] * above)
    return found[:0:-1]


def _breaking_gaps(form: Linear, sizes: list[Number]) -> dict[int, Number] | None:
    """Find one or two gaps between the means that break a claim, for groups of the given sizes.

    Return the values of those gaps by index, all others being 0, or None if there are no such gaps.
    """
    n, people = len(sizes), sum(sizes)
    polygon = Polygon([ratio(x, people) for x in sizes], [ONE] * n)
    c, width = _exact_c(form, polygon), OnTable(polygon)(form.width)
    for j in range(n):
        if c[j] + (width * polygon.h[n] ** 2 if j == n - 1 else 0) < 0:
            return {j: ONE}
    for i in range(1, n):
        lacking = -width * polygon.h[i] ** 2 - c[i - 1] - c[i]
        if lacking > 0 and lacking**2 > 4 * c[i - 1] * c[i]:
            return (
                {i - 1: lacking, i: 2 * c[i - 1]}
                if c[i - 1]
                else {i - 1: 2 * c[i] + lacking, i: lacking}
            )
    return None


def counterexamples(
    theorem: GeneralTheorem, counts: Callable[[int], bool], random: Random, clock: Clock
) -> Iterator[Table]:
    """Yield tables that break the condition of the theorem "Two gaps decide".

    Only the numbers of groups for which ``counts`` returns true are tried.
    """
    forms = list(map(linear, theorem.excesses))

    def broken(sizes: list[Number]) -> Table | None:
        clock.check()
        if len(sizes) < theorem.least or not counts(len(sizes)):
            return None
        for gaps in filter(None, (_breaking_gaps(form, sizes) for form in forms)):
            return sizes, in_whole_ratio(
                list(accumulate(gaps.get(j, ZERO) for j in range(len(sizes))))
            )
        return None

    for n in range(theorem.least, theorem.least + _EVERY_COUNT):
        drawn = []
        if not theorem.is_equal and n < theorem.least + _MOST_UNEQUAL:
            drawn = [list(Space(n, None).draw(random)[0]) for _ in range(_DRAWS)]
        yield from filter(None, map(broken, [[1] * n, *drawn]))
    holds, fails = n, 2 * n
    while not broken([1] * fails):
        if (holds := fails) > _MOST_GROUPS:
            return
        fails *= 2
    while (middle := (holds + fails) // 2) > holds:
        holds, fails = (holds, middle) if broken([1] * middle) else (middle, fails)
    yield from filter(None, [broken([1] * fails)])
