"""This module accepts a certificate for every number of groups, or names what is wrong with it.

A claim says that a weighted sum of the means, plus a multiple of GU − GL, is not negative. Summing
by parts bounds the weighted sum from below by Σ g_i c_i, where the g_i are the gaps between the
means. The certificate gives the c_i. It shows at each place (a position of a group in the table)
that the c_i give such a bound, and that the two c_i beside the group meet the condition of the
theorem "Two gaps decide". EveryK.v proves that this is enough.
"""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from ...errors import CertificateError
from ..checking import forms
from ..checking.algebra import TooLong
from ..checking.checker import sign
from ..checking.formula import Node, as_node, at_most, nodes
from ..checking.table import GenericTable, Shape
from ..tracing.building import Identities
from .formula import CURRENT, FIRST, LAST, START, Index, N, all_nodes, at, is_in_range, replaced
from .linear import KINDS, Linear, OutsideTheClass, Part, excesses, linear
from .places import Margins, Place, TooNear, in_unknowns, places, room

NO_TABLE = Shape(1, (1,))
"""Serves as a dummy shape, since ``Algebra`` needs one and these formulas name no table."""
Way = Any
"""Says how √c_(i−1) + √c_i is shown to be large enough for group i; see ``reaching``.

A way is "sum", "product", or a number: the share of the group that the lower gap covers.
"""


class Signed(NamedTuple):
    """This class holds a formula as a quotient ``top / bottom``, written so that both signs are
    evident.

    The greatest group size, max_h, is written as the size of the group ``largest`` plus an amount
    that is not negative.
    """

    top: Node
    bottom: Node
    largest: Index


class Tails(NamedTuple):
    """This class holds lower bounds on the tail sums of a claim's weights.

    The tail sum at an index is the sum of the weights of all groups above that index. ``ones`` is
    for the weights on the number 1, ``heights`` for those on the L_i, and ``c`` for those on the
    β_i.
    """

    ones: tuple[Part, ...]
    heights: tuple[Part, ...]
    c: tuple[Part, ...]


class Case(NamedTuple):
    """This class holds the proof for the tables with ``n`` groups, or for all large tables if ``n``
    is None.

    ``at_places`` has, for each place, the ``Way`` used there and a ``Signed`` for each condition.
    """

    n: int | None
    tails: Tails
    is_above: bool
    """Tells whether the claim bounds GU − GL from above."""
    at_places: tuple[tuple[Way, tuple[Signed, ...]], ...]


class Certificate(NamedTuple):
    """This class holds the proof that one formula is not negative, for every number of groups.

    There is a case for each small number of groups, and one case for all larger numbers.
    """

    margins: Margins
    cases: tuple[Case, ...]


class GeneralTheorem(NamedTuple):
    """This class holds claims about every table with at least ``least`` groups, and their
    certificates.

    With ``is_equal``, the claims are only about tables whose groups have equal sizes.
    """

    claims: tuple[Node, ...]
    is_equal: bool
    least: int
    certificates: tuple[Certificate, ...] = ()

    @property
    def excesses(self) -> list[Node]:
        return [x for claim in self.claims for x in excesses(claim)]

    def counts(self, margins: Margins) -> list[int | None]:
        """Return the numbers of groups that need a case of their own, then None for all others."""
        return [*range(self.least, margins.many), None]

    def check(self) -> None:
        """Raise ``CertificateError`` unless the certificates prove each claim of the theorem."""
        try:
            for excess, certificate in zip(self.excesses, self.certificates, strict=True):
                self._check(excess, certificate)
        except (
            AttributeError,
            KeyError,
            TypeError,
            ValueError,
            TooLong,
            TooNear,
            OutsideTheClass,
        ) as error:
            raise CertificateError("form", f"the certificate is malformed ({error!r})") from None

    def _check(self, excess: Node, certificate: Certificate) -> None:
        margins, cases = certificate
        if min(margins) < 1 or [x.n for x in cases] != self.counts(margins):
            raise CertificateError("cases", "a number of groups is missing")
        form, least = linear(excess), min(self.least, margins.many)
        for case in cases:
            formulas = [excess, *(x.formula for tail in case.tails for x in tail)]
            if not has_values(formulas, least) or not is_in_range(excess, case.n or margins.many):
                raise CertificateError("form", "it divides by zero, or names a missing group")
            for place, (way, signs) in zip(places(margins, case.n), case.at_places, strict=True):
                needed = conditions(form, case.tails, case.is_above, place, way)
                for x, signed in zip(needed, signs, strict=True):
                    _require_sign(x, signed, place, self.is_equal)


