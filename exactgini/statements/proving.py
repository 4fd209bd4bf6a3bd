"""This module runs the search on claims, and passes each certificate that is found to the checker.

This is the one place where a claim about tables of one shape comes to be called proved.
"""

from collections.abc import Sequence

from ..errors import CertificateError
from ..research.theorems.cases import Instance
from .checking import checker
from .checking.checker import Theorem
from .checking.formula import Node, implies
from .checking.table import Shape
from .clock import Clock
from .search import Accepts, Method, Search, SearchResult
from .values import values_on

_ON_SOME_BRANCHES = "it builds its second table on only some branches; build it before any if"


def checked(shape: Shape, statement: Node, found: SearchResult) -> SearchResult:
    """Return a search result, after checking its certificate if it has one.

    If the checker refuses the certificate, return a result with the reason as its ``obstacle``.
    """
    if found.certificate:
        try:
            checker.check(shape, statement, found.certificate)
        except CertificateError as error:
            if error.condition == "table":
                return SearchResult(obstacle=_ON_SOME_BRANCHES)
            return SearchResult(
                obstacle=f"by a fault of exactgini, its certificate failed ({error})"
            )
    return found


def is_theorem(shape: Shape, search: Search, statement: Node, clock: Clock) -> bool:
    """Tell whether the quick search finds a certificate for a formula that the checker accepts."""
    found = search.quickly(statement, lambda x: not values_on(x).holds(statement), clock)
    return checked(shape, statement, found).certificate is not None


class Attempt:
    """This class keeps track of the work on proving some claims under one hypothesis.

    ``obstacle`` tells why the work last stopped without a proof.
    """

    def __init__(self, shape: Shape, hypothesis: Node, claims: Sequence[Node]) -> None:
        self._shape, self._hypothesis, self._claims = shape, hypothesis, tuple(claims)
        self._proofs: dict[Node, SearchResult] = {}
        self.obstacle = ""

    def work(
        self, method: Method, breaks: Accepts, clock: Clock, goes_on: bool = False
    ) -> Instance | None:
        """Try a search method on each unproved claim, and return a counterexample or None.

        The work stops at the first claim that stays unproved, unless ``goes_on`` is set.
        """
        still_open = [x for x in self._claims if x not in self._proofs]
        for done, claim in enumerate(still_open):
            statement = implies(self._hypothesis, claim)
            own = clock.share(min(len(still_open) - done, 2)) if goes_on else clock
            found = checked(
                self._shape, statement, method(statement, breaks, own) or SearchResult()
            )
            if found.case:
                return found.case
            if found.certificate or found.word:
                self._proofs[claim] = found
                continue
            self.obstacle = found.obstacle
            if not (goes_on and clock.left):
                break
        return None

    @property
    def is_proved(self) -> bool:
        return all(x in self._proofs for x in self._claims)

    @property
    def theorem(self) -> Theorem:
        """Return the claims as a ``Theorem``, with the certificates that have been found."""
        found = tuple(self._proofs.get(x, SearchResult()).certificate for x in self._claims)
        return Theorem(self._shape, self._hypothesis, self._claims, found)

    @property
    def words(self) -> tuple[str, ...]:
        """Return, for each claim, what z3 was given if the proof rests on z3 alone, else ""."""
        return tuple(self._proofs.get(x, SearchResult()).word for x in self._claims)
