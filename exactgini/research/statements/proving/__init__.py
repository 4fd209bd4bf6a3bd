"""Proofs and counterexamples for formulas: first by certificates, then by z3."""

from collections.abc import Callable, Sequence

from ..clock import Clock, OutOfTime
from ..formula import Clause, Node, all_of, any_of
from ..generic_table import Shape
from .deciding import Accepts, Decider, Finding
from .encoding import TooHard
from .signs import Certifier

__all__ = ["Accepts", "Finding", "Prover"]
_MOST_TO_CERTIFY = 12
OUT_OF_TIME = "the time ran out"


class Prover:
    """For the tables of one shape that meet a hypothesis. ``obstacle`` tells why it last failed."""

    def __init__(self, shape: Shape, given: Node, meets: Node, seed: object) -> None:
        """``meets`` is ``given``, with the condition that it divides by no zero."""
        self._shape, self._given, self._meets = shape, given, meets
        self._decider = Decider(shape, seed)
        self.obstacle = ""

    def quickly(self, clauses: Sequence[Clause], breaks: Accepts, clock: Clock) -> Finding:
        """By the methods that end by themselves. Linear statements on given sizes end here."""

        def certify() -> Finding:
            claim = Node("implies", self._given, all_of(x.kept() for x in clauses))
            return Finding(proof=Certifier(self._shape, clock.share(2)).proof(claim))

        def cut() -> Finding:
            return self._decider.linearly(self._broken(clauses), breaks, clock)

        if self._shape.population is None:
            return self._first(certify, cut)
        if self._shape.groups <= _MOST_TO_CERTIFY:
            return self._first(cut, certify)
        return self._first(cut)

    def slowly(self, clauses: Sequence[Clause], breaks: Accepts, clock: Clock) -> Finding:
        return self._first(lambda: self._decider.nonlinearly(self._broken(clauses), breaks, clock))

    def example(self, condition: Node, accepts: Accepts, clock: Clock) -> Finding:
        """A table that meets the hypothesis and the condition."""
        wanted = all_of([self._meets, condition])
        return self._first(
            lambda: self._decider.linearly(wanted, accepts, clock),
            lambda: self._decider.nonlinearly(wanted, accepts, clock),
        )

    def _broken(self, clauses: Sequence[Clause]) -> Node:
        return all_of([self._meets, any_of(x.broken() for x in clauses)])

    def _first(self, *methods: Callable[[], Finding]) -> Finding:
        self.obstacle = "no certificate was found, and z3 could not settle it"
        for method in methods:
            try:
                if (found := method()).is_settled:
                    return found
            except OutOfTime:
                self.obstacle = OUT_OF_TIME
            except TooHard as reason:
                self.obstacle = f"no certificate was found, and {reason}"
        return Finding()
