"""Proofs and counterexamples for formulas: first by certificates, then by z3."""

from collections.abc import Callable, Sequence

from ..clock import Clock, OutOfTime
from ..formula import Clause, Node, all_of, any_of, where_defined
from ..generic_table import Shape
from .deciding import Accepts, Decider, Finding
from .encoding import TooHard
from .signs import Certifier

__all__ = ["Accepts", "Finding", "Prover"]
OUT_OF_TIME = "the time ran out"


class Prover:
    """For the tables of one shape that meet a hypothesis. ``obstacle`` tells why it last failed."""

    def __init__(self, shape: Shape, given: Node, seed: object) -> None:
        self._shape, self._given = shape, given
        self._meets = all_of([where_defined(given), given])
        self._decider = Decider(shape, seed)
        self.obstacle = ""

    def quickly(self, clauses: Sequence[Clause], breaks: Accepts, clock: Clock) -> Finding:
        """By the methods that end by themselves. Linear statements on given sizes end here."""
        wanted = self._broken(clauses)

        def certify() -> Finding:
            own = clock.share(2)
            if self._shape.population and self._decider.is_linear(wanted, own):
                return Finding()
            claim = Node("implies", self._given, all_of(x.kept() for x in clauses))
            return Finding(proof=Certifier(self._shape, own).proof(claim))

        return self._first(certify, lambda: self._decider.linearly(wanted, breaks, clock))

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
        for method in methods:
            self.obstacle = "no certificate was found, and z3 could not settle it"
            try:
                if (found := method()).is_settled:
                    return found
            except OutOfTime:
                self.obstacle = OUT_OF_TIME
            except TooHard as reason:
                self.obstacle = f"no certificate was found, and {reason}"
        return Finding()
