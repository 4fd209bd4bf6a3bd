"""This module accepts a certificate for a statement, or names what is wrong with the certificate.

A certificate supposes that the statement fails on some table, and adds ``facts`` to what is known.
It then goes through cases. Each case ends in a formula that is positive by the way it is written,
but is 0 when it is expanded. So no case is possible, and the statement holds on every table.
"""

from __future__ import annotations

from collections.abc import Container, Iterator
from typing import NamedTuple

from ...errors import CertificateError
from . import forms
from .algebra import Algebra, TooLong
from .facts import Fact, tables_in
from .formula import COMPARISONS, Node, implies, normal, parts
from .second_tables import must_be_valid
from .table import Shape


class Cases(NamedTuple):
    """This class holds a split of a proof into cases.

    ``known`` is an "or" that is known to hold. ``endings`` has, for each option of the "or" in
    order, a further split or the formula that shows the option to be impossible.
    """

    known: Node
    endings: tuple[Ending, ...]


Ending = Cases | Node


class Certificate(NamedTuple):
    facts: tuple[Fact, ...]
    ending: Ending


class Theorem(NamedTuple):
    """This class holds claims about every table that has one shape and meets a hypothesis.

    ``certificates`` has the certificate of each claim, or None for a claim that has none.
    """

    shape: Shape
    hypothesis: Node
    claims: tuple[Node, ...]
    certificates: tuple[Certificate | None, ...]

    @property
    def formula(self) -> Node:
        return implies(self.hypothesis, Node("and", *self.claims))

    def checked(self) -> list[tuple[Node, Certificate, Algebra]]:
        """Check every claim, and return each with its certificate and the ``Algebra`` used.

        Raise ``CertificateError`` if a certificate is missing or wrong.
        """
        if None in self.certificates or len(self.certificates) != len(self.claims):
            raise CertificateError("certificate", "a claim has none")
        return [
            (claim, proof, check(self.shape, implies(self.hypothesis, claim), proof))
            for claim, proof in zip(self.claims, filter(None, self.certificates))
        ]


def check(shape: Shape, statement: Node, certificate: Certificate) -> Algebra:
    """Check that a certificate proves the statement for every table of the given shape.

    Return the ``Algebra`` in which the certificate was checked. Raise ``CertificateError`` if the
    certificate does not prove the statement.
    """
    try:
        conditions = [statement, *(_condition(fact, shape) for fact in certificate.facts)]
        endings = list(last_formulas(certificate.ending))
        forms.require_conditions(conditions, shape)
        forms.require_values(endings, shape)
        given = [normal(statement, is_denied=True), *map(normal, conditions[1:])]
        formulas = [*given, *endings]
        if not all(is_supposed(x, given[0]) for x in must_be_valid(formulas)):
            raise CertificateError("table", "it speaks of a second table that need not be valid")
        algebra = Algebra(shape, formulas)
        known = {*algebra.signs, *(x for condition in given for x in parts(condition))}
        _require_impossible(certificate.ending, known, algebra)
    except (AttributeError, KeyError, TypeError, ValueError, TooLong) as error:
        raise CertificateError("form", f"the certificate is malformed ({error!r})") from None
    return algebra


def last_formulas(ending: Ending) -> Iterator[Node]:
    """Yield the formula with which each case of a certificate ends."""
    if isinstance(ending, Node):
        yield ending
    else:
        for each in ending.endings:
            yield from last_formulas(each)


def is_supposed(condition: Node, denied: Node) -> bool:
    """Tell whether a condition is among those that a proof supposes from the start.

    ``denied`` is that supposition: the negation of the statement, as ``normal`` writes it.
    """
    return set(parts(normal(condition))) <= set(parts(denied))


def _condition(fact: Fact, shape: Shape) -> Node:
    """Return the condition that a fact asserts, after checking the fact's arguments.

    Raise ``ValueError`` unless the arguments are genuine tables and well-formed numbers.
    """
    name, arguments = fact
    for table in arguments[: tables_in(name)]:
        forms.require_table(table, shape)
    forms.require_values([x for x in arguments if isinstance(x, Node)], shape)
    return Fact(name, arguments).condition


def _require_impossible(ending: Ending, known: set[Node], algebra: Algebra) -> None:
    """Require each case to end in a formula that is positive as written, and 0 when expanded."""
    if isinstance(ending, Node):
        if sign(ending, known) != ">":
            raise CertificateError("sign", "a case ends in a formula that need not be positive")
        if not algebra.on_tables(algebra(ending)).is_zero():
            raise CertificateError("identity", "a case ends in a formula that is not 0")
        return
    if ending.known.op != "or" or ending.known not in known:
        raise CertificateError("cases", "it is not known that one of the cases holds")
    if len(ending.endings) != len(ending.known.args):
        raise CertificateError("cases", "a case is missing")
    for option, each in zip(ending.known.args, ending.endings):
        _require_impossible(each, known | set(parts(option)), algebra)


def sign(x: Node, known: Container[Node]) -> str | None:
    """Return the sign that a formula has by the way it is written, without expanding it.

    The result compares the formula with 0, and is ">", ">=" or "==", or None if no sign shows.
    ``known`` has the comparisons that may be used.
    """
    if x.op == "known":
        comparison = x.args[0]
        return comparison.op if comparison in known and comparison.op in COMPARISONS else None
    if x.op == "number":
        return ">" if x.label > 0 else None
    if x.op == "**":
        base = sign(x.args[0], known)
        if base in (">", ">="):
            return base
        return ">=" if x.label % 2 == 0 else None
    if x.op not in ("+", "*"):
        return None
    signs = {sign(y, known) for y in x.args}
    if x.op == "*" and "==" in signs:
        return "=="
    if None in signs:
        return None
    if x.op == "*":
        return ">=" if ">=" in signs else ">"
    if ">" in signs:
        return ">"
    return ">=" if ">=" in signs else "=="