def has_values(formulas: Sequence[Node], least: int) -> bool:
    """Tell whether the formulas evidently divide by no zero, for ``least`` or more groups.

    Each divisor must be a polynomial in the number n of groups that keeps one sign from there on.
    """
    more = room("count", Index("", least), LAST)
    for divisor in {y.args[1] for x in formulas for y in all_nodes(x) if y.op == "/"}:
        own = replaced(divisor, {N: least + more}.get)
        if not all(x.args or x.op == "number" or x is more for x in nodes([own])):
            return False
        top, _ = Identities(GenericTable(NO_TABLE), [own]).quotient(own)
        if not top(*[0] * top.context().nvars()) or len({c > 0 for c in top.coeffs()}) > 1:
            return False
    return True


def conditions(
    form: Linear, tails: Tails, is_above: bool, place: Place, way: Way
) -> Iterator[Node]:
    """Yield the formulas that must not be negative at one place."""

    def tail(parts: Sequence[Part], index: Index) -> Node:
        return as_node(0) if place.is_at_most(LAST, index) else place.value(parts, index)

    before, size = CURRENT.plus(-1), at("h", CURRENT)
    handed_on = size * (tail(tails.heights, before) + tail(tails.ones, START))
    for kind, parts in zip(KINDS, tails):
        weight = place.value(form.weights(kind), CURRENT) + (handed_on if kind == "β" else 0)
        yield weight - (tail(parts, before) - tail(parts, CURRENT))
    low, high = tail(tails.c, before), tail(tails.c, CURRENT)
    if is_above:
        yield from (-form.width, low, *reaching(low, high, -form.width * size**2, way))
    else:
        yield from (
            form.width,
            low + place.value([Part(LAST, LAST, form.width * size**2)], CURRENT),
        )


def reaching(low: Node, high: Node, need: Node, way: Way) -> list[Node]:
    """Return formulas that imply √low + √high ≥ √need if none of them is negative."""
    if way == "sum":
        return [low + high - need]
    if way == "product":
        return [4 * low * high - (need - low - high) ** 2]
    if not 0 <= way <= 1:
        raise ValueError("a share lies between 0 and 1")
    return [low - way**2 * need, high - (1 - way) ** 2 * need]


def unknowns(formulas: Sequence[Node]) -> list[Node]:
    return [x for x in nodes(formulas) if x.op == "symbol"]


def _require_sign(x: Node, signed: Signed, place: Place, is_equal: bool) -> None:
    """Require ``x`` to equal the quotient ``signed``, and that to be evidently not negative."""
    top, bottom, largest = signed
    if largest not in (FIRST, CURRENT, LAST) or any(y.op == "symbol" for y in nodes([x])):
        raise ValueError("it names a group or an unknown that the place need not have")
    formula, steps = in_unknowns(x, place, is_equal, largest)
    forms.require_values([formula, top, bottom], NO_TABLE)
    known = {at_most(0, y) for y in unknowns([formula, *steps])}
    if sign(top, known) is None or sign(bottom, known) != ">":
        raise CertificateError("sign", "a condition on two gaps need not hold")
    difference, total = formula * bottom - top, Node("+", -1, *steps)
    identities = Identities(GenericTable(NO_TABLE), [difference, total])
    if not (identities.quotient(difference)[0] % identities.quotient(total)[0]).is_zero():
        raise CertificateError("identity", "a condition is not the formula that is given for it")
