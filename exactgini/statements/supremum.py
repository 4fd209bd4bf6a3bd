"""This module finds how large a quantity can get: a value that some table reaches, and a proved
upper bound.
"""

from collections.abc import Iterable
from dataclasses import dataclass, field
from fractions import Fraction
from typing import Any

from ..arithmetic.convert import as_fraction
from ..errors import CertificateError, NotApplicableError
from ..model.grouped_data import GroupedData, working
from ..research.theorems.steps import ProofStep
from ..values import Printable
from . import arguments
from .checking.formula import all_of, negation
from .enclosing import Enclosure, ShapeSearch, bounded
from .evaluating import Function
from .printing import claims
from .printing.claims import Wording
from .printing.names import Names
from .question import Tables, left_out_in_words
from .values import Point, Values


@dataclass(frozen=True)
class Supremum(Printable):
    """This class holds a lower and an upper end for the supremum of a quantity over tables.

    The quantity equals ``lower`` on the table ``witness``, and is never above ``upper``. ``upper``
    is None if no upper end was proved. ``steps`` has the proof, or says why there is none.
    """

    lower: Fraction
    upper: Fraction | None
    witness: GroupedData[Fraction]
    steps: tuple[ProofStep, ...] = field(repr=False)
    subject: Wording = field(repr=False)
    """Says what the supremum is of.

    The formula of this wording is a list of the quantity and the condition on the tables.
    """
    symbols: frozenset[str] = field(repr=False)
    """Holds the keys of the notation that the printed formulas need."""
    enclosures: tuple[Enclosure, ...] = field(repr=False, compare=False)
    reached_at: Point = field(repr=False, compare=False)
    """Holds the witness in shares, with the slopes and splits that give ``lower``."""
    left_out: str = ""
    """Says which tables are left out, in words that start with "except"; it is "" if none are."""

    def __repr__(self) -> str:
        ends = f"lower={self.lower!r}, upper={self.upper!r}, witness={self.witness!r}"
        return f"Supremum({ends}{', ' if self.left_out else ''}{self.left_out})"

    def check(self) -> None:
        """Check the lower and the upper end again, and raise ``CertificateError`` if one fails."""
        if self.upper is None:
            raise CertificateError("certificate", "no upper end was proved")
        for quantity, is_defined, level, theorem in self.enclosures:
            if None in theorem.certificates:
                raise CertificateError("certificate", "the upper end rests on z3's word")
            theorem.checked()
            claim = negation(is_defined) if level is None else bounded(quantity, is_defined, level)
            if theorem.claims != (claim,) or (level is not None and level > self.upper):
                raise CertificateError("upper", "the certificate is for another upper end")
        polygon = working(self.witness).polygon
        point = self.reached_at._replace(size=polygon.widths, mean=polygon.means)
        if not any(_value_at(point, x) == self.lower for x in self.enclosures):
            raise CertificateError("lower", "the witness does not reach the lower end")


def _value_at(point: Point, enclosure: Enclosure) -> Fraction | None:
    """Return the value of an enclosure's quantity on the table ``point``.

    Return None if the table has another shape, fails the hypothesis, or gives no value.
    """
    shape, values = enclosure.theorem.shape, Values(point)
    if len(point.size) != shape.groups or (shape.population and point.size != shape.shares):
        return None
    if not values.holds(all_of([enclosure.theorem.hypothesis, enclosure.is_defined])):
        return None
    return as_fraction(values(enclosure.quantity))


def supremum(
    quantity: Function,
    *,
    groups: Any = None,
    population: Iterable[Any] | None = None,
    given: Function | None = None,
    seconds: float = 60,
) -> Supremum:
    """Enclose the supremum of a function that maps a table's ``Quantities`` to a rational.

    The other arguments are those of ``verify_statement``.

    >>> found = supremum(lambda t: t.upper - t.lower, population=[1] * 5)
    >>> print(found.lower, found.upper)
    1/5 1/5
    """
    shapes = arguments.shapes(arguments.GROUPS if groups is None else groups, population)
    clock = arguments.clock(seconds)
    arguments.require_function(quantity, "the quantity", "t.upper - t.lower")
    if given is not None:
        arguments.require_function(given, "given", "t.beta[1] > 0")
    searches = []
    for done, shape in enumerate(shapes):
        searches.append(ShapeSearch(quantity, Tables(shape, given, 0, clock), clock))
        searches[-1].run(clock.share(len(shapes) - done))
    reached = [(x.lower, x.witness) for x in searches if x.witness]
    if not reached:
        errors = [x.tables.error for x in searches if x.tables.error]
        first = f"; the first error was: {errors[0]}" if errors else ""
        raise NotApplicableError(
            f"no table was found that meets the hypothesis and has a value{first}"
        )
    lower, witness = max(reached, key=lambda pair: pair[0])
    uppers = [x.upper for x in searches if not x.is_empty]
    upper = None if None in uppers else max(x for x in uppers if x is not None)
    enclosures = tuple(x.enclosure for x in searches if x.enclosure)
    words = _in_words(searches)
    left_out = left_out_in_words([x.tables for x in searches], is_proved=upper is not None)
    point = Point.of(witness)
    return Supremum(lower, upper, witness.data, *words, enclosures, point, left_out)


def _in_words(
    searches: list[ShapeSearch],
) -> tuple[tuple[ProofStep, ...], Wording, frozenset[str]]:
    """Return the proof's steps, the wording of the quantity, and the notation that both need."""
    names, shapes = [Names() for _ in searches], [x.tables.shape for x in searches]
    formulas = [x.subject(own) for x, own in zip(searches, names)]
    subject = claims.for_all_shapes(shapes, formulas, names)
    if subject is None or subject.formula is None:
        subject, names = (
            Wording(arguments.all_in_words(shapes), None, (), ()),
            [Names() for _ in searches],
        )
    steps = [step for x, own in zip(searches, names) for step in x.steps(own, len(searches) > 1)]
    return tuple(steps), subject, frozenset(key for own in names for key in own.used)
