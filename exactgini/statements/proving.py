"""The one place where a claim comes to be called proved: after the search, by the checker."""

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
    """The finding, or an obstacle if it has a certificate that the checker refuses."""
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
    """Whether a certificate for it is found quickly."""
    found = search.quickly(statement, lambda x: not values_on(x).holds(statement), clock)
    return checked(shape, statement, found).certificate is not None


class Attempt:
    """The work on some claims under one hypothesis. ``obstacle`` tells why it last stopped."""

    def __init__(self, shape: Shape, hypothesis: Node, claims: Sequence[Node]) -> None:
        self._shape, self._hypothesis, self._claims = shape, hypothesis, tuple(claims)
        self._proofs: dict[Node, SearchResult] = {}
        self.obstacle = ""

    def work(
        self, method: Method, breaks: Accepts, clock: Clock, goes_on: bool = False
    ) -> Instance | None:
        """Try a method on each open claim, and give a counterexample if it finds one.

        With ``goes_on`` it does not stop at a claim that stays open.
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
        """What was asked, with the certificates that were found."""
        found = tuple(self._proofs.get(x, SearchResult()).certificate for x in self._claims)
        return Theorem(self._shape, self._hypothesis, self._claims, found)

    @property
    def words(self) -> tuple[str, ...]:
        """For each claim that rests on z3's word, what z3 was given."""
        return tuple(self._proofs.get(x, SearchResult()).word for x in self._claims)
