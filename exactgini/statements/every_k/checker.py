"""Accepts a certificate for every number of groups, or names what is wrong with it.

A claim is a weighted sum of the means, plus a multiple of GU − GL. Summing by parts bounds the
weighted sum from below by Σ g_i c_i. The certificate gives the c_i, and shows at each place that
they are such a bound and meet the condition on two gaps. EveryK.v proves that this is enough.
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
"""The algebra needs a shape, and these formulas name no table."""
Way = Any
"""How two gaps reach: "sum", "product", or the share of the group that the lower one covers."""


class Signed(NamedTuple):
    """A formula as ``top / bottom``, whose signs show. It measures max_h from ``largest``."""

    top: Node
    bottom: Node
    largest: Index


class Tails(NamedTuple):
    """For each index, at most the sum of the weights above it: on 1, on the L_i and on the β_i."""

    ones: tuple[Part, ...]
    heights: tuple[Part, ...]
    c: tuple[Part, ...]


class Case(NamedTuple):
    """The proof for the tables with ``n`` groups, or with many. Each place has a way and signs."""

    n: int | None
    tails: Tails
    is_above: bool
    """Whether it bounds GU − GL from above."""
    at_places: tuple[tuple[Way, tuple[Signed, ...]], ...]


class Certificate(NamedTuple):
    """The proof that one formula is not negative, with a case for each small n and one for many."""

    margins: Margins
    cases: tuple[Case, ...]


class GeneralTheorem(NamedTuple):
    """The claims hold on each table with at least ``least`` groups, which may have to be equal."""

    claims: tuple[Node, ...]
    is_equal: bool
    least: int
    certificates: tuple[Certificate, ...] = ()

    @property
    def excesses(self) -> list[Node]:
        return [x for claim in self.claims for x in excesses(claim)]

    def counts(self, margins: Margins) -> list[int | None]:
        """The numbers of groups that need a case of their own, and None for all others."""
        return [*range(self.least, margins.many), None]

    def check(self) -> None:
        """Raise ``CertificateError`` unless each claim holds on all these tables."""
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
    """Whether each divisor is a polynomial in n that keeps one sign from ``least`` groups on."""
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
    """Formulas that give √low + √high ≥ √need if none of them is negative."""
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
    """Require a formula to be the certificate's quotient, and that to have no negative sign."""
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
